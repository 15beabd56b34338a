/* What the flows of a round imply: how far they are from balance, the heads, and the devices that
 * those would open. */
#include "solver/hardy_cross/loop_solver.h"

#include <float.h>

/* At first a device opens for any head above rounding, since that little can move water through a
 * short wide pipe. Once they open one at a time, it takes this much, m. */
#define HEAD_MARGIN (0.1 * PN_HEAD_TOLERANCE)

/* ---- Knowing when to stop ---- */

/* |sum(h)| round the loop that a chord makes with the tree, less what rounding could explain. */
static double misclosure(pn_loop_solver *hc, pn_index chord)
{
    const pn_branches *b = &hc->system->branches;
    const pn_tree *tree = &hc->tree;
    pn_index ends[] = {pn_vertex(hc, b->to[chord]), pn_vertex(hc, b->from[chord])};
    double sum = 0.0, size = 0.0;
    for (pn_leg leg = {chord, 1};; hc->effort--) {
        const double fall = pn_leg_fall(hc, leg);
        sum += leg.sign * b->loss[leg.branch] - fall;
        size += fabs(b->loss[leg.branch]) + fabs(fall);
        if (ends[0] == ends[1])
            return fmax(fabs(sum) - 8.0 * DBL_EPSILON * size, 0.0);
        const int deeper = tree->depth[ends[1]] > tree->depth[ends[0]];
        leg = pn_leg_up(hc, tree, ends[deeper]);
        ends[deeper] = pn_vertex(hc, pn_leg_end(hc, leg));
        leg.sign = deeper ? -leg.sign : leg.sign;
    }
}

/* A slow iteration can be far from the answer while its corrections are small, so bound the error
 * itself. With heads taken along a tree, only the chords break their laws, each by its misclosure
 * e. To first order, no flow is then out by more than sum(e / (dh/dQ)) over the chords. */
bool pn_loops_are_balanced(pn_loop_solver *hc)
{
    pn_tree_span(hc, PN_LEAST_RESISTANCE);
    double bound = 0.0;
    for (pn_index i = 0; i < hc->chord_count; i++) {
        const double error = misclosure(hc, hc->chords[i].item);
        bound += error / hc->system->branches.slope[hc->chords[i].item];
        if (!(error <= 0.1 * PN_HEAD_TOLERANCE && bound <= 0.1 * PN_STEP_TOLERANCE))
            return false;
    }
    return true;
}

/* ---- Heads, and the devices that they open ---- */

void pn_branch_set_status(const pn_loop_solver *hc, pn_index branch, pn_device_status status)
{
    pn_system_set_status(hc->system, branch - hc->system->first_device, status);
    const pn_device *device = pn_branch_device(hc->system, branch);
    const char *stops =
        hc->system->branches.flow[branch] == 0.0 ? "closes" : "reaches its greatest flow";
    pn_state_trace(hc->state, "%s %s %s", pn_device_noun(device, hc->state->net),
                   pn_device_id(device, hc->state->net), status == PN_FLOWING ? "opens" : stops);
}

static void walk_heads(const pn_loop_solver *hc)
{
    const pn_system *s = hc->system;
    for (pn_index i = 1; i < hc->tree.count; i++) {
        const pn_leg up = pn_leg_up(hc, &hc->tree, hc->tree.order[i]);
        s->head[hc->tree.order[i]] =
            s->head[pn_leg_end(hc, up)] + up.sign * s->branches.loss[up.branch];
    }
}

/* A wet part that closed devices cut off takes its head from one of them: the way in that gives
 * the highest, if it has one. Returns whether there was such a part. */
static bool attach_floating_part(const pn_loop_solver *hc)
{
    const pn_system *s = hc->system;
    const pn_branches *b = &s->branches;
    pn_index best = PN_NONE;
    double highest = -INFINITY;
    for (pn_index i = s->first_device; i < hc->branch_count; i++) {
        const bool from_known = pn_in_tree(hc, b->from[i]);
        const bool to_known = pn_in_tree(hc, b->to[i]);
        if (from_known == to_known || hc->low[i] == hc->high[i])
            continue;
        const bool way_in = from_known ? hc->high[i] > 0.0 : hc->low[i] < 0.0;
        const double head = !way_in      ? -DBL_MAX
                            : from_known ? s->head[b->from[i]] - b->loss[i]
                                         : s->head[b->to[i]] + b->loss[i];
        best = head > highest ? i : best;
        highest = fmax(highest, head);
    }
    if (best != PN_NONE)
        pn_branch_set_status(hc, best, PN_FLOWING);
    return best != PN_NONE;
}

bool pn_heads_find(pn_loop_solver *hc)
{
    for (walk_heads(hc); attach_floating_part(hc); walk_heads(hc)) {
        if (hc->effort < 0)
            return false;
        pn_tree_span(hc, PN_LEAST_RESISTANCE);
    }
    return true;
}

bool pn_heads_open_devices(const pn_loop_solver *hc, bool all)
{
    const pn_system *s = hc->system;
    pn_index worst = PN_NONE;
    double most = 0.0;
    for (pn_index i = 0; i < s->device_count; i++) {
        const pn_device *device = &s->devices[i];
        const pn_index branch = s->first_device + i;
        const double violation =
            device->status == PN_FLOWING
                ? 0.0
                : pn_device_violation(device, s->branches.flow[branch], pn_system_spare(s, i));
        const double rounding = 8.0 * DBL_EPSILON * (1.0 + fabs(s->head[s->branches.from[branch]]));
        if (violation <= (all ? rounding : HEAD_MARGIN))
            continue;
        if (all)
            pn_branch_set_status(hc, branch, PN_FLOWING);
        worst = violation > most ? branch : worst;
        most = fmax(most, violation);
    }
    if (!all && worst != PN_NONE)
        pn_branch_set_status(hc, worst, PN_FLOWING);
    return worst != PN_NONE;
}
