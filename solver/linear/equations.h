/* One Newton step's linear equations, and the two ways to solve them.
 *
 *   each branch:   step = push + (gain + from_gain) rise[from] - (gain + to_gain) rise[to]
 *   each unknown:  flows in - flows out = draw + (leak + anchor) rise, after the step
 *
 * Only a regulator, a valve that holds the head at one end, has the one-sided gains. */
#ifndef PN_EQUATIONS_H
#define PN_EQUATIONS_H

#include "core/base/memory.h"
#include "solver/kernels/kernels.h"

/* So great that an anchored node takes up any imbalance without moving. */
#define PN_ANCHOR_GAIN 1e10

typedef struct {
    pn_index branch;
    double from_gain, to_gain;
} pn_regulator;

typedef struct {
    const pn_branches *branches;
    pn_index unknowns, nodes; /* nodes from `unknowns` on have fixed heads */
    const double *draw;
    pn_regulator *regulators;
    pn_index regulator_count;
    pn_index *anchors; /* nodes tied to their present head by PN_ANCHOR_GAIN */
    pn_index anchor_count;
    double leak;
    double *rise; /* the answer, for every node */
} pn_equations;

/* The general solver: UMFPACK on flows and heads together. */
typedef struct pn_jacobian pn_jacobian;
pn_jacobian *pn_jacobian_create(const pn_equations *equations);
void pn_jacobian_free(pn_jacobian *jacobian);
/* Fills rise, and the branches' step. PN_NOT_CONVERGED if the equations are singular. */
pn_status pn_jacobian_solve(pn_jacobian *jacobian, const pn_equations *equations);

/* The fast solver: LDL' on the heads alone. See solver/linear/factor.h. */
typedef struct pn_factors pn_factors;
/* Chooses the order of elimination. The caller must renumber node i as order[i], in the branches
 * too, before solving. NULL if memory ran out. */
pn_factors *pn_factors_create(const pn_equations *equations, pn_index *order, pn_arena *arena);
/* Fills rise. A singular system gives values that are not finite. */
void pn_factors_solve(const pn_factors *factors, const pn_equations *equations,
                      const pn_kernels *kernels);

#endif
