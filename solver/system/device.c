#include "solver/system/device.h"

/* ---- Bounds ---- */

static const pn_source *source_at(const pn_state *state, pn_index node)
{
    return state->net->nodes.at[node].type == PN_JUNCTION ? NULL
                                                          : &state->sources[state->source_of[node]];
}

static bool has_fixed_head(const pn_state *state, pn_index node)
{
    return source_at(state, node) && !pn_state_stores(state, node);
}

static bool refuses_inflow(const pn_state *state, pn_index node)
{
    const pn_source *source = source_at(state, node);
    return source && source->full && !state->net->nodes.at[node].tank->overflow;
}

static bool refuses_outflow(const pn_state *state, pn_index node)
{
    const pn_source *source = source_at(state, node);
    return source && source->empty && !source->bottomless;
}

/* A tank at a limit shuts its links in that direction, unless its head is an unknown. */
static void obey_tanks(pn_device *d, const pn_state *state, pn_index up, pn_index down)
{
    if (state->storage) {
        d->top = refuses_inflow(state, up) ? source_at(state, up)->head : INFINITY;
        d->outfall = refuses_outflow(state, down) ? source_at(state, down)->head : -INFINITY;
        if (d->top < d->floor || d->outfall > d->ceiling)
            d->high = 0.0;
        return;
    }
    if (refuses_inflow(state, down) || refuses_outflow(state, up))
        d->high = 0.0;
    if (refuses_inflow(state, up) || refuses_outflow(state, down))
        d->low = 0.0;
}

static void load_setting(pn_device *d, const pn_state *state, const pn_link *link)
{
    const double setting = state->setting[d->element];
    if (link->type == PN_FCV && d->kind != PN_BACKWARD_HALF)
        d->high = setting;
    if (link->type == PN_PRV)
        d->ceiling = state->net->nodes.at[link->to].elevation + setting;
    if (link->type == PN_PSV)
        d->floor = state->net->nodes.at[link->from].elevation + setting;
}

static void load_link(pn_device *d, const pn_state *state)
{
    const pn_link *link = &state->net->links.at[d->element];
    const bool backward = d->kind == PN_BACKWARD_HALF;
    const pn_index up = backward ? link->to : link->from, down = backward ? link->from : link->to;
    const bool active = state->status[d->element] == PN_ACTIVE;
    const bool one_way = link->pump || link->check_valve ||
                         (active && (link->type == PN_PRV || link->type == PN_PSV));
    d->curved = link->pump || link->type == PN_GPV ||
                (active && link->type == PN_PBV && state->setting[d->element] > 0.0);
    d->low = one_way || d->kind != PN_WHOLE_LINK ? 0.0 : -INFINITY;
    d->high = one_way && backward ? 0.0 : INFINITY;
    if (active)
        load_setting(d, state, link);
    if (state->marks[up].vented && d->low == 0.0)
        d->floor = fmax(d->floor, state->net->nodes.at[up].elevation);

    /* No valve can move a fixed head: it is either content or shut. */
    if (has_fixed_head(state, down)) {
        d->high = source_at(state, down)->head > d->ceiling ? 0.0 : d->high;
        d->ceiling = INFINITY;
    }
    if (has_fixed_head(state, up)) {
        d->high = source_at(state, up)->head < d->floor ? 0.0 : d->high;
        d->floor = -INFINITY;
    }
    obey_tanks(d, state, up, down);
    if (d->stopped || pn_state_shut(state, d->element))
        d->low = d->high = 0.0;
}

static void load_demand(pn_device *d, const pn_state *state)
{
    const pn_pressure_demand *law = &state->net->pressure_demand;
    const double required = state->required[d->element];
    const pn_supply supply = state->marks[d->element].supply;
    const bool by_pressure = law->enabled && required > 0.0;
    const bool gives_way = by_pressure || supply != PN_IN_FULL;
    d->low = gives_way ? fmin(required, 0.0) : required;
    d->high = gives_way ? fmax(required, 0.0) : required;
    d->span = by_pressure ? law->required - law->minimum : 0.0;
    d->scale = required;
    d->exponent = 1.0 / law->exponent;
    if (by_pressure)
        d->base += law->minimum;
    else if (required < 0.0)
        d->base += PN_ABSURD_PRESSURE;
    else if (supply == PN_IN_DOUBT)
        d->base += PN_ABSURD_SUCTION;
    else if (state->storage)
        d->base -= state->suction[d->element];
}

static void load_storage(pn_device *d, const pn_state *state)
{
    const pn_source *tank = source_at(state, d->element);
    const double rate = state->storage_time > 0.0 ? 1.0 / state->storage_time : 0.0;
    d->low = refuses_outflow(state, d->element)
                 ? fmin((tank->volumes.low - tank->volume) * rate, 0.0)
                 : -INFINITY;
    d->high = refuses_inflow(state, d->element)
                  ? fmax((tank->volumes.high - tank->volume) * rate, 0.0)
                  : INFINITY;
    if (d->low == d->high) /* a tank of no depth is still either full or empty at any moment */
        d->high += 1e-15;
}

/* A leak's scale is set once, with the layout. */
static void load_outlet(pn_device *d, const pn_state *state)
{
    const pn_network *net = state->net;
    d->curved = true;
    d->base = net->nodes.at[d->element].elevation;
    d->span = 1.0;
    d->exponent = d->kind == PN_GROWING_LEAK ? 2.0 / 3.0 : 2.0;
    d->low = 0.0;
    d->high = INFINITY;
    if (d->kind == PN_STORAGE)
        load_storage(d, state);
    if (d->kind == PN_DEMAND)
        load_demand(d, state);
    if (d->kind == PN_EMITTER) {
        d->scale = net->nodes.at[d->element].emitter;
        d->exponent = 1.0 / net->emitter_exponent;
        if (net->emitter_backflow && !state->marks[d->element].vented)
            d->low = -INFINITY;
    }
}

void pn_device_load(pn_device *device, const pn_state *state)
{
    device->ceiling = device->top = INFINITY;
    device->floor = device->outfall = -INFINITY;
    if (pn_is_outlet(device))
        load_outlet(device, state);
    else
        load_link(device, state);
}

/* ---- Laws ---- */

static pn_loss pump_loss(const pn_pump_curve *curve, double speed, double flow, bool gentle)
{
    const double gentle_lift = 500.0, knee = speed * speed * speed * curve->a / gentle_lift;
    if (gentle && curve->form == PN_CONSTANT_POWER && flow < knee)
        return (pn_loss){gentle_lift * (flow / knee - 2.0), gentle_lift / knee};
    const bool from_points = curve->form == PN_SEGMENTS || curve->form == PN_SMOOTH;
    const double steep = from_points ? speed * curve->peak.y / curve->usual_flow : 0.0;
    const double least = !from_points ? -INFINITY : gentle ? speed * curve->peak.x : 0.0;
    const pn_tangent head = pn_pump_head(curve, speed, fmax(flow, least));
    if (flow < least) {
        const double slope = gentle ? 1e-4 * steep : steep;
        return (pn_loss){slope * (flow - least) - head.y, slope};
    }
    /* Where the head rises with flow, a slope of the usual sign leads to the stable duty point. */
    return (pn_loss){-head.y, head.slope < 0.0 ? -head.slope : 1e-3 * steep};
}

/* The set drop, either way, unless the open valve loses more. Against a strong back flow that
 * law jumps, so the jump is spread over a thousandth of the flow. */
static pn_loss breaker_loss(double drop, double minor, double flow)
{
    const pn_loss open = pn_loss_square(minor, flow);
    if (fabs(open.loss) <= drop)
        return (pn_loss){drop, 0.0};
    const double edge = -sqrt(drop / minor), steep = -2e3 * drop / edge;
    const double ramp = drop + steep * (flow - edge);
    return flow < 0.0 && ramp > open.loss ? (pn_loss){ramp, steep} : open;
}

static pn_loss curve_loss(const pn_curve *curve, double flow)
{
    const pn_tangent at = pn_curve_linear(curve, flow);
    const double at_rest = fmax(pn_curve_linear(curve, 0.0).y, 0.0);
    if (flow >= 0.0 && at.y >= 0.0)
        return (pn_loss){at.y, fmax(at.slope, 0.0)};
    return (pn_loss){at_rest, 0.0};
}

static pn_loss storage_loss(const pn_device *d, const pn_state *state, double flow)
{
    const pn_source *source = source_at(state, d->element);
    const pn_tank *tank = state->net->nodes.at[d->element].tank;
    if (state->storage_time == 0.0)
        return (pn_loss){source->head, 0.0};
    const pn_tangent level =
        pn_tank_level(state->net, tank, source->volume + state->storage_time * flow);
    if (source->full && level.y >= tank->max_level)
        return (pn_loss){d->base + tank->max_level, 0.0};
    if (source->bottomless && level.y <= tank->min_level)
        return (pn_loss){d->base + tank->min_level, 0.0};
    return (pn_loss){d->base + level.y, level.slope * state->storage_time};
}

static pn_loss outlet_loss(const pn_device *d, double flow)
{
    if (d->span == 0.0) { /* enough slope that a small flow shows in the last digits of the head */
        const double slope = 1e-8 * (fabs(d->base) + 1e2);
        return (pn_loss){d->base + slope * flow, slope};
    }
    const double still = pn_min(PN_STILL_FLOW, 1e-6 * d->scale), size = pn_max(fabs(flow), still);
    const double ratio = size / d->scale;
    const double secant =
        d->span / size * (d->exponent == 2.0 ? ratio * ratio : pow(ratio, d->exponent));
    return (pn_loss){d->base + secant * flow, secant * (size > still ? d->exponent : 1.0)};
}

pn_loss pn_device_loss(const pn_device *device, const pn_state *state, double flow, bool gentle)
{
    const pn_network *net = state->net;
    pn_loss law = {0.0, 0.0};
    if (device->low == device->high) {
        /* held, so its law plays no part */
    } else if (device->kind == PN_STORAGE) {
        law = storage_loss(device, state, flow);
    } else if (pn_is_outlet(device)) {
        law = outlet_loss(device, flow);
    } else if (device->pump) {
        law = pump_loss(device->pump, state->setting[device->element], flow, gentle);
    } else if (net->links.at[device->element].type == PN_GPV) {
        law = curve_loss(&net->curves.at[net->links.at[device->element].detail->curve], flow);
    } else {
        const double sign = device->kind == PN_BACKWARD_HALF ? -1.0 : 1.0;
        law = breaker_loss(state->setting[device->element], pn_state_minor(state, device->element),
                           sign * flow);
        law.loss *= sign;
    }
    return (pn_loss){law.loss + PN_SLIGHT_LOSS * flow, law.slope + PN_SLIGHT_LOSS};
}

double pn_device_guess(const pn_device *device, const pn_state *state, double across)
{
    const pn_device *const d = device;
    double flow = 0.0;
    if (d->pump) {
        const double speed = state->setting[d->element];
        const bool by_lift = d->pump->form == PN_CONSTANT_POWER && across < -1.0;
        flow = speed * (by_lift ? speed * speed * d->pump->a / -across : d->pump->usual_flow);
    } else if (pn_is_outlet(d) && d->kind != PN_STORAGE) {
        const double usual = 30.0, pressure = isnan(across) ? usual : fmax(across - d->base, 0.0);
        flow = d->span > 0.0 ? d->scale * pow(fmin(pressure, 1e3) / d->span, 1.0 / d->exponent)
                             : d->scale;
    }
    return fmax(d->low, fmin(flow, d->high));
}

double pn_device_violation(const pn_device *device, double flow, pn_spare spare)
{
    const double least = pn_spare_least(spare);
    if (!(flow >= device->low && flow <= device->high))
        return INFINITY;
    const bool excused = device->low == device->high || (flow == device->low && least <= 0.0) ||
                         (flow == device->high && least >= 0.0);
    return excused ? 0.0 : fabs(least);
}

const char *pn_device_id(const pn_device *device, const pn_network *net)
{
    return (pn_is_outlet(device) ? pn_node_id : pn_link_id)(net, device->element);
}

const char *pn_device_noun(const pn_device *device, const pn_network *net)
{
    switch (device->kind) {
    case PN_EMITTER: return "the emitter at";
    case PN_FIXED_LEAK:
    case PN_GROWING_LEAK: return "the leak at";
    case PN_DEMAND: return "the demand at";
    case PN_STORAGE: return "tank";
    default: return pn_link_noun(&net->links.at[device->element]);
    }
}
