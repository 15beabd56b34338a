/* One steady solve: balance the system, see what that answer shows about the problem itself
 * (starved demands, stalled pumps, air in the pipes, pressure controls), and repeat until it
 * shows nothing new. */
#include "solver/hardy_cross/hardy_cross.h"
#include "solver/methods/methods.h"
#include "solver/supply.h"

enum { MOST_ROUNDS = 1000, MOST_SWITCHES = 20, MOST_STALLS = 4 };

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

static bool switch_controls(pn_state *state, int *switches)
{
    if (*switches == MOST_SWITCHES)
        return false;
    const pn_index link = pn_controls_on_pressure(state, true);
    if (link == PN_NONE)
        return false;
    if (++*switches == MOST_SWITCHES)
        state->hunting_link = link;
    pn_supply_forget(state, false);
    return true;
}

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
    pn_supply_forget(state, within_step && !trial);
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
                ? pn_supply_starve_leaning(state)
                : status == PN_OK &&
                      (pn_supply_stop_stalled_pumps(state) || pn_supply_starve_doubted(state) ||
                       pn_supply_spread_air(state) || (dried = pn_supply_dry_out(state)) ||
                       switch_controls(state, &switches));
        if (!changed && (!unbalanced || certain || state->options->method == PN_HARDY_CROSS))
            return unbalanced ? PN_NOT_CONVERGED : status;
        certain = !changed;
        if (certain) {
            pn_state_trace(state, "no modes fit yet; following a smoothed network instead");
            pn_supply_doubt(state);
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
    pn_supply_copy(state, &state->before_trial);
    const pn_status status = solve_rounds(state, true, log);
    pn_supply_restore(state, &state->before_trial);
    for (pn_index i = 0; i < state->source_count; i++)
        state->sources[i].bottomless = false;
    if (status != PN_OK)
        return status;
    for (pn_index node = 0; node < state->node_count; node++)
        state->suction[node] =
            fmax(state->elevation[node] - state->head[node], state->suction[node]);
    return solve_rounds(state, false, log);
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

pn_status pn_state_solve(pn_state *state, pn_log *log)
{
    pn_status status = pn_state_refresh(state, log);
    if (status != PN_OK)
        return state->outcome = status;
    state->iterations = 0;
    state->hunting_link = PN_NONE;
    if (state->storage && state->storage_time == 0.0)
        memset(state->suction, 0, (size_t)state->node_count * sizeof *state->suction);
    status = solve_rounds(state, false, log);
    if (status == PN_OK && state->storage && fixed_demand_is_short(state) &&
        mark_refilling_tanks(state))
        status = solve_under_suction(state, log);
    state->answer_count++;
    state->edited = false;
    if (status == PN_OK) {
        finish_heads(state);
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
