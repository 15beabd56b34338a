/* Tanks at their limits, and the water balance, under both steppings. */
#include "tests/support/timed.h"

#define SOLVES number_at(timed.report, 0, "solves")
#define assert_balanced() assert_near(reported("volume", "relative_error"), 0, 1.01e-4)

static double area_of(double diameter)
{
    return M_PI / 4 * diameter * diameter;
}

/* The pump gives 60 - 15 (Q / 150)^2 m, and the two customers take 50 l/s. */
#define TWO_FULL_TANKS                                                                             \
    "[RESERVOIRS]\nR 0\n[JUNCTIONS]\nA 0\nD1 0 20\nD2 0 30\n"                                      \
    "[TANKS]\nT1 30 4.5 0 5 12 0\nT2 32 4.5 0 5 12 0\n[PUMPS]\nP R A HEAD c\n[CURVES]\nc 150 45\n" \
    "[PIPES]\na A T1 500 250 120\nb A T2 500 250 120\nc T1 D1 100 250 120\nd T2 D2 100 250 120\n"  \
    "[TIMES]\nDURATION 24\n"

TEST(one_pump_holds_two_full_tanks)
{
    FOR_STEPPINGS (stepping) {
        start_inp(stepping, TWO_FULL_TANKS);
        finish_run();
        assert_near(reported("volume", "supplied_m3"), 4320 + area_of(12), 0.5);
        assert_flow("a", 0.02);
        assert_flow("b", 0.03);
        /* All but the first hour or so is at that flow. */
        const double watts = 9802 * 0.05 * (60 - 15.0 / 9) / 0.75;
        assert_near(reported("energy", "energy_j") / (watts * 86400), 1, 0.02);
        assert_true(SOLVES < 200);
        assert_int_equal(*message_on("tank-chatter", NULL) != 0, stepping == PN_STEPPING_FIXED);
    }
}

TEST(a_run_that_loses_water_is_not_solved)
{
    clear_run(NULL);
    solve_inp(TWO_FULL_TANKS);
    pn_options *options = pn_options_create();
    pn_options_set_method(options, PN_HARDY_CROSS);
    pn_state *state;
    pn_run *run;
    pn_table *report;
    assert_int_equal(pn_state_create(bench.net, options, &state, NULL), PN_OK);
    assert_int_equal(pn_run_create(state, &run, NULL), PN_OK);
    pn_status status = PN_OK;
    while (status == PN_OK)
        status = pn_run_step(run, bench.log);
    assert_int_equal(status, PN_NOT_CONVERGED);
    assert_says("volume-imbalance", NULL, "only Newton's method can hold them");
    assert_int_equal(pn_run_report(run, &report, NULL), PN_OK);
    assert_near(number_at(report, 0, "converged"), 0, 0);
    pn_table_free(report);
    pn_run_free(run);
    pn_state_free(state);
    pn_options_free(options);
}

/* 972 m3 is asked for; 648 m3 flows in, and each tank holds 1 m. */
TEST(an_empty_tank_feeds_another)
{
    FOR_STEPPINGS (stepping) {
        start_inp(stepping,
                  "[JUNCTIONS]\nIN 28 -30\nA 0\nB 0\nC 30\nD1 0 25\nD2 0 20\n"
                  "[TANKS]\nT1 30 1 0 4 8 0\nT2 30 1 0 4 8 0\n[TIMES]\nDURATION 6\n"
                  "[PIPES]\nin IN T1 2 150 130\ntie T1 T2 3 100 130\no1 T1 C 5 100 130 0 CV\n"
                  "o2 T2 A 2 100 130\no3 T2 B 2 250 130\nm1 C D1 2000 100 130\n"
                  "m2 A D1 500 100 130\nm3 B D2 500 250 130\nm4 D1 D2 500 150 130");
        finish_run();
        assert_near(reported("volume", "unserved_m3"), 972 - 648 - 2 * area_of(8), 0.1);
        assert_true(SOLVES < 500);
        assert_balanced();
    }
}

/* Each tank passes on the 4 l/s that the first receives, and all that they held. */
TEST(a_chain_of_empty_tanks_passes_on_what_comes_in)
{
    run_yaml("times: {duration: 6 h}\n"
             "nodes: {I: {demand: -4}, C: {demand: 10, elevation: -9},"
             " T: {type: tank, elevation: 20, level: 0.1, max_level: 5, diameter: 4},"
             " U: {type: tank, elevation: 10, level: 0.2, max_level: 5, diameter: 4},"
             " V: {type: tank, level: 0.3, max_level: 5, diameter: 4}}\n"
             "pipes: {in: {from: I, to: T}, a: {from: T, to: U}, b: {from: V, to: U},"
             " out: {from: V, to: C}}");
    assert_flow("b", -0.004);
    assert_outflow("C", 0.004);
    assert_int_equal(status_of("a"), PN_ACTIVE);
    assert_head("I", 20 + usual_loss(0.004)); /* the inlet still lifts to the floor */
    assert_near(reported("volume", "unserved_m3"), 0.006 * 21600 - 0.6 * area_of(4), 1e-3);
}

TEST(a_tank_that_has_run_dry_is_named_as_the_cause)
{
    FOR_STEPPINGS (stepping) {
        start_yaml(stepping, "times: {duration: 2 h}\npipes: {out: {from: T, to: C}}\n"
                             "nodes: {C: {demand: 10, elevation: -9},"
                             " T: {type: tank, level: 1, max_level: 5, diameter: 4}}");
        finish_run();
        assert_says("shortfall", "C", "tank T is empty");
        assert_says("isolated", "C", "tank T is empty");
    }
}

/* Both pipes lose the same back pressure, so their losses differ by the reservoirs' 1 m. */
TEST(the_inlets_of_a_full_tank_share_by_their_heads)
{
    run_yaml(
        "times: {duration: 1 h}\n"
        "nodes: {R: {type: reservoir, head: 30}, S: {type: reservoir, head: 29},"
        " C: {demand: 20, elevation: -9}, T: {type: tank, level: 5, max_level: 5, diameter: 4}}\n"
        "pipes: {a: {from: R, to: T}, b: {from: S, to: T}, out: {from: T, to: C}}");
    assert_near(flow_in("a") + flow_in("b"), 0.02, 1e-7);
    assert_near(usual_loss(flow_in("a")) - usual_loss(flow_in("b")), 1, 1e-4);
    assert_head("C", 5 - usual_loss(0.02));
}

/* H = 40 - 25000 Q^2 is 37.5 m at 10 l/s, though the tank is only 5 m up. */
TEST(a_throttled_pump_uses_the_power_of_its_curve)
{
    run_yaml("times: {duration: 1 h}\nspecific_gravity: 1\nenergy: {efficiency: 100%%}\n"
             "nodes: {R: {type: reservoir, head: 0}, C: {demand: 10, elevation: -9},"
             " T: {type: tank, level: 5, max_level: 5, diameter: 4}}\n"
             "pumps: {K: {from: R, to: T, curve: [[20, 30]]}}\npipes: {out: {from: T, to: C}}");
    assert_near(reported("energy", "peak_power_w"), 9806.65 * 0.01 * 37.5, 1);
}

TEST(a_tank_of_no_depth_breaks_the_pressure)
{
    run_yaml("times: {duration: 2 h}\npatterns: {d: [1, 20, 1]}\n"
             "nodes: {R: {type: reservoir, head: 6}, C: {demand: 2, pattern: d, elevation: -30},"
             " T: {type: tank, level: 1, min_level: 1, max_level: 1, diameter: 4}}\n"
             "pipes: {in: {from: R, to: T}, out: {from: T, to: C}}");
    assert_head("C", 1 - usual_loss(0.002));
    assert_near(reported("volume", "unserved_m3"), 3600 * (0.04 - usual_flow(5)), 1e-3);
}

/* 10.05 m3 of room at 100 l/s takes 100.5 s. Half a second of that flow is 0.5% of it. */
TEST(a_step_ends_within_a_second_where_rounding_would_spoil_the_balance)
{
    run_inp("[RESERVOIRS]\nR 50\n[TANKS]\nT 0 4.8995 0 5 1 0 v\n[CURVES]\nv 0 0\nv 5 500\n"
            "[VALVES]\nV R T 300 FCV 100\n[TIMES]\nDURATION 1");
    assert_near(event_time("T", 0), 100.5, 1e-4);
    assert_near(reported("volume", "supplied_m3"), 10.05, 1e-5);
}

TEST(tanks_that_swing_between_their_limits_are_handed_to_adaptive_steps)
{
    run_inp("[TANKS]\nT 10 3 0 4 4 0\nU 10 0 0 4 4 0\n[PIPES]\nP T U 3 600 120\n"
            "[TIMES]\nDURATION 6");
    assert_near(level_of("T"), 1.5, 1e-4);
    assert_near(level_of("U"), 1.5, 1e-4);
    assert_true(SOLVES < 500);
    assert_string_equal(text_at(timed.report, 0, "stepping"), "fixed");
    assert_says("tank-chatter", NULL, "throttle");
}

/* Zero pressure is 4 m above the reservoir, and the pipe loses next to nothing. */
TEST(what_an_emitter_draws_in_is_supply)
{
    FOR_STEPPINGS (stepping) {
        start_inp(stepping, "[RESERVOIRS]\nR 6\n[JUNCTIONS]\nJ 10 5\n[EMITTERS]\nJ 1\n"
                            "[PIPES]\nP R J 1 1000 140\n[TIMES]\nDURATION 1");
        finish_run();
        assert_near(reported("volume", "consumed_m3"), 18, 1e-9);
        assert_near(reported("volume", "supplied_m3"), 18, 1e-6);
        assert_near(reported("volume", "leaked_m3"), 0, 0);
        start_inp(stepping, "[RESERVOIRS]\nR 14\n[JUNCTIONS]\nJ 10 -5\n[EMITTERS]\nJ 1\n"
                            "[PIPES]\nP R J 1 1000 140\n[TIMES]\nDURATION 1");
        finish_run();
        assert_near(reported("volume", "supplied_m3"), 18, 1e-9);
        assert_near(reported("volume", "leaked_m3"), 7.2, 1e-4);
        assert_near(reported("volume", "consumed_m3"), 0, 1e-9);
    }
}

/* 20 l/s for 80 minutes, then 30 l/s for 40. */
TEST(patterns_change_on_time_whatever_their_start)
{
    FOR_STEPPINGS (stepping) {
        start_inp(stepping, "[TANKS]\nT 50 9 0 10 20 0\n[JUNCTIONS]\nA 0 10 d\n"
                            "[PIPES]\np T A 100 200 120\n[PATTERNS]\nd 1 2 3 4\n"
                            "[TIMES]\nDURATION 8\nPATTERN TIMESTEP 2:00\nPATTERN START 2:40");
        run_to(7200);
        assert_near(level_of("T"), 9 - (96 + 72) / area_of(20), 1e-6);
    }
}

#define PUMPED(more)                                                                               \
    "nodes: {R: {type: reservoir, head: 0}, A: {}, B: {},"                                         \
    " T: {type: tank, elevation: 10, level: 5, max_level: 5, diameter: 4}" more "}\n"              \
    "pumps: {K: {from: R, to: A, curve: [[20, 30]]}}\n"                                            \
    "pipes: {a: {from: A, to: B, check_valve: true}, b: {from: B, to: T}"

TEST(a_pump_is_blamed_for_its_lift_only_if_no_full_tank_stops_it)
{
    clear_run(NULL);
    solve_yaml(PUMPED("") "}");
    assert_flow("K", 0);
    assert_silent("pump-cannot-lift");
    solve_yaml(
        PUMPED(", S: {type: reservoir, head: 50}") ", c: {from: B, to: S, check_valve: true}}");
    assert_silent("pump-cannot-lift");
    solve_yaml(PUMPED(", S: {type: reservoir, head: 50}") ", c: {from: A, to: S}}");
    assert_says("pump-cannot-lift", "K", "shut-off head is 40 m");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_pump_holds_two_full_tanks),
        cmocka_unit_test(a_run_that_loses_water_is_not_solved),
        cmocka_unit_test(an_empty_tank_feeds_another),
        cmocka_unit_test(a_chain_of_empty_tanks_passes_on_what_comes_in),
        cmocka_unit_test(a_tank_that_has_run_dry_is_named_as_the_cause),
        cmocka_unit_test(the_inlets_of_a_full_tank_share_by_their_heads),
        cmocka_unit_test(a_throttled_pump_uses_the_power_of_its_curve),
        cmocka_unit_test(a_tank_of_no_depth_breaks_the_pressure),
        cmocka_unit_test(a_step_ends_within_a_second_where_rounding_would_spoil_the_balance),
        cmocka_unit_test(tanks_that_swing_between_their_limits_are_handed_to_adaptive_steps),
        cmocka_unit_test(what_an_emitter_draws_in_is_supply),
        cmocka_unit_test(patterns_change_on_time_whatever_their_start),
        cmocka_unit_test(a_pump_is_blamed_for_its_lift_only_if_no_full_tank_stops_it),
    };
    return cmocka_run_group_tests(tests, NULL, clear_run);
}
