/* Loss coefficients of named fittings. */
#ifndef PN_FITTINGS_H
#define PN_FITTINGS_H

#include "core/base/names.h"

#define PN_KV_PER_CV 0.865

/* A fitting's number, or PN_NONE. */
pn_index pn_fitting_find(const char *name);
const char *pn_fitting_name(pn_index fitting);
/* The name that an unknown one is most likely a slip for, or NULL. */
const char *pn_fitting_nearest(const char *name);
/* K of one such fitting; NAN past the last. */
double pn_fitting_k(pn_index fitting);

#endif
