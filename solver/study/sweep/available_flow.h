/* The search for the most that a hydrant can give at a residual pressure. It names each flow to
 * try, and its caller solves them, several hydrants at a time. */
#ifndef PN_AVAILABLE_FLOW_H
#define PN_AVAILABLE_FLOW_H

#include "solver/steady/flow_tests.h"
#include "solver/study/sweep/sweep.h"

/* A node's pressure over the least allowed, while a flow is drawn. */
typedef struct {
    pn_index node;
    double flow, margin;
} pn_margin;

typedef struct {
    pn_flow_test trial;
    pn_flow_test passed; /* the greatest that passed; its margin is from zero if it has no flow */
    double failed_flow;  /* the least that did not */
    pn_margin last;      /* the latest of the node that is expected to set the limit */
    pn_index limit_node, limit_link; /* PN_NONE while nothing has */
    int trials;
    bool failed_unsolved, done;
} pn_flow_search;

/* In the base answer. */
bool pn_is_below_residual(const pn_sweep *sweep, pn_index node);
pn_flow_search pn_flow_search_start(const pn_sweep *sweep, pn_index hydrant);
/* Take in the solved trial, and choose the next or be done. */
void pn_flow_search_next(const pn_sweep *sweep, pn_flow_search *search);

#endif
