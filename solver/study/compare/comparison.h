/* One network solved in several variants: under each law, or in each of several years. */
#ifndef PN_COMPARISON_H
#define PN_COMPARISON_H

#include "core/base/table.h"
#include "solver/results/checks.h"
#include "solver/steady/steady.h"

/* Of the progress of a comparison of years. The rest is the search between them. */
#define PN_LISTED_YEARS_SHARE 0.5

typedef struct {
    pn_law law;
    double year;
    pn_state *state;
    pn_status outcome;
    pn_checks checks;
} pn_variant;

typedef struct {
    const pn_network *net;
    const pn_options *options;
    pn_log *log;
    bool by_year;
    pn_status outcome; /* the worst so far */
    pn_variant *at;
    pn_index count, solved;
    bool *node_wanted, *link_wanted; /* by the options' ids */
    pn_names reported;               /* the code and element of each finding passed on so far */
    pn_arena arena;
} pn_comparison;

/* Make room for `count` variants. */
pn_status pn_comparison_start(pn_comparison *study, pn_index count);
/* A new state for the variant's law and year. Darcy-Weisbach is Colebrook-White among the laws. */
pn_status pn_variant_state(const pn_comparison *study, const pn_variant *variant, pn_state **state,
                           pn_log *log);
/* Solve one variant, and log those of its findings that no earlier one had. Failing to converge is
 * only the variant's outcome. */
pn_status pn_variant_solve(pn_comparison *study, pn_variant *variant);

/* ---- Tables that both comparisons have. Their rows name the law or the year ---- */

/* Each variant's pressures, and their differences from the first's. */
pn_table *pn_comparison_overview(const pn_comparison *study);
pn_table *pn_comparison_pumps(const pn_comparison *study);
pn_table *pn_comparison_checks(const pn_comparison *study);
/* Each variant's nodes and links. */
pn_table *pn_comparison_answers(const pn_comparison *study);

typedef struct {
    pn_index element;
    double size;
} pn_ranked;

/* Largest first, then in the network's order; NAN last. */
void pn_rank(pn_ranked *items, pn_index count);

/* ---- The two comparisons: each solves its variants and adds its fields to the record ---- */

pn_status pn_compare_laws(pn_comparison *study, pn_table *record);
pn_status pn_compare_years(pn_comparison *study, pn_table *record);
/* Each pipe's equivalent coefficients under the first variant, and the ranges of the other laws. */
pn_table *pn_comparison_pipes(const pn_comparison *study);

/* ---- export_runs.c: the network beside the INP file that it would become ---- */

/* Run the network, to learn what the INP writer needs to know of its rules and emitters. With
 * `compare`, also run that file, if it is more than a copy, and log any difference in the heads.
 * Fails only if it is cancelled, or memory runs out. */
pn_status pn_export_runs(pn_network *net, const pn_options *options, bool compare, pn_log *log);

#endif
