/* The network as equations, with its topology reduced.
 *
 * Every link and outlet is an arc. Arcs in dead-end trees carry known flows. Arcs in series form
 * a branch with one unknown flow; a device is a branch by itself. The nodes where branches meet
 * are the core: first the unknown heads, then the fixed ones, then the ground that outlets lead to.
 * Closing a link changes numbers only. */
#ifndef PN_SYSTEM_H
#define PN_SYSTEM_H

#include "core/base/graph.h"
#include "solver/linear/factor.h"
#include "solver/system/device.h"

/* A plain link that is shut, and its branch; PN_NONE for one in a tree. */
typedef struct {
    pn_index arc, branch;
} pn_cut;

/* The parts of the core that open pipes join. Only devices lead from one to another, so the
 * searches that follow each switch of a pump or valve need not visit the pipes. */
typedef struct {
    pn_graph graph; /* of components and devices */
    pn_index *of;   /* by core node; the rest are by component */
    pn_index *first_node, *anchor;
    bool *seen, *wet;
} pn_components;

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

    pn_index *node_of;          /* by core node */
    pn_index *core_of;          /* by node; PN_NONE outside the core */
    pn_graph graph;             /* of core nodes and branches */
    pn_index *storage_of;       /* by node: a tank's storage outlet, if heads are unknown */
    double *head, *core_demand; /* by core node */
    double *demand;             /* by node: its fixed demand, and that of its trees */
    double *balance;            /* by node */

    /* Which nodes a source reaches. Only closed links and tanks at their limits change this. */
    bool *wet;
    PN_LIST_OF(pn_index) dry_nodes;
    pn_index wet_core_count;
    pn_components components;
    bool cuts_stale, reach_stale;
    uint64_t wet_edition; /* counts the changes to `wet` */

    /* A wet part floats if, in the present statuses, nothing ties its heads to a fixed one. Its
     * equations would be singular, so one node of it, the anchor, is held at its present head. */
    bool floating, anchors_stale;
    pn_index *anchor_of; /* by core node, if any part floats: its anchor, or PN_NONE */
    double *surplus;     /* by anchor: what flows into its part, less what leaves */

    pn_index *queue, *roots; /* room for searches */
    bool *seen, *flags;      /* by core node, and by node */

    pn_equations equations;
    pn_factors *factors;
    pn_umfpack *umfpack; /* made when first needed */
    int sharers;         /* snapshots that hold it too */
    bool started;        /* the flows and heads are an iterate */
    pn_arena arena;
};

static inline pn_index pn_branch_arc(const pn_system *s, pn_index branch)
{
    return s->branches.start[branch / PN_LANES] + branch % PN_LANES;
}

static inline pn_index pn_branch_end(const pn_system *s, pn_index branch)
{
    return s->branches.start[branch / PN_LANES + 1];
}

static inline pn_index pn_branch_last_arc(const pn_system *s, pn_index branch)
{
    pn_index arc = pn_branch_end(s, branch) - PN_LANES + branch % PN_LANES;
    while (s->arcs.from[arc] > s->ground)
        arc -= PN_LANES;
    return arc;
}

static inline pn_device *pn_branch_device(const pn_system *s, pn_index branch)
{
    const pn_index device = branch - s->first_device;
    return device >= 0 && device < s->device_count ? &s->devices[device] : NULL;
}

/* Of a tank whose head is an unknown. */
static inline pn_device_status pn_storage_status(const pn_system *s, pn_index node)
{
    return s->devices[s->storage_of[node]].status;
}

/* Whether, in the present statuses, a device draws from the top of a full tank, or falls freely
 * into an empty one. Its flow then does not depend on the head of the node at that end. */
static inline bool pn_leaves_top(const pn_system *s, const pn_device *device)
{
    return isfinite(device->full_head) && pn_storage_status(s, device->up) == PN_AT_MAX_FLOW;
}

static inline bool pn_falls_freely(const pn_system *s, const pn_device *device)
{
    return isfinite(device->outfall) && pn_storage_status(s, device->down) == PN_AT_MIN_FLOW;
}

/* ---- create.c ---- */

/* With `whole`, every node is in the core and every branch is one arc. NULL if memory ran out. */
pn_system *pn_system_create(const pn_state *state, bool whole);
/* Frees it only when its last holder lets go. */
void pn_system_free(pn_system *s);

/* ---- load.c ---- */

/* Take up a link's inputs. */
void pn_system_load_link(pn_system *s, const pn_state *state, pn_index link);
/* Take up the devices' bounds, the demands and the fixed heads. Sets `state->reshape` if this
 * system cannot hold them. */
pn_status pn_system_load(pn_system *s, pn_state *state);
/* Make the state's last answer the first iterate of a new system. */
void pn_system_resume(pn_system *s, const pn_state *state);
void pn_system_set_status(pn_system *s, pn_index device, pn_device_status status);
/* Set the status that an evaluated device's flow and heads suggest. */
void pn_system_infer_status(pn_system *s, pn_index device, double flow_margin, double head_margin);

/* ---- step.c ---- */

/* Each branch's loss and slope at its flow. `monotone` is as for pn_device_loss. */
void pn_system_evaluate(pn_system *s, const pn_state *state, bool monotone);
/* The same with each pipe's law made linear, which needs no first guess at the flows. */
void pn_system_evaluate_cold(pn_system *s, const pn_state *state);
pn_spare pn_system_spare(const pn_system *s, pn_index device);
/* Solve for dQ and dH, add them to the flows and heads, and give the largest dQ. */
pn_status pn_system_step(pn_system *s, const pn_state *state, bool by_umfpack, double *largest);
/* Take back this share of the last whole step. */
void pn_system_step_back(pn_system *s, double share);

/* ---- connectivity.c ---- */

typedef bool pn_device_test(const pn_system *s, pn_index device);

pn_status pn_system_find_wet(pn_system *s, const pn_state *state);
/* Mark in `seen` the core nodes that a source reaches, not going forward through any `barred`
 * device, and count them. With `inflows`, a negative demand can be a source. */
pn_index pn_system_trace_supply(pn_system *s, const pn_state *state, pn_device_test *barred,
                                bool inflows);
/* As pn_state_meets_full_tank. */
bool pn_system_meets_full_tank(pn_system *s, const pn_state *state, pn_index node, double head);
/* Anchor each part whose heads nothing ties to a fixed head in the present statuses. */
void pn_system_find_anchors(pn_system *s);
/* Give each node of the network the flag that `seen` has for the core node that feeds it. */
void pn_system_expand_flags(const pn_system *s, bool *flags);

/* ---- verify.c ---- */

/* Write every flow and head into the state, and check them against each element's own condition
 * on the whole network. Returns whether they are within the tolerances. */
bool pn_system_verify(pn_system *s, pn_state *state);
/* Name the elements that are furthest from their conditions. */
void pn_system_log_worst(const pn_system *s, const pn_state *state, pn_log *log);

#endif
