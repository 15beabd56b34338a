/* Small networks, built by calls, for the tests of this folder. */
#ifndef TESTS_COMPARE_NETWORKS_H
#define TESTS_COMPARE_NETWORKS_H

#include "core/model/network.h"
#include "tests/reference/asking.h"

#define OK(call) assert_int_equal(call, PN_OK)

static inline void add_source(pn_network *net, const char *id, double head)
{
    pn_index node;
    OK(pn_node_add(net, id, PN_RESERVOIR, &node));
    OK(pn_node_set(net, node, PN_NODE_HEAD, head));
}

static inline void add_junction(pn_network *net, const char *id, double demand)
{
    pn_index node;
    OK(pn_node_add(net, id, PN_JUNCTION, &node));
    OK(pn_node_set(net, node, PN_NODE_DEMAND, demand));
}

/* Nodes have ids of one letter, and a pipe's id names its ends. */
static inline pn_index add_pipe(pn_network *net, const char *id, double length, double diameter,
                                pn_link_field coefficient, double value)
{
    pn_index link;
    const char from[] = {id[0], '\0'}, to[] = {id[1], '\0'};
    OK(pn_link_add(net, id, PN_PIPE, pn_node_find(net, from), pn_node_find(net, to), &link));
    OK(pn_link_set(net, link, PN_LINK_LENGTH, length));
    OK(pn_link_set(net, link, PN_LINK_DIAMETER, diameter));
    OK(pn_link_set(net, link, coefficient, value));
    return link;
}

/* Reservoir R at `head` feeds junction A, at level 0, through one pipe. */
static inline pn_network *single_main(double head, double demand, double length, double diameter,
                                      pn_link_field coefficient, double value)
{
    pn_network *net = pn_network_create();
    add_source(net, "R", head);
    add_junction(net, "A", demand);
    add_pipe(net, "RA", length, diameter, coefficient, value);
    return net;
}

static inline pn_state *solved(const pn_network *net)
{
    pn_state *state;
    OK(pn_state_create(net, NULL, &state, NULL));
    OK(pn_state_solve(state, NULL));
    return state;
}

static inline double hazen_williams_loss(double length, double diameter, double c, double flow)
{
    return 10.667 * length * pow(flow / c, 1.852) / pow(diameter, 4.871);
}

#endif
