/* Devices: arcs that can hold their flow at a bound or a head at a setting, or whose loss is not
 * a pipe's. Each obeys one condition, which serves for solving and for verifying:
 *
 *   low <= flow <= high;  spare <= 0 unless flow = high;  spare >= 0 unless flow = low
 *
 * where spare is the least of the head across it less its wide-open loss, the room below its
 * ceiling downstream, and the room above its floor upstream.
 *
 * A tank whose head is an unknown is a node with a storage outlet, bounded at the tank's limits.
 * At a bound the node's head leaves the water level, and the difference throttles the links:
 *
 *   full:   it rises until the inlets bring only what leaves. Outlets see only the `top` level.
 *   empty:  it falls until the outlets take only what comes. Inlets still lift to the `outfall`. */
#ifndef PN_DEVICE_H
#define PN_DEVICE_H

#include "solver/state.h"

/* A valve with no loss at all is given this much, m for each m3/s: too little to take flow from
 * the widest pipe beside it. */
#define PN_LEAST_LOSS 1e-10
/* A pump or outlet loses this much beyond its law, and a regulator misses its
 * setting by as much. That settles how regulators in parallel share a flow. */
#define PN_SLIGHT_LOSS 1e-7
/* The pressures, m, at which a demand in doubt and an inflow with nowhere to go give way. */
#define PN_ABSURD_SUCTION (-2e3)
#define PN_ABSURD_PRESSURE 2e5

typedef enum {
    PN_WHOLE_LINK,
    PN_FORWARD_HALF, /* of a link whose law differs with direction */
    PN_BACKWARD_HALF,
    PN_EMITTER, /* outlets from here on: from a node to a head of zero */
    PN_FIXED_LEAK,
    PN_GROWING_LEAK,
    PN_DEMAND,
    PN_STORAGE
} pn_device_kind;

typedef enum { PN_FREE, PN_AT_LOW, PN_AT_HIGH, PN_AT_CEILING, PN_AT_FLOOR } pn_mode;

typedef struct {
    pn_device_kind kind;
    pn_index element; /* a link, or an outlet's node */
    pn_index arc;
    pn_index regulator; /* its place among the equations' regulators, or PN_NONE */
    pn_mode mode, next_mode;
    bool curved;   /* its loss comes from pn_device_loss, not from the pipe kernel */
    bool stopped;  /* for this solve: a stalled pump, or a valve with only dry pipes beyond */
    bool was_held; /* its flow was fixed before the inputs last changed */
    bool passes_forward, passes_back; /* by its own bounds, whether or not water reaches it */
    double low, high, ceiling, floor;
    double top, outfall; /* the level of a full tank upstream, and of an empty one downstream */
    double restart;      /* the head upstream that ends its being stopped */
    double base, span, scale, exponent; /* an outlet's head: base + span (flow / scale)^exponent */
    double fixed_outflow;               /* at an outlet's node, besides that of its outlets */
    const pn_pump_curve *pump;
} pn_device;

typedef struct {
    double open, ceiling, floor;
} pn_spare;

static inline bool pn_is_outlet(const pn_device *device)
{
    return device->kind >= PN_EMITTER;
}

static inline bool pn_is_power_pump(const pn_device *device)
{
    return device->pump && device->pump->form == PN_CONSTANT_POWER;
}

/* The head across it, from those of its nodes. */
static inline double pn_device_across(const pn_device *device, double up, double down)
{
    return pn_min(up, device->top) - pn_max(down, device->outfall);
}

static inline pn_spare pn_device_spare(const pn_device *device, double flow, double loss, double up,
                                       double down)
{
    const double slight = PN_SLIGHT_LOSS * flow;
    return (pn_spare){pn_device_across(device, up, down) - loss, device->ceiling - down - slight,
                      up - device->floor - slight};
}

static inline double pn_spare_least(pn_spare spare)
{
    return pn_min(spare.open, pn_min(spare.ceiling, spare.floor));
}

/* The mode in which the least of them is zero. */
static inline pn_mode pn_spare_mode(pn_spare spare)
{
    const double least = pn_spare_least(spare);
    return least == spare.open ? PN_FREE : least == spare.ceiling ? PN_AT_CEILING : PN_AT_FLOOR;
}

/* Set the bounds and the law from the state's inputs. */
void pn_device_load(pn_device *device, const pn_state *state);
/* A curved device's wide-open loss, with a positive slope. `gentle` levels a drooping pump curve
 * before its peak, so that the loss never falls, and keeps a constant-power pump from its pole. */
pn_loss pn_device_loss(const pn_device *device, const pn_state *state, double flow, bool gentle);
/* A fair first flow, given the head across it (NAN: unknown). */
double pn_device_guess(const pn_device *device, const pn_state *state, double across);
/* The metres by which it breaks its condition. */
double pn_device_violation(const pn_device *device, double flow, pn_spare spare);
const char *pn_device_id(const pn_device *device, const pn_network *net);
/* Words such as "pump" or "the emitter at", to go before the id. */
const char *pn_device_noun(const pn_device *device, const pn_network *net);

/* The device of a solved link, or NULL. Of two halves, the one in use. */
const pn_device *pn_state_device(const pn_state *state, pn_index link);
/* Whether a link's device is throttled by an empty tank behind it or a full one ahead. */
bool pn_device_is_throttled(const pn_device *device, const pn_state *state);

#endif
