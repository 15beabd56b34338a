/* The fast factorisation against UMFPACK, on meshes that use each class of its columns. */
#include "solver/linear/factor.h"
#include "solver/system/system.h"
#include "tests/support/grid.h"
#include "tests/support/support.h"

#include <stdlib.h>

static pn_state *solved(const pn_network *net, pn_linear linear, bool portable)
{
    pn_options *options = pn_options_create();
    pn_options_set_linear(options, linear);
    pn_options_add(options, PN_OPTION_PORTABLE, portable);
    pn_state *state = NULL;
    assert_int_equal(pn_state_create(net, options, &state, NULL), PN_OK);
    assert_int_equal(pn_state_solve(state, NULL), PN_OK);
    pn_options_free(options);
    return state;
}

/* Set each valve to move the head that it watches a little. */
static void make_valves_work(pn_network *net)
{
    pn_state *open = solved(net, PN_LINEAR_AUTO, false);
    for (pn_index i = 0; i < pn_link_count(net); i++) {
        const bool reduces = pn_link_type_of(net, i) == PN_PRV;
        const double head =
            pn_state_node(open, (reduces ? pn_link_to : pn_link_from)(net, i), PN_NODE_HEAD);
        if (pn_link_type_of(net, i) != PN_PIPE)
            pn_link_set(net, i, PN_LINK_SETTING, head + (reduces ? -0.002 : 0.002));
    }
    pn_state_free(open);
}

/* Multiply some heads by the last Jacobian, branch by branch, and solve for them again. */
static void substitute_again(const pn_system *s)
{
    const pn_equations *e = &s->equations;
    const pn_branches *b = &s->branches;
    double *heads = calloc((size_t)e->nodes, sizeof *heads),
           *x = calloc((size_t)e->nodes, sizeof *x);
    for (pn_index node = 0; node < e->unknowns; node++)
        heads[node] = sin(node);
    for (pn_index i = 0, r = 0; i < b->count; i++) {
        double flow = b->conductance[i] * (heads[b->from[i]] - heads[b->to[i]]);
        if (r < e->regulator_count && e->regulators[r].branch == i) {
            flow += e->regulators[r].from_only * heads[b->from[i]] -
                    e->regulators[r].to_only * heads[b->to[i]];
            r++;
        }
        x[b->from[i]] += flow;
        x[b->to[i]] -= flow;
    }
    pn_factors_forward(s->factors, x);
    pn_factors_back(s->factors, x);
    for (pn_index node = 0; node < e->unknowns; node++)
        assert_near(x[node], heads[node], 1e-4);
    free(heads);
    free(x);
}

/* Newton's method mends a poor linear solve by taking more steps, so the count is compared too. */
static void compare_on_grid(int side, int valve_every)
{
    pn_network *net = make_grid(side, valve_every);
    make_valves_work(net);
    pn_state *general = solved(net, PN_LINEAR_UMFPACK, false);
    for (int portable = 0; portable < 2; portable++) {
        pn_state *fast = solved(net, PN_LINEAR_AUTO, portable);
        const pn_factors *factors = fast->system->factors;
        substitute_again(fast->system);
        assert_null(fast->system->umfpack);
        assert_true(factors->first_wide > 0);
        assert_true(valve_every ? factors->first_regulated < factors->size
                                : factors->first_regulated - factors->first_wide > PN_PANEL_WIDTH);
        assert_near(pn_state_get(fast, PN_STATE_ITERATIONS),
                    pn_state_get(general, PN_STATE_ITERATIONS), 1);
        int throttling = 0;
        for (pn_index i = 0; i < pn_link_count(net); i++) {
            assert_near(pn_state_link(fast, i, PN_LINK_FLOW),
                        pn_state_link(general, i, PN_LINK_FLOW), 1e-6);
            throttling += pn_state_status(fast, i) == PN_ACTIVE;
        }
        for (pn_index i = 0; i < pn_node_count(net); i++)
            assert_near(pn_state_node(fast, i, PN_NODE_HEAD),
                        pn_state_node(general, i, PN_NODE_HEAD), 1e-5);
        assert_int_equal(throttling > 0, valve_every > 0);
        pn_state_free(fast);
    }
    pn_state_free(general);
    pn_network_free(net);
}

TEST(wide_panels_agree_with_umfpack)
{
    compare_on_grid(70, 0);
}

TEST(so_do_the_unsymmetric_columns_of_pressure_valves)
{
    compare_on_grid(12, 13);
    compare_on_grid(70, 211);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wide_panels_agree_with_umfpack),
        cmocka_unit_test(so_do_the_unsymmetric_columns_of_pressure_valves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
