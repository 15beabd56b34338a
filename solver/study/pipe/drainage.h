/* The design flow of a drain, from its appliances: Q in l/s = factor sqrt(sum of units). */
#ifndef PN_DRAINAGE_H
#define PN_DRAINAGE_H

#include "core/base/log.h"

typedef struct {
    double units;  /* of the appliances named in the options, l/s */
    double factor; /* for how often they are used */
} pn_appliances;

pn_status pn_appliances_read(const pn_options *options, pn_appliances *appliances, pn_log *log);

#endif
