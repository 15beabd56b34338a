/* One top-level key or one row a line, so that grep and diff work on it. */
#include "cli/report/json.h"

#include "cli/base/safe.h"
#include "cli/report/messages.h"
#include "cli/report/report.h"

#include <math.h>

enum { SCHEMA = 1 };

static void put(FILE *out, const char *text)
{
    for (; *text; text++)
        putc_unlocked(*text, out);
}

void json_number(FILE *out, double value, int digits)
{
    char text[PN_NUMBER_SIZE] = "null";
    if (isfinite(value))
        pn_number_format(value, digits, text);
    put(out, text);
}

static void put_key(FILE *out, const char *before, const char *key)
{
    put(out, before);
    safe_json(out, key);
    put(out, ": ");
}

static void put_value(FILE *out, const field *cell);

/* NOLINTBEGIN(misc-no-recursion): as deep as a report's nesting */
void json_members(FILE *out, table_view cells, pn_index row)
{
    for (pn_index column = 0, count = view_columns(cells); column < count; column++) {
        const field cell = view_at(cells, row, column);
        put_key(out, column ? ", " : "", cell.key);
        put_value(out, &cell);
    }
}

static void put_row(FILE *out, table_view cells, pn_index row)
{
    put(out, "{");
    json_members(out, cells, row);
    put(out, "}");
}

static void put_array(FILE *out, const pn_table *table)
{
    const bool list = pn_table_shape(table) == PN_LIST;
    put(out, "[");
    for (pn_index row = 0; row < pn_table_rows(table); row++) {
        if (list) {
            const field item = view_at(view_of(table), row, 0);
            put(out, row ? ", " : "");
            put_value(out, &item);
        } else {
            put(out, row ? ",\n  " : "\n  ");
            put_row(out, view_of(table), row);
        }
    }
    put(out, "]");
}

static void put_value(FILE *out, const field *cell)
{
    if (field_holds(cell, PN_RECORD))
        put_row(out, view_of(cell->inner), 0);
    else if (cell->inner)
        put_array(out, cell->inner);
    else if (cell->text)
        safe_json(out, cell->text);
    else if (cell->type == PN_CELL_FLAG && !isnan(cell->number))
        put(out, cell->number != 0.0 ? "true" : "false");
    else
        json_number(out, cell->number, JSON_DIGITS);
}
/* NOLINTEND(misc-no-recursion) */

static void put_finding(report *doc, pn_index i)
{
    const pn_log *log = doc->log;
    field parts[MESSAGE_FIELDS + 5];
    message_fields(doc, i, parts);
    pn_index count = MESSAGE_FIELDS;
    const double line = pn_log_number(log, i, PN_LOG_LINE);
    if (line > 0.0) {
        parts[count++] = text_field("file", NULL, pn_log_text(log, i, PN_LOG_FILE));
        parts[count++] = number_field("line", NULL, PN_COUNT, line);
        parts[count++] =
            number_field("column", NULL, PN_COUNT, pn_log_number(log, i, PN_LOG_COLUMN));
    }
    const double first = pn_log_number(log, i, PN_LOG_FIRST_TIME);
    if (!isnan(first)) {
        parts[count++] = number_field("first_time_s", NULL, PN_TIME, first);
        parts[count++] =
            number_field("last_time_s", NULL, PN_TIME, pn_log_number(log, i, PN_LOG_LAST_TIME));
    }
    put_row(doc->out, (table_view){.fields = parts, .count = count}, 0);
}

static void begin(report *doc)
{
    fprintf(doc->out, "{\"schema\": %d", SCHEMA);
    put_key(doc->out, ",\n ", "command");
    safe_json(doc->out, doc->command);
    if (doc->net) {
        put_key(doc->out, ",\n ", "title");
        safe_json(doc->out, pn_network_title(doc->net));
    }
}

static void open_array(const stream *to)
{
    put_key(to->out, ",\n ", to->key);
    put(to->out, "[");
}

static void rows(report *doc, stream *to, table_view cells)
{
    (void)doc;
    for (pn_index row = 0; row < view_rows(cells); row++) {
        const bool first = !to->rows && !row;
        if (first)
            open_array(to);
        put(to->out, first ? "\n  " : ",\n  ");
        put_row(to->out, cells, row);
    }
}

static void close_array(report *doc, stream *to)
{
    (void)doc;
    if (!to->rows)
        open_array(to);
    put(to->out, "]");
}

static void finish(report *doc)
{
    for (pn_index i = 0; i < doc->field_count; i++) {
        put_key(doc->out, ",\n ", doc->fields[i].key);
        put_value(doc->out, &doc->fields[i]);
    }
    put_key(doc->out, ",\n ", "findings");
    put(doc->out, "[");
    for (pn_index i = 0; i < pn_log_count(doc->log); i++) {
        put(doc->out, i ? ",\n  " : "\n  ");
        put_finding(doc, i);
    }
    put(doc->out, "]}\n");
}

const renderer json_renderer = {.name = "json",
                                .extensions = "json",
                                .begin = begin,
                                .rows = rows,
                                .close = close_array,
                                .finish = finish};
