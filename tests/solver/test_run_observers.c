/* An observer sees each accepted answer, and no trial. */
#include "core/base/table.h"
#include "solver/time/run.h"
#include "tests/support/bench.h"

typedef struct {
    double time, volume; /* that has left the tank */
    int moments, step_ends, releases;
} meter;

static pn_status observe(void *context, const pn_run *run, pn_occasion occasion)
{
    meter *m = context;
    const double time = pn_state_get(run->state, PN_STATE_TIME);
    assert_true(time >= m->time);
    m->volume += (time - m->time) * run->state->flow[0];
    m->time = time;
    ++*(occasion == PN_AT_MOMENT ? &m->moments : &m->step_ends);
    return PN_OK;
}

static void report(const void *context, const pn_run *run, pn_table *record, pn_log *log)
{
    (void)run, (void)log;
    pn_table_add_number(record, "metered_m3", "Metered", PN_VOLUME,
                        ((const meter *)context)->volume);
}

static void release(void *context)
{
    ((meter *)context)->releases++;
}

TEST(a_meter_sees_every_step_and_adds_to_the_record)
{
    assert_int_equal(solve_yaml("times: {duration: 3h}\n"
                                "nodes: {T: {type: tank, elevation: 50, level: 4, max_level: 5, "
                                "diameter: 10}, A: {demand: 10}}\n"
                                "pipes: {P: {from: T, to: A}}"),
                     PN_OK);
    meter m = {0};
    pn_run *run;
    assert_int_equal(pn_run_create(bench.state, &run, NULL), PN_OK);
    assert_true(pn_run_observe(run, (pn_observer){observe, report, release, &m}));
    int steps = 0;
    while (pn_run_step(run, NULL) == PN_OK)
        steps++;
    assert_int_equal(m.moments, steps);
    assert_int_equal(m.step_ends, steps - 1);
    pn_table *record;
    assert_int_equal(pn_run_report(run, &record, NULL), PN_OK);
    assert_near(pn_table_number(record, 0, pn_table_find(record, "metered_m3")), 0.01 * 3 * 3600,
                1e-6);
    pn_table_free(record);
    pn_run_free(run);
    assert_int_equal(m.releases, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_meter_sees_every_step_and_adds_to_the_record),
    };
    return cmocka_run_group_tests(tests, NULL, clear_bench);
}
