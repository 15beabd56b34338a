/* Fietz's (1986) two ways of choosing one C or n to stand for Colebrook-White. */
#ifndef PN_FIETZ_H
#define PN_FIETZ_H

#include "core/model/roughness.h"

typedef struct {
    double c, reynolds, velocity, friction_factor;
} pn_tangent_point;

/* Where Hazen-Williams runs parallel to the pipe's curve on the Moody chart, and the C that loses
 * 2.5% more there. All NAN for a pipe so rough that there is no such point in turbulent flow. */
pn_tangent_point pn_tangent_point_of(double k, double diameter, double viscosity);

enum { PN_ZONE_DIAMETERS = 23, PN_ZONE_VELOCITIES = 24 };

/* An operating zone: an even mesh of diameters and velocities, ends included. */
typedef struct {
    pn_range diameter, velocity;
    double k[PN_ZONE_DIAMETERS];
    double viscosity;
} pn_zone;

double pn_zone_diameter(const pn_zone *zone, int step);
/* The fraction of the mesh at which a C or n loses within `tolerance` of Colebrook-White. */
double pn_zone_share(const pn_zone *zone, const pn_physics *physics, double coefficient,
                     double tolerance);
/* The C or n with the greatest share within 5%; of equals, that with the most within 10%. */
double pn_zone_best(const pn_zone *zone, const pn_physics *physics);

#endif
