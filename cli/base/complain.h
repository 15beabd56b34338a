/* Messages on standard error. */
#ifndef CLI_COMPLAIN_H
#define CLI_COMPLAIN_H

#include "cli/base/macros.h"
#include "core/pressnet.h"

/* One line that starts "pressnet: ", made safe for a terminal. */
void complain(const char *format, ...) PRINTF_LIKE(1, 2);
/* The same; its value is PN_BAD_ARGUMENT. */
#define BAD_USAGE(...) (complain(__VA_ARGS__), PN_BAD_ARGUMENT)
bool has_complained(void);

/* The search for the word nearest to a mistyped one. `word` stays NULL if none is near. */
typedef struct {
    const char *typed, *word;
    size_t shared;
} guess;

void guess_among(guess *nearest, const char *word);

#endif
