/* Which link keeps water from each part of the network. Parts are what wide-open links join. */
#include "core/base/graph.h"
#include "solver/results/findings.h"

#include <stdlib.h>

/* Whatever lies among dry nodes is one part, since its limit is where the dry pipes begin: at a
 * shut link, or at a tank that has run dry. */
static bool joins(const pn_state *state, pn_index link)
{
    const pn_link *given = &state->net->links.at[link];
    const pn_device *device = pn_state_device(state, link);
    const pn_node *nodes = state->net->nodes.at;
    if (!pn_state_is_wet(state, given->from) && !pn_state_is_wet(state, given->to))
        return !nodes[given->from].tank && !nodes[given->to].tank;
    if (!device)
        return !pn_state_was_shut(state, link);
    const bool is_limit = isfinite(device->min_head) || isfinite(device->max_flow) ||
                          pn_device_is_throttled(device, state);
    return device->status == PN_AT_MAX_HEAD || (device->status == PN_FLOWING && !is_limit);
}

/* How surely `link` is what limits the part at its end `inside`. */
static double likelihood(const pn_state *state, pn_index link, pn_index inside)
{
    const pn_link *given = &state->net->links.at[link];
    const pn_index outside = given->from ^ given->to ^ inside;
    const double inflow = inside == given->to ? state->flow[link] : -state->flow[link];
    if (inflow > 0.0)
        return 3.0 + inflow;
    if (inflow < 0.0 || isnan(state->head[outside]))
        return 0.5;
    const bool faces_away = inside == given->from && (given->check_valve || given->type != PN_PIPE);
    return faces_away ? 1.0 : 2.0;
}

static void choose_limiters(const pn_state *state, pn_index *parent, double *best,
                            pn_index *limiter)
{
    const pn_link *links = state->net->links.at;
    pn_sets_start(parent, state->node_count);
    for (pn_index i = 0; i < state->link_count; i++)
        if (joins(state, i))
            pn_sets_join(parent, links[i].from, links[i].to);
    for (pn_index i = 0; i < state->link_count; i++) {
        const pn_index ends[] = {links[i].from, links[i].to};
        for (int end = 0; end < 2; end++) {
            const pn_index part = pn_set_of(parent, ends[end]);
            if (part != pn_set_of(parent, ends[1 - end]) &&
                likelihood(state, i, ends[end]) > best[part]) {
                best[part] = likelihood(state, i, ends[end]);
                limiter[part] = i;
            }
        }
    }
    for (pn_index node = 0; node < state->node_count; node++)
        limiter[node] =
            best[pn_set_of(parent, node)] > 0.0 ? limiter[pn_set_of(parent, node)] : PN_NONE;
}

pn_index *pn_find_limiters(const pn_state *state)
{
    const size_t count = (size_t)state->node_count + 1;
    pn_index *parent = calloc(count, sizeof *parent);
    double *best = calloc(count, sizeof *best);
    pn_index *limiter = parent && best ? calloc(count, sizeof *limiter) : NULL;
    if (limiter)
        choose_limiters(state, parent, best, limiter);
    free(parent);
    free(best);
    return limiter;
}
