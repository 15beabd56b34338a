/* Rows and columns for the renderers, whether a library table holds them or a command does. */
#ifndef CLI_TABLE_VIEW_H
#define CLI_TABLE_VIEW_H

#include "core/pressnet.h"

/* A cell with its column. `number` is NAN, and the pointers are NULL, where they hold nothing. */
typedef struct {
    const char *key;
    const char *heading; /* NULL: for programs only */
    pn_cell_type type;
    pn_quantity quantity;
    double number;
    const char *text;
    const pn_table *inner;
} field;

field flag_field(const char *key, const char *heading, bool value);
field number_field(const char *key, const char *heading, pn_quantity quantity, double value);
field text_field(const char *key, const char *heading, const char *text);
field table_field(const char *key, const char *heading, const pn_table *table);

bool field_is_empty(const field *cell);
/* Whether it holds a table of this shape. */
bool field_holds(const field *cell, pn_shape shape);

/* A table, or else one row of fields. */
typedef struct {
    const pn_table *table;
    const field *fields;
    pn_index count;
} table_view;

table_view view_of(const pn_table *table);
pn_index view_rows(table_view cells);
pn_index view_columns(table_view cells);
/* Row PN_NONE gives what the column declares. */
field view_at(table_view cells, pn_index row, pn_index column);
/* Whether some value has a quantity other than its column's, as in design checks. */
bool view_mixes_quantities(table_view cells, pn_index column);

#endif
