/* Networks of several stations, and stations of many pumps. */
#include "tests/solver/study/pump_study.h"

/* Two stations that share only their well, with their elements mixed in the file. */
#define TWO_STATIONS(more_nodes, more_pipes)                                                       \
    USUAL                                                                                          \
    "nodes: {O2: {type: reservoir, head: 30}, A: {}, W: {type: reservoir, head: 0}, B: {},\n"      \
    "        O1: {type: reservoir, head: 20}" more_nodes "}\n"                                     \
    "pipes: {N: {from: B, to: O2, length: 500}, M: {from: A, to: O1, length: 1000}" more_pipes     \
    "}\n"                                                                                          \
    "pumps: {P1: {from: W, to: A}, Q: {from: W, to: B}, P2: {from: W, to: A}}\n"

TEST(stations_apart_keep_their_own_duties_names_and_levels)
{
    const study s =
        study_of(TWO_STATIONS("", "") "stations: {east: {pumps: [Q], well_level: [-2, 1]}}");
    assert_near(case_value(s, "P1", "flow_m3s"), duty(45, 6250, 20, 1000), FLOW_ERROR);
    assert_near(case_value(s, "P1 P2", "flow_m3s"), duty(45, 6250.0 / 4, 20, 1000), FLOW_ERROR);
    assert_near(case_value(s, "Q", "flow_m3s"), duty(45, 6250, 30, 500), FLOW_ERROR);
    assert_near(corner_flow(s, "Q", "low well"), duty(45, 6250, 32, 500), FLOW_ERROR);
    const pn_table *stations = part(s, "stations");
    assert_string_equal(text_at(stations, 0, "delivery"), "O1");
    assert_string_equal(text_at(stations, 1, "well"), "W");
    assert_string_equal(text_at(stations, 1, "delivery"), "O2");
    assert_true(lists(inner_at(stations, 1, "main"), "N"));
    end_study(s);
}

TEST(a_control_ties_two_districts_together)
{
    /* Q holds B over 30 m, which opens a second main beside M. */
    const study s = study_of(TWO_STATIONS(
        "", ", L: {from: A, to: O1, length: 1000, status: closed}") "controls: [open L when B "
                                                                    "pressure above 31]");
    const double flow = case_value(s, "P1", "flow_m3s");
    assert_near(45 - 6250 * flow * flow, 20 + usual_loss(flow / 2, 1000), 1e-4);
    end_study(s);
}

TEST(a_shortfall_far_from_any_station_is_still_reported)
{
    const study s = study_with(
        TWO_STATIONS(", X: {demand: 1}", ", L: {from: O1, to: X, length: 9, status: closed}"),
        NULL);
    assert_int_equal(s.status, PN_SHORTFALL);
    assert_found(s, "shortfall", "X");
    end_study(s);
}

TEST(many_equal_pumps_share_the_flow)
{
    enum { PUMPS = 40 };
    char text[4000] = USUAL LIFT "}\n" MAIN "}}\npumps:\n";
    for (int i = 0; i < PUMPS; i++)
        snprintf(text + strlen(text), sizeof text - strlen(text), "  P%d: {from: W, to: A}\n", i);
    const study s = study_of(text);
    assert_rows(s, "cases", PUMPS);
    double before = 0.0;
    for (int n = 1; n <= PUMPS; n++) {
        const double flow = duty(45.0, 6250.0 / (n * n), 20.0, 1000.0);
        const pn_table *pumps = inner_at(part(s, "cases"), n - 1, "pumps");
        const pn_table *curve = inner_at(part(s, "pump_curves"), n - 1, "points");
        assert_near(number_at(pumps, n - 1, "flow_m3s"), flow / n, FLOW_ERROR);
        assert_near(number_at(pumps, n - 1, "gain_m3s"), flow - before, 2 * FLOW_ERROR);
        assert_near(number_at(curve, pn_table_rows(curve) - 1, "flow_m3s"), 0.07 * n, 1e-9);
        before = flow;
    }
    end_study(s);
}

TEST(two_kinds_of_pump_add_their_flows_on_the_combined_curve)
{
    const study s = study_of(USUAL LIFT "}\n" MAIN "}}\n"
                                        "pumps: {P1: {from: W, to: A}, S: {from: W, to: A, curve: "
                                        "[[0, 45], [20, 35], [35, 14.375]]},\n"
                                        "        P2: {from: W, to: A}}");
    assert_rows(s, "cases", 5);
    /* S gives half of P1's flow at any head. */
    const pn_table *curve = inner_at(part(s, "pump_curves"), 4, "points");
    const double each = number_at(curve, 12, "flow_m3s") / 2.5;
    assert_near(each, 0.035, 1e-8);
    assert_near(number_at(curve, 12, "head_m"), 45 - 6250 * each * each, 1e-5);
    end_study(s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stations_apart_keep_their_own_duties_names_and_levels),
        cmocka_unit_test(a_control_ties_two_districts_together),
        cmocka_unit_test(a_shortfall_far_from_any_station_is_still_reported),
        cmocka_unit_test(many_equal_pumps_share_the_flow),
        cmocka_unit_test(two_kinds_of_pump_add_their_flows_on_the_combined_curve),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
