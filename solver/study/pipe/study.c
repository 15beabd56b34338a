/* One pipe: whichever of diameter, flow, velocity, gradient, depth and roughness is missing. */
#include "solver/study/pipe/question.h"
#include "solver/study/pipe/uniform.h"
#include "solver/study/roughness/equivalent.h"

#define SELF_CLEANSING_VELOCITY 0.75

/* What is found for one row. All that does not apply is NAN, and a flag is otherwise 0 or 1. */
typedef struct {
    pn_uniform flow;        /* with the gradient at which the pipe is laid */
    pn_uniform full, upper; /* of a part-full pipe: at full bore, and at its other depth */
    pn_uniform next;        /* in the next standard size */
    pn_equivalent friction;
    double units, min_velocity, self_cleansing, surcharged;
    const char *source; /* of the roughness */
} answer;

/* A stated flow, rain and foul flow add up, as in a combined sewer. The last is k sqrt(DU) l/s, for
 * the frequency factor k and the sum of the discharge units. */
static pn_uniform knowns(const pn_question *asked, answer *a)
{
    const double *given = asked->calc.given;
    const double units =
        asked->discharge_units + pn_given_or(given[PN_OPTION_DISCHARGE_UNITS], 0.0);
    const double flow = pn_given_or(given[PN_OPTION_FLOW], 0.0) +
                        pn_given_or(given[PN_OPTION_AREA] * given[PN_OPTION_RAINFALL], 0.0) +
                        1e-3 * asked->frequency_factor * sqrt(units);
    a->units = units > 0.0 ? units : NAN;
    pn_uniform known = {
        given[PN_OPTION_DIAMETER], given[PN_OPTION_DEPTH_RATIO], flow > 0.0 ? flow : NAN,
        given[PN_OPTION_VELOCITY],
        fmax(given[PN_OPTION_GRADIENT], given[PN_OPTION_HEADLOSS] / given[PN_OPTION_LENGTH])};
    const int missing = !!isnan(known.diameter) + !!isnan(known.flow) + !!isnan(known.velocity) +
                        !!isnan(known.gradient);
    if (isnan(known.depth_ratio) && (missing == 2 || !asked->part_full))
        known.depth_ratio = 1.0;
    return known;
}

/* Nominal bores in mm: those of Bhatt's and Hepworth's tables, and the usual ones beyond them. */
static double next_size(double diameter, bool drain)
{
    static const int sizes[] = {15,   20,   25,   32,   40,   50,   65,   80,   100,
                                125,  150,  200,  225,  250,  300,  350,  400,  450,
                                500,  600,  700,  750,  800,  900,  1000, 1100, 1200,
                                1400, 1500, 1600, 1800, 2000, 2200, 2400, 3000};
    for (pn_index i = 0; i < PN_LENGTH_OF(sizes); i++) {
        const bool made = drain ? sizes[i] >= 100 && sizes[i] != 125 : sizes[i] != 225;
        if (made && sizes[i] / 1e3 >= diameter * (1.0 - 1e-9))
            return sizes[i] / 1e3;
    }
    return NAN;
}

/* The same flow in the next size: a main loses less, and a drain on its gradient runs shallower. */
static void find_next_size(const pn_conduit *conduit, bool drain, answer *a)
{
    pn_uniform next = {next_size(a->flow.diameter, drain), drain ? NAN : 1.0, a->flow.flow, NAN,
                       drain ? a->flow.gradient : NAN};
    if (isnan(next.diameter) || !pn_uniform_solve(conduit, &next))
        return;
    a->next = next;
    *(drain ? &a->next.gradient : &a->next.depth_ratio) = NAN; /* which is as it was */
}

/* A flow that is too great for a free surface fills the pipe, under a steeper grade line. */
static bool surcharge(const pn_conduit *conduit, pn_uniform *flow, pn_log *log)
{
    if (isnan(flow->diameter + flow->flow + flow->gradient))
        return false;
    const double most = pn_uniform_peak(conduit, flow->diameter, flow->gradient).flow;
    pn_uniform full = {flow->diameter, 1.0, flow->flow, NAN, NAN};
    if (!(flow->flow > most) || !pn_uniform_solve(conduit, &full))
        return false;
    pn_log_add(log, pn_about(PN_WARNING, "surcharged", NULL),
               "the pipe is surcharged: it carries at most %s with a free surface, and %s needs "
               "a hydraulic gradient of 1 in %.4g",
               pn_show(NULL, PN_FLOW, most).text, pn_show(NULL, PN_FLOW, flow->flow).text,
               1.0 / full.gradient);
    *flow = full;
    return true;
}

static void find_free_surface(const pn_conduit *conduit, answer *a, pn_log *log)
{
    a->full = pn_uniform_at(conduit, a->flow.diameter, a->flow.gradient, 1.0);
    if (a->flow.depth_ratio != 1.0)
        a->upper = pn_uniform_upper(conduit, a->flow);
    if (!isnan(a->upper.depth_ratio))
        pn_log_add(log, pn_about(PN_WARNING, "over-full-bore", NULL),
                   "the flow is over the full-bore flow of %s, so the pipe will surcharge if the "
                   "water once touches its crown",
                   pn_show(NULL, PN_FLOW, a->full.flow).text);
}

static void check_cleansing(double least, answer *a, pn_log *log)
{
    const bool sized = !isnan(a->next.diameter);
    const double velocity = sized ? a->next.velocity : a->flow.velocity;
    a->min_velocity = least;
    a->self_cleansing = velocity >= least * (1.0 - 1e-9);
    if (a->self_cleansing == 0.0)
        pn_log_add(log, pn_about(PN_WARNING, "not-self-cleansing", NULL),
                   "the velocity%s is %s, under the %s that keeps a pipe clean",
                   sized ? " in the next size" : "", pn_show(NULL, PN_VELOCITY, velocity).text,
                   pn_show(NULL, PN_VELOCITY, least).text);
}

/* A measured loss gives all three coefficients. Otherwise only that of the law is kept. */
static void find_friction(const pn_question *asked, const pn_conduit *conduit, answer *a,
                          pn_log *log)
{
    const double diameter = pn_hydraulic_diameter(a->flow.diameter, a->flow.depth_ratio);
    a->friction =
        pn_equivalent_of(a->flow.gradient, diameter, a->flow.velocity, conduit->physics.viscosity);
    double *k = &a->friction.roughness[PN_DARCY_WEISBACH];
    if (asked->measured) {
        if (!(*k > 0.0))
            pn_log_add(log, pn_about(PN_WARNING, "no-such-roughness", NULL),
                       "no k gives this loss: %s",
                       isnan(*k) ? "the flow is laminar" : "even a smooth pipe loses more");
        *k = *k > 0.0 ? *k : NAN;
        a->source = "measured";
        return;
    }
    const pn_law_range range = pn_law_range_of(asked->law, &a->friction);
    const pn_roughness own = pn_conduit_roughness(conduit, a->flow.diameter, log);
    for (pn_law law = PN_HAZEN_WILLIAMS; law <= PN_MANNING; law++)
        a->friction.roughness[law] = law == pn_law_coefficient(asked->law) ? own.value : NAN;
    a->source = own.source;
    if (range != PN_IN_RANGE && range <= PN_LOW_C)
        pn_log_add(log, pn_about(PN_WARNING, "law-out-of-range", NULL),
                   "%s is out of its range, since %s: darcy-weisbach is the safer law here",
                   pn_law_names[asked->law], pn_law_ranges[range].reason);
    if (*k > 0.5 * diameter)
        pn_log_add(log, pn_about(PN_WARNING, "rougher-than-bore", NULL),
                   "k is %s, over twice the hydraulic radius, where no friction law holds",
                   pn_show(NULL, PN_ROUGHNESS, *k).text);
}

/* If there is no such flow, the answer holds what was given, and has no source. */
static answer work_row(const pn_question *asked)
{
    const pn_calculator *calc = &asked->calc;
    const pn_conduit conduit = {calc->net, &calc->pipe, pn_physics_of(calc->net, asked->law)};
    const pn_uniform none = {NAN, NAN, NAN, NAN, NAN};
    answer a = {none, none, none, none, {{NAN, NAN, NAN}, NAN, NAN}, NAN, NAN, NAN, NAN, NULL};
    pn_log *log = calc->messages;
    const pn_uniform known = a.flow = knowns(asked, &a);
    const bool free_running = pn_uniform_solve(&conduit, &a.flow);
    if (!free_running && !surcharge(&conduit, &a.flow, log)) {
        a.flow = known;
        pn_log_add(log, pn_about(calc->count > 1 ? PN_WARNING : PN_ERROR, "no-such-flow", NULL),
                   "%s",
                   isnan(known.depth_ratio)
                       ? "no depth in this pipe gives that flow or velocity"
                       : "no real pipe has these figures: check them and their units");
        return a;
    }
    find_friction(asked, &conduit, &a, log);
    if (isnan(known.diameter))
        find_next_size(&conduit, asked->part_full, &a);
    a.flow.gradient = free_running ? a.flow.gradient : known.gradient;
    if (asked->part_full) {
        a.surcharged = !free_running;
        find_free_surface(&conduit, &a, log);
    }
    if (asked->part_full || pn_is_given(calc, PN_OPTION_MIN_VELOCITY))
        check_cleansing(pn_given_or(calc->given[PN_OPTION_MIN_VELOCITY], SELF_CLEANSING_VELOCITY),
                        &a, log);
    if (known.gradient >= 1.0)
        pn_log_add(log, pn_about(PN_WARNING, "steep", NULL),
                   "the gradient is %g metres a metre: if that was not meant, write it as %gm/km "
                   "or 1:%g",
                   known.gradient, known.gradient, known.gradient);
    return a;
}

/* ---- The record ---- */

static void put_row(pn_question *asked, const answer *a)
{
    pn_calculator *calc = &asked->calc;
    const double *given = calc->given, length = given[PN_OPTION_LENGTH];
    const double factor = isnan(a->units) ? NAN : asked->frequency_factor;
    const bool alone = calc->count == 1;
    pn_calculator_put(calc, "temperature_c", "Celsius", PN_PLAIN, given[PN_OPTION_TEMPERATURE]);
    pn_calculator_put(calc, "age_years", "Age", PN_PLAIN, given[PN_OPTION_AGE]);
    pn_calculator_put(calc, "c", "C", PN_PLAIN, a->friction.roughness[PN_HAZEN_WILLIAMS]);
    pn_calculator_put(calc, "k_m", "k", PN_ROUGHNESS, a->friction.roughness[PN_DARCY_WEISBACH]);
    pn_calculator_put(calc, "n", "n", PN_PLAIN, a->friction.roughness[PN_MANNING]);
    pn_calculator_put(calc, "diameter_m", "Diameter", PN_DIAMETER, a->flow.diameter);
    pn_calculator_put(calc, "area_m2", "Area", PN_AREA, given[PN_OPTION_AREA]);
    pn_calculator_put(calc, "rainfall_ms", "Rainfall", PN_RAINFALL, given[PN_OPTION_RAINFALL]);
    pn_calculator_put(calc, "discharge_units", "Discharge units", PN_PLAIN, a->units);
    pn_calculator_put(calc, "frequency_factor", "Frequency factor", PN_PLAIN, factor);
    pn_calculator_put(calc, "flow_m3s", "Flow", PN_FLOW, a->flow.flow);
    pn_calculator_put(calc, "velocity_ms", "Velocity", PN_VELOCITY, a->flow.velocity);
    pn_calculator_put(calc, "gradient", "Gradient", PN_GRADIENT, a->flow.gradient);
    pn_calculator_put(calc, "gradient_one_in", "One in", PN_PLAIN, 1.0 / a->flow.gradient);
    pn_calculator_put(calc, "length_m", "Length", PN_LENGTH, length);
    pn_calculator_put(calc, "headloss_m", "Head loss", PN_LENGTH, a->flow.gradient * length);
    pn_calculator_put(calc, "depth_ratio", asked->part_full ? "Depth ratio" : NULL, PN_PLAIN,
                      a->flow.depth_ratio);
    pn_calculator_put(calc, "full_flow_m3s", "Full flow", PN_FLOW, a->full.flow);
    pn_calculator_put(calc, "full_velocity_ms", "Full velocity", PN_VELOCITY, a->full.velocity);
    pn_calculator_put(calc, "min_velocity_ms", "Least velocity", PN_VELOCITY, a->min_velocity);
    pn_calculator_put_flag(calc, "self_cleansing", "Self-cleansing", a->self_cleansing);
    pn_calculator_put_flag(calc, "surcharged", "Surcharged", a->surcharged);
    pn_calculator_put(calc, "upper_depth_ratio", NULL, PN_PLAIN, a->upper.depth_ratio);
    pn_calculator_put(calc, "upper_velocity_ms", NULL, PN_VELOCITY, a->upper.velocity);
    pn_calculator_put(calc, "reynolds", alone ? "Reynolds" : NULL, PN_PLAIN, a->friction.reynolds);
    pn_calculator_put(calc, "friction_factor", alone ? "Darcy's f" : NULL, PN_PLAIN,
                      a->friction.friction_factor);
    pn_calculator_put(calc, "standard_diameter_m", "Next size", PN_DIAMETER, a->next.diameter);
    pn_calculator_put(calc, "standard_velocity_ms", "Its velocity", PN_VELOCITY, a->next.velocity);
    pn_calculator_put(calc, "standard_gradient", "Its gradient", PN_GRADIENT, a->next.gradient);
    pn_calculator_put(calc, "standard_headloss_m", "Its head loss", PN_LENGTH,
                      a->next.gradient * length);
    pn_calculator_put(calc, "standard_depth_ratio", "Its depth ratio", PN_PLAIN,
                      a->next.depth_ratio);
}

/* `failures` is NAN if the check applied to no row. */
static void put_check(pn_table *checks, const char *name, double failures)
{
    if (isnan(failures))
        return;
    pn_table_put_text(checks, name);
    pn_table_put_text(checks, failures > 0.0 ? "fail" : "pass");
    pn_table_put_number(checks, failures);
}

static pn_status work_rows(pn_question *asked)
{
    static const pn_column columns[] = {{"check", "Check", PN_CELL_TEXT, PN_PLAIN},
                                        {"verdict", "Verdict", PN_CELL_TEXT, PN_PLAIN},
                                        {"failures", "Failing", PN_CELL_NUMBER, PN_COUNT}};
    pn_calculator *calc = &asked->calc;
    const char *source = NULL, *law = asked->measured ? NULL : pn_law_names[asked->law];
    double too_slow = NAN, surcharged = NAN; /* counts of rows; a flag of NAN leaves one as it is */
    while (pn_calculator_next(calc)) {
        const answer a = work_row(asked);
        put_row(asked, &a);
        source = a.source ? a.source : source;
        too_slow = pn_given_or(fmax(too_slow, 0.0) + 1.0 - a.self_cleansing, too_slow);
        surcharged = pn_given_or(fmax(surcharged, 0.0) + a.surcharged, surcharged);
    }
    pn_table *checks = PN_TABLE(PN_ROWS, columns);
    put_check(checks, "self-cleansing", too_slow);
    put_check(checks, "capacity", surcharged);
    pn_table_add_text(calc->record, "law", law ? "Law" : NULL, law);
    pn_table_add_text(calc->record, "roughness_source", "Roughness", source);
    pn_calculator_add_answers(calc);
    pn_table_add_inner(calc->record, "checks", NULL, checks);
    return source || calc->count > 1 ? PN_OK : PN_BAD_INPUT;
}

pn_status pn_study_pipe(const pn_options *options, pn_table **table, pn_log *log)
{
    static const char read[] =
        PN_CALCULATOR_OPTIONS "law FLOW GRADIENT HEADLOSS LENGTH PART_FULL DEPTH_RATIO "
                              "MIN_VELOCITY DISCHARGE_UNITS APPLIANCES USE AREA RAINFALL ";
    pn_question asked = {0};
    pn_status status = pn_calculator_open(&asked.calc, options, read, log);
    if (status == PN_OK)
        status = pn_question_read(&asked);
    if (status == PN_OK)
        status = work_rows(&asked);
    return pn_calculator_close(&asked.calc, status, table);
}
