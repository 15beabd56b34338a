/* Numbers on the command line: with units, in lists and in ranges. */
#ifndef CLI_NUMBER_LISTS_H
#define CLI_NUMBER_LISTS_H

#include "cli/job/flags.h"

typedef struct {
    const flag *of;
    const pn_network *net; /* gives bare numbers their unit; or NULL */
    pn_options *options;
    bool list;      /* whether more than one value may be given */
    bool ends_only; /* FROM..TO gives just its ends */
} number_reader;

/* Add the values of `text` to the flag's option. Complains of any fault. */
pn_status numbers_add(const number_reader *reader, const char *text);

#endif
