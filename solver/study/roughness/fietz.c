#include "solver/study/roughness/fietz.h"

#include <stdlib.h>

enum { POINTS = PN_MESH_DIAMETERS * PN_MESH_VELOCITIES };

pn_tangent_point pn_tangent_point_of(double k, double diameter, double viscosity)
{
    /* Under Hazen-Williams, d ln f / d ln Re is this power. Under Colebrook it rises with Re. */
    const double power = 1.0 / 0.54 - 2.0, relative = k / (3.7 * diameter);
    double low = PN_TURBULENT_REYNOLDS, high = 1e10;
    if (!(relative < 0.1 && pn_factor_colebrook(low, relative).elasticity < power))
        return (pn_tangent_point){NAN, NAN, NAN, NAN};
    for (int halving = 0; halving < 50; halving++) {
        const double middle = sqrt(low * high);
        *(pn_factor_colebrook(middle, relative).elasticity < power ? &low : &high) = middle;
    }
    const double f = pn_factor_colebrook(low, relative).f;
    const double c =
        14.067 / (pow(1.025 * f, 0.54) * pow(diameter, 0.01) * pow(low * viscosity, 0.08));
    return (pn_tangent_point){c, low, low * viscosity / diameter, f};
}

static double along(pn_range range, int step, int steps)
{
    return range.low + (range.high - range.low) * step / (steps - 1);
}

double pn_mesh_diameter(const pn_mesh *mesh, int step)
{
    return along(mesh->diameter, step, PN_MESH_DIAMETERS);
}

/* At each point, the loss under a coefficient of 1 over the loss under Colebrook-White. */
static void unit_ratios(const pn_mesh *mesh, const pn_physics *physics, double ratios[POINTS])
{
    const pn_physics colebrook = pn_physics_exact(PN_DARCY_WEISBACH, mesh->viscosity);
    for (int i = 0; i < POINTS; i++) {
        const int step = i / PN_MESH_VELOCITIES;
        const double diameter = pn_mesh_diameter(mesh, step);
        const double velocity = along(mesh->velocity, i % PN_MESH_VELOCITIES, PN_MESH_VELOCITIES);
        ratios[i] = pn_gradient_at(physics, 1.0, diameter, velocity) /
                    pn_gradient_at(&colebrook, mesh->k[step], diameter, velocity);
    }
}

/* The loss goes as the coefficient to this power. */
static double power_of(const pn_physics *physics)
{
    return physics->law == PN_MANNING ? 2.0 : -PN_HW_EXPONENT;
}

static int count_within(const double ratios[POINTS], double scale, double tolerance)
{
    int count = 0;
    for (int i = 0; i < POINTS; i++)
        count += fabs(scale * ratios[i] - 1.0) <= tolerance;
    return count;
}

double pn_mesh_share(const pn_mesh *mesh, const pn_physics *physics, double coefficient,
                     double tolerance)
{
    double ratios[POINTS];
    unit_ratios(mesh, physics, ratios);
    return count_within(ratios, pow(coefficient, power_of(physics)), tolerance) / (double)POINTS;
}

static int by_size(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The points within 5% are a run of the sorted ratios, so each longest run is tried, centred. */
double pn_mesh_best(const pn_mesh *mesh, const pn_physics *physics)
{
    double ratios[POINTS], best = NAN;
    unit_ratios(mesh, physics, ratios);
    qsort(ratios, POINTS, sizeof *ratios, by_size);
    int best_score = -1;
    for (int first = 0, last = 0; first < POINTS; first++) {
        while (last + 1 < POINTS && 0.95 * ratios[last + 1] < 1.05 * ratios[first])
            last++;
        const double scale = 2.0 / (ratios[first] + ratios[last]);
        const int score = (last - first) * (POINTS + 1) + count_within(ratios, scale, 0.10);
        if (score > best_score) {
            best_score = score;
            best = scale;
        }
    }
    return pow(best, 1.0 / power_of(physics));
}
