/* Where the supply fails: starved demands, stalled pumps, dry parts and air in the pipes. A solve
 * finds these out from its answers, and marks them on the state. */
#ifndef PN_SUPPLY_H
#define PN_SUPPLY_H

#include "solver/state.h"

void pn_supply_forget(pn_state *state, bool within_step);
bool pn_starvation_create(pn_starvation *copy, pn_index nodes, pn_arena *arena);
void pn_supply_copy(const pn_state *state, pn_starvation *copy);
void pn_supply_restore(pn_state *state, const pn_starvation *copy);
void pn_supply_doubt(pn_state *state);

/* Each of these returns whether the problem has changed. */
bool pn_supply_starve_leaning(pn_state *state);
bool pn_supply_starve_doubted(pn_state *state);
bool pn_supply_stop_stalled_pumps(pn_state *state);
bool pn_supply_dry_out(pn_state *state);
bool pn_supply_spread_air(pn_state *state);

#endif
