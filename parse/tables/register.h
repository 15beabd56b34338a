/* What the files that read an asset register share. */
#ifndef PN_REGISTER_H
#define PN_REGISTER_H

#include "parse/tables/headings.h"
#include "parse/tables/loose.h"
#include "parse/text/year.h"

typedef enum {
    PN_ASSET_ID,
    PN_ASSET_MATERIAL,
    PN_ASSET_LAID,
    PN_ASSET_AGE,
    PN_ASSET_CONDITION,
    PN_ASSET_ATTACK,
    PN_ASSET_AGE_UNIT,
    PN_ASSET_FIELDS /* also: none of them */
} pn_asset_field;

extern const char *const pn_asset_field_names[PN_ASSET_FIELDS];

/* ---- register_headings.c: what a heading means ---- */

/* From the best. */
typedef enum {
    PN_HEADING_USUAL,     /* two of these that are alike are an error */
    PN_HEADING_CLEAR,     /* put together from known words */
    PN_HEADING_QUALIFIED, /* with an aside that is not understood */
    PN_HEADING_VAGUE,     /* "Date", "Year", "Pipe type" */
    PN_HEADING_OTHER      /* it looks like the field, but is not: "Year (relined)" */
} pn_heading_fit;

typedef struct {
    pn_asset_field field;
    pn_heading_fit fit;
    int rank;     /* among those of one fit, the lower wins */
    double years; /* in the unit of an age */
    bool of_lining;
    int counted_in; /* the year of "Age (in 2020)"; or 0 */
} pn_heading_meaning;

pn_heading_meaning pn_register_heading(pn_slice cell);
/* The years in a unit such as "months"; NAN if it is none. */
double pn_years_in_unit(pn_slice unit);

/* ---- register_options.c: what the user says of it ---- */

enum { PN_MOST_CODES = 1000 };

/* `value` is a material, condition or attack. The field PN_ASSET_FIELDS is "not known". */
typedef struct {
    pn_word code;
    pn_asset_field field;
    pn_index value;
    bool used;
} pn_asset_code;

typedef struct {
    bool named[PN_ASSET_FIELDS];
    pn_slice headings[PN_ASSET_FIELDS]; /* if named; empty for "no column" */
    double years;                       /* in the unit of the named age; NAN if none is given */
    pn_asset_code *codes;
    pn_index code_count;
} pn_register_options;

/* The codes go in `arena`. */
pn_status pn_register_options_read(pn_register_options *read, const pn_network *net,
                                   const pn_options *options, pn_arena *arena, pn_log *log);

/* ---- The register being read ---- */

typedef struct {
    const char *name;
    pn_index material; /* PN_NONE: unknown */
    bool blank, reported;
} pn_material_met;

typedef struct {
    pn_builder build;
    pn_sheet sheet;
    pn_register_options given;
    pn_index columns[PN_ASSET_FIELDS];
    double years;        /* in the unit of the column of ages */
    double counted_in;   /* the year in which they hold; NAN for the network's */
    pn_date_tally dates; /* of the column of dates */
    pn_loose_ids ids;
    pn_names material_names; /* to places in `materials` */
    PN_LIST_OF(pn_material_met) materials;
    pn_index strangers; /* unknown materials */
} pn_register;

/* register_columns.c. Find the header and choose the columns. False after an error. */
bool pn_register_open(pn_register *in, const pn_table_file *file);

/* register_cells.c. Each reads the row in hand, and gives PN_NONE or NAN where it says nothing. */

/* False if the material is unknown. */
bool pn_register_material(pn_register *in, pn_index *material);
double pn_register_laid(pn_register *in);
double pn_register_age(pn_register *in);
/* A condition or attack. */
pn_index pn_register_grade(pn_register *in, pn_asset_field field);
/* Whether a cell could be read as this field, which is not the id. It gives no finding. */
bool pn_register_suits(pn_register *in, pn_asset_field field, pn_slice cell);
/* Say what the codes were taken for, and which of the user's were never met. */
void pn_register_report_codes(const pn_register *in);

#endif
