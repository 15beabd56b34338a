#include "cli/report/table_view.h"

#include <math.h>

field flag_field(const char *key, const char *heading, bool value)
{
    return (field){key, heading, PN_CELL_FLAG, PN_PLAIN, value, NULL, NULL};
}

field number_field(const char *key, const char *heading, pn_quantity quantity, double value)
{
    return (field){key, heading, PN_CELL_NUMBER, quantity, value, NULL, NULL};
}

field text_field(const char *key, const char *heading, const char *text)
{
    return (field){key, heading, PN_CELL_TEXT, PN_PLAIN, NAN, text, NULL};
}

field table_field(const char *key, const char *heading, const pn_table *table)
{
    return (field){key, heading, PN_CELL_TABLE, PN_PLAIN, NAN, NULL, table};
}

bool field_is_empty(const field *cell)
{
    return !isfinite(cell->number) && !cell->text && !pn_table_rows(cell->inner);
}

bool field_holds(const field *cell, pn_shape shape)
{
    return cell->inner && pn_table_shape(cell->inner) == shape;
}

table_view view_of(const pn_table *table)
{
    return (table_view){.table = table};
}

pn_index view_rows(table_view cells)
{
    return cells.fields ? 1 : pn_table_rows(cells.table);
}

pn_index view_columns(table_view cells)
{
    return cells.fields ? cells.count : pn_table_columns(cells.table);
}

field view_at(table_view cells, pn_index row, pn_index column)
{
    if (cells.fields)
        return cells.fields[column];
    const pn_table *table = cells.table;
    field cell = {.key = pn_table_key(table, column),
                  .heading = pn_table_heading(table, column),
                  .type = pn_table_type(table, column),
                  .quantity = pn_table_quantity(table, row, column),
                  .number = pn_table_number(table, row, column)};
    if (isnan(cell.number)) {
        cell.text = pn_table_text(table, row, column);
        cell.inner = pn_table_inner(table, row, column);
    }
    return cell;
}

bool view_mixes_quantities(table_view cells, pn_index column)
{
    const pn_quantity declared = pn_table_quantity(cells.table, PN_NONE, column);
    for (pn_index row = 0; row < pn_table_rows(cells.table); row++)
        if (pn_table_quantity(cells.table, row, column) != declared &&
            !isnan(pn_table_number(cells.table, row, column)))
            return true;
    return false;
}
