/* Newton's method on flows and heads together: the global gradient algorithm of Todini and Pilati
 * (1988). The devices' statuses are guessed, and changed between iterations until they fit. */
#include "solver/steady/methods.h"
#include "solver/steady/statuses.h"

enum { EARLY_ITERATIONS = 15, MOST_ITERATIONS = 120, REMEMBERED = 32, SWINGS = 8 };

/* A larger step, m3/s, comes from statuses that contradict each other. */
#define ABSURD_STEP 100.0

/* ---- Linearising ---- */

/* A constant-power pump's tangent is far too steep at a small flow; its chord is not. */
static void use_chord_of_power_pump(pn_system *s, pn_index branch)
{
    const pn_branches *b = &s->branches;
    const pn_device *d = pn_branch_device(s, branch);
    const double lift = -pn_device_across(d, s->head[b->from[branch]], s->head[b->to[branch]]);
    const double head = -b->loss[branch];
    if (head < PN_GREATEST_LIFT && lift < head)
        b->slope[branch] *= fmax(lift / head, 0.25);
}

/* A link that leaves a full tank, or enters an empty one, works against the water level there and
 * not the node's head. Its loss is made to stand for the difference while it is linearised. */
static void add_throttling(pn_system *s)
{
    const pn_branches *b = &s->branches;
    for (pn_index i = 0; i < s->equations.regulator_count; i++) {
        const pn_index branch = s->equations.regulators[i].branch;
        const pn_device *d = pn_branch_device(s, branch);
        b->free[branch] = d->status == PN_FLOWING;
        b->flow_step[branch] = b->loss[branch]; /* kept for linearise_regulator */
        if (pn_leaves_top(s, d))
            b->loss[branch] += s->head[b->from[branch]] - d->full_head;
        if (pn_falls_freely(s, d))
            b->loss[branch] += d->outfall - s->head[b->to[branch]];
    }
}

static void linearise_regulator(pn_system *s, pn_regulator *r)
{
    const pn_branches *b = &s->branches;
    const pn_device *d = pn_branch_device(s, r->branch);
    const bool top = pn_leaves_top(s, d), falls = pn_falls_freely(s, d);
    if (top || falls)
        b->loss[r->branch] = b->flow_step[r->branch];
    const pn_spare spare = pn_system_spare(s, r->branch - s->first_device);
    r->from_only = d->status == PN_AT_MIN_HEAD ? 1.0 / PN_SLIGHT_LOSS : 0.0;
    r->to_only = d->status == PN_AT_MAX_HEAD ? 1.0 / PN_SLIGHT_LOSS : 0.0;
    if (d->status == PN_AT_MIN_HEAD || d->status == PN_AT_MAX_HEAD)
        b->residual_flow[r->branch] =
            (d->status == PN_AT_MIN_HEAD ? spare.min_head : spare.max_head) / PN_SLIGHT_LOSS;
    if (d->status == PN_FLOWING && (top || falls)) {
        r->from_only = top ? 0.0 : b->conductance[r->branch];
        r->to_only = falls ? 0.0 : b->conductance[r->branch];
        b->conductance[r->branch] = b->free[r->branch] = 0.0;
    }
}

static void linearise(pn_system *s, const pn_state *state)
{
    const pn_branches *b = &s->branches;
    if (s->started)
        pn_system_evaluate(s, state, false);
    else
        pn_system_evaluate_cold(s, state);
    for (pn_index i = 0; s->started && s->has_power_pump && i < s->device_count; i++)
        if (pn_is_power_pump(&s->devices[i]))
            use_chord_of_power_pump(s, s->first_device + i);
    if (state->inputs.storage)
        add_throttling(s);
    state->kernels->linearise(b, s->head);
    for (pn_index i = 0; i < s->equations.regulator_count; i++)
        linearise_regulator(s, &s->equations.regulators[i]);
    if (s->anchors_stale)
        pn_system_find_anchors(s);
}

/* ---- The stages of an iteration ---- */

typedef struct {
    pn_system *system;
    pn_state *state;
    pn_newton_start start;
    int iteration, dampings;
    bool cold;                /* this step began with no flows, from linear laws */
    double largest, previous; /* dQ in this step; and in the last, if no status has changed since */
    bool converged, absurd;   /* by the size of this step */
    uint64_t tried[REMEMBERED]; /* hashes of the sets of statuses in which the flows converged */
    int tried_count, cycles;
} newton;

typedef enum { GO_ON, CHANGE_STATUSES, SOLVED, UNBALANCED } decision;

/* Its head has a pole at zero flow, so let a constant-power pump's flow fall only by stages. */
static void restrain_power_pumps(pn_system *s)
{
    const pn_branches *b = &s->branches;
    for (pn_index i = 0, branch = s->first_device; i < s->device_count; i++, branch++) {
        const double least = 0.2 * (b->flow[branch] - b->flow_step[branch]);
        if (pn_is_power_pump(&s->devices[i]) && s->devices[i].status == PN_FLOWING &&
            -b->loss[branch] < PN_GREATEST_LIFT && b->flow[branch] < least) {
            b->flow_step[branch] += least - b->flow[branch];
            b->flow[branch] = least;
        }
    }
}

static pn_status correct_flows_and_heads(newton *n)
{
    pn_system *s = n->system;
    pn_state *state = n->state;
    const bool by_umfpack = n->start == PN_FROM_NEAR || state->options->linear == PN_LINEAR_UMFPACK;
    n->cold = !s->started;
    const pn_status status = pn_system_step(s, state, by_umfpack, &n->largest);
    s->started = status == PN_OK;
    if (status != PN_OK)
        return status;
    if (s->has_power_pump)
        restrain_power_pumps(s);
    if (s->floating)
        pn_parts_find_surplus(s);
    state->iterations++;
    if (state->options->trace)
        pn_state_trace(state, "iteration %d: largest correction %s", state->iterations,
                       pn_show(state->net, PN_FLOW, n->largest).text);
    n->absurd = n->largest > ABSURD_STEP;
    n->converged = n->largest <= PN_STEP_TOLERANCE && !n->cold &&
                   state->kernels->has_converged(&s->branches, PN_STEP_TOLERANCE);
    return PN_OK;
}

/* Statuses are checked at each early iteration, and later only when the flows have converged. Once
 * they have cycled, they change one at a time. */
static decision check_statuses(const newton *n)
{
    pn_system *s = n->system;
    const bool early = n->start == PN_FROM_AFAR && n->iteration < EARLY_ITERATIONS && !n->cold;
    const pn_index most = n->cycles ? 1 : INT32_MAX;
    if (n->absurd && pn_statuses_review(s, true, most))
        return CHANGE_STATUSES;
    if (n->converged && n->cycles && pn_statuses_shift_part(s, true))
        return CHANGE_STATUSES;
    if ((n->converged || early || n->absurd) && pn_statuses_review(s, false, most))
        return CHANGE_STATUSES;
    if (!n->converged)
        return GO_ON;
    if (pn_any_part_unbalanced(s))
        return UNBALANCED;
    return !n->cycles && pn_statuses_shift_part(s, false) ? CHANGE_STATUSES : SOLVED;
}

/* Whole steps can swing for ever across an S in a law, as in a rough pipe's transition. */
static void damp_if_swinging(newton *n)
{
    if (n->iteration >= EARLY_ITERATIONS && n->largest > 0.9 * n->previous)
        pn_system_step_back(n->system, 1.0 - 1.0 / (2 + n->dampings++ % SWINGS));
    n->previous = n->largest;
}

static void count_cycles(newton *n)
{
    uint64_t hash = 0;
    for (pn_index i = 0; i < n->system->device_count; i++)
        hash = (hash + n->system->devices[i].status + 1) * 0x9e3779b97f4a7c15U;
    for (int i = 0; i < n->tried_count && i < REMEMBERED; i++)
        if (n->tried[i] == hash) {
            n->cycles++;
            n->tried_count = 0;
        }
    n->tried[n->tried_count++ % REMEMBERED] = hash;
}

static void change_statuses(newton *n)
{
    if (n->absurd) {
        pn_system_step_back(n->system, 1.0);
        n->system->started = !n->cold;
    }
    if (n->converged)
        count_cycles(n);
    pn_statuses_change(n->system, n->state);
    n->previous = INFINITY;
}

pn_status pn_newton(pn_system *s, pn_state *state, pn_newton_start start)
{
    newton n = {.system = s, .state = state, .start = start, .previous = INFINITY};
    for (; n.iteration < MOST_ITERATIONS && n.cycles < 2; n.iteration++) {
        linearise(s, state);
        const pn_status status = correct_flows_and_heads(&n);
        if (status != PN_OK)
            return status;
        switch (check_statuses(&n)) {
        case GO_ON: damp_if_swinging(&n); break;
        case CHANGE_STATUSES: change_statuses(&n); break;
        case SOLVED: return PN_OK;
        case UNBALANCED: return PN_SHORTFALL;
        }
    }
    return PN_NOT_CONVERGED;
}
