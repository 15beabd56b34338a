/* A network that has been written as INP and read back does over time what the original says. */
#include "tests/support/timed.h"

#include <stdlib.h>
#include <string.h>

#define HOUR 3600.0

/* 60 m of head across two of the usual pipes, with a valve V between them. */
#define LINE(lower_head, valve)                                                                    \
    "times: {duration: 6}\n"                                                                       \
    "nodes: {H: {type: reservoir, head: 80}, B: {}, C: {}, S: {type: reservoir, " lower_head       \
    "}}\n"                                                                                         \
    "pipes: {q: {from: H, to: B}, r: {from: C, to: S}}\n"                                          \
    "valves: {V: {from: B, to: C, " valve "}}\n"

/* A pump U that meets a demand of 10 l/s beside a higher reservoir that stands in when it stops. */
#define STATION(well, pump)                                                                        \
    "times: {duration: 6}\n"                                                                       \
    "nodes: {R: {type: reservoir, " well "}, H: {type: reservoir, head: 35}, A: {demand: 10}}\n"   \
    "pipes: {p: {from: H, to: A, check_valve: true}}\n"                                            \
    "pumps: {U: {from: R, to: A, curve: [[10, 30]]" pump "}}\n"

static char findings[8000];

/* Converts the YAML, keeps the findings, and starts a run of the INP file. */
static void export_and_start(const char *yaml)
{
    char *text = NULL;
    size_t size = 0, used = 0;
    clear_run(NULL);
    solve_yaml("%s", yaml);
    pn_log *log = pn_log_create();
    FILE *out = open_memstream(&text, &size);
    assert_int_equal(pn_network_convert(bench.net, NULL, PN_FORMAT_INP, log), PN_OK);
    assert_int_equal(pn_network_write(bench.net, PN_FORMAT_INP, out, log), PN_OK);
    fclose(out);
    findings[0] = '\0';
    for (pn_index i = 0; i < pn_log_count(log); i++)
        used +=
            (size_t)snprintf(findings + used, sizeof findings - used, "%s: %s\n",
                             pn_log_text(log, i, PN_LOG_CODE), pn_log_text(log, i, PN_LOG_MESSAGE));
    pn_log_free(log);
    /* EPANET does nothing for it, or refuses it. */
    assert_true(!strstr(text, "ACTIVE") || strstr(text, "-bypass"));
    const char *path = scratch_file("exported.inp", text);
    free(text);
    solve_file(path);
    start_run(PN_STEPPING_DEFAULT);
}

static void export_faithfully(const char *yaml)
{
    export_and_start(yaml);
    assert_null(strstr(findings, "-differ"));
}

/* EPANET's constants move a head by a few millimetres. */
static void assert_head_at(double hours, const char *node, double expected)
{
    run_to(hours * HOUR);
    assert_near(head_at(node), expected, 0.01);
}

/* The pump's curve is 40 - Q^2 / 10 at full speed, with Q in l/s. */
static double lift(double speed)
{
    return 40.0 * speed * speed - 10.0;
}

TEST(a_rule_opens_any_valve_wide_and_activates_it_again)
{
    const struct {
        const char *yaml;
        double head;
    } cases[] = {
#define WIDE "rules: {wide: {if: [time >= 1, time < 3], then: open V, else: activate V}}"
#define ELSE                                                                                       \
    "rules: {wide: {if: [time < 1 or time >= 3, time < 9], then: activate V, else: open V}}"
        {LINE("head: 20", "type: prv, setting: 30") WIDE, 30},
        {LINE("head: 20", "type: prv, setting: 30") ELSE, 30},
        {LINE("head: 20", "type: psv, setting: 75") WIDE, 25},
        {LINE("head: 20", "type: pbv, setting: 20") ELSE, 40},
        {LINE("head: 20", "type: fcv, setting: 10") WIDE, 20 + usual_loss(0.01)},
        {LINE("head: 20", "type: tcv, setting: 1e12") WIDE, 20}};
    for (pn_index i = 0; i < (pn_index)(sizeof cases / sizeof cases[0]); i++) {
        export_faithfully(cases[i].yaml);
        for (int hour = 0; hour <= 4; hour++)
            assert_head_at(hour, "C", hour == 1 || hour == 2 ? 50 : cases[i].head);
    }
}

TEST(an_opened_prv_lets_water_back)
{
    export_faithfully("patterns: {tide: [1, 1, 5, 5, 5, 5, 5]}\n" LINE(
        "head: 20, head_pattern: tide",
        "type: prv, setting: 30") "rules: [{if: time >= 2.5, then: open V}]");
    assert_head_at(2, "C", 100);
    assert_head_at(3, "C", 90);
}

TEST(a_valve_goes_back_to_its_last_setting)
{
    export_faithfully(
        LINE("head: 20",
             "type: prv, setting: 30") "controls: [set V to 40 at time 1, open V at time 2, "
                                       "activate V at time 3]\n"
                                       "rules: [{if: [time >= 4, time < 5], then: close V},\n"
                                       "        {if: time >= 5, then: activate V}]");
    static const double heads[] = {30, 40, 50, 40, 20, 40};
    for (int hour = 0; hour < 6; hour++)
        assert_head_at(hour, "C", heads[hour]);
}

TEST(a_rule_gives_a_running_pump_its_own_speed)
{
    export_faithfully(STATION("head: 30", "") "controls: [set U to 0.8 at time 1]\n"
                                              "rules: [{if: time >= 2, then: start U}]");
    assert_head_at(1, "A", 30 + lift(0.8));
    assert_head_at(2, "A", 30 + lift(1.0));
}

TEST(a_rule_acts_at_time_0)
{
    export_faithfully(
        STATION("head: 30", "") "rules: [{if: time < 2, then: set U to 0.9, else: stop U}]");
    assert_head_at(0, "A", 30 + lift(0.9));
    assert_head_at(2, "A", 35 - usual_loss(0.01));
}

TEST(a_speed_pattern_gives_way_between_its_steps)
{
    static const char *const patterns[] = {"[0.9, 1]", "[0.9, 1, 0.9, 1, 0.9]"};
    for (int i = 0; i < 2; i++) {
        char yaml[600];
        snprintf(
            yaml, sizeof yaml,
            STATION(
                "head: 30",
                ", speed_pattern: s") "patterns: {s: %s}\n"
                                      "controls: [set U to 0.8 at time 1.5]\n"
                                      "rules: [{if: [time >= 3, time < 4], then: set U to 1.1}]",
            patterns[i]);
        export_faithfully(yaml);
        assert_has(findings, i ? "up to the duration" : "every day");
        assert_head_at(0, "A", 30 + lift(0.9));
        assert_head_at(1, "A", 30 + lift(1.0));
        assert_head_at(1.75, "A", 30 + lift(0.8));
        assert_head_at(2, "A", 30 + lift(0.9));
        assert_head_at(3, "A", 30 + lift(1.1));
        assert_head_at(4, "A", 30 + lift(0.9));
    }
}

TEST(a_control_on_a_reservoir_watches_a_junction)
{
    export_faithfully(
        STATION("head: 30, head_pattern: tide",
                "") "patterns: {tide: [1, 0.9, 1.1]}\n"
                    "controls: [stop U when R head below 28, start U when R head above 32]");
    assert_head_at(0, "A", 30 + lift(1.0));
    assert_head_at(1, "A", 35 - usual_loss(0.01));
    assert_near(pn_state_node(bench.state, node_index("R-head"), PN_NODE_PRESSURE), 27, 1e-6);
    assert_head_at(2, "A", 33 + lift(1.0));
}

#define SPRINKLER(factor)                                                                          \
    "times: {duration: 2}\npatterns: {tide: [1, 1, " factor "]}\n"                                 \
    "nodes: {R: {type: reservoir, head: 30, head_pattern: tide}, A: {elevation: 20, emitter: "     \
    "1}}\n"                                                                                        \
    "pipes: {p: {from: R, to: A}}\n"

TEST(only_an_emitter_that_comes_under_suction_is_moved)
{
    export_faithfully(SPRINKLER("0.9"));
    assert_int_equal(pn_node_find(bench.net, "A-emitter"), PN_NONE);
    assert_has(findings, "no emitter is under suction");
    export_faithfully(SPRINKLER("0.5"));
    assert_head_at(2, "A", 15);
    assert_flow("p", 0);
}

TEST(heads_that_cannot_be_kept_are_reported)
{
    /* Our rule undoes the control at once. EPANET's does so a step later. */
    export_and_start(STATION("head: 30", "") "controls: [set U to 0.8 at time 2]\n"
                                             "rules: [{if: time >= 1, then: start U}]");
    assert_has(findings, "heads-differ");
    assert_has(findings, "by up to 14.4 m, at A at 2:00:00"); /* 40 (1 - 0.8^2) */

    /* EPANET passes nothing through a tank of no depth, so A loses all its 20 m. */
    export_and_start("nodes: {R: {type: reservoir, head: 30}, A: {demand: 0.01},"
                     " T: {type: tank, level: 20, min_level: 20, max_level: 20, diameter: 2}}\n"
                     "pipes: {p: {from: R, to: T, length: 1, diameter: 200, c: 120},"
                     " q: {from: T, to: A, length: 1, diameter: 200, c: 120}}\n");
    assert_has(findings, "by up to 20 m, at A");

    /* The later control wins in the original, and the one on pressure in the file. */
    export_and_start("conventions: epanet\npatterns: {flat: [1]}\n" STATION(
        "head: 30, head_pattern: flat",
        "") "controls: [set U to 0.8 when R head above 20, start U at time 2]");
    assert_has(findings, "by up to 14.4 m, at A at 2:00:00");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rule_opens_any_valve_wide_and_activates_it_again),
        cmocka_unit_test(an_opened_prv_lets_water_back),
        cmocka_unit_test(a_valve_goes_back_to_its_last_setting),
        cmocka_unit_test(a_rule_gives_a_running_pump_its_own_speed),
        cmocka_unit_test(a_rule_acts_at_time_0),
        cmocka_unit_test(a_speed_pattern_gives_way_between_its_steps),
        cmocka_unit_test(a_control_on_a_reservoir_watches_a_junction),
        cmocka_unit_test(only_an_emitter_that_comes_under_suction_is_moved),
        cmocka_unit_test(heads_that_cannot_be_kept_are_reported),
    };
    return cmocka_run_group_tests(tests, NULL, clear_run);
}
