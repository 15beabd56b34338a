/* The commands that there are. */
#ifndef CLI_LIST_H
#define CLI_LIST_H

#include "cli/job/command.h"

/* NULL past the last. */
const command *command_at(int index);
/* For an unknown name: NULL, after saying so. */
const command *command_find(const char *name);

#endif
