/* The text of the INP files that we write for EPANET 2.2 and 2.3. */
#include "tests/parse/reading.h"

/* EPANET's metres of water in a psi and in a kPa. */
#define PSI (FOOT / 0.4333)
#define KPA (PSI / 6.895)

#define PRV_YAML(setting)                                                                          \
    "nodes: {R: {type: reservoir, head: 80 m}, A: {demand: 5 l/s}, B: {demand: 5 l/s}}\n"          \
    "pipes: {P: {from: R, to: A, length: 100 m, diameter: 150 mm, c: 120}}\n"                      \
    "valves: {V: {from: A, to: B, diameter: 150 mm, type: prv, setting: " setting "}}\n"
#define EMITTER_YAML                                                                               \
    "nodes: {R: {type: reservoir, head: 50}, A: {elevation: 10, emitter: 2}}\n"                    \
    "pipes: {P: {from: R, to: A, length: 100, diameter: 150, c: 120}}\n"
#define PUMP_INP SMALL_INP "[CURVES]\nc 10 40\n[PUMPS]\nU R A HEAD c\n"

/* Writes the network as INP, and returns that with single spaces between its items. */
static const char *exported(const char *text)
{
    read_or_fail(text);
    write_as(PN_FORMAT_INP);
    char *end = written;
    for (const char *at = written; *at; at++)
        if (*at != ' ' || end[-1] != ' ')
            *end++ = *at;
    *end = '\0';
    return written;
}

static void assert_fit_for_2_2(void)
{
    static const char *const refused[] = {"CMS", "PRESSURE PSI", "BAR", "FEET", "BACKFLOW"};
    for (pn_index i = 0; i < PN_LENGTH_OF(refused); i++)
        assert_null(strstr(written, refused[i]));
    assert_null(strstr(said(), "needs-epanet-2.3"));
}

TEST(pressures_are_in_a_unit_that_both_versions_have)
{
    const struct {
        const char *text, *unit;
        double head;
    } cases[] = {
        {"conventions: epanet\nunits: {pressure: psi}\n" PRV_YAML("45"), "m", 45 * PSI},
        {"conventions: epanet\nunits: {pressure: bar}\n" PRV_YAML("3"), "m", 3 * PSI / 0.068948},
        {"conventions: epanet\nunits: {pressure: kPa}\n" PRV_YAML("300"), "kPa", 300 * KPA},
        {"units: {flow: gpm, length: ft, pressure: ft}\n" PRV_YAML("100"), "psi", 100 * FOOT},
        {"units: {flow: gpm, length: ft, pressure: kPa}\n" PRV_YAML("30 m"), "psi", 30},
        {"units: {flow: m3/s}\n" PRV_YAML("30"), "m", 30}};
    for (pn_index i = 0; i < PN_LENGTH_OF(cases); i++) {
        exported(cases[i].text);
        assert_fit_for_2_2();
        assert_int_equal(count_of(said(), "are written in"), strcmp(cases[i].unit, "kPa") != 0);
        read_or_fail(written);
        assert_string_equal(pn_unit_name(net, PN_PRESSURE), cases[i].unit);
        assert_close(link_named("V")->setting, cases[i].head);
        assert_close(net->demands.at[0].base, 0.005);
    }
}

TEST(another_liquid_has_its_pressures_in_kilopascals)
{
    static const char *const texts[] = {
        "specific_gravity: 1.2\n" PRV_YAML("30"),
        "specific_gravity: 1.2\npressure_demand: {required: 30}\n" SMALL_YAML,
        "specific_gravity: 1.2\ncontrols: [close P when A below 30]\n" SMALL_YAML,
        "specific_gravity: 1.2\nrules: [{if: A pressure < 30, then: close P}]\n" SMALL_YAML};
    for (pn_index i = 0; i < PN_LENGTH_OF(texts); i++) {
        assert_has(exported(texts[i]), "PRESSURE KPA\n");
        assert_has(written, "SPECIFIC GRAVITY 1.2\n");
        assert_has(written, " 352.86655"); /* 30 m x 1.2 x 0.4333 psi/ft x 6.895 kPa/psi */
    }
    assert_null(strstr(exported("specific_gravity: 1.2\n" SMALL_YAML), "KPA"));
}

TEST(metric_emitters_go_with_metres_of_water)
{
    exported("conventions: epanet\nspecific_gravity: 1.2\nunits: {pressure: kPa}\n" EMITTER_YAML);
    assert_said("that of 1.2 is left out");
    assert_null(strstr(written, "KPA"));
    assert_null(strstr(written, "GRAVITY"));
    read_or_fail(written);
    assert_close(node_named("A")->emitter, 0.002 / sqrt(KPA / 1.2));
}

TEST(an_emitter_that_lets_no_water_in_gets_a_check_valve)
{
    exported(EMITTER_YAML);
    assert_fit_for_2_2();
    assert_said("pipe-added");
    read_or_fail(written);
    assert_true(link_named("A-emitter")->check_valve && node_named("A")->emitter == 0.0);
    assert_int_equal(link_named("A-emitter")->from, pn_node_find(net, "A"));
    assert_close(node_named("A-emitter")->emitter, 0.002);
    assert_close(node_named("A-emitter")->elevation, 10);

    assert_has(exported(EMITTER_YAML "rules: [{if: A demand > 1, then: close P}]"),
               "BACKFLOW ALLOWED NO");
    assert_said("needs-epanet-2.3");
    exported(SMALL_INP "[OPTIONS]\nBACKFLOW ALLOWED NO\n");
    assert_fit_for_2_2();
    assert_said("cannot bar backflow");
}

#define DISABLED_INP                                                                               \
    SMALL_INP "[CONTROLS]\nLINK P CLOSED AT TIME 1 DISABLED\n"                                     \
              "LINK P CLOSED IF NODE A BELOW 5 DISABLED\nLINK P OPEN AT TIME 2\n"                  \
              "[RULES]\nRULE off\nIF SYSTEM TIME > 1\nTHEN PIPE P STATUS IS CLOSED\nDISABLED\n"

TEST(what_is_disabled_becomes_a_comment)
{
    assert_has(exported(DISABLED_INP), "\n;LINK P CLOSED AT TIME 1:00:00 DISABLED\n");
    assert_has(written, "\n;RULE off\n;IF SYSTEM TIME > 1:00:00\n;THEN LINK P STATUS = CLOSED\n"
                        ";DISABLED\n");
    assert_int_equal(count_of(said(), "as a comment"), 2);
    read_or_fail(written);
    assert_true(net->controls.count == 1 && net->rules.count == 0);
}

TEST(a_file_that_needs_2_3_says_so_and_keeps_all_that_it_can)
{
    exported(DISABLED_INP
             "[LEAKAGE]\nP 5\n[OPTIONS]\nUNITS CMS\nPRESSURE BAR\nBACKFLOW ALLOWED NO");
    assert_said("needs-epanet-2.3: pipe P");
    assert_has(written, "UNITS CMS\nPRESSURE BAR\n");
    assert_has(written, "BACKFLOW ALLOWED NO\n");
    /* 2.3.5 obeys a disabled control on pressure. */
    assert_has(written, "\n;LINK P CLOSED IF NODE A BELOW 5 DISABLED\n");
    read_or_fail(written);
    assert_true(net->controls.at[0].disabled && net->rules.at[0].disabled);

    exported(SMALL_INP "[VALVES]\nV R A 100 PCV 75 2 c\n[CURVES]\nc 0 0\nc 50 20\n");
    assert_said("needs-epanet-2.3: valve V");
    assert_has(written, "c 50 20\nc 100 100\n");
}

TEST(pressure_demand_keeps_the_gap_that_epanet_needs)
{
    exported(
        "units: {pressure: bar}\npressure_demand: {minimum: 5 m, required: 5.5 m}\n" SMALL_YAML);
    assert_has(written, "MINIMUM PRESSURE 5\nREQUIRED PRESSURE 5.5\n");
    exported("pressure_demand: {minimum: 5, required: 5.01}\n" SMALL_YAML);
    assert_said("raised to that");
    read_or_fail(written);
    assert_close(net->pressure_demand.required, 5.1);
    exported("pressure_demand: {minimum: -5, required: 5}\n" SMALL_YAML);
    assert_said("epanet-refuses");
}

TEST(a_threshold_stays_where_it_was_in_another_unit)
{
    /* EPANET's margin is 0.001 of the unit: 20 l/s less 1 l/s is 19.001 l/s less 0.001 l/s. */
    exported(SMALL_INP "[OPTIONS]\nUNITS CMS\n[RULES]\nRULE 1\nIF PIPE P FLOW > 0.02\n"
                       "AND PIPE P FLOW < 0.05\nTHEN PIPE P STATUS IS OPEN\n");
    assert_has(written, "IF LINK P FLOW > 19.001\nAND LINK P FLOW < 50.999\n");
}

TEST(a_premise_holds_on_its_threshold_only_if_ours_does)
{
    exported("nodes: {T: {type: tank, level: 1, max_level: 5, diameter: 9}, A: {}}\n"
             "pipes: {P: {from: T, to: A, length: 100, diameter: 150, c: 120}}\n"
             "rules: [{if: [P flow > 0, T level >= 5, T level <= 0, T level > 2, time > 1,\n"
             "              P setting > 1], then: close P}]");
    assert_has(written, "IF LINK P FLOW >= 0\nAND NODE T LEVEL > 5\nAND NODE T LEVEL < 0\n"
                        "AND NODE T LEVEL > 2\nAND SYSTEM TIME >= 1:00:00\n"
                        "AND SYSTEM TIME < 0:00:00\n");
}

TEST(a_closed_pump_that_is_started_by_a_speed_has_none)
{
    assert_has(exported(PUMP_INP "[STATUS]\nU CLOSED\n[CONTROLS]\nLINK U OPEN IF NODE A BELOW 9"),
               "[STATUS]\nU 0\n");
    assert_has(exported(PUMP_INP "[STATUS]\nU CLOSED\n[CONTROLS]\nLINK U OPEN AT TIME 1"),
               "[STATUS]\nU CLOSED\n");
}

TEST(constant_power_lifts_as_high_as_before)
{
    exported("specific_gravity: 1.25\nunits: {flow: gpm, length: ft}\n" SMALL_YAML
             "pumps: {U: {from: R, to: A, power: 10 kW}}");
    read_or_fail(written);
    /* H Q = P / (rho g) in SI, and 8.814 P in feet, cfs and hp. */
    assert_close(link_named("U")->pump->power / 745.7 * 8.814 * pow(FOOT, 4),
                 1e4 / (1250 * 9.80665));
}

TEST(what_epanet_would_get_wrong_is_reported)
{
    static const char *const texts[] = {
        SMALL_INP "[VALVES]\nV R A 100 GPV c\n[CURVES]\nc 0 9\nc 5 4\nc 9 20\n",
        SMALL_INP "[VALVES]\nV R A 100 PCV 50 2\n[CONTROLS]\nLINK V 20 IF NODE A ABOVE 5\n",
        SMALL_INP "[VALVES]\nV R A 100 TCV 5\n[RULES]\nRULE 1\nIF VALVE V STATUS IS ACTIVE\n"
                  "THEN VALVE V STATUS IS CLOSED\nELSE VALVE V SETTING IS 9\n",
        SMALL_INP "[PATTERNS]\n1 1 2\n[TIMES]\nDURATION 5\nPATTERN START 0:20\n",
        SMALL_INP "[CONTROLS]\nLINK P CLOSED IF NODE R BELOW -1\nLINK P OPEN AT TIME 1\n"};
    for (pn_index i = 0; i < PN_LENGTH_OF(texts); i++) {
        exported(texts[i]);
        assert_said("epanet-differs");
    }
    read_or_fail(texts[4]);
    assert_said("10:1: epanet-differs");
    exported(PRV_YAML("9") "rules: [{if: time > 1, then: set V to -2}]");
    assert_said("epanet-refuses");
}

TEST(epanet_2_2_gets_a_junction_and_no_id_that_it_takes_for_a_keyword)
{
    assert_has(exported("[OPTIONS]\nUNITS LPS\n[RESERVOIRS]\nR 9\nS 5\n[PIPES]\nP R S 9 99 99\n"),
               "\nR-junction 9\n");
    exported(SMALL_INP "Q A Multon 9 99 99\n[JUNCTIONS]\nMulton 5\n[DEMANDS]\nMulton 3 ;homes\n");
    assert_has(written, "\n_Multon 3 ;homes\n");
    assert_said("id-changed");
}

/* ---- Long lines ---- */

/* `start`, and then the word `count` times, each with its number. */
static const char *with_words(const char *start, const char *word, int count)
{
    static char text[20000];
    size_t used = pn_format_text(text, sizeof text, "%s", start);
    for (int i = 0; i < count; i++)
        used += pn_format_text(text + used, sizeof text - used, "%s%d", word, i);
    return text;
}

static void assert_whole_and_short(const char *word, int count)
{
    assert_int_equal(count_of(written, word), count);
    for (const char *line = written; *line; line += strcspn(line, "\n") + 1)
        assert_in_range(strcspn(line, "\n"), 0, 1021);
}

TEST(a_long_list_to_report_goes_on_in_more_lines)
{
    static const char *const words[] = {" N", " a-node-with-a-long-name-no-"};
    for (pn_index i = 0; i < PN_LENGTH_OF(words); i++) {
        read_or_fail(with_words(SMALL_INP "[REPORT]\nNODES", words[i], 200));
        write_as(PN_FORMAT_INP);
        assert_string_equal(said(), "");
        assert_whole_and_short(words[i], 200);
        read_or_fail(written);
        for (pn_index line = 0; line < net->kept.count; line++) {
            assert_has(net->kept.at[line].text, "NODES ");
            assert_in_range(count_of(net->kept.at[line].text, " "), 1, 39);
        }
    }
}

/* EPANET reads on past a quoted item, and can crash if it finds anything but spaces there. */
TEST(a_quoted_label_is_followed_by_spaces)
{
    read_or_fail(SMALL_INP "[LABELS]\n1 2 \"Mill  Lane\" A\n");
    assert_has(write_as(PN_FORMAT_INP), "\n1 2 \"Mill  Lane\" A ;            \n");
}

TEST(no_long_text_is_cut)
{
    static const char *const starts[] = {SMALL_INP "[TITLE]\n", SMALL_INP "[DEMANDS]\nA 1 ;",
                                         SMALL_INP "[LABELS]\n1 2", SMALL_INP "[BACKDROP]\nFILE"};
    for (pn_index i = 0; i < PN_LENGTH_OF(starts); i++)
        for (int count = 110; count < 1000; count *= 5) {
            read_or_fail(with_words(starts[i], " word", count));
            read_or_fail(write_as(PN_FORMAT_YAML));
            write_as(PN_FORMAT_INP);
            assert_whole_and_short("word", count);
            assert_int_equal(count_of(said(), "as a comment"), i >= 2 && count > 110);
            read_or_fail(written);
            assert_int_equal(net->nodes.count, 2);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pressures_are_in_a_unit_that_both_versions_have),
        cmocka_unit_test(another_liquid_has_its_pressures_in_kilopascals),
        cmocka_unit_test(metric_emitters_go_with_metres_of_water),
        cmocka_unit_test(an_emitter_that_lets_no_water_in_gets_a_check_valve),
        cmocka_unit_test(what_is_disabled_becomes_a_comment),
        cmocka_unit_test(a_file_that_needs_2_3_says_so_and_keeps_all_that_it_can),
        cmocka_unit_test(pressure_demand_keeps_the_gap_that_epanet_needs),
        cmocka_unit_test(a_threshold_stays_where_it_was_in_another_unit),
        cmocka_unit_test(a_premise_holds_on_its_threshold_only_if_ours_does),
        cmocka_unit_test(a_closed_pump_that_is_started_by_a_speed_has_none),
        cmocka_unit_test(constant_power_lifts_as_high_as_before),
        cmocka_unit_test(what_epanet_would_get_wrong_is_reported),
        cmocka_unit_test(epanet_2_2_gets_a_junction_and_no_id_that_it_takes_for_a_keyword),
        cmocka_unit_test(a_long_list_to_report_goes_on_in_more_lines),
        cmocka_unit_test(a_quoted_label_is_followed_by_spaces),
        cmocka_unit_test(no_long_text_is_cut),
    };
    return cmocka_run_group_tests(tests, NULL, forget_all);
}
