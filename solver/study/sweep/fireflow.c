/* Fire flow: a given flow at each junction, or the most that keeps a residual pressure. */
#include "solver/results/findings.h"
#include "solver/study/sweep/available_flow.h"

#include <stdlib.h>

enum { FLOW = 1, PRESSURE, LOWEST, LOWEST_NODE, LIMIT_NODE, LIMIT_LINK, WIDTH };
enum { RANKED = 10 };

/* A customer that is under the residual already allows no fire flow that lowers it by more than
 * this. */
#define NOTICEABLE 1e-3

static bool is_junction(const pn_state *base, pn_index node)
{
    return base->net->nodes.at[node].type == PN_JUNCTION;
}

static bool set_least_pressures(pn_sweep *sweep)
{
    double *least_pressures = sweep->least_pressures[PN_FROM_RESIDUAL] =
        PN_TAKE(&sweep->arena, double, sweep->net->nodes.count);
    for (pn_index node = 0; least_pressures && node < sweep->net->nodes.count; node++) {
        least_pressures[node] = sweep->least_pressures[PN_FROM_ZERO][node];
        if (!isfinite(least_pressures[node]))
            continue;
        const double pressure = sweep->pressure[node];
        const bool below = pn_is_below_residual(sweep, node);
        least_pressures[node] = below ? pressure - NOTICEABLE : sweep->limit;
        sweep->any_below |= below;
        if (below)
            pn_log_add(
                sweep->findings,
                pn_warning("below-residual", pn_node_id(sweep->net, node), sweep->limit - pressure),
                "customer %s has only %s, so no hydrant that lowers it can give any flow",
                pn_node_id(sweep->net, node), pn_show(sweep->net, PN_PRESSURE, pressure).text);
    }
    return least_pressures != NULL;
}

static pn_status prepare(pn_sweep *sweep, pn_log *log)
{
    static const pn_column columns[] = {
        {"flow_m3s", "Flow", PN_CELL_NUMBER, PN_FLOW},
        {"pressure_m", "Pressure", PN_CELL_NUMBER, PN_PRESSURE},
        {"lowest_pressure_m", "Lowest customer", PN_CELL_NUMBER, PN_PRESSURE},
        {"lowest_node", "At", PN_CELL_TEXT, PN_PLAIN},
        {"limited_by", "Limited by", PN_CELL_TEXT, PN_PLAIN}};
    if (isnan(sweep->flow) ? isnan(sweep->limit) : sweep->flow <= 0.0)
        return pn_log_fail(log, PN_BAD_ARGUMENT,
                           "fire flow needs a positive flow, a residual pressure, or both");
    sweep->width = WIDTH;
    sweep->most_ranked = RANKED;
    const double stated = isnan(sweep->limit) ? sweep->net->limits.pressure.low : sweep->limit;
    sweep->check_limit = isnan(stated) ? 0.0 : stated;
    sweep->check = isnan(sweep->flow) ? NULL : "fire-flow";
    sweep->order = pn_lane_order(sweep->workers.at->state, &sweep->arena);
    if (!sweep->order || (!isnan(sweep->limit) && !set_least_pressures(sweep)) ||
        !pn_sweep_add_columns(sweep, columns, PN_LENGTH_OF(columns)))
        return PN_NO_MEMORY;
    return pn_log_outcome(sweep->findings, pn_sweep_list_cases(sweep, false, is_junction, log));
}

/* ---- Flow tests ---- */

static pn_status find_limiter(const pn_sweep *sweep, const pn_state *state, pn_flow_test *test)
{
    pn_index *limiters = pn_find_limiters(state);
    pn_index shortest = test->node;
    for (pn_index node = 0; node < state->node_count; node++)
        if (state->shortfall[node] - sweep->shortfall[node] >
            state->shortfall[shortest] - sweep->shortfall[shortest])
            shortest = node;
    test->limiter = limiters ? limiters[shortest] : PN_NONE;
    const pn_status status = limiters ? PN_OK : PN_NO_MEMORY;
    free(limiters);
    return status;
}

static pn_status test_alone(const pn_sweep *sweep, pn_worker *worker, const double *least_pressures,
                            pn_flow_test *test)
{
    const pn_state *state = worker->state;
    const pn_index at = test->node;
    *test = (pn_flow_test){.node = at,
                           .flow = test->flow,
                           .margin = INFINITY,
                           .critical = PN_NONE,
                           .limiter = PN_NONE};
    const pn_change demand = {PN_CHANGE_EXTRA_DEMAND, at, .value = test->flow};
    pn_status status = test->status = pn_worker_solve(worker, &demand, 1);
    if (pn_solved(status)) {
        test->pressure = pn_state_pressure(state, at);
        test->delivered =
            fmax(test->flow - fmax(state->shortfall[at] - sweep->shortfall[at], 0.0), 0.0);
        for (pn_index node = 0; node < state->node_count; node++) {
            const double margin = pn_state_pressure(state, node) - least_pressures[node];
            if (margin < test->margin) {
                test->margin = margin;
                test->critical = node;
            }
        }
        test->goes_short = status == PN_SHORTFALL && pn_sweep_extra_shortfall(sweep, state) > 0.0;
        test->status = test->goes_short ? PN_SHORTFALL : PN_OK;
        status = test->goes_short ? find_limiter(sweep, state, test) : PN_OK;
    }
    pn_snapshot_restore(worker->state, worker->base);
    return status == PN_NO_MEMORY ? status : PN_OK;
}

static pn_status test_all(const pn_sweep *sweep, pn_worker *worker, pn_pressure_datum kind,
                          pn_flow_test *const *tests, int count)
{
    pn_lane_solver *lanes = ((pn_lane_solver **)worker->scratch)[kind];
    if (lanes)
        pn_lane_solver_solve(lanes, tests, count);
    for (int i = 0; i < count; i++)
        if ((!lanes || tests[i]->status != PN_OK) &&
            test_alone(sweep, worker, sweep->least_pressures[kind], tests[i]) != PN_OK)
            return PN_NO_MEMORY;
    return PN_OK;
}

static void write_result(const pn_flow_test *test, const double *least_pressures, double *result)
{
    result[PN_CASE_STATUS] = test->status;
    result[FLOW] = test->delivered;
    result[PRESSURE] = test->pressure;
    result[LOWEST] =
        test->critical == PN_NONE ? NAN : test->margin + least_pressures[test->critical];
    result[LOWEST_NODE] = test->critical;
    const bool held_back = test->goes_short || test->delivered < test->flow;
    result[LIMIT_NODE] = held_back ? test->node : PN_NONE;
    result[LIMIT_LINK] = test->limiter;
}

static pn_status test_each(const pn_sweep *sweep, pn_worker *worker, const pn_index *nodes,
                           int count, double *results)
{
    pn_flow_test tests[PN_MOST_CHUNK], *each[PN_MOST_CHUNK] = {0};
    for (int i = 0; i < count; i++) {
        tests[i] = (pn_flow_test){.node = nodes[i], .flow = sweep->flow};
        each[i] = &tests[i];
    }
    const pn_status status = test_all(sweep, worker, PN_FROM_ZERO, each, count);
    for (int i = 0; status == PN_OK && i < count; i++, results += WIDTH)
        write_result(&tests[i], sweep->least_pressures[PN_FROM_ZERO], results);
    return status;
}

static void write_search(const pn_sweep *sweep, const pn_flow_search *s, double *result)
{
    const bool from_zero = sweep->any_below || s->passed.flow == 0.0;
    write_result(&s->passed, sweep->least_pressures[from_zero ? PN_FROM_ZERO : PN_FROM_RESIDUAL],
                 result);
    if (s->limit_node != PN_NONE) {
        result[LIMIT_NODE] = s->limit_node;
        result[LIMIT_LINK] = s->limit_link;
    }
}

static pn_status search_each(const pn_sweep *sweep, pn_worker *worker, const pn_index *nodes,
                             int count, double *results)
{
    pn_flow_search searches[PN_MOST_CHUNK];
    pn_flow_test *tests[PN_MOST_CHUNK];
    pn_status status = PN_OK;
    for (int i = 0; i < count; i++)
        searches[i] = pn_flow_search_start(sweep, nodes[i]);
    int open = count;
    while (open && status == PN_OK) {
        open = 0;
        for (int i = 0; i < count; i++)
            if (!searches[i].done)
                tests[open++] = &searches[i].trial;
        status = open ? test_all(sweep, worker, PN_FROM_RESIDUAL, tests, open) : PN_OK;
        for (int i = 0; status == PN_OK && i < count; i++)
            if (!searches[i].done)
                pn_flow_search_next(sweep, &searches[i]);
    }
    /* Where their limits differ, the customer nearest to its own need not be the lowest. */
    for (int i = 0; sweep->any_below && i < count; i++)
        if (searches[i].passed.flow > 0.0 && pn_solved(searches[i].passed.status))
            tests[open++] = &searches[i].passed;
    if (open && status == PN_OK)
        status = test_all(sweep, worker, PN_FROM_ZERO, tests, open);
    for (int i = 0; status == PN_OK && i < count; i++, results += WIDTH)
        write_search(sweep, &searches[i], results);
    return status;
}

static void free_lane_solvers(void *scratch)
{
    for (int kind = 0; kind < PN_DATUMS; kind++)
        pn_lane_solver_free(((pn_lane_solver **)scratch)[kind]);
    free(scratch);
}

/* A worker's scratch is one for each datum. They must be made before it solves any case. */
static bool create_lane_solvers(const pn_sweep *sweep, pn_worker *worker)
{
    const bool wanted[PN_DATUMS] = {[PN_FROM_ZERO] = isnan(sweep->limit) || sweep->any_below,
                                    [PN_FROM_RESIDUAL] = !isnan(sweep->limit)};
    pn_lane_solver **lanes = calloc(PN_DATUMS, sizeof *lanes);
    for (int kind = 0; lanes && kind < PN_DATUMS; kind++)
        if (wanted[kind] && pn_lane_solver_create(worker->state, sweep->least_pressures[kind],
                                                  &lanes[kind]) != PN_OK) {
            free_lane_solvers(lanes);
            return false;
        }
    return (worker->scratch = lanes) != NULL;
}

static pn_status solve(const void *study, pn_worker *worker, const pn_index *cases, int count,
                       double *results)
{
    const pn_sweep *sweep = study;
    if (!worker->scratch && !create_lane_solvers(sweep, worker))
        return PN_NO_MEMORY;
    return (isnan(sweep->limit) ? test_each : search_each)(sweep, worker, cases, count, results);
}

/* ---- Rows ---- */

static const char *name(const pn_sweep *sweep, pn_index node)
{
    return pn_node_id(sweep->net, node);
}

static void put_cells(const pn_sweep *sweep, const double *result, pn_table *rows)
{
    const char *link = pn_link_id(sweep->net, (pn_index)result[LIMIT_LINK]);
    pn_table_put_number(rows, result[FLOW]);
    pn_table_put_number(rows, result[PRESSURE]);
    pn_table_put_number(rows, result[LOWEST]);
    pn_table_put_text(rows, pn_node_id(sweep->net, (pn_index)result[LOWEST_NODE]));
    pn_table_put_text(rows, link ? link : pn_node_id(sweep->net, (pn_index)result[LIMIT_NODE]));
}

static pn_impact impact(const pn_sweep *sweep, const double *result)
{
    (void)sweep;
    const double pressure = isnan(result[PRESSURE]) ? -INFINITY : result[PRESSURE];
    return (pn_impact){-result[FLOW], -fmin(pressure, result[LOWEST]), -pressure};
}

static bool fails_check(const pn_sweep *sweep, const double *result)
{
    return result[FLOW] < sweep->flow ||
           (isnan(sweep->limit) &&
            fmin(result[PRESSURE], result[LOWEST]) < sweep->check_limit - PN_HEAD_TOLERANCE);
}

const pn_sweep_type pn_fireflow_sweep = {"the hydrant at",  PN_STATE_OPTIONS "IDS FLOW PRESSURE ",
                                         prepare,           solve,
                                         free_lane_solvers, name,
                                         put_cells,         impact,
                                         fails_check};
