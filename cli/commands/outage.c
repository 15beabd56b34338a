#include "cli/job/job.h"

static pn_status run(job *task)
{
    return job_sweep(task, PN_SWEEP_OUTAGE, "Outages");
}

const command outage_command = {
    .name = "outage",
    .operands = "NET",
    .summary = "Which pipe or pump can least be spared?",
    .subject = "Outages",
    .description = "Close each pipe and pump in turn, or those in --ids. Each row gives the "
                   "demand that is cut off or left short, and the customers who fall under the "
                   "pressure limit: --residual, or else the file's. The summary ranks the "
                   "outages by harm.",
    .examples = {{"nets/aged-town.yaml --summary", "The most harmful outages"},
                 {"nets/aged-town.yaml --residual 15m -o outages.csv",
                  "Every outage, against a pressure of 15 m"}},
    .flags = FLAGS(STUDY_FLAGS, FLAG_CRS, FLAG_RESIDUAL),
    .on_all_ranks = true,
    .outline = {.csv = "outages", .links = "outages"},
    .run = run};
