/* A pump's head at any flow and speed, by the affinity laws. */
#ifndef PN_PUMP_CURVE_H
#define PN_PUMP_CURVE_H

#include "core/physics/curve.h"
#include "core/physics/friction.h"

/* A constant-power pump follows its tangent above this head, m, and is taken to have nowhere
 * to deliver. */
#define PN_GREATEST_LIFT 5e4

typedef enum {
    PN_FIT_DEFAULT, /* by the number of points and the conventions */
    PN_FIT_LINEAR,
    PN_FIT_SMOOTH
} pn_fit;

/* One point gives the parabola with a shut-off head 4/3 of its own. Three falling points give
 * H = A - B Q^n; under EPANET's conventions only if the first is at zero flow. Any others are
 * joined smoothly, or by straight lines under EPANET's conventions. `fit` overrides the
 * last two. */
typedef enum { PN_POWER_LAW, PN_SEGMENTS, PN_SMOOTH, PN_CONSTANT_POWER } pn_pump_form;

/* At full speed. Valid while the network is unchanged. */
typedef struct {
    pn_pump_form form;
    const pn_curve *points;
    double a, b, exponent; /* H = a - b Q^exponent; for constant power, H = a / Q */
    pn_range flows;        /* over which the maker's points vouch for it */
    double usual_flow;
    pn_point peak; /* the highest head; at a positive flow if the curve droops */
} pn_pump_curve;

pn_pump_curve pn_pump_curve_fit(const pn_curve *points, pn_fit fit, pn_conventions conventions);
/* H = a / Q */
pn_pump_curve pn_pump_curve_constant_power(double a);
/* Head gained, and its slope. It goes on smoothly to negative flows, for the solver's sake. */
pn_tangent pn_pump_head(const pn_pump_curve *curve, double speed, double flow);

#endif
