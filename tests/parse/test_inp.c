/* Expected values are the file's own numbers times the unit factors of the EPANET manual. */
#include "tests/parse/reading.h"

#define PSI (FOOT / (0.4333 * 1.1)) /* in metres of the sample's water */

static void read_sample(void)
{
    read_or_fail(file_text(SAMPLE("every_section.inp")));
}

TEST(options_and_times_go_to_si)
{
    read_sample();
    assert_string_equal(net->title, "Every section\nin US units");
    assert_int_equal(net->law, PN_DARCY_WEISBACH);
    assert_int_equal(net->conventions, PN_EPANET);
    assert_close(net->viscosity, 1.2 * 1.1e-5 * FOOT * FOOT);
    assert_close(net->pressure_demand.required, 30 * PSI);
    assert_true(net->pressure_demand.enabled && !net->emitter_backflow);
    assert_string_equal(net->patterns.at[net->default_pattern].id, "day");
    assert_int_equal(net->patterns.at[net->default_pattern].factors.count, 3);
    assert_close(net->times.duration, 172800);
    assert_close(net->times.hydraulic_step, 1200);
    assert_close(net->times.pattern_step, 5400);
    assert_close(net->times.start_clock, 64800);
    assert_close(net->energy.efficiency, 0.8);
    assert_int_equal(count_of(said(), "\n"), 3);
    assert_int_equal(count_of(said(), "action-ignored"), 2); /* its pump has a speed pattern */
    assert_said("water-quality");
}

TEST(elements_go_to_si)
{
    read_sample();
    assert_close(pn_node_get(net, pn_node_find(net, "B"), PN_NODE_DEMAND), 30 * GPM);
    assert_string_equal(net->demands.at[node_named("B")->demand].category, "homes");
    assert_close(node_named("D")->emitter, 2 * GPM / pow(PSI, 0.6));
    assert_close(node_named("T")->tank->min_volume, 100 * FOOT * FOOT * FOOT);
    assert_close(point_of(node_named("U")->tank->volume_curve, 1).x, 10 * FOOT);
    const pn_link *pipe = link_named("1");
    assert_close(pipe->diameter, FOOT);
    assert_close(pipe->roughness[PN_DARCY_WEISBACH], 0.0005 * FOOT);
    assert_close(pipe->detail->leak_area * pipe->length, 30e-6);
    assert_close(pipe->detail->leak_expansion * pipe->length, 2e-6);
    assert_close(point_of(pipe->detail->vertices, 1).y, 6);
    assert_true(link_named("2")->check_valve);
    assert_close(link_named("Q")->pump->power, 7457);
    assert_int_equal(link_named("Q")->status, PN_CLOSED);
    assert_close(link_named("V")->setting, 45 * PSI);
    assert_close(link_named("W")->setting, 0.35);
    assert_int_equal(link_named("Y")->status, PN_OPEN);
}

TEST(a_curve_with_two_uses_has_the_units_of_each)
{
    read_sample();
    const pn_pump *pump = link_named("P")->pump;
    assert_close(point_of(pump->head_curve, 1).y, 80 * FOOT);
    assert_close(point_of(pump->efficiency_curve, 1).y, 0.8);
    assert_close(point_of(pump->efficiency_curve, 1).x, 500 * GPM);
}

TEST(controls_and_rules_go_to_si)
{
    read_sample();
    const pn_control *controls = net->controls.at;
    assert_close(controls[0].value, 3 * FOOT);
    assert_close(controls[1].value, 60 * PSI);
    assert_close(controls[2].action.setting, 30 * PSI);
    assert_true(controls[3].disabled && controls[3].value == 1800);
    const pn_premise *premises = net->premises.at;
    assert_close(premises[0].value, 19 * FOOT);
    assert_true(premises[1].joined_by_or && premises[1].relation == PN_AT_LEAST);
    assert_close(premises[1].value, 79200);
    assert_close(premises[3].value, 7200);
    assert_close(premises[4].value, 20 * PSI);
    assert_true(net->rules.at[0].then_count == 2 && net->rules.at[0].else_count == 1);
    assert_close(net->actions.at[1].setting, 0.5);
    assert_close(net->actions.at[2].setting, 15 * GPM);
}

TEST(a_silent_file_has_epanets_defaults)
{
    read_or_fail("[RESERVOIRS]\nR 50\n[JUNCTIONS]\nA\n[PIPES]\nP R A 1 6\n[PATTERNS]\n1 2");
    assert_close(node_named("R")->elevation, 50 * FOOT);
    assert_close(link_named("P")->roughness[PN_HAZEN_WILLIAMS], 130);
    assert_true(net->emitter_backflow && net->default_pattern == 0);
    assert_close(net->energy.efficiency, 0.75);
    assert_close(net->pressure_demand.required, 0.1 * FOOT / 0.4333);
    assert_said("units-assumed");
    assert_said("value-assumed");
}

TEST(metric_emitters_go_by_metres_whatever_the_pressure_unit)
{
    read_or_fail(SMALL_INP
                 "[options]\npressure kpa\nviscosity 1e-6\npattern none\n[emitters]\nA 3");
    assert_close(node_named("A")->emitter, 0.003);
    assert_close(net->viscosity, 1e-6);
    assert_int_equal(net->default_pattern, PN_NONE);
}

/* 100 ft of water is 43.33 psi, at 6.895 kPa or 0.068948 bar each. */
TEST(kilopascals_and_bars_are_epanets)
{
    read_or_fail(SMALL_INP "[options]\npressure kpa\nrequired pressure 298.76035");
    assert_close(net->pressure_demand.required, 30.48);
    read_or_fail(SMALL_INP "[options]\npressure bar\nrequired pressure 2.98751684");
    assert_close(net->pressure_demand.required, 30.48);
}

TEST(older_spellings_are_read)
{
    read_or_fail("junk\n[PUMPS]\n1 R A 7.5\n2 R A 30 20\n3 R A 45 39 330 23 550 600\n"
                 "[TANKS]\nR 50\n[JUNCTIONS]\nA 1 1\n[DEMANDS]\nMULTIPLY .75\n"
                 "[CONTROL]\nLINK 1 0 AT CLOCKTIME 20 PM\n[COORDS]\nA 1 2\nGone 1 2\n"
                 "[STATUS]\n2 3 CLOSED\n[OPTIONS]\nUNITS SI\nSEGMENTS 9\nEMITTER BACKFLOW NO\n"
                 "[MY NOTES]\nanything\n[END]\n[PIPES]\nnot read");
    assert_close(link_named("1")->pump->power, 7500);
    assert_close(point_of(link_named("2")->pump->head_curve, 0).x, 0.02);
    assert_close(point_of(link_named("3")->pump->head_curve, 0).y, 45);
    assert_close(point_of(link_named("3")->pump->head_curve, 2).x, 0.55);
    assert_true(link_named("1")->status == PN_OPEN && link_named("3")->status == PN_CLOSED);
    assert_int_equal(node_named("R")->type, PN_RESERVOIR);
    assert_close(net->demand_multiplier, 0.75);
    assert_true(net->controls.at[0].value == 72000 && !net->emitter_backflow);
    assert_int_equal(net->controls.at[0].action.status, PN_CLOSED);
    assert_close(node_named("A")->at.y, 2);
    assert_said("stale-reference");
    assert_said("unknown-section");
}

TEST(a_tank_of_no_diameter_is_a_reservoir_and_its_controls_keep_their_heads)
{
    read_or_fail(SMALL_INP "[TANKS]\nT 20 3 0 5 0\n[CONTROLS]\nLINK P CLOSED IF NODE T ABOVE 4");
    assert_int_equal(node_named("T")->type, PN_RESERVOIR);
    assert_close(node_named("T")->elevation + net->controls.at[0].value, 24);
    assert_close(node_named("T")->elevation, 23);
}

TEST(long_lines_and_ids_are_read_whole)
{
    char text[8192] = SMALL_INP "[JUNCTIONS]\nan-id-of-more-than-thirty-one-characters 1 ;";
    size_t used = strlen(text);
    memset(text + used, 'x', 2000);
    used += 2000 + pn_format_text(text + used + 2000, 64, " 5 6\n[PATTERNS]\nday");
    for (int i = 1; i <= 100; i++)
        used += pn_format_text(text + used, 8, " %d", i);
    read_or_fail(text);
    assert_int_equal(node_named("an-id-of-more-than-thirty-one-characters")->demand, PN_NONE);
    assert_close(net->patterns.at[0].factors.at[99], 100);
}

TEST(faults_name_their_place_and_cause)
{
    static const refusal faults[] = {
        {SMALL_INP "Q R A 1,5 150 120", "9:7", "comma"},
        {SMALL_INP "Q R A nan 150 120", "9:7", "not a number"},
        {SMALL_INP "Q R A 0 150 120", "9:7", "more than 0"},
        {SMALL_INP "Q R A", "9:6", "length is missing"},
        {SMALL_INP "Q R A 10", "9:9", "diameter is missing"},
        {SMALL_INP "Q R A 10\302\240150 120 1", "9:7", "no-break space"},
        {SMALL_INP "Q R a 10 150 120", "9:5", "did you mean 'A'"},
        {SMALL_INP "Q A A 10 150 120", "9:1", "starts and ends"},
        {SMALL_INP "Q R A 10 150 120 0 shut", "9:20", "OPEN, CLOSED or CV"},
        {SMALL_INP "P R A 10 150 120", "9:1", "line 8"},
        {SMALL_INP "[JUNCTIONS]\nB 1 1 day", "10:7", "pattern 'day'"},
        {SMALL_INP "[PUMPS]\nU R A HEAD 3", "10:12", "curve '3'"},
        {SMALL_INP "[PUMPS]\nU R A", "10:1", "neither a head curve nor a power"},
        {SMALL_INP "[VALVES]\nV R A 100 XYZ 1", "10:11", "PRV"},
        {SMALL_INP "[STATUS]\n10 Closed", "10:1", "link '10'"},
        {SMALL_INP "[TANKS]\nT 0 1 0 2 5 0 v\n[CURVES]\nv 0 9\nv 2 4", "12:1", "volume falls"},
        {SMALL_INP "[TIMES]\nDuration soon", "10:10", "not a time"},
        {SMALL_INP "[TIMES]\nDuration 1e9", "10:10", "100 years"},
        {SMALL_INP "[OPTIONS]\nUnits litres", "10:7", "LPS"},
        {SMALL_INP "[OPTIONS]\nHedloss D-W", "10:1", "HEADLOSS"},
        {SMALL_INP "[CONTROLS]\nLINK P OPEN IF NODE A NEAR 3", "10:23", "ABOVE or BELOW"},
        {SMALL_INP "[RULES]\nRULE 1\nTHEN PIPE P STATUS IS OPEN\nAND x", "11:1", "out of place"},
        {SMALL_INP "[RULES]\nRULE 1\nIF NODE A FILLTIME > 1", "11:4", "not a tank"}};
    assert_refusals(faults);
}

TEST(all_errors_come_in_one_run_in_the_order_of_the_lines)
{
    assert_int_equal(read_text("[PIPES]\nP R X 1 1 99\nQ R R 1 1 99\n[RESERVOIRS]\nR high"),
                     PN_BAD_INPUT);
    assert_null(net);
    assert_int_equal(pn_log_count(messages), 4);
    for (pn_index i = 1; i < 4; i++)
        assert_int_equal(pn_log_number(messages, i, PN_LOG_LINE), i == 3 ? 5 : i + 1);
    assert_string_equal(pn_log_text(messages, 1, PN_LOG_FILE), "test");
    assert_string_equal(pn_log_text(messages, 1, PN_LOG_ELEMENT), "P");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(options_and_times_go_to_si),
        cmocka_unit_test(elements_go_to_si),
        cmocka_unit_test(a_curve_with_two_uses_has_the_units_of_each),
        cmocka_unit_test(controls_and_rules_go_to_si),
        cmocka_unit_test(a_silent_file_has_epanets_defaults),
        cmocka_unit_test(metric_emitters_go_by_metres_whatever_the_pressure_unit),
        cmocka_unit_test(kilopascals_and_bars_are_epanets),
        cmocka_unit_test(older_spellings_are_read),
        cmocka_unit_test(a_tank_of_no_diameter_is_a_reservoir_and_its_controls_keep_their_heads),
        cmocka_unit_test(long_lines_and_ids_are_read_whole),
        cmocka_unit_test(faults_name_their_place_and_cause),
        cmocka_unit_test(all_errors_come_in_one_run_in_the_order_of_the_lines),
    };
    return cmocka_run_group_tests(tests, NULL, forget_all);
}
