/* One network solved several ways: under each law, or in each of several years. */
#ifndef PN_TRIALS_H
#define PN_TRIALS_H

#include "core/base/options.h"
#include "core/base/table.h"
#include "core/model/network.h"
#include "solver/results/checks.h"

typedef struct {
    pn_law law;
    double year; /* NAN: the network's */
    pn_state *state;
    pn_status outcome;
    pn_checks checks;
} pn_trial;

typedef struct {
    const pn_network *net;
    const pn_options *options;
    pn_log *log;
    bool by_year;
    pn_trial *at;
    pn_index count;
    bool *node_wanted, *link_wanted; /* by the options' ids */
    pn_names heard;                  /* the code and element of each finding passed on so far */
    pn_arena arena;
} pn_trials;

/* Make room for `count` trials. pn_trials_free must follow, whatever the outcome. */
pn_status pn_trials_start(pn_trials *trials, pn_index count);
void pn_trials_free(pn_trials *trials);
/* A new state for the trial's law and year. Darcy-Weisbach is Colebrook-White among the laws. */
pn_status pn_trial_state(const pn_trials *trials, const pn_trial *trial, pn_state **state,
                         pn_log *log);
/* Solve one trial, and log those of its findings that no earlier one had. Failing to converge is
 * only the trial's outcome. */
pn_status pn_trials_solve(pn_trials *trials, pn_trial *trial);
/* The worst of the outcomes. */
pn_status pn_trials_outcome(const pn_trials *trials);

/* ---- Tables that both comparisons have. Their rows name the law or the year ---- */

/* Adds `converged`, `friction`, and the `overview` of each trial's differences from the first.
 * Returns whether all converged. */
bool pn_trials_begin_record(const pn_trials *trials, pn_table *record, const char *law_heading,
                            pn_law law, const char *overview_heading);
pn_table *pn_trials_pumps(const pn_trials *trials);
pn_table *pn_trials_checks(const pn_trials *trials);
/* Each trial's nodes and links. */
pn_table *pn_trials_answers(const pn_trials *trials);

typedef struct {
    pn_index element;
    double size;
} pn_ranked;

/* Largest first, then in the network's order; NAN last. */
void pn_rank(pn_ranked *items, pn_index count);

/* ---- The two comparisons: each solves its trials and adds its fields to the record ---- */

pn_status pn_compare_laws(pn_trials *trials, pn_table *record);
pn_status pn_compare_years(pn_trials *trials, pn_table *record);
/* Each pipe's equivalent coefficients under the first trial, and the ranges of the other laws. */
pn_table *pn_trials_pipes(const pn_trials *trials);

#endif
