/* The two halves of a Newton step: evaluating the laws, and solving for the corrections. */
#include "solver/system/system.h"

static void evaluate_own_laws(pn_system *s, const pn_state *state, bool monotone)
{
    const pn_branches b = s->branches;
    for (pn_index i = 0, branch = s->first_device; i < s->device_count; i++, branch++) {
        const pn_device *d = &s->devices[i];
        if (!d->has_own_law)
            continue;
        const pn_loss law = pn_device_loss(d, state, b.flow[branch], monotone);
        b.loss[branch] = law.loss;
        b.slope[branch] = law.slope;
        b.abs_loss[branch] = b.abs_slope[branch] = 1.0; /* so that its tangent is used as it is */
    }
}

void pn_system_evaluate(pn_system *s, const pn_state *state, bool monotone)
{
    state->kernels->branch_losses(state->physics.law, &s->arcs, &s->branches);
    evaluate_own_laws(s, state, monotone);
}

void pn_system_evaluate_cold(pn_system *s, const pn_state *state)
{
    const double usual_velocity = 0.3;
    pn_arcs arcs = s->arcs;
    const pn_branches b = s->branches;
    arcs.count = s->first_tree_arc;
    for (pn_index arc = 0; arc < arcs.count; arc++) {
        const double bore = state->inputs.links[s->link_of[arc]].diameter;
        arcs.flow[arc] = bore > 0.0 ? usual_velocity * PN_PI / 4.0 * bore * bore : 1.0;
    }
    state->kernels->arc_losses(state->physics.law, &arcs);
    for (pn_index i = 0; i < b.count; i++) {
        b.slope[i] = b.linear[i];
        b.loss[i] = b.linear[i] * b.flow[i];
        b.abs_loss[i] = b.abs_slope[i] = 1.0;
        for (pn_index arc = pn_branch_arc(s, i); arc < pn_branch_end(s, i); arc += PN_LANES) {
            const double secant = arcs.loss[arc] / arcs.flow[arc];
            b.slope[i] += secant;
            b.loss[i] += secant * (b.flow[i] + arcs.offset[arc]);
        }
    }
    evaluate_own_laws(s, state, false);
}

pn_spare pn_system_spare(const pn_system *s, pn_index device)
{
    const pn_branches *b = &s->branches;
    const pn_index i = s->first_device + device;
    return pn_device_spare(&s->devices[device], b->flow[i], b->loss[i], s->head[b->from[i]],
                           s->head[b->to[i]]);
}

static pn_status step_by_umfpack(pn_system *s, double *largest)
{
    if (!s->umfpack)
        s->umfpack = pn_umfpack_create(&s->equations);
    const pn_status status =
        s->umfpack ? pn_umfpack_solve(s->umfpack, &s->equations) : PN_NO_MEMORY;
    *largest = 0.0;
    for (pn_index i = 0; status == PN_OK && i < s->branches.count; i++) {
        s->branches.flow[i] += s->branches.flow_step[i];
        *largest = isnan(s->branches.flow_step[i]) ? INFINITY
                                                   : fmax(*largest, fabs(s->branches.flow_step[i]));
    }
    return status;
}

static double step_by_factors(pn_system *s, const pn_kernels *kernels)
{
    const pn_branches *b = &s->branches;
    double *const head_step = s->equations.head_step;
    pn_jacobian_assemble(s->factors, &s->equations);
    pn_factors_eliminate(s->factors, &s->equations, kernels);
    pn_factors_back(s->factors, head_step);
    PN_ZERO(head_step + s->equations.unknowns, s->equations.nodes - s->equations.unknowns);
    for (pn_index i = 0; i < s->equations.regulator_count; i++) {
        const pn_regulator r = s->equations.regulators[i];
        b->residual_flow[r.branch] +=
            r.from_only * head_step[b->from[r.branch]] - r.to_only * head_step[b->to[r.branch]];
    }
    return kernels->correct(b, head_step);
}

pn_status pn_system_step(pn_system *s, const pn_state *state, bool by_umfpack, double *largest)
{
    if (by_umfpack) {
        const pn_status status = step_by_umfpack(s, largest);
        if (status != PN_OK)
            return status;
    } else {
        *largest = step_by_factors(s, state->kernels);
    }
    double *const head = s->head;
    const double *const head_step = s->equations.head_step;
    const pn_index unknowns = s->equations.unknowns;
#pragma omp simd
    for (pn_index node = 0; node < unknowns; node++)
        head[node] += head_step[node];
    return isfinite(*largest) ? PN_OK : PN_NOT_CONVERGED;
}

void pn_system_step_back(pn_system *s, double share)
{
    for (pn_index i = 0; i < s->branches.count; i++)
        s->branches.flow[i] -= share * s->branches.flow_step[i];
    for (pn_index node = 0; node < s->equations.unknowns; node++)
        s->head[node] -= share * s->equations.head_step[node];
}
