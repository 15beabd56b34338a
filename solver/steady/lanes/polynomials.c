/* A branch's loss near its base flow, as the polynomial through its law at Chebyshev's points. */
#include "solver/steady/lanes/lane_solver.h"

#define WIDEST_SHARE 0.2 /* of the least flow in the branch */
enum { HALVINGS = 3 };

static double branch_loss(const pn_lanes *lanes, const pn_lane_branch *branch, double flow)
{
    double loss = branch->linear * flow;
    for (pn_index arc = branch->first; arc < branch->end; arc++)
        loss += pn_lane_arc_loss(lanes, &lanes->arcs[arc], flow + lanes->arcs[arc].offset);
    return loss;
}

/* Newton's divided differences, then multiplied out into powers. */
static void interpolate(pn_lane_fit *fit, const pn_lanes *lanes, const pn_lane_branch *branch)
{
    static const double cosines[PN_FIT_TERMS] = {0.0,     0.4339, -0.4339, 0.7818,
                                                 -0.7818, 0.9749, -0.9749};
    double *const terms = fit->terms;
    for (int i = 0; i < PN_FIT_TERMS; i++)
        terms[i] = branch_loss(lanes, branch, fit->flow + fit->radius * cosines[i]);
    for (int order = 1; order < PN_FIT_TERMS; order++)
        for (int i = PN_FIT_TERMS - 1; i >= order; i--)
            terms[i] =
                (terms[i] - terms[i - 1]) / (fit->radius * (cosines[i] - cosines[i - order]));
    for (int point = PN_FIT_TERMS - 2; point >= 0; point--)
        for (int i = point; i < PN_FIT_TERMS - 1; i++)
            terms[i] -= fit->radius * cosines[point] * terms[i + 1];
}

/* The error is greatest at the ends. It must be a thousandth of the tolerances, or less. */
static bool is_close(const pn_lane_fit *fit, const pn_lanes *lanes, const pn_lane_branch *branch)
{
    const double allowed = 1e-3 * fmin(PN_HEAD_TOLERANCE, PN_STEP_TOLERANCE * fit->terms[1]);
    for (int side = -1; side <= 1; side += 2) {
        double fitted = 0.0;
        for (int power = PN_FIT_TERMS - 1; power >= 0; power--)
            fitted = fitted * side * fit->radius + fit->terms[power];
        if (!(fabs(fitted - branch_loss(lanes, branch, fit->flow + side * fit->radius)) <= allowed))
            return false;
    }
    return true;
}

pn_lane_fit pn_lane_fit_of(const pn_lanes *lanes, pn_index branch, double flow)
{
    const pn_lane_branch *own = &lanes->branches[branch];
    double least = own->end > own->first ? INFINITY : 0.0;
    for (pn_index arc = own->first; arc < own->end; arc++)
        least = fmin(least, fmax(fabs(flow + lanes->arcs[arc].offset), PN_STILL_FLOW));
    pn_lane_fit fit = {.flow = flow, .radius = WIDEST_SHARE * least};
    for (int halving = 0; least > 0.0 && halving <= HALVINGS; halving++) {
        interpolate(&fit, lanes, own);
        if (is_close(&fit, lanes, own))
            return fit;
        fit.radius *= 0.5;
    }
    return (pn_lane_fit){.flow = flow, .terms = {0.0, 1.0}};
}
