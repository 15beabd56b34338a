#include "tests/allocation/failing.h"
#include "tests/support/grid.h"
#include "tests/support/random_network.h"

#include <string.h>

static pn_status solve(attempt *now)
{
    TRY(pn_state_create(given.net, given.options, &now->state, now->log));
    TRY(pn_state_solve(now->state, now->log));
    TRY(pn_state_findings(now->state, now->log));
    for (pn_report report = PN_REPORT_SUMMARY; report <= PN_REPORT_LINKS; report++)
        TRY(note(now, pn_state_report(now->state, report, &now->table)));
    return PN_OK;
}

/* A state that ran out of memory can be solved again. */
static pn_status solve_until_done(attempt *now)
{
    TRY(pn_state_create(given.net, given.options, &now->state, NULL));
    for (pn_link_status status = PN_OPEN; status <= PN_CLOSED; status++) {
        TRY(pn_state_set_status(now->state, 1, status));
        if (pn_state_solve(now->state, NULL) == PN_NO_MEMORY)
            TRY(pn_state_solve(now->state, NULL));
        for (pn_index node = 0; node < pn_node_count(given.net); node++)
            fprintf(now->answer, "%.3f\n", pn_state_node(now->state, node, PN_NODE_HEAD));
    }
    return PN_OK;
}

static pn_status simulate(attempt *now)
{
    TRY(pn_state_create(given.net, given.options, &now->state, now->log));
    TRY(pn_run_create(now->state, &now->run, now->log));
    for (pn_status status; (status = pn_run_step(now->run, now->log)) != PN_FINISHED;)
        TRY(status);
    TRY(note(now, pn_run_take_events(now->run, &now->table)));
    return note(now, pn_run_report(now->run, &now->table, now->log));
}

TEST(solving_and_reporting)
{
    static const char *const paths[] = {"nets/aged-town.yaml", "nets/rising-main.yaml",
                                        "tests/solver/cases/closed-pipe-demand.inp",
                                        "tests/solver/cases/psv-dead-end.inp"};
    for (int i = 0; i < PN_LENGTH_OF(paths); i++) {
        start_from(paths[i]);
        fail_each_allocation(solve, PN_OK);
        fail_each_allocation(solve_until_done, PN_OK);
    }
}

static void watch_for_smoothing(void *seen, const char *line)
{
    *(bool *)seen |= strstr(line, "smoothed") != NULL;
}

TEST(solving_by_continuation)
{
    bool smoothed = false;
    for (uint64_t seed = 1; !smoothed; seed++) {
        assert_true(seed < 100000);
        const sketch plan = sketch_draw(seed, 12, WITH_ONE_WAYS | WITH_PRESSURE_VALVES);
        start_from(NULL);
        given.net = sketch_network(&plan, (sketch_style){0});
        pn_options_set_trace(given.options, watch_for_smoothing, &smoothed);
        sketch_solve(&plan, (sketch_style){0}, given.options);
    }
    fail_each_allocation(solve, PN_OK);
}

TEST(solving_by_umfpack)
{
    start_from("nets/two-loop.yaml");
    pn_options_set_linear(given.options, PN_LINEAR_UMFPACK);
    fail_each_allocation(solve, PN_OK);
    fail_each_allocation(solve_until_done, PN_OK);
}

TEST(solving_a_mesh_with_valves)
{
    start_from(NULL);
    given.net = make_grid(20, 97);
    fail_each_allocation(solve_until_done, PN_OK);
}

static void ignore_line(void *context, const char *line)
{
    (void)context, (void)line;
}

TEST(solving_by_hardy_cross)
{
    start_from("nets/hardy-cross.yaml");
    pn_options_set_method(given.options, PN_HARDY_CROSS);
    pn_options_set_trace(given.options, ignore_line, NULL);
    fail_each_allocation(solve, PN_OK);
}

TEST(changing_the_method_when_tanks_chatter)
{
    start_from(scratch_file("swing.inp", "[TANKS]\nT 10 3 0 4 4 0\nU 10 0 0 4 4 0\n[PIPES]\n"
                                         "P T U 3 600 120\n[TIMES]\nDURATION 0:10\n"
                                         "[OPTIONS]\nUNITS LPS\n"));
    fail_each_allocation(simulate, PN_OK);
}

TEST(running_through_time)
{
    for (pn_stepping stepping = PN_STEPPING_FIXED; stepping <= PN_STEPPING_ADAPTIVE; stepping++) {
        start_from("nets/hill-tank.yaml");
        pn_network_set(given.net, PN_NETWORK_DEMAND_MULTIPLIER, 4); /* so that there are findings */
        pn_options_set_stepping(given.options, stepping);
        ask(PN_OPTION_DURATION, 9 * 3600);
        fail_each_allocation(simulate, PN_OK);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {CASE(solving_and_reporting),
                                       CASE(solving_by_continuation),
                                       CASE(solving_by_umfpack),
                                       CASE(solving_a_mesh_with_valves),
                                       CASE(solving_by_hardy_cross),
                                       CASE(running_through_time),
                                       CASE(changing_the_method_when_tanks_chatter)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
