#include "solver/state/state.h"
#include "tests/solver/study/compare/networks.h"

static reply last;

static pn_status compare(const pn_network *net, const given *givens, pn_index count)
{
    forget(&last);
    last.log = pn_log_create();
    pn_options *options = options_of(givens, count);
    const pn_status status = pn_study_compare(net, options, &last.table, last.log);
    pn_options_free(options);
    return status;
}

static const pn_table *part(const char *key)
{
    return inner_at(last.table, 0, key);
}

static void finish(pn_network *net)
{
    forget(&last);
    pn_network_free(net);
}

static double flow_at(double velocity, double diameter)
{
    return velocity * PN_PI / 4 * diameter * diameter;
}

/* By substitution, for water of 1e-6 m2/s. */
static double colebrook_f(double k, double diameter, double velocity)
{
    double x = 7.0;
    for (int i = 0; i < 60; i++)
        x = -2 * log10(k / (3.7 * diameter) + 2.51e-6 * x / (velocity * diameter));
    return 1 / (x * x);
}

TEST(laws_that_agree_at_one_metre_a_second_part_by_their_powers)
{
    pn_network *net = single_main(100, flow_at(2, 0.2), 1000, 0.2, PN_LINK_K, 1e-3);
    net->viscosity = 1e-6;
    net->limits.pressure.low = 70.0;
    const double at_one = colebrook_f(1e-3, 0.2, 1) * 5000 / (2 * 9.80665);
    const double darcy = colebrook_f(1e-3, 0.2, 2) * 5000 * 4 / (2 * 9.80665);
    OK(compare(net, NULL, 0));
    const pn_table *spread = part("pressure_spread"), *pipes = part("pipes");
    assert_near(number_at(spread, 0, "darcy_weisbach_m"), 100 - darcy, 1e-6);
    assert_near(number_at(spread, 0, "hazen_williams_m"), 100 - at_one * pow(2, 1.852), 1e-6);
    assert_near(number_at(spread, 0, "manning_m"), 100 - at_one * 4, 1e-6);
    assert_near(number_at(part("headloss_spread"), 0, "spread_m"), at_one * (4 - pow(2, 1.852)),
                1e-6);
    assert_near(number_at(part("overview"), 2, "greatest_change_m"), darcy - at_one * 4, 1e-6);

    assert_int_equal(pn_table_rows(part("laws")), 3);
    assert_string_equal(text_at(part("laws"), 2, "law"), "manning");
    assert_near(number_at(inner_at(part("laws"), 2, "nodes"), 1, "head_m"), 100 - at_one * 4, 1e-6);

    assert_near(number_at(pipes, 0, "reynolds"), 4e5, 1e-4);
    assert_near(number_at(pipes, 0, "friction_factor"), colebrook_f(1e-3, 0.2, 2), 1e-12);
    assert_near(number_at(pipes, 0, "relative_roughness"), 0.005, 1e-15);
    assert_near(hazen_williams_loss(1000, 0.2, number_at(pipes, 0, "c"), flow_at(2, 0.2)), darcy,
                1e-6);
    assert_string_equal(text_at(pipes, 0, "hazen_williams_range"), "too-rough");
    assert_null(text_at(pipes, 0, "manning_range"));

    /* The losses are 31.2 m and 28.4 m, against the 30 m that the limit allows. */
    assert_string_equal(text_at(part("checks"), 0, "verdict"), "fail");
    assert_string_equal(text_at(part("checks"), 1, "verdict"), "pass");
    assert_true(told(&last, "check-depends-on-law"));
    finish(net);
}

TEST(an_epanet_darcy_file_gains_swamee_jain_beside_true_colebrook)
{
    pn_network *net = single_main(100, flow_at(2, 0.2), 1000, 0.2, PN_LINK_K, 1e-4);
    net->viscosity = 1e-6;
    net->conventions = PN_EPANET;
    net->law = PN_DARCY_WEISBACH;
    OK(compare(net, NULL, 0));
    const double swamee_jain = 0.25 / pow(log10(5e-4 / 3.7 + 5.74 / pow(4e5, 0.9)), 2);
    assert_near(number_at(part("headloss_spread"), 0, "darcy_weisbach_m"),
                colebrook_f(1e-4, 0.2, 2) * 1e4 / 9.80665, 1e-6);
    assert_near(number_at(part("headloss_spread"), 0, "swamee_jain_m"),
                swamee_jain * 1e4 / (32.2 * 0.3048), 1e-6);
    finish(net);
}

/* Reservoir S stands between the heads that the laws would give A without it. */
TEST(reversed_slow_and_still_pipes_are_named_and_shared_findings_come_once)
{
    const double at_one = hazen_williams_loss(1000, 0.2, 80, flow_at(1, 0.2));
    pn_network *net = single_main(100, flow_at(2, 0.2), 1000, 0.2, PN_LINK_C, 80);
    add_source(net, "S", 100 - 3.8 * at_one);
    add_junction(net, "B", 1e-5);
    add_junction(net, "C", 0.0);
    OK(pn_node_set(net, 3, PN_NODE_ELEVATION, 101.0));
    add_pipe(net, "AS", 100, 0.2, PN_LINK_C, 130);
    add_pipe(net, "RB", 100, 0.1, PN_LINK_C, 130);
    add_pipe(net, "RC", 100, 0.1, PN_LINK_C, 130);
    OK(compare(net, NULL, 0));
    assert_int_equal(pn_table_rows(part("reversals")), 1);
    assert_string_equal(text_at(part("reversals"), 0, "id"), "AS");
    assert_string_equal(text_at(part("pressure_spread"), 0, "id"), "A");
    assert_string_equal(text_at(part("pipes"), 0, "hazen_williams_range"), "low-c");
    assert_string_equal(text_at(part("pipes"), 2, "manning_range"), "laminar");
    assert_true(isnan(number_at(part("pipes"), 3, "c")));
    int negative = 0;
    for (pn_index i = 0; i < pn_log_count(last.log); i++)
        negative += pn_keyword_equal(pn_log_text(last.log, i, PN_LOG_CODE), "negative-pressure");
    assert_int_equal(negative, 1);

    OK(compare(net, GIVENS(WORD(IDS, "B"), WORD(IDS, "RB"))));
    assert_int_equal(pn_table_rows(part("pressure_spread")), 1);
    assert_string_equal(text_at(part("flow_spread"), 0, "id"), "RB");
    finish(net);
}

/* Between Re 2000 and 4000 the loss in a very rough pipe is an S, across which whole Newton steps
 * swing. In a network of such pipes, continuation could not finish either. */
TEST(a_very_rough_pipe_in_transitional_flow_needs_no_continuation)
{
    for (int millimetres = 2; millimetres <= 8; millimetres += 2) {
        pn_network *net = pn_network_create();
        net->law = PN_DARCY_WEISBACH;
        add_source(net, "R", millimetres * 1e-3);
        add_source(net, "S", 0.0);
        add_pipe(net, "RS", 100.0, 0.1, PN_LINK_K, 0.04);
        pn_state *state = solved(net);
        assert_in_range(state->iterations, 1, 40);
        pn_state_free(state);
        pn_network_free(net);
    }
}

TEST(pump_duties_follow_the_law)
{
    pn_network *net = single_main(20, 0.0, 2000, 0.2, PN_LINK_N, 0.012);
    pn_index pump;
    add_source(net, "W", 0.0);
    OK(pn_link_add(net, "P", PN_PUMP, 2, 1, &pump));
    OK(pn_link_set_curve(net, pump, PN_CURVE_HEAD, &(pn_point){0.05, 45}, 1));
    OK(compare(net, NULL, 0));
    const double main = 2000 * pow(0.012 / flow_at(1, 0.2), 2) / pow(0.05, 4.0 / 3);
    assert_near(number_at(part("pumps"), 2, "flow_m3s"), sqrt(40 / (6000 + main)), 1e-8);
    finish(net);
}

/* At 305 mm, C falls from 97 at 30 years by 0.4 a year, and so passes 90.1 between 47 and 48. */
TEST(the_first_failing_year_is_found_between_those_listed)
{
    pn_network *net = single_main(60, 0.1, 2000, 0.305, PN_LINK_AGE, 30);
    OK(pn_link_set_material(net, 0, "cast iron"));
    net->year = 2026;
    net->limits.pressure.low = 60 - hazen_williams_loss(2000, 0.305, 90.1, 0.1);
    net->limits.velocity.high = 3.0;
    OK(compare(net, GIVENS(WITH(YEAR, 2026), WITH(YEAR, 2036), WITH(YEAR, 2056))));
    assert_near(got(&last, "first_failing_year"), 2044, 0.0);
    assert_int_equal(pn_table_rows(part("first_failures")), 1);
    assert_near(number_at(part("first_failures"), 0, "value"),
                60 - hazen_williams_loss(2000, 0.305, 89.8, 0.1), 1e-6);
    assert_near(number_at(part("pressure_fall"), 0, "fall_m"),
                hazen_williams_loss(2000, 0.305, 85, 0.1) -
                    hazen_williams_loss(2000, 0.305, 97, 0.1),
                1e-6);
    assert_near(number_at(inner_at(part("years"), 1, "links"), 0, "c"), 93.0, 1e-12);

    OK(pn_link_set(net, 0, PN_LINK_C, 120));
    OK(compare(net, GIVENS(WITH(YEAR, 2026), WITH(YEAR, 2056))));
    assert_true(told(&last, "nothing-ages") && isnan(got(&last, "first_failing_year")));
    assert_int_equal(compare(net, GIVENS(WITH(YEAR, 2056), WITH(YEAR, 2026))), PN_BAD_ARGUMENT);
    assert_null(last.table);
    finish(net);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(laws_that_agree_at_one_metre_a_second_part_by_their_powers),
        cmocka_unit_test(an_epanet_darcy_file_gains_swamee_jain_beside_true_colebrook),
        cmocka_unit_test(reversed_slow_and_still_pipes_are_named_and_shared_findings_come_once),
        cmocka_unit_test(a_very_rough_pipe_in_transitional_flow_needs_no_continuation),
        cmocka_unit_test(pump_duties_follow_the_law),
        cmocka_unit_test(the_first_failing_year_is_found_between_those_listed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
