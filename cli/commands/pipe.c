#include "cli/job/job.h"

static pn_status run(job *task)
{
    pn_table *answer;
    const pn_status status = pn_study_pipe(task->options, &answer, task->log);
    report_record(&task->doc, answer);
    return status;
}

const command pipe_command = {
    .name = "pipe",
    .summary = "One pipe: diameter, flow or gradient from the other two",
    .subject = "Pipe calculation",
    .description =
        "Any two of --diameter, --flow, --velocity and --gradient (or --headloss with --length) "
        "give the rest, under the law that --c, --k, --n or --material implies. A diameter that "
        "is found comes with the next standard size. With --part-full, a diameter, a gradient "
        "and a flow give the depth and the velocity. With no roughness, a measured flow and loss "
        "give C, k and n. Lists and ranges give a design table.",
    .examples = {{"--diameter 200 --flow 2.8Ml/d --length 2160 --c 100", "The loss in a main"},
                 {"--flow 40 --gradient 5m/km --material pvc", "The size that is needed"},
                 {"--diameter 350 --gradient 1:330 --n 0.013 --flow 14 --part-full",
                  "Depth and velocity in a sewer"},
                 {"--diameter 100 --gradient 1:80 --k 1.5 --part-full --appliances wc=10,basin=15",
                  "A foul drain, by discharge units"},
                 {"--area 850 --rainfall 50 --gradient 1:100 --k 0.6 --part-full",
                  "A surface-water drain for a yard"},
                 {"--diameter 150 --flow 12 --headloss 4.1 --length 500", "C from a field test"},
                 {"--diameter 100,150,225 --gradient 0.005..0.02:0.005 --k 1.5 --format csv",
                  "A design table"}},
    .flags = FLAGS(FLAG_DIAMETER, FLAG_FLOW, FLAG_VELOCITY, FLAG_GRADIENT, FLAG_HEADLOSS,
                   FLAG_LENGTH, FLAG_C, FLAG_K, FLAG_N, FLAG_MATERIAL, FLAG_AGE, FLAG_ATTACK,
                   FLAG_CONDITION, FLAG_TEMPERATURE, FLAG_VISCOSITY, FLAG_PART_FULL,
                   FLAG_DEPTH_RATIO, FLAG_MIN_VELOCITY, FLAG_DISCHARGE_UNITS, FLAG_APPLIANCES,
                   FLAG_USE, FLAG_AREA, FLAG_RAINFALL, FLAG_FRICTION, OUTPUT_FLAGS, FLAG_STRICT),
    .needs = NEEDS_REPORT,
    .outline = {.csv = "rows"},
    .run = run};
