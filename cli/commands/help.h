/* Help, and the words that it shares with the manual. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/commands/list.h"

void help_overview(FILE *out);
void help_with(const command *which);

typedef struct {
    char label[64]; /* "-o, --output PATH" */
    char text[512];
} flag_help;

flag_help help_for_flag(const command *which, flag_id id);

typedef struct {
    const char *code, *meaning;
} exit_help;

extern const char help_tagline[], help_on_files[], help_on_units[], help_on_lists[];
extern const exit_help help_on_exits[7];

#endif
