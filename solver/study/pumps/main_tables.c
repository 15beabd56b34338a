/* The stations and their mains as rows: the long section, high points and surge figures. */
#include "solver/study/pumps/pumps.h"

static double route_length(const pn_pump_study *study, const pn_site *site)
{
    const pn_step *last = &site->steps[site->route_count - 1];
    return last->chainage + (last->spots ? study->net->links.at[last->link].length : 0.0);
}

static const pn_column station_columns[] = {{"id", "Station", PN_CELL_TEXT, PN_PLAIN},
                                            {"declared", NULL, PN_CELL_FLAG, PN_PLAIN},
                                            {"pumps", "Pumps", PN_CELL_TABLE, PN_PLAIN},
                                            PN_FIGURE("duty", "Duty", PN_COUNT),
                                            {"well", "From", PN_CELL_TEXT, PN_PLAIN},
                                            {"delivery", "To", PN_CELL_TEXT, PN_PLAIN},
                                            {"main", NULL, PN_CELL_TABLE, PN_PLAIN},
                                            PN_FIGURE("length_m", "Main", PN_LENGTH),
                                            PN_FIGURE("volume_m3", "Holds", PN_VOLUME),
                                            PN_FIGURE("combinations", "Combinations", PN_COUNT),
                                            {"capped", NULL, PN_CELL_FLAG, PN_PLAIN},
                                            PN_FIGURE("corners", "Corners", PN_COUNT)};

static void put_station(const pn_pump_study *study, const pn_site *site, pn_table *table)
{
    pn_table *pipes = pn_table_create_list(PN_CELL_TEXT, PN_PLAIN);
    for (const pn_step *step = site->steps; step < site->steps + site->step_count; step++)
        if (pn_step_is_main_pipe(step))
            pn_table_put_text(pipes, pn_link_id(study->net, step->link));
    pn_table_put_text(table, site->given.id);
    pn_table_put_flag(table, site->declared);
    pn_table_put_inner(table, pn_running_table(study, site, NULL));
    pn_table_put_number(table, site->given.duty);
    pn_table_put_text(table, pn_node_id(study->net, site->given.well));
    pn_table_put_text(table, pn_node_id(study->net, site->given.delivery));
    pn_table_put_inner(table, pipes);
    pn_table_put_number(table, route_length(study, site));
    pn_table_put_number(table, pn_main_volume(study, site));
    pn_table_put_number(table, site->combination_count);
    pn_table_put_flag(table, site->capped);
    pn_table_put_number(table, site->corner_count);
}

/* ---- Along the main ---- */

static const pn_column section_columns[] = {
    PN_FIGURE("chainage_m", "Chainage", PN_LENGTH),
    {"pipe", "Pipe", PN_CELL_TEXT, PN_PLAIN},
    {"node", "Node", PN_CELL_TEXT, PN_PLAIN},
    {"air_valve", "Air valve", PN_CELL_FLAG, PN_PLAIN},
    PN_FIGURE("level_m", "Level", PN_LENGTH),
    PN_FIGURE("lowest_grade_m", "Lowest grade", PN_LENGTH),
    PN_FIGURE("min_pressure_m", "Least pressure", PN_PRESSURE),
    /* not for high points */
    PN_FIGURE("ground_m", "Ground", PN_LENGTH),
    PN_FIGURE("highest_grade_m", "Highest", PN_LENGTH),
    PN_FIGURE("duty_grade_m", "Duty", PN_LENGTH),
    PN_FIGURE("static_grade_m", "At rest", PN_LENGTH),
    PN_FIGURE("shut_off_grade_m", "Shut-off", PN_LENGTH),
    PN_FIGURE("rating_grade_m", "Rating", PN_LENGTH),
    {"high_point", "High point", PN_CELL_FLAG, PN_PLAIN}};
enum { HIGH_POINT_COLUMNS = 7 };

static void put_spot(const pn_pump_study *study, const pn_site *site, const pn_step *step,
                     const pn_spot *spot, pn_table *table)
{
    const pn_network *net = study->net;
    pn_table_put_text(table, site->given.id);
    pn_table_put_number(table, step->chainage + spot->along);
    pn_table_put_text(table, pn_link_id(net, step->link));
    pn_table_put_text(table, pn_node_id(net, spot->node));
    pn_table_put_flag(table, spot->node != PN_NONE && net->nodes.at[spot->node].air_valve);
    pn_table_put_number(table, spot->level);
    pn_table_put_number(table, spot->lowest);
    pn_table_put_number(table, pn_spot_pressure(spot, spot->lowest));
}

/* A node between two pipes has one row. */
static void put_section(const pn_pump_study *study, const pn_site *site, pn_table *table)
{
    for (const pn_step *step = site->steps; step < site->steps + site->route_count; step++)
        for (pn_index i = step > site->steps && step[-1].spots; i < step->spots; i++) {
            const pn_spot *spot = &site->spots[step->first_spot + i];
            const pn_link_detail *pipe = pn_link_details(&study->net->links.at[step->link]);
            put_spot(study, site, step, spot, table);
            pn_table_put_number(table, spot->level + pipe->cover);
            pn_table_put_number(table, spot->highest);
            pn_table_put_number(table, spot->at_duty);
            pn_table_put_number(table, spot->at_rest);
            pn_table_put_number(table,
                                spot->at_shut_off < PN_GREATEST_LIFT ? spot->at_shut_off : NAN);
            pn_table_put_number(table, spot->level + pipe->rating);
            pn_table_put_flag(table, pn_spot_is_high(site, step, i));
        }
}

static void put_high_points(const pn_pump_study *study, const pn_site *site, pn_table *table)
{
    for (const pn_step *step = site->steps; step < site->steps + site->step_count; step++)
        for (pn_index i = 0; i < step->spots; i++)
            if (pn_spot_is_high(site, step, i))
                put_spot(study, site, step, &site->spots[step->first_spot + i], table);
}

/* ---- Surge ---- */

static const pn_column surge_columns[] = {PN_FIGURE("wave_speed_ms", "Wave speed", PN_VELOCITY),
                                          PN_FIGURE("period_s", "2L/a", PN_TIME),
                                          PN_FIGURE("rise_m", "aV/g", PN_LENGTH)};

/* The wave speed is the main's length over the time that a wave takes along it. */
static void put_surge(const pn_pump_study *study, const pn_site *site, pn_table *table)
{
    double length = 0.0, time = 0.0;
    for (const pn_step *step = site->steps; step < site->steps + site->route_count; step++)
        if (pn_step_is_main_pipe(step)) {
            length += study->net->links.at[step->link].length;
            time += study->net->links.at[step->link].length / pn_wave_speed(study, step->link);
        }
    if (!(time > 0.0))
        return;
    pn_table_put_text(table, site->given.id);
    pn_table_put_number(table, length / time);
    pn_table_put_number(table, 2.0 * time);
    pn_table_put_number(table, site->surge_rise);
}

void pn_put_main(const pn_pump_study *study, pn_table *record)
{
    pn_table *stations = PN_TABLE(PN_ROWS, station_columns);
    pn_table *section = PN_STATION_TABLE(study, section_columns);
    pn_table *high_points = pn_station_table(study, section_columns, HIGH_POINT_COLUMNS);
    pn_table *surge = PN_STATION_TABLE(study, surge_columns);
    for (const pn_site *site = study->sites; site < study->sites + study->site_count; site++) {
        if (!site->cases)
            continue;
        put_station(site->study, site, stations);
        put_section(site->study, site, section);
        put_high_points(site->study, site, high_points);
        put_surge(site->study, site, surge);
    }
    pn_table_add_inner(record, "stations", "Stations", stations);
    pn_table_add_inner(record, "high_points", "High points", high_points);
    pn_table_add_inner(record, "surge_screen", "Joukowsky screen (not a surge analysis)", surge);
    pn_table_add_inner(record, "long_section", "Long section", section);
}
