/* A workbook holds dates and percentages as plain numbers. Only a cell's format tells them apart.
 */
#ifndef PN_CELL_FORMAT_H
#define PN_CELL_FORMAT_H

#include "parse/text/text.h"

/* {0} is a plain number. */
typedef struct {
    bool is_date, is_time, is_percent;
    int whole_digits, decimals; /* the least that are shown, as in 007 or 1.10 */
    char before[12], after[20]; /* text shown with the number, such as its unit */
    int thousands;              /* each comma after the last digit shows a thousandth */
} pn_cell_format;

/* From a code such as `dd/mm/yyyy` or `0.0 "l/s"`. */
pn_cell_format pn_cell_format_of(const char *code);
/* One of those that have a number and no code in the file. */
pn_cell_format pn_cell_format_built_in(long number);

/* The number as its cell shows it, but never rounded, and a date as 1966-05-01. */
pn_word pn_cell_shown(const pn_cell_format *format, double value, bool from_1904);

#endif
