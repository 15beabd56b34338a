/* One pipe's loss as each law would describe it, and whether each law is within its range. */
#ifndef PN_EQUIVALENT_H
#define PN_EQUIVALENT_H

#include "core/model/roughness.h"

/* Radford (1990) finds C the better single coefficient below this k, m, and n above it. */
#define PN_RADFORD_DIVIDE 0.15e-3
/* Hazen-Williams was fitted to pipes with C of 100 or more; this is well under. */
#define PN_LEAST_SOUND_C 90.0

typedef struct {
    double roughness[3]; /* the C, k and n that lose this head; see pn_roughness_for */
    double reynolds, friction_factor;
} pn_equivalent;

/* Under the exact laws. */
pn_equivalent pn_equivalent_of(double gradient, double diameter, double velocity, double viscosity);

typedef enum {
    PN_IN_RANGE,
    PN_LAMINAR,
    PN_TRANSITIONAL,
    PN_LOW_C,
    PN_TOO_ROUGH, /* for Hazen-Williams */
    PN_TOO_SMOOTH /* for Manning */
} pn_law_range;

pn_law_range pn_law_range_of(pn_law law, const pn_equivalent *pipe);

typedef struct {
    const char *name, *reason; /* for a table, and for a message; NULL for PN_IN_RANGE */
} pn_law_range_words;
extern const pn_law_range_words pn_law_ranges[PN_TOO_SMOOTH + 1];

#endif
