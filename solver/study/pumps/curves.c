/* System curves, combined pump curves and preferred ranges, to be plotted together. All heads are
 * between the pumps' flanges, so the station's pipework is part of the system. */
#include "solver/study/pumps/bank.h"

enum { SYSTEM_POINTS = 17, PUMP_POINTS = 25 };

/* Enough flow, m3/s, to fill the main to its crest, and too little to lose any head. */
#define TRICKLE 1e-6

static const pn_column point_columns[] = {PN_FIGURE("flow_m3s", "Flow", PN_FLOW),
                                          PN_FIGURE("head_m", "Head", PN_LENGTH),
                                          /* of pump curves only */
                                          PN_FIGURE("efficiency", "Efficiency", PN_FRACTION)};

/* ---- Pump curves ---- */

static pn_table *pump_points(const pn_bank *b)
{
    pn_table *points = PN_TABLE(PN_ROWS, point_columns);
    const pn_duty *duties = b->run->duties;
    const pn_pump *lone =
        b->run->running->pumps == 1 ? b->study->net->links.at[duties->link].pump : NULL;
    bool boundless = false;
    for (pn_index i = 0; i < b->run->running->pumps; i++)
        boundless |= pn_curve_of_pump(b->study, duties[i].link)->form == PN_CONSTANT_POWER;
    const double run_out = pn_bank_run_out(b);
    for (int i = boundless ? PUMP_POINTS / 4 : 0; run_out > PN_NO_FLOW && i < PUMP_POINTS; i++) {
        const double flow = run_out * i / (PUMP_POINTS - 1);
        pn_table_put_number(points, flow);
        pn_table_put_number(points, pn_bank_head(b, flow));
        pn_table_put_number(
            points, lone && i ? pn_pump_efficiency(b->study->net, lone, duties->speed, flow) : NAN);
    }
    return points;
}

static void put_pump_curves(const pn_pump_study *study, const pn_site *site, pn_table *table)
{
    for (pn_index i = 0; i < site->combination_count; i++)
        for (pn_index speed = 0; speed < site->speed_count; speed++) {
            const pn_bank b = {study, site, pn_case_at(site, i, speed, 0)};
            pn_table_put_text(table, site->given.id);
            pn_table_put_inner(table, pn_running_table(study, site, b.run->running->runs));
            pn_table_put_number(table, pn_case_speed(b.run));
            pn_table_put_inner(table, pump_points(&b));
        }
}

/* ---- System curves ---- */

static void draw_from(pn_state *state, pn_index node, double flow)
{
    if (!pn_is_source(state->net, node))
        pn_state_change(state, (pn_change){PN_CHANGE_EXTRA_DEMAND, node, .value = flow});
}

/* The share of the flow that a train of the first stage has at the duty point. */
static double share_of(const pn_bank *b, const pn_duty *duty)
{
    return b->run->flow > PN_NO_FLOW ? duty->flow / b->run->flow : 1.0 / pn_bank_count(b, 0);
}

/* The first pumps are stopped, and the flow is taken out before them and put in after them. Pumps
 * in series go on running, and the head across them is added. */
static double system_head(pn_pump_study *study, const pn_bank *b, double flow)
{
    const pn_site *site = b->site;
    pn_state *state = study->state;
    pn_rig_set(study, site, b->run->running->runs, b->run->speed, b->run->corner);
    const pn_duty *duty = b->run->duties;
    for (pn_index i = 0; i < site->train_count; i++) {
        if (pn_bank_runs(b, i, 0)) {
            const pn_link *pump = &study->net->links.at[duty->link];
            study->arena.failed |= pn_state_set_status(state, duty->link, PN_CLOSED) != PN_OK;
            draw_from(state, pump->from, flow * share_of(b, duty));
            draw_from(state, pump->to, -flow * share_of(b, duty));
        }
        duty += b->run->running->runs[i] * site->trains[i].pump_count;
    }
    double work = pn_rig_solve(study, NULL) ? 0.0 : NAN;
    duty = b->run->duties;
    for (pn_index i = 0; i < site->train_count; i++)
        for (pn_index j = 0; b->run->running->runs[i] && j < site->trains[i].pump_count;
             j++, duty++) {
            const pn_link *link = &study->net->links.at[duty->link];
            const double passed =
                !j && pn_bank_runs(b, i, 0) ? flow * share_of(b, duty) : state->flow[duty->link];
            if (state->short_count &&
                (state->shortfall[link->from] != 0.0 || state->shortfall[link->to] != 0.0))
                work = NAN;
            if (passed > 0.0)
                work += passed * (state->head[link->to] - state->head[link->from]);
        }
    return work / flow;
}

/* Whether all the combinations pump between the same two nodes, and so meet the same system. */
static bool is_one_system(const pn_network *net, const pn_site *site)
{
    const pn_link *first = &net->links.at[site->trains[0].pumps[0]];
    for (const pn_train *each = site->trains; each < site->trains + site->train_count; each++)
        if (net->links.at[each->pumps[0]].from != first->from ||
            net->links.at[each->pumps[0]].to != first->to)
            return false;
    return true;
}

/* Where the station alone meets fixed demands, no other flow is possible and there is no curve. */
static void put_system_curve(pn_pump_study *study, const pn_bank *b, pn_table *table)
{
    pn_table *points = pn_table_create(PN_ROWS, point_columns, 2);
    const double most = fmax(pn_bank_run_out(b), 1.1 * b->run->flow);
    for (int i = 0; most > TRICKLE && i < SYSTEM_POINTS; i++) {
        const double flow = most * i / (SYSTEM_POINTS - 1);
        const double head = system_head(study, b, fmax(flow, TRICKLE));
        if (isnan(head) && (i >= 2 || pn_table_rows(points)))
            break;
        if (!isnan(head)) {
            pn_table_put_number(points, flow);
            pn_table_put_number(points, head);
        }
    }
    pn_table_put_text(table, b->site->given.id);
    pn_table_put_inner(table, pn_running_table(study, b->site, b->run->running->runs));
    pn_table_put_format(table, "%s", b->run->corner->name);
    pn_table_put_inner(table, points);
}

static void put_system_curves(pn_pump_study *study, const pn_site *site, pn_table *table)
{
    const bool one = is_one_system(study->net, site);
    for (pn_index i = 0; i < site->combination_count; i++) {
        const pn_combination *each = &site->combinations[i];
        if (one ? i < site->combination_count - 1 : i && each->trains == each[-1].trains)
            continue;
        const pn_index corners[] = {0, pn_extreme_corner(site, i, site->top_speed, -1.0),
                                    pn_extreme_corner(site, i, site->top_speed, 1.0)};
        for (pn_index j = 0; j < PN_LENGTH_OF(corners); j++) {
            const pn_bank b = {study, site, pn_case_at(site, i, site->top_speed, corners[j])};
            if ((!j || corners[j]) && b.run->solved)
                put_system_curve(study, &b, table);
        }
    }
}

/* ---- Preferred ranges ---- */

static void put_ranges(const pn_pump_study *study, const pn_site *site, pn_index pump,
                       pn_table *table)
{
    const double best = pn_best_flow(study->net, study->net->links.at[pump].pump);
    const double shares[] = {site->given.limits.best_flow.low, 1.0,
                             site->given.limits.best_flow.high};
    for (pn_index i = 0; !isnan(best) && i < site->speed_count; i++) {
        const double speed = pn_given_or(site->speeds[i], pn_own_speed(study, pump));
        pn_table_put_text(table, site->given.id);
        pn_table_put_text(table, pn_link_id(study->net, pump));
        pn_table_put_number(table, speed);
        for (pn_index j = 0; j < PN_LENGTH_OF(shares); j++) {
            const double flow = shares[j] * speed * best;
            pn_table_put_number(table, flow);
            pn_table_put_number(table, pn_pump_head(pn_curve_of_pump(study, pump), speed, flow).y);
        }
    }
}

void pn_put_curves(const pn_pump_study *study, pn_table *record)
{
    static const pn_column system_columns[] = {{"running", "Running", PN_CELL_TABLE, PN_PLAIN},
                                               {"corner", "Corner", PN_CELL_TEXT, PN_PLAIN},
                                               {"points", "Points", PN_CELL_TABLE, PN_PLAIN}};
    static const pn_column pump_columns[] = {{"running", "Running", PN_CELL_TABLE, PN_PLAIN},
                                             PN_FIGURE("speed", "Speed", PN_FRACTION),
                                             {"points", "Points", PN_CELL_TABLE, PN_PLAIN}};
    static const pn_column range_columns[] = {{"id", "Pump", PN_CELL_TEXT, PN_PLAIN},
                                              PN_FIGURE("speed", "Speed", PN_FRACTION),
                                              PN_FIGURE("low_flow_m3s", "Low flow", PN_FLOW),
                                              PN_FIGURE("low_head_m", "Head", PN_LENGTH),
                                              PN_FIGURE("best_flow_m3s", "Best flow", PN_FLOW),
                                              PN_FIGURE("best_head_m", "Head", PN_LENGTH),
                                              PN_FIGURE("high_flow_m3s", "High flow", PN_FLOW),
                                              PN_FIGURE("high_head_m", "Head", PN_LENGTH)};
    pn_table *systems = PN_STATION_TABLE(study, system_columns);
    pn_table *pumps = PN_STATION_TABLE(study, pump_columns);
    pn_table *ranges = PN_STATION_TABLE(study, range_columns);
    for (const pn_site *site = study->sites; site < study->sites + study->site_count; site++) {
        if (!site->cases)
            continue;
        put_system_curves(site->study, site, systems);
        put_pump_curves(site->study, site, pumps);
        for (pn_index i = 0; i < site->train_count; i++)
            for (pn_index j = 0; site->trains[i].kind == i && j < site->trains[i].pump_count; j++)
                put_ranges(site->study, site, site->trains[i].pumps[j], ranges);
    }
    pn_table_add_inner(record, "system_curves", "System curves", systems);
    pn_table_add_inner(record, "pump_curves", "Pump curves", pumps);
    pn_table_add_inner(record, "preferred_ranges", "Preferred ranges", ranges);
}
