/* Following a sweep, and cancelling it. */
#include "tests/support/bench.h"
#include "tests/support/grid.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct {
    pthread_t caller;
    double done, stop_at;
    int calls;
} watcher;

static bool watch(void *context, double done)
{
    watcher *w = context;
    assert_true(pthread_equal(w->caller, pthread_self()) && done >= w->done && done <= 1);
    w->done = done;
    w->calls++;
    return done < w->stop_at;
}

TEST(a_cancelled_sweep_can_be_solved_again)
{
    pn_network *net = make_grid(12, 0);
    for (int threads = 1; threads <= 2; threads++) {
        watcher w = {pthread_self(), .stop_at = 0.3};
        pn_options *options = pn_options_create();
        pn_options_add(options, PN_OPTION_THREADS, threads);
        pn_options_set_progress(options, watch, &w);
        pn_sweep *sweep;
        assert_int_equal(pn_sweep_create(net, PN_SWEEP_OUTAGE, options, &sweep, NULL), PN_OK);
        const pn_index count = pn_sweep_cases(sweep);
        double *results = calloc((size_t)count * (size_t)pn_sweep_width(sweep), sizeof *results);
        assert_int_equal(pn_sweep_solve(sweep, 0, count, results), PN_CANCELLED);
        assert_true(threads > 1 || (w.calls > 1 && w.done < 0.4));
        w = (watcher){pthread_self(), .stop_at = 2};
        assert_int_equal(pn_sweep_solve(sweep, 0, count, results), PN_OK);
        assert_near(w.done, 1, 0);
        free(results);
        pn_sweep_free(sweep);
        pn_options_free(options);
    }
    pn_network_free(net);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cancelled_sweep_can_be_solved_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
