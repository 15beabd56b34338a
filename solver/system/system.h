/* The network as equations, with its topology reduced.
 *
 * Every link and outlet is an arc. Arcs in dead-end trees carry known flows. Arcs in series form
 * a branch with one unknown flow; a device is a branch by itself. The nodes where branches meet
 * are the core: first the unknown heads, then the fixed ones, then the ground that outlets lead to.
 * Closing a link changes numbers only. */
#ifndef PN_SYSTEM_H
#define PN_SYSTEM_H

#include "solver/linear/equations.h"
#include "solver/system/device.h"

/* A plain link that is shut, and its branch; PN_NONE for one in a tree. */
typedef struct {
    pn_index arc, branch;
} pn_cut;

typedef struct {
    pn_index count;
    pn_index *of; /* by core node; the rest are by zone */
    pn_index *first_node, *anchor;
    pn_index *first_touch, *touching; /* the devices' branches at each */
    bool *seen, *wet;
} pn_zones;

struct pn_system {
    /* Arcs are those of the branches, then those of the trees, each pointing away from its root
     * and listed before its parent. Node `ground` follows the network's, and padding joins node
     * `ground + 1` to itself. */
    pn_arcs arcs;
    pn_index first_tree_arc, ground;
    pn_index *link_of;   /* by arc; `link_count` for an outlet or padding */
    double *sign;        /* by arc: 1 if it runs as its link does, -1 if against, 0 with no link */
    pn_index *arc_of;    /* by link; its forward half's if it has two */
    pn_index *device_of; /* by link, likewise; PN_NONE for a plain link */
    bool *shut;          /* by arc; for plain links */
    PN_LIST_OF(pn_cut) cuts; /* in the order of the arcs */

    pn_branches branches;
    bool linear_stale; /* a valve has changed, so a branch may have lost or gained all its loss */
    pn_index first_device, device_count; /* device i is branch first_device + i */
    pn_device *devices;                  /* those of links first, then the outlets */
    bool has_power_pump;

    pn_index *node_of;                /* by core node */
    pn_index *core_of;                /* by node; PN_NONE outside the core */
    pn_index *first_touch, *touching; /* the branches at each core node */
    pn_index *storage_of;             /* by node: a tank's storage outlet, if heads are unknown */
    double *head, *core_draw;         /* by core node */
    double *draw;                     /* by node: its fixed demand, and that of its trees */
    double *balance;                  /* by node */

    /* Which nodes a source reaches. Only closed links and tanks at their limits change this. */
    bool *wet;
    PN_LIST_OF(pn_index) dry_nodes;
    pn_index wet_core_count;
    pn_zones zones;
    bool cuts_stale, reach_stale, reach_changed;

    /* Wet parts that no fixed head holds in the present modes. */
    bool floating, anchors_stale;
    pn_index *anchor_of; /* by core node, if any part floats: its anchor, or PN_NONE */
    double *surplus;     /* by anchor: what flows into its part, less what leaves */

    pn_index *queue, *roots; /* room for searches */
    bool *seen, *flags;      /* by core node, and by node */

    pn_equations equations;
    pn_factors *factors;
    pn_jacobian *jacobian; /* made when first needed */
    bool started;          /* the flows and heads are an iterate */
    pn_arena arena;
};

static inline pn_index pn_branch_arc(const pn_system *system, pn_index branch)
{
    return system->branches.start[branch / PN_LANES] + branch % PN_LANES;
}

static inline pn_index pn_branch_end(const pn_system *system, pn_index branch)
{
    return system->branches.start[branch / PN_LANES + 1];
}

static inline pn_index pn_branch_last_arc(const pn_system *system, pn_index branch)
{
    pn_index arc = pn_branch_end(system, branch) - PN_LANES + branch % PN_LANES;
    while (system->arcs.from[arc] > system->ground)
        arc -= PN_LANES;
    return arc;
}

static inline pn_device *pn_branch_device(const pn_system *system, pn_index branch)
{
    const pn_index device = branch - system->first_device;
    return device >= 0 && device < system->device_count ? &system->devices[device] : NULL;
}

/* Of a tank whose head is an unknown. */
static inline pn_mode pn_storage_mode(const pn_system *system, pn_index node)
{
    return system->devices[system->storage_of[node]].mode;
}

/* Whether, in the present modes, a device draws from the top of a full tank, or falls freely into
 * an empty one. Its flow then does not depend on the head of the node at that end. */
static inline bool pn_leaves_top(const pn_system *system, const pn_device *device)
{
    return isfinite(device->top) &&
           pn_storage_mode(system, system->arcs.from[device->arc]) == PN_AT_HIGH;
}

static inline bool pn_falls_freely(const pn_system *system, const pn_device *device)
{
    return isfinite(device->outfall) &&
           pn_storage_mode(system, system->arcs.to[device->arc]) == PN_AT_LOW;
}

/* The root of a node in a forest of disjoint sets. */
static inline pn_index pn_part_of(pn_index *parent, pn_index node)
{
    while (parent[node] != node)
        node = parent[node] = parent[parent[node]];
    return node;
}

/* Join two sets under the least of their members, which pn_part_of then gives. */
static inline void pn_sets_join(pn_index *parent, pn_index a, pn_index b)
{
    a = pn_part_of(parent, a);
    b = pn_part_of(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
}

/* ---- layout.c ---- */

/* With `whole`, every node is in the core and every branch is one arc. NULL if memory ran out. */
pn_system *pn_system_create(const pn_state *state, bool whole);
void pn_system_free(pn_system *system);

/* ---- load.c ---- */

/* Take up a link's inputs. */
void pn_system_load_link(pn_system *system, const pn_state *state, pn_index link);
/* Take up the devices' bounds, the demands and the fixed heads. Sets `state->reshape` if this
 * system cannot hold them. */
pn_status pn_system_load(pn_system *system, pn_state *state);
/* Make the state's last answer the first iterate of a new system. */
void pn_system_resume(pn_system *system, const pn_state *state);
void pn_system_set_mode(pn_system *system, pn_index device, pn_mode mode);
/* Set the mode that an evaluated device's flow and heads suggest. */
void pn_system_infer_mode(pn_system *system, pn_index device, double flow_margin,
                          double head_margin);

/* ---- step.c ---- */

/* Each branch's loss and slope at its flow. `gentle` is as for pn_device_loss. */
void pn_system_evaluate(pn_system *system, const pn_state *state, bool gentle);
/* The same with each pipe's law made linear, which needs no first guess at the flows. */
void pn_system_evaluate_cold(pn_system *system, const pn_state *state);
pn_spare pn_system_spare(const pn_system *system, pn_index device);
/* Solve the linear equations, by UMFPACK if `general`; add the steps to the flows and the rises
 * to the heads; and give the largest step. */
pn_status pn_system_step(pn_system *system, const pn_state *state, bool general, double *largest);
/* Take back this share of the last whole step. */
void pn_system_step_back(pn_system *system, double share);

/* ---- zones.c ---- */

bool pn_zones_create(pn_zones *zones, pn_index nodes, pn_index devices, pn_arena *arena);
/* From the plain branches that are free. */
void pn_system_find_zones(pn_system *system);

/* ---- reach.c ---- */

typedef bool pn_device_test(const pn_system *system, pn_index device);

pn_status pn_system_find_wet(pn_system *system, const pn_state *state);
/* Mark in `seen` the core nodes that a source reaches, not going forward through any `barred`
 * device, and count them. With `inflows`, a negative demand can be a source. */
pn_index pn_system_flood(pn_system *system, const pn_state *state, pn_device_test *barred,
                         bool inflows);
/* Whether water at this head, going on from a core node with no further pump, would enter a tank
 * but for its being full, and no higher reservoir or tank holds the node above that head. */
bool pn_system_meets_full_tank(pn_system *system, const pn_state *state, pn_index node,
                               double head);
/* Anchor each part whose heads nothing ties to a fixed head in the present modes. */
void pn_system_find_anchors(pn_system *system);
/* Give each node of the network the flag that `seen` has for the core node it hangs from. */
void pn_system_spread(const pn_system *system, bool *flags);

/* ---- answer.c ---- */

/* Write every flow and head into the state, and check them against each element's own condition
 * on the whole network. Returns whether they are within the tolerances. */
bool pn_system_answer(pn_system *system, pn_state *state);
/* Name the elements that are furthest from their conditions. */
void pn_system_blame(const pn_system *system, const pn_state *state, pn_log *log);

#endif
