/* Headings as GIS and asset systems write them: INSTALL_DT, YR_BUILT, PipeMatl, Baujahr, or
 * INSTALLDAT as a shapefile cuts it. The whole heading must be made of known words. */
#include "parse/tables/register.h"

#include <stdlib.h>

const char *const pn_asset_field_names[PN_ASSET_FIELDS] = {
    "id", "material", "laid", "age", "condition", "attack", "age unit"};

enum { MOST_USUAL = 16, SHAPEFILE_LETTERS = 10 };

/* The earlier of two wins. */
static const char *const usual[PN_ASSET_FIELDS][MOST_USUAL] = {
    [PN_ASSET_ID] = {"modelid", "pipeid", "linkid", "id", "pipe", "link", "pipename", "pipeno",
                     "pipenumber", "piperef", "assetid", "asset", "facilityid", "name", "label"},
    [PN_ASSET_MATERIAL] = {"material", "pipematerial", "materialtype", "materials", "mat"},
    [PN_ASSET_LAID] = {"laid", "yearlaid", "datelaid", "laidyear", "laiddate", "installed",
                       "yearinstalled", "dateinstalled", "installyear", "installdate",
                       "installationyear", "installationdate", "yearbuilt", "built"},
    [PN_ASSET_AGE] = {"age", "ageyears", "pipeage"},
    [PN_ASSET_CONDITION] = {"condition", "pipecondition", "internalcondition"},
    [PN_ASSET_ATTACK] = {"attack", "degreeofattack"}};

enum {
    START = 1 << 0, /* also of words that change nothing */
    PIPE = 1 << 1,
    ID = 1 << 2,
    CODE = 1 << 3,
    KIND = 1 << 4,
    MATERIAL = 1 << 5,
    LAID = 1 << 6,
    DATE = 1 << 7,
    YEAR = 1 << 8,
    YEARS = 1 << 9,
    MONTHS = 1 << 10,
    WEEKS = 1 << 11,
    DAYS = 1 << 12,
    FIRST = 1 << 13,
    AGE = 1 << 14,
    UNIT = 1 << 15,
    CONDITION = 1 << 16,
    ATTACK = 1 << 17,
    LINING = 1 << 18,
    OTHER = 1 << 19,
    CUT = 1 << 20,
    WATER = 1 << 21,
    TIMES = YEAR | YEARS | MONTHS | WEEKS | DAYS
};

/* A word that is cut short is taken for the first here that it starts. */
static const struct {
    unsigned traits;
    const char *words;
} vocabulary[] = {
    {DATE, "date dt dte dat datum fecha data"},
    {YEAR, "year yr jahr jaar annee an ano anno"},
    {OTHER, "inserted inspected inspection survey surveyed repair repaired replaced replacement "
            "abandoned retired removed created edited modified updated external outside casing "
            "sleeve coating joint bedding old previous proposed planned"},
    {LINING, "lining lined liner relined relining reline rehab rehabilitated rehabilitation "
             "refurbished renovated"},
    {LAID, "laid lay placed cons comm laying installed installation install instal instl inst "
           "built build blt construction construct constr const commissioning commission inservice "
           "inserv insvc bau einbau verlege verlegung inbetriebnahme pose posa aanleg instalacion "
           "installazione"},
    {LAID | DATE, "constructed vintage installd instally commissioned"},
    {MATERIAL, "material materials matrl materl materiel mat matl mater mtl werkstoff materiau "
               "materiaal materiale"},
    {AGE, "age alter yearsinservice leeftijd edad"},
    {CONDITION, "condition cond zustand"},
    {ATTACK, "attack"},
    {ID, "id identifier ident no nr num number nummer ref reference name label key tag"},
    {CODE, "code cd"},
    {KIND, "type typ description desc descr grade rating score degree"},
    {YEARS, "years yrs y a jahre jahren ans"},
    {MONTHS, "months month mths mth mos mo monate monaten mois"},
    {WEEKS, "weeks week wks wk"},
    {DAYS, "days day d tage tagen jours"},
    {UNIT, "unit units uom"},
    {FIRST, "original orig first"},
    {PIPE, "pipe pipes pip wpipe watmain fac equip equipment elem entity main mains watermain "
           "wmain wm link model asset facility feature gis segment element comp mu line rohr "
           "leitung leitungs haltung troncon conduite leiding tuberia"},
    {START, "of de di van in at as on the internal current approx estimated est calculated calc"},
    {WATER, "water"}};

static const struct {
    pn_asset_field field;
    pn_heading_fit fit;
    unsigned needs, allows;
} meanings[] = {{PN_ASSET_ID, PN_HEADING_CLEAR, PIPE | ID, CUT},
                {PN_ASSET_ID, PN_HEADING_CLEAR, PIPE | CODE, CUT},
                {PN_ASSET_ID, PN_HEADING_CLEAR, UNIT | ID, 0},
                {PN_ASSET_MATERIAL, PN_HEADING_CLEAR, MATERIAL, PIPE | CODE | KIND | ID | CUT},
                {PN_ASSET_MATERIAL, PN_HEADING_VAGUE, PIPE | KIND, 0},
                {PN_ASSET_LAID, PN_HEADING_CLEAR, LAID | DATE, PIPE | FIRST | YEAR | CUT},
                {PN_ASSET_LAID, PN_HEADING_CLEAR, LAID | YEAR, PIPE | FIRST | CUT},
                {PN_ASSET_LAID, PN_HEADING_VAGUE, LAID, PIPE | FIRST | CUT},
                {PN_ASSET_LAID, PN_HEADING_VAGUE, YEAR, PIPE},
                {PN_ASSET_LAID, PN_HEADING_VAGUE, DATE, PIPE | YEAR},
                {PN_ASSET_AGE, PN_HEADING_CLEAR, AGE, PIPE | TIMES | CUT},
                {PN_ASSET_AGE_UNIT, PN_HEADING_CLEAR, AGE | UNIT, PIPE | CUT},
                {PN_ASSET_AGE_UNIT, PN_HEADING_VAGUE, UNIT, 0},
                {PN_ASSET_CONDITION, PN_HEADING_CLEAR, CONDITION, PIPE | CODE | KIND | CUT},
                {PN_ASSET_ATTACK, PN_HEADING_CLEAR, ATTACK, PIPE | CODE | KIND | CUT}};

static double years_of(unsigned traits)
{
    switch (traits & TIMES) {
    case YEAR:
    case YEARS: return 1.0;
    case MONTHS: return 1.0 / 12.0;
    case WEEKS: return 7.0 / 365.25;
    case DAYS: return 1.0 / 365.25;
    default: return NAN;
    }
}

static pn_heading_meaning meaning_of(unsigned traits)
{
    /* A water main's age is the pipe's, but water age is a result of a model. */
    if (traits & PIPE || !(traits & AGE))
        traits &= ~(unsigned)WATER;
    const double years = traits & TIMES ? years_of(traits) : 1.0;
    for (pn_index i = 0; i < PN_LENGTH_OF(meanings) && !isnan(years); i++)
        if ((traits & meanings[i].needs) == meanings[i].needs &&
            !(traits & ~(START | meanings[i].needs | meanings[i].allows)))
            return (pn_heading_meaning){meanings[i].field, meanings[i].fit, i, years, false, 0};
    return (pn_heading_meaning){.field = PN_ASSET_FIELDS, .of_lining = traits & LINING};
}

static bool makes_sense(unsigned traits)
{
    return traits & (OTHER | LINING) || meaning_of(traits).field != PN_ASSET_FIELDS;
}

/* The next word of a list, from `at` on, that starts with this letter; or NULL. */
static const char *word_from(const char *list, const char *at, char letter)
{
    while ((at = strchr(at, letter)) != NULL && at > list && at[-1] != ' ')
        at++;
    return at;
}

/* The traits of a word that starts as `rest` does, and makes sense after `so_far`; or 0. */
static unsigned cut_word(const char *rest, unsigned so_far)
{
    const size_t length = strlen(rest);
    for (pn_index i = 0; vocabulary[i].traits != PIPE; i++) {
        const unsigned traits = vocabulary[i].traits;
        const size_t least = traits & (OTHER | LINING | LAID | MONTHS | WEEKS) ? 3 : 1;
        if (traits & so_far || length < least || !makes_sense(so_far | traits))
            continue;
        const char *list = vocabulary[i].words;
        for (const char *word = list; (word = word_from(list, word, *rest)); word++)
            if (strncmp(word, rest, length) == 0)
                return traits | CUT;
    }
    return 0;
}

/* The traits of the words that the letters part into; or 0 if they part into none. */
static unsigned traits_in(const char *letters, bool may_be_cut)
{
    unsigned reached[sizeof(pn_word)] = {START}; /* by how many letters are used up */
    const size_t length = strlen(letters);
    for (size_t at = 0; at < length; at++)
        for (pn_index i = 0; reached[at] && i < PN_LENGTH_OF(vocabulary); i++) {
            const char *list = vocabulary[i].words;
            for (const char *word = list; (word = word_from(list, word, letters[at])); word++) {
                const size_t size = strcspn(word, " ");
                if (strncmp(word, letters + at, size) == 0 && !reached[at + size])
                    reached[at + size] = reached[at] | vocabulary[i].traits;
            }
        }
    /* INSTALL_DA parts into "install", "d" and "a", but is cut from "install date". */
    for (size_t at = 0; may_be_cut && at < length && !makes_sense(reached[length]); at++) {
        const unsigned last = reached[at] ? cut_word(letters + at, reached[at]) : 0;
        if (last)
            return reached[at] | last;
    }
    return reached[length];
}

double pn_years_in_unit(pn_slice unit)
{
    const unsigned traits = traits_in(pn_letters_of(unit).text, false);
    const bool worded = unit.length && pn_lower(*unit.at) >= 'a';
    return worded && !(traits & ~(unsigned)(START | TIMES)) ? years_of(traits) : NAN;
}

static pn_heading_meaning meaning_of_name(const char *name, unsigned traits)
{
    for (pn_asset_field field = PN_ASSET_ID; field < PN_ASSET_FIELDS; field++)
        for (int i = 0; i < MOST_USUAL && usual[field][i]; i++)
            if (strcmp(name, usual[field][i]) == 0)
                return (pn_heading_meaning){field, PN_HEADING_USUAL, i, 1.0, false, 0};
    return meaning_of(traits);
}

/* "dd/mm/yyyy", "TT.MM.JJJJ". */
static bool is_date_pattern(const char *letters)
{
    return !letters[strspn(letters, "dmytjah")] && strpbrk(letters, "yja");
}

/* Takes the year off the end of "asof2020", and returns it; or 0. */
static int cut_year(char *letters)
{
    char *digits = letters + strcspn(letters, "0123456789"), *end;
    const long year = strtol(digits, &end, 10);
    if (*end || year < 1900 || year > 2200)
        return 0;
    *digits = '\0';
    return (int)year;
}

/* The traits of those of its words that are known. */
static unsigned any_traits(const char *text)
{
    unsigned traits = 0;
    for (size_t length; *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, " ,;/_-()[]");
        traits |= traits_in(pn_letters_of((pn_slice){text, length}).text, false);
    }
    return traits;
}

pn_heading_meaning pn_register_heading(pn_slice cell)
{
    const pn_heading heading = pn_heading_of(cell);
    const bool may_be_cut = cell.length == SHAPEFILE_LETTERS && !strpbrk(cell.at, " ([");
    const unsigned traits = traits_in(heading.name.text, may_be_cut);
    pn_heading_meaning meaning = meaning_of_name(heading.name.text, traits);
    pn_word aside = pn_letters_of(pn_slice_of(heading.aside.text));
    if (meaning.field == PN_ASSET_FIELDS)
        meaning.of_lining |= (any_traits(pn_word_of(cell).text) & LINING) != 0;
    if (!*heading.aside.text || meaning.field == PN_ASSET_FIELDS ||
        (meaning.field == PN_ASSET_LAID && is_date_pattern(aside.text)))
        return meaning;

    const int year = meaning.field == PN_ASSET_AGE ? cut_year(aside.text) : 0;
    const unsigned more = *aside.text || year ? traits_in(aside.text, false) : 0;
    pn_heading_meaning whole = meaning_of(more ? traits | more : 0);
    whole.counted_in = meaning.counted_in = year;
    if (whole.field == meaning.field && whole.fit < meaning.fit)
        return whole;
    const unsigned hints = any_traits(heading.aside.text);
    if (whole.field == meaning.field)
        meaning.years = whole.years;
    else if (meaning.fit == PN_HEADING_VAGUE || meaning.field == PN_ASSET_AGE ||
             (meaning.field != PN_ASSET_ID && hints & (LINING | OTHER)))
        meaning.fit = PN_HEADING_OTHER;
    else
        meaning.fit = PN_HEADING_QUALIFIED;
    meaning.of_lining = hints & LINING;
    return meaning;
}
