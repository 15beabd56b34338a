/* What fireflow, outage and batch share. */
#ifndef CLI_SWEEP_DRIVER_H
#define CLI_SWEEP_DRIVER_H

#include "cli/job/job.h"

/* Solve every case, write the rows as they come under the key that the layout gives CSV, and
 * then the sweep's record. */
pn_status sweep_run(job *task, pn_sweep_kind kind, const char *heading);

#endif
