#include "solver/steady/statuses.h"

/* A status changes only for more than these, so that rounding cannot switch it back and forth. */
#define FLOW_MARGIN 1e-9
#define HEAD_MARGIN 1e-7
/* Enough to open a check valve in a short wide pipe, until the statuses are seen to cycle. */
#define OPENING_MARGIN 1e-11
/* Beyond any real head, m. */
#define FAR 1e15

/* From the flows across each part's edge, since the anchor's own has the step's rounding in it. */
void pn_parts_find_surplus(pn_system *s)
{
    const pn_branches *b = &s->branches;
    const pn_index *const anchor_of = s->anchor_of;
    PN_ZERO(s->surplus, s->equations.nodes);
    for (pn_index node = 0; node < s->equations.unknowns; node++)
        if (anchor_of[node] != PN_NONE)
            s->surplus[anchor_of[node]] -= s->core_demand[node];
    for (pn_index i = 0; i < b->count; i++) {
        const pn_index from = anchor_of[b->from[i]], to = anchor_of[b->to[i]];
        if (from != to && from != PN_NONE)
            s->surplus[from] -= b->flow[i];
        if (from != to && to != PN_NONE)
            s->surplus[to] += b->flow[i];
    }
}

int pn_part_imbalance(const pn_system *s, pn_index node)
{
    if (!s->floating || s->anchor_of[node] == PN_NONE)
        return 0;
    const double surplus = s->surplus[s->anchor_of[node]];
    return (surplus > FLOW_MARGIN) - (surplus < -FLOW_MARGIN);
}

bool pn_any_part_unbalanced(const pn_system *s)
{
    for (pn_index i = 0; s->floating && i < s->equations.anchor_count; i++)
        if (pn_part_imbalance(s, s->equations.anchors[i]))
            return true;
    return false;
}

static pn_device_status status_by_flow(const pn_system *s, pn_index index)
{
    const pn_device *d = &s->devices[index];
    const double flow = s->branches.flow[s->first_device + index];
    return flow < d->min_flow - FLOW_MARGIN   ? PN_AT_MIN_FLOW
           : flow > d->max_flow + FLOW_MARGIN ? PN_AT_MAX_FLOW
                                              : d->status;
}

/* The status that fits if the heads at its ends were higher by `up` and `down`. */
static pn_device_status status_by_heads(const pn_system *s, pn_index index, double up, double down,
                                        double opening)
{
    const pn_device *d = &s->devices[index];
    const pn_index branch = s->first_device + index;
    if (d->min_flow == d->max_flow)
        return d->status;
    pn_spare spare = pn_system_spare(s, index);
    const double from = s->head[s->branches.from[branch]], to = s->head[s->branches.to[branch]];
    const double felt_up =
        isfinite(d->full_head) ? fmin(from + up, d->full_head) - fmin(from, d->full_head) : up;
    const double felt_down =
        isfinite(d->outfall) ? fmax(to + down, d->outfall) - fmax(to, d->outfall) : down;
    spare.open += felt_up - felt_down - s->branches.slope[branch] * s->branches.flow_step[branch];
    spare.max_head -= down;
    spare.min_head += up;
    if (d->status == PN_FLOWING) /* its own equation holds, to within the present step */
        spare.open = 0.0;
    const double least = pn_spare_least(spare);
    if (d->status == PN_AT_MIN_FLOW ? least <= opening : least >= -HEAD_MARGIN)
        return d->status;
    return pn_spare_status(spare);
}

bool pn_statuses_review(pn_system *s, bool bounds_only, pn_index most)
{
    const pn_branches *b = &s->branches;
    pn_index changes = 0;
    for (pn_index i = 0, branch = s->first_device; i < s->device_count; i++, branch++) {
        pn_device *d = &s->devices[i];
        d->next_status = changes < most ? status_by_flow(s, i) : d->status;
        if (changes < most && d->next_status == d->status && !bounds_only)
            d->next_status =
                status_by_heads(s, i, FAR * pn_part_imbalance(s, b->from[branch]),
                                FAR * pn_part_imbalance(s, b->to[branch]),
                                most > 1 && !d->has_own_law ? OPENING_MARGIN : HEAD_MARGIN);
        changes += d->next_status != d->status;
    }
    return changes > 0;
}

/* A balanced part's heads are free within a range. They go to the top of it if a valve throttles
 * water into the part, since it need not; otherwise to the bottom, where a way in opens. */
static double direction_of(const pn_system *s, pn_index anchor)
{
    for (pn_index i = 0; !pn_part_imbalance(s, anchor) && i < s->device_count; i++) {
        const pn_index branch = s->first_device + i;
        const pn_device_status status = s->devices[i].status;
        if (s->anchor_of[s->branches.to[branch]] == anchor &&
            s->anchor_of[s->branches.from[branch]] != anchor &&
            (status == PN_AT_MAX_FLOW || status == PN_AT_MIN_HEAD) &&
            s->branches.flow[branch] > FLOW_MARGIN)
            return 1.0;
    }
    return pn_part_imbalance(s, anchor) > 0 ? 1.0 : -1.0;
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
            status_by_heads(s, i, nearest * up, nearest * down, HEAD_MARGIN) == d->status)
            continue;
        double short_of = 0.0;
        for (int halving = 0; halving < 80; halving++) {
            const double middle = 0.5 * (short_of + nearest);
            *(status_by_heads(s, i, middle * up, middle * down, HEAD_MARGIN) == d->status
                  ? &short_of
                  : &nearest) = middle;
        }
        if (first)
            first->next_status = first->status;
        first = d;
        d->next_status = status_by_heads(s, i, nearest * up, nearest * down, HEAD_MARGIN);
    }
    return first != NULL;
}

bool pn_statuses_shift_part(pn_system *s, bool unbalanced)
{
    bool changes = false;
    for (pn_index i = 0; s->floating && i < s->device_count; i++)
        s->devices[i].next_status = s->devices[i].status;
    for (pn_index i = 0; s->floating && i < s->equations.anchor_count; i++) {
        const pn_index anchor = s->equations.anchors[i];
        if (!changes && s->anchor_of[anchor] == anchor &&
            (pn_part_imbalance(s, anchor) != 0) == unbalanced)
            changes = shift_part(s, anchor);
    }
    return changes;
}

void pn_statuses_change(pn_system *s, const pn_state *state)
{
    static const char *const words[] = {"opens fully", "closes", "reaches its greatest flow",
                                        "holds the pressure downstream",
                                        "holds the pressure upstream"};
    const pn_branches *b = &s->branches;
    for (pn_index i = 0, branch = s->first_device; i < s->device_count; i++, branch++) {
        const pn_device *d = &s->devices[i];
        if (d->next_status == d->status)
            continue;
        if (state->options->trace)
            pn_state_trace(state, "  %s %s %s", pn_device_noun(d, state->net),
                           pn_device_id(d, state->net), words[d->next_status]);
        if (d->status == PN_AT_MIN_FLOW && d->has_own_law)
            b->flow[branch] = pn_device_guess(
                d, state, pn_device_across(d, s->head[b->from[branch]], s->head[b->to[branch]]));
        pn_system_set_status(s, i, d->next_status);
    }
}
