#include "cli/job/job.h"

#define PIPE_FLAGS                                                                                 \
    FLAG_DIAMETER, FLAG_VELOCITY, FLAG_C, FLAG_K, FLAG_N, FLAG_MATERIAL, FLAG_AGE, FLAG_ATTACK,    \
        FLAG_CONDITION, FLAG_TEMPERATURE, FLAG_VISCOSITY, FLAG_FIT

static pn_status run(job *task)
{
    const bool list = job_has(task, FLAG_LIST);
    for (flag_id id = 0; list && id < FLAG_COUNT; id++)
        if (flags_include(FLAGS(PIPE_FLAGS), id) && job_has(task, id))
            return BAD_USAGE("--list shows the tables whole; leave out --%s", flags[id].name);
    pn_table *answer;
    const pn_status status =
        list ? pn_study_materials(&answer) : pn_study_roughness(task->options, &answer, task->log);
    report_record(&task->doc, answer);
    return status;
}

const command roughness_command = {
    .name = "roughness",
    .summary = "C, k and n from a material, or from one another",
    .subject = "Pipe roughness",
    .description =
        "Give C, k and n, with their sources, from any one of --material, --c, --k and --n. They "
        "convert so that the head loss is equal at --diameter (300 mm by default) and --velocity "
        "(1 m/s). Lists and ranges give a table. --fit finds the single C and n that stay nearest "
        "to Colebrook-White over a range of diameters and velocities (0.2 to 6 m/s by default), "
        "and scores any --c or --n given beside --k or --material.",
    .examples = {{"--material cast-iron --age 60 --diameter 150", "An old iron main"},
                 {"--k 0.15 --diameter 100,300,600 --velocity 0.5,1,2", "A table of equivalents"},
                 {"--fit --k 0.03 --diameter 100..1830 --c 150",
                  "The best single C for a range of mains, beside the usual one"},
                 {"--list", "The built-in tables"},
                 {"--list --table k_by_condition", "One of them, for a spreadsheet"}},
    .flags = FLAGS(PIPE_FLAGS, FLAG_LIST, OUTPUT_FLAGS, FLAG_STRICT),
    .needs = NEEDS_REPORT,
    .outline = {.csv = "rows fits c_by_age"},
    .run = run};
