/* An .xlsx workbook, whose sheets are given as the CSV that a spreadsheet would save. */
#ifndef PN_WORKBOOK_H
#define PN_WORKBOOK_H

#include "parse/xlsx/cell_format.h"
#include "parse/xlsx/package.h"

enum { PN_MOST_SHEETS = 1000 };

typedef struct {
    const char *name, *relation;
    const char *part; /* NULL for a sheet that holds only a chart */
    bool hidden;
} pn_worksheet;

typedef PN_LIST_OF(char) pn_letters;

typedef struct {
    pn_package package;
    PN_LIST_OF(pn_worksheet) sheets;
    PN_LIST_OF(pn_cell_format) styles;
    PN_LIST_OF(pn_index) strings; /* where each shared one starts in `letters`, terminated */
    pn_letters letters;
    bool from_1904;    /* days are counted from then, not from 1900 */
    bool uncalculated; /* its writer asks for every formula to be worked out on opening */
} pn_workbook;

/* A sheet as CSV with commas, in which line n is row n; and what CSV cannot show. */
typedef struct {
    pn_text text;
    pn_place last_merged, last_hidden, hidden_column, first_uncalculated; /* line 0: none */
} pn_cells;

/* Each returns false after an error. The book must be closed, and the text freed, in any case. */
bool pn_workbook_open(pn_workbook *book, pn_slice bytes, pn_faults *faults);
bool pn_workbook_cells(pn_workbook *book, const pn_worksheet *sheet, pn_cells *cells);
void pn_workbook_close(pn_workbook *book);

/* ---- Between the files of this folder ---- */

/* Whether the text in hand is part of a value, which may be in several runs of rich text. */
typedef struct {
    bool in_text, in_phonetics;
} pn_string_reader;

void pn_string_mark(pn_string_reader *string, const char *element, bool opens);
bool pn_letters_add(pn_workbook *book, pn_letters *letters, pn_slice text);
/* A whole number with nothing after it, or -1. */
long pn_xml_count(const char *text);
bool pn_xml_is_true(const char **attributes, const char *name);

#endif
