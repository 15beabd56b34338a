/* The formats of a report, and the choice among them. */
#ifndef CLI_FORMATS_H
#define CLI_FORMATS_H

#include "cli/report/report.h"

/* NULL past the last. The first is the default. */
const renderer *renderer_at(int index);

#endif
