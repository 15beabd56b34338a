/* Putting a state's inputs into its system. */
#include "solver/system/system.h"

void pn_system_load_link(pn_system *system, const pn_state *state, pn_index link)
{
    const pn_index arc = system->arc_of[link], device = system->device_of[link];
    const pn_link *given = &state->net->links.at[link];
    if (arc == PN_NONE || given->pump)
        return;
    const bool shut = pn_state_shut(state, link);
    pn_resistance pipe = {.reynolds = 1.0};
    if (given->type == PN_PIPE && !shut)
        pipe = pn_resistance_of(&state->physics, given->length, state->diameter[link],
                                state->roughness[link]);
    const double minor = shut ? 1.0 /* any law will do */ : pn_state_minor(state, link);
    const bool halved = device != PN_NONE && system->devices[device].kind == PN_FORWARD_HALF;
    const pn_index arcs[] = {arc, halved ? system->devices[device + 1].arc : arc};
    for (int i = 0; i <= halved; i++) {
        system->arcs.friction[arcs[i]] = pipe.friction;
        system->arcs.minor[arcs[i]] = minor;
        if (system->arcs.reynolds) {
            system->arcs.reynolds[arcs[i]] = pipe.reynolds;
            system->arcs.relative[arcs[i]] = pipe.relative;
        }
    }
    system->linear_stale |= given->type != PN_PIPE;
    if (device == PN_NONE && system->shut[arc] != shut) {
        system->shut[arc] = shut;
        system->cuts_stale = system->reach_stale = true;
    }
}

static void find_lossless(pn_system *s)
{
    for (pn_index i = 0; i < s->branches.count; i++) {
        pn_index arc = pn_branch_arc(s, i);
        while (arc < pn_branch_end(s, i) && s->arcs.friction[arc] + s->arcs.minor[arc] == 0.0)
            arc += PN_LANES;
        s->branches.linear[i] = arc < pn_branch_end(s, i) ? 0.0 : PN_LEAST_LOSS;
    }
    s->linear_stale = false;
}

void pn_system_set_mode(pn_system *system, pn_index device, pn_mode mode)
{
    pn_device *d = &system->devices[device];
    const pn_index branch = system->first_device + device;
    system->anchors_stale |= d->mode != mode;
    d->mode = mode;
    system->branches.free[branch] = mode == PN_FREE;
    if (mode == PN_AT_LOW || mode == PN_AT_HIGH)
        system->branches.flow[branch] = mode == PN_AT_LOW ? d->low : d->high;
}

/* Keep a device's mode if its new bounds allow that. One just switched on starts afresh. */
static void fit_mode(pn_system *s, const pn_state *state, pn_index index, bool was_held)
{
    const pn_device *d = &s->devices[index];
    const pn_index branch = s->first_device + index;
    pn_mode mode = d->mode;
    if (d->low == d->high) {
        mode = PN_AT_LOW;
    } else if (was_held && d->kind == PN_DEMAND) {
        mode = d->high > 0.0 ? PN_AT_HIGH : PN_AT_LOW;
    } else if (was_held) {
        mode = isfinite(d->ceiling)          ? PN_AT_CEILING
               : d->kind == PN_BACKWARD_HALF ? PN_AT_LOW
                                             : PN_FREE;
        const double across =
            pn_device_across(d, s->head[s->branches.from[branch]], s->head[s->branches.to[branch]]);
        s->branches.flow[branch] = pn_device_guess(d, state, s->started ? across : NAN);
    } else {
        const double held[] = {0.0, d->low, d->high, d->ceiling, d->floor};
        mode = isfinite(held[mode]) ? mode : PN_FREE;
    }
    pn_system_set_mode(s, index, mode);
}

static pn_status load_devices(pn_system *s, pn_state *state)
{
    for (pn_index i = 0; i < s->device_count; i++) {
        pn_device *d = &s->devices[i];
        d->was_held = !s->started || d->low == d->high;
        pn_device_load(d, state);
        const bool forward = d->high > 0.0;
        const bool back = d->kind == PN_STORAGE ? isinf(d->low) : d->low < 0.0;
        const bool matters = !pn_is_outlet(d) || (d->kind >= PN_DEMAND && back != d->passes_back);
        s->reach_stale |= matters && (forward != d->passes_forward || back != d->passes_back);
        d->passes_forward = forward;
        d->passes_back = back;
    }
    if (s->reach_stale && pn_system_find_wet(s, state) != PN_OK)
        return PN_NO_MEMORY;
    for (pn_index i = 0; i < s->device_count; i++) {
        pn_device *d = &s->devices[i];
        if (!s->wet[s->arcs.from[d->arc]] || !s->wet[s->arcs.to[d->arc]])
            d->low = d->high = 0.0;
        fit_mode(s, state, i, d->was_held);
    }
    return PN_OK;
}

/* The fixed part of what leaves each node. An inflow in a dry part might be a source, and a demand
 * that follows pressure needs an outlet; the system must be given a device for either. */
static void load_draws(pn_system *s, pn_state *state)
{
    memcpy(s->draw, state->required, (size_t)s->ground * sizeof *s->draw);
    for (pn_index i = s->device_count - 1; i >= 0 && pn_is_outlet(&s->devices[i]); i--)
        if (s->devices[i].kind == PN_DEMAND)
            s->draw[s->devices[i].element] = 0.0;
    for (pn_index i = 0; i < s->dry_nodes.count; i++) {
        const pn_index node = s->dry_nodes.at[i];
        if (s->draw[node] < 0.0)
            state->reshape = state->marks[node].may_starve = true;
        s->draw[node] = 0.0;
    }
    for (pn_index node = 0; state->net->pressure_demand.enabled && node < s->ground; node++)
        if (s->draw[node] > 0.0)
            state->reshape = state->marks[node].may_starve = true;
    for (pn_index i = s->device_count - 1; i >= 0 && pn_is_outlet(&s->devices[i]); i--)
        s->devices[i].fixed_outflow = s->draw[s->devices[i].element];
    memcpy(state->outflow, s->draw, (size_t)s->ground * sizeof *s->draw);
}

/* Carry the draws up the trees and along the branches. A branch's flow is that of its first arc,
 * so what is drawn on the way counts as drawn at its far end. */
static void gather_draws(pn_system *s)
{
    const pn_arcs arcs = s->arcs;
    const pn_branches b = s->branches;
    double *const draw = s->draw;
    for (pn_index arc = s->first_tree_arc; arc < arcs.count; arc++)
        draw[arcs.from[arc]] += arcs.flow[arc] = draw[arcs.to[arc]];
    for (pn_index node = 0; node < s->equations.nodes; node++)
        s->core_draw[node] = draw[s->node_of[node]];
    for (pn_index first = 0; first < b.count; first += PN_LANES) {
        const pn_index start = pn_branch_arc(s, first), end = pn_branch_end(s, first);
        if (end - start == PN_LANES)
            break;
        for (pn_index arc = start + PN_LANES; arc < end; arc++)
            arcs.offset[arc] = arcs.offset[arc - PN_LANES] - draw[arcs.from[arc]];
        for (int lane = 0; lane < PN_LANES; lane++)
            s->core_draw[b.to[first + lane]] -= arcs.offset[end - PN_LANES + lane];
    }
}

pn_status pn_system_load(pn_system *system, pn_state *state)
{
    pn_system *const s = system;
    for (pn_index i = 0; i < state->source_count; i++) {
        const pn_source *source = &state->sources[i];
        const pn_index core = s->core_of[source->node];
        const bool may_throttle = s->started && (source->full || source->empty);
        if (core >= s->equations.unknowns || (state->storage_time == 0.0 && !may_throttle))
            s->head[core] = source->head;
    }
    if (load_devices(s, state) != PN_OK)
        return PN_NO_MEMORY;
    if (s->linear_stale)
        find_lossless(s);
    load_draws(s, state);
    gather_draws(s);
    for (pn_index i = 0; i < s->cuts.count; i++)
        if (s->cuts.at[i].branch != PN_NONE)
            s->branches.flow[s->cuts.at[i].branch] = -s->arcs.offset[s->cuts.at[i].arc];
    return PN_OK;
}

void pn_system_infer_mode(pn_system *system, pn_index device, double flow_margin,
                          double head_margin)
{
    const pn_device *d = &system->devices[device];
    const double flow = system->branches.flow[system->first_device + device];
    const pn_spare spare = pn_system_spare(system, device);
    const double least = pn_spare_least(spare);
    pn_mode mode = pn_spare_mode(spare);
    if (d->low == d->high || (flow - d->low <= flow_margin && least < -head_margin))
        mode = PN_AT_LOW;
    else if (d->high - flow <= flow_margin && least > head_margin)
        mode = PN_AT_HIGH;
    pn_system_set_mode(system, device, mode);
}

void pn_system_resume(pn_system *system, const pn_state *state)
{
    pn_system *const s = system;
    for (pn_index node = 0; node < s->equations.unknowns; node++)
        s->head[node] = isnan(state->head[s->node_of[node]]) ? 0.0 : state->head[s->node_of[node]];
    for (pn_index branch = 0; branch < s->branches.count; branch++) {
        const pn_index arc = pn_branch_arc(s, branch);
        const pn_device *d = pn_branch_device(s, branch);
        const double flow = s->sign[arc] * state->flow[s->link_of[arc]];
        if (d && pn_is_outlet(d))
            s->branches.flow[branch] = pn_device_guess(d, state, s->head[s->branches.from[branch]]);
        else if (d)
            s->branches.flow[branch] = fmax(d->low, fmin(flow, d->high));
        else if (s->branches.free[branch] != 0.0)
            s->branches.flow[branch] = flow;
    }
    pn_system_evaluate(s, state, false);
    for (pn_index i = 0; i < s->device_count; i++)
        pn_system_infer_mode(s, i, 0.0, PN_HEAD_TOLERANCE);
    s->started = true;
}
