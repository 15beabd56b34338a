/* A command is one file that defines one of these, and one line of commands.c. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/job/flags.h"
#include "cli/report/report.h"

enum { MOST_OPERANDS = 2, MOST_EXAMPLES = 8 };

typedef struct job job;

/* What is made ready before a command runs. */
typedef enum {
    NEEDS_NETWORK, /* the first operand loaded, the options and the report */
    NEEDS_REPORT,  /* the options and the report */
    NEEDS_NOTHING  /* it writes to standard output by itself */
} command_needs;

typedef struct {
    const char *arguments; /* what follows the command's name */
    const char *purpose;
} example;

typedef struct {
    const char *name;
    const char *operands; /* as help shows them: "IN [OUT]"; or NULL */
    const char *summary;  /* one line */
    const char *description;
    example examples[MOST_EXAMPLES];
    flag_set flags;
    flag_set single; /* list flags that take only one value here */
    command_needs needs;
    bool own_ids; /* --ids names something other than nodes and links */
    bool shared;  /* all MPI ranks run it, not only the first */
    report_outline outline;
    /* PN_OK, PN_SHORTFALL or PN_NOT_CONVERGED has the report written. For any other status the
     * log's errors are shown instead; PN_BAD_ARGUMENT is bad usage. */
    pn_status (*run)(job *task);
} command;

/* NULL past the last. */
const command *command_at(int index);
/* For an unknown name: NULL, after saying so. */
const command *command_find(const char *name);
bool command_takes(const command *which, flag_id id);
bool command_takes_list(const command *which, flag_id id);

#endif
