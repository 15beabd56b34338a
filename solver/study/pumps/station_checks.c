/* The design checks of a station, over all of its cases. */
#include "solver/study/pumps/verdict.h"

/* The best that the duty pumps can do at top speed with this train out. */
static const pn_case *best_without(const pn_site *site, pn_index train, pn_index corner)
{
    const pn_case *best = NULL;
    for (pn_index i = 0; i < site->combination_count; i++) {
        const pn_case *run = pn_case_at(site, i, site->top_speed, corner);
        if (run->running->on_duty && !run->running->runs[train] && run->solved &&
            (!best || run->flow > best->flow))
            best = run;
    }
    return best;
}

/* Of trains that are alike the last is the last to run, so its absence is any one's. */
static bool is_last_of_kind(const pn_site *site, pn_index train)
{
    for (pn_index i = train + 1; i < site->train_count; i++)
        if (site->trains[i].kind == site->trains[train].kind)
            return false;
    return true;
}

static void check_firm_capacity(const pn_site *site, pn_verdict *verdict)
{
    const double inflow = site->given.peak_inflow;
    for (pn_index train = 0; train < site->train_count; train++)
        for (pn_index corner = 0; is_last_of_kind(site, train) && corner < site->corner_count;
             corner++) {
            const pn_case *best = best_without(site, train, corner);
            if (pn_verdict_weigh(verdict, best ? best->flow : 0.0, PN_LOWER_LIMIT,
                                 fmax(inflow, 0.0), site->trains[train].pumps[0]))
                verdict->in = best;
        }
    const bool unproven = site->capped && !(verdict->value >= inflow);
    if (unproven)
        *verdict = pn_no_verdict;
    if (isnan(inflow)) {
        verdict->limit = NAN;
        pn_verdict_lack(verdict, "peak_inflow", PN_NONE);
    } else if (unproven) {
        pn_verdict_lack(verdict, "a higher cap on combinations", PN_NONE);
    }
}

/* Between the stop and start levels. */
static double working_volume(const pn_pump_study *study, const pn_site *site)
{
    const pn_station *given = &site->given;
    const pn_range level = given->well_level;
    if (!isnan(given->well_volume) || !(level.high > level.low))
        return given->well_volume;
    const pn_node *well = &study->net->nodes.at[given->well];
    if (!isnan(given->well_area) || !well->tank)
        return given->well_area * (level.high - level.low);
    const double volume = pn_tank_volume(study->net, well->tank, level.high - well->elevation).y -
                          pn_tank_volume(study->net, well->tank, level.low - well->elevation).y;
    return volume > 0.0 ? volume : NAN;
}

/* A cycle takes V / q to fill and V / (Q - q) to empty, and is shortest at an inflow q = Q / 2. */
static void check_starts(const pn_site *site, double volume, pn_verdict *verdict)
{
    verdict->limit = site->given.limits.starts;
    if (isnan(volume))
        pn_verdict_lack(verdict, "well_volume", PN_NONE);
    const pn_index cases = site->speed_count * site->corner_count;
    for (pn_index i = 0; i < site->combination_count; i++)
        for (pn_index j = 0;
             site->combinations[i].trains == site->combinations[0].trains && j < cases; j++) {
            const pn_case *run = pn_case_at(site, i, 0, j);
            const double inflow = fmin(0.5 * run->flow, site->given.peak_inflow);
            if (run->flow > PN_NO_FLOW &&
                pn_verdict_weigh(verdict, 3600.0 * inflow * (1.0 - inflow / run->flow) / volume,
                                 PN_UPPER_LIMIT, site->given.limits.starts, PN_NONE))
                verdict->in = run;
        }
}

double pn_main_volume(const pn_pump_study *study, const pn_site *site)
{
    double volume = 0.0;
    for (const pn_step *step = site->steps; step < site->steps + site->step_count; step++) {
        const pn_link *pipe = &study->net->links.at[step->link];
        if (pn_step_is_main_pipe(step))
            volume += PN_PI / 4.0 * pipe->diameter * pipe->diameter * pipe->length;
    }
    return volume;
}

static void check_retention(const pn_pump_study *study, const pn_site *site, double volume,
                            pn_verdict *verdict)
{
    const pn_station *given = &site->given;
    verdict->limit = given->limits.retention;
    if (!(given->average_inflow > 0.0)) {
        pn_verdict_lack(verdict, "average_inflow", PN_NONE);
        return;
    }
    if (isnan(volume))
        pn_verdict_lack(verdict, "well_volume", PN_NONE);
    pn_verdict_weigh(verdict,
                     (fmax(volume, 0.0) + pn_main_volume(study, site)) / given->average_inflow,
                     PN_UPPER_LIMIT, given->limits.retention, PN_NONE);
}

void pn_site_check(const pn_pump_study *study, pn_site *site)
{
    for (int test = 0; test < PN_TESTS; test++)
        site->verdicts[test] = pn_no_verdict;
    const pn_case *const end = pn_case_at(site, site->combination_count, 0, 0);
    for (const pn_case *run = site->cases; run < end; run++) {
        site->unsolved |= !run->solved && run->running->on_duty;
        for (int test = 0; run->solved && run->running->on_duty && test < PN_CASE_TESTS; test++)
            pn_verdict_merge(&site->verdicts[test], &run->verdicts[test]);
    }
    const double volume = working_volume(study, site);
    if (!site->unsolved)
        check_firm_capacity(site, &site->verdicts[PN_TEST_FIRM_CAPACITY]);
    check_starts(site, volume, &site->verdicts[PN_TEST_STARTS]);
    check_retention(study, site, volume, &site->verdicts[PN_TEST_RETENTION]);
}
