/* Wave speed, the atmosphere, and a pipe's profile. */
#include "core/model/profile.h"
#include "tests/support/support.h"

static const char text[] =
    "defaults: {pipes: {c: 120, diameter: 200, length: 1000}}\n"
    "nodes: {R: {type: reservoir, head: 50}, A: {elevation: 7}, B: {elevation: 9}, C: {}}\n"
    "pipes:\n"
    "  surveyed: {from: R, to: A, profile: [[0, 44], [300, 20], [1000, 6]], wall: 10, modulus: "
    "44}\n"
    "  plain: {from: R, to: B, wave_speed: 321}\n"
    "  bare: {from: A, to: B}\n"
    "valves: {V: {from: B, to: C, type: tcv, diameter: 100, setting: 2}}\n";

static pn_network *network(void)
{
    pn_network *net;
    assert_int_equal(pn_network_parse(text, sizeof text - 1, "test", PN_FORMAT_YAML, &net, NULL),
                     PN_OK);
    return net;
}

/* A rigid pipe gives sqrt(K / rho), and one with E e = K D gives that over sqrt(2). */
TEST(kortewegs_wave_speed_has_its_limits)
{
    const pn_water water = {.density = 1000.0};
    assert_near(pn_wave_speed(0.2, 0.01, INFINITY, water), sqrt(2.2e6), 1e-9);
    assert_near(pn_wave_speed(0.2, 0.01, 44e9, water), sqrt(1.1e6), 1e-9);
    pn_network *net = network();
    assert_near(pn_pipe_wave_speed(net, pn_link_find(net, "surveyed"), water), sqrt(1.1e6), 1e-9);
    assert_near(pn_pipe_wave_speed(net, pn_link_find(net, "plain"), water), 321.0, 0.0);
    assert_true(isnan(pn_pipe_wave_speed(net, pn_link_find(net, "bare"), water)));
    pn_network_free(net);
}

/* Air at rest that cools by L = 6.5 K/km from 288.15 K: p = p0 (T / T0)^(g / (R L)). */
TEST(the_atmosphere_is_hydrostatic)
{
    for (int altitude = -400; altitude <= 4000; altitude += 400)
        assert_near(pn_atmosphere_at(altitude),
                    101325.0 * pow(1.0 - 0.0065 * altitude / 288.15, 9.80665 / (287.053 * 0.0065)),
                    0.5);
}

static void assert_point(pn_profile_point point, pn_index node, double chainage, double level)
{
    assert_int_equal(point.node, node);
    assert_near(point.chainage, chainage, 0.0);
    assert_near(point.level, level, 0.0);
}

TEST(a_profile_runs_from_either_end)
{
    pn_network *net = network();
    pn_arena arena = {0};
    const pn_index r = pn_node_find(net, "R"), a = pn_node_find(net, "A"),
                   b = pn_node_find(net, "B");
    const pn_profile down = pn_profile_of(net, pn_link_find(net, "surveyed"), r, &arena);
    const pn_profile up = pn_profile_of(net, down.link, a, &arena);
    assert_true(down.count == 3 && up.count == 3);
    assert_point(down.at[0], r, 0, 44);
    assert_point(down.at[1], PN_NONE, 300, 20);
    assert_point(down.at[2], a, 1000, 7); /* the junction's elevation, not the survey's */
    assert_point(up.at[0], a, 0, 7);
    assert_point(up.at[1], PN_NONE, 700, 20);
    assert_point(up.at[2], r, 1000, 44);

    const pn_profile plain = pn_profile_of(net, pn_link_find(net, "plain"), r, &arena);
    assert_true(plain.count == 2 && isnan(plain.at[0].level));
    assert_point(plain.at[1], b, 1000, 9);
    assert_int_equal(pn_profile_of(net, pn_link_find(net, "V"), b, &arena).count, 0);
    pn_arena_free(&arena);
    pn_network_free(net);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(kortewegs_wave_speed_has_its_limits),
                                       cmocka_unit_test(the_atmosphere_is_hydrostatic),
                                       cmocka_unit_test(a_profile_runs_from_either_end)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
