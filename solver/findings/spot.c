#include "core/physics/water.h"
#include "solver/findings/findings.h"
#include "solver/system/system.h"

#include <stdlib.h>

/* Below these a pressure, m, or a flow, m3/s, is taken as zero. */
#define SLIGHT_PRESSURE 1e-3
#define SLIGHT_FLOW 1e-7

typedef struct {
    const pn_state *state;
    pn_findings *findings;
    bool any_full, failed;
} spotter;

static void note(spotter *s, pn_finding_kind kind, pn_index element, double weight)
{
    s->failed |= !PN_APPEND(*s->findings, (pn_finding){kind, element, weight});
}

static void spot_nodes(spotter *s)
{
    const pn_state *state = s->state;
    if (!state->short_count && state->kernels->all_above(state->head, state->elevation,
                                                         SLIGHT_PRESSURE, state->node_count))
        return;
    const double boiling = pn_water_boiling_head(pn_network_water(state->net));
    for (pn_index node = 0; node < state->node_count; node++) {
        const double pressure = state->head[node] - state->elevation[node];
        const double missing = state->short_count ? fabs(state->shortfall[node]) : 0.0;
        if (missing > 0.0)
            note(s,
                 pn_state_follows_pressure(state, node) ? PN_FOUND_PRESSURE_DEFICIT
                                                        : PN_FOUND_SHORTFALL,
                 node, missing);
        if (pressure >= -SLIGHT_PRESSURE)
            continue;
        if (!state->system->wet[node])
            note(s, PN_FOUND_ISOLATED, node, missing);
        if (pressure < -SLIGHT_PRESSURE)
            note(s, PN_FOUND_SUCTION, node, -pressure);
        if (pressure < boiling)
            note(s, PN_FOUND_BOILING, node, -pressure);
    }
}

static void spot_tanks(spotter *s)
{
    const pn_state *state = s->state;
    for (pn_index i = 0; i < state->source_count; i++) {
        const pn_source *tank = &state->sources[i];
        s->any_full |= tank->full;
        if (tank->empty && !tank->full && state->outflow[tank->node] <= SLIGHT_FLOW)
            note(s, PN_FOUND_TANK_EMPTY, tank->node, 0.0);
        if (tank->full && state->outflow[tank->node] > SLIGHT_FLOW)
            note(s, PN_FOUND_TANK_OVERFLOW, tank->node, state->outflow[tank->node]);
    }
}

/* Whether a pump that passes nothing has an empty tank at its suction, or only full ones within
 * its reach. */
static bool stopped_by_tank(const spotter *s, const pn_device *d)
{
    const pn_state *state = s->state;
    const pn_link *link = &state->net->links.at[d->element];
    if (state->net->nodes.at[link->from].tank && state->sources[state->source_of[link->from]].empty)
        return true;
    if (state->net->nodes.at[link->to].tank && state->sources[state->source_of[link->to]].full)
        return true;
    const double speed = state->setting[d->element];
    const double most = pn_is_power_pump(d) ? INFINITY : pn_pump_head(d->pump, speed, 0.0).y;
    return s->any_full && pn_system_meets_full_tank(state->system, state, link->to,
                                                    state->head[link->from] + most);
}

static void spot_pump(spotter *s, const pn_device *d)
{
    const pn_state *state = s->state;
    const pn_index link = d->element;
    if (pn_state_shut(state, link) || (state->flow[link] <= SLIGHT_FLOW && stopped_by_tank(s, d)))
        return;
    const double flow = state->flow[link] / state->setting[link];
    const double beyond = fmax(d->pump->flows.low - flow, flow - d->pump->flows.high);
    if (state->flow[link] <= SLIGHT_FLOW)
        note(s, PN_FOUND_CANNOT_LIFT, link, 0.0);
    else if (beyond > SLIGHT_FLOW)
        note(s, PN_FOUND_OFF_CURVE, link, beyond / d->pump->usual_flow);
    if (state->flow[link] > SLIGHT_FLOW && d->pump->peak.x > 0.0)
        note(s, PN_FOUND_DROOP, link, -flow);
}

static void spot_valve(spotter *s, const pn_device *d, double flow)
{
    const pn_state *state = s->state;
    const pn_link *link = &state->net->links.at[d->element];
    const double drop = state->head[link->from] - state->head[link->to];
    if (link->type == PN_PBV && flow < -SLIGHT_FLOW && drop > SLIGHT_PRESSURE)
        note(s, PN_FOUND_ADDS_ENERGY, d->element, -flow * drop);
    if (d->mode != PN_FREE || state->status[d->element] != PN_ACTIVE || d->kind == PN_BACKWARD_HALF)
        return;
    if (link->type == PN_FCV && flow < d->high - SLIGHT_FLOW)
        note(s, PN_FOUND_BELOW_SETTING, d->element, d->high - flow);
    if (link->type == PN_PRV && isfinite(d->ceiling) &&
        state->head[link->to] < d->ceiling - SLIGHT_PRESSURE)
        note(s, PN_FOUND_BELOW_SETTING, d->element, d->ceiling - state->head[link->to]);
}

static void spot_devices(spotter *s)
{
    const pn_system *system = s->state->system;
    for (pn_index i = 0; i < system->device_count; i++) {
        const pn_device *d = &system->devices[i];
        const double flow = system->arcs.flow[d->arc];
        const pn_index up = system->arcs.from[d->arc];
        if (d->kind == PN_EMITTER && flow < -SLIGHT_FLOW)
            note(s, PN_FOUND_EMITTER_BACKFLOW, d->element, -flow);
        if (pn_is_outlet(d))
            continue;
        if (d->mode == PN_AT_FLOOR && flow > SLIGHT_FLOW && s->state->marks[up].vented &&
            d->floor == s->state->elevation[up])
            note(s, PN_FOUND_PART_FULL, d->element, flow);
        if (d->pump)
            spot_pump(s, d);
        else
            spot_valve(s, d, flow);
    }
}

bool pn_findings_spot(const pn_state *state, pn_findings *findings)
{
    spotter s = {.state = state, .findings = findings};
    findings->count = 0;
    spot_nodes(&s);
    spot_tanks(&s);
    spot_devices(&s);
    if (state->hunting_link != PN_NONE)
        note(&s, PN_FOUND_HUNTING, state->hunting_link, 0.0);
    return !s.failed;
}

void pn_findings_of_network(const pn_state *state, pn_log *log)
{
    for (pn_index i = 0; i < state->link_count; i++) {
        const pn_link *link = &state->net->links.at[i];
        if (state->diameter[i] < PN_PLACEHOLDER_BORE && link->type == PN_PIPE)
            pn_log_add(
                log,
                (pn_topic){.severity = PN_NOTE, .code = "placeholder-pipe", .element = link->id},
                "pipe %s has a bore under 0.1 mm, so it is taken as not built and is closed",
                link->id);
    }
}

pn_status pn_state_findings(const pn_state *state, pn_log *log)
{
    if (!pn_solved(state->outcome))
        return PN_NOT_CONVERGED;
    pn_findings findings = {0};
    pn_index *limiters = NULL;
    const bool spotted = pn_findings_spot(state, &findings);
    for (int kind = 0; kind < PN_FOUND_KINDS; kind++)
        for (pn_index i = 0; i < findings.count; i++)
            if (findings.at[i].kind == (pn_finding_kind)kind)
                pn_finding_describe(state, findings.at[i], &limiters, log);
    pn_findings_of_network(state, log);
    free(limiters);
    free(findings.at);
    return pn_log_outcome(log, spotted ? PN_OK : PN_NO_MEMORY);
}
