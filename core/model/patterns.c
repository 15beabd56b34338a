/* Reading, setting and attaching patterns by calls. */
#include "core/model/network.h"

#include <stdlib.h>

pn_index pn_pattern_count(const pn_network *net)
{
    return net->patterns.count;
}

pn_index pn_pattern_find(const pn_network *net, const char *id)
{
    for (pn_index i = 0; id && i < net->patterns.count; i++)
        if (strcmp(net->patterns.at[i].id, id) == 0)
            return i;
    return PN_NONE;
}

const char *pn_pattern_id(const pn_network *net, pn_index pattern)
{
    return pattern >= 0 && pattern < net->patterns.count ? net->patterns.at[pattern].id : NULL;
}

pn_index pn_pattern_factors(const pn_network *net, pn_index pattern, const double **factors)
{
    const bool exists = pn_pattern_id(net, pattern);
    *factors = exists ? net->patterns.at[pattern].factors.at : NULL;
    return exists ? net->patterns.at[pattern].factors.count : 0;
}

pn_status pn_pattern_set(pn_network *net, const char *id, const double *factors, pn_index count,
                         pn_index *pattern)
{
    if (!id || !*id || !factors || count < 1)
        return PN_BAD_ARGUMENT;
    pn_index index = pn_pattern_find(net, id);
    pn_pattern made = {.id = index == PN_NONE ? pn_arena_text(&net->arena, id, strlen(id))
                                              : net->patterns.at[index].id};
    if (!made.id || !PN_RESERVE(net->patterns, net->patterns.count + 1) ||
        !PN_RESERVE(made.factors, count))
        return PN_NO_MEMORY;
    for (; made.factors.count < count; made.factors.count++)
        made.factors.at[made.factors.count] = factors[made.factors.count];
    if (index == PN_NONE)
        index = net->patterns.count++;
    else
        free(net->patterns.at[index].factors.at);
    net->patterns.at[index] = made;
    if (pattern)
        *pattern = index;
    pn_network_touch(net);
    return PN_OK;
}

static pn_index *pattern_slot(const pn_network *net, pn_pattern_use use, pn_index element)
{
    pn_node *node = pn_node_id(net, element) ? &net->nodes.at[element] : NULL;
    const pn_link *link = pn_link_id(net, element) ? &net->links.at[element] : NULL;
    switch (use) {
    case PN_DEMAND_PATTERN:
        return node && node->demand != PN_NONE ? &net->demands.at[node->demand].pattern : NULL;
    case PN_HEAD_PATTERN: return node && node->type == PN_RESERVOIR ? &node->head_pattern : NULL;
    case PN_SPEED_PATTERN: return link && link->pump ? &link->pump->speed_pattern : NULL;
    default: return NULL;
    }
}

pn_index pn_pattern_attached(const pn_network *net, pn_pattern_use use, pn_index element)
{
    const pn_index *slot =
        use == PN_DEFAULT_PATTERN ? &net->default_pattern : pattern_slot(net, use, element);
    return slot ? *slot : PN_NONE;
}

pn_status pn_pattern_attach(pn_network *net, pn_pattern_use use, pn_index element, pn_index pattern)
{
    if (pattern != PN_NONE && !pn_pattern_id(net, pattern))
        return PN_BAD_ARGUMENT;
    if (use == PN_DEMAND_PATTERN && !pattern_slot(net, use, element) &&
        pn_node_set(net, element, PN_NODE_DEMAND, 0.0) == PN_NO_MEMORY)
        return PN_NO_MEMORY;
    pn_index *slot =
        use == PN_DEFAULT_PATTERN ? &net->default_pattern : pattern_slot(net, use, element);
    if (!slot)
        return PN_BAD_ARGUMENT;
    *slot = pattern;
    pn_network_touch(net);
    return PN_OK;
}
