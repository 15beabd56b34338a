#include "cli/job/job.h"

static pn_status run(job *task)
{
    pn_table *answer;
    const pn_status outcome = pn_study_compare(task->net, task->options, &answer, task->log);
    report *doc = &task->doc;
    report_record(doc, answer);
    const bool by_year = report_find(doc, "ageing_pipes").heading;
    if (by_year)
        doc->subject = "Ageing of the pipes";
    if (is_solved(outcome))
        report_verdict(doc, "Solved %s%s.", by_year ? "in each year" : "under each law",
                       outcome == PN_OK ? "" : ", but some demand CANNOT BE DELIVERED");
    return outcome;
}

const command compare_command = {
    .name = "compare",
    .operands = "NET",
    .summary = "How much does the friction law, or age, change the answer?",
    .subject = "Friction laws compared",
    .description =
        "Solve a network under Darcy-Weisbach with Colebrook-White, Hazen-Williams and Manning, "
        "and show where pressures, flows, pump duties and design checks differ, and where a law "
        "is out of its range. --friction swamee-jain adds that law. With two or more --years, "
        "compare those years under one law instead, and find the first year in which each limit "
        "fails.",
    .examples = {{"nets/aged-town.yaml", "Every node and pipe, widest spread first"},
                 {"nets/aged-town.yaml --years 2026,2046,2076 --summary",
                  "How pressures fall as the pipes age"},
                 {"nets/two-loop.yaml --table pipes",
                  "Each pipe's equivalent C, k and n, for a spreadsheet"}},
    .flags = FLAGS(STUDY_FLAGS, FLAG_YEARS, FLAG_CRS),
    .outline = {.order = "widest_spread overview first_failures checks pumps findings *",
                .hidden = "converged",
                .detail = "laws years reversals pressure_spread flow_spread headloss_spread pipes "
                          "pressure_fall",
                .csv = "pressure_spread pressure_fall",
                .nodes = "pressure_spread pressure_fall",
                .links = "flow_spread headloss_spread pipes"},
    .run = run};
