/* Parts of a JSON report, for formats that embed it. Always SI. */
#ifndef CLI_JSON_H
#define CLI_JSON_H

#include "cli/report/table_view.h"

enum { JSON_DIGITS = 12 };

void json_number(FILE *out, double value, int digits);
/* One row as an object, without its braces. */
void json_members(FILE *out, table_view cells, pn_index row);

#endif
