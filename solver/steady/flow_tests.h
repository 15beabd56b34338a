/* An extra demand at one junction, on top of a base answer: the question that a fire study asks
 * thousands of times. lanes/ answers it for eight junctions at once. */
#ifndef PN_FLOW_TESTS_H
#define PN_FLOW_TESTS_H

#include "solver/state/state.h"

typedef struct {
    pn_index node;
    double flow;

    pn_status status;
    double delivered, pressure; /* at the node */
    double margin;              /* the least by which a customer's pressure exceeds that required */
    pn_index critical;          /* that customer, or PN_NONE */
    pn_index limiter;           /* the link on whose account more demand goes short, or PN_NONE */
    bool goes_short;
} pn_flow_test;

/* Solves tests eight at a time, for as long as no device has to change its status. */
typedef struct pn_lane_solver pn_lane_solver;

/* `state` has just been solved, and must be at that answer whenever tests are solved.
 * `least_pressures` is by node, and -INFINITY for all but customers.
 * Sets *solver to NULL for a network whose tests must go through the state one by one. */
pn_status pn_lane_solver_create(const pn_state *state, const double *least_pressures,
                                pn_lane_solver **solver);
void pn_lane_solver_free(pn_lane_solver *solver);
/* A test that it cannot settle gets PN_NOT_CONVERGED. */
void pn_lane_solver_solve(pn_lane_solver *solver, pn_flow_test *const *tests, int count);
/* A number for each node. Tests in that order are near each other, so their lanes do like work;
 * and those on one dead-end tree come together, and share a lane. NULL if memory ran out. */
pn_index *pn_lane_order(const pn_state *state, pn_arena *arena);

#endif
