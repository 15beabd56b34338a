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

enum { PN_MESH_DIAMETERS = 23, PN_MESH_VELOCITIES = 24 };

/* What Fietz calls an operating zone: an even mesh of diameters and velocities, ends included. */
typedef struct {
    pn_range diameter, velocity;
    double k[PN_MESH_DIAMETERS];
    double viscosity;
} pn_mesh;

double pn_mesh_diameter(const pn_mesh *mesh, int step);
/* The fraction of the mesh at which a C or n loses within `tolerance` of Colebrook-White. */
double pn_mesh_share(const pn_mesh *mesh, const pn_physics *physics, double coefficient,
                     double tolerance);
/* The C or n with the greatest share within 5%; of equals, that with the most within 10%. */
double pn_mesh_best(const pn_mesh *mesh, const pn_physics *physics);

#endif
