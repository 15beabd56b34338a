/* The friction laws: a pipe's head loss h at a flow Q, and the derivative dh/dQ that goes into
 * the Jacobian.
 *
 *   Hazen-Williams   h = r Q |Q|^0.852   r = 10.667 L / (C^1.852 D^4.871)
 *                    dh/dQ = 1.852 r |Q|^0.852
 *   Manning          h = r Q |Q|         r = L n^2 / (A^2 (D / 4)^(4/3))
 *                    dh/dQ = 2 r |Q|
 *   Darcy-Weisbach   h = r f Q |Q|       r = L / (2 g D A^2)
 *                    dh/dQ = r |Q| (2 f + Re df/dRe)
 *
 * They are inline so that the vector kernels and the single-pipe calculations share them. */
#ifndef PN_FRICTION_H
#define PN_FRICTION_H

#include "core/base/elementary.h"
#include "core/base/number.h"

/* Below this flow, m3/s, a power law is continued as the straight line through zero. */
#define PN_STILL_FLOW 1e-8
#define PN_HW_EXPONENT 1.852
#define PN_LAMINAR_REYNOLDS 2000.0
#define PN_TURBULENT_REYNOLDS 4000.0

/* Whose constants and fits hold: the exact ones, or those that an INP file expects. */
typedef enum { PN_EXACT, PN_EPANET } pn_conventions;

/* A law with its constants. */
typedef struct {
    pn_law law;
    double gravity, viscosity;
    double hazen_williams;         /* h = this L Q^1.852 / (C^1.852 D^4.871) */
    double manning, manning_power; /* h = manning L (n V)^2 / R^manning_power */
    double minor;                  /* h = this K Q^2 / D^4 */
    double power_weight;           /* a constant-power pump lifts P / (this Q) */
} pn_physics;

/* Exact constants. */
pn_physics pn_physics_exact(pn_law law, double viscosity);
/* `law` under EPANET's conventions, where Darcy-Weisbach is Swamee-Jain. */
pn_physics pn_physics_epanet(pn_law law, double viscosity);

/* Where a law's coefficient stands in an array of C, k and n. */
static inline pn_law pn_law_coefficient(pn_law law)
{
    return law == PN_SWAMEE_JAIN ? PN_DARCY_WEISBACH : law;
}

typedef struct {
    double loss;  /* m, with the sign of the flow */
    double slope; /* d loss / d flow */
} pn_loss;

/* All that a law needs to know of one pipe. */
typedef struct {
    double friction; /* h = this Q^1.852, this f Q^2, or this Q^2 */
    double reynolds; /* Re = this Q */
    double relative; /* k / (3.7 D) */
} pn_resistance;

/* `roughness` is C, k or n, as the law needs. */
pn_resistance pn_resistance_of(const pn_physics *physics, double length, double diameter,
                               double roughness);
pn_loss pn_friction_loss(pn_law law, pn_resistance pipe, double flow);

typedef struct {
    double f;
    double elasticity; /* d ln f / d ln Re */
} pn_factor;

#define PN_TWO_OVER_LN10 0.8685889638065036553

/* Colebrook (1939): x = -2 log10(relative + 2.51 x / Re), f = 1 / x^2, for Re >= 4000.
 * Two of Halley's steps from one substitution reach rounding error. */
PN_INLINE pn_factor pn_factor_colebrook(double re, double relative)
{
    const double k = PN_TWO_OVER_LN10, b = 2.51 / re;
    double x = -k * pn_ln(relative + 6.0 * b);
#pragma GCC unroll 2
    for (int step = 0; step < 2; step++) {
        const double y = relative + b * x, error = x + k * pn_ln(y), rise = y + k * b;
        x -= error * y * rise / (rise * rise + 0.5 * error * k * b * b);
    }
    return (pn_factor){1.0 / (x * x), -2.0 * k * b / (relative + b * x + k * b)};
}

/* Swamee and Jain (1976): f = 1 / (2 log10(relative + 5.74 / Re^0.9))^2, for Re >= 4000. */
PN_INLINE pn_factor pn_factor_swamee_jain(double re, double relative)
{
    const double smooth = 5.74 * pn_pow(re, -0.9), y = relative + smooth;
    const double inverse = 1.0 / (y * pn_ln(y)), root = y * inverse * (1.0 / PN_TWO_OVER_LN10);
    return (pn_factor){root * root, 1.8 * smooth * inverse};
}

/* h = r Q |Q|^0.852 */
PN_INLINE pn_loss pn_loss_hazen_williams(double friction, double flow)
{
    const double size = fabs(flow);
    const double secant = friction * pn_pow(pn_max(size, PN_STILL_FLOW), PN_HW_EXPONENT - 1.0);
    return (pn_loss){secant * flow, secant * (size > PN_STILL_FLOW ? PN_HW_EXPONENT : 1.0)};
}

/* h = r Q |Q|: Manning's law, and minor losses. */
PN_INLINE pn_loss pn_loss_square(double friction, double flow)
{
    const double size = fabs(flow), secant = friction * pn_max(size, PN_STILL_FLOW);
    return (pn_loss){secant * flow, secant * (size > PN_STILL_FLOW ? 2.0 : 1.0)};
}

/* h = r f Q |Q|, with f = 64 / Re to Re 2000, the turbulent law from 4000, and between them the
 * cubic in Re that meets both in value and slope. */
PN_INLINE pn_loss pn_loss_darcy(pn_law law, pn_resistance pipe, double flow)
{
    const double re = pipe.reynolds * fabs(flow), turbulent_re = pn_max(re, 4000.0);
    const pn_factor top = law == PN_SWAMEE_JAIN ? pn_factor_swamee_jain(turbulent_re, pipe.relative)
                                                : pn_factor_colebrook(turbulent_re, pipe.relative);
    const double t = pn_min(re, 4000.0) * (1.0 / 2000.0) - 1.0, laminar = 64.0 / 2000.0;
    const double rise = top.f - laminar, end_slope = 0.5 * top.f * top.elasticity;
    const double square = 3.0 * rise + 2.0 * laminar - end_slope;
    const double cube = end_slope - laminar - 2.0 * rise;
    const double f = laminar + t * (t * (square + t * cube) - laminar);
    const double re_df = (1.0 + t) * (t * (2.0 * square + 3.0 * t * cube) - laminar);

    const double viscous = 64.0 * pipe.friction / pipe.reynolds, r = pipe.friction * fabs(flow);
    const double secant = re <= 2000.0 ? viscous : r * f;
    return (pn_loss){secant * flow, re <= 2000.0 ? viscous : r * (2.0 * f + re_df)};
}

PN_INLINE pn_loss pn_loss_by_law(pn_law law, pn_resistance pipe, double flow)
{
    if (law == PN_HAZEN_WILLIAMS)
        return pn_loss_hazen_williams(pipe.friction, flow);
    if (law == PN_MANNING)
        return pn_loss_square(pipe.friction, flow);
    return pn_loss_darcy(law, pipe, flow);
}

/* ---- coefficients.c: converting between C, k and n ---- */

/* The coefficient under `to` that loses the same head at this velocity. */
double pn_roughness_convert(const pn_physics *from, double roughness, const pn_physics *to,
                            double diameter, double velocity);

/* Head lost in a metre of full pipe at this mean velocity. */
double pn_gradient_at(const pn_physics *physics, double roughness, double diameter,
                      double velocity);
/* The coefficient that gives this gradient at this velocity. Where no k does, it is the nearest:
 * 0 if even a smooth pipe loses more, and NAN in laminar flow, where k has no effect. */
double pn_roughness_for(const pn_physics *physics, double gradient, double diameter,
                        double velocity);

#endif
