/* The best single C and n for a zone of diameters and velocities. */
#include "core/physics/water.h"
#include "solver/study/roughness/cases.h"
#include "solver/study/roughness/fietz.h"

static pn_range span_of(const pn_number_list *list, pn_range otherwise)
{
    pn_range span = list->count ? (pn_range){INFINITY, -INFINITY} : otherwise;
    for (pn_index i = 0; i < list->count; i++)
        span = (pn_range){fmin(span.low, list->at[i]), fmax(span.high, list->at[i])};
    return span;
}

static pn_status check_fit(const pn_cases *cases)
{
    const pn_number_list *numbers = cases->options->numbers;
    const bool has_material = cases->pipe.detail->material != PN_NONE;
    const pn_index pipes = numbers[PN_OPTION_K].count + has_material;
    if (!numbers[PN_OPTION_DIAMETER].count)
        return pn_log_fail(cases->log, PN_BAD_ARGUMENT,
                           "a fit needs the least and greatest diameter, such as 100,600");
    if (pipes > 1 || (!pipes && numbers[PN_OPTION_C].count + numbers[PN_OPTION_N].count > 1) ||
        numbers[PN_OPTION_AGE].count > 1 || numbers[PN_OPTION_TEMPERATURE].count > 1 ||
        numbers[PN_OPTION_VISCOSITY].count > 1)
        return pn_log_fail(cases->log, PN_BAD_ARGUMENT,
                           "a fit is for one kind of pipe: give one k, or one material at one "
                           "age, and one temperature");
    return PN_OK;
}

static pn_status lay_out_zone(pn_cases *cases, pn_zone *zone)
{
    const pn_number_list *numbers = cases->options->numbers;
    cases->count = 1;
    pn_cases_choose(cases, 0);
    if (cases->pipe.detail->material != PN_NONE) /* then C and n are only on trial */
        cases->pipe.roughness[PN_HAZEN_WILLIAMS] = cases->pipe.roughness[PN_MANNING] = NAN;
    zone->diameter = span_of(&numbers[PN_OPTION_DIAMETER], (pn_range){NAN, NAN});
    zone->velocity = span_of(&numbers[PN_OPTION_VELOCITY], (pn_range){0.2, 6.0});
    zone->viscosity = pn_network_water(cases->net).viscosity;
    const pn_physics colebrook = pn_physics_exact(PN_DARCY_WEISBACH, zone->viscosity);
    pn_log *messages = pn_log_create();
    for (int step = 0; step < PN_ZONE_DIAMETERS; step++) {
        const bool end = step == 0 || step == PN_ZONE_DIAMETERS - 1;
        cases->pipe.diameter = pn_zone_diameter(zone, step);
        zone->k[step] =
            pn_roughness_of(cases->net, &cases->pipe, &colebrook, NAN, end ? messages : NULL).value;
    }
    return pn_cases_pass_on(cases, 0, messages);
}

static void put_trial(pn_table *trials, const pn_zone *zone, const pn_physics *physics,
                      const char *basis, double coefficient)
{
    pn_table_put_text(trials, pn_law_names[physics->law]);
    pn_table_put_text(trials, basis);
    pn_table_put_number(trials, physics->law == PN_MANNING ? NAN : coefficient);
    pn_table_put_number(trials, physics->law == PN_MANNING ? coefficient : NAN);
    pn_table_put_number(trials, pn_zone_share(zone, physics, coefficient, 0.05));
    pn_table_put_number(trials, pn_zone_share(zone, physics, coefficient, 0.10));
}

/* Returns the best coefficient. */
static double put_trials(pn_table *trials, const pn_zone *zone, pn_law law,
                         const pn_number_list *given)
{
    const pn_physics physics = pn_physics_exact(law, zone->viscosity);
    const double best = pn_zone_best(zone, &physics);
    put_trial(trials, zone, &physics, "best", best);
    for (pn_index i = 0; i < given->count; i++)
        put_trial(trials, zone, &physics, "given", given->at[i]);
    return best;
}

pn_status pn_cases_fit(pn_cases *cases, pn_table *record)
{
    static const pn_column trial_columns[] = {
        {"law", "Law", PN_CELL_TEXT, PN_PLAIN},
        {"basis", "Basis", PN_CELL_TEXT, PN_PLAIN},
        {"c", "C", PN_CELL_NUMBER, PN_PLAIN},
        {"n", "n", PN_CELL_NUMBER, PN_PLAIN},
        {"share_within_5", "Within 5%", PN_CELL_NUMBER, PN_FRACTION},
        {"share_within_10", "Within 10%", PN_CELL_NUMBER, PN_FRACTION}};
    pn_column columns[] = {{"min_diameter_m", "Least diameter", PN_CELL_NUMBER, PN_DIAMETER},
                           {"max_diameter_m", "Greatest diameter", PN_CELL_NUMBER, PN_DIAMETER},
                           {"min_velocity_ms", "Least velocity", PN_CELL_NUMBER, PN_VELOCITY},
                           {"max_velocity_ms", "Greatest velocity", PN_CELL_NUMBER, PN_VELOCITY},
                           {"k_m", "k at mid diameter", PN_CELL_NUMBER, PN_ROUGHNESS},
                           {"c", "Best C", PN_CELL_NUMBER, PN_PLAIN},
                           {"n", "Best n", PN_CELL_NUMBER, PN_PLAIN}};
    pn_zone zone;
    pn_status status = check_fit(cases);
    if (status == PN_OK)
        status = lay_out_zone(cases, &zone);
    if (status != PN_OK)
        return status;
    pn_table *trials = PN_TABLE(PN_ROWS, trial_columns);
    const pn_number_list *numbers = cases->options->numbers;
    const double c = put_trials(trials, &zone, PN_HAZEN_WILLIAMS, &numbers[PN_OPTION_C]);
    const double n = put_trials(trials, &zone, PN_MANNING, &numbers[PN_OPTION_N]);
    const double answer[] = {zone.diameter.low,
                             zone.diameter.high,
                             zone.velocity.low,
                             zone.velocity.high,
                             zone.k[PN_ZONE_DIAMETERS / 2],
                             c,
                             n};
    pn_cases_put_answers(cases, record, columns, PN_LENGTH_OF(columns), answer);
    pn_table_add_inner(record, "fits", "Share of the zone that is near Colebrook-White", trials);
    return PN_OK;
}
