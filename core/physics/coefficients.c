/* The friction laws, solved for their coefficients. */
#include "core/physics/friction.h"

/* k over D, beyond which pn_resistance_of lets a pipe grow no rougher. */
#define GREATEST_RELATIVE (0.9 * 3.7)

double pn_gradient_at(const pn_physics *physics, double roughness, double diameter, double velocity)
{
    const pn_resistance metre = pn_resistance_of(physics, 1.0, diameter, roughness);
    return pn_friction_loss(physics->law, metre, velocity * PN_PI / 4.0 * diameter * diameter).loss;
}

/* Between Re 2000 and 4000 the loss rises with k, but has no inverse in closed form. */
static double transitional_k(const pn_physics *physics, double gradient, double diameter,
                             double velocity)
{
    double low = 0.0, high = GREATEST_RELATIVE * diameter;
    for (int halving = 0; halving < 60; halving++) {
        const double middle = 0.5 * (low + high);
        *(pn_gradient_at(physics, middle, diameter, velocity) < gradient ? &low : &high) = middle;
    }
    return low;
}

double pn_roughness_for(const pn_physics *physics, double gradient, double diameter,
                        double velocity)
{
    if (physics->law == PN_HAZEN_WILLIAMS)
        return pow(pn_gradient_at(physics, 1.0, diameter, velocity) / gradient,
                   1.0 / PN_HW_EXPONENT);
    if (physics->law == PN_MANNING)
        return sqrt(gradient / pn_gradient_at(physics, 1.0, diameter, velocity));
    const double re = velocity * diameter / physics->viscosity;
    if (!(re > PN_LAMINAR_REYNOLDS) || isnan(gradient))
        return NAN;
    if (re < PN_TURBULENT_REYNOLDS)
        return transitional_k(physics, gradient, diameter, velocity);
    /* Both laws are 1 / sqrt f = -2 log10(k / 3.7 D + a term for the smooth wall). */
    const double x = velocity / sqrt(2.0 * physics->gravity * diameter * gradient);
    const double smooth = physics->law == PN_SWAMEE_JAIN ? 5.74 * pow(re, -0.9) : 2.51 * x / re;
    const double relative = 3.7 * (exp(-x / PN_TWO_OVER_LN10) - smooth);
    return diameter * pn_min(pn_max(relative, 0.0), GREATEST_RELATIVE);
}

double pn_roughness_convert(const pn_physics *from, double roughness, const pn_physics *to,
                            double diameter, double velocity)
{
    /* No k changes a laminar loss, so there k is matched where the flow becomes turbulent. */
    if (pn_law_coefficient(to->law) == PN_DARCY_WEISBACH &&
        velocity * diameter / to->viscosity <= PN_LAMINAR_REYNOLDS)
        velocity = PN_TURBULENT_REYNOLDS * to->viscosity / diameter;
    return pn_roughness_for(to, pn_gradient_at(from, roughness, diameter, velocity), diameter,
                            velocity);
}
