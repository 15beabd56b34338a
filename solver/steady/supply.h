/* Where the supply fails: starved demands, stalled pumps, dry parts and air in the pipes. A solve
 * finds these out from its answers, and marks them on the state. */
#ifndef PN_SUPPLY_H
#define PN_SUPPLY_H

#include "solver/state/state.h"

/* A copy, by node, of what is starved or vented, and at what suction. */
typedef struct {
    pn_node_supply *nodes;
    double *suction;
} pn_saved_supply;

bool pn_saved_supply_create(pn_saved_supply *copy, pn_index nodes, pn_arena *arena);
void pn_supply_save(const pn_state *state, pn_saved_supply *copy);
void pn_supply_restore(pn_state *state, const pn_saved_supply *copy);
/* Assume again that every demand can be met and every pump can deliver. */
void pn_supply_reset(pn_state *state, bool within_step);
/* A demand fed only through FCVs or PSVs may be impossible to meet, and an inflow may have nowhere
 * to go. Make them unknowns. */
void pn_supply_relax_demands(pn_state *state);

/* Each of these returns whether the problem has changed. */

/* A floating part that cannot balance, and that no valve can open to, must go short. */
bool pn_supply_starve_unbalanced(pn_state *state);
/* So must a relaxed demand that has taken an absurd suction. */
bool pn_supply_starve_unmet(pn_state *state);
/* A constant-power pump with nowhere to deliver has no finite head. */
bool pn_supply_stop_stalled_pumps(pn_state *state);
/* No source reaches past a PSV, an air valve or an empty tank whose upstream head is too low. */
bool pn_supply_dry_out(pn_state *state);
/* Air follows a pipe that runs part full, as far as the pressure would be below atmospheric. */
bool pn_supply_spread_air(pn_state *state);

#endif
