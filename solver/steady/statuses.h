/* Choosing the devices' statuses after a Newton step. */
#ifndef PN_STATUSES_H
#define PN_STATUSES_H

#include "solver/system/system.h"

/* Find each floating part's surplus at the present flows. */
void pn_parts_find_surplus(pn_system *s);
/* For the part that holds a core node: -1 if it floats and is short of water, so that its heads
 * would fall without its anchor; 1 if it floats and has too much; otherwise 0. */
int pn_part_imbalance(const pn_system *s, pn_index node);
bool pn_any_part_unbalanced(const pn_system *s);

/* These two set each device's next status, and return whether any would change. */

/* Change at most `most` of the statuses that do not fit; with `bounds_only`, only those whose flow
 * has passed a bound. */
bool pn_statuses_review(pn_system *s, bool bounds_only, pn_index most);
/* Move one floating part, unbalanced or balanced, until the first of its devices changes. */
bool pn_statuses_shift_part(pn_system *s, bool unbalanced);

void pn_statuses_change(pn_system *s, const pn_state *state);

#endif
