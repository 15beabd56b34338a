/* What the flows of a round imply: how far they are from balance, the heads, and the devices that
 * those would open. */
#include "solver/hardy_cross/worksheet.h"

#include <float.h>

/* A device opens for more than the rounding of the heads at first, since that little can move
 * water through a short wide pipe. Later it takes this much, m. */
#define HEAD_MARGIN (0.1 * PN_HEAD_TOLERANCE)

/* ---- Knowing when to stop ---- */

/* The losses round the loop that a chord makes with the tree, less what rounding could explain. */
static double misfit(pn_worksheet *sheet, pn_index chord)
{
    const pn_branches *b = &sheet->system->branches;
    const pn_tree *tree = &sheet->tree;
    pn_index ends[] = {pn_vertex(sheet, b->to[chord]), pn_vertex(sheet, b->from[chord])};
    double sum = 0.0, size = 0.0;
    for (pn_leg leg = {chord, 1};; sheet->effort--) {
        const double fall = pn_leg_fall(sheet, leg);
        sum += leg.sign * b->loss[leg.branch] - fall;
        size += fabs(b->loss[leg.branch]) + fabs(fall);
        if (ends[0] == ends[1])
            return fmax(fabs(sum) - 8.0 * DBL_EPSILON * size, 0.0);
        const int deeper = tree->depth[ends[1]] > tree->depth[ends[0]];
        leg = pn_leg_up(sheet, tree, ends[deeper]);
        ends[deeper] = pn_vertex(sheet, pn_leg_end(sheet, leg));
        leg.sign = deeper ? -leg.sign : leg.sign;
    }
}

/* A slow iteration can be far from the answer while its corrections are small, so bound the error
 * itself. With heads taken along a tree, only the chords break their laws. Each would mend that by
 * a flow of misfit / slope, and to first order no flow is out by more than the sum of those. */
bool pn_loops_are_balanced(pn_worksheet *sheet)
{
    pn_tree_span(sheet, PN_LEAST_RESISTANCE);
    double bound = 0.0;
    for (pn_index i = 0; i < sheet->chord_count; i++) {
        const double error = misfit(sheet, sheet->chords[i].item);
        bound += error / sheet->system->branches.slope[sheet->chords[i].item];
        if (!(error <= 0.1 * PN_HEAD_TOLERANCE && bound <= 0.1 * PN_STEP_TOLERANCE))
            return false;
    }
    return true;
}

/* ---- Heads, and the devices that they open ---- */

void pn_branch_set_status(const pn_worksheet *sheet, pn_index branch, pn_device_status status)
{
    pn_system_set_status(sheet->system, branch - sheet->system->first_device, status);
    pn_trace_status(sheet, pn_branch_device(sheet->system, branch));
}

static void walk_heads(const pn_worksheet *sheet)
{
    const pn_system *s = sheet->system;
    for (pn_index i = 1; i < sheet->tree.count; i++) {
        const pn_leg up = pn_leg_up(sheet, &sheet->tree, sheet->tree.order[i]);
        s->head[sheet->tree.order[i]] =
            s->head[pn_leg_end(sheet, up)] + up.sign * s->branches.loss[up.branch];
    }
}

/* A wet part that closed devices cut off takes its head from one of them: the way in that gives
 * the highest, if it has one. Returns whether there was such a part. */
static bool attach_floating_part(const pn_worksheet *sheet)
{
    const pn_system *s = sheet->system;
    const pn_branches *b = &s->branches;
    pn_index best = PN_NONE;
    double highest = -INFINITY;
    for (pn_index i = s->first_device; i < sheet->branch_count; i++) {
        const bool from_known = sheet->tree.depth[pn_vertex(sheet, b->from[i])] != PN_NONE;
        const bool to_known = sheet->tree.depth[pn_vertex(sheet, b->to[i])] != PN_NONE;
        if (from_known == to_known || sheet->low[i] == sheet->high[i])
            continue;
        const bool way_in = from_known ? sheet->high[i] > 0.0 : sheet->low[i] < 0.0;
        const double head = !way_in      ? -DBL_MAX
                            : from_known ? s->head[b->from[i]] - b->loss[i]
                                         : s->head[b->to[i]] + b->loss[i];
        best = head > highest ? i : best;
        highest = fmax(highest, head);
    }
    if (best != PN_NONE)
        pn_branch_set_status(sheet, best, PN_FLOWING);
    return best != PN_NONE;
}

bool pn_heads_find(pn_worksheet *sheet)
{
    for (walk_heads(sheet); attach_floating_part(sheet); walk_heads(sheet)) {
        if (sheet->effort < 0)
            return false;
        pn_tree_span(sheet, PN_LEAST_RESISTANCE);
    }
    return true;
}

bool pn_heads_open_devices(const pn_worksheet *sheet, bool all)
{
    const pn_system *s = sheet->system;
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
            pn_branch_set_status(sheet, branch, PN_FLOWING);
        worst = violation > most ? branch : worst;
        most = fmax(most, violation);
    }
    if (!all && worst != PN_NONE)
        pn_branch_set_status(sheet, worst, PN_FLOWING);
    return worst != PN_NONE;
}
