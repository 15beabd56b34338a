/* System curves, combined pump curves and preferred ranges, to be plotted together. All heads are
 * between the pumps' flanges, so the station's pipework is part of the system. */
#include "solver/study/pumps/pumps.h"

enum { SYSTEM_POINTS = 17, PUMP_POINTS = 25 };

/* Enough flow, m3/s, to fill the main to its crest, and too little to lose any head. */
#define TRICKLE 1e-6

static const pn_column point_columns[] = {
    {"flow_m3s", "Flow", PN_CELL_NUMBER, PN_FLOW},
    {"head_m", "Head", PN_CELL_NUMBER, PN_LENGTH},
    /* of pump curves only */
    {"efficiency", "Efficiency", PN_CELL_NUMBER, PN_FRACTION}};

/* ---- Pump curves ---- */

static pn_table *pump_points(const pn_pump_case *c)
{
    pn_table *points = PN_TABLE(PN_ROWS, point_columns);
    const pn_pump_study *study = c->station->study;
    const pn_duty *duties = c->duties;
    const pn_pump *lone = c->running->pumps == 1 ? study->net->links.at[duties->link].pump : NULL;
    bool boundless = false; /* at constant power, the head has no bound at low flow */
    for (pn_index i = 0; i < c->running->pumps; i++)
        boundless |= study->curves[duties[i].link]->form == PN_CONSTANT_POWER;
    const double run_out = pn_combined_run_out(c);
    for (int i = boundless ? PUMP_POINTS / 4 : 0; run_out > PN_NO_FLOW && i < PUMP_POINTS; i++) {
        const double flow = run_out * i / (PUMP_POINTS - 1);
        pn_table_put_number(points, flow);
        pn_table_put_number(points, pn_combined_head(c, flow));
        pn_table_put_number(
            points, lone && i ? pn_pump_efficiency(study->net, lone, duties->speed, flow) : NAN);
    }
    return points;
}

static void put_pump_curves(const pn_pump_station *station, pn_table *table)
{
    for (pn_index i = 0; i < station->combination_count; i++)
        for (pn_index speed = 0; speed < station->given.speed_count; speed++) {
            const pn_pump_case *c = pn_case_at(station, i, speed, 0);
            pn_table_put_text(table, station->given.id);
            pn_table_put_inner(table, pn_running_table(station, c->running->runs));
            pn_table_put_number(table, pn_case_speed(c));
            pn_table_put_inner(table, pump_points(c));
        }
}

/* ---- System curves ---- */

/* A leading pump's share of the station's flow is that which it has at the duty point. */
static double share_of(const pn_pump_case *c, const pn_duty *duty)
{
    return c->flow > PN_NO_FLOW ? duty->flow / c->flow : 1.0 / c->running->first_stage_trains;
}

/* Stop the pump, and force a flow past it as demands. A reservoir or tank needs and takes none. */
static void force_flow(pn_pump_study *study, pn_index link, double flow)
{
    const pn_link *pump = &study->net->links.at[link];
    study->arena->failed |= pn_state_set_status(study->state, link, PN_CLOSED) != PN_OK;
    pn_state_change(study->state, (pn_change){PN_CHANGE_EXTRA_DEMAND, pump->from, .value = flow});
    pn_state_change(study->state, (pn_change){PN_CHANGE_EXTRA_DEMAND, pump->to, .value = -flow});
}

/* The head that the station must add to pass a flow: sum(Q H) over its pumps, divided by that flow.
 * It is forced past the leading pumps, while those in series with them go on running. */
static double system_head(const pn_pump_case *c, double flow)
{
    pn_pump_study *study = c->station->study;
    const pn_state *state = study->state;
    const pn_duty *const end = c->duties + c->running->pumps;
    pn_case_set(c->station, c->running->runs, c->speed, c->corner);
    for (const pn_duty *duty = c->duties; duty < end; duty++)
        if (duty->leads)
            force_flow(study, duty->link, flow * share_of(c, duty));
    double work = pn_case_solve(study, NULL) ? 0.0 : NAN;
    for (const pn_duty *duty = c->duties; duty < end; duty++) {
        const pn_index from = study->graph.from[duty->link], to = study->graph.to[duty->link];
        const double passed = duty->leads ? flow * share_of(c, duty) : state->flow[duty->link];
        if (state->short_count && (state->shortfall[from] != 0.0 || state->shortfall[to] != 0.0))
            return NAN;
        if (passed > 0.0)
            work += passed * (state->head[to] - state->head[from]);
    }
    return work / flow;
}

/* Whether all the combinations pump between the same two nodes, and so meet the same system. */
static bool is_one_system(const pn_pump_station *station)
{
    const pn_index *from = station->study->graph.from, *to = station->study->graph.to;
    for (pn_index i = 1, first = station->trains[0].pumps[0]; i < station->train_count; i++) {
        const pn_index pump = station->trains[i].pumps[0];
        if (from[pump] != from[first] || to[pump] != to[first])
            return false;
    }
    return true;
}

/* Where the station alone meets fixed demands, no other flow is possible and there is no curve. */
static void put_system_curve(const pn_pump_case *c, double done, pn_table *table)
{
    pn_table *points = pn_table_create(PN_ROWS, point_columns, 2);
    const double most = fmax(pn_combined_run_out(c), 1.1 * c->flow);
    for (int i = 0;
         most > TRICKLE && i < SYSTEM_POINTS && pn_station_progress(c->station, true, done); i++) {
        const double flow = most * i / (SYSTEM_POINTS - 1);
        const double head = system_head(c, fmax(flow, TRICKLE));
        if (!isnan(head)) {
            pn_table_put_number(points, flow);
            pn_table_put_number(points, head);
        } else if (i >= 2 || pn_table_rows(points)) {
            break;
        }
    }
    pn_table_put_text(table, c->station->given.id);
    pn_table_put_inner(table, pn_running_table(c->station, c->running->runs));
    pn_table_put_format(table, "%s", c->corner->name);
    pn_table_put_inner(table, points);
}

/* For each number of trains, or once for all: as given, and at the least and the most flow. */
static void put_system_curves(const pn_pump_station *station, pn_table *table)
{
    const bool one = is_one_system(station);
    for (pn_index i = 0; i < station->combination_count; i++) {
        const pn_combination *each = &station->combinations[i];
        if (one ? i < station->combination_count - 1 : i && each->trains == each[-1].trains)
            continue;
        const pn_pump_case *row = pn_case_at(station, i, station->top_speed, 0);
        const pn_pump_case *cases[] = {row, pn_extreme_case(row, -1), pn_extreme_case(row, 1)};
        for (pn_index j = 0; j < PN_LENGTH_OF(cases); j++)
            if ((!j || cases[j] != row) && cases[j]->solved)
                put_system_curve(cases[j], (i + j / 3.0) / station->combination_count, table);
    }
}

/* ---- Preferred ranges ---- */

static void put_ranges(const pn_pump_station *station, pn_index pump, pn_table *table)
{
    const pn_pump_study *study = station->study;
    const double best = pn_best_flow(study->net, study->net->links.at[pump].pump);
    const pn_range preferred = station->given.limits.best_flow;
    const double shares[] = {preferred.low, 1.0, preferred.high};
    for (pn_index i = 0; !isnan(best) && i < station->given.speed_count; i++) {
        const double speed = pn_pump_speed(study, pump, station->given.speeds[i]);
        pn_table_put_text(table, station->given.id);
        pn_table_put_text(table, pn_link_id(study->net, pump));
        pn_table_put_number(table, speed);
        for (pn_index j = 0; j < PN_LENGTH_OF(shares); j++) {
            const double flow = shares[j] * speed * best;
            pn_table_put_number(table, flow);
            pn_table_put_number(table, pn_pump_head(study->curves[pump], speed, flow).y);
        }
    }
}

void pn_add_curve_tables(const pn_pump_study *whole, pn_table *record)
{
    static const pn_column system_columns[] = {{"running", "Running", PN_CELL_TABLE, PN_PLAIN},
                                               {"corner", "Corner", PN_CELL_TEXT, PN_PLAIN},
                                               {"points", "Points", PN_CELL_TABLE, PN_PLAIN}};
    static const pn_column pump_columns[] = {{"running", "Running", PN_CELL_TABLE, PN_PLAIN},
                                             {"speed", "Speed", PN_CELL_NUMBER, PN_FRACTION},
                                             {"points", "Points", PN_CELL_TABLE, PN_PLAIN}};
    static const pn_column range_columns[] = {
        {"id", "Pump", PN_CELL_TEXT, PN_PLAIN},
        {"speed", "Speed", PN_CELL_NUMBER, PN_FRACTION},
        {"low_flow_m3s", "Low flow", PN_CELL_NUMBER, PN_FLOW},
        {"low_head_m", "Head", PN_CELL_NUMBER, PN_LENGTH},
        {"best_flow_m3s", "Best flow", PN_CELL_NUMBER, PN_FLOW},
        {"best_head_m", "Head", PN_CELL_NUMBER, PN_LENGTH},
        {"high_flow_m3s", "High flow", PN_CELL_NUMBER, PN_FLOW},
        {"high_head_m", "Head", PN_CELL_NUMBER, PN_LENGTH}};
    pn_table *systems = PN_STATION_TABLE(whole, system_columns);
    pn_table *pumps = PN_STATION_TABLE(whole, pump_columns);
    pn_table *ranges = PN_STATION_TABLE(whole, range_columns);
    for (pn_index i = 0; i < whole->wanted_count && !whole->cancelled; i++) {
        const pn_pump_station *station = whole->wanted[i];
        put_system_curves(station, systems);
        put_pump_curves(station, pumps);
        for (pn_index kind = 0; kind < station->kind_count; kind++)
            for (pn_index j = 0; j < station->kinds[kind]->pump_count; j++)
                put_ranges(station, station->kinds[kind]->pumps[j], ranges);
    }
    pn_table_add_inner(record, "system_curves", "System curves", systems);
    pn_table_add_inner(record, "pump_curves", "Pump curves", pumps);
    pn_table_add_inner(record, "preferred_ranges", "Preferred ranges", ranges);
}
