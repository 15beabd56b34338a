/* The slope of each device's law, and of each branch's, against finite differences. */
#include "solver/system/system.h"
#include "tests/support/bench.h"

static void solve_every_device(const char *friction)
{
    assert_int_equal(
        solve_yaml(
            "friction: %s\n"
            "emitter_exponent: 0.8\n"
            "pressure_demand: {minimum: 2, required: 90, exponent: 0.6}\n"
            "nodes: {R: {type: reservoir, head: 30}, A: {emitter: 1}, B: {demand: 70},\n"
            "        C: {}, D: {}}\n"
            "pipes: {leaky: {from: A, to: B, leak_area: 9, leak_expansion: 1},\n"
            "        one-way: {from: A, to: B, check_valve: true, minor_loss: 3},\n"
            "        a: {from: R, to: C}, b: {from: D, to: C}, c: {from: D, to: B}}\n"
            "pumps:\n"
            "  parabola: {from: R, to: A, curve: [[20, 30]], speed: 0.9}\n"
            "  three: {from: R, to: A, curve: [[0, 50], [16, 43], [36, 28]]}\n"
            "  straight: {from: R, to: A, curve: [[5, 40], [20, 36], [30, 28]], fit: linear}\n"
            "  smooth: {from: R, to: A, curve: [[0, 40], [20, 36], [30, 28], [40, 9]]}\n"
            "  power: {from: R, to: A, power: 3, speed: 1.1}\n"
            "valves:\n"
            "  gpv: {from: A, to: B, type: gpv, curve: [[0, 1], [10, 6], [50, 16]]}\n"
            "  pbv: {from: A, to: B, type: pbv, setting: 2, minor_loss: 90}\n"
            "  fcv: {from: A, to: B, type: fcv, setting: 9, minor_loss: 4}",
            friction),
        PN_OK);
}

static const double flows[] = {3e-4, 2.1e-3, 0.0137, 0.0262, 0.055};

TEST(device_laws_have_their_own_slopes)
{
    solve_every_device("hazen-williams");
    const pn_system *system = bench.state->system;
    int has_own_law = 0;
    for (pn_index i = 0; i < system->device_count; i++) {
        const pn_device *device = &system->devices[i];
        has_own_law += device->has_own_law;
        for (int j = 0; device->has_own_law && j < PN_LENGTH_OF(flows); j++) {
            const double flow = flows[j], step = 1e-4 * flow;
            const double rise = pn_device_loss(device, bench.state, flow + step, false).loss -
                                pn_device_loss(device, bench.state, flow - step, false).loss;
            const double slope = pn_device_loss(device, bench.state, flow, false).slope;
            assert_near(slope, rise / (2 * step), 1e-6 * slope + 1e-6);
        }
    }
    assert_int_equal(has_own_law, 14); /* 5 pumps, 2 halves, a PBV, an emitter, 4 leaks, a demand */
}

static double loss_at(pn_system *system, pn_index branch, double flow)
{
    system->branches.flow[branch] = flow;
    pn_system_evaluate(system, bench.state, false);
    return system->branches.loss[branch];
}

TEST(so_do_pipes_in_series_under_each_law)
{
    const char *const laws[] = {"hazen-williams", "darcy-weisbach", "manning"};
    for (int law = 0; law < 3; law++) {
        solve_every_device(laws[law]);
        pn_system *system = bench.state->system;
        for (pn_index branch = 0; branch < system->first_device + system->device_count; branch++) {
            const pn_device *device = pn_branch_device(system, branch);
            for (int j = 0; !(device && device->has_own_law) && j < 2 * PN_LENGTH_OF(flows); j++) {
                const double flow = j % 2 ? -flows[j / 2] : flows[j / 2], step = 1e-4 * flow;
                const double rise =
                    loss_at(system, branch, flow + step) - loss_at(system, branch, flow - step);
                loss_at(system, branch, flow);
                assert_near(system->branches.slope[branch] * 2 * step / rise, 1, 1e-6);
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(device_laws_have_their_own_slopes),
        cmocka_unit_test(so_do_pipes_in_series_under_each_law),
    };
    return cmocka_run_group_tests(tests, NULL, clear_bench);
}
