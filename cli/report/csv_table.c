#include "cli/report/csv_table.h"

#include "cli/base/safe.h"
#include "cli/report/wording.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DIGITS = 10, KEY_SIZE = 256 };

typedef struct {
    char table[KEY_SIZE], record[KEY_SIZE], key[KEY_SIZE]; /* copies: the rows will be freed */
    int depth;
    pn_quantity quantity;
    bool mixed; /* a column of units follows it */
    field value;
} csv_column;

struct csv_plan {
    int count, room;
    int next; /* where the next search starts, since cells come in the same order each time */
    csv_column columns[];
};

/* Where a row stands: in which table, inside which record of it, and how deep. */
typedef struct {
    const char *table, *record;
    int depth;
} origin;

typedef struct {
    report *doc;
    FILE *out; /* NULL while the columns are being chosen */
    csv_plan *plan;
} walker;

static void put_number(report *doc, FILE *out, const field *cell)
{
    char text[PN_NUMBER_SIZE];
    pn_number_format(cell->number / report_unit(doc, cell->quantity).size, DIGITS, text);
    fputs(text, out);
}

/* NOLINTBEGIN(misc-no-recursion): as deep as a report's nesting */
static void put_list(report *doc, FILE *out, const pn_table *list)
{
    capture joined;
    if (!capture_open(doc, &joined))
        return;
    for (pn_index row = 0; row < pn_table_rows(list); row++) {
        const field item = view_at(view_of(list), row, 0);
        fputs(row ? " " : "", joined.out);
        if (item.text)
            fputs(item.text, joined.out);
        else
            csv_value(doc, joined.out, &item);
    }
    capture_close(doc, &joined, out, safe_csv);
}

void csv_value(report *doc, FILE *out, const field *cell)
{
    if (field_is_empty(cell))
        return;
    if (cell->inner)
        put_list(doc, out, cell->inner);
    else if (cell->text)
        safe_csv(out, cell->text);
    else if (cell->type == PN_CELL_FLAG)
        fputs(cell->number != 0.0 ? "true" : "false", out);
    else
        put_number(doc, out, cell);
}

int csv_stem(const char *key, pn_quantity quantity)
{
    const char *last = strrchr(key, '_');
    const bool has_unit = last && quantity != PN_PLAIN && quantity != PN_COUNT &&
                          has_word("m m2 m3 ms m3s s w j jm3 pa", last + 1);
    return (int)(has_unit ? (size_t)(last - key) : strlen(key));
}

static bool same_key(const char *kept, const char *key)
{
    return strncmp(kept, key, KEY_SIZE - 1) == 0;
}

static csv_column *find_column(csv_plan *plan, origin from, const char *key)
{
    for (int tried = 0; tried < plan->count; tried++) {
        csv_column *column = &plan->columns[plan->next];
        plan->next = (plan->next + 1) % plan->count;
        if (column->depth == from.depth && same_key(column->key, key) &&
            same_key(column->record, from.record))
            return column;
    }
    return NULL;
}

static csv_column *add_column(walker *walk, origin from, const char *key, pn_quantity quantity)
{
    csv_plan *plan = walk->plan;
    if (plan->count == plan->room) {
        const int room = 2 * plan->room + 16;
        plan = realloc(plan, sizeof *plan + (size_t)room * sizeof(csv_column));
        if (!plan) {
            report_fail(walk->doc, PN_NO_MEMORY);
            return NULL;
        }
        plan->room = room;
        walk->plan = plan;
    }
    csv_column *column = &plan->columns[plan->count++];
    *column = (csv_column){.depth = from.depth, .quantity = quantity, .value.number = NAN};
    snprintf(column->table, KEY_SIZE, "%s", from.table);
    snprintf(column->record, KEY_SIZE, "%s", from.record);
    snprintf(column->key, KEY_SIZE, "%s", key);
    return column;
}

static void set_cell(walker *walk, origin from, const field *cell, pn_quantity declared)
{
    csv_column *column = find_column(walk->plan, from, cell->key);
    if (!column && !walk->out)
        column = add_column(walk, from, cell->key, declared);
    if (column && walk->out)
        column->value = *cell;
    else if (column)
        column->mixed |= cell->quantity != column->quantity && !isnan(cell->number);
}

static void set_row(walker *walk, origin from, table_view cells, pn_index row)
{
    for (pn_index i = 0; i < view_columns(cells); i++) {
        const field cell = view_at(cells, row, i);
        if (!cell.heading)
            continue;
        if (field_holds(&cell, PN_RECORD))
            set_row(walk, (origin){from.table, cell.key, from.depth}, view_of(cell.inner), 0);
        else if (cell.type != PN_CELL_TABLE || field_holds(&cell, PN_LIST))
            set_cell(walk, from, &cell, walk->out ? PN_PLAIN : view_at(cells, PN_NONE, i).quantity);
    }
}

static void put_line(const walker *walk)
{
    for (int i = 0; i < walk->plan->count; i++) {
        const csv_column *column = &walk->plan->columns[i];
        if (i)
            putc_unlocked(',', walk->out);
        csv_value(walk->doc, walk->out, &column->value);
        const bool number = isfinite(column->value.number);
        if (column->mixed || (number && column->value.quantity != column->quantity))
            fprintf(walk->out, "%c%s", column->mixed ? ',' : ' ',
                    number ? report_unit(walk->doc, column->value.quantity).name : "");
    }
    putc_unlocked('\n', walk->out);
}

static void clear_from(csv_plan *plan, int depth)
{
    for (int i = 0; i < plan->count; i++)
        if (plan->columns[i].depth >= depth)
            plan->columns[i].value = text_field(NULL, NULL, NULL);
}

static bool is_nested(const field *cell)
{
    return cell->heading && field_holds(cell, PN_ROWS);
}

static void walk_rows(walker *walk, origin from, table_view cells, bool stacked);

/* Returns whether any table in the row has rows. */
static bool walk_inner(walker *walk, int depth, table_view cells, pn_index row)
{
    int tables = 0;
    bool any = false;
    for (pn_index i = 0; i < view_columns(cells); i++) {
        const field cell = view_at(cells, row, i);
        tables += is_nested(&cell);
    }
    for (pn_index i = 0; tables && i < view_columns(cells); i++) {
        const field cell = view_at(cells, row, i);
        if (is_nested(&cell)) {
            walk_rows(walk, (origin){cell.key, "", depth}, view_of(cell.inner), tables > 1);
            any |= pn_table_rows(cell.inner) > 0;
        }
    }
    return any;
}

static void walk_rows(walker *walk, origin from, table_view cells, bool stacked)
{
    const field name = text_field("table", "", from.table);
    /* A table with no rows still has its columns. */
    const pn_index first = walk->out || view_rows(cells) ? 0 : PN_NONE;
    for (pn_index row = first; row < view_rows(cells); row++) {
        clear_from(walk->plan, from.depth);
        if (stacked)
            set_cell(walk, from, &name, PN_PLAIN);
        set_row(walk, from, cells, row);
        if (!walk_inner(walk, from.depth + 1, cells, row) && walk->out && !cells.fields)
            put_line(walk);
    }
}
/* NOLINTEND(misc-no-recursion) */

/* A key that an outer row also has is told apart by its table's: "pumps_flow". */
static bool is_shadowed(const csv_plan *plan, const csv_column *column)
{
    for (const csv_column *other = plan->columns; other < plan->columns + plan->count; other++)
        if (other->depth < column->depth && strcmp(other->key, column->key) == 0 &&
            strcmp(other->record, column->record) == 0)
            return true;
    return false;
}

static void put_name(report *doc, FILE *out, const csv_plan *plan, const csv_column *column)
{
    const char *owner = *column->record             ? column->record
                        : is_shadowed(plan, column) ? column->table
                                                    : "";
    char name[3 * KEY_SIZE];
    const int length = snprintf(name, sizeof name, "%s%s%.*s", owner, *owner ? "_" : "",
                                csv_stem(column->key, column->quantity), column->key);
    const char *in = report_unit(doc, column->quantity).name;
    if (*in && !column->mixed)
        snprintf(name + length, sizeof name - (size_t)length, " (%s)", in);
    safe_csv(out, name);
    if (column->mixed) {
        snprintf(name + length, sizeof name - (size_t)length, "_unit");
        fputc(',', out);
        safe_csv(out, name);
    }
}

csv_plan *csv_table_begin(report *doc, FILE *out, table_view cells)
{
    walker walk = {doc, NULL, calloc(1, sizeof(csv_plan))};
    if (!walk.plan) {
        report_fail(doc, PN_NO_MEMORY);
        return NULL;
    }
    walk_rows(&walk, (origin){"", "", 0}, cells, false);
    for (int i = 0; i < walk.plan->count; i++) {
        fputs(i ? "," : "", out);
        put_name(doc, out, walk.plan, &walk.plan->columns[i]);
    }
    fputc('\n', out);
    return walk.plan;
}

void csv_table_rows(report *doc, FILE *out, csv_plan *plan, table_view cells)
{
    walker walk = {doc, out, plan};
    if (plan)
        walk_rows(&walk, (origin){"", "", 0}, cells, false);
}
