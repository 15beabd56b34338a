/* Iterations stay few where a method has been seen to swing or crawl. */
#include "solver/steady/methods.h"
#include "tests/support/bench.h"
#include "tests/support/random_network.h"

/* Steps are damped from the fifteenth on, and pipes alone should never need that. */
TEST(a_large_draw_does_not_set_loops_swinging)
{
    for (int seed = 0; seed < 100; seed++) {
        const sketch plan = sketch_draw((uint64_t)seed, 20, 0);
        assert_int_equal(solve_network(sketch_network(&plan, (sketch_style){0})), PN_OK);
        for (pn_index node = 0; pn_node_type_of(bench.net, node) == PN_JUNCTION; node++) {
            pn_state_set_node(bench.state, node, PN_NODE_DEMAND, 0.1);
            assert_int_equal(pn_state_solve(bench.state, NULL), PN_OK);
            assert_in_range(bench.state->iterations, 1, 15);
            pn_state_set_node(bench.state, node, PN_NODE_DEMAND, NAN);
        }
    }
}

TEST(continuation_passes_a_constant_power_pump_with_nowhere_to_deliver)
{
    assert_int_equal(solve_yaml("nodes: {W: {type: reservoir, head: 30}, A: {demand: 5}, B: {}}\n"
                                "pipes: {main: {from: W, to: A}}\n"
                                "pumps: {P: {from: A, to: B, power: 5}}"),
                     PN_OK);
    pn_state *state = bench.state;
    pn_system_free(state->system);
    state->system = pn_system_create(state, false); /* in which the pump has not yet stalled */
    state->iterations = 0;
    assert_int_equal(pn_system_load(state->system, state), PN_OK);
    assert_int_equal(pn_continuation(state->system, state), PN_OK);
    assert_true(pn_system_verify(state->system, state));
    assert_head("A", 30 - usual_loss(0.005));
    assert_in_range(state->iterations, 1, 200);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_large_draw_does_not_set_loops_swinging),
        cmocka_unit_test(continuation_passes_a_constant_power_pump_with_nowhere_to_deliver),
    };
    return cmocka_run_group_tests(tests, NULL, clear_bench);
}
