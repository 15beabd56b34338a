/* The design checks of a station, over all of its cases. */
#include "solver/study/pumps/pumps.h"

/* The best that the duty pumps can do at top speed with this train out. */
static const pn_pump_case *best_without(const pn_pump_station *station, pn_index train,
                                        pn_index corner)
{
    const pn_pump_case *best = NULL;
    for (pn_index i = 0; i < station->combination_count; i++) {
        const pn_pump_case *c = pn_case_at(station, i, station->top_speed, corner);
        if (c->running->on_duty && !c->running->runs[train] && c->solved &&
            (!best || c->flow > best->flow))
            best = c;
    }
    return best;
}

/* Of trains that are alike the last is the last to run, so its absence is any one's. */
static bool is_last_of_kind(const pn_pump_station *station, pn_index train)
{
    for (pn_index i = train + 1; i < station->train_count; i++)
        if (station->trains[i].kind == station->trains[train].kind)
            return false;
    return true;
}

static void check_firm_capacity(const pn_pump_station *station, pn_verdict *verdict)
{
    const double inflow = station->given.peak_inflow;
    for (pn_index train = 0; train < station->train_count; train++)
        for (pn_index corner = 0; is_last_of_kind(station, train) && corner < station->corner_count;
             corner++) {
            const pn_pump_case *best = best_without(station, train, corner);
            if (pn_verdict_add(verdict, best ? best->flow : 0.0, PN_MINIMUM, fmax(inflow, 0.0),
                               station->trains[train].pumps[0]))
                verdict->in = best;
        }
    const bool unproven = station->capped && !(verdict->value >= inflow);
    if (unproven)
        *verdict = pn_no_verdict;
    if (isnan(inflow)) {
        verdict->limit = NAN;
        pn_verdict_needs(verdict, "peak_inflow", PN_NONE);
    } else if (unproven) {
        pn_verdict_needs(verdict, "a higher cap on combinations", PN_NONE);
    }
}

/* Between the stop and start levels. */
static double working_volume(const pn_pump_station *station)
{
    const pn_network *net = station->study->net;
    const pn_station *given = &station->given;
    const pn_range level = given->well_level;
    if (!isnan(given->well_volume) || !(level.high > level.low))
        return given->well_volume;
    const pn_node *well = &net->nodes.at[given->well];
    if (!isnan(given->well_area) || !well->tank)
        return given->well_area * (level.high - level.low);
    const double volume = pn_tank_volume(net, well->tank, level.high - well->elevation).y -
                          pn_tank_volume(net, well->tank, level.low - well->elevation).y;
    return volume > 0.0 ? volume : NAN;
}

/* A cycle takes V / q to fill and V / (Q - q) to empty, so there are 3600 q (1 - q / Q) / V starts
 * an hour. They are most at an inflow q = Q / 2. */
static void check_starts(const pn_pump_station *station, double volume, pn_verdict *verdict)
{
    verdict->limit = station->given.limits.starts;
    if (isnan(volume))
        pn_verdict_needs(verdict, "well_volume", PN_NONE);
    for (const pn_pump_case *c = station->cases; c < station->cases + pn_case_count(station); c++) {
        const double inflow = fmin(0.5 * c->flow, station->given.peak_inflow);
        const double starts = 3600.0 * inflow * (1.0 - inflow / c->flow) / volume;
        if (c->running->trains == station->combinations[0].trains && c->flow > PN_NO_FLOW &&
            pn_verdict_add(verdict, starts, PN_MAXIMUM, verdict->limit, PN_NONE))
            verdict->in = c;
    }
}

static void check_retention(const pn_pump_station *station, double volume, pn_verdict *verdict)
{
    const pn_station *given = &station->given;
    verdict->limit = given->limits.retention;
    if (!(given->average_inflow > 0.0)) {
        pn_verdict_needs(verdict, "average_inflow", PN_NONE);
        return;
    }
    if (isnan(volume))
        pn_verdict_needs(verdict, "well_volume", PN_NONE);
    pn_verdict_add(verdict, (fmax(volume, 0.0) + pn_main_volume(station)) / given->average_inflow,
                   PN_MAXIMUM, given->limits.retention, PN_NONE);
}

void pn_station_check(pn_pump_station *station)
{
    for (int test = 0; test < PN_TESTS; test++)
        station->verdicts[test] = pn_no_verdict;
    for (const pn_pump_case *c = station->cases; c < station->cases + pn_case_count(station); c++) {
        station->unsolved |= !c->solved && c->running->on_duty;
        for (int test = 0; c->solved && c->running->on_duty && test < PN_CASE_TESTS; test++)
            pn_verdict_merge(&station->verdicts[test], &c->verdicts[test]);
    }
    const double volume = working_volume(station);
    if (!station->unsolved)
        check_firm_capacity(station, &station->verdicts[PN_TEST_FIRM_CAPACITY]);
    check_starts(station, volume, &station->verdicts[PN_TEST_STARTS]);
    check_retention(station, volume, &station->verdicts[PN_TEST_RETENTION]);
}
