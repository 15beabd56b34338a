#include "core/physics/water.h"

#define BULK_MODULUS 2.2e9 /* Pa, of cold water */

pn_water pn_water_at(double celsius)
{
    const double t = celsius, below_20 = 20.0 - t;
    /* Kell (1975) */
    const double density =
        (999.83952 +
         t * (16.945176 +
              t * (-7.9870401e-3 + t * (-46.170461e-6 + t * (105.56302e-9 - t * 280.54253e-12))))) /
        (1.0 + 16.879850e-3 * t);
    /* Kestin, Sokolov and Wakeham (1978), relative to 1.0016 mPa s at 20 Celsius */
    const double decades =
        below_20 / (t + 96.0) *
        (1.2378 + below_20 * (-1.303e-3 + below_20 * (3.06e-6 + below_20 * 2.55e-8)));
    /* Buck (1996) */
    const double vapour = 611.21 * exp((18.678 - t / 234.5) * t / (257.14 + t));
    return (pn_water){.density = density,
                      .viscosity = 1.0016e-3 * pow(10.0, decades) / density,
                      .vapour_pressure = vapour,
                      .weight = density * PN_GRAVITY};
}

double pn_water_boiling_head(pn_water water)
{
    return (water.vapour_pressure - PN_ATMOSPHERE) / water.weight;
}

double pn_wave_speed(double bore, double wall, double modulus, pn_water water)
{
    return sqrt(BULK_MODULUS / water.density / (1.0 + BULK_MODULUS * bore / (modulus * wall)));
}

double pn_atmosphere_at(double altitude)
{
    return PN_ATMOSPHERE * pow(1.0 - 2.25577e-5 * altitude, 5.25588);
}
