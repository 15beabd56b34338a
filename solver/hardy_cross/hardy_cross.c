/* The rounds of corrections. No correction takes a flow past its bound: a pump or check valve that
 * stops one is closed, and opened again if the balanced heads would drive water through it. */
#include "solver/hardy_cross/hardy_cross.h"
#include "solver/hardy_cross/loop_solver.h"

#include <float.h>
#include <stdlib.h>

enum {
    ROUNDS_PER_CHOICE = 60, /* rounds before the loops are chosen again, by resistance */
    MOST_ROUNDS = 20000,
    MOST_EFFORT = 150000000,
    MOST_HALVINGS = 80,
    FREE_OPENINGS = 8 /* after these, devices open one at a time, so as not to cycle */
};

/* ---- Corrections ---- */

/* A branch's loss h, and dh/dQ, at its present flow. */
static void evaluate(const pn_loop_solver *hc, pn_index branch)
{
    const pn_arcs *arcs = &hc->system->arcs;
    const pn_branches *b = &hc->system->branches;
    const pn_device *device = pn_branch_device(hc->system, branch);
    const double flow = b->flow[branch];
    pn_loss law;
    if (device && device->has_own_law) {
        law = pn_device_loss(device, hc->state, flow, false);
    } else {
        const pn_resistance pipe = {arcs->friction[branch],
                                    arcs->reynolds ? arcs->reynolds[branch] : 1.0,
                                    arcs->reynolds ? arcs->relative[branch] : 0.0};
        const pn_loss minor = pn_loss_square(arcs->minor[branch], flow);
        law = pn_friction_loss(hc->state->physics.law, pipe, flow);
        law.loss += minor.loss + b->linear[branch] * flow;
        law.slope += minor.slope + b->linear[branch];
    }
    b->loss[branch] = law.loss;
    b->slope[branch] = law.slope;
}

/* Put the loop's flows at those saved in `flow_step` plus a correction. Returns sum(h). */
static double try_correction(pn_loop_solver *hc, const pn_circuit *loop, double correction)
{
    const pn_branches *b = &hc->system->branches;
    double sum = -loop->fall;
    for (pn_index i = 0; i < loop->count; i++) {
        const pn_leg leg = hc->legs.at[loop->first + i];
        const double flow = b->flow_step[leg.branch] + leg.sign * correction;
        b->flow[leg.branch] = pn_max(hc->low[leg.branch], pn_min(flow, hc->high[leg.branch]));
        evaluate(hc, leg.branch);
        sum += leg.sign * b->loss[leg.branch];
    }
    hc->effort -= loop->count;
    return sum;
}

/* dQ = -sum(h) / sum(dh/dQ), halved for as long as it leaves the loop further out the other way,
 * which happens where flows start near zero. Returns |dQ|; sets `closed` if a bound stops it. */
static double correct_loop(pn_loop_solver *hc, pn_index index, bool *closed)
{
    const pn_branches *b = &hc->system->branches;
    const pn_circuit *loop = &hc->circuits.at[index];
    const pn_leg *legs = hc->legs.at + loop->first;
    double sum = -loop->fall, size = fabs(loop->fall), slope = 0.0;
    for (pn_index i = 0; i < loop->count; i++) {
        if (b->free[legs[i].branch] == 0.0)
            return 0.0;
        sum += legs[i].sign * b->loss[legs[i].branch];
        size += fabs(b->loss[legs[i].branch]);
        slope += b->slope[legs[i].branch];
        b->flow_step[legs[i].branch] = b->flow[legs[i].branch];
    }
    if (hc->state->options->trace)
        pn_trace_rows(hc, index);
    const double rounding = DBL_EPSILON * size, full = fabs(sum) > rounding ? -sum / slope : 0.0;
    const int way = full < 0.0 ? -1 : 1;
    double amount = fabs(full);
    pn_leg stop = {PN_NONE, 0};
    for (pn_index i = 0; i < loop->count; i++) {
        const pn_leg leg = {legs[i].branch, way * legs[i].sign};
        if (pn_leg_room(hc, leg) < amount) {
            amount = pn_leg_room(hc, leg);
            stop = leg;
        }
    }
    const double overshoot = 0.9 * fabs(sum) + 4.0 * rounding;
    for (int i = 0; way * try_correction(hc, loop, way * amount) > overshoot && i < MOST_HALVINGS;
         i++) {
        amount *= 0.5;
        stop.branch = PN_NONE;
    }
    if (hc->state->options->trace)
        pn_trace_correction(hc, full, way * amount);
    if (stop.branch != PN_NONE)
        pn_branch_set_status(hc, stop.branch, stop.sign > 0 ? PN_AT_MAX_FLOW : PN_AT_MIN_FLOW);
    *closed |= stop.branch != PN_NONE;
    return amount;
}

/* ---- The whole method ---- */

static pn_status run_rounds(pn_loop_solver *hc, pn_state *state)
{
    pn_loop_choice choice = PN_FEWEST_LINKS;
    bool stale = true; /* the loops must be chosen again */
    for (int round = 1, openings = 0; round <= MOST_ROUNDS && hc->effort >= 0; round++) {
        if (round % ROUNDS_PER_CHOICE == 0) {
            pn_state_trace(state, "progress is slow; choosing the loops of least resistance");
            choice = PN_LEAST_RESISTANCE;
            stale = true;
        }
        const pn_status status = stale ? pn_loops_choose(hc, choice) : PN_OK;
        if (status != PN_OK)
            return status;
        if (stale)
            pn_trace_loops(hc);
        state->iterations++;
        pn_trace_round(hc);
        double largest = 0.0;
        stale = false;
        for (pn_index i = 0; i < hc->circuits.count; i++)
            largest = fmax(largest, correct_loop(hc, i, &stale));
        if (stale || largest > PN_STEP_TOLERANCE || !pn_loops_are_balanced(hc))
            continue;
        if (!pn_heads_find(hc))
            return PN_NOT_CONVERGED;
        /* A part that has just been attached may bring loops of its own. */
        stale = hc->chord_count > hc->circuits.count ||
                pn_heads_open_devices(hc, openings++ < FREE_OPENINGS);
        if (!stale)
            return PN_OK;
    }
    return PN_NOT_CONVERGED;
}

/* A loop correction knows nothing of pressures, so it cannot work a device that holds one. */
static pn_status check_support(const pn_system *s, const pn_state *state, pn_log *log)
{
    const pn_network *net = state->net;
    for (pn_index i = 0; i < s->device_count; i++) {
        const pn_device *d = &s->devices[i];
        if (d->min_flow == d->max_flow || (isinf(d->max_head) && isinf(d->min_head)))
            continue;
        const pn_link *link = &net->links.at[d->element];
        const pn_node *start = &net->nodes.at[d->up];
        const bool valve = link->type == PN_PRV || link->type == PN_PSV;
        const pn_topic topic = {PN_ERROR, "unsupported", valve ? link->id : start->id, net->file,
                                .place = valve ? link->place : start->place};
        pn_log_add(log, topic,
                   "Hardy Cross cannot solve %s %s, which holds a pressure; use Newton's method",
                   valve ? pn_link_noun(link) : "the air valve at", topic.element);
        return PN_UNSUPPORTED;
    }
    return PN_OK;
}

static void take_tree(pn_loop_solver *hc, pn_tree *tree)
{
    const pn_index vertices = hc->root + 1;
    tree->order = PN_TAKE(&hc->arena, pn_index, vertices);
    tree->via = PN_TAKE(&hc->arena, pn_index, vertices);
    tree->depth = PN_TAKE(&hc->arena, pn_index, vertices);
    tree->distance = PN_TAKE(&hc->arena, double, vertices);
    for (pn_index i = 0; tree->depth && i < vertices; i++)
        tree->depth[i] = PN_NONE;
}

static pn_status prepare(pn_loop_solver *hc)
{
    pn_system *s = hc->system;
    const pn_index count = hc->branch_count;
    hc->low = PN_TAKE(&hc->arena, double, count);
    hc->high = PN_TAKE(&hc->arena, double, count);
    hc->weight = PN_TAKE(&hc->arena, double, count);
    hc->surplus = PN_TAKE(&hc->arena, double, hc->root + 1);
    hc->heap = PN_TAKE(&hc->arena, pn_keyed, count + 1);
    hc->chords = PN_TAKE(&hc->arena, pn_keyed, count + 1);
    hc->covered = PN_TAKE(&hc->arena, bool, count + 1);
    take_tree(hc, &hc->tree);
    take_tree(hc, &hc->search);
    if (hc->arena.failed)
        return PN_NO_MEMORY;
    for (pn_index i = 0; i < count; i++) {
        const pn_device *device = pn_branch_device(s, i);
        const double open = s->branches.free[i] != 0.0 ? INFINITY : 0.0;
        hc->low[i] = device ? device->min_flow : -open;
        hc->high[i] = device ? device->max_flow : open;
    }
    const pn_status status = pn_first_flows(hc);
    for (pn_index i = 0; status == PN_OK && i < count; i++) {
        const pn_device *d = pn_branch_device(s, i);
        if (d && s->branches.flow[i] != (d->status == PN_AT_MAX_FLOW ? d->max_flow : d->min_flow))
            pn_system_set_status(s, i - s->first_device, PN_FLOWING);
        evaluate(hc, i);
    }
    return status;
}

pn_status pn_hardy_cross(pn_system *s, pn_state *state, pn_log *log)
{
    pn_loop_solver hc = {s, state, log, .root = s->equations.unknowns, .effort = MOST_EFFORT};
    hc.branch_count = s->first_device + s->device_count;
    s->floating = false;
    s->anchors_stale = true;
    pn_status status = check_support(s, state, log);
    if (status == PN_OK)
        status = prepare(&hc);
    if (status == PN_OK)
        status = run_rounds(&hc, state);
    s->started = status == PN_OK;
    if (status == PN_NOT_CONVERGED)
        pn_log_add(log, pn_about(PN_ERROR, "not-converged", NULL),
                   "Hardy Cross cannot balance this network of %d loops in a reasonable time; use "
                   "Newton's method",
                   hc.chord_count);
    free(hc.legs.at);
    free(hc.circuits.at);
    pn_arena_free(&hc.arena);
    return status;
}
