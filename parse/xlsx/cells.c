/* One sheet of a workbook, written out as CSV. */
#include "parse/xlsx/workbook.h"

#include <stdlib.h>

enum { LAST_ROW = 1 << 20, LAST_COLUMN = 1 << 14 }; /* XFD1048576 */

typedef struct {
    pn_workbook *book;
    pn_cells *cells;
    pn_letters csv, value;
    pn_place at, written; /* the cell in hand, and how far the CSV has come */
    pn_string_reader string;
    pn_word type;
    long style;
    bool in_rows, row_hidden, has_formula, has_value;
} reader;

/* "AB12" is column 28 of row 12. A part that is missing or out of range is 0. */
static pn_place place_of(const char *reference)
{
    int32_t column = 0;
    for (; *reference >= 'A' && *reference <= 'Z' && column <= LAST_COLUMN; reference++)
        column = 26 * column + (*reference - 'A' + 1);
    const long row = pn_xml_count(reference);
    return (pn_place){row > 0 && row <= LAST_ROW ? (int32_t)row : 0,
                      column <= LAST_COLUMN ? column : 0};
}

static bool put(reader *in, const char *text, size_t length)
{
    return pn_letters_add(in->book, &in->csv, (pn_slice){text, length});
}

/* Each cell is quoted and kept on one line. _x000D_ and the like stand for control characters. */
static void put_cell(reader *in, const char *text)
{
    if (!*text)
        return;
    for (; in->written.line < in->at.line && put(in, "\n", 1); in->written.column = 1)
        in->written.line++;
    while (in->written.column < in->at.column && put(in, ",", 1))
        in->written.column++;
    for (bool whole = put(in, "\"", 1); whole && *text;) {
        const size_t plain = strcspn(text, "\"\r\n_");
        const bool control = !plain && strncmp(text, "_x00", 4) == 0 &&
                             (text[4] == '0' || text[4] == '1') && text[5] && text[6] == '_';
        if (plain)
            whole = put(in, text, plain);
        else if (*text == '"')
            whole = put(in, "\"\"", 2);
        else
            whole = put(in, *text == '_' && !control ? "_" : " ", 1);
        text += plain ? plain : control ? 7 : 1;
    }
    put(in, "\"", 1);
    if (in->row_hidden)
        in->cells->last_hidden = (pn_place){in->at.line, 1};
}

static void put_number(reader *in, const char *text)
{
    const pn_workbook *book = in->book;
    const pn_slice digits = pn_trimmed(pn_slice_of(text));
    const char *end = digits.at + digits.length;
    double value;
    if (pn_number_scan(digits.at, end, &value) != end) {
        put_cell(in, text);
        return;
    }
    const bool styled = in->style >= 0 && in->style < book->styles.count;
    const pn_cell_format format = styled ? book->styles.at[in->style] : (pn_cell_format){0};
    pn_word shown = pn_cell_shown(&format, value, book->from_1904);
    /* A format's text may have been cut in the middle of a character. */
    shown.text[pn_first_malformed(shown.text, shown.text + strlen(shown.text)) - shown.text] = '\0';
    put_cell(in, shown.text);
}

static void close_cell(reader *in)
{
    pn_workbook *book = in->book;
    if (!pn_letters_add(book, &in->value, (pn_slice){"", 1}))
        return;
    const char *text = in->value.at, *type = in->type.text;
    /* A program that cannot calculate leaves a formula's value out, or writes 0. */
    const bool empty = !*text && (!in->has_value || strcmp(type, "str") != 0);
    if (in->has_formula && (empty || (book->uncalculated && strcmp(text, "0") == 0))) {
        if (!in->cells->first_uncalculated.line)
            in->cells->first_uncalculated = in->at;
        put_cell(in, "#UNCALCULATED");
    } else if (strcmp(type, "s") == 0 && *text) {
        const long shared = pn_xml_count(text);
        if (shared < 0 || shared >= book->strings.count)
            pn_package_damaged(&book->package, "a cell's text is missing");
        else
            put_cell(in, book->letters.at + book->strings.at[shared]);
    } else if (strcmp(type, "b") == 0 && *text) {
        put_cell(in, *text == '0' ? "FALSE" : "TRUE");
    } else if (!*type || strcmp(type, "n") == 0) {
        put_number(in, text);
    } else {
        put_cell(in, text);
    }
}

/* A row or cell with no reference follows the last. */
static void move_on(reader *in, int32_t *now, const char *reference, int32_t given, int32_t last)
{
    const int32_t next = *reference ? given : *now + 1;
    if (next <= *now || next > last)
        pn_package_damaged(&in->book->package, "its cells are out of order");
    *now = next;
}

static void on_open(void *context, const char *name, const char **attributes)
{
    reader *in = context;
    const char *reference = pn_xml_attribute(attributes, "r");
    pn_string_mark(&in->string, name, true);
    if (strcmp(name, "sheetData") == 0) {
        in->in_rows = true;
    } else if (strcmp(name, "col") == 0 && pn_xml_is_true(attributes, "hidden")) {
        in->cells->hidden_column =
            (pn_place){1, (int32_t)pn_xml_count(pn_xml_attribute(attributes, "min"))};
    } else if (strcmp(name, "mergeCell") == 0) {
        const char *range = pn_xml_attribute(attributes, "ref");
        const pn_place first = place_of(pn_word_of((pn_slice){range, strcspn(range, ":")}).text);
        if (first.line > in->cells->last_merged.line)
            in->cells->last_merged = first;
    } else if (in->in_rows && strcmp(name, "row") == 0) {
        move_on(in, &in->at.line, reference, place_of(reference).line, LAST_ROW);
        in->at.column = 0;
        in->row_hidden = pn_xml_is_true(attributes, "hidden");
    } else if (in->in_rows && strcmp(name, "c") == 0) {
        move_on(in, &in->at.column, reference, place_of(reference).column, LAST_COLUMN);
        in->type = pn_word_of(pn_slice_of(pn_xml_attribute(attributes, "t")));
        in->style = *pn_xml_attribute(attributes, "s")
                        ? pn_xml_count(pn_xml_attribute(attributes, "s"))
                        : 0;
        in->value.count = 0;
        in->has_formula = in->has_value = false;
    }
    in->has_formula |= strcmp(name, "f") == 0;
    in->has_value |= in->string.in_text;
}

static void on_close(void *context, const char *name)
{
    reader *in = context;
    pn_string_mark(&in->string, name, false);
    in->in_rows &= strcmp(name, "sheetData") != 0;
    if (in->in_rows && strcmp(name, "c") == 0)
        close_cell(in);
}

static void on_text(void *context, pn_slice text)
{
    reader *in = context;
    if (in->in_rows && in->string.in_text)
        pn_letters_add(in->book, &in->value, text);
}

bool pn_workbook_cells(pn_workbook *book, const pn_worksheet *sheet, pn_cells *cells)
{
    static const pn_xml_reader worksheet = {on_open, on_close, on_text};
    static const char ending[PN_TEXT_PADDING] = "\n";
    reader in = {.book = book, .cells = cells, .written = {1, 1}};
    *cells = (pn_cells){0};
    const bool read = pn_package_read(&book->package, sheet->part, &worksheet, &in) &&
                      put(&in, ending, sizeof ending);
    cells->text.start = cells->text.storage = in.csv.at;
    cells->text.end = read ? in.csv.at + in.csv.count - sizeof ending : NULL;
    free(in.value.at);
    return read;
}
