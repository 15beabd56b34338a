#include "core/physics/curve.h"

/* The segment that holds `value` in x, or in y for a curve that rises; an end one if none does. */
static pn_index segment_of(const pn_curve *curve, double value, bool in_y)
{
    pn_index low = 0, high = curve->points.count - 1;
    while (high - low > 1) {
        const pn_index middle = (low + high) / 2;
        const pn_point point = curve->points.at[middle];
        *((in_y ? point.y : point.x) < value ? &low : &high) = middle;
    }
    return low;
}

static double chord(const pn_point *start)
{
    return (start[1].y - start[0].y) / (start[1].x - start[0].x);
}

pn_tangent pn_curve_linear(const pn_curve *curve, double x)
{
    const pn_point *start = curve->points.at + segment_of(curve, x, false);
    const double slope = curve->points.count > 1 ? chord(start) : 0.0;
    return (pn_tangent){start->y + slope * (x - start->x), slope};
}

static double clamp_to(const pn_curve *curve, double x)
{
    return fmin(fmax(x, curve->points.at[0].x), curve->points.at[curve->points.count - 1].x);
}

/* At an end: the slope of the parabola through three points, kept to the shape of the chord. */
static double end_slope(double near, double far, double near_width, double far_width)
{
    const double slope = near + (near - far) * near_width / (near_width + far_width);
    if (slope * near <= 0.0)
        return 0.0;
    return fabs(slope) > 3.0 * fabs(near) ? 3.0 * near : slope;
}

static double knot_slope(const pn_curve *curve, pn_index knot)
{
    const pn_index last = curve->points.count - 1;
    const pn_point *p = curve->points.at + (knot == 0 ? 0 : knot == last ? last - 2 : knot - 1);
    const double left = chord(p), right = chord(p + 1);
    const double left_width = p[1].x - p[0].x, right_width = p[2].x - p[1].x;
    if (knot == 0)
        return end_slope(left, right, left_width, right_width);
    if (knot == last) { /* a level end would run on for ever */
        const double slope = end_slope(right, left, right_width, left_width);
        return slope != 0.0 ? slope : right;
    }
    if (left * right <= 0.0)
        return 0.0;
    const double share = (left_width + 2.0 * right_width) / (3.0 * (left_width + right_width));
    return 1.0 / (share / left + (1.0 - share) / right);
}

pn_tangent pn_curve_smooth(const pn_curve *curve, double x)
{
    if (curve->points.count < 3)
        return pn_curve_linear(curve, x);
    const pn_index segment = segment_of(curve, x, false);
    const pn_point *p = curve->points.at + segment;
    const double inside = clamp_to(curve, x), width = p[1].x - p[0].x;
    const double t = (inside - p[0].x) / width;
    const double first = knot_slope(curve, segment), second = knot_slope(curve, segment + 1);
    const double square = 3.0 * chord(p) - 2.0 * first - second;
    const double cube = first + second - 2.0 * chord(p);
    const double slope = first + t * (2.0 * square + 3.0 * t * cube);
    const double y = p[0].y + width * t * (first + t * (square + t * cube));
    return (pn_tangent){y + slope * (x - inside), slope};
}

pn_tangent pn_curve_inverse(const pn_curve *curve, double y)
{
    const pn_point *start = curve->points.at + segment_of(curve, y, true);
    const double dy_dx = curve->points.count > 1 ? chord(start) : 0.0;
    const double slope = dy_dx > 0.0 ? 1.0 / dy_dx : 0.0;
    return (pn_tangent){start->x + slope * (y - start->y), slope};
}
