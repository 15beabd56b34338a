#include "core/physics/pump_curve.h"

enum { STEEPEST_EXPONENT = 20 };

/* The n that puts H = A - B Q^n through three falling points, or NAN. The share of the whole
 * fall that comes before the middle point shrinks as n grows, so bisection finds it. */
static double exponent_through(const pn_point p[3])
{
    if (!(p[0].y > p[1].y && p[1].y > p[2].y))
        return NAN;
    const double share = (p[0].y - p[1].y) / (p[0].y - p[2].y);
    const double first = p[0].x / p[2].x, second = p[1].x / p[2].x;
    double low = 0.0, high = STEEPEST_EXPONENT + 1.0;
    for (int step = 0; step < 60 && first > 0.0; step++) {
        const double n = 0.5 * (low + high);
        *((pow(second, n) - pow(first, n)) / (1.0 - pow(first, n)) > share ? &low : &high) = n;
    }
    const double n = first > 0.0 ? low : log(share) / log(second);
    return n > 0.01 && n <= STEEPEST_EXPONENT ? n : NAN;
}

static void fit_points(pn_pump_curve *curve, pn_fit fit, pn_conventions conventions)
{
    const pn_point *p = curve->points->points.at;
    const pn_index count = curve->points->points.count;
    curve->flows = (pn_range){p[0].x, p[count - 1].x};
    curve->usual_flow = count == 3 ? p[1].x : 0.5 * (p[0].x + p[count - 1].x);
    if (count == 1) {
        curve->exponent = 2.0;
        curve->a = 4.0 / 3.0 * p[0].y;
        curve->b = p[0].y / (3.0 * p[0].x * p[0].x);
        curve->flows = (pn_range){0.0, 2.0 * p[0].x};
        return;
    }
    const bool power_law =
        count == 3 && fit == PN_FIT_DEFAULT && (conventions == PN_EXACT || p[0].x == 0.0);
    const double n = power_law ? exponent_through(p) : NAN;
    if (isnan(n)) {
        const bool straight =
            fit == PN_FIT_DEFAULT ? conventions == PN_EPANET : fit == PN_FIT_LINEAR;
        curve->form = straight ? PN_SEGMENTS : PN_SMOOTH;
        return;
    }
    curve->exponent = n;
    curve->b = (p[0].y - p[2].y) / (pow(p[2].x, n) - pow(p[0].x, n));
    curve->a = p[0].y + curve->b * pow(p[0].x, n);
}

pn_pump_curve pn_pump_curve_constant_power(double a)
{
    return (pn_pump_curve){.form = PN_CONSTANT_POWER,
                           .a = a,
                           .flows = {0.0, INFINITY},
                           .usual_flow = a / 50.0,
                           .peak = {0.0, 2.0 * PN_GREATEST_LIFT}};
}

pn_pump_curve pn_pump_curve_fit(const pn_curve *points, pn_fit fit, pn_conventions conventions)
{
    pn_pump_curve curve = {.form = PN_POWER_LAW, .points = points};
    fit_points(&curve, fit, conventions);
    curve.peak = (pn_point){0.0, pn_pump_head(&curve, 1.0, 0.0).y};
    for (pn_index i = 0; i < curve.points->points.count; i++)
        if (curve.form != PN_POWER_LAW && curve.points->points.at[i].y > curve.peak.y)
            curve.peak = curve.points->points.at[i];
    return curve;
}

static pn_tangent head_at_full_speed(const pn_pump_curve *curve, double flow)
{
    if (curve->form == PN_SEGMENTS)
        return pn_curve_linear(curve->points, flow);
    if (curve->form == PN_SMOOTH)
        return pn_curve_smooth(curve->points, flow);
    if (curve->form == PN_CONSTANT_POWER) {
        const double touching = fmax(flow, curve->a / PN_GREATEST_LIFT);
        const double head = curve->a / touching, slope = -head / touching;
        return (pn_tangent){head + slope * (flow - touching), slope};
    }
    const double size = pn_max(fabs(flow), PN_STILL_FLOW);
    const double secant = curve->b * pn_pow(size, curve->exponent - 1.0);
    return (pn_tangent){curve->a - secant * flow,
                        -secant * (size > PN_STILL_FLOW ? curve->exponent : 1.0)};
}

/* H(Q, s) = s^2 H(Q / s) */
pn_tangent pn_pump_head(const pn_pump_curve *curve, double speed, double flow)
{
    const pn_tangent full = head_at_full_speed(curve, flow / speed);
    return (pn_tangent){speed * speed * full.y, speed * full.slope};
}
