#include "core/physics/friction.h"

#include "core/physics/water.h"

pn_physics pn_physics_exact(pn_law law, double viscosity)
{
    return (pn_physics){.law = law,
                        .gravity = PN_GRAVITY,
                        .viscosity = viscosity,
                        .hazen_williams = 10.667,
                        .manning = 1.0,
                        .manning_power = 4.0 / 3.0,
                        .minor = 8.0 / (PN_GRAVITY * PN_PI * PN_PI),
                        .power_weight = 1e3 * PN_GRAVITY};
}

/* The constants are those of the EPANET manual, in feet and cubic feet a second. */
pn_physics pn_physics_epanet(pn_law law, double viscosity)
{
    return (pn_physics){.law = law == PN_DARCY_WEISBACH ? PN_SWAMEE_JAIN : law,
                        .gravity = 32.2 * PN_FOOT,
                        .viscosity = viscosity,
                        .hazen_williams = 4.727 * pow(PN_FOOT, 4.871 - 3.0 * PN_HW_EXPONENT),
                        .manning = pow(PN_FOOT, 1.333 - 2.0) / (1.49 * 1.49),
                        .manning_power = 1.333,
                        .minor = 0.02517 / PN_FOOT,
                        .power_weight = 745.7 / (8.814 * pow(PN_FOOT, 4.0))};
}

pn_resistance pn_resistance_of(const pn_physics *physics, double length, double diameter,
                               double roughness)
{
    const double area = PN_PI / 4.0 * diameter * diameter;
    pn_resistance pipe = {.reynolds = diameter / (area * physics->viscosity)};
    if (physics->law == PN_HAZEN_WILLIAMS) {
        pipe.friction = physics->hazen_williams * length *
                        pn_exp(-PN_HW_EXPONENT * pn_ln(roughness) - 4.871 * pn_ln(diameter));
    } else if (physics->law == PN_MANNING) {
        pipe.friction = physics->manning * length * roughness * roughness / (area * area) *
                        pn_pow(diameter / 4.0, -physics->manning_power);
    } else {
        pipe.friction = length / (2.0 * physics->gravity * diameter * area * area);
        /* Both formulas have a pole at k = 3.7 D, which is far outside their range. */
        pipe.relative = fmin(roughness / (3.7 * diameter), 0.9);
    }
    return pipe;
}

pn_loss pn_friction_loss(pn_law law, pn_resistance pipe, double flow)
{
    return pn_loss_by_law(law, pipe, flow);
}
