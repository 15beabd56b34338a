/* Continuation. Each min(a, b) in the devices' conditions is smoothed to (a + b - sqrt((a - b)^2 +
 * 4 mu^2)) / 2, every node leaks and every branch loses a little in proportion to mu. The Jacobian
 * is then never singular, so damped Newton can follow the solution as mu goes to zero. */
#include "solver/steady/methods.h"

#define FIRST_MU 30.0
#define LAST_MU 1e-10
#define POLISH_MU 1e-3
#define EXACT_MU 1e-6
#define FLOW_SCALE 1e3 /* a litre a second weighs as a metre */
#define LEAK 1e-6      /* m3/s for each metre of head, when mu is 1 */
#define DRAG 10.0      /* m for each m3/s, likewise */

enum { STAGE_ITERATIONS = 20, MOST_STAGES = 120, MOST_ITERATIONS = 5000 };

typedef struct {
    pn_system *system;
    pn_state *state;
    pn_index last_iteration;
    double mu, lowest;       /* nodes leak towards the head `lowest` */
    double *demand, *excess; /* by core node: with the leak; and what flows in beyond that */
    double *path_flow, *path_head;
    double storage; /* m3/s that a node takes up for each metre that it rises from `from_head` */
    double *from_flow, *from_head;
} path;

/* A smoothed value, and its slope in its first argument; the other's is 1 less that. */
typedef struct {
    double value, weight;
} smoothed;

static smoothed smooth_min(double a, double b, double mu)
{
    if (isinf(a) || isinf(b))
        return a < b ? (smoothed){a, 1.0} : (smoothed){b, 0.0};
    const double gap = fabs(a - b), root = hypot(gap, 2.0 * mu);
    const double below = 2.0 * mu * mu / (root + gap), slight = below / root; /* no cancellation */
    return (smoothed){fmin(a, b) - below, a < b ? 1.0 - slight : slight};
}

/* The device's residual, in metres, and its linearisation. */
static double linearise_device(const path *p, pn_index index, double drag)
{
    pn_system *s = p->system;
    const pn_device *d = &s->devices[index];
    const pn_branches *b = &s->branches;
    const pn_index branch = s->first_device + index;
    const double flow = b->flow[branch];
    const smoothed up = smooth_min(s->head[b->from[branch]], d->full_head, p->mu);
    const smoothed down = smooth_min(-s->head[b->to[branch]], -d->outfall, p->mu); /* negated */
    pn_spare spare = pn_system_spare(s, index);
    spare.open = up.value + down.value - b->loss[branch];
    const smoothed to_setting = smooth_min(spare.max_head, spare.min_head, p->mu);
    const smoothed least = smooth_min(spare.open, to_setting.value, p->mu);
    const smoothed capped =
        smooth_min(least.value - drag * flow, FLOW_SCALE * (d->max_flow - flow), p->mu);
    const smoothed held = smooth_min(-capped.value, FLOW_SCALE * (flow - d->min_flow), p->mu);
    const double unbounded = held.weight * capped.weight;
    const double slope = (1.0 - unbounded) * FLOW_SCALE +
                         unbounded * (drag + least.weight * b->slope[branch] + PN_SLIGHT_LOSS);
    const double scale = d->min_flow == d->max_flow ? 0.0 : 1.0 / slope;
    const double open_conductance = scale * unbounded * least.weight,
                 both = fmin(up.weight, down.weight);
    b->conductance[branch] = open_conductance * both;
    b->residual_flow[branch] = -scale * held.value;
    if (d->regulator != PN_NONE) {
        const double one_sided = scale * unbounded * (1.0 - least.weight);
        pn_regulator *r = &s->equations.regulators[d->regulator];
        r->to_only = one_sided * to_setting.weight + open_conductance * (down.weight - both);
        r->from_only =
            one_sided * (1.0 - to_setting.weight) + open_conductance * (up.weight - both);
    }
    return d->min_flow == d->max_flow ? 0.0 : held.value;
}

/* Set up the equations at the present point. Returns the size of the residual. */
static double linearise(const path *p)
{
    pn_system *s = p->system;
    const pn_branches *b = &s->branches;
    const double drag = DRAG * p->mu;
    double squares = 0.0;
    pn_system_evaluate(s, p->state, true);
    const double leak = LEAK * p->mu;
    s->equations.leak = leak + p->storage;
    for (pn_index node = 0; node < s->equations.nodes; node++) {
        p->demand[node] = s->core_demand[node] + leak * (s->head[node] - p->lowest) +
                          p->storage * (s->head[node] - p->from_head[node]);
        p->excess[node] = -p->demand[node];
    }
    for (pn_index i = 0; i < b->count; i++) {
        double error = s->head[b->from[i]] - s->head[b->to[i]] - b->loss[i] - drag * b->flow[i];
        b->conductance[i] = b->free[i] / (b->slope[i] + drag);
        b->residual_flow[i] = b->conductance[i] * error;
        error = pn_branch_device(s, i) ? linearise_device(p, i - s->first_device, drag)
                                       : error * b->free[i];
        squares += error * error;
        p->excess[b->from[i]] -= b->flow[i];
        p->excess[b->to[i]] += b->flow[i];
    }
    for (pn_index node = 0; node < s->equations.unknowns; node++)
        squares += FLOW_SCALE * FLOW_SCALE * p->excess[node] * p->excess[node];
    return sqrt(squares);
}

/* Newton's method, halving any step that does not lessen the residual. */
static pn_status damped_newton(const path *p, double tolerance)
{
    double residual = linearise(p), largest;
    for (int iteration = 0; iteration < STAGE_ITERATIONS; iteration++) {
        if (residual <= tolerance)
            return PN_OK;
        const pn_status status = pn_system_step(p->system, p->state, true, &largest);
        if (status != PN_OK)
            return status;
        p->state->iterations++;
        double share = 1.0, now = linearise(p);
        while (!(now <= (1.0 - 1e-4 * share) * residual)) {
            share *= 0.5;
            if (share < 1e-4)
                return PN_NOT_CONVERGED;
            pn_system_step_back(p->system, share);
            now = linearise(p);
        }
        residual = now;
        pn_state_trace(p->state, "iteration %d: smoothing %.1e, residual %.1e, step %.2g",
                       p->state->iterations, p->mu, residual, share);
    }
    return PN_NOT_CONVERGED;
}

static void copy_point(const pn_system *s, double *flow, double *head, const double *from_flow,
                       const double *from_head)
{
    PN_COPY(flow, from_flow, s->branches.count);
    PN_COPY(head, from_head, s->equations.nodes);
}

/* Where the path is steep, descent crawls. Then give each node storage, and let the network fill
 * and drain in ever longer steps of time. Every flow grows with the head behind it and falls with
 * that ahead, so this settles; and a short enough step is always easy. */
static pn_status reach_the_path(path *p)
{
    pn_system *s = p->system;
    const double tolerance = 0.1 * p->mu + 1e-8;
    double storage = 0.0;
    pn_status status = PN_NOT_CONVERGED;
    copy_point(s, p->from_flow, p->from_head, s->branches.flow, s->head);
    while (storage < 1.0 && p->state->iterations < p->last_iteration) {
        p->storage = storage;
        status = damped_newton(p, storage > 0.0 ? 0.1 * tolerance : tolerance);
        p->storage = 0.0;
        if (status == PN_NOT_CONVERGED) {
            copy_point(s, s->branches.flow, s->head, p->from_flow, p->from_head);
            storage = storage > 0.0 ? 8.0 * storage : 1e3 * LEAK * p->mu;
        } else if (status != PN_OK || linearise(p) <= tolerance) {
            return status;
        } else {
            copy_point(s, p->from_flow, p->from_head, s->branches.flow, s->head);
            storage /= 3.0;
        }
    }
    return PN_NOT_CONVERGED;
}

static void use_smooth_equations(const path *p, bool smooth)
{
    pn_system *s = p->system;
    s->equations.demand = smooth ? p->demand : s->core_demand;
    s->equations.leak = 0.0;
    s->equations.anchor_count = 0;
    s->anchors_stale = true;
}

/* On the path a flow's distance from its bound, times its spare head, is mu^2: the smaller of the
 * two is the one that is going to zero. */
static void take_statuses(const path *p)
{
    use_smooth_equations(p, false);
    for (pn_index i = 0; i < p->system->device_count; i++)
        pn_system_infer_status(p->system, i, p->mu / FLOW_SCALE, p->mu);
    p->system->started = true;
}

/* The last point on the path, which stands if it is within tolerance as it is. */
static pn_status accept_path_point(const path *p)
{
    pn_system *s = p->system;
    copy_point(s, s->branches.flow, s->head, p->path_flow, p->path_head);
    pn_system_evaluate(s, p->state, false);
    take_statuses(p);
    return pn_system_verify(s, p->state) ? PN_OK : PN_NOT_CONVERGED;
}

/* Where many valves are on the point of opening, Newton's method can wander from a good start. */
static pn_status finish_by_newton(const path *p)
{
    take_statuses(p);
    const pn_status status = pn_newton(p->system, p->state, PN_FROM_NEAR);
    if (status != PN_SHORTFALL && status != PN_NOT_CONVERGED)
        return status;
    return p->mu > EXACT_MU ? PN_NOT_CONVERGED : accept_path_point(p);
}

static void start(path *p)
{
    pn_system *s = p->system;
    double highest = p->state->source_count ? -INFINITY : 0.0;
    p->lowest = p->state->source_count ? INFINITY : -100.0;
    for (pn_index i = 0; i < p->state->source_count; i++) {
        highest = fmax(highest, p->state->inputs.sources[i].head);
        p->lowest = fmin(p->lowest, p->state->inputs.sources[i].head - 100.0);
    }
    for (pn_index node = 0; node < s->equations.unknowns; node++)
        s->head[node] = highest;
    for (pn_index i = 0; i < s->branches.count; i++)
        if (pn_branch_device(s, i))
            s->branches.flow[i] = pn_device_guess(pn_branch_device(s, i), p->state, NAN);
        else if (s->branches.free[i] != 0.0)
            s->branches.flow[i] = 0.0;
    copy_point(s, p->path_flow, p->path_head, s->branches.flow, s->head);
}

static pn_status follow_path(path *p)
{
    pn_system *s = p->system;
    double reached = 0.0, ratio = 0.2, next_polish = POLISH_MU;
    start(p);
    for (int stage = 0; stage < MOST_STAGES && p->mu >= LAST_MU && ratio < 0.9; stage++) {
        use_smooth_equations(p, true);
        copy_point(s, s->branches.flow, s->head, p->path_flow, p->path_head);
        pn_status status = reach_the_path(p);
        if (status == PN_NOT_CONVERGED) { /* try a shorter stage, or a smoother first one */
            ratio = reached > 0.0 ? sqrt(ratio) : ratio;
            p->mu = reached > 0.0 ? reached * ratio : 10.0 * p->mu;
            continue;
        }
        copy_point(s, p->path_flow, p->path_head, s->branches.flow, s->head);
        if (status == PN_OK && p->mu <= next_polish) {
            next_polish = 0.05 * p->mu;
            status = finish_by_newton(p);
            if (status != PN_NOT_CONVERGED)
                return status;
        } else if (status != PN_OK) {
            return status;
        }
        reached = p->mu;
        ratio = fmax(0.2, ratio * ratio);
        p->mu *= ratio;
    }
    /* Rounding may end the path early, yet near enough. */
    p->mu = reached;
    return accept_path_point(p);
}

pn_status pn_continuation(pn_system *s, pn_state *state)
{
    pn_arena arena = {0};
    path p = {.system = s,
              .state = state,
              .last_iteration = state->iterations + MOST_ITERATIONS,
              .mu = FIRST_MU};
    p.demand = PN_TAKE(&arena, double, s->equations.nodes);
    p.excess = PN_TAKE(&arena, double, s->equations.nodes);
    p.path_head = PN_TAKE(&arena, double, s->equations.nodes);
    p.from_head = PN_TAKE(&arena, double, s->equations.nodes);
    p.from_flow = PN_TAKE(&arena, double, s->branches.count);
    p.path_flow = PN_TAKE(&arena, double, s->branches.count);
    const pn_status status = arena.failed ? PN_NO_MEMORY : follow_path(&p);
    if (status != PN_OK)
        use_smooth_equations(&p, false);
    pn_arena_free(&arena);
    return status;
}
