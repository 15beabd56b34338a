/* Places on the map for nodes that have none. The same network always gets the same places. */
#ifndef CLI_SCHEMATIC_H
#define CLI_SCHEMATIC_H

#include "cli/report/coordinates.h"

/* Every node's place, to be freed; NULL without memory. `*placed` nodes had none in the file. */
pn_point *schematic_positions(const pn_network *net, pn_index *placed);

/* Node i's neighbours are next[first[i]] up to next[first[i + 1]]. */
typedef struct {
    pn_index *first, *next;
    pn_index *hops;  /* of a search; PN_NONE for all nodes between searches */
    pn_index *queue; /* the nodes that it reached, nearest first */
} graph;

/* Breadth first from the `starts` nodes in the queue, until `most` are reached. Returns how many
 * were. graph_reset ends the search. */
pn_index graph_search(const graph *links, pn_index starts, pn_index most);
void graph_reset(const graph *links, pn_index reached);

/* Place one connected part, so that the distance between two nodes is near the number of links
 * between them. False without memory. */
bool springs_position(const graph *links, const pn_index *part, pn_index count, pn_point *at);

#endif
