/* Runs that are made before a network is written as INP. Each fails only if memory runs out. */
#ifndef PN_REHEARSE_H
#define PN_REHEARSE_H

#include "core/model/network.h"

/* Fills in the network's rehearsal, if it has rules or emitters that call for one. */
pn_status pn_rehearse(pn_network *net, pn_log *log);
/* Runs the network beside the INP file that it would become, if that is more than a copy, and says
 * if their heads differ. */
pn_status pn_compare_with_inp(const pn_network *net, pn_log *log);

#endif
