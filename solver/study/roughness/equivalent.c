#include "solver/study/roughness/equivalent.h"

pn_equivalent pn_equivalent_of(double gradient, double diameter, double velocity, double viscosity)
{
    pn_equivalent pipe = {.reynolds = velocity * diameter / viscosity,
                          .friction_factor =
                              2.0 * PN_GRAVITY * diameter * gradient / (velocity * velocity)};
    for (pn_law law = PN_HAZEN_WILLIAMS; law <= PN_MANNING; law++) {
        const pn_physics physics = pn_physics_exact(law, viscosity);
        pipe.roughness[law] = pn_roughness_for(&physics, gradient, diameter, velocity);
    }
    return pipe;
}

pn_law_range pn_law_range_of(pn_law law, const pn_equivalent *pipe)
{
    /* Rounding must not put a pipe with the divide's own k on one side of it. */
    const double past_divide = pipe->roughness[PN_DARCY_WEISBACH] / PN_RADFORD_DIVIDE - 1.0;
    if (pn_law_coefficient(law) == PN_DARCY_WEISBACH)
        return PN_IN_RANGE;
    if (pipe->reynolds < PN_TURBULENT_REYNOLDS)
        return pipe->reynolds <= PN_LAMINAR_REYNOLDS ? PN_LAMINAR : PN_TRANSITIONAL;
    if (law == PN_MANNING)
        return past_divide < -1e-6 ? PN_TOO_SMOOTH : PN_IN_RANGE;
    if (pipe->roughness[PN_HAZEN_WILLIAMS] < PN_LEAST_SOUND_C * (1.0 - 1e-9))
        return PN_LOW_C;
    return past_divide > 1e-6 ? PN_TOO_ROUGH : PN_IN_RANGE;
}

const pn_law_range_words pn_law_ranges[] = {
    {NULL, NULL},
    {"laminar", "the flow is laminar"},
    {"transitional", "the flow is between laminar and turbulent"},
    {"low-c", "C is well under 100"},
    {"too-rough", "k is over 0.15 mm, where Manning's law follows the flow better"},
    {"too-smooth", "k is under 0.15 mm, where Hazen-Williams follows the flow better"}};
