/* The design checks through a run: the worst of each. Pressure is often least just before a pump
 * starts or a peak ends, so the ends of adaptive steps count too. */
#include "solver/results/checks.h"
#include "core/base/table.h"
#include "solver/time/run.h"

#include <stdlib.h>

static pn_status observe(void *context, const pn_run *run, pn_occasion occasion)
{
    (void)occasion;
    const pn_checks now = pn_checks_of(run->state);
    pn_checks_keep_worst(context, &now);
    return PN_OK;
}

static void report(const void *context, const pn_run *run, pn_table *record, pn_log *log)
{
    (void)log;
    pn_table_add_inner(record, "checks", "Design checks",
                       pn_checks_table(run->state->net, context, true));
}

pn_observer pn_checks_observer(void)
{
    return (pn_observer){observe, report, free, calloc(1, sizeof(pn_checks))};
}
