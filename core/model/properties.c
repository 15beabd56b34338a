/* What follows from a network's data: its water, and the laws of its links and tanks. */
#include "core/model/network.h"
#include "core/physics/fittings.h"

pn_water pn_network_water(const pn_network *net)
{
    pn_water water = pn_water_at(net ? net->temperature : 15.0);
    if (!net)
        return water;
    const bool epanet = net->conventions == PN_EPANET;
    if (epanet || !isnan(net->specific_gravity)) {
        const double ratio = isnan(net->specific_gravity) ? 1.0 : net->specific_gravity;
        water.weight = ratio * (epanet ? 0.4333 * PN_PSI / PN_FOOT : 1e3 * PN_GRAVITY);
        water.density = water.weight / PN_GRAVITY;
    }
    if (!isnan(net->viscosity))
        water.viscosity = net->viscosity;
    else if (epanet)
        water.viscosity = PN_EPANET_VISCOSITY;
    return water;
}

pn_physics pn_physics_of(const pn_network *net, pn_law law)
{
    const pn_water water = pn_network_water(net);
    pn_physics physics = pn_physics_exact(law, water.viscosity);
    physics.power_weight = water.weight;
    if (net->conventions == PN_EPANET) {
        const pn_physics epanet = pn_physics_epanet(law, water.viscosity);
        if (pn_law_coefficient(law) == net->law)
            return epanet;
        physics.minor = epanet.minor;
        physics.power_weight = epanet.power_weight;
    }
    return physics;
}

double pn_link_minor_loss(const pn_link *link)
{
    const pn_link_detail *detail = link->detail;
    double k = link->minor_loss;
    if (!detail)
        return k;
    for (pn_index i = 0; i < detail->fitting_count; i++)
        k += detail->fittings[i].count * pn_fitting_k(detail->fittings[i].kind);
    if (detail->kv > 0.0) {
        /* At the flow Kv, water of 1000 kg/m3 loses 1 bar = K rho V^2 / 2. */
        const double area = PN_PI / 4.0 * link->diameter * link->diameter;
        const double velocity = detail->kv / 3600.0 / area;
        k += 2.0 * 1e5 / (1e3 * velocity * velocity);
    }
    return k;
}

pn_pump_curve pn_pump_curve_of(const pn_network *net, const pn_pump *pump,
                               const pn_physics *physics)
{
    return pump->head_curve == PN_NONE
               ? pn_pump_curve_constant_power(pump->power / physics->power_weight)
               : pn_pump_curve_fit(&net->curves.at[pump->head_curve], pump->fit, net->conventions);
}

double pn_pump_efficiency(const pn_network *net, const pn_pump *pump, double speed, double flow)
{
    if (pump->efficiency_curve == PN_NONE)
        return isnan(pump->efficiency) ? net->energy.efficiency : pump->efficiency;
    const pn_curve *curve = &net->curves.at[pump->efficiency_curve];
    const pn_point *p = curve->points.at;
    const double similar = fmin(fmax(flow / speed, p[0].x), p[curve->points.count - 1].x);
    if (net->conventions == PN_EXACT)
        return fmax(
            (pump->fit == PN_FIT_LINEAR ? pn_curve_linear : pn_curve_smooth)(curve, similar).y,
            0.01);
    /* EPANET lets losses grow as speed falls (Sarbu and Borza 1998). */
    const double losses = (1.0 - pn_curve_linear(curve, similar).y) * pow(speed, -0.1);
    return fmax(1.0 - losses, 0.01);
}

static double floor_area(const pn_tank *tank)
{
    return PN_PI / 4.0 * tank->diameter * tank->diameter;
}

static double least_volume(const pn_tank *tank)
{
    return tank->min_volume > 0.0 ? tank->min_volume : floor_area(tank) * tank->min_level;
}

pn_tangent pn_tank_volume(const pn_network *net, const pn_tank *tank, double level)
{
    if (tank->volume_curve != PN_NONE)
        return pn_curve_linear(&net->curves.at[tank->volume_curve], level);
    const double area = floor_area(tank);
    return (pn_tangent){least_volume(tank) + area * (level - tank->min_level), area};
}

pn_tangent pn_tank_level(const pn_network *net, const pn_tank *tank, double volume)
{
    if (tank->volume_curve != PN_NONE)
        return pn_curve_inverse(&net->curves.at[tank->volume_curve], volume);
    const double slope = floor_area(tank) > 0.0 ? 1.0 / floor_area(tank) : 0.0;
    return (pn_tangent){tank->min_level + slope * (volume - least_volume(tank)), slope};
}
