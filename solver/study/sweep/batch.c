/* Named scenarios, each with one row of results. */
#include "solver/study/sweep/sweep.h"

enum { DEMAND = 1, SHORTFALL, LOWEST, LOWEST_NODE, FAILED_CHECKS, FIRST_PROBE };
enum { RANKED = 5 };

static pn_column column_for(const pn_probe *probe)
{
    if (!probe->of_link)
        switch (probe->node_field) {
        case PN_NODE_DEMAND: return (pn_column){"demand_m3s", "demand", PN_CELL_NUMBER, PN_FLOW};
        case PN_NODE_HEAD: return (pn_column){"head_m", "head", PN_CELL_NUMBER, PN_LENGTH};
        default: return (pn_column){"pressure_m", "pressure", PN_CELL_NUMBER, PN_PRESSURE};
        }
    switch (probe->link_field) {
    case PN_LINK_POWER: return (pn_column){"power_w", "power", PN_CELL_NUMBER, PN_POWER};
    case PN_LINK_VELOCITY:
        return (pn_column){"velocity_ms", "velocity", PN_CELL_NUMBER, PN_VELOCITY};
    case PN_LINK_HEADLOSS: return (pn_column){"headloss_m", "loss", PN_CELL_NUMBER, PN_LENGTH};
    default: return (pn_column){"flow_m3s", "flow", PN_CELL_NUMBER, PN_FLOW};
    }
}

/* "B.pressure_in_psi", a plain number beside "B.pressure_m". */
static pn_column in_own_unit(pn_arena *arena, pn_column column, const pn_unit *unit)
{
    char key[48], *out = key;
    out += pn_format_text(key, sizeof key, "%.*s_in_", (int)strcspn(column.key, "_"), column.key);
    for (const char *at = unit->name; *at; at++)
        *out++ = (char)(*at == '/' ? '_' : *at);
    *out = '\0';
    return (pn_column){pn_arena_text(arena, key, strlen(key)),
                       pn_arena_format(arena, "%s (%s)", column.heading, unit->name),
                       PN_CELL_NUMBER, PN_PLAIN};
}

static bool add_result_column(pn_sweep *sweep, const pn_probe *probe)
{
    const char *id = (probe->of_link ? pn_link_id : pn_node_id)(sweep->net, probe->element);
    pn_column column = column_for(probe);
    if (probe->unit)
        column = in_own_unit(&sweep->arena, column, probe->unit);
    if (sweep->arena.failed)
        return false;
    column.key = pn_arena_format(&sweep->arena, "%s.%s", id, column.key);
    column.heading = pn_arena_format(&sweep->arena, "%s %s", id, column.heading);
    return !sweep->arena.failed && PN_APPEND(sweep->columns, column);
}

static pn_status list_cases(pn_sweep *sweep, pn_log *log)
{
    const pn_network *net = sweep->net;
    const pn_word_list *ids = &sweep->workers.options->words[PN_WORDS_IDS];
    pn_names names = {0};
    pn_status status = PN_OK;
    for (pn_index i = 0; status == PN_OK && i < net->scenarios.count; i++) {
        const char *name = net->scenarios.at[i].name;
        if (ids->count ? pn_names_add(&names, name, strlen(name), i) == PN_NONE
                       : !PN_APPEND(sweep->cases, i))
            status = PN_NO_MEMORY;
    }
    for (pn_index i = 0; status == PN_OK && i < ids->count; i++) {
        const pn_index scenario = pn_names_find(&names, ids->at[i], strlen(ids->at[i]));
        if (scenario == PN_NONE)
            status = pn_log_fail(log, PN_BAD_ARGUMENT, "there is no scenario '%s'", ids->at[i]);
        else if (!PN_APPEND(sweep->cases, scenario))
            status = PN_NO_MEMORY;
    }
    pn_names_free(&names);
    return status;
}

static pn_status prepare(pn_sweep *sweep, pn_log *log)
{
    static const pn_column columns[] = {
        {"demand_m3s", "Demand", PN_CELL_NUMBER, PN_FLOW},
        {"shortfall_m3s", "Shortfall", PN_CELL_NUMBER, PN_FLOW},
        {"lowest_pressure_m", "Lowest customer", PN_CELL_NUMBER, PN_PRESSURE},
        {"lowest_node", "At", PN_CELL_TEXT, PN_PLAIN},
        {"failed_checks", "Checks failed", PN_CELL_NUMBER, PN_COUNT}};
    const pn_network *net = sweep->net;
    sweep->width = FIRST_PROBE + net->probes.count;
    sweep->most_ranked = RANKED;
    sweep->check = pn_checks_of(sweep->workers.at->state).count ? "limits" : NULL;
    sweep->check_limit = NAN;
    bool whole = pn_sweep_add_columns(sweep, columns, PN_LENGTH_OF(columns));
    for (pn_index i = 0; whole && i < net->probes.count; i++)
        whole = add_result_column(sweep, &net->probes.at[i]);
    return whole ? list_cases(sweep, log) : PN_NO_MEMORY;
}

static void read_results(const pn_state *state, double *result)
{
    const pn_network *net = state->net;
    const double customer = pn_customer_threshold(state);
    result[LOWEST] = NAN;
    result[LOWEST_NODE] = PN_NONE;
    for (pn_index node = 0; node < state->node_count; node++) {
        const double pressure = pn_state_pressure(state, node);
        result[DEMAND] +=
            isfinite(state->elevation[node]) ? pn_max(state->outflow[node], 0.0) : 0.0;
        result[SHORTFALL] += pn_max(state->shortfall[node], 0.0);
        if (state->inputs.required[node] > customer && isfinite(pressure) &&
            !(pressure >= result[LOWEST])) {
            result[LOWEST] = pressure;
            result[LOWEST_NODE] = node;
        }
    }
    const pn_checks checks = pn_checks_of(state);
    for (pn_index i = 0; i < checks.count; i++)
        result[FAILED_CHECKS] += checks.at[i].failures > 0;
    for (pn_index i = 0; i < net->probes.count; i++) {
        const pn_probe *probe = &net->probes.at[i];
        result[FIRST_PROBE + i] = probe->of_link
                                      ? pn_state_link(state, probe->element, probe->link_field)
                                      : pn_state_node(state, probe->element, probe->node_field);
        result[FIRST_PROBE + i] /= probe->unit ? pn_unit_in_si(net, probe->unit) : 1.0;
    }
}

static pn_status solve(const void *study, pn_worker *worker, const pn_index *cases, int count,
                       double *results)
{
    const pn_sweep *sweep = study;
    for (int i = 0; i < count; i++, results += sweep->width) {
        const pn_scenario *scenario = &sweep->net->scenarios.at[cases[i]];
        const pn_change *changes =
            scenario->change_count ? &sweep->net->changes.at[scenario->first_change] : NULL;
        const pn_status status = pn_worker_solve(worker, changes, scenario->change_count);
        results[PN_CASE_STATUS] = status;
        if (pn_solved(status))
            read_results(worker->state, results);
        pn_snapshot_restore(worker->state, worker->base);
        if (status == PN_NO_MEMORY)
            return status;
    }
    return PN_OK;
}

static const char *name(const pn_sweep *sweep, pn_index scenario)
{
    return sweep->net->scenarios.at[scenario].name;
}

static void put_cells(const pn_sweep *sweep, const double *result, pn_table *rows)
{
    for (pn_index i = DEMAND; i < sweep->width; i++)
        if (i == LOWEST_NODE)
            pn_table_put_text(rows, pn_node_id(sweep->net, (pn_index)result[i]));
        else
            pn_table_put_number(rows, result[i]);
}

static pn_impact impact(const pn_sweep *sweep, const double *result)
{
    (void)sweep;
    return (pn_impact){result[SHORTFALL], result[FAILED_CHECKS],
                       isnan(result[LOWEST]) ? INFINITY : -result[LOWEST]};
}

static bool fails_check(const pn_sweep *sweep, const double *result)
{
    (void)sweep;
    return result[FAILED_CHECKS] > 0.0;
}

const pn_sweep_type pn_batch_sweep = {
    "scenario", PN_STATE_OPTIONS "IDS ", prepare, solve, NULL, name, put_cells, impact,
    fails_check};
