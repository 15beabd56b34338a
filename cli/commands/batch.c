#include "cli/job/job.h"

static pn_status run(job *task)
{
    const pn_status status =
        pn_network_load_scenarios(task->net, task->args.operands[1], task->log);
    return status == PN_OK ? job_sweep(task, PN_SWEEP_BATCH, "Scenarios") : status;
}

const command batch_command = {
    .name = "batch",
    .operands = "NET SCENARIOS",
    .summary = "What if? One row for each scenario",
    .subject = "Scenarios",
    .description = "Solve each named scenario of a YAML, CSV or .xlsx file, or those in --ids. A "
                   "scenario may change "
                   "demands, levels, states, speeds, diameters, roughness or the year. One that "
                   "fails is reported in its row, and the rest go on.",
    .examples =
        {{"nets/aged-town.yaml nets/scenarios/aged-town.yaml", "A row for each scenario"},
         {"nets/aged-town.yaml nets/scenarios/aged-town.yaml --ids today,heatwave -o what-if.csv",
          "Two of them, for a spreadsheet"}},
    .flags = FLAGS(STUDY_FLAGS),
    .own_ids = true,
    .on_all_ranks = true,
    .outline = {.csv = "scenarios"},
    .run = run};
