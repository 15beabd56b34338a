/* Reducing a network: dead-end trees carry known flows, and a chain of links in series has only
 * one unknown flow. */
#ifndef PN_REDUCTION_H
#define PN_REDUCTION_H

#include "solver/system/device.h"

/* A plain link, entered at one of its ends. */
typedef struct {
    pn_index link, from, to;
} pn_directed_link;

typedef struct {
    pn_index first, length; /* among the links */
} pn_chain;

typedef struct {
    bool *in_core;           /* by node */
    pn_directed_link *links; /* the trees', leaves first, then the chains' */
    pn_index tree_count, link_count;
    pn_chain *chains;
    pn_index chain_count;
    PN_LIST_OF(pn_device) devices; /* only their kind, element and scale are set */
    pn_arena arena;
} pn_reduction;

/* Fill a zeroed reduction. Free it whatever the result. */
bool pn_reduce(pn_reduction *reduction, const pn_state *state, bool whole);
void pn_reduction_free(pn_reduction *reduction);

#endif
