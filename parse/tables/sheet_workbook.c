/* Choosing the sheet of a workbook that holds the table. */
#include "parse/tables/headings.h"
#include "parse/xlsx/workbook.h"

static const pn_place whole_file = {1, 1};

/* Messages then name the sheet as its user would: mains.xlsx#North. */
static void name_the_sheet(pn_faults *faults, const char *sheet)
{
    const char *name = pn_arena_format(&faults->arena, "%s#%s", faults->file, sheet);
    faults->file = name ? name : faults->file;
}

static void remark_on_cells(const pn_sheet *sheet, const pn_cells *cells)
{
    if (cells->first_uncalculated.line)
        pn_remark(sheet->faults, PN_WARNING, "formula-uncalculated", cells->first_uncalculated,
                  "formulas such as this one have no saved value; open the workbook in a "
                  "spreadsheet program, recalculate it and save it");
    if (cells->last_merged.line > sheet->header_line)
        pn_remark(sheet->faults, PN_WARNING, "merged-cells", cells->last_merged,
                  "of merged cells such as these, only the first has the value, and the others are "
                  "read as empty");
    const bool row_hidden = cells->last_hidden.line > sheet->header_line;
    if (row_hidden || cells->hidden_column.column > 0)
        pn_remark(sheet->faults, PN_NOTE, "hidden-cells",
                  row_hidden ? cells->last_hidden : cells->hidden_column,
                  "hidden rows and columns, such as this %s, are read like any other",
                  row_hidden ? "row" : "column");
}

static bool is_wanted(const pn_worksheet *tab, const char *name)
{
    return tab->part && (name ? pn_keyword_equal(tab->name, name) : !tab->hidden);
}

/* The only wanted sheet that has a header, whose cells go to *chosen; or PN_NONE. */
static pn_index choose(pn_sheet *sheet, pn_workbook *book, const char *name, pn_header_test test,
                       pn_cells *chosen)
{
    pn_index found = PN_NONE;
    for (pn_index i = 0; i < book->sheets.count && !sheet->faults->errors; i++) {
        pn_cells cells = {0};
        if (is_wanted(&book->sheets.at[i], name) &&
            pn_workbook_cells(book, &book->sheets.at[i], &cells))
            sheet->text = cells.text;
        if (!cells.text.end || !pn_sheet_find_header(sheet, ",", test)) {
            pn_text_free(&cells.text);
        } else if (found == PN_NONE) {
            *chosen = cells;
            found = i;
        } else {
            pn_fault(sheet->faults, whole_file,
                     "the sheets '%.60s' and '%.60s' could both be the table; choose one by adding "
                     "'#%.60s' to the file's name",
                     book->sheets.at[found].name, book->sheets.at[i].name,
                     book->sheets.at[found].name);
            pn_text_free(&cells.text);
        }
    }
    return found;
}

static bool read_book(pn_sheet *sheet, pn_workbook *book, const char *name, pn_header_test test)
{
    pn_faults *faults = sheet->faults;
    pn_cells cells = {0};
    const pn_index found = choose(sheet, book, name, test, &cells);
    sheet->text = cells.text;
    pn_name_list others = {0};
    bool exists = !name;
    for (pn_index i = 0; i < book->sheets.count; i++) {
        exists = exists || is_wanted(&book->sheets.at[i], name);
        if (i != found && book->sheets.at[i].part)
            pn_name_list_add(&others, "'%.40s'%s", book->sheets.at[i].name,
                             book->sheets.at[i].hidden ? " (hidden)" : "");
    }
    if (!exists)
        return pn_fault(faults, whole_file, "the workbook has no sheet '%.60s'; it has %s", name,
                        pn_name_list_text(&others));
    if (found == PN_NONE || faults->errors || !pn_sheet_find_header(sheet, ",", test))
        return false;
    if (others.count && !name)
        pn_remark(faults, PN_NOTE, "sheet-unused", (pn_place){0, 0},
                  "the sheet '%.60s' is read, and not %s", book->sheets.at[found].name,
                  pn_name_list_text(&others));
    if (others.count)
        name_the_sheet(faults, book->sheets.at[found].name);
    remark_on_cells(sheet, &cells);
    return true;
}

bool pn_sheet_from_workbook(pn_sheet *sheet, const pn_table_file *file, pn_header_test test)
{
    pn_workbook book;
    const pn_slice bytes = {file->text.start, (size_t)(file->text.end - file->text.start)};
    const bool found =
        pn_workbook_open(&book, bytes, sheet->faults) && read_book(sheet, &book, file->sheet, test);
    pn_workbook_close(&book);
    return found;
}
