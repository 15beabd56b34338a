/* Several snapshots of one state, restored in any order. */
#include "solver/steady/steady.h"
#include "tests/support/bench.h"
#include "tests/support/random_network.h"

enum { SNAPSHOTS = 3, MOST_LINKS = 200 };

/* Opening the spare pipe builds the equations again, so these two snapshots hold different ones. */
TEST(each_snapshot_gives_back_its_inputs_and_its_answer)
{
    assert_int_equal(
        solve_yaml("nodes: {R: {type: reservoir, head: 60}, A: {demand: 10}}\n"
                   "pipes: {P: {from: R, to: A}, Q: {from: R, to: A, status: closed}}"),
        PN_OK);
    pn_snapshot *one = NULL, *two = NULL;
    assert_int_equal(pn_snapshot_take(bench.state, &one), PN_OK);
    const pn_change changes[] = {{PN_CHANGE_STATUS, 1, .status = PN_OPEN},
                                 {PN_CHANGE_EXTRA_DEMAND, 1, .value = 0.02}};
    assert_int_equal(pn_state_apply(bench.state, changes, 2), PN_OK);
    assert_int_equal(solve_again(), PN_OK);
    for (int twice = 0; twice < 2; twice++)
        assert_int_equal(pn_snapshot_take(bench.state, &two), PN_OK);
    for (int turn = 0; turn < 4; turn++) {
        pn_state_set_link(bench.state, 0, PN_LINK_DIAMETER, 0.05);
        pn_state_set_node(bench.state, 0, PN_NODE_HEAD, 80);
        assert_int_equal(solve_again(), PN_OK);
        pn_snapshot_restore(bench.state, turn % 2 ? two : one);
        for (int solved = 0; solved < 2; solved++) {
            assert_head("A", 60 - usual_loss(turn % 2 ? 0.015 : 0.01));
            assert_outflow("A", turn % 2 ? 0.03 : 0.01);
            assert_int_equal(status_of("Q"), turn % 2 ? PN_OPEN : PN_CLOSED);
            assert_int_equal(solve_again(), PN_OK);
        }
    }
    clear_bench(NULL);
    pn_snapshot_free(one);
    pn_snapshot_free(two);
}

static void change_and_solve(int link, int node, double flows[MOST_LINKS])
{
    pn_state *state = bench.state;
    link %= state->link_count;
    pn_state_set_status(state, link, pn_state_shut(state, link) ? PN_OPEN : PN_CLOSED);
    pn_state_set_node(state, node % state->node_count, PN_NODE_DEMAND, 0.01);
    pn_state_solve(state, NULL);
    assert_in_range(state->link_count, 1, MOST_LINKS);
    assert_int_equal(pn_state_links(state, PN_LINK_FLOW, flows, state->link_count), PN_OK);
}

TEST(a_case_gives_the_same_bits_whatever_was_solved_in_between)
{
    for (int seed = 0; seed < 60; seed++) {
        const sketch plan = sketch_draw((uint64_t)seed, 15, ~0U);
        if (!pn_solved(solve_network(sketch_network(&plan, (sketch_style){0}))))
            continue;
        pn_snapshot *snapshots[SNAPSHOTS] = {NULL};
        double first[SNAPSHOTS][MOST_LINKS] = {{0}}, again[MOST_LINKS] = {0};
        int taken = 0;
        for (; taken < SNAPSHOTS && pn_solved(bench.state->outcome); taken++) {
            assert_int_equal(pn_snapshot_take(bench.state, &snapshots[taken]), PN_OK);
            pn_snapshot_restore(bench.state, snapshots[taken]);
            change_and_solve(7 * taken, taken, first[taken]);
        }
        for (int turn = 0; taken > 0 && turn < 12; turn++) {
            const int which = turn * turn / 2 % taken;
            change_and_solve(3 * turn + seed, turn, again);
            pn_snapshot_restore(bench.state, snapshots[which]);
            change_and_solve(7 * which, which, again);
            assert_memory_equal(again, first[which], sizeof again);
        }
        while (taken > 0)
            pn_snapshot_free(snapshots[--taken]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_snapshot_gives_back_its_inputs_and_its_answer),
        cmocka_unit_test(a_case_gives_the_same_bits_whatever_was_solved_in_between),
    };
    return cmocka_run_group_tests(tests, NULL, clear_bench);
}
