/* The cases as rows: all of them for programs, and the governing ones for people. */
#include "solver/study/pumps/pumps.h"

/* ---- What all the tables share ---- */

pn_table *pn_station_table(const pn_pump_study *study, const pn_column *columns, pn_index count)
{
    pn_index studied = 0;
    for (pn_index i = 0; i < study->site_count; i++)
        studied += study->sites[i].cases != NULL;
    const pn_column station = {"station", studied > 1 ? "Station" : NULL, PN_CELL_TEXT, PN_PLAIN};
    pn_table *table = pn_table_create(PN_ROWS, &station, 1);
    for (pn_index i = 0; i < count; i++)
        pn_table_add_column(table, columns[i]);
    return table;
}

pn_table *pn_running_table(const pn_pump_study *study, const pn_site *site, const bool *runs)
{
    pn_table *list = pn_table_create_list(PN_CELL_TEXT, PN_PLAIN);
    for (pn_index i = 0; i < site->train_count; i++)
        for (pn_index j = 0; (!runs || runs[i]) && j < site->trains[i].pump_count; j++)
            pn_table_put_text(list, pn_link_id(study->net, site->trains[i].pumps[j]));
    return list;
}

pn_label pn_case_label(const pn_pump_study *study, const pn_site *site, const pn_case *run)
{
    enum { ROOM_FOR_IDS = 200 };
    pn_label label = {""};
    const size_t size = sizeof label.text;
    size_t length = 0;
    for (pn_index i = 0; i < run->running->pumps; i++) {
        const bool cut = length > ROOM_FOR_IDS;
        length += pn_format_text(label.text + length, size - length, "%s%.60s", i ? " + " : "",
                                 cut ? "..." : pn_link_id(study->net, run->duties[i].link));
        if (cut)
            break;
    }
    if (!isnan(run->speed) && (site->speed_count > 1 || run->speed != 1.0))
        length +=
            pn_format_text(label.text + length, size - length, " at %.4g%%", 100 * run->speed);
    if (site->corner_count > 1)
        pn_format_text(label.text + length, size - length, ", %s", run->corner->name);
    return label;
}

/* ---- Pumps ---- */

static const pn_column pump_columns[] = {
    {"id", "Pump", PN_CELL_TEXT, PN_PLAIN},
    PN_FIGURE("flow_m3s", "Flow", PN_FLOW),
    PN_FIGURE("head_m", "Head", PN_LENGTH),
    PN_FIGURE("best_flow_ratio", "Of best", PN_FRACTION),
    PN_FIGURE("efficiency", "Efficiency", PN_FRACTION),
    PN_FIGURE("power_w", "Power", PN_POWER),
    PN_FIGURE("specific_energy_jm3", "Energy", PN_ENERGY_PER_VOLUME),
    PN_FIGURE("npsh_available_m", "NPSHa", PN_LENGTH),
    PN_FIGURE("npsh_required_m", "NPSHr", PN_LENGTH),
    /* in `cases` only */
    PN_FIGURE("speed", "Speed", PN_FRACTION),
    PN_FIGURE("gain_m3s", "Gain", PN_FLOW)};
enum { BRIEF_PUMP_COLUMNS = 9 };

static void put_duty(const pn_pump_study *study, const pn_duty *duty, pn_table *table)
{
    const double values[] = {duty->flow,           duty->head,         duty->best_share,
                             duty->efficiency,     duty->power,        duty->power / duty->flow,
                             duty->npsh_available, duty->npsh_required};
    pn_table_put_text(table, pn_link_id(study->net, duty->link));
    for (pn_index i = 0; i < PN_LENGTH_OF(values); i++)
        pn_table_put_number(table, values[i]);
}

static pn_table *pumps_table(const pn_pump_study *study, const pn_case *run)
{
    pn_table *table = PN_TABLE(PN_ROWS, pump_columns);
    for (const pn_duty *duty = run->duties; duty < run->duties + run->running->pumps; duty++) {
        put_duty(study, duty, table);
        pn_table_put_number(table, duty->speed);
        pn_table_put_number(table, duty->gain);
    }
    return table;
}

/* ---- Cases ---- */

static const pn_column case_columns[] = {
    {"station", "Station", PN_CELL_TEXT, PN_PLAIN},
    {"running", "Running", PN_CELL_TABLE, PN_PLAIN},
    PN_FIGURE("speed", "Speed", PN_FRACTION),
    {"corner", "Corner", PN_CELL_TEXT, PN_PLAIN},
    PN_FIGURE("flow_m3s", "Flow", PN_FLOW),
    PN_FIGURE("gain_m3s", "Gain", PN_FLOW),
    PN_FIGURE("head_m", "Head", PN_LENGTH),
    PN_FIGURE("velocity_ms", "Velocity", PN_VELOCITY),
    PN_FIGURE("power_w", "Power", PN_POWER),
    PN_FIGURE("specific_energy_jm3", "Energy", PN_ENERGY_PER_VOLUME),
    PN_FIGURE("main_loss_m", "Main loss", PN_LENGTH),
    PN_FIGURE("well_m", "Well", PN_LENGTH),
    PN_FIGURE("delivery_m", "Delivery", PN_LENGTH),
    {"on_duty", "On duty", PN_CELL_FLAG, PN_PLAIN},
    {"converged", "Converged", PN_CELL_FLAG, PN_PLAIN},
    {"pumps", "Pumps", PN_CELL_TABLE, PN_PLAIN},
    {"checks", NULL, PN_CELL_TABLE, PN_PLAIN}};
/* After the station: those that name a case, and those of a summary. */
enum { NAMING_COLUMNS = 3, BRIEF_CASE_COLUMNS = 9 };

static void put_name(const pn_pump_study *study, const pn_site *site, const pn_case *run,
                     pn_table *table)
{
    pn_table_put_text(table, site->given.id);
    pn_table_put_inner(table, pn_running_table(study, site, run->running->runs));
    pn_table_put_number(table, pn_case_speed(run));
}

static void put_totals(const pn_case *run, pn_table *table)
{
    const double values[] = {run->flow,     run->gain,  run->head,
                             run->velocity, run->power, run->power / run->flow};
    for (pn_index i = 0; i < PN_LENGTH_OF(values); i++)
        pn_table_put_number(table, values[i]);
}

static void put_case(const pn_pump_study *study, const pn_site *site, const pn_case *run,
                     pn_table *table)
{
    put_name(study, site, run, table);
    pn_table_put_format(table, "%s", run->corner->name);
    put_totals(run, table);
    pn_table_put_number(table, run->main_loss);
    pn_table_put_number(table, run->well);
    pn_table_put_number(table, run->delivery);
    pn_table_put_flag(table, run->running->on_duty);
    pn_table_put_flag(table, run->solved);
    pn_table_put_inner(table, pumps_table(study, run));
    pn_table_put_inner(table, pn_case_checks_table(study, run));
}

/* ---- The governing cases ---- */

typedef struct {
    pn_table *cases, *duties, *pump_duties;
} tables;

/* A pump that is like an earlier one has the same duty, so it needs no row. */
static void put_governing(const pn_pump_study *study, const pn_site *site, const pn_case *run,
                          const char *extreme, tables to)
{
    put_name(study, site, run, to.duties);
    pn_table_put_format(to.duties, "%s%s", run->corner->name,
                        run->running->on_duty ? "" : ", with standby");
    put_totals(run, to.duties);
    const pn_duty *duty = run->duties;
    for (pn_index i = 0; run->running->on_duty && i < site->train_count; i++)
        for (pn_index j = 0; run->running->runs[i] && j < site->trains[i].pump_count; j++, duty++)
            if (site->trains[i].kind == i) {
                put_name(study, site, run, to.pump_duties);
                pn_table_put_text(to.pump_duties, extreme);
                put_duty(study, duty, to.pump_duties);
            }
}

static void put_site(const pn_pump_study *study, const pn_site *site, tables to)
{
    for (pn_index i = 0; i < site->combination_count; i++)
        for (pn_index speed = 0; speed < site->speed_count; speed++) {
            const pn_case *runs = pn_case_at(site, i, speed, 0);
            for (pn_index corner = 0; corner < site->corner_count; corner++)
                put_case(study, site, &runs[corner], to.cases);
            put_governing(study, site, runs, "as given", to);
            for (int side = -1; runs->running->on_duty && side <= 1; side += 2) {
                const pn_index corner = pn_extreme_corner(site, i, speed, side);
                if (corner)
                    put_governing(study, site, &runs[corner], side < 0 ? "least flow" : "most flow",
                                  to);
            }
        }
}

void pn_put_duties(const pn_pump_study *study, pn_table *record)
{
    const tables to = {PN_TABLE(PN_ROWS, case_columns),
                       pn_station_table(study, case_columns + 1, BRIEF_CASE_COLUMNS),
                       pn_station_table(study, case_columns + 1, NAMING_COLUMNS)};
    for (pn_index i = 0; i < BRIEF_PUMP_COLUMNS; i++)
        pn_table_add_column(to.pump_duties, pump_columns[i]);
    for (const pn_site *site = study->sites; site < study->sites + study->site_count; site++)
        if (site->cases)
            put_site(site->study, site, to);
    pn_table_add_inner(record, "duties", "Station duty", to.duties);
    pn_table_add_inner(record, "pump_duties", "Pump duty", to.pump_duties);
    pn_table_add_inner(record, "cases", "Cases", to.cases);
}
