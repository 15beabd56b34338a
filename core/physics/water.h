/* The properties of water. */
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

#endif
