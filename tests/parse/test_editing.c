/* A network that is changed by calls must be the one that is read from a file edited by hand. */
#include "tests/parse/editing.h"

/* ---- Arrays and getters ---- */

TEST(arrays_are_read_and_set_whole)
{
    double values[4];
    read_or_fail(NETWORK);
    OK(pn_network_nodes(net, PN_NODE_LEVEL, values, 4));
    assert_true(isnan(values[0]) && isnan(values[1]) && values[3] == 1.0);
    OK(pn_network_links(net, PN_LINK_DIAMETER, values, 4));
    assert_close(values[1], 0.099);
    assert_true(isnan(values[2]));
    OK(pn_network_set_nodes(net, PN_NODE_DEMAND, (double[]){NAN, NAN, 0.004, 0.0}, 4));
    OK(pn_network_set_links(net, PN_LINK_AGE, (double[]){NAN, 30, NAN, NAN}, 4));
    assert_same_as(edited(edited(NETWORK, "B: {}", "B: {demand: 4}"), "to: T", "to: T, age: 30"));
}

TEST(a_refused_array_sets_nothing)
{
    double values[5] = {0};
    read_or_fail(NETWORK);
    REFUSED(pn_network_set_nodes(net, PN_NODE_DEMAND, (double[]){NAN, 1, 1, 1}, 4));
    REFUSED(pn_network_set_nodes(net, PN_NODE_ELEVATION, (double[]){1, 1, 1, INFINITY}, 4));
    REFUSED(pn_network_set_links(net, PN_LINK_LENGTH, (double[]){5, 5, 5, NAN}, 4));
    REFUSED(pn_network_set_links(net, PN_LINK_AGE, (double[]){5, INFINITY, NAN, NAN}, 4));
    REFUSED(pn_network_set_links(net, PN_LINK_LENGTH, values, 3));
    REFUSED(pn_network_set_nodes(net, PN_NODE_X, NULL, 4));
    REFUSED(pn_network_nodes(net, PN_NODE_X, values, 5));
    REFUSED(pn_network_nodes(net, PN_NODE_PRESSURE, values, 4));
    REFUSED(pn_network_links(net, PN_LINK_FLOW, values, 4));
    assert_same_as(NETWORK);
}

/* Setting them one by one would merge a junction's demands. */
TEST(an_array_put_back_changes_nothing)
{
    double values[32];
    read_or_fail(file_text(samples[0]));
    for (pn_node_field field = PN_NODE_ELEVATION; field <= PN_NODE_Y; field++) {
        OK(pn_network_nodes(net, field, values, pn_node_count(net)));
        OK(pn_network_set_nodes(net, field, values, pn_node_count(net)));
    }
    for (pn_link_field field = PN_LINK_LENGTH; field <= PN_LINK_POWER; field++) {
        OK(pn_network_links(net, field, values, pn_link_count(net)));
        OK(pn_network_set_links(net, field, values, pn_link_count(net)));
    }
    assert_same_as(file_text(samples[0]));
}

TEST(getters_give_what_the_file_says)
{
    const pn_point *points;
    const double *factors;
    read_or_fail(file_text(samples[0]));
    assert_int_equal(pn_link_status_of(net, LINK("p5")), PN_CLOSED);
    assert_int_equal(pn_link_status_of(net, LINK("v1")), PN_ACTIVE);
    assert_string_equal(pn_link_material(net, LINK("main")), "town iron");
    assert_null(pn_link_material(net, LINK("p2")));
    assert_null(pn_link_material(net, PN_NONE));
    assert_int_equal(pn_node_curve(net, NODE("cone"), PN_CURVE_VOLUME, &points), 3);
    assert_close(points[2].y, 500);
    assert_int_equal(pn_node_curve(net, NODE("A"), PN_CURVE_VOLUME, &points), 0);
    assert_close(pn_network_get(net, PN_NETWORK_PATTERN_START), 5400);
    assert_close(pn_network_get(net, PN_NETWORK_START_CLOCK), 18.5 * 3600);
    assert_int_equal(pn_pattern_count(net), 3);
    assert_int_equal(pn_pattern_factors(net, pn_pattern_find(net, "day"), &factors), 4);
    assert_close(factors[1], 1.2);
    assert_int_equal(pn_pattern_factors(net, 3, &factors), 0);
    assert_string_equal(pn_pattern_id(net, 1), "tariff");
    assert_int_equal(pn_pattern_attached(net, PN_DEFAULT_PATTERN, PN_NONE), 0);
    assert_int_equal(pn_pattern_attached(net, PN_DEMAND_PATTERN, NODE("C")), 0);
    assert_int_equal(pn_pattern_attached(net, PN_DEMAND_PATTERN, NODE("A")), PN_NONE);
    assert_int_equal(pn_pattern_attached(net, PN_HEAD_PATTERN, NODE("well")), 2);
    assert_int_equal(pn_pattern_attached(net, PN_SPEED_PATTERN, LINK("jockey")), 2);
}

/* ---- Patterns, controls and rules ---- */

TEST(a_timed_network_is_built_by_calls)
{
    pn_index day = PN_NONE, flat = PN_NONE;
    read_or_fail(NETWORK);
    OK(pn_network_set_title(net, "By calls"));
    for (pn_network_field field = PN_NETWORK_PATTERN_STEP; field <= PN_NETWORK_START_CLOCK;
         field++) {
        REFUSED(pn_network_set(net, field, NAN));
        OK(pn_network_set(net, field, 60.0 * (1 + field - PN_NETWORK_PATTERN_STEP)));
    }
    OK(pn_network_set(net, PN_NETWORK_START_CLOCK, 30 * 3600));
    OK(pn_pattern_set(net, "day", (double[]){9}, 1, NULL));
    OK(pn_pattern_set(net, "flat", (double[]){1}, 1, &flat));
    OK(pn_pattern_set(net, "day", (double[]){0.5, 1.5}, 2, &day));
    OK(pn_pattern_attach(net, PN_DEFAULT_PATTERN, PN_NONE, flat));
    OK(pn_pattern_attach(net, PN_DEMAND_PATTERN, NODE("B"), day));
    OK(pn_node_set(net, NODE("B"), PN_NODE_DEMAND, 0.002));
    OK(pn_pattern_attach(net, PN_HEAD_PATTERN, NODE("R"), flat));
    OK(pn_pattern_attach(net, PN_SPEED_PATTERN, LINK("U"), day));
    REFUSED(pn_pattern_attach(net, PN_DEMAND_PATTERN, NODE("T"), day));
    REFUSED(pn_pattern_attach(net, PN_HEAD_PATTERN, NODE("A"), day));
    REFUSED(pn_pattern_attach(net, PN_SPEED_PATTERN, LINK("V"), day));
    REFUSED(pn_pattern_attach(net, PN_DEFAULT_PATTERN, PN_NONE, 2));
    REFUSED(pn_pattern_set(net, "none", (double[]){1}, 0, NULL));
    OK(pn_node_set_curve(net, NODE("T"), PN_CURVE_VOLUME, (pn_point[]){{0, 0}, {2, 8}}, 2));
    REFUSED(pn_node_set_curve(net, NODE("A"), PN_CURVE_VOLUME, (pn_point[]){{0, 0}}, 1));
    OK(pn_control_add(net, PN_SIMPLE_CONTROL, "stop U when T level above 150 cm", NULL));
    OK(pn_control_add(net, PN_RULE_CONTROL, "if: clock >= 22:00\nthen: set V to 5", NULL));
    assert_same_as(
        "title: By calls\nyear: 2026\npatterns: {day: [0.5, 1.5], flat: [1]}\ndefault_pattern: "
        "flat\n"
        "times: {pattern_step: 1 min, pattern_start: 2 min, report_start: 3 min, rule_step: 4 "
        "min,\n"
        "        start_clock: 6 am}\n"
        "nodes: {R: {type: reservoir, head: 9, head_pattern: flat}, A: {demand: 1},\n"
        "        B: {demand: 2, pattern: day}, T: {type: tank, level: 1, max_level: 2, diameter: "
        "3,\n"
        "        volume_curve: [[0, 0], [2, 8]]}}\n"
        "defaults: {pipes: {length: 9, diameter: 99, c: 99}}\n"
        "pipes: {P1: {from: A, to: B}, '007': {from: B, to: T}}\n"
        "pumps: {U: {from: R, to: A, power: 1, speed_pattern: day}}\n"
        "valves: {V: {from: A, to: B, type: prv, diameter: 99, setting: 9}}\n"
        "controls: [close U when T above 1.5]\nrules: [{if: clock >= 10 pm, then: set V to 5}]\n");
}

TEST(the_check_judges_factors_and_times)
{
    read_or_fail(NETWORK);
    OK(pn_pattern_set(net, "day", (double[]){1, NAN}, 2, NULL));
    OK(pn_network_set(net, PN_NETWORK_PATTERN_START, -1));
    OK(pn_network_set(net, PN_NETWORK_REPORT_START, -1));
    OK(pn_network_set(net, PN_NETWORK_START_CLOCK, -1));
    assert_int_equal(pn_network_check(net, messages), PN_BAD_INPUT);
    assert_said("pattern day: a factor is missing");
    assert_int_equal(count_of(said(), "must not be negative"), 3);
}

/* Each is taken from the front and put at the back, until they are in order again. */
TEST(controls_and_rules_come_back_from_their_text)
{
    char text[512];
    for (pn_index i = 0; i < PN_LENGTH_OF(samples); i++) {
        read_or_fail(file_text(samples[i]));
        for (pn_control_kind kind = PN_SIMPLE_CONTROL; kind <= PN_RULE_CONTROL; kind++)
            for (pn_index left = pn_control_count(net, kind); left > 0; left--) {
                const size_t length = pn_control_text(net, kind, 0, text, sizeof text);
                assert_int_equal(length, strlen(text));
                OK(pn_control_add(net, kind, text, NULL));
                OK(pn_control_remove(net, kind, 0));
            }
        assert_same_as(file_text(samples[i]));
    }
}

TEST(a_text_is_cut_to_its_room)
{
    char text[64];
    read_or_fail(NETWORK "controls: [stop U at time 2]");
    assert_int_equal(pn_control_text(net, PN_SIMPLE_CONTROL, 0, NULL, 0), 19);
    assert_int_equal(pn_control_text(net, PN_SIMPLE_CONTROL, 0, text, 6), 19);
    assert_string_equal(text, "close");
    pn_control_text(net, PN_SIMPLE_CONTROL, 0, text, 20);
    assert_string_equal(text, "close U at time 2 h");
    assert_int_equal(pn_control_text(net, PN_RULE_CONTROL, 0, text, sizeof text), 0);
    assert_string_equal(text, "");
    REFUSED(pn_control_remove(net, PN_SIMPLE_CONTROL, 1));
    OK(pn_control_add(net, PN_SIMPLE_CONTROL, "open U at time 2", NULL));
    OK(pn_network_check(net, messages));
    assert_said("the control at index 1 has the same condition");
}

TEST(a_refused_text_changes_nothing)
{
    enum { TOO_LONG = (1 << 20) + 1 };
    char *long_text = calloc(TOO_LONG + 1, 1);
    const refusal texts[] = {
        {"stop W at time 2", "1:6", "link 'W' is not defined"},
        {" \n", "1:1", "the text is empty"},
        {memset(long_text, 'x', TOO_LONG), "1:1", "over the limit of 1 MiB"},
        {"[stop U at time 1, stop U at time 2]", "1:1", "keys and values are needed"},
        {"if: T level > 1\nthen: [stop U, set P1 to 2]", "2:20", "does not suit a pipe"},
        {"{if: T level > 1}", "1:1", "'then' is missing"},
        {"{if: T level > 1, then: stop U}\n---\nx", "3:1", "a second YAML document"}};
    read_or_fail(NETWORK);
    for (pn_index i = 0; i < PN_LENGTH_OF(texts); i++) {
        const pn_control_kind kind = i < 4 ? PN_SIMPLE_CONTROL : PN_RULE_CONTROL;
        clear_messages();
        assert_one_error(pn_control_add(net, kind, texts[i].text, messages), &texts[i]);
    }
    free(long_text);
    REFUSED(pn_control_add(net, PN_RULE_CONTROL, NULL, NULL));
    assert_int_equal(net->premises.count + net->actions.count, 0);
    assert_same_as(NETWORK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arrays_are_read_and_set_whole),
        cmocka_unit_test(a_refused_array_sets_nothing),
        cmocka_unit_test(an_array_put_back_changes_nothing),
        cmocka_unit_test(getters_give_what_the_file_says),
        cmocka_unit_test(a_timed_network_is_built_by_calls),
        cmocka_unit_test(the_check_judges_factors_and_times),
        cmocka_unit_test(controls_and_rules_come_back_from_their_text),
        cmocka_unit_test(a_text_is_cut_to_its_room),
        cmocka_unit_test(a_refused_text_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, forget_all);
}
