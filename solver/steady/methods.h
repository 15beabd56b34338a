/* The ways to balance a loaded system. Each returns PN_OK when its last correction was within
 * the tolerance and every device's status fits; PN_SHORTFALL when only a floating part with no way
 * to balance is left, as pn_part_imbalance tells; or PN_NOT_CONVERGED or another failure. */
#ifndef PN_METHODS_H
#define PN_METHODS_H

#include "solver/system/system.h"

typedef enum {
    PN_FROM_AFAR, /* change statuses while the flows are still converging */
    PN_FROM_NEAR  /* only once they have; and solve by UMFPACK */
} pn_newton_start;

/* Fast, and nearly always enough. */
pn_status pn_newton(pn_system *s, pn_state *state, pn_newton_start start);

/* Slow but certain: follow a smoothed problem down to the real one. It needs an outlet at every
 * demand that could be starved. */
pn_status pn_continuation(pn_system *s, pn_state *state);

#endif
