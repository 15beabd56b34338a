/* What every sweep shares. A type of sweep lists its cases, solves them on the workers, and says
 * how their results are shown and ranked. */
#ifndef PN_SWEEP_H
#define PN_SWEEP_H

#include "core/base/table.h"
#include "solver/results/checks.h"
#include "solver/study/cases/workers.h"

/* A case's results are numbers. The first is always its pn_status. */
enum { PN_CASE_STATUS };

/* What customers' pressures are measured from: zero, or the least that each is allowed. */
typedef enum { PN_FROM_ZERO, PN_FROM_RESIDUAL, PN_DATUMS } pn_pressure_datum;

/* Compared in order; the greater is the worse. A case whose first is NAN is not ranked. */
typedef struct {
    double first, second, third;
} pn_impact;

typedef struct {
    const char *noun;    /* of a case, for findings */
    const char *options; /* that it reads, as for pn_options_note_unread */
    /* List the cases, and set the width and the columns. */
    pn_status (*prepare)(pn_sweep *sweep, pn_log *log);
    pn_case_solver *solve;               /* its study is the sweep */
    void (*free_scratch)(void *scratch); /* or NULL */
    const char *(*name)(const pn_sweep *sweep, pn_index index);
    /* The cells after the case's name and status. */
    void (*put_cells)(const pn_sweep *sweep, const double *result, pn_table *rows);
    pn_impact (*impact)(const pn_sweep *sweep, const double *result);
    bool (*fails_check)(const pn_sweep *sweep, const double *result);
} pn_sweep_type;

extern const pn_sweep_type pn_fireflow_sweep, pn_outage_sweep, pn_batch_sweep;

typedef struct {
    pn_impact impact;
    pn_index index, kept_at;
} pn_ranked_case;

struct pn_sweep {
    const pn_sweep_type *type;
    const pn_network *net;
    pn_workers workers;

    /* The base answer. */
    double *pressure, *shortfall;       /* by node */
    double *least_pressures[PN_DATUMS]; /* by node; -INFINITY for all but customers */
    pn_index lowest_customer;
    bool any_below; /* some customer is under the residual already */
    pn_log *findings;

    /* Set by `prepare`. */
    PN_LIST_OF(pn_index) cases; /* the element or scenario of each */
    pn_index *order;            /* by element, or NULL: cases are best solved in this order */
    PN_LIST_OF(pn_column) columns;
    pn_index width, most_ranked;
    double flow, limit; /* the options' flow and pressure, or NAN */
    const char *check;  /* the name of the design check that cases can fail, or NULL */
    double check_limit;

    /* The cases counted so far. */
    pn_index counted, short_count, check_failures;
    PN_LIST_OF(pn_index) failed;
    PN_LIST_OF(pn_ranked_case) ranked;
    PN_LIST_OF(double) kept; /* the ranked cases' results */
    pn_arena arena;
};

bool pn_sweep_add_columns(pn_sweep *sweep, const pn_column *columns, pn_index count);
/* The cases named by the options' ids, or else all the nodes or links that `usual` accepts. */
pn_status pn_sweep_list_cases(pn_sweep *sweep, bool of_links,
                              bool (*usual)(const pn_state *base, pn_index element), pn_log *log);
/* How much more demand goes short than in the base. */
double pn_sweep_extra_shortfall(const pn_sweep *sweep, const pn_state *state);

#endif
