/* The least margin over all nodes has a corner wherever another node becomes the critical one, so
 * it is one node's margin that is followed, by secants, inside a bracket that halving can always
 * close.
 */
#include "solver/study/sweep/available_flow.h"

#define FIRST_TRIAL 0.02    /* m3/s */
#define GREATEST_FLOW 100.0 /* m3/s: a search that gets this far has found no limit */
#define NEAR_ENOUGH 1e-4    /* m above the residual */
#define HELD 2e-6 /* m: a valve may be holding a pressure that is this near the residual */

/* After so many trials, every other one halves the bracket. */
enum { TRUSTED_TRIALS = 10 };

bool pn_is_below_residual(const pn_sweep *sweep, pn_index node)
{
    return sweep->pressure[node] < sweep->limit - HELD;
}

static double most_wanted(const pn_sweep *sweep)
{
    return isnan(sweep->flow) ? GREATEST_FLOW : sweep->flow;
}

static pn_flow_test without_flow(const pn_sweep *sweep, pn_index hydrant)
{
    const pn_index lowest = sweep->lowest_customer;
    return (pn_flow_test){.node = hydrant,
                          .status = PN_OK,
                          .pressure = sweep->pressure[hydrant],
                          .margin = lowest == PN_NONE ? INFINITY : sweep->pressure[lowest],
                          .critical = lowest,
                          .limiter = PN_NONE};
}

pn_flow_search pn_flow_search_start(const pn_sweep *sweep, pn_index hydrant)
{
    const bool below = pn_is_below_residual(sweep, hydrant);
    return (pn_flow_search){
        .trial = {.node = hydrant, .flow = isnan(sweep->flow) ? FIRST_TRIAL : sweep->flow},
        .passed = without_flow(sweep, hydrant),
        .failed_flow = INFINITY,
        .last = {.node = PN_NONE},
        .limit_node = below ? hydrant : PN_NONE,
        .limit_link = PN_NONE,
        .done = below};
}

static pn_margin critical_of(const pn_sweep *sweep, const pn_flow_test *test)
{
    const double own = test->pressure - sweep->limit;
    if (test->status != PN_OK || isnan(own))
        return (pn_margin){test->node, test->flow, -INFINITY};
    return test->margin < own ? (pn_margin){test->critical, test->flow, test->margin}
                              : (pn_margin){test->node, test->flow, own};
}

static pn_margin base_margin(const pn_sweep *sweep, pn_index node)
{
    const double least_pressure = sweep->least_pressures[PN_FROM_RESIDUAL][node];
    return (pn_margin){
        node, 0.0, sweep->pressure[node] - (isinf(least_pressure) ? sweep->limit : least_pressure)};
}

/* Where the margin runs out, taken as linear in Q^1.5: between the square law of a pipe that only
 * the hydrant loads and the linear one of a pipe that others load more. NAN if it is not falling.
 */
static double secant(pn_margin a, pn_margin b)
{
    const double x = a.flow * sqrt(a.flow), y = b.flow * sqrt(b.flow);
    const double fall = (a.margin - b.margin) / (y - x);
    const double root = y + (b.margin - 0.3 * NEAR_ENOUGH) / fall;
    return fall > 0.0 && isfinite(fall) && root > 0.0 ? cbrt(root * root) : NAN;
}

static double next_flow(const pn_sweep *sweep, pn_flow_search *s, pn_margin now, bool held)
{
    const double low = s->passed.flow, high = s->failed_flow;
    double flow = NAN;
    if (!held && (isinf(high) || now.node == s->limit_node)) {
        flow = secant(s->last.node == now.node ? s->last : base_margin(sweep, now.node), now);
        s->last = isfinite(now.margin) ? now : s->last;
    }
    const bool trusted = s->trials < TRUSTED_TRIALS || s->trials % 2;
    if (isfinite(high))
        return trusted && flow > low && flow < high ? flow : 0.5 * (low + high);
    const pn_margin own = {s->passed.node, low, s->passed.pressure - sweep->limit};
    flow = fmin(flow, now.node == own.node ? NAN : secant(base_margin(sweep, own.node), own));
    return fmin(trusted && flow > low ? fmin(flow, 10.0 * low) : 10.0 * low, most_wanted(sweep));
}

/* Just past a flow limit too little goes short to be seen, so the limiting link already found
 * stays. */
static void fail_trial(const pn_sweep *sweep, pn_flow_search *s, pn_margin now)
{
    const pn_flow_test *trial = &s->trial;
    const bool solved = pn_solved(trial->status);
    s->failed_flow = trial->flow;
    s->failed_unsolved = !solved;
    s->limit_node = now.node;
    if (trial->goes_short || trial->flow - s->passed.flow > 20.0 * PN_STEP_TOLERANCE)
        s->limit_link = trial->limiter;
    const bool stays_dry = solved && isnan(trial->pressure) && isnan(s->passed.pressure);
    if (stays_dry || pn_is_below_residual(sweep, now.node)) {
        s->passed = without_flow(sweep, trial->node);
        s->done = true;
    }
}

void pn_flow_search_next(const pn_sweep *sweep, pn_flow_search *search)
{
    pn_flow_search *const s = search;
    const pn_margin now = critical_of(sweep, &s->trial);
    /* A margin that the flow has not moved, or that a valve holds at nothing, sets no limit. */
    const bool held =
        fabs(now.margin) <= HELD || fabs(now.margin - base_margin(sweep, now.node).margin) <= HELD;
    const bool at_limit = !held && now.margin <= NEAR_ENOUGH;
    s->trials++;
    if (now.margin < -HELD || (at_limit && pn_is_below_residual(sweep, now.node))) {
        fail_trial(sweep, s, now);
    } else {
        const bool enough = now.flow >= most_wanted(sweep);
        s->passed = s->trial;
        s->done = enough || at_limit;
        if (s->done) {
            s->limit_node = enough ? PN_NONE : now.node;
            s->limit_link = PN_NONE;
        }
    }
    if (!s->done && s->failed_flow - s->passed.flow <= PN_STEP_TOLERANCE) {
        s->done = true;
        s->passed.status = s->failed_unsolved ? PN_NOT_CONVERGED : s->passed.status;
    }
    if (!s->done)
        s->trial.flow = next_flow(sweep, s, now, held);
}
