/* Errors and findings for people. */
#ifndef CLI_MESSAGES_H
#define CLI_MESSAGES_H

#include "core/pressnet.h"

const char *severity_name(pn_severity severity);
pn_index messages_count(const pn_log *log, pn_severity severity);

enum { MOST_SHOWN = 5, MOST_KINDS = 256 };

/* The findings that share a code. */
typedef struct {
    const char *code;
    pn_index count, shown;
    pn_index worst[MOST_SHOWN]; /* heaviest first */
} message_group;

/* Returns how many groups there are. */
int messages_group(const pn_log *log, pn_severity severity, message_group groups[MOST_KINDS]);
/* A line with its place in `file`, which may be NULL, and its message. */
void message_write(FILE *out, const pn_log *log, pn_index message, const char *file);
/* Gravest first. Of many with one code: the worst few, and how many more there are.
 * Each line starts with `before`. */
void messages_write(FILE *out, const pn_log *log, const char *before);
/* Every error, in order, as FILE:LINE:COLUMN: message. */
void messages_write_errors(FILE *out, const pn_log *log);

#endif
