#include "solver/study/pipe/uniform.h"

#define SHALLOWEST 1e-5
static const pn_range diameters = {PN_PLACEHOLDER_BORE, 1e3}, velocities = {1e-12, 1e4};

pn_roughness pn_conduit_roughness(const pn_conduit *conduit, double diameter, pn_log *log)
{
    pn_link pipe = *conduit->pipe;
    pipe.diameter = diameter;
    return pn_roughness_of(conduit->net, &pipe, &conduit->physics, NAN, log);
}

/* At the centre, over the wetted perimeter. */
static double wetted_angle(double depth_ratio)
{
    return 4.0 * asin(sqrt(depth_ratio));
}

static double wetted_area(double diameter, double depth_ratio)
{
    const double angle = wetted_angle(depth_ratio);
    return diameter * diameter * (angle - sin(angle)) / 8.0;
}

double pn_hydraulic_diameter(double diameter, double depth_ratio)
{
    const double angle = wetted_angle(depth_ratio);
    return diameter * (1.0 - sin(angle) / angle);
}

/* A positive function of one quantity, with the rest of `known` held. */
typedef double function(const pn_conduit *conduit, pn_uniform known, double argument);

/* The argument that gives `target`, or NAN. Every function here is close to a power of its
 * argument, so false position (the Illinois form) in logarithms takes few steps. */
static double find(function *of, const pn_conduit *conduit, pn_uniform known, pn_range range,
                   double target)
{
    pn_point kept = {log(range.low), log(of(conduit, known, range.low) / target)};
    pn_point last = {log(range.high), log(of(conduit, known, range.high) / target)};
    if (!(kept.y * last.y <= 0.0) && !(fabs(last.y) < 1e-12))
        return NAN;
    double argument = range.high;
    for (int step = 0; step < 200 && fabs(last.y) > 1e-13; step++) {
        const double x = last.x - last.y * (last.x - kept.x) / (last.y - kept.y);
        if (x == last.x)
            break;
        argument = fmin(fmax(exp(x), range.low), range.high);
        const pn_point next = {x, log(of(conduit, known, argument) / target)};
        if (next.y * last.y < 0.0)
            kept = last;
        else
            kept.y *= 0.5;
        last = next;
    }
    return fabs(last.y) < 1e-8 ? argument : NAN;
}

static double gradient_by_velocity(const pn_conduit *conduit, pn_uniform known, double velocity)
{
    return pn_gradient_at(&conduit->physics,
                          pn_conduit_roughness(conduit, known.diameter, NULL).value,
                          pn_hydraulic_diameter(known.diameter, known.depth_ratio), velocity);
}

static double velocity_of(pn_uniform known)
{
    return isnan(known.velocity) ? known.flow / wetted_area(known.diameter, known.depth_ratio)
                                 : known.velocity;
}

static double gradient_by_diameter(const pn_conduit *conduit, pn_uniform known, double diameter)
{
    known.diameter = diameter;
    return gradient_by_velocity(conduit, known, velocity_of(known));
}

static double gradient_by_depth(const pn_conduit *conduit, pn_uniform known, double depth_ratio)
{
    known.depth_ratio = depth_ratio;
    return gradient_by_velocity(conduit, known, velocity_of(known));
}

static double area_by_depth(const pn_conduit *conduit, pn_uniform known, double depth_ratio)
{
    (void)conduit;
    return wetted_area(known.diameter, depth_ratio);
}

pn_uniform pn_uniform_at(const pn_conduit *conduit, double diameter, double gradient,
                         double depth_ratio)
{
    pn_uniform at = {diameter, depth_ratio, NAN, NAN, gradient};
    at.velocity = find(gradient_by_velocity, conduit, at, velocities, gradient);
    at.flow = at.velocity * wetted_area(diameter, depth_ratio);
    return at;
}

pn_uniform pn_uniform_peak(const pn_conduit *conduit, double diameter, double gradient)
{
    pn_range depth = {0.8, 1.0};
    for (int halving = 0; halving < 16; halving++) {
        const double middle = 0.5 * (depth.low + depth.high);
        const bool rising = pn_uniform_at(conduit, diameter, gradient, middle + 1e-6).flow >
                            pn_uniform_at(conduit, diameter, gradient, middle - 1e-6).flow;
        *(rising ? &depth.low : &depth.high) = middle;
    }
    return pn_uniform_at(conduit, diameter, gradient, depth.low);
}

static double depth_of(const pn_conduit *conduit, pn_uniform known)
{
    const double greatest_radius = 0.8128; /* the depth ratio there, and so of the fastest flow */
    if (isnan(known.gradient))
        return find(area_by_depth, conduit, known, (pn_range){SHALLOWEST, 1.0},
                    known.flow / known.velocity);
    const double low = find(gradient_by_depth, conduit, known,
                            (pn_range){SHALLOWEST, greatest_radius}, known.gradient);
    if (!isnan(low) || isnan(known.flow))
        return low;
    const double peak = pn_uniform_peak(conduit, known.diameter, known.gradient).depth_ratio;
    return find(gradient_by_depth, conduit, known, (pn_range){greatest_radius, peak},
                known.gradient);
}

bool pn_uniform_solve(const pn_conduit *conduit, pn_uniform *flow)
{
    if (isnan(flow->depth_ratio))
        flow->depth_ratio = depth_of(conduit, *flow);
    else if (isnan(flow->diameter) && isnan(flow->gradient))
        flow->diameter = sqrt(flow->flow / flow->velocity / wetted_area(1.0, flow->depth_ratio));
    else if (isnan(flow->diameter))
        flow->diameter = find(gradient_by_diameter, conduit, *flow, diameters, flow->gradient);
    else if (isnan(flow->flow) && isnan(flow->velocity))
        *flow = pn_uniform_at(conduit, flow->diameter, flow->gradient, flow->depth_ratio);
    flow->velocity = velocity_of(*flow);
    if (isnan(flow->diameter + flow->depth_ratio + flow->velocity))
        return false;
    if (isnan(flow->flow))
        flow->flow = flow->velocity * wetted_area(flow->diameter, flow->depth_ratio);
    if (isnan(flow->gradient))
        flow->gradient = gradient_by_velocity(conduit, *flow, flow->velocity);
    return true;
}

pn_uniform pn_uniform_upper(const pn_conduit *conduit, pn_uniform lower)
{
    pn_uniform upper = {lower.diameter, NAN, lower.flow, NAN, lower.gradient};
    if (gradient_by_depth(conduit, upper, 1.0) < lower.gradient * (1.0 - 1e-12))
        return upper;
    const double peak = pn_uniform_peak(conduit, lower.diameter, lower.gradient).depth_ratio;
    upper.depth_ratio =
        find(gradient_by_depth, conduit, upper, (pn_range){peak, 1.0}, lower.gradient);
    upper.velocity = velocity_of(upper);
    return upper;
}
