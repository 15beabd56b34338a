/* Which column of a register gives what. The user's word comes first. Then the best heading wins,
 * among the columns that hold anything of use. */
#include "parse/tables/register.h"

enum { MOST_CANDIDATES = 64 };

typedef struct {
    pn_index column;
    pn_heading_meaning meaning;
    bool named;
    pn_index usable; /* cells; counted past 1 only for ids */
    uint64_t pipes;  /* of ids: a hash of the links that they name, row by row */
    pn_date_tally dates;
} candidate;

typedef struct {
    candidate at[MOST_CANDIDATES + PN_ASSET_FIELDS];
    pn_index count;
} candidates;

static bool is_exactly(pn_slice cell, pn_slice heading)
{
    return cell.length == heading.length && memcmp(cell.at, heading.at, cell.length) == 0;
}

/* The column of the row in hand with this heading, or else with its letters; or PN_NONE. */
static pn_index column_headed(const pn_sheet *sheet, pn_slice heading)
{
    const pn_word letters = heading.length ? pn_letters_of(heading) : (pn_word){""};
    pn_index found = PN_NONE;
    for (pn_index i = 0; heading.length && i < sheet->starts.count; i++) {
        const pn_slice cell = pn_sheet_cell(sheet, i);
        if (is_exactly(cell, heading))
            return i;
        if (found == PN_NONE && *letters.text &&
            strcmp(pn_letters_of(cell).text, letters.text) == 0)
            found = i;
    }
    return found;
}

/* How many fields the row has a heading for, besides the id. A named one counts twice. */
static int score_header(const pn_sheet *sheet, const void *context)
{
    const pn_register_options *given = context;
    int points[PN_ASSET_FIELDS + 1] = {0}, sum = 0;
    for (pn_index i = 0; i < sheet->starts.count; i++)
        points[pn_register_heading(pn_sheet_cell(sheet, i)).field] = 1;
    bool any_named = false;
    for (pn_asset_field field = PN_ASSET_ID; field < PN_ASSET_AGE_UNIT; field++) {
        if (column_headed(sheet, given->headings[field]) != PN_NONE)
            points[field] = 2;
        any_named |= given->headings[field].length > 0;
        sum += points[field];
    }
    /* With a name that is wrong, the header is still wanted for saying so. */
    return points[PN_ASSET_ID] || (any_named && sum > 1) ? sum - 1 : 0;
}

static bool list_named(pn_register *in, candidates *all)
{
    pn_sheet *sheet = &in->sheet;
    for (pn_asset_field field = PN_ASSET_ID; field < PN_ASSET_FIELDS; field++) {
        const pn_slice heading = in->given.headings[field];
        const pn_index column = column_headed(sheet, heading);
        if (column != PN_NONE) {
            /* AGE_M (months) keeps its unit. */
            const pn_heading_meaning guessed = pn_register_heading(pn_sheet_cell(sheet, column));
            const pn_word aside = pn_heading_of(pn_sheet_cell(sheet, column)).aside;
            const double own = guessed.field == PN_ASSET_AGE && guessed.fit != PN_HEADING_OTHER
                                   ? guessed.years
                                   : pn_years_in_unit(pn_slice_of(aside.text));
            const double years = pn_given_or(in->given.years, pn_given_or(own, 1.0));
            all->at[all->count++] = (candidate){
                .column = column,
                .meaning = {.field = field, .years = years, .counted_in = guessed.counted_in},
                .named = true};
        } else if (heading.length) {
            pn_name_list headings = {0};
            for (pn_index i = 0; i < sheet->width; i++)
                pn_name_list_add(&headings, "'%.*s'", PN_QUOTED(sheet->columns[i].heading));
            pn_fault(sheet->faults, pn_sheet_place(sheet, 0),
                     "no column is headed '%.*s'; there are %s", PN_QUOTED(heading),
                     pn_name_list_text(&headings));
        }
    }
    return !sheet->faults->errors;
}

static void list_guessed(pn_register *in, candidates *all)
{
    const pn_index named = all->count;
    for (pn_index i = 0; i < in->sheet.width; i++) {
        const pn_heading_meaning meaning = pn_register_heading(in->sheet.columns[i].heading);
        bool taken = meaning.field != PN_ASSET_FIELDS && in->given.named[meaning.field];
        for (pn_index j = 0; j < named; j++)
            taken |= all->at[j].column == i;
        if (meaning.of_lining && !taken)
            pn_remark(in->sheet.faults, PN_WARNING, "column-unused", pn_sheet_place(&in->sheet, i),
                      "'%.*s' tells of linings, which are not read; a lined pipe needs a material "
                      "such as cement-lined, or it is aged as if bare",
                      PN_QUOTED(in->sheet.columns[i].heading));
        if (!taken && meaning.field != PN_ASSET_FIELDS && all->count < MOST_CANDIDATES)
            all->at[all->count++] = (candidate){.column = i, .meaning = meaning};
    }
}

static void count_cell(pn_register *in, candidate *one)
{
    const pn_slice cell = pn_sheet_cell(&in->sheet, one->column);
    const pn_asset_field field = one->meaning.field;
    if (field == PN_ASSET_LAID)
        pn_dates_count(&one->dates, cell.at);
    if (field == PN_ASSET_ID) {
        const pn_index link = pn_loose_match(&in->ids, &in->build, cell);
        one->usable += link != PN_NONE;
        one->pipes = 1000003 * one->pipes + (uint64_t)(link + 1);
    } else if (cell.length && !one->usable) {
        one->usable = pn_register_suits(in, field, cell);
    }
}

/* A first pass over the rows. */
static void survey(pn_register *in, candidates *all)
{
    while (pn_sheet_next(&in->sheet))
        for (pn_index i = 0; i < all->count; i++)
            count_cell(in, &all->at[i]);
    pn_sheet_rewind(&in->sheet);
}

static bool is_better(const candidate *a, const candidate *b)
{
    const bool a_vague = a->meaning.fit >= PN_HEADING_VAGUE,
               b_vague = b->meaning.fit >= PN_HEADING_VAGUE;
    if (a_vague != b_vague)
        return b_vague;
    if (!a->usable != !b->usable)
        return a->usable;
    return a->meaning.fit != b->meaning.fit ? a->meaning.fit < b->meaning.fit
                                            : a->meaning.rank < b->meaning.rank;
}

static const candidate *best_for(const candidates *all, pn_asset_field field)
{
    const candidate *best = NULL;
    for (const candidate *one = all->at; one < all->at + all->count; one++)
        if (one->meaning.field == field && one->meaning.fit != PN_HEADING_OTHER &&
            (one->usable || one->meaning.fit != PN_HEADING_VAGUE) &&
            (!best || is_better(one, best)))
            best = one;
    return best;
}

static void remark_on_chosen(const pn_register *in, const candidate *chosen)
{
    const pn_sheet *sheet = &in->sheet;
    if (chosen->meaning.fit == PN_HEADING_QUALIFIED ||
        (chosen->meaning.counted_in && isnan(in->build.net->year)))
        pn_column_aside_unused(sheet, chosen->column);
    else if (chosen->meaning.fit == PN_HEADING_VAGUE && chosen->meaning.field == PN_ASSET_LAID)
        pn_remark(sheet->faults, PN_WARNING, "heading-assumed",
                  pn_sheet_place(sheet, chosen->column),
                  "'%.*s' is taken for the date laid, since no other column gives one or an age; "
                  "if it is the date of a survey or the like, the pipes are taken as too young",
                  PN_QUOTED(sheet->columns[chosen->column].heading));
    else if (chosen->meaning.fit == PN_HEADING_VAGUE && chosen->meaning.field == PN_ASSET_MATERIAL)
        pn_remark(sheet->faults, PN_WARNING, "heading-assumed",
                  pn_sheet_place(sheet, chosen->column),
                  "'%.*s' is taken for the material, since it holds the name or code of one",
                  PN_QUOTED(sheet->columns[chosen->column].heading));
}

static bool is_twin(const pn_sheet *sheet, const candidate *a, const candidate *b)
{
    return a->meaning.fit == PN_HEADING_USUAL && b->meaning.fit == PN_HEADING_USUAL &&
           a->meaning.years == b->meaning.years &&
           strcmp(pn_heading_of(sheet->columns[a->column].heading).name.text,
                  pn_heading_of(sheet->columns[b->column].heading).name.text) == 0;
}

static bool is_rival(const candidate *loser, const candidate *chosen)
{
    if (loser->meaning.field == PN_ASSET_ID)
        return 2 * loser->usable > chosen->usable && loser->pipes != chosen->pipes;
    return loser->usable &&
           (loser->meaning.fit < PN_HEADING_VAGUE || loser->meaning.fit == chosen->meaning.fit);
}

/* `chosen` is NULL if the field has no column. */
static void remark_on_loser(const pn_register *in, const candidate *loser, const candidate *chosen)
{
    const pn_sheet *sheet = &in->sheet;
    const pn_asset_field field = loser->meaning.field;
    const pn_slice heading = sheet->columns[loser->column].heading;
    const pn_place place = pn_sheet_place(sheet, loser->column);
    if (chosen && !sheet->guessed && is_twin(sheet, loser, chosen))
        pn_fault(sheet->faults, place, "two columns are headed '%.*s'; rename one",
                 PN_QUOTED(heading));
    else if (chosen && is_rival(loser, chosen))
        pn_remark_each(sheet->faults, PN_ASSET_FIELDS, "heading-assumed", place,
                       "'%.*s' is read as %s, but '%.*s' could be too; if that is the one, name it "
                       "as the column",
                       PN_QUOTED(sheet->columns[chosen->column].heading),
                       pn_asset_field_names[field], PN_QUOTED(heading));
    else if (!chosen && loser->usable && !loser->meaning.of_lining && field != PN_ASSET_AGE_UNIT)
        pn_remark_each(sheet->faults, PN_ASSET_FIELDS, "column-unused", place,
                       "'%.*s' is not read as %s, since %s; if it should be, name it as the column",
                       PN_QUOTED(heading), pn_asset_field_names[field],
                       loser->meaning.fit < PN_HEADING_VAGUE ? "a column of ages is named"
                                                             : "it may mean something else");
}

static const char *use_of(const candidate *chosen, bool has_unit_column)
{
    const double years = chosen->meaning.years;
    if (chosen->meaning.field != PN_ASSET_AGE || has_unit_column)
        return pn_asset_field_names[chosen->meaning.field];
    return years == 1.0   ? "age in years"
           : years > 0.05 ? "age in months"
           : years > 0.01 ? "age in weeks"
                          : "age in days";
}

static void choose(pn_register *in, const candidates *all)
{
    const candidate *chosen[PN_ASSET_FIELDS];
    for (pn_asset_field field = PN_ASSET_ID; field < PN_ASSET_FIELDS; field++)
        chosen[field] = best_for(all, field);
    const candidate *age = chosen[PN_ASSET_AGE], *laid = chosen[PN_ASSET_LAID];
    /* A date that is only guessed at gives way to an age, and so does any to an age that is named.
     */
    if (age && laid && !laid->named &&
        (age->named || (age->usable && laid->meaning.fit == PN_HEADING_VAGUE)))
        laid = chosen[PN_ASSET_LAID] = NULL;
    chosen[PN_ASSET_AGE_UNIT] = age ? chosen[PN_ASSET_AGE_UNIT] : NULL;
    in->years = age ? age->meaning.years : 1.0;
    in->counted_in = age && age->meaning.counted_in ? (double)age->meaning.counted_in : NAN;
    in->dates = laid ? laid->dates : (pn_date_tally){0};
    for (pn_asset_field field = PN_ASSET_ID; field < PN_ASSET_FIELDS; field++) {
        in->columns[field] = chosen[field] ? chosen[field]->column : PN_NONE;
        if (!chosen[field])
            continue;
        pn_column_use(&in->sheet, in->columns[field],
                      use_of(chosen[field], chosen[PN_ASSET_AGE_UNIT]));
        remark_on_chosen(in, chosen[field]);
    }
    for (const candidate *one = all->at; one < all->at + all->count; one++) {
        const candidate *winner = chosen[one->meaning.field];
        in->sheet.guessed |= one->meaning.fit != PN_HEADING_USUAL ||
                             (winner && one->meaning.rank < winner->meaning.rank);
    }
    for (const candidate *one = all->at; one < all->at + all->count; one++)
        if (one != chosen[one->meaning.field])
            remark_on_loser(in, one, chosen[one->meaning.field]);
}

bool pn_register_open(pn_register *in, const pn_table_file *file)
{
    static const char needed[] =
        "one must have a column of ids, and one or more of material, laid, age, condition and "
        "attack; if they have other headings, name the columns";
    pn_faults *faults = in->build.faults;
    candidates all = {.count = 0};
    if (!pn_sheet_open(&in->sheet, file, faults, (pn_header_test){score_header, &in->given})) {
        pn_sheet_refuse(&in->sheet, needed);
        return false;
    }
    if (!list_named(in, &all))
        return false;
    list_guessed(in, &all);
    survey(in, &all);
    choose(in, &all);
    if (in->columns[PN_ASSET_ID] == PN_NONE)
        return pn_fault(faults, pn_sheet_place(&in->sheet, 0),
                        "no heading is known to be that of the pipes' ids; name their column");
    pn_columns_report(&in->sheet, PN_NOTE);
    return true;
}
