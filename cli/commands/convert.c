#include "cli/job/job.h"

#include <errno.h>

static pn_status choose_format(const job *task, const char *path, pn_format *format)
{
    const pn_format named = has_extension(path, "inp")        ? PN_FORMAT_INP
                            : has_extension(path, "yaml yml") ? PN_FORMAT_YAML
                                                              : PN_FORMAT_DETECT;
    const pn_format asked = task->args.choice[FLAG_TO] ? PN_FORMAT_INP : PN_FORMAT_YAML;
    *format = named == PN_FORMAT_DETECT ? asked : named;
    if (job_has(task, FLAG_TO) && *format != asked)
        return BAD_USAGE("--to %s does not agree with the name %s", task->args.last[FLAG_TO], path);
    if (!job_has(task, FLAG_TO) && named == PN_FORMAT_DETECT && !is_standard(path))
        return BAD_USAGE("the name %s does not say what to write; end it in .yaml or .inp, or "
                         "give --to yaml or --to inp",
                         path);
    return PN_OK;
}

static pn_status write_network(job *task, const char *path, pn_format format)
{
    pn_status status = output_open(&task->out, path);
    if (status != PN_OK)
        return status;
    status = pn_network_write(task->net, format, task->out.file, task->log);
    if (status == PN_IO_ERROR)
        return output_fail(&task->out, errno);
    return status == PN_OK ? output_commit(&task->out) : status;
}

static pn_status run(job *task)
{
    const char *operand = task->args.operands[1], *flagged = task->args.last[FLAG_OUTPUT];
    const char *path = operand ? operand : flagged ? flagged : "-";
    const bool reports = task->args.choice[FLAG_FORMAT] != 0;
    if (operand && flagged)
        return BAD_USAGE("give OUT or -o, not both");
    if (reports && is_standard(path))
        return BAD_USAGE("--format reports on standard output, so the network needs a file: "
                         "pressnet convert IN OUT");
    if (job_reads(task, path))
        return BAD_USAGE("%s is an input, and writing over it would lose its comments; give "
                         "another name",
                         path);
    if (job_has(task, FLAG_MATCH) && !job_has(task, FLAG_FRICTION))
        return BAD_USAGE("--match needs --friction, the law to convert to");

    pn_format format;
    pn_status status = choose_format(task, path, &format);
    if (status == PN_OK && reports)
        status = job_choose_format(task, NULL);
    if (status == PN_OK)
        status = job_load(task);
    if (status == PN_OK)
        status = pn_network_convert(task->net, task->options, format, task->log);
    if (is_solved(status))
        status = write_network(task, path, format);
    task->doc.findings_apart = !reports;
    if (status != PN_OK || !reports)
        return status;
    report_field(&task->doc, text_field("output", "Written to", path));
    return job_open_report(task, NULL);
}

const command convert_command = {
    .name = "convert",
    .operands = "IN [OUT]",
    .summary = "The same network as YAML or INP",
    .description = "Write a network as YAML or as EPANET INP, as the name OUT says; without OUT, "
                   "as YAML on standard output. Nothing hydraulic is lost, and whatever the "
                   "format cannot say is reported.",
    .examples = {{"nets/village.inp village.yaml", "From EPANET to YAML"},
                 {"nets/aged-town.yaml town.inp --year 2046",
                  "For EPANET, with each pipe's C as it will be in 2046"},
                 {"nets/two-loop.yaml dw.yaml --friction darcy-weisbach --match solved",
                  "Change the law, and keep the heads"}},
    .flags = FLAGS(NETWORK_FLAGS, FLAG_TO, FLAG_MATCH, FLAG_FORMAT, FLAG_OUTPUT),
    .needs = NEEDS_NOTHING,
    .run = run};
