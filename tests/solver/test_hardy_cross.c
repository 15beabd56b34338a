#include "tests/support/bench.h"
#include "tests/support/grid.h"

#include <stdlib.h>
#include <string.h>

/* Water reaches C from A by one pipe, and by two in series. Pipes are on lines 3 to 6. */
static pn_status solve_triangle(const char *ab, const char *bc, const char *ac, const char *more)
{
    bench.method = PN_HARDY_CROSS;
    return solve_yaml("nodes: {R: {type: reservoir, head: 60}, A: {}, B: {}, C: {demand: 30}}\n"
                      "pipes:\n"
                      "  RA: {from: R, to: A}\n"
                      "  AB: {from: A, to: B, %s}\n"
                      "  BC: {from: B, to: C, %s}\n"
                      "  AC: {from: A, to: C, %s}\n%s",
                      ab, bc, ac, more);
}

static void assert_triangle_balances(void)
{
    const double long_way = 0.03 / (1 + pow(2, 1 / 1.852));
    assert_flow("AB", long_way);
    assert_head("C", 60 - usual_loss(0.03) - 2 * usual_loss(long_way));
}

/* A figure in the first line of the trace that has this word. */
static double figure_after(const char *word, int column)
{
    char spaced[40];
    snprintf(spaced, sizeof spaced, " %s   ", word);
    char *at = strstr(bench.trace, spaced);
    assert_non_null(at);
    double value = strtod(at + strlen(spaced), &at);
    while (column-- > 0)
        value = strtod(at, &at);
    return value;
}

static void assert_refused(const char *code, const char *element, int line, const char *words)
{
    assert_says(code, element, words);
    const pn_index message = find_message(bench.log, code, element);
    assert_string_equal(pn_log_text(bench.log, message, PN_LOG_FILE), "test.yaml");
    assert_near(pn_log_number(bench.log, message, PN_LOG_LINE), line, 0);
    assert_true(isnan(head_at("C")));
}

TEST(the_first_round_is_the_hand_calculation)
{
    assert_int_equal(solve_triangle("start_flow: 10", "start_flow: 10", "start_flow: 20",
                                    "loops: {I: [AB, BC, AC]}"),
                     PN_OK);
    assert_has(bench.trace, "loop I: A > B > C > A\nround 1\n");
    const double near = usual_loss(0.01), far = usual_loss(0.02);
    const double losses = 2 * near - far, ratios = 2 * near / 10 + far / 20;
    assert_near(figure_after("AC", 0), -20, 0);
    assert_near(figure_after("AC", 1), -far, 1e-5);
    assert_near(figure_after("AC", 2), far / 20, 1e-5);
    assert_near(figure_after("sum", 0), losses, 1e-5);
    assert_near(figure_after("sum", 1), ratios, 1e-5);
    assert_near(figure_after("correction", 0), -losses / (1.852 * ratios), 1e-5);
    assert_triangle_balances();
}

TEST(the_table_is_in_the_units_of_the_file)
{
    assert_int_equal(
        solve_triangle("start_flow: 10", "", "", "units: us\nloops: {I: [AB, BC, AC]}"), PN_OK);
    assert_has(bench.trace, "Q (gpm)");
    assert_has(bench.trace, "h (ft)");
    assert_near(figure_after("AC", 0), -20, 1e-9);
    assert_near(figure_after("AB", 1), usual_loss(10 * 3.785411784e-3 / 60) / 0.3048, 1e-6);
}

TEST(loops_and_flows_are_found_or_completed)
{
    assert_int_equal(solve_triangle("", "", "", ""), PN_OK);
    assert_triangle_balances();
    assert_int_equal(solve_triangle("start_flow: 9.99", "start_flow: 10", "start_flow: 20", ""),
                     PN_OK);
    assert_triangle_balances();
    assert_int_equal(solve_triangle("", "", "",
                                    "  twin: {from: A, to: C, status: closed}\n"
                                    "loops: {I: [twin, AC]}"),
                     PN_OK);
    assert_has(bench.trace, "loop I is left out");
    assert_triangle_balances();
    assert_int_equal(solve_triangle("", "", "", "  twin: {from: A, to: C}\nloops: {I: [twin, AC]}"),
                     PN_OK);
    assert_int_equal(count_of(bench.trace, " > A\n"), 2);
    assert_flow("AB", 0.03 / (1 + 2 * pow(2, 1 / 1.852)));
}

TEST(the_loops_of_a_mesh_are_its_cells)
{
    bench.method = PN_HARDY_CROSS;
    assert_int_equal(solve_network(make_grid(5, 0)), PN_OK);
    *strstr(bench.trace, "round 1") = '\0';
    assert_int_equal(count_of(bench.trace, "\n"), 16 + 1);
    assert_int_equal(count_of(bench.trace, "pseudo-loop"), 1);
    assert_int_equal(count_of(bench.trace, " > "), 16 * 4 + 8);
}

static double spare_head(double flow)
{
    return 10 + 40 - 10 * pow(flow / 0.02, 2) - usual_loss(flow) - velocity_heads(7, flow) - 25;
}

TEST(a_pseudo_loop_joins_fixed_heads_through_a_pump)
{
    bench.method = PN_HARDY_CROSS;
    assert_int_equal(solve_yaml("nodes: {W: {type: reservoir, head: 10}, A: {},\n"
                                "        D: {type: reservoir, head: 25}}\n"
                                "pipes: {main: {from: D, to: A, minor_loss: 7}}\n"
                                "pumps: {P: {from: W, to: A, curve: [[20, 30]]}}\n"
                                "loops: {lift: [P, main]}"),
                     PN_OK);
    assert_has(bench.trace, "pseudo-loop lift: W > A > D");
    assert_near(figure_after("fixed heads", 0), 15, 0);
    assert_flow("P", root_of(spare_head, 0, 0.1));
}

TEST(a_check_valve_closes_when_its_flow_would_turn)
{
    assert_int_equal(solve_triangle("", "", "", "  back: {from: C, to: R, check_valve: true}"),
                     PN_OK);
    assert_has(bench.trace, "check valve back closes");
    assert_true(flow_in("back") == 0.0);
    assert_triangle_balances();
}

TEST(loops_behind_a_held_valve_are_balanced_too)
{
    bench.method = PN_HARDY_CROSS;
    assert_int_equal(solve_yaml("nodes: {R: {type: reservoir, head: 60}, A: {}, B: {demand: 10}}\n"
                                "pipes: {P: {from: A, to: B}, Q: {from: A, to: B}}\n"
                                "valves: {V: {from: R, to: A, type: fcv, setting: 4}}"),
                     PN_SHORTFALL);
    assert_flow("Q", 0.002);
    pn_state_set_node(bench.state, node_index("A"), PN_NODE_DEMAND, 0.001);
    pn_state_set_node(bench.state, node_index("B"), PN_NODE_DEMAND, 0.003);
    assert_int_equal(solve_again(), PN_OK);
    assert_flow("Q", 0.0015);
}

TEST(all_of_a_starved_part_gives_way_at_zero_pressure)
{
    bench.method = PN_HARDY_CROSS;
    assert_int_equal(solve_yaml("nodes: {R: {type: reservoir, head: 60}, A: {demand: 11},\n"
                                "        B: {elevation: 30, demand: 1}}\n"
                                "pipes: {P: {from: A, to: B, check_valve: true}}\n"
                                "valves: {V: {from: R, to: A, type: fcv, setting: 4}}"),
                     PN_SHORTFALL);
    assert_outflow("A", 0.004);
    assert_outflow("B", 0);
}

/* The two loops share a thin pipe, so each correction all but undoes the other's. */
TEST(small_corrections_are_not_taken_for_a_small_error)
{
    bench.method = PN_HARDY_CROSS;
    assert_int_equal(solve_yaml("nodes: {R: {type: reservoir, head: 60}, A: {demand: 30}}\n"
                                "pipes:\n"
                                "  thin: {from: R, to: A, diameter: 10, start_flow: 0.01}\n"
                                "  P: {from: R, to: A, diameter: 900, start_flow: 20}\n"
                                "  Q: {from: R, to: A, diameter: 900}\n"
                                "loops: {I: [P, thin], II: [Q, thin]}"),
                     PN_OK);
    assert_near(flow_in("P"), flow_in("Q"), 2e-7);
    assert_has(bench.trace, "loop II");
}

TEST(a_loop_that_says_nothing_new_is_refused_with_its_line)
{
    assert_int_equal(
        solve_triangle("", "", "",
                       "  twin: {from: A, to: C}\n"
                       "loops:\n  I: [AB, BC, AC]\n  II: [AC, twin]\n  III: [twin, BC, AB]"),
        PN_BAD_INPUT);
    assert_refused("bad-loop", "III", 11, "made up of the loops before it");
}

TEST(so_are_faulty_starting_flows)
{
    assert_int_equal(solve_triangle("start_flow: 10", "start_flow: 12", "", ""), PN_BAD_INPUT);
    assert_refused("bad-start-flow", "B", 1, "2 l/s less");
    assert_int_equal(solve_triangle("", "start_flow: -3, check_valve: true", "", ""), PN_BAD_INPUT);
    assert_refused("bad-start-flow", "BC", 5, "positive from B to C");
}

TEST(what_holds_a_pressure_is_left_to_newton)
{
    assert_int_equal(
        solve_triangle("", "", "", "valves: {V: {from: A, to: C, type: prv, setting: 9}}"),
        PN_UNSUPPORTED);
    assert_refused("unsupported", "V", 7, "PRV V");
    assert_says("unsupported", "V", "use Newton's method");
    pn_link_set_status(bench.net, link_index("V"), PN_CLOSED);
    assert_int_equal(solve_again(), PN_OK);
    assert_triangle_balances();
    pn_node_set(bench.net, node_index("B"), PN_NODE_AIR_VALVE, 1);
    assert_int_equal(solve_again(), PN_UNSUPPORTED);
    assert_says("unsupported", "B", "the air valve at B");
}

TEST(so_is_a_network_too_large)
{
    bench.method = PN_HARDY_CROSS;
    assert_int_equal(solve_network(make_grid(102, 0)), PN_NOT_CONVERGED);
    assert_says("not-converged", NULL, "10202 loops");
    assert_says("not-converged", NULL, "use Newton's method");
    assert_true(isnan(flow_in("K0")));
}

TEST(the_example_uses_its_own_loops_and_agrees_with_newton)
{
    bench.method = PN_NEWTON;
    assert_int_equal(solve_file("nets/hardy-cross.yaml"), PN_OK);
    const double flow = flow_in("BE"), head = head_at("D");
    bench.method = PN_HARDY_CROSS;
    assert_int_equal(solve_file("nets/hardy-cross.yaml"), PN_OK);
    assert_lacks(bench.trace, "loop (");
    assert_flow("BE", flow);
    assert_head("D", head);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_round_is_the_hand_calculation),
        cmocka_unit_test(the_table_is_in_the_units_of_the_file),
        cmocka_unit_test(loops_and_flows_are_found_or_completed),
        cmocka_unit_test(the_loops_of_a_mesh_are_its_cells),
        cmocka_unit_test(a_pseudo_loop_joins_fixed_heads_through_a_pump),
        cmocka_unit_test(a_check_valve_closes_when_its_flow_would_turn),
        cmocka_unit_test(loops_behind_a_held_valve_are_balanced_too),
        cmocka_unit_test(all_of_a_starved_part_gives_way_at_zero_pressure),
        cmocka_unit_test(small_corrections_are_not_taken_for_a_small_error),
        cmocka_unit_test(a_loop_that_says_nothing_new_is_refused_with_its_line),
        cmocka_unit_test(so_are_faulty_starting_flows),
        cmocka_unit_test(what_holds_a_pressure_is_left_to_newton),
        cmocka_unit_test(so_is_a_network_too_large),
        cmocka_unit_test(the_example_uses_its_own_loops_and_agrees_with_newton),
    };
    return cmocka_run_group_tests(tests, NULL, clear_bench);
}
