/* Where the file puts a node. */
#ifndef CLI_COORDINATES_H
#define CLI_COORDINATES_H

#include "core/pressnet.h"

#include <math.h>

static inline pn_point coordinates_of(const pn_network *net, pn_index node)
{
    return (pn_point){pn_node_get(net, node, PN_NODE_X), pn_node_get(net, node, PN_NODE_Y)};
}

static inline bool has_coordinates(pn_point at)
{
    return isfinite(at.x) && isfinite(at.y);
}

#endif
