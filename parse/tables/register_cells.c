/* What the cells of a register say. One that cannot be read is skipped, with a finding. */
#include "parse/tables/register.h"

enum { MOST_NAMED = 100, FEW_NAMED = 10 };

static pn_slice cell_of(const pn_register *in, pn_asset_field field)
{
    return pn_sheet_cell(&in->sheet, in->columns[field]);
}

static pn_place place_of(const pn_register *in, pn_asset_field field)
{
    return pn_sheet_place(&in->sheet, in->columns[field]);
}

/* What the user says that a cell of this field means; or NULL. */
static const pn_asset_code *code_for(pn_register *in, pn_asset_field field, const char *cell)
{
    pn_asset_code *found = NULL, *codes = in->given.codes;
    for (pn_asset_code *code = codes; code < codes + in->given.code_count; code++)
        if ((code->field == field || (code->field == PN_ASSET_FIELDS && !found)) &&
            pn_keyword_equal(code->code.text, cell))
            found = code;
    if (found)
        found->used = true;
    return found;
}

/* Whether the register says in any way that it does not know. */
static bool is_blank(const char *cell, const pn_asset_code *code)
{
    static const char *const blanks[] = {
        "",          "-",       "--",           "?",           "n/a",       "#n/a",
        "na",        "none",    "null",         "nan",         "<null>",    "(null)",
        "\\n",       "unknown", "unk",          "unkn",        "not known", "not recorded",
        "unbekannt", "inconnu", "\xe2\x80\x93", "\xe2\x80\x94"};
    return code ? code->field == PN_ASSET_FIELDS
                : pn_keyword_find(cell, blanks, PN_LENGTH_OF(blanks)) != PN_NONE;
}

/* ---- Materials ---- */

/* Each name is looked up once. NULL if memory ran out. */
static pn_material_met *material_named(pn_register *in, pn_slice name)
{
    pn_faults *faults = in->build.faults;
    const pn_index met = pn_names_find(&in->material_names, name.at, name.length);
    if (met != PN_NONE)
        return &in->materials.at[met];
    const pn_asset_code *code = code_for(in, PN_ASSET_MATERIAL, name.at);
    pn_material_met found = {.name = pn_arena_text(&faults->arena, name.at, name.length),
                             .blank = is_blank(name.at, code)};
    found.material = found.blank ? PN_NONE
                     : code      ? code->value
                                 : pn_material_find(in->build.net, name.at);
    return pn_allocated(faults, found.name && PN_APPEND(in->materials, found) &&
                                    pn_names_add(&in->material_names, found.name, name.length,
                                                 in->materials.count - 1) != PN_NONE)
               ? &in->materials.at[in->materials.count - 1]
               : NULL;
}

bool pn_register_material(pn_register *in, pn_index *material)
{
    pn_material_met *met = material_named(in, cell_of(in, PN_ASSET_MATERIAL));
    *material = met ? met->material : PN_NONE;
    if (!met)
        return false;
    const bool known = met->blank || met->material != PN_NONE;
    if (known && !met->reported && *met->name)
        in->sheet.guessed |= pn_material_named(in->build.net, met->name) == PN_NONE;
    if (!known && !met->reported) {
        const char *nearest =
            in->strangers++ < MOST_NAMED ? pn_material_nearest(in->build.net, met->name) : NULL;
        pn_remark_each(in->build.faults, MOST_NAMED, "unknown-material",
                       place_of(in, PN_ASSET_MATERIAL),
                       "material '%.60s' is not known, so the pipes of it stay as they were%s",
                       met->name, pn_hint(nearest, "give this code a meaning").text);
    }
    met->reported = true;
    return known;
}

void pn_register_report_codes(const pn_register *in)
{
    pn_name_list taken = {0}, unused = {0};
    for (const pn_material_met *met = in->materials.at;
         in->materials.count && met < in->materials.at + in->materials.count; met++) {
        const char *name = pn_material_name(in->build.net, met->material);
        if (met->reported && name && !pn_keyword_equal(name, met->name))
            pn_name_list_add(&taken, "'%.40s' as %.60s", met->name, name);
    }
    for (pn_index i = 0; i < in->given.code_count; i++)
        if (!in->given.codes[i].used)
            pn_name_list_add(&unused, "'%s'", in->given.codes[i].code.text);
    if (taken.count)
        pn_remark(in->build.faults, PN_NOTE, "materials-used", (pn_place){0, 0},
                  "materials are read so: %s", pn_name_list_text(&taken));
    if (unused.count)
        pn_remark(in->build.faults, PN_NOTE, "code-unused", (pn_place){0, 0},
                  "no cell that is read has the code %s", pn_name_list_text(&unused));
}

/* ---- Dates and ages ---- */

static bool says_no_date(pn_register *in, pn_asset_field field)
{
    const pn_slice cell = cell_of(in, field);
    if (!is_blank(cell.at, code_for(in, field, cell.at)))
        return false;
    if (cell.length)
        pn_remark(in->build.faults, PN_NOTE, "unknown-date", place_of(in, field),
                  "'%.*s' says that its date or age is not known", PN_QUOTED(cell));
    return true;
}

static void remark_on_year(pn_faults *faults, pn_place place, pn_slice cell, pn_year year)
{
    if (year.source == PN_YEAR_FROM_DAY)
        pn_remark(faults, PN_NOTE, "value-assumed", place,
                  "%.*s is read as a spreadsheet's number for a date in %g", PN_QUOTED(cell),
                  year.value);
    else if (year.source == PN_YEAR_DAY_ONE)
        pn_remark(faults, PN_WARNING, "date-suspect", place,
                  "'%.*s' is read as 1900, but often stands for a date that is not known; if so, "
                  "give it as a code that means 'unknown'",
                  PN_QUOTED(cell));
    else if (year.source == PN_YEAR_ROUGH)
        pn_remark_each(faults, FEW_NAMED, "date-suspect", place,
                       "'%.*s' is only roughly a date, and is read as %g", PN_QUOTED(cell),
                       year.value);
    else if (year.source != PN_YEAR_PLAIN)
        pn_remark_each(faults, FEW_NAMED, "date-suspect", place, "'%.*s' is read as %g, but %s",
                       PN_QUOTED(cell), year.value,
                       year.source == PN_YEAR_FROM_STRAY_DAY
                           ? "few others in its column are a spreadsheet's numbers for dates"
                       : year.source == PN_YEAR_AMONG_DAYS
                           ? "most in its column are a spreadsheet's numbers for dates"
                           : "is also what a year becomes in a spreadsheet's cell for dates");
}

double pn_register_laid(pn_register *in)
{
    if (says_no_date(in, PN_ASSET_LAID))
        return NAN;
    const pn_slice cell = cell_of(in, PN_ASSET_LAID);
    const pn_year year = pn_year_in(cell.at, &in->dates);
    if (isnan(year.value))
        pn_remark_each(in->build.faults, FEW_NAMED, "unknown-date", place_of(in, PN_ASSET_LAID),
                       "'%.*s' is not one plain date with a four-digit year, so it is skipped",
                       PN_QUOTED(cell));
    else
        remark_on_year(in->build.faults, place_of(in, PN_ASSET_LAID), cell, year);
    return year.value;
}

/* In years; NAN if it is not an age. `years` is the size of a bare number. */
static double age_in(const char *text, double years)
{
    const char *end = text + strlen(text);
    double number;
    const char *rest = pn_number_scan(text, end, &number);
    if (!rest || number == 9999.0 || (number == 999.0 && years == 1.0))
        return NAN;
    const double age = number * (*rest ? pn_years_in_unit(pn_trimmed(pn_slice_of(rest))) : years);
    const pn_bounds *bounds = &pn_measure_bounds[PN_ANY_AGE];
    return age >= bounds->least && age <= bounds->most ? age : NAN;
}

double pn_register_age(pn_register *in)
{
    if (says_no_date(in, PN_ASSET_AGE))
        return NAN;
    const pn_slice unit = cell_of(in, PN_ASSET_AGE_UNIT);
    const double age = age_in(pn_sheet_number(&in->sheet, in->columns[PN_ASSET_AGE], "").text,
                              unit.length ? pn_years_in_unit(unit) : in->years);
    if (isnan(age))
        pn_remark_each(in->build.faults, FEW_NAMED, "unknown-date", place_of(in, PN_ASSET_AGE),
                       "'%.*s%s%.*s' is not an age, so it is skipped",
                       PN_QUOTED(cell_of(in, PN_ASSET_AGE)), unit.length ? " " : "",
                       PN_QUOTED(unit));
    const double since = in->build.net->year - in->counted_in;
    return isnan(age + since) ? age : fmax(age + since, 0.0);
}

/* ---- Condition and attack ---- */

static pn_index grade_of(pn_asset_field field, const char *word, const pn_asset_code *code)
{
    static const char *const others[][2] = {{"fair", "normal"},    {"average", "normal"},
                                            {"bad", "poor"},       {"very poor", "poor"},
                                            {"very good", "good"}, {"excellent", "good"}};
    if (code)
        return code->field == field ? code->value : PN_NONE;
    if (field == PN_ASSET_ATTACK)
        return pn_keyword_find(word, pn_attack_names, PN_LENGTH_OF(pn_attack_names));
    for (pn_index i = 0; i < PN_LENGTH_OF(others); i++)
        word = pn_keyword_equal(word, others[i][0]) ? others[i][1] : word;
    return pn_keyword_find(word, pn_condition_names, PN_LENGTH_OF(pn_condition_names));
}

pn_index pn_register_grade(pn_register *in, pn_asset_field field)
{
    const char *word = cell_of(in, field).at;
    const pn_asset_code *code = code_for(in, field, word);
    if (is_blank(word, code))
        return PN_NONE;
    const pn_index found = grade_of(field, word, code);
    if (found == PN_NONE)
        pn_remark_each(in->build.faults, FEW_NAMED, "unknown-condition", place_of(in, field),
                       "%s '%.60s' is not known, and is left out; use %s, or give this code a "
                       "meaning",
                       pn_asset_field_names[field], word,
                       field == PN_ASSET_CONDITION ? "good, normal or poor"
                                                   : "slight, moderate, appreciable or severe");
    return found;
}

bool pn_register_suits(pn_register *in, pn_asset_field field, pn_slice cell)
{
    static const pn_date_tally of_days = {.days = 1, .has_late_day = true};
    const pn_material_met *met;
    switch (field) {
    case PN_ASSET_MATERIAL: met = material_named(in, cell); return met && met->material != PN_NONE;
    case PN_ASSET_LAID: return !isnan(pn_year_in(cell.at, &of_days).value);
    case PN_ASSET_AGE: return *cell.at >= '0' && *cell.at <= '9';
    case PN_ASSET_AGE_UNIT: return !isnan(pn_years_in_unit(cell));
    default: return grade_of(field, cell.at, code_for(in, field, cell.at)) != PN_NONE;
    }
}
