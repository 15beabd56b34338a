/* One engine for every sweep: a shared network, a state for each thread, and each case started
 * from the base answer. A kind of sweep supplies its cases, and what to make of them. */
#ifndef PN_SWEEP_H
#define PN_SWEEP_H

#include "core/base/table.h"
#include "solver/results/checks.h"
#include "solver/study/sweep/draws.h"

/* A case's results are numbers. The first is always its pn_status. */
enum { PN_CASE_STATUS };
/* The most cases that a thread takes at a time. */
enum { PN_MOST_SHARE = 128 };

/* What customers' pressures are measured from: zero, or the least that each is allowed. */
typedef enum { PN_FROM_ZERO, PN_FROM_RESIDUAL, PN_FLOOR_KINDS } pn_floor_kind;

typedef struct {
    pn_state *state; /* at the base between cases */
    pn_draw_solver *draws[PN_FLOOR_KINDS];
    bool has_draws; /* they have been asked for, though there may be none */
} pn_worker;

/* Compared in order; the greater is the worse. A case whose first is NAN is not ranked. */
typedef struct {
    double first, second, third;
} pn_harm;

typedef struct {
    const char *noun; /* of a case, for findings */
    /* List the cases, and set the width and the columns. */
    pn_status (*prepare)(pn_sweep *sweep, pn_log *log);
    /* Solve up to PN_MOST_SHARE of the listed cases. Anything but PN_OK ends the sweep. */
    pn_status (*solve)(const pn_sweep *sweep, pn_worker *worker, const pn_index *cases, int count,
                       double *results);
    const char *(*name)(const pn_sweep *sweep, pn_index index);
    /* The cells after the case's name and status. */
    void (*put_cells)(const pn_sweep *sweep, const double *result, pn_table *rows);
    pn_harm (*harm)(const pn_sweep *sweep, const double *result);
    bool (*fails_check)(const pn_sweep *sweep, const double *result);
} pn_sweep_rules;

extern const pn_sweep_rules pn_fireflow_rules, pn_outage_rules, pn_batch_rules;

typedef struct {
    pn_harm harm;
    pn_index index, kept_at;
} pn_ranked;

struct pn_sweep {
    const pn_sweep_rules *rules;
    const pn_network *net;
    pn_options *options;
    pn_worker *workers;
    int worker_count;

    /* The base answer. */
    double *pressure, *shortfall;   /* by node */
    double *floors[PN_FLOOR_KINDS]; /* by node; -INFINITY for all but customers */
    pn_index lowest_customer;
    bool any_below; /* some customer is under the residual already */
    pn_log *findings;

    /* Set by `prepare`. */
    PN_LIST_OF(pn_index) cases; /* the element or scenario of each */
    pn_index *turn;             /* by element, or NULL: cases are best solved in this order */
    PN_LIST_OF(pn_column) columns;
    pn_index width, most_ranked;
    double flow, limit; /* the options' flow and pressure, or NAN */
    const char *check;  /* the name of the design check that cases can fail, or NULL */
    double check_limit;

    /* The tally. */
    pn_index counted, short_count, check_failures;
    PN_LIST_OF(pn_index) failed;
    PN_LIST_OF(pn_ranked) ranked;
    PN_LIST_OF(double) kept; /* the ranked cases' results */
    pn_arena arena;
};

/* Each worker solves the base for itself, and gets the same bits. */
pn_status pn_sweep_start_worker(const pn_sweep *sweep, pn_worker *worker, pn_log *log);
bool pn_sweep_add_columns(pn_sweep *sweep, const pn_column *columns, pn_index count);
/* The cases named by the options' ids, or else all the nodes or links that `usual` accepts. */
pn_status pn_sweep_list_cases(pn_sweep *sweep, bool of_links,
                              bool (*usual)(const pn_state *base, pn_index element), pn_log *log);
/* Undo what pressure controls did in the base, so that they act as in a solve of the case alone. */
void pn_sweep_restart_controls(pn_state *state);
/* How much more demand goes short than in the base. */
double pn_sweep_extra_shortfall(const pn_sweep *sweep, const pn_state *state);

#endif
