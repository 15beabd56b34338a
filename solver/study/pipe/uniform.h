/* Uniform flow in a circular pipe, full or part full. A part-full pipe obeys the law of a full
 * one whose diameter is four times its hydraulic radius. */
#ifndef PN_UNIFORM_H
#define PN_UNIFORM_H

#include "core/model/roughness.h"

typedef struct {
    double diameter, depth_ratio, flow, velocity, gradient;
} pn_uniform;

/* The pipe's own diameter is not read: a material's C follows the diameter being tried. */
typedef struct {
    const pn_network *net;
    const pn_link *pipe;
    pn_physics physics;
} pn_conduit;

pn_roughness pn_conduit_roughness(const pn_conduit *conduit, double diameter, pn_log *log);
double pn_hydraulic_diameter(double diameter, double depth_ratio);

/* Three are given, with the diameter or the depth ratio among them; the two NANs are found.
 * Of two depths that fit, it is the lower. Returns false if none does, or no real pipe. */
bool pn_uniform_solve(const pn_conduit *conduit, pn_uniform *flow);
/* The flow at this depth, diameter and gradient. */
pn_uniform pn_uniform_at(const pn_conduit *conduit, double diameter, double gradient,
                         double depth_ratio);
/* The greatest flow with a free surface, near 94% depth. */
pn_uniform pn_uniform_peak(const pn_conduit *conduit, double diameter, double gradient);
/* The same flow at a depth above the peak's; NANs unless it is at least the full-bore flow. */
pn_uniform pn_uniform_upper(const pn_conduit *conduit, pn_uniform lower);

#endif
