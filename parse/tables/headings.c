#include "parse/tables/headings.h"

#include "parse/tables/loose.h"

pn_word pn_letters_of(pn_slice text)
{
    pn_word letters = pn_bare_name(pn_slice_of(pn_word_of(text).text));
    char *out = letters.text;
    for (const char *at = letters.text; *at; at++)
        if ((*at >= 'a' && *at <= 'z') || (*at >= '0' && *at <= '9'))
            *out++ = *at;
    *out = '\0';
    return letters;
}

pn_heading pn_heading_of(pn_slice cell)
{
    size_t length = 0;
    while (length < cell.length && !strchr("([{%", cell.at[length]))
        length++;
    pn_slice aside = {cell.at + length, cell.length - length};
    if (aside.length && *aside.at != '%') {
        const bool closed = aside.length > 1 && strchr(")]}", aside.at[aside.length - 1]);
        aside = pn_trimmed((pn_slice){aside.at + 1, aside.length - 1 - closed});
    }
    if (!length && cell.length && *cell.at == '[') /* as a database quotes a name */
        return (pn_heading){.name = pn_letters_of(aside)};
    return (pn_heading){pn_letters_of((pn_slice){cell.at, length}), pn_word_of(aside)};
}

void pn_column_use(pn_sheet *sheet, pn_index column, const char *use)
{
    if (column != PN_NONE)
        sheet->columns[column].use = use;
}

void pn_columns_report(const pn_sheet *sheet, pn_severity of_unused)
{
    pn_name_list used = {0}, unused = {0};
    pn_place first_unused = {sheet->header_line, 0};
    for (pn_index i = 0; i < sheet->width; i++) {
        const pn_sheet_column *column = &sheet->columns[i];
        if (column->use && *column->use)
            pn_name_list_add(&used, "'%.*s' as %s", PN_QUOTED(column->heading), column->use);
        if (column->use || !column->heading.length)
            continue;
        pn_name_list_add(&unused, "'%.*s'", PN_QUOTED(column->heading));
        first_unused.column = first_unused.column ? first_unused.column : i + 1;
    }
    pn_faults_about(sheet->faults, NULL, NULL);
    if (used.count)
        pn_remark(sheet->faults, PN_NOTE, "columns-used", (pn_place){sheet->header_line, 1},
                  "the columns read are %s", pn_name_list_text(&used));
    if (unused.count)
        pn_remark(sheet->faults, of_unused, "column-unused", first_unused,
                  "nothing is read from the column%s %s", unused.count > 1 ? "s" : "",
                  pn_name_list_text(&unused));
}

void pn_column_aside_unused(const pn_sheet *sheet, pn_index column)
{
    const pn_slice heading = sheet->columns[column].heading;
    pn_remark_each(sheet->faults, 10, "heading-assumed", (pn_place){sheet->header_line, column + 1},
                   "'%.*s' is read as if it did not say '%s'; check that it is the right column",
                   PN_QUOTED(heading), pn_heading_of(heading).aside.text);
}

void pn_name_list_add(pn_name_list *list, const char *format, ...)
{
    char item[200];
    va_list values;
    va_start(values, format);
    pn_format_list(item, sizeof item, format, values);
    va_end(values);
    const size_t used = strlen(list->text);
    if (list->left_out || used + strlen(item) + sizeof ",  and 2147483647 more" > sizeof list->text)
        list->left_out++;
    else
        pn_format_text(list->text + used, sizeof list->text - used, "%s%s", used ? ", " : "", item);
    list->count++;
}

const char *pn_name_list_text(pn_name_list *list)
{
    const size_t used = strlen(list->text);
    if (list->left_out)
        pn_format_text(list->text + used, sizeof list->text - used, " and %d more", list->left_out);
    list->left_out = 0;
    return list->text;
}
