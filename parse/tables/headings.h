/* A table's headings, and telling the user what became of each column. */
#ifndef PN_HEADINGS_H
#define PN_HEADINGS_H

#include "parse/tables/sheet.h"

/* "Date laid (d/m/y)" has the name "datelaid" and the aside "d/m/y". */
typedef struct {
    pn_word name;  /* its letters and digits, in lower case and without accents */
    pn_word aside; /* as it was written */
} pn_heading;

pn_heading pn_heading_of(pn_slice cell);
/* All the letters and digits of a text, as in a heading's name. */
pn_word pn_letters_of(pn_slice text);

/* Say what a column is read as. PN_NONE is no column. */
void pn_column_use(pn_sheet *sheet, pn_index column, const char *use);
/* The findings `columns-used` and, for those that have no use, `column-unused`. */
void pn_columns_report(const pn_sheet *sheet, pn_severity of_unused);
/* The warning for an aside that a reader does not understand. */
void pn_column_aside_unused(const pn_sheet *sheet, pn_index column);

/* Items for a message, between commas. Those that do not fit are counted. Starts as {0}. */
typedef struct {
    char text[480];
    pn_index count, left_out;
} pn_name_list;

void pn_name_list_add(pn_name_list *list, const char *format, ...) PN_PRINTF(2, 3);
/* Ends the list. */
const char *pn_name_list_text(pn_name_list *list);

#endif
