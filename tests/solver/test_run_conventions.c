/* What controls and rules mean depends on the file's conventions, and never on the stepping. */
#include "tests/support/timed.h"

#define EPANET "conventions: epanet\n"
#define OURS ""

/* A PRV feeds a customer at ground level. A tank of 100 m2 falls 0.36 m an hour from 4 m. */
#define NETWORK                                                                                    \
    "times: {duration: 4 h}\npatterns: {s: [0.9]}\n"                                               \
    "nodes: {R: {type: reservoir, head: 80}, S: {type: reservoir, head: 80}, C: {demand: 0},"      \
    " D: {demand: 10, elevation: -30}, E: {type: reservoir, head: 90},"                            \
    " T: {type: tank, level: 4, max_level: 5, volume_curve: [[0, 0], [5, 500]]},"                  \
    " F: {demand: 1}}\nvalves: {V: {from: R, to: F, type: prv, setting: 30}}\n"                    \
    "pipes: {P: {from: T, to: D}, X: {from: R, to: C}, Y: {from: S, to: C}}\n"                     \
    "pumps: {K: {from: R, to: E, curve: [[20, 30]], speed_pattern: s}}\n"
#define start(conventions, more) start_yaml(stepping, conventions NETWORK more)

TEST(rules_first_act_at_time_0_or_a_rule_step_later)
{
    FOR_STEPPINGS (stepping) {
        start(OURS, "rules: [{if: time < 1 h, then: close X}]");
        run_to(0);
        assert_int_equal(status_of("X"), PN_CLOSED);
        start(EPANET, "rules: [{if: time < 1 h, then: close X}]");
        finish_run();
        assert_near(event_time("X", 0), 360, 0);
    }
}

TEST(open_holds_a_regulating_valve_wide_only_by_our_conventions)
{
    FOR_STEPPINGS (stepping) {
        start(OURS, "rules: [{if: time >= 1 h, then: open V}]");
        finish_run();
        assert_head("F", 80);
        assert_silent("action-ignored");
        start(EPANET, "rules: [{if: time >= 1 h, then: open V}]");
        finish_run();
        assert_head("F", 30);
        assert_says("action-ignored", "V", "only a link that is closed");
        assert_says("action-ignored", "V", "at 1:00:00");
    }
}

#define REACTIVATED                                                                                \
    "controls: [open V at time 0]\nrules: [{if: time = 1 h, then: activate V},"                    \
    " {if: time = 2 h, then: close V}, {if: time = 3 h, then: activate V}]"

TEST(activate_returns_a_valve_to_its_setting)
{
    FOR_STEPPINGS (stepping) {
        start(EPANET, REACTIVATED);
        run_to(3600);
        assert_head("F", 30);
        run_to(7200);
        assert_flow("V", 0);
        run_to(10800);
        assert_head("F", 30);
    }
}

/* The level passes 3.1 m at 9000 s. */
#define OPPOSED                                                                                    \
    "controls: [open X when T level above 3.1]\nrules: [{if: time < 3 h, then: close X}]"

TEST(a_rule_beats_a_control_only_by_our_conventions)
{
    FOR_STEPPINGS (stepping) {
        start(OURS, OPPOSED);
        run_to(3600);
        assert_int_equal(status_of("X"), PN_CLOSED);
        finish_run();
        assert_true(isnan(event_time("X", 1)));
        assert_says("action-ignored", "X", "a control called for opening pipe X");
        start(EPANET, OPPOSED);
        finish_run();
        assert_near(event_time("X", 0), 9000, 360);
    }
}

TEST(a_control_acts_once_the_rule_or_control_over_it_lets_go)
{
    FOR_STEPPINGS (stepping) {
        start(OURS, "controls: [close X when T level above 1]\n"
                    "rules: [{if: T level > 3.64, then: open X}]");
        finish_run();
        assert_near(event_time("X", 1), 3600, 0.02); /* the first is the rule's, at time 0 */
        start(EPANET, "controls: [close X at time 1 h]\nrules: [{if: time < 3 h, then: open X}]");
        finish_run();
        assert_near(event_time("X", 0), 3600, 0);
        assert_near(event_time("X", 1), 3960, 360);
    }
    const pn_stepping stepping = PN_STEPPING_ADAPTIVE;
    start(OURS, "controls: [close X when T level below 4.5, open X when T level above 3.5]");
    finish_run();
    assert_near(event_time("X", 0), 5000, 0.02);
}

TEST(a_speed_pattern_beats_a_rule_only_by_epanets_conventions)
{
    FOR_STEPPINGS (stepping) {
        start(OURS, "rules: [{if: time >= 1 h, then: stop K}]");
        finish_run();
        assert_near(reported("pumps", "run_time_s"), 3600, 0);
        start(EPANET, "rules: [{if: time >= 1 h, then: stop K}]");
        finish_run();
        assert_near(reported("pumps", "run_time_s"), 14400, 0);
        assert_says("action-ignored", "K", "speed pattern");
        start(EPANET, "controls: [stop K at time 1 h]");
        finish_run();
        assert_near(reported("pumps", "run_time_s"), 10800, 0);
    }
}

/* EPANET's margin of 1 mm is 10 s here, so its `<` holds before the rule step at 3600 s and its
 * `<=` after it. */
TEST(epanets_margins_hold_under_both_steppings)
{
    FOR_STEPPINGS (stepping) {
        const bool fixed = stepping == PN_STEPPING_FIXED;
        start(EPANET, "rules: [{if: T level < 3.64, then: close X},"
                      " {if: T level <= 3.64, then: close Y}]");
        finish_run();
        assert_near(event_time("X", 0), fixed ? 3600 : 3590, 0.02);
        assert_near(event_time("Y", 0), fixed ? 3960 : 3610, 0.02);
    }
}

TEST(a_rule_that_never_has_its_way_is_named)
{
    FOR_STEPPINGS (stepping) {
        start(OURS,
              "rules: {a: {if: time >= 1 h, then: close X}, b: {if: time >= 2 h, then: open X}}");
        finish_run();
        assert_says("action-ignored", "X",
                    "rule b called for opening pipe X, to no effect: rule a");
        start(OURS,
              "rules: {a: {if: time >= 2 h, then: close X}, b: {if: time >= 1 h, then: open X}}");
        finish_run();
        assert_silent("action-ignored");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rules_first_act_at_time_0_or_a_rule_step_later),
        cmocka_unit_test(open_holds_a_regulating_valve_wide_only_by_our_conventions),
        cmocka_unit_test(activate_returns_a_valve_to_its_setting),
        cmocka_unit_test(a_rule_beats_a_control_only_by_our_conventions),
        cmocka_unit_test(a_control_acts_once_the_rule_or_control_over_it_lets_go),
        cmocka_unit_test(a_speed_pattern_beats_a_rule_only_by_epanets_conventions),
        cmocka_unit_test(epanets_margins_hold_under_both_steppings),
        cmocka_unit_test(a_rule_that_never_has_its_way_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, clear_run);
}
