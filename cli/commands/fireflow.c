#include "cli/job/job.h"

static pn_status run(job *task)
{
    if (!job_has(task, FLAG_FLOW) && !job_has(task, FLAG_RESIDUAL))
        return BAD_USAGE("fireflow needs --flow Q, to find the pressures while Q is drawn, or "
                         "--residual P, to find the most that can be drawn");
    return job_sweep(task, PN_SWEEP_FIREFLOW, "Hydrants");
}

const command fireflow_command = {
    .name = "fireflow",
    .operands = "NET",
    .summary = "What can each hydrant deliver?",
    .subject = "Fire flow",
    .description = "Draw water at each junction in turn, or at those in --ids, on top of normal "
                   "demand. With --flow: the pressure there, and the lowest among the customers. "
                   "With --residual: the most that can be drawn before the hydrant or any "
                   "customer falls below that pressure, and what sets the limit.",
    .examples = {{"nets/aged-town.yaml --flow 15l/s", "The pressures while 15 l/s is drawn"},
                 {"nets/aged-town.yaml --residual 20psi -o hydrants.csv",
                  "The flow available at every junction"},
                 {"nets/aged-town.yaml --residual 14m --ids school,mill --year 2056",
                  "Two hydrants, in thirty years"}},
    .flags = FLAGS(STUDY_FLAGS, FLAG_CRS, FLAG_FLOW, FLAG_RESIDUAL),
    .single = FLAGS(FLAG_FLOW),
    .on_all_ranks = true,
    .outline = {.csv = "hydrants", .nodes = "hydrants"},
    .run = run};
