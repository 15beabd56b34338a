/* Nested tables as one rectangle. Each innermost row is a line, with the values of the rows
 * that hold it in front. Tables side by side are stacked, and share the columns they both have. */
#ifndef CLI_CSV_TABLE_H
#define CLI_CSV_TABLE_H

#include "cli/report/report.h"

typedef struct csv_plan csv_plan;

/* Choose the columns from these rows, and write the header. One block; NULL if memory ran out. */
csv_plan *csv_table_begin(report *doc, FILE *out, table_view cells);
void csv_table_rows(report *doc, FILE *out, csv_plan *plan, table_view cells);

/* A number in the file's unit, a flag, a text or a list. */
void csv_value(report *doc, FILE *out, const field *cell);
/* The length of the key without its SI unit: 4 for "flow_m3s". */
int csv_stem(const char *key, pn_quantity quantity);

#endif
