/* Outages: each pipe or pump closed in turn. */
#include "solver/study/sweep/sweep.h"

/* Only what the outage itself does is counted: not customers that were dry or low already. */
enum { LOST = 1, CUT_OFF, LOW_COUNT, LOW_DEMAND, LOWEST, LOWEST_NODE, FIRST_NAMED };
enum { NAMED = 5, WIDTH = FIRST_NAMED + NAMED };

static bool is_in_service(const pn_state *base, pn_index link)
{
    const pn_link_type type = base->net->links.at[link].type;
    return (type == PN_PIPE || type == PN_PUMP) && !pn_state_shut(base, link);
}

static pn_status prepare(pn_sweep *sweep, pn_log *log)
{
    static const pn_column columns[] = {
        {"lost_demand_m3s", "Demand lost", PN_CELL_NUMBER, PN_FLOW},
        {"cut_off", "Cut off", PN_CELL_NUMBER, PN_COUNT},
        {"under_limit", "Under limit", PN_CELL_NUMBER, PN_COUNT},
        {"under_limit_demand_m3s", "Their demand", PN_CELL_NUMBER, PN_FLOW},
        {"lowest_pressure_m", "Lowest customer", PN_CELL_NUMBER, PN_PRESSURE},
        {"lowest_node", "At", PN_CELL_TEXT, PN_PLAIN},
        {"under_limit_nodes", "Worst under limit", PN_CELL_TEXT, PN_PLAIN}};
    const double stated = isnan(sweep->limit) ? sweep->net->limits.pressure.low : sweep->limit;
    sweep->width = WIDTH;
    sweep->most_ranked = INT32_MAX;
    sweep->check = "supply-kept";
    sweep->check_limit = isnan(stated) ? 0.0 : stated;
    if (!pn_sweep_add_columns(sweep, columns, PN_LENGTH_OF(columns)))
        return PN_NO_MEMORY;
    return pn_sweep_list_cases(sweep, true, is_in_service, log);
}

/* Keep the lowest few, lowest first. */
static void name_low_node(const pn_state *state, pn_index node, double *named)
{
    for (int i = 0; i < NAMED && node != PN_NONE; i++) {
        const pn_index other = (pn_index)named[i];
        if (other == PN_NONE || pn_state_pressure(state, node) < pn_state_pressure(state, other)) {
            named[i] = node;
            node = other;
        }
    }
}

static void read_results(const pn_sweep *sweep, const pn_state *state, double *result)
{
    const double limit = sweep->check_limit - PN_HEAD_TOLERANCE;
    double lowest = INFINITY;
    result[LOST] = pn_sweep_extra_shortfall(sweep, state);
    result[PN_CASE_STATUS] = result[LOST] > 0.0 ? PN_SHORTFALL : PN_OK;
    for (int i = LOWEST_NODE; i < WIDTH; i++)
        result[i] = PN_NONE;
    for (pn_index node = 0; node < state->node_count; node++) {
        const double pressure = pn_state_pressure(state, node);
        if (pressure >= lowest && pressure >= limit)
            continue;
        if (!isfinite(sweep->least_pressures[PN_FROM_ZERO][node]))
            continue;
        result[CUT_OFF] += isnan(pressure) != 0;
        if (pressure < limit && sweep->pressure[node] >= limit) {
            name_low_node(state, node, result + FIRST_NAMED);
            result[LOW_COUNT]++;
            result[LOW_DEMAND] += state->inputs.required[node];
        }
        if (pressure < lowest) {
            lowest = pressure;
            result[LOWEST_NODE] = node;
        }
    }
    result[LOWEST] = isinf(lowest) ? NAN : lowest;
}

static pn_status solve(const void *study, pn_worker *worker, const pn_index *cases, int count,
                       double *results)
{
    const pn_sweep *sweep = study;
    for (int i = 0; i < count; i++, results += WIDTH) {
        const pn_change closure = {PN_CHANGE_STATUS, cases[i], .status = PN_CLOSED};
        const pn_status status = pn_worker_solve(worker, &closure, 1);
        results[PN_CASE_STATUS] = status;
        if (pn_solved(status))
            read_results(sweep, worker->state, results);
        pn_snapshot_restore(worker->state, worker->base);
        if (status == PN_NO_MEMORY)
            return status;
    }
    return PN_OK;
}

static const char *name(const pn_sweep *sweep, pn_index link)
{
    return pn_link_id(sweep->net, link);
}

static void put_cells(const pn_sweep *sweep, const double *result, pn_table *rows)
{
    for (int i = LOST; i <= LOWEST; i++)
        pn_table_put_number(rows, result[i]);
    pn_table_put_text(rows, pn_node_id(sweep->net, (pn_index)result[LOWEST_NODE]));
    const char *ids[NAMED], *commas[NAMED];
    for (int i = 0; i < NAMED; i++) {
        const bool named = i < result[LOW_COUNT];
        ids[i] = named ? pn_node_id(sweep->net, (pn_index)result[FIRST_NAMED + i]) : "";
        commas[i] = named ? ", " : "";
    }
    if (result[LOW_COUNT] > 0.0)
        pn_table_put_format(rows, "%s%s%s%s%s%s%s%s%s", ids[0], commas[1], ids[1], commas[2],
                            ids[2], commas[3], ids[3], commas[4], ids[4]);
    else
        pn_table_put_nothing(rows);
}

static bool fails_check(const pn_sweep *sweep, const double *result)
{
    (void)sweep;
    return result[LOST] > 0.0 || result[CUT_OFF] > 0.0 || result[LOW_COUNT] > 0.0;
}

static pn_impact impact(const pn_sweep *sweep, const double *result)
{
    return (pn_impact){fails_check(sweep, result) ? result[LOST] : NAN, result[LOW_DEMAND],
                       isnan(result[LOWEST]) ? INFINITY : -result[LOWEST]};
}

const pn_sweep_type pn_outage_sweep = {"the outage of",
                                       PN_STATE_OPTIONS "IDS PRESSURE ",
                                       prepare,
                                       solve,
                                       NULL,
                                       name,
                                       put_cells,
                                       impact,
                                       fails_check};
