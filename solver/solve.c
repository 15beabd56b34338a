/* One steady solve: balance the system, see what that answer shows about the problem itself
 * (starved demands, stalled pumps, air in the pipes, pressure controls), and repeat until it
 * shows nothing new. */
#include "solver/hardy_cross/hardy_cross.h"
#include "solver/methods/methods.h"
#include "solver/methods/modes.h"

enum { MOST_ROUNDS = 1000, MOST_SWITCHES = 20, MOST_STALLS = 4 };

/* ---- The system ---- */

static pn_status load(pn_state *state)
{
    for (;;) {
        const bool fresh = !state->system || state->reshape;
        if (fresh) {
            if (!pn_bookmark_holds(state->bookmark, state->system))
                pn_system_free(state->system);
            state->reshape = false;
            state->system = pn_system_create(state, state->options->method == PN_HARDY_CROSS);
        }
        if (!state->system || pn_system_load(state->system, state) != PN_OK)
            return PN_NO_MEMORY;
        if (state->reshape)
            continue;
        if (fresh && state->warm)
            pn_system_resume(state->system, state);
        return PN_OK;
    }
}

static void mark_supply(pn_state *state, pn_index node, pn_supply supply)
{
    pn_node_marks *marks = &state->marks[node];
    state->reshape |= !marks->may_starve;
    state->marked = marks->may_starve = true;
    marks->supply = supply;
    if (supply == PN_STARVED)
        pn_state_trace(state, "  the demand at %s may go short", pn_node_id(state->net, node));
}

/* Within a step only the levels move. So what went short at its start, or was shut off, is taken
 * to be so still, and need not be found again by failing to balance. */
static void forget_marks(pn_state *state, bool within_step)
{
    if (!state->marked)
        return;
    for (pn_index node = 0; node < state->node_count; node++) {
        pn_node_marks *marks = &state->marks[node];
        marks->vented = marks->may_vent && state->net->nodes.at[node].air_valve;
        marks->supply =
            marks->vented || (within_step && marks->went_short) ? PN_STARVED : PN_IN_FULL;
    }
    for (pn_index i = 0; state->system && i < state->system->device_count; i++) {
        pn_device *d = &state->system->devices[i];
        d->stopped &= within_step && isfinite(d->restart);
    }
    state->marked = within_step;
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

/* ---- What an answer can show. Each returns whether the problem has changed ---- */

/* A floating part that cannot balance, and that no valve can open to, must go short. */
static bool starve_leaning(pn_state *state)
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
static void doubt_demands(pn_state *state)
{
    pn_system *s = state->system;
    pn_system_flood(s, state, limits_flow, false);
    for (pn_index node = 0; node < s->equations.nodes; node++)
        s->seen[node] = !s->seen[node] && s->wet[s->node_of[node]];
    mark_seen(state, PN_IN_DOUBT, 1);
    memset(s->seen, true, (size_t)s->equations.nodes * sizeof *s->seen);
    mark_seen(state, PN_STARVED, -1);
}

static bool starve_doubted(pn_state *state)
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

static bool stop_stalled_pumps(pn_state *state)
{
    pn_system *s = state->system;
    for (pn_index i = 0; s->has_power_pump && i < s->device_count; i++) {
        pn_device *d = &s->devices[i];
        const double speed = pn_is_power_pump(d) ? state->setting[d->element] : 0.0;
        if (d->high > 0.0 && speed > 0.0 &&
            s->arcs.flow[d->arc] < speed * d->pump->a / PN_GREATEST_LIFT) {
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
static bool dry_out(pn_state *state)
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
static bool spread_air(pn_state *state)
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

static bool switch_controls(pn_state *state, int *switches)
{
    if (*switches == MOST_SWITCHES)
        return false;
    const pn_index link = pn_controls_on_pressure(state, true);
    if (link == PN_NONE)
        return false;
    if (++*switches == MOST_SWITCHES)
        state->hunting_link = link;
    forget_marks(state, false);
    return true;
}

/* ---- Solving ---- */

/* A small last correction is not always a small error, so go on while the error shrinks. */
static pn_status balance(pn_state *state, bool certain)
{
    pn_system *s = state->system;
    pn_status status = certain ? pn_continuation(s, state) : pn_newton(s, state, PN_EAGER);
    double best = INFINITY;
    for (int stalls = 0; status == PN_OK && !pn_system_answer(s, state); stalls++) {
        stalls -= state->head_residual < 0.99 * best && state->head_residual > PN_HEAD_TOLERANCE;
        best = fmin(best, state->head_residual);
        status = stalls < MOST_STALLS ? pn_newton(s, state, certain ? PN_POLISH : PN_EAGER)
                                      : PN_NOT_CONVERGED;
    }
    state->warm |= status == PN_OK;
    return status;
}

static pn_status balance_loops(pn_state *state, pn_log *log)
{
    const pn_status status = pn_hardy_cross(state->system, state, log);
    state->warm = status == PN_OK && pn_system_answer(state->system, state);
    return status == PN_OK && !state->warm ? PN_NOT_CONVERGED : status;
}

/* Pressure controls act only on the answer for a moment: not within a step, nor on a trial. */
static pn_status solve_rounds(pn_state *state, bool trial, pn_log *log)
{
    const bool within_step = state->storage_time > 0.0;
    forget_marks(state, within_step && !trial);
    int switches = within_step || trial ? MOST_SWITCHES : 0;
    bool certain = false, dried = false;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        pn_status status = load(state);
        /* Drying a still part out changes no flow, and should move no head. */
        if (status == PN_OK && !(dried && pn_system_answer(state->system, state)))
            status = state->options->method == PN_HARDY_CROSS ? balance_loops(state, log)
                                                              : balance(state, certain);
        dried = false;
        const bool unbalanced = status == PN_SHORTFALL || status == PN_NOT_CONVERGED;
        const bool changed =
            status == PN_SHORTFALL
                ? starve_leaning(state)
                : status == PN_OK &&
                      (stop_stalled_pumps(state) || starve_doubted(state) || spread_air(state) ||
                       (dried = dry_out(state)) || switch_controls(state, &switches));
        if (!changed && (!unbalanced || certain || state->options->method == PN_HARDY_CROSS))
            return unbalanced ? PN_NOT_CONVERGED : status;
        certain = !changed;
        if (certain) {
            pn_state_trace(state, "no modes fit yet; following a smoothed network instead");
            doubt_demands(state);
        }
    }
    return PN_NOT_CONVERGED;
}

static bool fixed_demand_is_short(const pn_state *state)
{
    for (pn_index node = 0; state->short_count && node < state->node_count; node++)
        if (state->shortfall[node] != 0.0 && !pn_state_follows_pressure(state, node))
            return true;
    return false;
}

static bool mark_refilling_tanks(pn_state *state)
{
    const pn_system *s = state->system;
    bool any = false;
    for (pn_index i = 0; i < state->source_count; i++) {
        pn_source *tank = &state->sources[i];
        const pn_device *d = tank->empty ? &s->devices[s->storage_of[tank->node]] : NULL;
        any |= tank->bottomless = d && s->arcs.flow[d->arc] > d->low + PN_FLOW_TOLERANCE;
    }
    return any;
}

/* Demands that are starved at zero pressure may take less than an empty tank receives. It would
 * refill, they would be met in full by suction, and it would empty again, without end. So they go
 * short only at the suction that they would have if the tank held water, and it stays empty. */
static pn_status solve_under_suction(pn_state *state, pn_log *log)
{
    pn_status status = solve_rounds(state, true, log);
    for (pn_index i = 0; i < state->source_count; i++)
        state->sources[i].bottomless = false;
    for (pn_index node = 0; node < state->node_count; node++)
        state->suction[node] = fmax(state->elevation[node] - state->head[node], 0.0);
    if (status == PN_OK)
        status = solve_rounds(state, false, log);
    memset(state->suction, 0, (size_t)state->node_count * sizeof *state->suction);
    return status;
}

/* A drained high point stands at atmospheric pressure. Where an inflow has nowhere to go, the
 * heads are only those at which it was made to give way. */
static void finish_heads(pn_state *state)
{
    const pn_system *s = state->system;
    for (pn_index i = s->device_count - 1; i >= 0 && pn_is_outlet(&s->devices[i]); i--) {
        const pn_index node = s->devices[i].element;
        if (state->marks[node].vented && state->head[node] < state->net->nodes.at[node].elevation)
            state->head[node] = state->net->nodes.at[node].elevation;
    }
    for (pn_index i = 0; state->storage && i < state->source_count; i++) {
        const pn_source *tank = &state->sources[i];
        if (pn_state_stores(state, tank->node) && pn_storage_mode(s, tank->node) != PN_FREE)
            state->head[tank->node] = tank->head;
    }
    bool refused = false;
    for (pn_index node = 0; state->marked && state->short_count && node < state->node_count; node++)
        refused |= state->shortfall[node] < 0.0 && s->wet[node];
    for (pn_index node = 0; refused && node < state->node_count; node++)
        if (state->head[node] > 0.75 * PN_ABSURD_PRESSURE)
            state->head[node] = NAN;
}

static void note_short_nodes(pn_state *state)
{
    for (pn_index node = 0; node < state->node_count; node++) {
        pn_node_marks *marks = &state->marks[node];
        marks->went_short = marks->supply == PN_STARVED && !marks->vented && state->short_count;
    }
}

pn_status pn_state_solve(pn_state *state, pn_log *log)
{
    pn_status status = pn_state_refresh(state, log);
    if (status != PN_OK)
        return state->outcome = status;
    state->iterations = 0;
    state->hunting_link = PN_NONE;
    status = solve_rounds(state, false, log);
    if (status == PN_OK && state->storage && fixed_demand_is_short(state) &&
        mark_refilling_tanks(state))
        status = solve_under_suction(state, log);
    state->answer_count++;
    state->edited = false;
    if (status == PN_OK) {
        finish_heads(state);
        if (state->storage && state->storage_time == 0.0)
            note_short_nodes(state);
        return state->outcome = fixed_demand_is_short(state) ? PN_SHORTFALL : PN_OK;
    }
    if (status == PN_NOT_CONVERGED) {
        pn_system_answer(state->system, state);
        if (state->options->method == PN_NEWTON)
            pn_log_fail(log, status, "no balance was found in %d iterations", state->iterations);
        pn_system_blame(state->system, state, log);
    } else if (status == PN_NO_MEMORY) {
        pn_log_fail(log, status, "there is not enough memory to solve this network");
    }
    state->warm = false;
    state->reshape = true;
    return state->outcome = status;
}
