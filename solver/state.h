/* A state: the network's inputs as they stand now, and the answer for them. */
#ifndef PN_STATE_H
#define PN_STATE_H

#include "core/base/options.h"
#include "core/model/network.h"
#include "solver/kernels/kernels.h"

/* What "solved" means. */
#define PN_HEAD_TOLERANCE 1e-5 /* m, on each link's law */
#define PN_FLOW_TOLERANCE 1e-8 /* m3/s, on each node's balance */
#define PN_STEP_TOLERANCE 1e-6 /* m3/s, on the last correction */

typedef struct pn_system pn_system;
typedef struct pn_bookmark pn_bookmark;

/* How a junction's fixed demand is treated in the solve under way. */
typedef enum __attribute__((packed)) {
    PN_IN_FULL,
    PN_IN_DOUBT, /* given way only at an absurd suction, to learn whether it can be met */
    PN_STARVED   /* given way at zero pressure; an inflow, at an absurd head */
} pn_supply;

/* What solving has found out about a node. The first two outlast a solve, and shape the system. */
typedef struct {
    bool may_starve, may_vent;
    bool vented;
    pn_supply supply;
} pn_node_marks;

/* A copy, by node, of what is starved or drained, and at what suction. */
typedef struct {
    pn_node_marks *marks;
    double *suction;
} pn_starvation;

/* A reservoir or tank. */
typedef struct {
    pn_index node;
    double head;
    double volume;    /* a tank's */
    pn_range volumes; /* when empty and when full */
    bool stores;      /* it is a tank with a size, so its level moves */
    bool full, empty; /* a tank's: it takes nothing in, or gives nothing out */
    bool held;        /* a reservoir's head was set, and ignores its pattern */
    bool bottomless;  /* an empty tank supplies all the same, for one trial solve */
} pn_source;

/* Demands, laid out to be multiplied by their patterns quickly. */
typedef struct {
    pn_index node, pattern;
    double base;
} pn_demand_term;

typedef struct {
    double *base;      /* each node's first demand */
    pn_index *pattern; /* its place in `factors` */
    PN_LIST_OF(pn_demand_term) others;
    PN_LIST_OF(pn_demand_term) held; /* set by hand, in place of all a node's own */
    pn_index *held_at; /* by node: its place in `held`, if that place names it; or NULL */
    double *factors;   /* 1, then each pattern's at present */
    double multiplier;
} pn_demands;

/* A coefficient set by hand. */
typedef struct {
    double value;
    pn_law law;
    bool is_set;
} pn_set_roughness;

/* Told of each change that a control makes. */
typedef struct pn_observer {
    void (*acted)(struct pn_observer *observer, const pn_control *control);
} pn_observer;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): grouped by meaning; there are few */
struct pn_state {
    const pn_network *net;
    uint64_t revision;
    pn_index node_count, link_count;
    pn_options *options;
    pn_physics physics;
    double water_weight; /* Pa in a metre of head */
    const pn_kernels *kernels;

    /* Inputs. Change those of links through pn_state_act or pn_state_link_changed. */
    double time, year;
    pn_demands demands;
    double *required, *elevation; /* a reservoir or tank has no elevation here: -INFINITY */
    pn_source *sources;
    pn_index source_count;
    pn_index *source_of; /* by node; for reservoirs and tanks only */
    pn_link_status *status;
    double *setting, *diameter, *roughness;
    const char **roughness_source; /* NULL for links that are not pipes */
    pn_set_roughness *set_roughness;
    bool *locked; /* no control may change this link */
    PN_LIST_OF(pn_index) pumps, pressure_controls;
    pn_index *first_control, *next_control; /* by link and by control: each link's, in order */
    pn_observer *observer;
    /* With `storage`, tank heads are unknowns: those reached after `storage_time` more seconds
     * at the flows being solved for. */
    bool storage;
    double storage_time;

    /* The equations, built when first needed and again when their shape must change. */
    pn_system *system;
    bool reshape;
    bool *in_system; /* by link; one that has always been closed is left out */
    pn_node_marks *marks;
    bool marked;     /* some node has a mark of the last solve */
    double *suction; /* by node: how far below zero pressure a starved demand gives way, m */
    pn_starvation before_trial;
    pn_bookmark *bookmark;

    /* The answer, by network index. Whatever leaves the network at a node is its outflow, so that
     * of a reservoir or tank is negative while it supplies. */
    pn_status outcome; /* PN_NOT_CONVERGED before the first solve */
    uint64_t answer_count;
    bool edited; /* a public call has changed an input since */
    bool warm;   /* `head` and `flow` are fit to start from */
    double *head, *outflow, *shortfall, *flow;
    pn_index short_count;
    pn_index iterations;
    double head_residual, flow_residual;
    pn_index hunting_link; /* pressure controls switch it back and forth; or PN_NONE */

    pn_arena arena;
};

/* Whether the node is a tank whose head is an unknown. */
static inline bool pn_state_stores(const pn_state *state, pn_index node)
{
    return state->storage && state->net->nodes.at[node].tank &&
           state->sources[state->source_of[node]].stores;
}

/* Whether the links at this node may be throttled on its account: by air, or by a tank's limit. */
static inline bool pn_state_throttles(const pn_state *state, pn_index node)
{
    return state->marks[node].may_vent || pn_state_stores(state, node);
}

/* Whether the node is wet and its demand depends on its pressure. */
bool pn_state_follows_pressure(const pn_state *state, pn_index node);
/* The power that a solved pump draws, W. Both are NAN if its efficiency is unknown. */
double pn_state_pump_power(const pn_state *state, pn_index link, double *efficiency);

/* Take up any changes to the network. */
pn_status pn_state_refresh(pn_state *state, pn_log *log);
/* Make the heads of tanks unknowns from now on. False if memory ran out. */
bool pn_state_use_storage(pn_state *state);
/* Write a line to the options' trace, if there is one. */
void pn_state_trace(const pn_state *state, const char *format, ...) PN_PRINTF(2, 3);

/* ---- solver/inputs.c ---- */

pn_status pn_state_load_inputs(pn_state *state, pn_log *log);
/* Put the controlled links back as the network has them, and let the controls act afresh. */
void pn_state_restart_controls(pn_state *state);
/* Set demands and reservoir heads, or a pump's speed, by their patterns at `state->time`. The
 * second returns whether that changed it. */
void pn_state_follow_patterns(pn_state *state);
bool pn_state_follow_speed(pn_state *state, pn_index pump);
void pn_state_set_demands(pn_state *state);
/* Choose each pipe's coefficient for this year. */
void pn_state_set_year(pn_state *state, double year);
void pn_state_set_volume(pn_state *state, pn_source *tank, double volume);
/* With a reservoir's pattern at `state->time`, even before that has been followed. */
double pn_source_head_now(const pn_state *state, const pn_source *source);
/* A tank's area at its present level, m2. */
double pn_source_area(const pn_state *state, const pn_source *tank);
void pn_state_link_changed(pn_state *state, pn_index link);
/* Whether the inputs alone stop all flow: closed, at no speed or opening, or a placeholder. */
bool pn_state_shut(const pn_state *state, pn_index link);
/* The m in a link's minor loss, h = m Q |Q|, with a TCV's or PCV's setting. */
double pn_state_minor(const pn_state *state, pn_index link);
/* A word such as "pipe" or "PRV", to go before a link's id. */
const char *pn_link_noun(const pn_link *link);

/* ---- solver/controls.c ---- */

/* List the controls by link, and those on pressure. False if memory ran out. */
bool pn_state_load_controls(pn_state *state);
/* Whether the action would change the link's inputs, and the same while doing it. */
bool pn_state_would_act(const pn_state *state, const pn_action *action);
bool pn_state_act(pn_state *state, const pn_action *action);
bool pn_control_is_on_pressure(const pn_network *net, const pn_control *control);
/* Whether a control on time or on a tank's level holds now. */
bool pn_control_holds(const pn_state *state, const pn_control *control);
/* Carry out a control. Returns whether it changed anything. */
bool pn_control_act(pn_state *state, const pn_control *control);
/* A link that the controls on junction pressure would change, or PN_NONE. With `act`, they do. */
pn_index pn_controls_on_pressure(pn_state *state, bool act);

/* ---- solver/bookmark.c ---- */

/* Remember the inputs and the starting point, and go back to them. After going back, the next
 * solve gives the same bits whatever was solved in between. */
pn_status pn_state_bookmark(pn_state *state);
void pn_state_go_back(pn_state *state);
void pn_bookmark_note_link(pn_bookmark *bookmark, pn_index link);
/* Whether the bookmark holds this system, and so will free it. */
bool pn_bookmark_holds(const pn_bookmark *bookmark, const pn_system *system);
void pn_bookmark_free(pn_bookmark *bookmark);

#endif
