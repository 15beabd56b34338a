#include "solver/methods/methods.h"
#include "solver/methods/modes.h"

enum { EAGER_ITERATIONS = 15, MOST_ITERATIONS = 120, REMEMBERED = 32, SWINGS = 8 };

/* A larger step, m3/s, comes from modes that contradict each other. */
#define ABSURD_STEP 100.0

/* ---- One step ---- */

/* A constant-power pump's tangent is far too steep at a small flow; its chord is not. */
static void ease_power_pump(pn_system *s, pn_index branch)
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
        b->free[branch] = d->mode == PN_FREE;
        b->step[branch] = b->loss[branch]; /* kept for linearise_regulator */
        if (pn_leaves_top(s, d))
            b->loss[branch] += s->head[b->from[branch]] - d->top;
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
        b->loss[r->branch] = b->step[r->branch];
    const pn_spare spare = pn_system_spare(s, r->branch - s->first_device);
    r->from_gain = d->mode == PN_AT_FLOOR ? 1.0 / PN_SLIGHT_LOSS : 0.0;
    r->to_gain = d->mode == PN_AT_CEILING ? 1.0 / PN_SLIGHT_LOSS : 0.0;
    if (d->mode == PN_AT_FLOOR || d->mode == PN_AT_CEILING)
        b->push[r->branch] =
            (d->mode == PN_AT_FLOOR ? spare.floor : spare.ceiling) / PN_SLIGHT_LOSS;
    if (d->mode == PN_FREE && (top || falls)) {
        r->from_gain = top ? 0.0 : b->gain[r->branch];
        r->to_gain = falls ? 0.0 : b->gain[r->branch];
        b->gain[r->branch] = b->free[r->branch] = 0.0;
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
            ease_power_pump(s, s->first_device + i);
    if (state->storage)
        add_throttling(s);
    state->kernels->linearise(b, s->head);
    for (pn_index i = 0; i < s->equations.regulator_count; i++)
        linearise_regulator(s, &s->equations.regulators[i]);
    if (s->anchors_stale)
        pn_system_find_anchors(s);
}

/* Its head has a pole at zero flow, so let a constant-power pump's flow fall only by stages. */
static void restrain_power_pumps(pn_system *s)
{
    const pn_branches *b = &s->branches;
    for (pn_index i = 0, branch = s->first_device; i < s->device_count; i++, branch++) {
        const double least = 0.2 * (b->flow[branch] - b->step[branch]);
        if (pn_is_power_pump(&s->devices[i]) && s->devices[i].mode == PN_FREE &&
            -b->loss[branch] < PN_GREATEST_LIFT && b->flow[branch] < least) {
            b->step[branch] += least - b->flow[branch];
            b->flow[branch] = least;
        }
    }
}

/* ---- The iteration ---- */

typedef struct {
    uint64_t seen[REMEMBERED];
    int count, repeats;
} history;

/* Count a return to modes that the flows had settled in before. */
static void remember(history *past, const pn_system *s)
{
    uint64_t hash = 0;
    for (pn_index i = 0; i < s->device_count; i++)
        hash = (hash + s->devices[i].mode + 1) * 0x9e3779b97f4a7c15U;
    for (int i = 0; i < past->count && i < REMEMBERED; i++)
        if (past->seen[i] == hash) {
            past->repeats++;
            past->count = 0;
        }
    past->seen[past->count++ % REMEMBERED] = hash;
}

pn_status pn_newton(pn_system *system, pn_state *state, pn_manner manner)
{
    pn_system *const s = system;
    const bool general = manner == PN_POLISH || state->options->linear == PN_LINEAR_UMFPACK;
    history past = {.count = 0};
    double before = INFINITY; /* the last correction, if it was made in the same modes */
    int swings = 0;
    for (int iteration = 0; iteration < MOST_ITERATIONS && past.repeats < 2; iteration++) {
        const bool cold = !s->started;
        double largest;
        linearise(s, state);
        const pn_status status = pn_system_step(s, state, general, &largest);
        s->started = status == PN_OK;
        if (status != PN_OK)
            return status;
        if (s->has_power_pump)
            restrain_power_pumps(s);
        if (s->floating)
            pn_weigh_floating_parts(s);
        state->iterations++;
        if (state->options->trace)
            pn_state_trace(state, "iteration %d: largest correction %s", state->iterations,
                           pn_show(state->net, PN_FLOW, largest).text);

        const bool absurd = largest > ABSURD_STEP;
        const bool settled = largest <= PN_STEP_TOLERANCE && !cold &&
                             state->kernels->is_settled(&s->branches, PN_STEP_TOLERANCE);
        const bool eager = manner == PN_EAGER && iteration < EAGER_ITERATIONS && !cold;
        const pn_index most = past.repeats ? 1 : INT32_MAX;
        bool changes = absurd && pn_modes_review(s, true, most);
        if (!changes && past.repeats && settled)
            changes = pn_modes_shift(s, true);
        if (!changes && (settled || eager || absurd))
            changes = pn_modes_review(s, false, most);
        if (!changes && settled && pn_some_part_leans(s))
            return PN_SHORTFALL;
        if (!changes && settled && (past.repeats || !pn_modes_shift(s, false)))
            return PN_OK;
        changes |= settled;
        /* Whole steps can swing for ever across an S in a law, as in a rough pipe's transition. */
        if (!changes && iteration >= EAGER_ITERATIONS && largest > 0.9 * before)
            pn_system_step_back(s, 1.0 - 1.0 / (2 + swings++ % SWINGS));
        before = changes ? INFINITY : largest;
        if (!changes)
            continue;
        if (absurd) {
            pn_system_step_back(s, 1.0);
            s->started = !cold;
        }
        if (settled)
            remember(&past, s);
        pn_modes_change(s, state);
    }
    return PN_NOT_CONVERGED;
}
