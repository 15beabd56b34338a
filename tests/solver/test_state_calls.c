/* Whole fields, results between a change and a solve, and options. */
#include "tests/support/bench.h"

static void solve_chain(void)
{
    assert_int_equal(solve_yaml("nodes: {R: {type: reservoir, head: 60}, A: {}, B: {demand: 10}}\n"
                                "pipes: {P: {from: R, to: A}, Q: {from: A, to: B}}"),
                     PN_OK);
}

TEST(results_are_those_of_the_last_solve_until_the_next)
{
    solve_chain();
    for (int twice = 0; twice < 2; twice++)
        assert_int_equal(pn_state_set_link(bench.state, 0, PN_LINK_DIAMETER, 0.3), PN_OK);
    assert_near(pn_state_link(bench.state, 0, PN_LINK_DIAMETER), 0.3, 0);
    assert_near(pn_state_link(bench.state, 0, PN_LINK_VELOCITY), 0.01 / (M_PI / 4 * 0.15 * 0.15),
                1e-9);
    assert_int_equal(solve_again(), PN_OK);
    assert_near(pn_state_link(bench.state, 0, PN_LINK_VELOCITY), 0.01 / (M_PI / 4 * 0.3 * 0.3),
                1e-9);
}

/* The curve's own point is 20 l/s at 30 m, where the efficiency is 80%. */
TEST(so_is_the_efficiency_of_a_pump_whose_speed_has_been_set)
{
    assert_int_equal(
        solve_yaml("nodes: {W: {type: reservoir, head: 0}, T: {type: reservoir, head: 30}}\n"
                   "pumps: {P: {from: W, to: T, curve: [[20, 30]], efficiency: [[10, 50%%], [20, "
                   "80%%], [40, 40%%]]}}"),
        PN_OK);
    assert_int_equal(pn_state_set_link(bench.state, 0, PN_LINK_SETTING, 0.5), PN_OK);
    assert_near(pn_state_link(bench.state, 0, PN_LINK_EFFICIENCY), 0.8, 1e-6);
    assert_int_equal(pn_state_findings(bench.state, bench.log), PN_OK);
    assert_int_equal(pn_log_count(bench.log), 0);
}

TEST(a_coefficient_set_on_a_state_can_be_taken_away)
{
    solve_chain();
    assert_int_equal(pn_state_set_link(bench.state, 0, PN_LINK_C, 60), PN_OK);
    assert_int_equal(solve_again(), PN_OK);
    assert_head("A", 60 - usual_loss(0.01) * pow(2, 1.852));
    assert_int_equal(pn_state_set_link(bench.state, 0, PN_LINK_C, NAN), PN_OK);
    assert_int_equal(solve_again(), PN_OK);
    assert_head("A", 60 - usual_loss(0.01));
    assert_int_equal(pn_state_set_link(bench.state, 0, PN_LINK_DIAMETER, NAN), PN_BAD_ARGUMENT);
}

TEST(a_field_goes_in_and_out_as_one_array)
{
    solve_chain();
    double values[3];
    pn_link_status statuses[2];
    assert_int_equal(
        pn_state_set_nodes(bench.state, PN_NODE_DEMAND, (double[]){NAN, 0.005, NAN}, 3), PN_OK);
    assert_int_equal(pn_state_set_links(bench.state, PN_LINK_C, (double[]){NAN, 60}, 2), PN_OK);
    assert_int_equal(pn_state_set_links(bench.state, PN_LINK_C, (double[]){50, -1}, 2),
                     PN_BAD_ARGUMENT);
    assert_int_equal(pn_state_set_links(bench.state, PN_LINK_C, (double[]){50}, 1),
                     PN_BAD_ARGUMENT);
    assert_int_equal(solve_again(), PN_OK);
    assert_int_equal(pn_state_nodes(bench.state, PN_NODE_HEAD, values, 3), PN_OK);
    assert_near(values[0], 60, 0);
    assert_near(values[2], 60 - usual_loss(0.015) - usual_loss(0.01) * pow(2, 1.852), 2e-5);
    assert_int_equal(pn_state_links(bench.state, PN_LINK_FLOW, values, 2), PN_OK);
    assert_near(values[0], 0.015, 1e-9);
    assert_int_equal(pn_state_statuses(bench.state, statuses, 2), PN_OK);
    assert_int_equal(statuses[1], PN_OPEN);
    assert_int_equal(pn_state_nodes(bench.state, PN_NODE_HEAD, values, 2), PN_BAD_ARGUMENT);
}

TEST(an_array_that_is_fed_back_changes_nothing)
{
    assert_int_equal(
        solve_yaml("nodes: {R: {type: reservoir, head: 60}, A: {demand: 10}, "
                   "T: {type: tank, elevation: 40.1, level: 0.3, min_level: 0.3, max_level: 4, "
                   "diameter: 5}}\n"
                   "pipes: {P: {from: R, to: A}, Q: {from: A, to: T, status: closed}}\n"
                   "pumps: {S: {from: R, to: A, curve: [[20, 30]], status: closed}}"),
        PN_OK);
    const pn_node_field of_nodes[] = {PN_NODE_DEMAND, PN_NODE_HEAD, PN_NODE_LEVEL};
    const pn_link_field of_links[] = {PN_LINK_SETTING, PN_LINK_DIAMETER, PN_LINK_C};
    double values[3];
    for (int i = 0; i < 3; i++) {
        assert_int_equal(pn_state_nodes(bench.state, of_nodes[i], values, 3), PN_OK);
        assert_int_equal(pn_state_set_nodes(bench.state, of_nodes[i], values, 3), PN_OK);
        assert_int_equal(pn_state_links(bench.state, of_links[i], values, 3), PN_OK);
        assert_int_equal(pn_state_set_links(bench.state, of_links[i], values, 3), PN_OK);
    }
    assert_int_equal(solve_again(), PN_OK);
    assert_head("A", 60 - usual_loss(0.01));
    assert_int_equal(pn_state_set_nodes(bench.state, PN_NODE_DEMAND, (double[]){0, 0.02, 0}, 3),
                     PN_OK);
    assert_int_equal(pn_state_set_nodes(bench.state, PN_NODE_HEAD, (double[]){NAN, NAN, 42}, 3),
                     PN_BAD_ARGUMENT);
    assert_int_equal(pn_state_nodes(bench.state, PN_NODE_HEAD, NULL, 3), PN_BAD_ARGUMENT);
    assert_int_equal(solve_again(), PN_OK);
    assert_head("A", 60 - usual_loss(0.02));
}

TEST(a_report_does_not_show_a_closed_pipe_with_its_old_flow)
{
    solve_chain();
    assert_int_equal(pn_state_set_status(bench.state, 0, PN_CLOSED), PN_OK);
    pn_table *links;
    assert_int_equal(pn_state_report(bench.state, PN_REPORT_LINKS, &links), PN_OK);
    assert_string_equal(pn_table_text(links, 0, pn_table_find(links, "status")), "open");
    pn_table_free(links);
}

TEST(a_run_is_not_reported_under_other_numbers)
{
    for (int change = 0; change < 3; change++) {
        solve_chain();
        assert_int_equal(pn_control_add(bench.net, PN_SIMPLE_CONTROL, "open P at time 1:00", NULL),
                         PN_OK);
        pn_run *run;
        pn_table *table;
        assert_int_equal(pn_run_create(bench.state, &run, NULL), PN_OK);
        assert_int_equal(pn_run_step(run, NULL), PN_OK);
        assert_int_equal(change == 0   ? pn_link_remove(bench.net, 1, NULL)
                         : change == 1 ? pn_control_remove(bench.net, PN_SIMPLE_CONTROL, 0)
                                       : pn_control_add(bench.net, PN_SIMPLE_CONTROL,
                                                        "open Q at time 2:00", NULL),
                         PN_OK);
        assert_int_equal(pn_run_report(run, &table, NULL), PN_BAD_ARGUMENT);
        assert_int_equal(pn_run_take_events(run, &table), PN_BAD_ARGUMENT);
        pn_run_free(run);
    }
}

TEST(no_result_is_read_under_the_number_of_another_element)
{
    assert_int_equal(
        solve_yaml("nodes: {R: {type: reservoir, head: 60}, A: {demand: 5}, B: {demand: 10}}\n"
                   "pipes: {P: {from: R, to: A}, Q: {from: R, to: B}}"),
        PN_OK);
    assert_int_equal(pn_link_remove(bench.net, link_index("P"), NULL), PN_OK);
    assert_int_equal(pn_node_remove(bench.net, node_index("A"), NULL), PN_OK);
    pn_table *table;
    pn_link_status status;
    assert_int_equal(pn_state_statuses(bench.state, &status, 1), PN_BAD_ARGUMENT);
    assert_true(isnan(flow_in("Q")) && isnan(head_at("B")));
    assert_int_equal(pn_state_report(bench.state, PN_REPORT_LINKS, &table), PN_BAD_ARGUMENT);
    assert_int_equal(solve_again(), PN_OK);
    assert_head("B", 60 - usual_loss(0.01));
}

TEST(an_option_that_a_state_ignores_leaves_a_note)
{
    solve_chain();
    pn_options *options = pn_options_create();
    pn_options_add(options, PN_OPTION_TEMPERATURE, 60);
    pn_options_add(options, PN_OPTION_DURATION, 60);
    pn_state *state;
    assert_int_equal(pn_state_create(bench.net, options, &state, bench.log), PN_OK);
    assert_int_equal(pn_log_count(bench.log), 1);
    assert_says("option-ignored", NULL, "PN_OPTION_TEMPERATURE has no effect on a state");
    pn_log_clear(bench.log);
    assert_int_equal(pn_log_count(bench.log), 0);
    pn_state_free(state);
    pn_options_free(options);
}

TEST(options_can_be_read_back)
{
    pn_options *options = pn_options_create();
    pn_law law = PN_HAZEN_WILLIAMS;
    assert_false(pn_options_law(options, &law));
    pn_options_set_law(options, PN_MANNING);
    pn_options_set_method(options, PN_HARDY_CROSS);
    pn_options_set_linear(options, PN_LINEAR_UMFPACK);
    pn_options_set_stepping(options, PN_STEPPING_FIXED);
    pn_options_add(options, PN_OPTION_YEAR, 2050);
    pn_options_add_word(options, PN_WORDS_IDS, "A");
    assert_true(pn_options_law(options, &law) && law == PN_MANNING);
    assert_int_equal(pn_options_method(options), PN_HARDY_CROSS);
    assert_int_equal(pn_options_linear(options), PN_LINEAR_UMFPACK);
    assert_int_equal(pn_options_stepping(options), PN_STEPPING_FIXED);
    assert_near(pn_options_get(options, PN_OPTION_YEAR, 0), 2050, 0);
    assert_true(isnan(pn_options_get(options, PN_OPTION_YEAR, 1)));
    assert_string_equal(pn_options_get_word(options, PN_WORDS_IDS, 0), "A");
    assert_null(pn_options_get_word(NULL, PN_WORDS_IDS, 0));
    pn_options_free(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_are_those_of_the_last_solve_until_the_next),
        cmocka_unit_test(so_is_the_efficiency_of_a_pump_whose_speed_has_been_set),
        cmocka_unit_test(a_coefficient_set_on_a_state_can_be_taken_away),
        cmocka_unit_test(a_field_goes_in_and_out_as_one_array),
        cmocka_unit_test(an_array_that_is_fed_back_changes_nothing),
        cmocka_unit_test(a_report_does_not_show_a_closed_pipe_with_its_old_flow),
        cmocka_unit_test(a_run_is_not_reported_under_other_numbers),
        cmocka_unit_test(no_result_is_read_under_the_number_of_another_element),
        cmocka_unit_test(an_option_that_a_state_ignores_leaves_a_note),
        cmocka_unit_test(options_can_be_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, clear_bench);
}
