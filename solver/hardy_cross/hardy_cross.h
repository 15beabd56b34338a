/* The loop method of Hardy Cross: start from flows that balance at every node, and correct them
 * one loop at a time until the head losses round each loop add up to nothing. */
#ifndef PN_HARDY_CROSS_H
#define PN_HARDY_CROSS_H

#include "solver/system/system.h"

/* Balance a loaded system in which every branch is one arc. Returns as the methods of
 * solver/steady/methods.h do. PN_UNSUPPORTED (a device that holds a pressure), PN_BAD_INPUT (the
 * file's loops or starting flows) and PN_NOT_CONVERGED are final, and the log says why. */
pn_status pn_hardy_cross(pn_system *s, pn_state *state, pn_log *log);

#endif
