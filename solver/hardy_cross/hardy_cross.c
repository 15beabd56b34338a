/* The rounds of corrections. No correction takes a flow past its bound: a pump or check valve that
 * stops one is closed, and opened again if the balanced heads would drive water through it. */
#include "solver/hardy_cross/hardy_cross.h"
#include "solver/hardy_cross/worksheet.h"

#include <float.h>
#include <stdlib.h>

enum {
    PATIENCE = 60, /* rounds before the loops are chosen again, by resistance */
    MOST_ROUNDS = 20000,
    MOST_EFFORT = 150000000,
    MOST_HALVINGS = 80,
    BOLD_REVIEWS = 8 /* after these, devices open one at a time, so as not to cycle */
};

/* ---- Corrections ---- */

static void evaluate(const pn_worksheet *sheet, pn_index branch)
{
    const pn_arcs *arcs = &sheet->system->arcs;
    const pn_branches *b = &sheet->system->branches;
    const pn_device *device = pn_branch_device(sheet->system, branch);
    const double flow = b->flow[branch];
    pn_loss law;
    if (device && device->has_own_law) {
        law = pn_device_loss(device, sheet->state, flow, false);
    } else {
        const pn_resistance pipe = {arcs->friction[branch],
                                    arcs->reynolds ? arcs->reynolds[branch] : 1.0,
                                    arcs->reynolds ? arcs->relative[branch] : 0.0};
        const pn_loss minor = pn_loss_square(arcs->minor[branch], flow);
        law = pn_friction_loss(sheet->state->physics.law, pipe, flow);
        law.loss += minor.loss + b->linear[branch] * flow;
        law.slope += minor.slope + b->linear[branch];
    }
    b->loss[branch] = law.loss;
    b->slope[branch] = law.slope;
}

/* Put the loop's flows at those saved in `step` plus a correction. Returns its sum of losses. */
static double try_correction(pn_worksheet *sheet, const pn_circuit *loop, double correction)
{
    const pn_branches *b = &sheet->system->branches;
    double sum = -loop->fall;
    for (pn_index i = 0; i < loop->count; i++) {
        const pn_leg leg = sheet->legs.at[loop->first + i];
        const double flow = b->flow_step[leg.branch] + leg.sign * correction;
        b->flow[leg.branch] = pn_max(sheet->low[leg.branch], pn_min(flow, sheet->high[leg.branch]));
        evaluate(sheet, leg.branch);
        sum += leg.sign * b->loss[leg.branch];
    }
    sheet->effort -= loop->count;
    return sum;
}

typedef struct {
    double largest; /* correction */
    bool closed;    /* some device, so that the loops are out of date */
} round_result;

/* dQ = -sum(h) / sum(dh/dQ), halved for as long as it leaves the loop further out the other way,
 * which happens where flows start near zero. */
static void correct_loop(pn_worksheet *sheet, pn_index index, round_result *result)
{
    const pn_branches *b = &sheet->system->branches;
    const pn_circuit *loop = &sheet->circuits.at[index];
    const pn_leg *legs = sheet->legs.at + loop->first;
    double sum = -loop->fall, size = fabs(loop->fall), slope = 0.0;
    for (pn_index i = 0; i < loop->count; i++) {
        if (b->free[legs[i].branch] == 0.0)
            return;
        sum += legs[i].sign * b->loss[legs[i].branch];
        size += fabs(b->loss[legs[i].branch]);
        slope += b->slope[legs[i].branch];
        b->flow_step[legs[i].branch] = b->flow[legs[i].branch];
    }
    if (sheet->state->options->trace)
        pn_trace_rows(sheet, index);
    const double rounding = DBL_EPSILON * size, full = fabs(sum) > rounding ? -sum / slope : 0.0;
    const int way = full < 0.0 ? -1 : 1;
    double amount = fabs(full);
    pn_leg stop = {PN_NONE, 0};
    for (pn_index i = 0; i < loop->count; i++) {
        const pn_leg leg = {legs[i].branch, way * legs[i].sign};
        if (pn_leg_room(sheet, leg) < amount) {
            amount = pn_leg_room(sheet, leg);
            stop = leg;
        }
    }
    for (int halving = 0;
         way * try_correction(sheet, loop, way * amount) > 0.9 * fabs(sum) + 4.0 * rounding &&
         halving < MOST_HALVINGS;
         halving++) {
        amount *= 0.5;
        stop.branch = PN_NONE;
    }
    if (sheet->state->options->trace)
        pn_trace_correction(sheet, full, way * amount);
    if (stop.branch != PN_NONE) {
        pn_branch_set_status(sheet, stop.branch, stop.sign > 0 ? PN_AT_MAX_FLOW : PN_AT_MIN_FLOW);
        result->closed = true;
    }
    result->largest = fmax(result->largest, amount);
}

/* ---- The whole method ---- */

static pn_status run_rounds(pn_worksheet *sheet, pn_state *state)
{
    pn_loop_choice choice = PN_FEWEST_LINKS;
    bool stale = true;
    for (int round = 1, reviews = 0; round <= MOST_ROUNDS && sheet->effort >= 0; round++) {
        if (round % PATIENCE == 0) {
            pn_state_trace(state, "progress is slow; choosing the loops of least resistance");
            choice = PN_LEAST_RESISTANCE;
            stale = true;
        }
        const pn_status status = stale ? pn_loops_choose(sheet, choice) : PN_OK;
        if (status != PN_OK)
            return status;
        if (stale)
            pn_trace_loops(sheet);
        state->iterations++;
        pn_trace_round(sheet);
        round_result result = {0.0, false};
        for (pn_index i = 0; i < sheet->circuits.count; i++)
            correct_loop(sheet, i, &result);
        stale = result.closed;
        if (stale || result.largest > PN_STEP_TOLERANCE || !pn_loops_are_balanced(sheet))
            continue;
        if (!pn_heads_find(sheet))
            return PN_NOT_CONVERGED;
        /* A part that has just been attached may bring loops of its own. */
        stale = sheet->chord_count > sheet->circuits.count ||
                pn_heads_open_devices(sheet, reviews++ < BOLD_REVIEWS);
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
        const pn_topic topic = {.severity = PN_ERROR,
                                .code = "unsupported",
                                .element = valve ? link->id : start->id,
                                .file = net->file,
                                .place = valve ? link->place : start->place};
        pn_log_add(log, topic,
                   "Hardy Cross cannot solve %s %s, which holds a pressure; use Newton's method",
                   valve ? pn_link_noun(link) : "the air valve at", topic.element);
        return PN_UNSUPPORTED;
    }
    return PN_OK;
}

static void take_tree(pn_worksheet *sheet, pn_tree *tree)
{
    const pn_index vertices = sheet->root + 1;
    tree->order = PN_TAKE(&sheet->arena, pn_index, vertices);
    tree->via = PN_TAKE(&sheet->arena, pn_index, vertices);
    tree->depth = PN_TAKE(&sheet->arena, pn_index, vertices);
    tree->distance = PN_TAKE(&sheet->arena, double, vertices);
    for (pn_index i = 0; tree->depth && i < vertices; i++)
        tree->depth[i] = PN_NONE;
}

static pn_status prepare(pn_worksheet *sheet)
{
    pn_system *s = sheet->system;
    const pn_index count = sheet->branch_count;
    sheet->low = PN_TAKE(&sheet->arena, double, count);
    sheet->high = PN_TAKE(&sheet->arena, double, count);
    sheet->weight = PN_TAKE(&sheet->arena, double, count);
    sheet->surplus = PN_TAKE(&sheet->arena, double, sheet->root + 1);
    sheet->heap = PN_TAKE(&sheet->arena, pn_keyed, count + 1);
    sheet->chords = PN_TAKE(&sheet->arena, pn_keyed, count + 1);
    sheet->covered = PN_TAKE(&sheet->arena, bool, count + 1);
    take_tree(sheet, &sheet->tree);
    take_tree(sheet, &sheet->search);
    if (sheet->arena.failed)
        return PN_NO_MEMORY;
    for (pn_index i = 0; i < count; i++) {
        const pn_device *device = pn_branch_device(s, i);
        const double open = s->branches.free[i] != 0.0 ? INFINITY : 0.0;
        sheet->low[i] = device ? device->min_flow : -open;
        sheet->high[i] = device ? device->max_flow : open;
    }
    const pn_status status = pn_start_flows(sheet);
    for (pn_index i = 0; status == PN_OK && i < count; i++) {
        const pn_device *d = pn_branch_device(s, i);
        if (d && s->branches.flow[i] != (d->status == PN_AT_MAX_FLOW ? d->max_flow : d->min_flow))
            pn_system_set_status(s, i - s->first_device, PN_FLOWING);
        evaluate(sheet, i);
    }
    return status;
}

pn_status pn_hardy_cross(pn_system *s, pn_state *state, pn_log *log)
{
    pn_worksheet sheet = {.system = s,
                          .state = state,
                          .log = log,
                          .root = s->equations.unknowns,
                          .branch_count = s->first_device + s->device_count,
                          .effort = MOST_EFFORT};
    s->floating = false;
    s->anchors_stale = true;
    pn_status status = check_support(s, state, log);
    if (status == PN_OK)
        status = prepare(&sheet);
    if (status == PN_OK)
        status = run_rounds(&sheet, state);
    s->started = status == PN_OK;
    if (status == PN_NOT_CONVERGED)
        pn_log_add(log, (pn_topic){.severity = PN_ERROR, .code = "not-converged"},
                   "Hardy Cross cannot balance this network of %d loops in a reasonable time; use "
                   "Newton's method",
                   sheet.chord_count);
    free(sheet.legs.at);
    free(sheet.circuits.at);
    pn_arena_free(&sheet.arena);
    return status;
}
