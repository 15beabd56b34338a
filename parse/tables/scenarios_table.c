/* Scenarios in CSV: a row for each scenario and a column for each change, or a row for each change
 * under the headings scenario, element, field and value. */
#include "parse/tables/scenarios.h"
#include "parse/tables/sheet.h"

#include <string.h>

typedef enum { NAME, ELEMENT, FIELD, VALUE, NOTES, ROLES } role;

typedef struct {
    const pn_field *field; /* NULL for a column that changes nothing */
    pn_index element;
    pn_word unit;
} column;

static role role_of(const pn_sheet *sheet, pn_index index)
{
    static const char *const headings[ROLES][6] = {
        [NAME] = {"scenario", "name", "case", "scenarioname", "scenarioid", "casename"},
        [ELEMENT] = {"element", "id", "elementid", "object", "item", "asset"},
        [FIELD] = {"field", "property", "parameter", "change", "attribute", "key"},
        [VALUE] = {"value", "newvalue", "to", "values", "new", "amount"},
        [NOTES] = {"notes", "note", "comment", "comments", "description", "remarks"}};
    const pn_word heading = pn_sheet_heading(sheet, index);
    role found = NAME;
    while (found < ROLES &&
           pn_keyword_find(heading.text, headings[found], PN_LENGTH_OF(headings[0])) == PN_NONE)
        found++;
    return found;
}

static pn_index column_of(const pn_sheet *sheet, role wanted)
{
    for (pn_index i = 0; i < sheet->starts.count; i++)
        if (role_of(sheet, i) == wanted)
            return i;
    return PN_NONE;
}

/* "J5 extra_demand (l/s)" without its unit, which goes to *unit. */
static pn_slice without_unit(pn_slice heading, pn_word *unit)
{
    const char *end = heading.at + heading.length;
    const char *bracket = heading.length && (end[-1] == ')' || end[-1] == ']')
                              ? strrchr(heading.at, end[-1] == ')' ? '(' : '[')
                              : NULL;
    *unit = pn_word_of(bracket ? (pn_slice){bracket + 1, (size_t)(end - bracket - 2)}
                               : pn_slice_of(""));
    return bracket ? pn_trimmed((pn_slice){heading.at, (size_t)(bracket - heading.at)}) : heading;
}

/* Where the field starts: the longest one that ends the heading, or else its last word. */
static size_t start_of_field(pn_slice heading)
{
    size_t last_word = 0;
    for (size_t at = 0; at < heading.length; at++) {
        if (at && !strchr(" .:_", heading.at[at - 1]))
            continue;
        if (pn_field_named(pn_word_of((pn_slice){heading.at + at, heading.length - at}).text))
            return at;
        last_word = at && heading.at[at - 1] != '_' ? at : last_word;
    }
    return last_word;
}

static int score_header(const pn_sheet *sheet)
{
    int known = 0;
    for (pn_index i = 0; i < sheet->starts.count; i++) {
        pn_word unit;
        const pn_slice heading = without_unit(pn_sheet_cell(sheet, i), &unit);
        const size_t start = start_of_field(heading);
        known +=
            role_of(sheet, i) != ROLES ||
            pn_field_named(pn_word_of((pn_slice){heading.at + start, heading.length - start}).text);
    }
    return sheet->starts.count > 1 && column_of(sheet, NAME) != PN_NONE ? known : 0;
}

static bool strip_report(pn_slice *text)
{
    const size_t length = strlen("report ");
    if (text->length <= length ||
        !pn_keyword_equal(pn_word_of((pn_slice){text->at, length}).text, "report "))
        return false;
    *text = pn_trimmed((pn_slice){text->at + length, text->length - length});
    return true;
}

/* The field and its element, from their names. A result is added at once, and gives no column. */
static column resolve(pn_scenario_file *file, pn_slice id, pn_slice name, bool report,
                      pn_place place)
{
    const pn_field *named = pn_field_named(pn_word_of(name).text);
    report = report || (named && !named->types);
    column found = {.field = pn_field_wanted(file, name, place, report), .element = PN_NONE};
    if (found.field && (found.field->owner == PN_OF_NETWORK) != !id.length) {
        pn_fault(file->build.faults, place,
                 id.length ? "'%s' is of the whole network; leave out the id"
                           : "'%s' is of one element; name it",
                 found.field->name);
        return (column){0};
    }
    if (!found.field || !id.length)
        return found;
    found.element =
        pn_loose_find(found.field->owner == PN_OF_LINK ? &file->link_ids : &file->node_ids,
                      &file->build, id, place);
    if (found.element == PN_NONE)
        found.element = pn_field_owner(file, found.field->owner, id, place);
    if (found.element != PN_NONE && report)
        pn_scenario_probe(file, found.field, found.element, place);
    return found.element == PN_NONE || report ? (column){0} : found;
}

static column read_heading(pn_scenario_file *file, const pn_sheet *sheet, pn_index index)
{
    pn_word unit;
    pn_slice heading = without_unit(pn_sheet_cell(sheet, index), &unit);
    const bool report = strip_report(&heading);
    const size_t start = start_of_field(heading);
    column found = resolve(file, pn_trimmed((pn_slice){heading.at, start ? start - 1 : 0}),
                           (pn_slice){heading.at + start, heading.length - start}, report,
                           pn_sheet_place(sheet, index));
    found.unit = unit;
    return found;
}

static void read_change(pn_scenario_file *file, pn_sheet *sheet, pn_index scenario,
                        const column *what, pn_index index)
{
    const pn_word value = pn_sheet_number(sheet, index, what->unit.text);
    pn_scenario_change(file, scenario, what->field, what->element, pn_slice_of(value.text),
                       pn_sheet_place(sheet, index));
}

static void read_wide(pn_scenario_file *file, pn_sheet *sheet)
{
    const pn_index width = sheet->starts.count, names = column_of(sheet, NAME);
    column *columns = PN_TAKE(&sheet->faults->arena, column, width);
    bool *unheaded = PN_TAKE(&sheet->faults->arena, bool, width);
    for (pn_index i = 0; i < width && !pn_faults_full(sheet->faults); i++) {
        unheaded[i] = !pn_sheet_cell(sheet, i).length;
        if (i != names && !unheaded[i] && role_of(sheet, i) != NOTES)
            columns[i] = read_heading(file, sheet, i);
    }
    while (pn_sheet_next(sheet)) {
        const pn_index scenario = pn_scenario_named(file, pn_sheet_cell(sheet, names),
                                                    pn_sheet_place(sheet, names), true);
        if (scenario == PN_NONE || !pn_sheet_fits(sheet, width))
            continue;
        if (pn_keyword_equal(pn_sheet_cell(sheet, names).at, "total"))
            pn_remark(sheet->faults, PN_WARNING, "value-assumed", pn_sheet_place(sheet, names),
                      "this row is solved as a scenario; delete it if it only holds sums");
        for (pn_index i = 0; i < width && i < sheet->starts.count; i++)
            if (columns[i].field && pn_sheet_cell(sheet, i).length)
                read_change(file, sheet, scenario, &columns[i], i);
            else if (unheaded[i] && pn_sheet_cell(sheet, i).length)
                pn_remark(sheet->faults, PN_WARNING, "column-unused", pn_sheet_place(sheet, i),
                          "this cell's column has no heading, so it changes nothing");
    }
}

/* Where rows are gathered by name, a slip in one splits its scenario in two. */
static void remark_on_like_names(pn_scenario_file *file)
{
    pn_faults *faults = file->build.faults;
    pn_names met = {0};
    pn_faults_about(faults, NULL, NULL);
    for (pn_index i = 0; i < file->scenarios.count && !faults->arena.failed; i++) {
        const pn_word bare = pn_bare_name(pn_slice_of(file->scenarios.at[i].name));
        const size_t length = strlen(bare.text);
        const char *copy = pn_arena_text(&faults->arena, bare.text, length);
        const pn_index first = copy && length ? pn_names_add(&met, copy, length, i) : i;
        if (pn_allocated(faults, first != PN_NONE) && first != i)
            pn_remark(faults, PN_WARNING, "value-assumed", (pn_place){file->lines.at[i], 1},
                      "'%.80s' is solved apart from '%.80s' of line %d; if they are one scenario, "
                      "copy one name over the other",
                      file->scenarios.at[i].name, file->scenarios.at[first].name,
                      file->lines.at[first]);
    }
    pn_names_free(&met);
}

/* A row with no name goes on with the scenario above it. */
static void read_long(pn_scenario_file *file, pn_sheet *sheet)
{
    const pn_index width = sheet->starts.count, names = column_of(sheet, NAME);
    const pn_index elements = column_of(sheet, ELEMENT), fields = column_of(sheet, FIELD);
    const pn_index values = column_of(sheet, VALUE);
    pn_index scenario = PN_NONE;
    while (pn_sheet_next(sheet)) {
        pn_word unit;
        pn_slice field = without_unit(pn_sheet_cell(sheet, fields), &unit);
        const bool report = strip_report(&field);
        const pn_slice name = pn_sheet_cell(sheet, names), id = pn_sheet_cell(sheet, elements);
        const bool states = field.length || id.length || pn_sheet_cell(sheet, values).length;
        if (name.length)
            scenario = pn_scenario_named(file, name, pn_sheet_place(sheet, names), false);
        if (!pn_sheet_fits(sheet, width) || !states)
            continue;
        column what = resolve(file, id, field, report, pn_sheet_place(sheet, fields));
        what.unit = unit;
        if (what.field && scenario == PN_NONE)
            pn_scenario_named(file, name, pn_sheet_place(sheet, names), false);
        else if (what.field)
            read_change(file, sheet, scenario, &what, values);
    }
    remark_on_like_names(file);
}

bool pn_scenarios_from_csv(pn_scenario_file *file, const pn_text *text)
{
    pn_sheet sheet;
    const bool found = pn_sheet_open(&sheet, text, file->build.faults, score_header);
    if (found && column_of(&sheet, FIELD) != PN_NONE && column_of(&sheet, VALUE) != PN_NONE)
        read_long(file, &sheet);
    else if (found)
        read_wide(file, &sheet);
    pn_sheet_close(&sheet);
    return found;
}
