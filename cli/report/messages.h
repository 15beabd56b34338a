/* The errors and findings of a report's log, as they are shown. */
#ifndef CLI_MESSAGES_H
#define CLI_MESSAGES_H

#include "cli/report/report.h"

pn_index messages_count(const pn_log *log, pn_severity severity);

/* What every format gives of a message. The texts last until another message is read. */
enum { MESSAGE_SEVERITY, MESSAGE_CODE, MESSAGE_ELEMENT, MESSAGE_TEXT, MESSAGE_FIELDS };
void message_fields(report *doc, pn_index message, field fields[MESSAGE_FIELDS]);

enum { MOST_SHOWN = 5, MOST_GROUPS = 256 };

/* The messages that share a severity and a code. */
typedef struct {
    const char *severity, *code;
    pn_index count, shown;
    pn_index worst[MOST_SHOWN]; /* the worst first */
} message_group;

/* Errors first, then warnings, then notes. Returns how many groups there are. */
int messages_group(const pn_log *log, message_group groups[MOST_GROUPS]);
/* A line with its place in `file`, which may be NULL, and its text. */
void message_write(report *doc, FILE *out, pn_index message, const char *file);
/* The worst few of each group, and how many more there are. Each line starts with `before`. */
void messages_write(report *doc, FILE *out, const char *before);
/* Every error, in order, as FILE:LINE:COLUMN: message. */
void messages_write_errors(report *doc, FILE *out);

#endif
