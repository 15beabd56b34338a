/* pressnet's side of each comparison. */
#include "tests/bench/bench.h"

#include "core/base/log.h"
#include "solver/kernels/kernels.h"

#include <stdlib.h>

static double since(double started, bool done)
{
    return done ? seconds_now() - started : NAN;
}

static pn_options *options_for(manner how)
{
    pn_options *options = pn_options_create();
    if (!options || pn_options_add(options, PN_OPTION_PORTABLE, how.portable) != PN_OK ||
        (how.threads && pn_options_add(options, PN_OPTION_THREADS, how.threads) != PN_OK))
        abort();
    pn_options_set_linear(options, how.umfpack ? PN_LINEAR_UMFPACK : PN_LINEAR_AUTO);
    return options;
}

static pn_state *state_for(const subject *on, manner how)
{
    pn_options *options = options_for(how);
    pn_state *state = NULL;
    pn_state_create(on->net, options, &state, NULL);
    pn_options_free(options);
    return state;
}

double time_read(const subject *on, manner how UNUSED)
{
    pn_network *net;
    const double started = seconds_now();
    const double taken = since(started, pn_network_load(on->path, &net, NULL) == PN_OK);
    pn_network_free(net);
    return taken;
}

double time_first_solve(const subject *on, manner how)
{
    const double started = seconds_now();
    pn_state *state = state_for(on, how);
    const double taken = since(started, state && pn_solved(pn_state_solve(state, NULL)));
    pn_state_free(state);
    return taken;
}

/* From the last answer, with the fire flow moved to another junction. */
double time_warm_solve(const subject *on, manner how)
{
    pn_state *state = state_for(on, how);
    bool done = state && on->hydrant_count && pn_solved(pn_state_solve(state, NULL));
    const double started = seconds_now();
    for (int i = 0; done && i < WARM_SOLVES; i++) {
        const pn_index node = on->hydrants[i * on->hydrant_count / WARM_SOLVES];
        const double demand = pn_state_node(state, node, PN_NODE_REQUIRED) + FIRE_FLOW;
        done = pn_state_set_node(state, node, PN_NODE_DEMAND, demand) == PN_OK &&
               pn_solved(pn_state_solve(state, NULL)) &&
               pn_state_set_node(state, node, PN_NODE_DEMAND, NAN) == PN_OK;
    }
    const double taken = since(started, done) / WARM_SOLVES;
    pn_state_free(state);
    return taken;
}

double time_simulate(const subject *on, manner how)
{
    const double started = seconds_now();
    pn_state *state = state_for(on, how);
    pn_run *run = NULL;
    pn_status status = state ? pn_run_create(state, &run, NULL) : PN_BAD_INPUT;
    while (pn_solved(status))
        status = pn_run_step(run, NULL);
    const double taken = since(started, status == PN_FINISHED);
    pn_run_free(run);
    pn_state_free(state);
    return taken;
}

double time_fireflow(const subject *on, manner how)
{
    pn_options *options = options_for(how);
    bool done = pn_options_add(options, PN_OPTION_FLOW, FIRE_FLOW) == PN_OK;
    for (pn_index i = 0; done && i < on->hydrant_count; i++)
        done = pn_options_add_word(options, PN_WORDS_IDS, pn_node_id(on->net, on->hydrants[i])) ==
               PN_OK;
    const double started = seconds_now();
    pn_sweep *sweep = NULL;
    done = done && pn_solved(pn_sweep_create(on->net, PN_SWEEP_FIREFLOW, options, &sweep, NULL));
    double *results =
        done ? calloc((size_t)pn_sweep_width(sweep), MOST_HYDRANTS * sizeof *results) : NULL;
    const double taken =
        since(started, results && pn_solved(pn_sweep_solve(sweep, 0, on->hydrant_count, results)));
    free(results);
    pn_sweep_free(sweep);
    pn_options_free(options);
    return taken;
}

/* ---- A million friction losses, a thousand pipes at a time ---- */

enum { PIPES = 1000, PASSES = 1000 };

static void pow_losses(pn_law law UNUSED, const pn_arcs *arcs)
{
    for (pn_index i = 0; i < arcs->count; i++) {
        const double flow = arcs->flow[i], size = fabs(flow);
        arcs->loss[i] =
            flow * (arcs->friction[i] * pow(size, PN_HW_EXPONENT - 1.0) + arcs->minor[i] * size);
    }
}

static double time_losses(void (*losses)(pn_law, const pn_arcs *), pn_law law)
{
    static double friction[PIPES], reynolds[PIPES], relative[PIPES], minor[PIPES];
    static double flow[PIPES], loss[PIPES];
    static int16_t idle[PN_BLOCK];
    const pn_physics physics = pn_physics_exact(law, 1.14e-6);
    pn_resistance pipe = {0};
    for (int i = 0; i < PIPES; i++) {
        pipe = pn_resistance_of(&physics, 50 + i, 0.1 + 0.05 * (i % 7),
                                law == PN_HAZEN_WILLIAMS ? 120 : 1.5e-4);
        friction[i] = pipe.friction, reynolds[i] = pipe.reynolds, relative[i] = pipe.relative;
        flow[i] = (i % 2 ? 1e-4 : -1e-4) * (i + 1);
    }
    const pn_arcs arcs = {.count = PIPES,
                          .friction = friction,
                          .reynolds = reynolds,
                          .relative = relative,
                          .minor = minor,
                          .flow = flow,
                          .loss = loss,
                          .idle = idle};
    const double right = pn_friction_loss(law, pipe, flow[PIPES - 1]).loss, started = seconds_now();
    for (int pass = 0; pass < PASSES; pass++)
        losses(law, &arcs);
    return since(started, fabs(loss[PIPES - 1] / right - 1.0) < 1e-10);
}

double time_kernel(const subject *on UNUSED, manner how)
{
    return time_losses(pn_kernels_choose(how.portable)->arc_losses, how.law);
}

double time_libm_pow(const subject *on UNUSED, manner how UNUSED)
{
    return time_losses(pow_losses, PN_HAZEN_WILLIAMS);
}
