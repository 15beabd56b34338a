/* Every flag of every command. Parsing, help, the manual and completion all read this table. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#include "core/pressnet.h"

/* In the order of --help. */
typedef enum {
    FLAG_DIAMETER,
    FLAG_FLOW,
    FLAG_RESIDUAL,
    FLAG_VELOCITY,
    FLAG_GRADIENT,
    FLAG_HEADLOSS,
    FLAG_LENGTH,
    FLAG_C,
    FLAG_K,
    FLAG_N,
    FLAG_MATERIAL,
    FLAG_AGE,
    FLAG_ATTACK,
    FLAG_CONDITION,
    FLAG_TEMPERATURE,
    FLAG_VISCOSITY,
    FLAG_PART_FULL,
    FLAG_DEPTH_RATIO,
    FLAG_MIN_VELOCITY,
    FLAG_DISCHARGE_UNITS,
    FLAG_APPLIANCES,
    FLAG_USE,
    FLAG_AREA,
    FLAG_RAINFALL,
    FLAG_FIT,
    FLAG_LIST,
    FLAG_SPEEDS,
    FLAG_MAX_COMBINATIONS,
    FLAG_DURATION,
    FLAG_STEPPING,
    FLAG_TO,
    FLAG_FRICTION,
    FLAG_MATCH,
    FLAG_YEAR,
    FLAG_YEARS,
    FLAG_ASSETS,
    FLAG_ASSET_COLUMNS,
    FLAG_ASSET_CODES,
    FLAG_IDS,
    FLAG_SUMMARY,
    FLAG_STRICT,
    FLAG_FORMAT,
    FLAG_OUTPUT,
    FLAG_TABLE,
    FLAG_CRS,
    FLAG_METHOD,
    FLAG_LINEAR,
    FLAG_THREADS,
    FLAG_PORTABLE,
    FLAG_TRACE,
    FLAG_HELP,
    FLAG_COUNT
} flag_id;

typedef uint64_t flag_set;
#define FLAG(name) ((flag_set)1 << FLAG_##name)

/* What most commands share. Every command takes --help. */
#define REPORT_FLAGS (FLAG(FORMAT) | FLAG(OUTPUT) | FLAG(TABLE) | FLAG(SUMMARY) | FLAG(STRICT))
#define NETWORK_FLAGS                                                                              \
    (FLAG(FRICTION) | FLAG(YEAR) | FLAG(ASSETS) | FLAG(ASSET_COLUMNS) | FLAG(ASSET_CODES))
#define SOLVER_FLAGS (FLAG(METHOD) | FLAG(LINEAR) | FLAG(THREADS) | FLAG(PORTABLE) | FLAG(TRACE))

typedef enum {
    TAKES_NOTHING, /* these four are read by the command line itself */
    TAKES_TEXT,
    TAKES_PATH,
    TAKES_CHOICE,
    SETS_ONE, /* these go to a pn_option */
    SETS_NUMBER,
    SETS_NUMBERS,
    SETS_WORD, /* and these to a pn_words */
    SETS_WORDS
} flag_kind;

typedef enum { ANY_SIGN, NOT_NEGATIVE, POSITIVE } flag_sign;

typedef struct {
    const char *name;
    const char *value; /* as help shows it, or NULL */
    const char *help;
    flag_kind kind;
    pn_option option;
    pn_quantity quantity;
    flag_sign sign;
    bool bare_ratio; /* a bare number is a plain ratio, not per cent or m/km */
    pn_words words;
    bool pairs;          /* each word is KEY=VALUE, and a key may hold commas */
    const char *choices; /* between spaces, in the order of their enum; for words, only hints */
    const char *alias;   /* one letter is a short flag */
} flag;

extern const flag flags[FLAG_COUNT];

enum { CHOICES_SIZE = 256 };
/* The flag's choices with `between` them; empty if it has none. Returns `text`. */
const char *flag_choices(flag_id id, const char *between, char text[CHOICES_SIZE]);

#endif
