#include "core/physics/pump_curve.h"
#include "tests/parse/reading.h"

static void pass_through(pn_format format)
{
    read_or_fail(write_as(format));
}

TEST(inp_comes_back_the_same_through_yaml)
{
    read_or_fail(file_text(SAMPLE("every_section.inp")));
    char *direct = strdup(write_as(PN_FORMAT_INP));
    assert_int_equal(count_of(said(), "needs-epanet-2.3"), count_of(said(), "\n"));
    pass_through(PN_FORMAT_YAML);
    assert_int_equal(strlen(write_as(PN_FORMAT_INP)), strlen(direct));
    for (char *rest = direct, *line; (line = strsep(&rest, "\n"));)
        assert_has(written, line);
    pass_through(PN_FORMAT_INP);
    assert_close(link_named("1")->detail->leak_area * 1000 * FOOT, 30e-6);
    assert_close(node_named("D")->emitter, 2 * GPM / pow(FOOT / (0.4333 * 1.1), 0.6));
    assert_int_equal(net->kept.count, 5);
    assert_true(net->premises.count == 5 && net->controls.at[3].disabled);
    free(direct);
}

TEST(yaml_comes_back_the_same)
{
    read_or_fail(file_text(SAMPLE("every_key.yaml")));
    char *first = strdup(write_as(PN_FORMAT_YAML));
    pass_through(PN_FORMAT_YAML);
    assert_string_equal(write_as(PN_FORMAT_YAML), first);
    assert_has(first, "pressure: kPa");
    assert_has(first, "fittings: {bend-90: 4, gate-valve: 1}");
    assert_close(net->stations.at[0].limits.motor_margin, 0.1);
    assert_close(net->materials.at[1].k[PN_GOOD], 0.0003);
    assert_int_equal(net->loops.at[0].link_count, 3);
    free(first);
}

TEST(what_inp_cannot_say_is_reported)
{
    static const char *const lost[] = {"air valve", "material", "fittings", "limits", "stations",
                                       "loops",     "profile",  "NPSH",     "smooth", "34%"};
    read_or_fail(file_text(SAMPLE("every_key.yaml")));
    write_as(PN_FORMAT_INP);
    for (pn_index i = 0; i < PN_LENGTH_OF(lost); i++)
        assert_said(lost[i]);
    read_or_fail(written);
    assert_close(net->controls.at[0].action.setting, 0.95);
    assert_close(link_named("v1")->setting, 300e3 / (1.02 * 9806.65));
    assert_close(point_of(link_named("assist")->pump->efficiency_curve, 0).y, 0.72);
    /* Kv 900 loses 1 bar at 0.25 m3/s. */
    const double velocity = 0.25 / (PN_PI / 4 * 0.1524 * 0.1524);
    assert_close(link_named("p2")->minor_loss, 1.2 + 200.0 / (velocity * velocity));
}

static double head_of_pump(double flow)
{
    const pn_physics physics = pn_physics_of(net, net->law);
    const pn_pump_curve curve = pn_pump_curve_of(net, link_named("U")->pump, &physics);
    return pn_pump_head(&curve, 1.0, flow).y;
}

TEST(pump_curves_keep_their_shape)
{
    static const char *const curves[] = {
        "[[0, 60], [30, 55], [60, 42], [85, 20]]", "[[10, 45], [40, 35], [70, 14]]",
        "[[0, 45], [40, 35], [70, 14]], fit: linear", "[[20, 45], [70, 14]]"};
    for (pn_index i = 0; i < PN_LENGTH_OF(curves); i++) {
        char text[400];
        double heads[10];
        pn_format_text(text, sizeof text, SMALL_YAML "pumps: {U: {from: R, to: A, curve: %s}}",
                       curves[i]);
        read_or_fail(text);
        for (int j = 0; j < 10; j++)
            heads[j] = head_of_pump(0.0073 * j);
        pass_through(PN_FORMAT_INP);
        for (int j = 0; j < 10; j++)
            assert_near(head_of_pump(0.0073 * j), heads[j], 0.005);
    }
}

TEST(every_second_of_a_control_survives)
{
    read_or_fail(SMALL_YAML "controls: [close P at time 1]");
    for (int second = 1; second < 86400; second += 97) {
        net->controls.at[0].value = second;
        pass_through(PN_FORMAT_INP);
        assert_int_equal(net->controls.at[0].value, second);
    }
}

TEST(no_default_pattern_stays_none_beside_a_pattern_called_1)
{
    read_or_fail("patterns: {1: [2]}\n" SMALL_YAML);
    pass_through(PN_FORMAT_INP);
    pass_through(PN_FORMAT_YAML);
    assert_int_equal(net->default_pattern, PN_NONE);
}

TEST(layouts_that_epanet_refuses_get_a_short_pipe)
{
    read_or_fail(
        SMALL_YAML
        "  Q: {from: R, to: A, length: 1, diameter: 90, c: 99, check_valve: true, status: closed}\n"
        "valves: {V: {from: R, to: A, type: prv, diameter: 90, setting: 9},\n"
        "         W: {from: A, to: R, type: psv, diameter: 90, setting: 9}}");
    pass_through(PN_FORMAT_INP);
    assert_int_equal(link_named("V")->from, link_named("V-in")->to);
    assert_int_equal(link_named("V")->to, pn_node_find(net, "A"));
    assert_close(node_named("W-in")->elevation, 10);
    assert_true(link_named("Q-in")->check_valve && link_named("Q")->status == PN_CLOSED);
}

static const char *const odd_ids[] = {"no",
                                      "007",
                                      "1e3",
                                      "~",
                                      "<<",
                                      "a: b",
                                      "#x",
                                      "[END]",
                                      "a;b",
                                      "a_b",
                                      "say \"x\"",
                                      "two\nlines",
                                      "\033[31m",
                                      "system",
                                      "time",
                                      " pad ",
                                      "a<b",
                                      "Stra\303\237e",
                                      "an-id-of-more-than-thirty-one-bytes-1",
                                      "an-id-of-more-than-thirty-one-bytes-2"};

static void build_odd_network(void)
{
    read_or_fail("title: \"[JUNCTIONS]\\nX 1\\n ; y\\n\\\"[END]\"\n" SMALL_YAML
                 "rules: [{id: a b, if: A demand > 1, then: open P}]");
    for (pn_index i = 0; i < PN_LENGTH_OF(odd_ids); i++) {
        pn_index node;
        assert_int_equal(pn_node_add(net, odd_ids[i], PN_JUNCTION, &node), PN_OK);
        pn_premise premise = net->premises.at[0];
        premise.element = node;
        assert_true(PN_APPEND(net->premises, premise));
        net->rules.at[0].premise_count++;
    }
}

TEST(ids_and_titles_stay_text_in_yaml)
{
    build_odd_network();
    pass_through(PN_FORMAT_YAML);
    assert_null(strchr(written, '\033'));
    assert_has(written, "\"no\":");
    assert_string_equal(net->title, "[JUNCTIONS]\nX 1\n ; y\n\"[END]");
    for (pn_index i = 0; i < PN_LENGTH_OF(odd_ids); i++) {
        assert_string_equal(net->nodes.at[i + 2].id, odd_ids[i]);
        assert_int_equal(net->premises.at[i + 1].element, i + 2);
    }
}

TEST(ids_and_titles_stay_text_in_inp)
{
    build_odd_network();
    write_as(PN_FORMAT_INP);
    assert_said("id-changed");
    assert_null(strchr(written, '\033'));
    read_or_fail(written);
    assert_int_equal(net->nodes.count, 2 + PN_LENGTH_OF(odd_ids));
    assert_int_equal(pn_node_find(net, "a_b"), 10);
    assert_int_equal(pn_node_find(net, "a: b"), 6);
    for (pn_index i = 0; i < PN_LENGTH_OF(odd_ids); i++) {
        assert_in_range(strlen(net->nodes.at[i + 1].id), 1, 31);
        assert_int_equal(net->premises.at[i + 1].element, i + 1);
    }
}

TEST(a_faulty_network_or_a_full_disk_is_an_error)
{
    read_or_fail(SMALL_YAML);
    for (pn_format format = PN_FORMAT_YAML; format <= PN_FORMAT_INP; format++) {
        char small[16];
        FILE *out = fmemopen(small, sizeof small, "w");
        assert_int_equal(pn_network_write(net, format, out, messages), PN_IO_ERROR);
        fclose(out);
    }
    pn_link_set(net, 0, PN_LINK_LENGTH, -1.0);
    assert_int_equal(pn_network_write(net, PN_FORMAT_INP, stdout, messages), PN_BAD_INPUT);
    assert_said("length");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(inp_comes_back_the_same_through_yaml),
        cmocka_unit_test(yaml_comes_back_the_same),
        cmocka_unit_test(what_inp_cannot_say_is_reported),
        cmocka_unit_test(pump_curves_keep_their_shape),
        cmocka_unit_test(every_second_of_a_control_survives),
        cmocka_unit_test(no_default_pattern_stays_none_beside_a_pattern_called_1),
        cmocka_unit_test(layouts_that_epanet_refuses_get_a_short_pipe),
        cmocka_unit_test(ids_and_titles_stay_text_in_yaml),
        cmocka_unit_test(ids_and_titles_stay_text_in_inp),
        cmocka_unit_test(a_faulty_network_or_a_full_disk_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, forget_all);
}
