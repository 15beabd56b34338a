/* Laying a reduced network out in flat arrays. */
#include "solver/system/reduction.h"
#include "solver/system/system.h"

#include <stdlib.h>

static pn_index whole_lanes(pn_index count)
{
    return (count + PN_LANES - 1) / PN_LANES * PN_LANES;
}

/* Longest first, so that eight neighbours need little padding. NULL if memory ran out. */
static pn_chain *sort_chains(pn_reduction *reduction)
{
    pn_index longest = 0;
    for (pn_index i = 0; i < reduction->chain_count; i++)
        longest = reduction->chains[i].length > longest ? reduction->chains[i].length : longest;
    pn_index *next = PN_TAKE(&reduction->arena, pn_index, longest + 1);
    pn_chain *sorted = PN_TAKE(&reduction->arena, pn_chain, reduction->chain_count);
    if (!next || !sorted)
        return NULL;
    for (pn_index i = 0; i < reduction->chain_count; i++)
        next[reduction->chains[i].length - 1]++;
    for (pn_index length = longest - 1; length > 0; length--)
        next[length - 1] += next[length];
    for (pn_index i = 0; i < reduction->chain_count; i++)
        sorted[next[reduction->chains[i].length]++] = reduction->chains[i];
    return sorted;
}

static bool take_branches(pn_system *s, const pn_reduction *reduction, const pn_chain *chains)
{
    pn_branches *b = &s->branches;
    s->first_device = reduction->chain_count;
    s->device_count = reduction->devices.count;
    b->count = whole_lanes(s->first_device + s->device_count + 1);
    b->start = PN_TAKE(&s->arena, pn_index, b->count / PN_LANES + 1);
    b->from = PN_TAKE(&s->arena, pn_index, b->count);
    b->to = PN_TAKE(&s->arena, pn_index, b->count);
    double **const numbers[] = {&b->flow,          &b->linear,    &b->free,     &b->loss,
                                &b->slope,         &b->abs_slope, &b->abs_loss, &b->conductance,
                                &b->residual_flow, &b->flow_step};
    for (pn_index i = 0; i < PN_LENGTH_OF(numbers); i++)
        *numbers[i] = PN_TAKE(&s->arena, double, b->count);
    s->devices = PN_TAKE(&s->arena, pn_device, s->device_count);
    s->equations.regulators = PN_TAKE(&s->arena, pn_regulator, s->device_count);
    if (s->arena.failed)
        return false;
    for (pn_index first = 0; first < b->count; first += PN_LANES) {
        const pn_index rows = first < s->first_device ? chains[first].length : 1;
        s->first_tree_arc += PN_LANES * rows;
        b->start[first / PN_LANES + 1] = s->first_tree_arc;
    }
    return true;
}

static bool take_arcs(pn_system *s, const pn_state *state, pn_index tree_count)
{
    pn_arcs *arcs = &s->arcs;
    const pn_index count = arcs->count = s->first_tree_arc + tree_count;
    const bool darcy = pn_law_coefficient(state->physics.law) == PN_DARCY_WEISBACH;
    arcs->from = PN_TAKE(&s->arena, pn_index, count);
    arcs->to = PN_TAKE(&s->arena, pn_index, count);
    arcs->reynolds = darcy ? PN_TAKE(&s->arena, double, count) : NULL;
    arcs->relative = darcy ? PN_TAKE(&s->arena, double, count) : NULL;
    arcs->idle = PN_TAKE(&s->arena, int16_t, PN_BLOCK);
    arcs->offset = PN_TAKE(&s->arena, double, s->first_tree_arc);
    double **const numbers[] = {&arcs->friction, &arcs->minor, &arcs->flow, &arcs->loss, &s->sign};
    for (pn_index i = 0; i < PN_LENGTH_OF(numbers); i++)
        *numbers[i] = PN_TAKE(&s->arena, double, count);
    s->link_of = PN_TAKE(&s->arena, pn_index, count);
    s->shut = PN_TAKE(&s->arena, bool, count);
    s->arc_of = PN_TAKE(&s->arena, pn_index, state->link_count);
    s->device_of = PN_TAKE(&s->arena, pn_index, state->link_count);
    if (s->arena.failed)
        return false;
    for (pn_index arc = 0; arc < s->first_tree_arc; arc++) {
        arcs->from[arc] = arcs->to[arc] = s->ground + 1;
        s->link_of[arc] = state->link_count;
        if (darcy)
            arcs->reynolds[arc] = 1.0;
    }
    for (pn_index link = 0; link < state->link_count; link++)
        s->arc_of[link] = s->device_of[link] = PN_NONE;
    return true;
}

static bool number_core(pn_system *s, const pn_state *state, const bool *in_core)
{
    pn_equations *e = &s->equations;
    pn_components *c = &s->components;
    s->core_of = PN_TAKE(&s->arena, pn_index, s->ground + 2);
    s->demand = PN_TAKE(&s->arena, double, s->ground + 2);
    s->balance = PN_TAKE(&s->arena, double, s->ground + 2);
    s->flags = PN_TAKE(&s->arena, bool, s->ground + 2);
    s->wet = PN_TAKE(&s->arena, bool, s->ground + 2);
    s->storage_of = PN_TAKE(&s->arena, pn_index, state->inputs.storage ? s->ground : 0);
    if (s->arena.failed)
        return false;
    for (pn_index i = 0; i < state->source_count; i++)
        if (!pn_state_stores(state, state->inputs.sources[i].node))
            s->core_of[state->inputs.sources[i].node] = PN_NONE;
    for (pn_index node = 0; node < s->ground; node++)
        s->core_of[node] = in_core[node] && s->core_of[node] != PN_NONE ? e->unknowns++ : PN_NONE;
    e->nodes = e->unknowns;
    for (pn_index i = 0; i < state->source_count; i++)
        if (s->core_of[state->inputs.sources[i].node] == PN_NONE)
            s->core_of[state->inputs.sources[i].node] = e->nodes++;
    s->core_of[s->ground] = s->core_of[s->ground + 1] = e->nodes++;

    pn_index **const indices[] = {&s->node_of, &s->anchor_of, &s->queue,      &s->roots,
                                  &e->anchors, &c->of,        &c->first_node, &c->anchor};
    for (pn_index i = 0; i < PN_LENGTH_OF(indices); i++)
        *indices[i] = PN_TAKE(&s->arena, pn_index, e->nodes + 1);
    s->surplus = PN_TAKE(&s->arena, double, e->nodes);
    s->head = PN_TAKE(&s->arena, double, e->nodes);
    e->demand = s->core_demand = PN_TAKE(&s->arena, double, e->nodes);
    e->head_step = PN_TAKE(&s->arena, double, e->nodes);
    s->seen = PN_TAKE(&s->arena, bool, e->nodes);
    e->branches = &s->branches;
    c->seen = PN_TAKE(&s->arena, bool, e->nodes);
    c->wet = PN_TAKE(&s->arena, bool, e->nodes);
    c->graph = (pn_graph){.vertex_count = e->nodes, .edge_count = s->device_count};
    s->graph =
        (pn_graph){e->nodes, s->branches.count, .from = s->branches.from, .to = s->branches.to};
    return pn_graph_create(&c->graph, &s->arena) && pn_graph_create(&s->graph, &s->arena);
}

static void place_link(pn_system *s, pn_index arc, pn_directed_link directed, const pn_network *net)
{
    s->arcs.from[arc] = directed.from;
    s->arcs.to[arc] = directed.to;
    s->link_of[arc] = directed.link;
    s->sign[arc] = net->links.at[directed.link].from == directed.from ? 1.0 : -1.0;
    if (s->arc_of[directed.link] == PN_NONE)
        s->arc_of[directed.link] = arc;
}

static void place_chain(pn_system *s, pn_index branch, const pn_directed_link *links,
                        pn_index length, const pn_network *net)
{
    for (pn_index j = 0; j < length; j++)
        place_link(s, pn_branch_arc(s, branch) + PN_LANES * j, links[j], net);
    s->branches.from[branch] = s->core_of[links[0].from];
    s->branches.to[branch] = s->core_of[links[length - 1].to];
}

static bool place_device(pn_system *s, pn_index index, pn_device device, const pn_state *state)
{
    const pn_index branch = s->first_device + index;
    pn_directed_link directed = {device.element, device.element, s->ground};
    device.arc = pn_branch_arc(s, branch);
    device.regulator = PN_NONE;
    if (!pn_is_outlet(&device)) {
        const pn_link *link = &state->net->links.at[device.element];
        const bool backward = device.kind == PN_BACKWARD_HALF;
        directed.from = backward ? link->to : link->from;
        directed.to = backward ? link->from : link->to;
        place_link(s, device.arc, directed, state->net);
        if (!backward)
            s->device_of[device.element] = index;
        if (link->type == PN_PRV || link->type == PN_PSV ||
            pn_state_throttles(state, directed.from) || pn_state_throttles(state, directed.to)) {
            device.regulator = s->equations.regulator_count++;
            s->equations.regulators[device.regulator].branch = branch;
        }
        pn_pump_curve *curve = link->pump ? PN_TAKE(&s->arena, pn_pump_curve, 1) : NULL;
        if (curve)
            *curve = pn_pump_curve_of(state->net, link->pump, &state->physics);
        device.pump = curve;
        s->has_power_pump |= pn_is_power_pump(&device);
    }
    if (device.kind == PN_STORAGE)
        s->storage_of[device.element] = index;
    s->arcs.from[device.arc] = device.up = directed.from;
    s->arcs.to[device.arc] = device.down = directed.to;
    s->branches.from[branch] = s->core_of[directed.from];
    s->branches.to[branch] = s->core_of[directed.to];
    s->devices[index] = device;
    return !s->arena.failed;
}

static bool place_all(pn_system *s, const pn_reduction *reduction, const pn_chain *chains,
                      const pn_state *state)
{
    pn_branches *b = &s->branches;
    for (pn_index i = s->first_device; i < b->count; i++)
        b->from[i] = b->to[i] = s->core_of[s->ground];
    for (pn_index i = 0; i < s->first_device; i++)
        place_chain(s, i, reduction->links + chains[i].first, chains[i].length, state->net);
    for (pn_index i = 0; i < reduction->tree_count; i++)
        place_link(s, s->first_tree_arc + i, reduction->links[i], state->net);
    for (pn_index i = 0; i < s->device_count; i++)
        if (!place_device(s, i, reduction->devices.at[i], state))
            return false;
    return true;
}

/* Renumber the core in the order of elimination, and list the branches at each of its nodes. */
static bool order_core(pn_system *s)
{
    const pn_branches *b = &s->branches;
    pn_index *const order = s->queue;
    s->factors = pn_factors_create(&s->equations, order, &s->arena);
    if (!s->factors)
        return false;
    for (pn_index node = 0; node <= s->ground; node++)
        if (s->core_of[node] != PN_NONE) {
            s->core_of[node] = order[s->core_of[node]];
            s->node_of[s->core_of[node]] = node;
        }
    for (pn_index i = 0; i < b->count; i++) {
        b->from[i] = order[b->from[i]];
        b->to[i] = order[b->to[i]];
    }
    pn_graph_index(&s->graph);
    return true;
}

pn_system *pn_system_create(const pn_state *state, bool whole)
{
    pn_system *s = calloc(1, sizeof *s);
    if (!s)
        return NULL;
    s->ground = state->node_count;
    s->cuts_stale = s->reach_stale = s->linear_stale = true;
    pn_reduction reduction = {0};
    const pn_chain *chains = pn_reduce(&reduction, state, whole) ? sort_chains(&reduction) : NULL;
    const bool placed = chains && take_branches(s, &reduction, chains) &&
                        take_arcs(s, state, reduction.tree_count) &&
                        number_core(s, state, reduction.in_core) &&
                        place_all(s, &reduction, chains, state);
    pn_reduction_free(&reduction);
    if (!placed || !order_core(s)) {
        pn_system_free(s);
        return NULL;
    }
    for (pn_index link = 0; link < state->link_count; link++)
        pn_system_load_link(s, state, link);
    return s;
}

void pn_system_free(pn_system *s)
{
    if (!s || s->sharers-- > 0)
        return;
    pn_umfpack_free(s->umfpack);
    free(s->cuts.at);
    free(s->dry_nodes.at);
    pn_arena_free(&s->arena);
    free(s);
}
