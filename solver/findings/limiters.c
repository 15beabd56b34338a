/* Which link keeps water from each part of the network. Parts are what wide-open links join. */
#include "solver/findings/findings.h"
#include "solver/system/system.h"

#include <stdlib.h>

/* Whatever lies among dry nodes is one part, since its limit is where the dry pipes begin: at a
 * shut link, or at a tank that has run dry. */
static bool joins(const pn_state *state, pn_index link)
{
    const pn_link *given = &state->net->links.at[link];
    const pn_device *device = pn_state_device(state, link);
    const pn_node *nodes = state->net->nodes.at;
    if (!state->system->wet[given->from] && !state->system->wet[given->to])
        return !nodes[given->from].tank && !nodes[given->to].tank;
    if (!device)
        return !pn_state_shut(state, link);
    const bool is_limit =
        isfinite(device->floor) || isfinite(device->high) || pn_device_is_throttled(device, state);
    return device->mode == PN_AT_CEILING || (device->mode == PN_FREE && !is_limit);
}

/* How surely `link` is what limits the part at its end `inside`. */
static double blame(const pn_state *state, pn_index link, pn_index inside)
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

pn_index *pn_find_limiters(const pn_state *state)
{
    const size_t count = (size_t)state->node_count + 1;
    pn_index *limiter = calloc(count, sizeof *limiter), *parent = calloc(count, sizeof *parent);
    double *best = calloc(count, sizeof *best);
    if (!limiter || !parent || !best) {
        free(limiter);
        limiter = NULL;
    }
    const pn_link *links = state->net->links.at;
    for (pn_index node = 0; limiter && node < state->node_count; node++) {
        parent[node] = node;
        limiter[node] = PN_NONE;
    }
    for (pn_index i = 0; limiter && i < state->link_count; i++)
        if (joins(state, i))
            pn_sets_join(parent, links[i].from, links[i].to);
    for (pn_index i = 0; limiter && i < state->link_count; i++) {
        const pn_index ends[] = {links[i].from, links[i].to};
        for (int end = 0; end < 2 && !joins(state, i); end++) {
            const pn_index part = pn_part_of(parent, ends[end]);
            const double score = blame(state, i, ends[end]);
            if (part != pn_part_of(parent, ends[1 - end]) && score > best[part]) {
                best[part] = score;
                limiter[part] = i;
            }
        }
    }
    for (pn_index node = 0; limiter && node < state->node_count; node++)
        limiter[node] = limiter[pn_part_of(parent, node)];
    free(parent);
    free(best);
    return limiter;
}
