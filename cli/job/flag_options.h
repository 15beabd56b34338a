/* From flags to the library's options. */
#ifndef CLI_FLAG_OPTIONS_H
#define CLI_FLAG_OPTIONS_H

#include "cli/job/arguments.h"

/* `net`, which may be NULL, gives the units of bare numbers and the ids. Complains of any fault. */
pn_status options_from_flags(pn_options *options, const command *which, const arguments *args,
                             const pn_network *net);

#endif
