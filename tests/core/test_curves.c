#include "core/model/network.h"
#include "core/physics/pump_curve.h"
#include "tests/support/support.h"

#define POINTS(...) (pn_point[]){__VA_ARGS__}, PN_LENGTH_OF(((pn_point[]){__VA_ARGS__}))

static pn_curve curve_of(pn_point *points, pn_index count)
{
    return (pn_curve){.points = {points, count, count}};
}

static pn_network *network_with_pump(pn_conventions conventions, const pn_point *points,
                                     pn_index count)
{
    pn_network *net = pn_network_create();
    net->conventions = conventions;
    assert_int_equal(pn_node_add(net, "A", PN_RESERVOIR, NULL), PN_OK);
    assert_int_equal(pn_node_add(net, "B", PN_TANK, NULL), PN_OK);
    assert_int_equal(pn_link_add(net, "P", PN_PUMP, 0, 1, NULL), PN_OK);
    if (count)
        assert_int_equal(pn_link_set_curve(net, 0, PN_CURVE_HEAD, points, count), PN_OK);
    return net;
}

/* Each head that a test asks for also has its slope checked. */
static double head(const pn_network *net, double speed, double flow)
{
    const pn_physics physics = pn_physics_of(net, net->law);
    const pn_pump_curve curve = pn_pump_curve_of(net, net->links.at[0].pump, &physics);
    const pn_tangent at = pn_pump_head(&curve, speed, flow);
    const double beside = flow + 1e-5, slope = pn_pump_head(&curve, speed, beside).slope;
    const double rise =
        pn_pump_head(&curve, speed, beside + 1e-9).y - pn_pump_head(&curve, speed, beside - 1e-9).y;
    assert_near(rise / 2e-9, slope, 1e-4 + 1e-6 * fabs(slope));
    return at.y;
}

TEST(straight_segments_are_extended_or_held)
{
    const pn_curve curve = curve_of(POINTS({1, 10}, {2, 14}, {4, 15}));
    assert_near(pn_curve_linear(&curve, 3).y, 14.5, 0.0);
    assert_near(pn_curve_linear(&curve, 0).y, 6.0, 0.0);
    assert_near(pn_curve_linear(&curve, 6).slope, 0.5, 0.0);
    const pn_curve single = curve_of(POINTS({1, 10}));
    assert_near(pn_curve_smooth(&single, 5).y, 10.0, 0.0);
}

TEST(a_smooth_curve_meets_its_points_and_stays_between_them)
{
    pn_point p[] = {{0, 40}, {1, 42}, {1.5, 41.9}, {4, 30}, {4.2, 12}, {7, 11.9}};
    const pn_curve curve = curve_of(p, 6);
    for (int i = 0; i < 6; i++) {
        assert_near(pn_curve_smooth(&curve, p[i].x).y, p[i].y, 1e-13);
        assert_near(pn_curve_smooth(&curve, p[i].x - 1e-10).slope,
                    pn_curve_smooth(&curve, p[i].x + 1e-10).slope, 1e-6);
        for (int j = 1; j < 50 && i < 5; j++) {
            const double x = p[i].x + j / 50.0 * (p[i + 1].x - p[i].x);
            const pn_tangent at = pn_curve_smooth(&curve, x);
            assert_true(at.slope * (p[i + 1].y - p[i].y) > 0.0);
            assert_near(pn_curve_smooth(&curve, x + 1e-6).y - pn_curve_smooth(&curve, x - 1e-6).y,
                        2e-6 * at.slope, 1e-12);
        }
    }
}

TEST(one_point_gives_a_parabola_that_follows_the_affinity_laws)
{
    pn_network *net = network_with_pump(PN_EXACT, POINTS({0.05, 30}));
    assert_near(head(net, 1, 0), 40.0, 1e-12);
    assert_near(head(net, 1, 0.1), 0.0, 1e-12);
    assert_near(head(net, 0.8, 0.04), 0.64 * 30, 1e-12);
    assert_true(head(net, 1, -0.01) > 40.0);
    pn_network_free(net);
}

static double power_curve(double flow)
{
    return 50.0 - 2000.0 * pow(flow, 1.7);
}

TEST(three_points_give_a_power_curve_unless_epanet_would_not)
{
    for (int trial = 0; trial < 4; trial++) {
        const double first = trial % 2 ? 0.02 : 0.0;
        pn_network *net =
            network_with_pump(trial < 2 ? PN_EXACT : PN_EPANET,
                              POINTS({first, power_curve(first)}, {0.04, power_curve(0.04)},
                                     {0.08, power_curve(0.08)}));
        const double chord = (power_curve(0.04) + power_curve(0.08)) / 2;
        assert_near(head(net, 1, 0.06), trial == 3 ? chord : power_curve(0.06), 1e-10);
        net->links.at[0].pump->fit = PN_FIT_LINEAR;
        assert_near(head(net, 1, 0.06), chord, 1e-10);
        pn_network_free(net);
    }
}

TEST(a_drooping_curve_keeps_its_peak)
{
    pn_network *net = network_with_pump(PN_EXACT, POINTS({0, 40}, {0.02, 43}, {0.06, 25}));
    const pn_physics physics = pn_physics_of(net, net->law);
    const pn_point peak = pn_pump_curve_of(net, net->links.at[0].pump, &physics).peak;
    assert_true(peak.x == 0.02 && peak.y == 43.0);
    for (int i = -5; i < 100; i++)
        assert_true(head(net, 1, i * 1e-3) <= 43.0 + 1e-12);
    pn_network_free(net);
}

TEST(constant_power_is_weight_times_flow_times_head)
{
    pn_network *net = network_with_pump(PN_EXACT, NULL, 0);
    net->links.at[0].pump->power = 20e3;
    assert_near(head(net, 1, 0.05), 20e3 / (999.10 * 9.80665 * 0.05), 1e-3);
    assert_near(head(net, 0.5, 0.05), head(net, 1, 0.05) / 8, 1e-12);
    assert_true(isfinite(head(net, 1, 0.0)));
    pn_network_free(net);
}

TEST(efficiency_is_read_at_the_similar_flow)
{
    pn_network *net = network_with_pump(PN_EXACT, POINTS({0.05, 30}));
    const pn_pump *pump = net->links.at[0].pump;
    net->energy.efficiency = 0.7;
    assert_near(pn_pump_efficiency(net, pump, 1, 0.05), 0.7, 0.0);
    assert_int_equal(pn_link_set_curve(net, 0, PN_CURVE_EFFICIENCY,
                                       POINTS({0.02, 0.5}, {0.05, 0.8}, {0.08, 0.6})),
                     PN_OK);
    assert_near(pn_pump_efficiency(net, pump, 0.8, 0.04), 0.8, 1e-12);
    assert_near(pn_pump_efficiency(net, pump, 1, 0.2), 0.6, 1e-12);
    net->conventions = PN_EPANET;
    assert_near(pn_pump_efficiency(net, pump, 0.8, 0.04), 1 - 0.2 * pow(1.25, 0.1), 1e-12);
    pn_network_free(net);
}

TEST(a_tanks_level_and_volume_are_inverses)
{
    pn_network *net = network_with_pump(PN_EXACT, POINTS({0, 0}, {2, 10}, {5, 70}));
    pn_tank tank = {.min_level = 1, .max_level = 5, .diameter = 2, .volume_curve = PN_NONE};
    assert_near(pn_tank_volume(net, &tank, 3).y, 3 * PN_PI, 1e-14);
    assert_near(pn_tank_level(net, &tank, 3 * PN_PI).y, 3.0, 1e-14);
    tank.volume_curve = 0;
    assert_near(pn_tank_volume(net, &tank, 3).y, 30.0, 1e-14);
    assert_near(pn_tank_level(net, &tank, 30).y, 3.0, 1e-14);
    assert_near(pn_tank_level(net, &tank, 90).slope, 0.05, 1e-14);
    pn_network_free(net);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(straight_segments_are_extended_or_held),
        cmocka_unit_test(a_smooth_curve_meets_its_points_and_stays_between_them),
        cmocka_unit_test(one_point_gives_a_parabola_that_follows_the_affinity_laws),
        cmocka_unit_test(three_points_give_a_power_curve_unless_epanet_would_not),
        cmocka_unit_test(a_drooping_curve_keeps_its_peak),
        cmocka_unit_test(constant_power_is_weight_times_flow_times_head),
        cmocka_unit_test(efficiency_is_read_at_the_similar_flow),
        cmocka_unit_test(a_tanks_level_and_volume_are_inverses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
