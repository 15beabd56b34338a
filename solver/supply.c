#include "solver/supply.h"

#include "solver/methods/modes.h"

static void mark_supply(pn_state *state, pn_index node, pn_supply supply)
{
    pn_node_marks *marks = &state->marks[node];
    state->reshape |= !marks->may_starve;
    state->marked = marks->may_starve = true;
    marks->supply = supply;
    if (supply == PN_STARVED)
        pn_state_trace(state, "  the demand at %s may go short", pn_node_id(state->net, node));
}

/* Within a step only the levels move, so what was starved, drained or shut off stays so. That saves
 * finding it again by failing to balance; and a demand on the point of being met by suction would
 * otherwise be met and starved by turns, without end. */
void pn_supply_forget(pn_state *state, bool within_step)
{
    if (!state->marked)
        return;
    for (pn_index node = 0; node < state->node_count; node++) {
        pn_node_marks *marks = &state->marks[node];
        if (within_step && marks->supply == PN_STARVED)
            continue;
        marks->vented = marks->may_vent && state->net->nodes.at[node].air_valve;
        marks->supply = marks->vented ? PN_STARVED : PN_IN_FULL;
    }
    for (pn_index i = 0; state->system && i < state->system->device_count; i++) {
        pn_device *d = &state->system->devices[i];
        d->stopped &= within_step && isfinite(d->restart);
    }
    state->marked = within_step;
}

bool pn_starvation_create(pn_starvation *copy, pn_index nodes, pn_arena *arena)
{
    *copy = (pn_starvation){PN_TAKE(arena, pn_node_marks, nodes), PN_TAKE(arena, double, nodes)};
    return !arena->failed;
}

void pn_supply_copy(const pn_state *state, pn_starvation *copy)
{
    memcpy(copy->marks, state->marks, (size_t)state->node_count * sizeof *copy->marks);
    memcpy(copy->suction, state->suction, (size_t)state->node_count * sizeof *copy->suction);
}

void pn_supply_restore(pn_state *state, const pn_starvation *copy)
{
    for (pn_index node = 0; node < state->node_count; node++) {
        pn_node_marks *marks = &state->marks[node];
        state->marked |= marks->supply != copy->marks[node].supply;
        marks->supply = copy->marks[node].supply;
        marks->vented = copy->marks[node].vented;
    }
    memcpy(state->suction, copy->suction, (size_t)state->node_count * sizeof *copy->suction);
}

/* Give this treatment to each demand that hangs from a core node that is seen. */
static bool mark_seen(pn_state *state, pn_supply supply, int sign)
{
    bool *const flags = state->system->flags, changed = false;
    pn_system_spread(state->system, flags);
    for (pn_index node = 0; node < state->node_count; node++)
        if (flags[node] && sign * state->required[node] > 0.0 &&
            state->marks[node].supply < supply) {
            mark_supply(state, node, supply);
            changed = true;
        }
    return changed;
}

/* A floating part that cannot balance, and that no valve can open to, must go short. */
bool pn_supply_starve_leaning(pn_state *state)
{
    pn_system *s = state->system;
    for (pn_index i = 0, branch = s->first_device; i < s->device_count; i++, branch++)
        if ((s->devices[i].mode == PN_AT_CEILING && pn_system_lean(s, s->branches.to[branch])) ||
            (s->devices[i].mode == PN_AT_FLOOR && pn_system_lean(s, s->branches.from[branch])))
            return false; /* a valve pins its heads, so other modes may yet balance it */
    bool changed = false;
    for (int sign = -1; sign <= 1; sign += 2) {
        for (pn_index node = 0; node < s->equations.nodes; node++)
            s->seen[node] = pn_system_lean(s, node) == -sign;
        changed |= mark_seen(state, PN_STARVED, sign);
    }
    return changed;
}

static bool limits_flow(const pn_system *s, pn_index device)
{
    const pn_device *d = &s->devices[device];
    return isfinite(d->high) || isfinite(d->floor) || isfinite(d->outfall);
}

/* Doubt every inflow, and each demand with a flow limit or a sustaining valve on all its ways. */
void pn_supply_doubt(pn_state *state)
{
    pn_system *s = state->system;
    pn_system_flood(s, state, limits_flow, false);
    for (pn_index node = 0; node < s->equations.nodes; node++)
        s->seen[node] = !s->seen[node] && s->wet[s->node_of[node]];
    mark_seen(state, PN_IN_DOUBT, 1);
    memset(s->seen, true, (size_t)s->equations.nodes * sizeof *s->seen);
    mark_seen(state, PN_STARVED, -1);
}

bool pn_supply_starve_doubted(pn_state *state)
{
    bool changed = false;
    for (pn_index node = 0; state->marked && state->short_count && node < state->node_count; node++)
        if (state->marks[node].supply == PN_IN_DOUBT &&
            state->head[node] - state->net->nodes.at[node].elevation < 0.5 * PN_ABSURD_SUCTION) {
            mark_supply(state, node, PN_STARVED);
            changed = true;
        }
    return changed;
}

/* Whether some tank at a limit throttles away a stalled pump's head, to pass on a trickle. */
static bool tank_takes_the_lift(const pn_state *state)
{
    for (pn_index i = 0; state->storage && i < state->source_count; i++)
        if (fabs(state->head[state->sources[i].node] - state->sources[i].head) >
            0.5 * PN_GREATEST_LIFT)
            return true;
    return false;
}

bool pn_supply_stop_stalled_pumps(pn_state *state)
{
    pn_system *s = state->system;
    for (pn_index i = 0; s->has_power_pump && i < s->device_count; i++) {
        pn_device *d = &s->devices[i];
        const double speed = pn_is_power_pump(d) ? state->setting[d->element] : 0.0;
        if (d->high > 0.0 && speed > 0.0 &&
            s->arcs.flow[d->arc] < speed * d->pump->a / PN_GREATEST_LIFT &&
            !(s->arcs.flow[d->arc] > PN_FLOW_TOLERANCE && tank_takes_the_lift(state))) {
            d->restart = INFINITY;
            return state->marked = d->stopped = true;
        }
    }
    return false;
}

/* The head upstream at which a device at rest lets water past its floor, or into an empty tank. */
static double opening_head(const pn_system *s, const pn_device *d)
{
    const double loss = s->branches.loss[s->first_device + (d - s->devices)];
    return fmax(d->floor, d->outfall + loss);
}

static bool held_shut(const pn_system *s, pn_index device)
{
    const pn_device *d = &s->devices[device];
    const pn_spare spare = pn_system_spare(s, device);
    const double margin = 0.5 * PN_HEAD_TOLERANCE;
    const double above = s->head[s->branches.from[s->first_device + device]] - opening_head(s, d);
    return d->high > 0.0 && s->arcs.flow[d->arc] <= PN_FLOW_TOLERANCE &&
           above < (spare.open > margin ? margin : -margin);
}

/* No source reaches past a sustaining valve, an air valve or an empty tank whose own side is too
 * low. */
bool pn_supply_dry_out(pn_state *state)
{
    pn_system *s = state->system;
    bool any = false;
    for (pn_index i = 0; i < s->equations.regulator_count; i++) {
        const pn_index index = s->equations.regulators[i].branch - s->first_device;
        pn_device *d = &s->devices[index];
        if (d->stopped && state->head[s->arcs.from[d->arc]] > d->restart + PN_HEAD_TOLERANCE) {
            d->stopped = false; /* its side has risen since */
            return true;
        }
        any |= held_shut(s, index);
    }
    if (!any || pn_system_flood(s, state, held_shut, true) == s->wet_core_count)
        return false;
    any = false;
    for (pn_index i = 0; i < s->device_count; i++) {
        pn_device *d = &s->devices[i];
        if (held_shut(s, i) && !s->seen[s->branches.to[s->first_device + i]]) {
            any = state->marked = d->stopped = true;
            d->restart = opening_head(s, d);
        }
    }
    return any;
}

/* Air follows a pipe that runs part full, as far as the pressure would be below atmospheric. */
bool pn_supply_spread_air(pn_state *state)
{
    const pn_system *s = state->system;
    bool changed = false;
    for (pn_index i = 0; i < s->equations.regulator_count; i++) {
        const pn_device *d = pn_branch_device(s, s->equations.regulators[i].branch);
        const pn_index up = s->arcs.from[d->arc], down = s->arcs.to[d->arc];
        const pn_node *nodes = state->net->nodes.at;
        if (state->marks[up].vented && !state->marks[down].vented && !d->pump && d->high > 0.0 &&
            nodes[down].type == PN_JUNCTION &&
            state->head[up] < nodes[up].elevation + PN_HEAD_TOLERANCE &&
            state->head[down] < nodes[down].elevation - PN_HEAD_TOLERANCE) {
            state->reshape |= !state->marks[down].may_vent;
            changed = state->marks[down].may_vent = state->marks[down].vented = true;
            mark_supply(state, down, PN_STARVED);
        }
    }
    return changed;
}
