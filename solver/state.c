/* A state's life, and reading its answer. */
#include "core/physics/water.h"
#include "solver/supply.h"
#include "solver/system/system.h"

#include <stdlib.h>

static void release(pn_state *state)
{
    if (!pn_bookmark_holds(state->bookmark, state->system))
        pn_system_free(state->system);
    pn_bookmark_free(state->bookmark);
    free(state->demands.others.at);
    free(state->demands.held.at);
    free(state->pumps.at);
    free(state->pressure_controls.at);
    pn_arena_free(&state->arena);
}

/* The system's ground and padding need two more nodes and one more link. */
static bool take_arrays(pn_state *s)
{
    const pn_index nodes = s->node_count + 2, links = s->link_count + 1;
    pn_index sources = 0;
    for (pn_index i = 0; i < s->node_count; i++)
        sources += s->net->nodes.at[i].type != PN_JUNCTION;
    double **const by_node[] = {&s->demands.base, &s->required, &s->elevation,
                                &s->head,         &s->outflow,  &s->shortfall};
    double **const by_link[] = {&s->setting, &s->diameter, &s->roughness, &s->flow};
    for (pn_index i = 0; i < PN_LENGTH_OF(by_node); i++)
        *by_node[i] = PN_TAKE(&s->arena, double, nodes);
    for (pn_index i = 0; i < PN_LENGTH_OF(by_link); i++)
        *by_link[i] = PN_TAKE(&s->arena, double, links);
    s->demands.pattern = PN_TAKE(&s->arena, pn_index, nodes);
    s->demands.factors = PN_TAKE(&s->arena, double, s->net->patterns.count + 1);
    s->sources = PN_TAKE(&s->arena, pn_source, sources);
    s->source_of = PN_TAKE(&s->arena, pn_index, nodes);
    s->marks = PN_TAKE(&s->arena, pn_node_marks, nodes);
    s->status = PN_TAKE(&s->arena, pn_link_status, links);
    s->roughness_source = PN_TAKE(&s->arena, const char *, links);
    s->set_roughness = PN_TAKE(&s->arena, pn_set_roughness, links);
    s->locked = PN_TAKE(&s->arena, bool, links);
    s->in_system = PN_TAKE(&s->arena, bool, links);
    return !s->arena.failed;
}

static pn_physics physics_for(const pn_network *net, const pn_options *options)
{
    pn_physics physics = pn_physics_of(net, options->has_law ? options->law : net->law);
    if (!options->exact_law)
        return physics;
    pn_physics exact =
        pn_physics_exact(options->has_law ? options->law : net->law, physics.viscosity);
    exact.minor = physics.minor;
    exact.power_weight = physics.power_weight;
    return exact;
}

pn_status pn_state_refresh(pn_state *state, pn_log *log)
{
    const pn_network *net = state->net;
    if (state->head && state->revision == net->revision)
        return PN_OK;
    pn_status status = net->checked ? PN_OK : pn_network_check(net, log);
    if (status != PN_OK)
        return status;
    pn_state next = {.net = net,
                     .revision = net->revision,
                     .node_count = net->nodes.count,
                     .link_count = net->links.count,
                     .options = state->options,
                     .physics = physics_for(net, state->options),
                     .water_weight = pn_network_water(net).weight,
                     .kernels = pn_kernels_choose(
                         pn_options_number(state->options, PN_OPTION_PORTABLE, 0.0) != 0.0),
                     .year = pn_options_number(state->options, PN_OPTION_YEAR, NAN),
                     .outcome = PN_NOT_CONVERGED,
                     .warm = state->warm};
    status = take_arrays(&next) ? pn_state_load_inputs(&next, log) : PN_NO_MEMORY;
    if (status != PN_OK) {
        release(&next);
        return status;
    }
    if (state->warm && state->head) { /* elements are only ever added */
        memcpy(next.head, state->head, (size_t)state->node_count * sizeof *next.head);
        memcpy(next.flow, state->flow, (size_t)state->link_count * sizeof *next.flow);
        for (pn_index link = 0; link < state->link_count; link++)
            next.flow[link] = next.in_system[link] ? next.flow[link] : 0.0;
    }
    release(state);
    *state = next;
    return PN_OK;
}

pn_status pn_state_create(const pn_network *net, const pn_options *options, pn_state **state,
                          pn_log *log)
{
    pn_state *made = calloc(1, sizeof *made);
    if (made) {
        made->net = net;
        made->options = pn_options_copy(options);
    }
    const pn_status status =
        made && made->options ? pn_log_outcome(log, pn_state_refresh(made, log)) : PN_NO_MEMORY;
    if (status != PN_OK)
        pn_state_free(made);
    *state = status == PN_OK ? made : NULL;
    return status;
}

void pn_state_free(pn_state *state)
{
    if (!state)
        return;
    release(state);
    pn_options_free(state->options);
    free(state);
}

bool pn_state_use_storage(pn_state *state)
{
    state->suction = PN_TAKE(&state->arena, double, state->node_count);
    state->storage = pn_starvation_create(&state->before_trial, state->node_count, &state->arena);
    state->reshape = true;
    return state->storage;
}

void pn_state_trace(const pn_state *state, const char *format, ...)
{
    if (!state->options->trace)
        return;
    char line[512];
    va_list values;
    va_start(values, format);
    pn_format_list(line, sizeof line, format, values);
    va_end(values);
    state->options->trace(state->options->trace_context, line);
}

/* ---- The answer ---- */

bool pn_state_follows_pressure(const pn_state *state, pn_index node)
{
    return state->net->pressure_demand.enabled && state->required[node] > 0.0 &&
           !isnan(state->head[node]);
}

double pn_state_get(const pn_state *state, pn_state_field field)
{
    switch (field) {
    case PN_STATE_ITERATIONS: return state->iterations;
    case PN_STATE_HEAD_RESIDUAL: return state->iterations ? state->head_residual : NAN;
    case PN_STATE_FLOW_RESIDUAL: return state->iterations ? state->flow_residual : NAN;
    case PN_STATE_TIME: return state->time;
    }
    return NAN;
}

/* A flow this small is what rounding leaves of none. */
static double without_rounding(double flow)
{
    return fabs(flow) < 1e-15 ? 0.0 : flow;
}

double pn_state_node(const pn_state *state, pn_index node, pn_node_field field)
{
    if (node < 0 || node >= state->node_count)
        return NAN;
    const pn_node *given = &state->net->nodes.at[node];
    const bool solved = pn_solved(state->outcome);
    const double head = given->type != PN_JUNCTION ? state->sources[state->source_of[node]].head
                        : solved                   ? state->head[node]
                                                   : NAN;
    switch (field) {
    case PN_NODE_DEMAND: return solved ? without_rounding(state->outflow[node]) : NAN;
    case PN_NODE_HEAD: return head;
    case PN_NODE_LEVEL: return given->tank ? head - given->elevation : NAN;
    case PN_NODE_PRESSURE: return given->type == PN_RESERVOIR ? 0.0 : head - given->elevation;
    case PN_NODE_REQUIRED: return state->required[node];
    case PN_NODE_SHORTFALL: return solved ? state->shortfall[node] : NAN;
    default: return pn_node_get(state->net, node, field);
    }
}

double pn_state_pump_power(const pn_state *state, pn_index link, double *efficiency)
{
    const pn_link *pump = &state->net->links.at[link];
    const double flow = state->flow[link];
    *efficiency =
        flow > 0.0 ? pn_pump_efficiency(state->net, pump->pump, state->setting[link], flow) : NAN;
    if (!(flow > 0.0))
        return 0.0;
    /* A pump that a tank throttles makes the head of its curve, whatever is left of that. */
    const pn_device *device = state->storage ? pn_state_device(state, link) : NULL;
    const double lift = device && pn_device_is_throttled(device, state)
                            ? pn_pump_head(device->pump, state->setting[link], flow).y
                            : state->head[pump->to] - state->head[pump->from];
    return state->water_weight * flow * fabs(lift) / *efficiency;
}

static double link_result(const pn_state *state, pn_index link, pn_link_field field)
{
    const pn_link *given = &state->net->links.at[link];
    const double flow = without_rounding(state->flow[link]), bore = state->diameter[link];
    const double drop = state->head[given->from] - state->head[given->to];
    double efficiency = NAN;
    const double power = given->pump ? pn_state_pump_power(state, link, &efficiency) : NAN;
    switch (field) {
    case PN_LINK_FLOW: return flow;
    case PN_LINK_VELOCITY: return given->pump ? NAN : fabs(flow) / (PN_PI / 4.0 * bore * bore);
    case PN_LINK_HEADLOSS: return drop;
    case PN_LINK_GRADIENT:
        return (flow == 0.0 ? 0.0 : fabs(drop)) / (given->type == PN_PIPE ? given->length : NAN);
    case PN_LINK_POWER: return power;
    case PN_LINK_EFFICIENCY: return efficiency;
    default: return NAN;
    }
}

double pn_state_link(const pn_state *state, pn_index link, pn_link_field field)
{
    if (link < 0 || link >= state->link_count)
        return NAN;
    if (field >= PN_LINK_POWER)
        return pn_solved(state->outcome) ? link_result(state, link, field) : NAN;
    switch (field) {
    case PN_LINK_DIAMETER: return state->diameter[link];
    case PN_LINK_SETTING: return state->setting[link];
    case PN_LINK_C:
    case PN_LINK_K:
    case PN_LINK_N:
        return state->net->links.at[link].type == PN_PIPE &&
                       field - PN_LINK_C == pn_law_coefficient(state->physics.law)
                   ? state->roughness[link]
                   : NAN;
    default: return pn_link_get(state->net, link, field);
    }
}

const pn_device *pn_state_device(const pn_state *state, pn_index link)
{
    const pn_system *s = state->system;
    if (!s || !pn_solved(state->outcome) || s->device_of[link] == PN_NONE)
        return NULL;
    const pn_device *device = &s->devices[s->device_of[link]];
    return device->kind == PN_FORWARD_HALF && device->mode == PN_AT_LOW &&
                   device[1].mode != PN_AT_LOW
               ? device + 1
               : device;
}

bool pn_device_is_throttled(const pn_device *device, const pn_state *state)
{
    const pn_system *s = state->system;
    const pn_index up = s->arcs.from[device->arc], down = s->arcs.to[device->arc];
    return (pn_state_stores(state, up) && pn_storage_mode(s, up) == PN_AT_LOW) ||
           (pn_state_stores(state, down) && pn_storage_mode(s, down) == PN_AT_HIGH);
}

pn_link_status pn_state_status(const pn_state *state, pn_index link)
{
    if (link < 0 || link >= state->link_count || pn_state_shut(state, link))
        return PN_CLOSED;
    const pn_link *given = &state->net->links.at[link];
    const pn_device *device = pn_state_device(state, link);
    const bool regulates = given->type == PN_PRV || given->type == PN_PSV || given->type == PN_FCV;
    if (!device)
        return state->status[link];
    if (device->mode == PN_FREE && state->storage && pn_device_is_throttled(device, state)) {
        if (fabs(state->flow[link]) <= PN_FLOW_TOLERANCE)
            return PN_CLOSED;
        if (!pn_can_be_active(given->type))
            return PN_ACTIVE;
    }
    if (device->mode == PN_FREE)
        return regulates ? PN_OPEN : state->status[link];
    const bool bound = device->mode == PN_AT_LOW || device->mode == PN_AT_HIGH;
    if (!bound || state->flow[link] != 0.0)
        return PN_ACTIVE;
    return given->type == PN_GPV ? PN_OPEN : PN_CLOSED;
}
