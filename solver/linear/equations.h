/* The linear equations of one Newton step, for the corrections dQ to flows and dH to heads.
 *
 *   each branch:   dQ = G e + (G + G_from) dH_from - (G + G_to) dH_to
 *   each unknown:  sum of (Q + dQ) in - sum of (Q + dQ) out = demand + (leak + anchor) dH
 *
 * G = 1 / (dh/dQ) is the branch's conductance, and e its head residual. Only a regulator, a device
 * that holds the head at one end, has the one-sided G_from or G_to.
 *
 * jacobian.c eliminates dQ and assembles the equations in dH, which factor.c solves. umfpack.c
 * solves for both together, more slowly but whatever the conductances. */
#ifndef PN_EQUATIONS_H
#define PN_EQUATIONS_H

#include "core/base/memory.h"
#include "solver/kernels/kernels.h"

/* So great that an anchored node takes up any imbalance without moving. */
#define PN_ANCHOR_CONDUCTANCE 1e10

typedef struct {
    pn_index branch;
    double from_only, to_only;
} pn_regulator;

typedef struct {
    const pn_branches *branches;
    pn_index unknowns, nodes; /* nodes from `unknowns` on have fixed heads */
    const double *demand;
    pn_regulator *regulators;
    pn_index regulator_count;
    pn_index *anchors; /* nodes tied to their present head by PN_ANCHOR_CONDUCTANCE */
    pn_index anchor_count;
    double leak;       /* m3/s for each metre, at every node; for continuation */
    double *head_step; /* dH, for every node */
} pn_equations;

typedef struct pn_umfpack pn_umfpack;
pn_umfpack *pn_umfpack_create(const pn_equations *equations);
void pn_umfpack_free(pn_umfpack *solver);
/* Fills dH and dQ. PN_NOT_CONVERGED if the equations are singular. */
pn_status pn_umfpack_solve(pn_umfpack *j, const pn_equations *equations);

#endif
