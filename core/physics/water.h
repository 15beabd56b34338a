/* The properties of water, and of the air above it. */
#ifndef PN_WATER_H
#define PN_WATER_H

#include "core/base/number.h"

#define PN_GRAVITY 9.80665
#define PN_ATMOSPHERE 101325.0 /* Pa, at sea level */
/* m2/s: what VISCOSITY 1 stands for in an INP file. */
#define PN_EPANET_VISCOSITY (1.1e-5 * PN_FOOT * PN_FOOT)

typedef struct {
    double density;         /* kg/m3 */
    double viscosity;       /* kinematic, m2/s */
    double vapour_pressure; /* Pa, absolute */
    double weight;          /* Pa in a metre of head */
} pn_water;

/* Fresh water from 0 to 100 Celsius. */
pn_water pn_water_at(double celsius);
/* The gauge pressure, m, at which it boils: about -10. */
double pn_water_boiling_head(pn_water water);
/* Korteweg's speed of a pressure wave in a thin-walled pipe, m/s, for water of bulk modulus K:
 * a = sqrt(K / rho / (1 + K D / (E e))), with the bore D and the wall e in m, and E in Pa. */
double pn_wave_speed(double bore, double wall, double modulus, pn_water water);
/* The standard atmosphere's pressure, Pa, at an altitude in m. */
double pn_atmosphere_at(double altitude);

#endif
