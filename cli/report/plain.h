/* What the text report decides for every report that people read. */
#ifndef CLI_PLAIN_H
#define CLI_PLAIN_H

#include "cli/report/report.h"

/* Whether a field takes lines of its own, under its heading. */
bool is_block(const field *cell);
/* The verdict, with the count of failed checks and warnings. It holds no text from outside. */
void wording_verdict(const report *doc);

#endif
