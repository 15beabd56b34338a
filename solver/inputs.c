/* A state's inputs: taken from the network, moved on by patterns, changed by hand. */
#include "core/model/roughness.h"
#include "core/physics/fittings.h"
#include "solver/system/system.h"

/* ---- Demands and heads ---- */

static pn_index factor_place(const pn_network *net, const pn_demand *demand)
{
    return 1 + (demand->pattern == PN_NONE ? net->default_pattern : demand->pattern);
}

static bool load_demands(pn_state *state, pn_index node)
{
    const pn_network *net = state->net;
    pn_demands *demands = &state->demands;
    for (pn_index i = net->nodes.at[node].demand; i != PN_NONE; i = net->demands.at[i].next) {
        const pn_demand *demand = &net->demands.at[i];
        const pn_demand_term term = {node, factor_place(net, demand), demand->base};
        if (demands->base[node] == 0.0) {
            demands->base[node] = term.base;
            demands->pattern[node] = term.pattern;
        } else if (term.base != 0.0 && !PN_APPEND(demands->others, term)) {
            return false;
        }
    }
    return true;
}

void pn_state_set_demands(pn_state *state)
{
    const pn_demands d = state->demands;
    double *const required = state->required;
    for (pn_index pattern = PN_NONE; pattern < state->net->patterns.count; pattern++)
        d.factors[pattern + 1] = d.multiplier * pn_pattern_factor(state->net, pattern, state->time);
    for (pn_index node = 0, count = state->node_count; node < count; node++)
        required[node] = d.base[node] * d.factors[d.pattern[node]];
    for (pn_index i = 0; i < d.others.count; i++)
        required[d.others.at[i].node] += d.others.at[i].base * d.factors[d.others.at[i].pattern];
    for (pn_index i = 0; i < d.held.count; i++)
        required[d.held.at[i].node] = d.held.at[i].base;
}

double pn_source_head_now(const pn_state *state, const pn_source *source)
{
    const pn_node *node = &state->net->nodes.at[source->node];
    return node->tank || source->held
               ? source->head
               : node->elevation * pn_pattern_factor(state->net, node->head_pattern, state->time);
}

void pn_state_follow_patterns(pn_state *state)
{
    pn_state_set_demands(state);
    for (pn_index i = 0; i < state->source_count; i++)
        state->sources[i].head = pn_source_head_now(state, &state->sources[i]);
}

bool pn_state_follow_speed(pn_state *state, pn_index pump)
{
    const pn_index pattern = state->net->links.at[pump].pump->speed_pattern;
    return pattern != PN_NONE &&
           pn_state_act(
               state, &(pn_action){.link = pump,
                                   .setting = pn_pattern_factor(state->net, pattern, state->time)});
}

static void set_level(const pn_state *state, pn_source *source, double level)
{
    const pn_node *node = &state->net->nodes.at[source->node];
    source->head = node->elevation + level;
    source->volume = pn_tank_volume(state->net, node->tank, level).y;
    source->full = source->stores && level >= node->tank->max_level;
    source->empty = source->stores && level <= node->tank->min_level;
}

void pn_state_set_volume(pn_state *state, pn_source *tank, double volume)
{
    const pn_tank *shape = state->net->nodes.at[tank->node].tank;
    if (volume >= tank->volumes.high) {
        set_level(state, tank, shape->max_level);
    } else if (volume <= tank->volumes.low) {
        set_level(state, tank, shape->min_level);
    } else {
        tank->head =
            state->net->nodes.at[tank->node].elevation + pn_tank_level(state->net, shape, volume).y;
        tank->volume = volume;
        tank->full = tank->empty = false;
    }
}

double pn_source_area(const pn_state *state, const pn_source *tank)
{
    const pn_node *node = &state->net->nodes.at[tank->node];
    return fmax(pn_tank_volume(state->net, node->tank, tank->head - node->elevation).slope, 1e-6);
}

static pn_status hold_demand(pn_state *state, pn_index node, double demand)
{
    pn_demands *d = &state->demands;
    if (!d->held_at)
        d->held_at = PN_TAKE(&state->arena, pn_index, state->node_count);
    if (!d->held_at || !PN_RESERVE(d->held, d->held.count + 1))
        return PN_NO_MEMORY;
    const pn_index place = d->held_at[node];
    if (place < d->held.count && d->held.at[place].node == node) {
        d->held.at[place] = d->held.at[--d->held.count];
        d->held_at[d->held.at[place].node] = place;
    }
    if (isnan(demand)) {
        pn_state_set_demands(state);
        return PN_OK;
    }
    d->held_at[node] = d->held.count;
    d->held.at[d->held.count++] = (pn_demand_term){.node = node, .base = demand};
    state->required[node] = demand;
    return PN_OK;
}

pn_status pn_state_set_node(pn_state *state, pn_index node, pn_node_field field, double value)
{
    const pn_status status = pn_state_refresh(state, NULL);
    if (status != PN_OK || node < 0 || node >= state->node_count || isinf(value))
        return status != PN_OK ? status : PN_BAD_ARGUMENT;
    state->edited = true;
    const pn_node *given = &state->net->nodes.at[node];
    if (given->type == PN_JUNCTION)
        return field == PN_NODE_DEMAND ? hold_demand(state, node, value) : PN_BAD_ARGUMENT;
    pn_source *source = &state->sources[state->source_of[node]];
    if (given->tank && field == PN_NODE_LEVEL && value >= given->tank->min_level &&
        value <= given->tank->max_level) {
        set_level(state, source, value);
    } else if (!given->tank && field == PN_NODE_HEAD) {
        source->held = !isnan(value);
        source->head = value;
        source->head = pn_source_head_now(state, source);
    } else {
        return PN_BAD_ARGUMENT;
    }
    return PN_OK;
}

/* ---- Links ---- */

const char *pn_link_noun(const pn_link *link)
{
    static const char *const nouns[] = {"pipe", "pump", "PRV", "PSV", "FCV",
                                        "TCV",  "PBV",  "GPV", "PCV"};
    return link->check_valve ? "check valve" : nouns[link->type];
}

bool pn_state_shut(const pn_state *state, pn_index link)
{
    const pn_link_type type = state->net->links.at[link].type;
    if (state->status[link] == PN_CLOSED)
        return true;
    if (type == PN_PUMP || (type == PN_PCV && state->status[link] == PN_ACTIVE))
        return state->setting[link] <= 0.0;
    return type == PN_PIPE && state->diameter[link] < PN_PLACEHOLDER_BORE;
}

/* A PCV's flow coefficient as a share of the full one. Its curve runs from (0, 0) to (1, 1). */
static double share_open(const pn_network *net, const pn_link *valve, double opening)
{
    const pn_index index = pn_link_details(valve)->curve;
    if (index == PN_NONE || opening >= 1.0)
        return opening;
    const pn_curve *curve = &net->curves.at[index];
    const pn_point first = curve->points.at[0], last = curve->points.at[curve->points.count - 1];
    if (opening < first.x)
        return first.y * opening / first.x;
    if (opening > last.x)
        return last.y + (1.0 - last.y) * (opening - last.x) / (1.0 - last.x);
    return pn_curve_linear(curve, opening).y;
}

double pn_state_minor(const pn_state *state, pn_index link)
{
    const pn_link *given = &state->net->links.at[link];
    const bool active = state->status[link] == PN_ACTIVE;
    double k = given->detail ? pn_link_minor_loss(given) : given->minor_loss;
    if (active && given->type == PN_TCV)
        k = state->setting[link];
    if (active && given->type == PN_PCV) {
        const double share =
            fmax(1e-6, fmin(share_open(state->net, given, state->setting[link]), 1.0));
        k /= share * share;
    }
    const double square = state->diameter[link] * state->diameter[link];
    return k > 0.0 ? state->physics.minor * k / (square * square) : 0.0;
}

void pn_state_link_changed(pn_state *state, pn_index link)
{
    state->edited = true;
    pn_bookmark_note_link(state->bookmark, link);
    if (!state->in_system[link] && !pn_state_shut(state, link))
        state->reshape = state->in_system[link] = true;
    if (state->system)
        pn_system_load_link(state->system, state, link);
}

static void choose_roughness(pn_state *state, pn_index link, const pn_link *pipe, pn_log *log)
{
    const pn_roughness chosen =
        pn_roughness_of(state->net, pipe, &state->physics, state->year, log);
    state->roughness[link] = chosen.value;
    state->roughness_source[link] = chosen.source;
}

/* The pipe as this state has it: with its bore, and any coefficient that was set by hand. */
static pn_link pipe_as_set(const pn_state *state, pn_index link)
{
    pn_link pipe = state->net->links.at[link];
    pipe.diameter = state->diameter[link];
    if (state->set_roughness[link].is_set) {
        pipe.roughness[0] = pipe.roughness[1] = pipe.roughness[2] = NAN;
        pipe.roughness[state->set_roughness[link].law] = state->set_roughness[link].value;
    }
    return pipe;
}

void pn_state_set_year(pn_state *state, double year)
{
    state->year = year;
    for (pn_index link = 0; link < state->link_count; link++)
        if (pn_link_details(&state->net->links.at[link])->material != PN_NONE) {
            const pn_link pipe = pipe_as_set(state, link);
            choose_roughness(state, link, &pipe, NULL);
            pn_state_link_changed(state, link);
        }
}

pn_status pn_state_set_link(pn_state *state, pn_index link, pn_link_field field, double value)
{
    const pn_status status = pn_state_refresh(state, NULL);
    if (status != PN_OK || link < 0 || link >= state->link_count || !isfinite(value))
        return status != PN_OK ? status : PN_BAD_ARGUMENT;
    const pn_link_type type = state->net->links.at[link].type;
    const bool of_roughness = field == PN_LINK_C || field == PN_LINK_K || field == PN_LINK_N;
    if (field == PN_LINK_SETTING && type != PN_PIPE && type != PN_GPV &&
        (value >= 0.0 || type == PN_PRV || type == PN_PSV)) {
        pn_state_act(state, &(pn_action){.link = link, .setting = value});
        return PN_OK;
    }
    if (field == PN_LINK_DIAMETER && type != PN_PUMP && value > 0.0)
        state->diameter[link] = value;
    else if (of_roughness && type == PN_PIPE &&
             (value > 0.0 || (field == PN_LINK_K && value == 0.0)))
        state->set_roughness[link] = (pn_set_roughness){value, (pn_law)(field - PN_LINK_C), true};
    else
        return PN_BAD_ARGUMENT;
    if (type == PN_PIPE) {
        const pn_link pipe = pipe_as_set(state, link);
        choose_roughness(state, link, &pipe, NULL);
    }
    pn_state_link_changed(state, link);
    return PN_OK;
}

pn_status pn_state_set_status(pn_state *state, pn_index link, pn_link_status status)
{
    const pn_status refreshed = pn_state_refresh(state, NULL);
    if (refreshed != PN_OK || link < 0 || link >= state->link_count || (unsigned)status > PN_ACTIVE)
        return refreshed != PN_OK ? refreshed : PN_BAD_ARGUMENT;
    const pn_link *given = &state->net->links.at[link];
    if (status == PN_ACTIVE && (given->pump || isnan(state->setting[link])))
        return PN_BAD_ARGUMENT;
    if (given->pump && status == PN_OPEN && state->setting[link] <= 0.0)
        state->setting[link] = given->setting > 0.0 ? given->setting : 1.0;
    state->status[link] = status;
    pn_state_link_changed(state, link);
    return PN_OK;
}

/* ---- Loading ---- */

static void load_tank(const pn_state *state, pn_source *source, const pn_tank *tank)
{
    source->stores = tank->diameter > 0.0 || tank->volume_curve != PN_NONE;
    source->volumes = (pn_range){pn_tank_volume(state->net, tank, tank->min_level).y,
                                 pn_tank_volume(state->net, tank, tank->max_level).y};
    set_level(state, source, tank->level);
}

static bool load_nodes(pn_state *state)
{
    for (pn_index i = 0; i < state->node_count; i++) {
        const pn_node *node = &state->net->nodes.at[i];
        if (!load_demands(state, i))
            return false;
        state->elevation[i] = node->type == PN_JUNCTION ? node->elevation : -INFINITY;
        if (node->air_valve)
            state->marks[i] = (pn_node_marks){true, true, true, PN_STARVED};
        if (node->type == PN_JUNCTION)
            continue;
        state->source_of[i] = state->source_count;
        state->sources[state->source_count++].node = i;
        if (node->tank)
            load_tank(state, &state->sources[state->source_of[i]], node->tank);
    }
    return true;
}

static bool load_links(pn_state *state, pn_log *log)
{
    const pn_network *net = state->net;
    for (pn_index i = 0; i < state->link_count; i++) {
        const pn_link *link = &net->links.at[i];
        state->status[i] = link->status;
        state->setting[i] = link->setting;
        state->diameter[i] = link->diameter;
        state->in_system[i] = link->type != PN_PIPE || !pn_state_shut(state, i);
        if (link->type == PN_TCV)
            state->in_system[i] = link->status != PN_CLOSED;
        if (link->type == PN_PIPE)
            choose_roughness(state, i, link, log);
        if (link->pump && !PN_APPEND(state->pumps, i))
            return false;
    }
    if (!isnan(state->year) && !pn_network_ages(net))
        pn_log_nothing_ages(log);
    for (pn_index i = 0; i < net->actions.count; i++)
        state->in_system[net->actions.at[i].link] = true;
    return pn_state_load_controls(state);
}

static void act_at_start(pn_state *state)
{
    for (pn_index i = 0; i < state->pumps.count; i++)
        pn_state_follow_speed(state, state->pumps.at[i]);
    for (pn_index i = 0; i < state->net->controls.count; i++)
        if (pn_control_holds(state, &state->net->controls.at[i]))
            pn_control_act(state, &state->net->controls.at[i]);
}

void pn_state_restart_controls(pn_state *state)
{
    const pn_network *net = state->net;
    for (pn_index i = 0; i < net->controls.count; i++) {
        const pn_index link = net->controls.at[i].action.link;
        state->status[link] = net->links.at[link].status;
        state->setting[link] = net->links.at[link].setting;
        pn_state_link_changed(state, link);
    }
    act_at_start(state);
}

pn_status pn_state_load_inputs(pn_state *state, pn_log *log)
{
    if (!load_nodes(state) || !load_links(state, log))
        return PN_NO_MEMORY;
    state->demands.multiplier = state->net->demand_multiplier;
    pn_state_follow_patterns(state);
    act_at_start(state);
    return PN_OK;
}
