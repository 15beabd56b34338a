#include "cli/job/flags.h"

#include "cli/report/report.h"

_Static_assert(FLAG_COUNT <= 64, "a flag_set has one bit for each flag");

#define NUMBER(which, of, least)                                                                   \
    .kind = SETS_NUMBER, .option = PN_OPTION_##which, .quantity = PN_##of, .sign = least
#define NUMBERS(which, of, least)                                                                  \
    .kind = SETS_NUMBERS, .option = PN_OPTION_##which, .quantity = PN_##of, .sign = least
#define SWITCH(which) .kind = SETS_ONE, .option = PN_OPTION_##which
#define WORD(which) .kind = SETS_WORD, .words = PN_WORDS_##which
#define WORDS(which) .kind = SETS_WORDS, .words = PN_WORDS_##which
#define CHOICE(among) .kind = TAKES_CHOICE, .choices = among

const flag flags[FLAG_COUNT] = {
    [FLAG_DIAMETER] = {"diameter", "D", "Bore, such as 200mm or 8in",
                       NUMBERS(DIAMETER, DIAMETER, POSITIVE)},
    [FLAG_FLOW] = {"flow", "Q", "Flow, such as 25l/s or 1000gpm",
                   NUMBERS(FLOW, FLOW, NOT_NEGATIVE)},
    [FLAG_RESIDUAL] = {"residual", "P", "Least pressure to be kept, such as 14m or 20psi",
                       NUMBER(PRESSURE, PRESSURE, ANY_SIGN)},
    [FLAG_VELOCITY] = {"velocity", "V", "Mean velocity, such as 1.5m/s",
                       NUMBERS(VELOCITY, VELOCITY, NOT_NEGATIVE)},
    [FLAG_GRADIENT] = {"gradient", "S", "Head loss over length: 0.003, 1:330, 3m/km or 0.3%",
                       NUMBERS(GRADIENT, GRADIENT, NOT_NEGATIVE), .bare_ratio = true},
    [FLAG_HEADLOSS] = {"headloss", "H", "Head lost over --length",
                       NUMBERS(HEADLOSS, LENGTH, NOT_NEGATIVE)},
    [FLAG_LENGTH] = {"length", "L", "Length of the pipe, such as 1.8km",
                     NUMBERS(LENGTH, LENGTH, POSITIVE)},
    [FLAG_C] = {"c", "C", "Hazen-Williams C", NUMBERS(C, PLAIN, POSITIVE)},
    [FLAG_K] = {"k", "K", "Sand roughness for Colebrook-White, such as 0.15mm",
                NUMBERS(K, ROUGHNESS, NOT_NEGATIVE)},
    [FLAG_N] = {"n", "N", "Manning's n", NUMBERS(N, PLAIN, POSITIVE)},
    [FLAG_MATERIAL] = {"material", "NAME", "Pipe material, such as cast-iron or PVC",
                       WORD(MATERIAL)},
    [FLAG_AGE] = {"age", "YEARS", "Age of the pipe", NUMBERS(AGE, PLAIN, NOT_NEGATIVE)},
    [FLAG_ATTACK] = {"attack", "DEGREE", "How hard the water attacks iron", WORD(ATTACK),
                     .choices = "slight moderate appreciable severe"},
    [FLAG_CONDITION] = {"condition", "STATE", "State of the wall, which gives k", WORD(CONDITION),
                        .choices = "good normal poor"},
    [FLAG_TEMPERATURE] = {"temperature", "T", "Water temperature in Celsius; 15 by default",
                          NUMBER(TEMPERATURE, PLAIN, ANY_SIGN)},
    [FLAG_VISCOSITY] = {"viscosity", "NU", "Kinematic viscosity in m2/s, in place of water's",
                        NUMBER(VISCOSITY, PLAIN, POSITIVE)},
    [FLAG_PART_FULL] = {"part-full", NULL, "The pipe runs with a free surface", SWITCH(PART_FULL)},
    [FLAG_DEPTH_RATIO] = {"depth-ratio", "R", "Depth over diameter, such as 0.75 or 75%",
                          NUMBERS(DEPTH_RATIO, FRACTION, POSITIVE), .bare_ratio = true},
    [FLAG_MIN_VELOCITY] = {"min-velocity", "V", "Velocity at which the pipe cleans itself",
                           NUMBER(MIN_VELOCITY, VELOCITY, NOT_NEGATIVE)},
    [FLAG_DISCHARGE_UNITS] = {"discharge-units", "DU", "Sum of the appliances' discharge units",
                              NUMBERS(DISCHARGE_UNITS, PLAIN, POSITIVE)},
    [FLAG_APPLIANCES] = {"appliances", "KIND=N,...", "Appliances drained, such as wc-6l=10",
                         WORDS(APPLIANCES)},
    [FLAG_USE] = {"use", "USE", "How often the appliances are used, or the frequency factor",
                  WORD(USE)},
    [FLAG_AREA] = {"area", "A", "Drained area, such as 400m2 or 1.2ha",
                   NUMBERS(AREA, AREA, POSITIVE)},
    [FLAG_RAINFALL] = {"rainfall", "I", "Rainfall on that area, such as 50mm/h",
                       NUMBERS(RAINFALL, RAINFALL, POSITIVE)},
    [FLAG_FIT] = {"fit", NULL, "The best single C and n over the diameters and velocities",
                  SWITCH(FIT)},
    [FLAG_LIST] = {"list", NULL, "Show the built-in tables", .kind = TAKES_NOTHING},
    [FLAG_SPEEDS] = {"speeds", "N", "Relative pump speeds, such as 0.8,0.9,1 or 90%",
                     NUMBERS(SPEED, FRACTION, POSITIVE), .bare_ratio = true, .alias = "speed"},
    [FLAG_MAX_COMBINATIONS] = {"max-combinations", "N", "Most combinations of pumps to try",
                               NUMBER(MAX_COMBINATIONS, COUNT, POSITIVE)},
    [FLAG_DURATION] = {"duration", "TIME", "How long to run, such as 36h, 7d or 1:30",
                       NUMBER(DURATION, TIME, NOT_NEGATIVE)},
    [FLAG_STEPPING] = {"stepping", "WAY", "EPANET's steps, or steps that control the error",
                       CHOICE("fixed adaptive")},
    [FLAG_TO] = {"to", "FORMAT", "What to write, where the name does not say", CHOICE("yaml inp")},
    [FLAG_FRICTION] = {"friction", "LAW", "Use this law, converting roughness",
                       CHOICE("hazen-williams darcy-weisbach manning swamee-jain")},
    [FLAG_MATCH] = {"match", "WHERE", "The velocity at which converted roughness loses equal head",
                    CHOICE("reference solved")},
    [FLAG_YEAR] = {"year", "YEAR", "Age the pipes to this year", NUMBER(YEAR, COUNT, ANY_SIGN)},
    [FLAG_YEARS] = {"years", "YEAR", "Compare these years, not the laws",
                    NUMBERS(YEAR, COUNT, ANY_SIGN)},
    [FLAG_ASSETS] = {"assets", "FILE", "Take material, year laid and condition from CSV or .xlsx",
                     .kind = TAKES_PATH},
    [FLAG_ASSET_COLUMNS] = {"asset-columns", "FIELD=HEADING,...",
                            "The register's columns: id=GIS_KEY,laid=YR", WORDS(ASSET_COLUMNS),
                            .pairs = true},
    [FLAG_ASSET_CODES] = {"asset-codes", "CODE=WORD,...",
                          "What its codes mean: SP=spun-iron,5=poor", WORDS(ASSET_CODES),
                          .pairs = true},
    [FLAG_IDS] = {"ids", "A,B", "Report only these; in a sweep, try only these", WORDS(IDS)},
    [FLAG_SUMMARY] = {"summary", NULL, "Do all the work, but write only summary and findings",
                      .kind = TAKES_NOTHING},
    [FLAG_STRICT] = {"strict", NULL, "Exit with 5 if a design check fails", .kind = TAKES_NOTHING},
    [FLAG_FORMAT] = {"format", "FORMAT", "The kind of report; text by default", CHOICE(NULL)},
    [FLAG_OUTPUT] = {"output", "PATH", "Write to this file; its extension chooses the format",
                     .kind = TAKES_PATH, .alias = "o"},
    [FLAG_TABLE] = {"table", "KEY", "Write this table as CSV, such as checks or findings",
                    .kind = TAKES_TEXT},
    [FLAG_CRS] = {"crs", "CODE", "The coordinate system of GeoJSON, such as EPSG:27700",
                  .kind = TAKES_TEXT},
    [FLAG_METHOD] = {"method", "METHOD", "How to solve; newton by default",
                     CHOICE("newton hardy-cross")},
    [FLAG_LINEAR] = {"linear", "SOLVER", "The linear solver; auto by default",
                     CHOICE("auto umfpack")},
    [FLAG_THREADS] = {"threads", "N", "Most threads to use; all cores by default",
                      NUMBER(THREADS, COUNT, POSITIVE)},
    [FLAG_PORTABLE] = {"portable", NULL, "Use no vector instructions beyond the baseline",
                       SWITCH(PORTABLE)},
    [FLAG_TRACE] = {"trace", NULL, "Show iterations and changes of state on standard error",
                    .kind = TAKES_NOTHING},
    [FLAG_HELP] = {"help", NULL, "Show this help", .kind = TAKES_NOTHING, .alias = "h"}};

static size_t append(char *text, size_t used, const char *between, const char *word, int length)
{
    const int added =
        snprintf(text + used, CHOICES_SIZE - used, "%s%.*s", used ? between : "", length, word);
    return used + (size_t)added < CHOICES_SIZE ? used + (size_t)added : used;
}

const char *flag_choices(flag_id id, const char *between, char text[CHOICES_SIZE])
{
    const char *list = flags[id].choices;
    size_t used = 0, length;
    *text = '\0';
    for (const char *word; (word = next_word(&list, &length));)
        used = append(text, used, between, word, (int)length);
    for (int i = 0; id == FLAG_FORMAT && renderer_at(i); i++)
        used = append(text, used, between, renderer_at(i)->name, CHOICES_SIZE);
    return text;
}
