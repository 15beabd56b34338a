/* What a file asks for that cannot take effect. */
#include "tests/parse/reading.h"

#define EPANET "conventions: epanet\n"
#define NETWORK                                                                                    \
    "patterns: {s: [0.9]}\n"                                                                       \
    "nodes: {R: {type: reservoir, head: 80}, A: {}, T: {type: tank, level: 4, max_level: 5, "      \
    "diameter: 9}}\n"                                                                              \
    "pipes: {X: {from: A, to: T, length: 9, diameter: 99, c: 99},"                                 \
    " Z: {from: A, to: T, length: 9, diameter: 0.01, c: 99}}\n"                                    \
    "valves: {V: {from: R, to: A, type: prv, diameter: 99, setting: 30}}\n"                        \
    "pumps: {K: {from: R, to: A, curve: [[20, 30]], speed_pattern: s}}\n"

TEST(reading_a_file_names_the_actions_that_cannot_take_effect)
{
    static const char *const cases[][3] = {
        {"controls: [close X when T level above 6]", "X", "stays from 0 m to 5 m"},
        {"controls: [open Z at time 1 h]", "Z", "under 0.1 mm"},
        {"controls: [close X at time 1 h, open X at time 1 h]", "X", "same condition"},
        {"rules: [{if: time > 1, then: [open V, set V to 20]}]", "V", "acts on it twice"},
        {"rules: [{if: X flow < 0, then: close X}]", "X", "without its sign"},
        {"rules: [{if: X flow <= 0, then: close X}]", NULL, NULL},
        {"rules: [{if: T head > 7, then: close X}]", "X", "the head of tank T stays"},
        {"rules: [{if: T level < -1, then: close X}]", "X", "never holds"},
        {EPANET "rules: [{if: T level >= 5, then: close X}]", "X", "write < or >"},
        {EPANET "rules: [{if: time > 1, then: open V}]", "V", "nothing closes it"},
        {EPANET "rules: [{if: time > 1, then: stop K}]", "K", "speed pattern undoes rule"},
        {EPANET "controls: [stop K at time 1 h]", "K", "undoes this control"},
        {"controls: [close X when T level above 5, open X at time 1 h]", NULL, NULL},
        {"rules: [{if: T level >= 5, then: [open V, stop K], else: close V}]", NULL, NULL},
        {"rules: [{if: T level < -1 or time > 1, then: close X}]", NULL, NULL},
        {EPANET "rules: [{if: T level > 5, then: open V, else: close V}]", NULL, NULL}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char text[1000];
        snprintf(text, sizeof text, NETWORK "%s", cases[i][0]);
        read_or_fail(text);
        if (cases[i][1]) {
            assert_int_not_equal(find_message(messages, "action-ignored", cases[i][1]), PN_NONE);
            assert_said(cases[i][2]);
        } else {
            assert_string_equal(said(), "");
        }
    }
}

TEST(a_pcv_with_no_loss_and_an_ignored_volume_curve_are_named)
{
    read_or_fail("[RESERVOIRS]\nR 9\n[JUNCTIONS]\nA 0\nB 0\n[TANKS]\nT 0 1 0 5 0 0 v\n"
                 "[CURVES]\nv 0 0\nv 5 9\n[VALVES]\nV R A 99 PCV 50 2\nW R B 99 PCV 50 0\n");
    assert_int_not_equal(find_message(messages, "valve-has-no-loss", "W"), PN_NONE);
    assert_int_equal(find_message(messages, "valve-has-no-loss", "V"), PN_NONE);
    assert_said("volume curve is ignored");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reading_a_file_names_the_actions_that_cannot_take_effect),
        cmocka_unit_test(a_pcv_with_no_loss_and_an_ignored_volume_curve_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, forget_all);
}
