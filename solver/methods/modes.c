#include "solver/methods/modes.h"

/* A mode changes only for more than these, so that rounding cannot switch it back and forth. */
#define FLOW_MARGIN 1e-9
#define HEAD_MARGIN 1e-7
/* Enough to open a check valve in a short wide pipe, until the modes are seen to cycle. */
#define OPENING_MARGIN 1e-11
/* Beyond any real head, m. */
#define FAR 1e15

/* From the flows that cross each part's edge: the anchor's own flow has the step's rounding in it.
 */
void pn_weigh_floating_parts(pn_system *system)
{
    const pn_branches *b = &system->branches;
    const pn_index *const anchor_of = system->anchor_of;
    memset(system->surplus, 0, (size_t)system->equations.nodes * sizeof *system->surplus);
    for (pn_index node = 0; node < system->equations.unknowns; node++)
        if (anchor_of[node] != PN_NONE)
            system->surplus[anchor_of[node]] -= system->core_draw[node];
    for (pn_index i = 0; i < b->count; i++) {
        const pn_index from = anchor_of[b->from[i]], to = anchor_of[b->to[i]];
        if (from != to && from != PN_NONE)
            system->surplus[from] -= b->flow[i];
        if (from != to && to != PN_NONE)
            system->surplus[to] += b->flow[i];
    }
}

int pn_system_lean(const pn_system *system, pn_index node)
{
    if (!system->floating || system->anchor_of[node] == PN_NONE)
        return 0;
    const double surplus = system->surplus[system->anchor_of[node]];
    return (surplus > FLOW_MARGIN) - (surplus < -FLOW_MARGIN);
}

bool pn_some_part_leans(const pn_system *system)
{
    for (pn_index i = 0; system->floating && i < system->equations.anchor_count; i++)
        if (pn_system_lean(system, system->equations.anchors[i]))
            return true;
    return false;
}

static pn_mode bounded_mode(const pn_system *s, pn_index index)
{
    const pn_device *d = &s->devices[index];
    const double flow = s->branches.flow[s->first_device + index];
    return flow < d->low - FLOW_MARGIN    ? PN_AT_LOW
           : flow > d->high + FLOW_MARGIN ? PN_AT_HIGH
                                          : d->mode;
}

/* The mode that fits if the heads at its ends were higher by `up` and `down`. */
static pn_mode fitting_mode(const pn_system *s, pn_index index, double up, double down,
                            double opening)
{
    const pn_device *d = &s->devices[index];
    const pn_index branch = s->first_device + index;
    if (d->low == d->high)
        return d->mode;
    pn_spare spare = pn_system_spare(s, index);
    const double from = s->head[s->branches.from[branch]], to = s->head[s->branches.to[branch]];
    const double felt_up = isfinite(d->top) ? fmin(from + up, d->top) - fmin(from, d->top) : up;
    const double felt_down =
        isfinite(d->outfall) ? fmax(to + down, d->outfall) - fmax(to, d->outfall) : down;
    spare.open += felt_up - felt_down - s->branches.slope[branch] * s->branches.step[branch];
    spare.ceiling -= down;
    spare.floor += up;
    if (d->mode == PN_FREE) /* its own equation holds, to within the present step */
        spare.open = 0.0;
    const double least = pn_spare_least(spare);
    if (d->mode == PN_AT_LOW ? least <= opening : least >= -HEAD_MARGIN)
        return d->mode;
    return pn_spare_mode(spare);
}

bool pn_modes_review(pn_system *system, bool bounds_only, pn_index most)
{
    const pn_branches *b = &system->branches;
    pn_index changes = 0;
    for (pn_index i = 0, branch = system->first_device; i < system->device_count; i++, branch++) {
        pn_device *d = &system->devices[i];
        d->next_mode = changes < most ? bounded_mode(system, i) : d->mode;
        if (changes < most && d->next_mode == d->mode && !bounds_only)
            d->next_mode = fitting_mode(system, i, FAR * pn_system_lean(system, b->from[branch]),
                                        FAR * pn_system_lean(system, b->to[branch]),
                                        most > 1 && !d->curved ? OPENING_MARGIN : HEAD_MARGIN);
        changes += d->next_mode != d->mode;
    }
    return changes > 0;
}

/* A balanced part's heads are free within a range. They go to the top of it if a valve throttles
 * water into the part, since it need not; otherwise to the bottom, where a way in opens. */
static double direction_of(const pn_system *s, pn_index anchor)
{
    for (pn_index i = 0; !pn_system_lean(s, anchor) && i < s->device_count; i++) {
        const pn_index branch = s->first_device + i;
        const pn_mode mode = s->devices[i].mode;
        if (s->anchor_of[s->branches.to[branch]] == anchor &&
            s->anchor_of[s->branches.from[branch]] != anchor &&
            (mode == PN_AT_HIGH || mode == PN_AT_FLOOR) && s->branches.flow[branch] > FLOW_MARGIN)
            return 1.0;
    }
    return pn_system_lean(s, anchor) > 0 ? 1.0 : -1.0;
}

static bool shift_part(pn_system *s, pn_index anchor)
{
    const double direction = direction_of(s, anchor);
    double nearest = FAR;
    pn_device *first = NULL;
    for (pn_index i = 0; i < s->device_count; i++) {
        pn_device *d = &s->devices[i];
        const double up =
            direction * (s->anchor_of[s->branches.from[s->first_device + i]] == anchor);
        const double down =
            direction * (s->anchor_of[s->branches.to[s->first_device + i]] == anchor);
        if ((up == 0.0 && down == 0.0) ||
            fitting_mode(s, i, nearest * up, nearest * down, HEAD_MARGIN) == d->mode)
            continue;
        double short_of = 0.0;
        for (int halving = 0; halving < 80; halving++) {
            const double middle = 0.5 * (short_of + nearest);
            *(fitting_mode(s, i, middle * up, middle * down, HEAD_MARGIN) == d->mode ? &short_of
                                                                                     : &nearest) =
                middle;
        }
        if (first)
            first->next_mode = first->mode;
        first = d;
        d->next_mode = fitting_mode(s, i, nearest * up, nearest * down, HEAD_MARGIN);
    }
    return first != NULL;
}

bool pn_modes_shift(pn_system *system, bool leaning)
{
    bool changes = false;
    for (pn_index i = 0; system->floating && i < system->device_count; i++)
        system->devices[i].next_mode = system->devices[i].mode;
    for (pn_index i = 0; system->floating && i < system->equations.anchor_count; i++) {
        const pn_index anchor = system->equations.anchors[i];
        if (!changes && system->anchor_of[anchor] == anchor &&
            (pn_system_lean(system, anchor) != 0) == leaning)
            changes = shift_part(system, anchor);
    }
    return changes;
}

void pn_modes_change(pn_system *system, const pn_state *state)
{
    pn_system *const s = system;
    static const char *const words[] = {"opens fully", "closes", "reaches its greatest flow",
                                        "holds the pressure downstream",
                                        "holds the pressure upstream"};
    const pn_branches *b = &s->branches;
    for (pn_index i = 0, branch = s->first_device; i < s->device_count; i++, branch++) {
        const pn_device *d = &s->devices[i];
        if (d->next_mode == d->mode)
            continue;
        if (state->options->trace)
            pn_state_trace(state, "  %s %s %s", pn_device_noun(d, state->net),
                           pn_device_id(d, state->net), words[d->next_mode]);
        if (d->mode == PN_AT_LOW && d->curved)
            b->flow[branch] = pn_device_guess(
                d, state, pn_device_across(d, s->head[b->from[branch]], s->head[b->to[branch]]));
        pn_system_set_mode(s, i, d->next_mode);
    }
}
