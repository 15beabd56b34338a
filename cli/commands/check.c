#include "cli/job/job.h"

static void add_count(report *doc, const char *key, const char *heading, pn_index count)
{
    report_field(doc, number_field(key, count ? heading : NULL, PN_COUNT, count));
}

static void add_counts(report *doc, const pn_network *net)
{
    pn_index nodes[PN_TANK + 1] = {0}, pipes = 0, pumps = 0;
    for (pn_index i = 0; i < pn_node_count(net); i++)
        nodes[pn_node_type_of(net, i)]++;
    for (pn_index i = 0; i < pn_link_count(net); i++) {
        pipes += pn_link_type_of(net, i) == PN_PIPE;
        pumps += pn_link_type_of(net, i) == PN_PUMP;
    }
    add_count(doc, "junction_count", "Junctions", nodes[PN_JUNCTION]);
    add_count(doc, "reservoir_count", "Reservoirs", nodes[PN_RESERVOIR]);
    add_count(doc, "tank_count", "Tanks", nodes[PN_TANK]);
    add_count(doc, "pipe_count", "Pipes", pipes);
    add_count(doc, "pump_count", "Pumps", pumps);
    add_count(doc, "valve_count", "Valves", pn_link_count(net) - pipes - pumps);
}

static pn_status run(job *task)
{
    pn_status status = job_open_report(task, task->args.last[FLAG_OUTPUT]);
    if (status == PN_OK)
        status = job_load(task);
    /* Setting up for a solve chooses each pipe's roughness and fits each pump's curve. */
    if (status == PN_OK)
        status = pn_state_create(task->net, task->options, &task->state, task->log);
    /* An editor or a script wants the errors as data. */
    task->reports_errors = status == PN_BAD_INPUT && task->doc.format == &json_renderer;
    report_field(&task->doc, flag_field("valid", "Valid", status == PN_OK));
    if (status == PN_OK) {
        report_verdict(&task->doc, "The file has no errors.");
        add_counts(&task->doc, task->net);
    }
    return status;
}

const command check_command = {
    .name = "check",
    .operands = "NET",
    .summary = "Is the file sound?",
    .subject = "Check of the network file",
    .description = "Read a network and report every fault in it, without solving. Each error "
                   "gives the file, line and column, the cause and the likely mend.",
    .examples = {{"nets/aged-town.yaml", "Count the elements, and list any findings"},
                 {"nets/village.inp --format json", "The same for an editor or a script"}},
    .flags = FLAGS(OUTPUT_FLAGS, NETWORK_FLAGS),
    .needs = NEEDS_NOTHING,
    .outline = {.hidden = "valid", .always_map = true},
    .run = run};
