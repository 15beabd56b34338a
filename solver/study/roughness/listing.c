/* The built-in tables, and the published ones that are only for looking up. */
#include "core/base/table.h"
#include "core/model/network.h"
#include "core/physics/fittings.h"

static pn_table *names_table(void)
{
    static const pn_column columns[] = {{"material", "Material", PN_CELL_TEXT, PN_PLAIN},
                                        {"modulus_pa", "Modulus", PN_CELL_NUMBER, PN_MODULUS},
                                        {"aliases", "Also called", PN_CELL_TABLE, PN_PLAIN}};
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (pn_index i = 0; i < pn_built_in_count(); i++) {
        const pn_built_in *material = pn_built_in_at(i);
        pn_table_put_text(table, material->table.name);
        pn_table_put_number(table, material->table.modulus);
        pn_table *aliases = pn_table_create_list(PN_CELL_TEXT, PN_PLAIN);
        for (int j = 0; j < PN_MOST_ALIASES && material->aliases[j]; j++)
            pn_table_put_text(aliases, material->aliases[j]);
        pn_table_put_inner(table, aliases);
    }
    return table;
}

static double printed_c(const pn_c_row *row, double diameter)
{
    for (pn_index i = 0; i < row->point_count; i++)
        if (row->point_count == 1 || row->points[i].x == diameter)
            return row->points[i].y;
    return NAN;
}

static pn_table *c_table(void)
{
    static const double diameters[] = {0.025, 0.076, 0.152, 0.305, 0.610, 1.219};
    static const pn_column columns[] = {{"material", "Material", PN_CELL_TEXT, PN_PLAIN},
                                        {"age_years", "Age", PN_CELL_NUMBER, PN_COUNT},
                                        {"attack", "Attack", PN_CELL_TEXT, PN_PLAIN},
                                        {"c_25mm", "25 mm", PN_CELL_NUMBER, PN_COUNT},
                                        {"c_76mm", "76 mm", PN_CELL_NUMBER, PN_COUNT},
                                        {"c_152mm", "152 mm", PN_CELL_NUMBER, PN_COUNT},
                                        {"c_305mm", "305 mm", PN_CELL_NUMBER, PN_COUNT},
                                        {"c_610mm", "610 mm", PN_CELL_NUMBER, PN_COUNT},
                                        {"c_1219mm", "1219 mm", PN_CELL_NUMBER, PN_COUNT},
                                        {"source", "Source", PN_CELL_TEXT, PN_PLAIN}};
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (pn_index i = 0; i < pn_built_in_count(); i++) {
        const pn_built_in *material = pn_built_in_at(i);
        for (pn_index j = 0; j < material->table.row_count; j++) {
            const pn_c_row *row = &material->table.rows[j];
            pn_table_put_text(table, material->table.name);
            pn_table_put_number(table, row->age);
            pn_table_put_text(table, row->attack ? pn_attack_names[row->attack] : NULL);
            for (pn_index d = 0; d < PN_LENGTH_OF(diameters); d++)
                pn_table_put_number(table, printed_c(row, diameters[d]));
            pn_table_put_text(table, material->c_source);
        }
    }
    return table;
}

static pn_table *k_table(void)
{
    static const pn_column columns[] = {{"material", "Material", PN_CELL_TEXT, PN_PLAIN},
                                        {"good_m", "Good", PN_CELL_NUMBER, PN_ROUGHNESS},
                                        {"normal_m", "Normal", PN_CELL_NUMBER, PN_ROUGHNESS},
                                        {"poor_m", "Poor", PN_CELL_NUMBER, PN_ROUGHNESS},
                                        {"source", "Source", PN_CELL_TEXT, PN_PLAIN}};
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (pn_index i = 0; i < pn_built_in_count(); i++) {
        const pn_built_in *material = pn_built_in_at(i);
        const double *k = material->table.k;
        if (!material->k_source)
            continue;
        pn_table_put_text(table, material->table.name);
        for (pn_condition condition = PN_GOOD; condition <= PN_POOR; condition++)
            pn_table_put_number(table, fmax(k[condition], k[PN_CONDITION_UNSTATED]));
        pn_table_put_text(table, material->k_source);
    }
    return table;
}

typedef struct {
    const char *texts[2]; /* the second may be NULL */
    double numbers[7];
} printed_row;

static pn_table *printed_table(const pn_column *columns, pn_index width, const printed_row *rows,
                               pn_index count)
{
    pn_table *table = pn_table_create(PN_ROWS, columns, width);
    for (const printed_row *row = rows; row < rows + count; row++) {
        const pn_index texts = row->texts[1] ? 2 : 1;
        for (pn_index i = 0; i < texts; i++)
            pn_table_put_text(table, row->texts[i]);
        for (pn_index i = 0; i < width - texts; i++)
            pn_table_put_number(table, row->numbers[i]);
    }
    return table;
}

static pn_table *bhatt_table(void)
{
    static const pn_column columns[] = {{"pipe", "Pipe", PN_CELL_TEXT, PN_PLAIN},
                                        {"age_years", "Age", PN_CELL_NUMBER, PN_COUNT},
                                        {"min_c", "Least C", PN_CELL_NUMBER, PN_COUNT},
                                        {"max_c", "Greatest C", PN_CELL_NUMBER, PN_COUNT}};
    static const printed_row rows[] = {
        {{"extremely smooth"}, {NAN, 140, 140}}, {{"concrete or cement lined"}, {NAN, 120, 140}},
        {{"wood stave"}, {NAN, 120, 120}},       {{"welded steel"}, {NAN, 120, 120}},
        {{"riveted steel"}, {NAN, 110, 110}},    {{"cast iron"}, {0, 130, 130}},
        {{"cast iron"}, {5, 120, 120}},          {{"cast iron"}, {10, 110, 110}},
        {{"cast iron"}, {20, 90, 100}},          {{"cast iron"}, {30, 80, 90}}};
    return printed_table(columns, PN_LENGTH_OF(columns), rows, PN_LENGTH_OF(rows));
}

static pn_table *as2200_table(void)
{
    static const pn_column columns[] = {{"material", "Material", PN_CELL_TEXT, PN_PLAIN},
                                        {"condition", "Condition", PN_CELL_TEXT, PN_PLAIN},
                                        {"min_diameter_m", "From", PN_CELL_NUMBER, PN_DIAMETER},
                                        {"max_diameter_m", "To", PN_CELL_NUMBER, PN_DIAMETER},
                                        {"k_m", "k", PN_CELL_NUMBER, PN_ROUGHNESS},
                                        {"c", "AS 2200 C", PN_CELL_NUMBER, PN_COUNT},
                                        {"n", "AS 2200 n", PN_CELL_NUMBER, PN_PLAIN},
                                        {"recommended_c", "Fietz's C", PN_CELL_NUMBER, PN_PLAIN},
                                        {"recommended_n", "Fietz's n", PN_CELL_NUMBER, PN_PLAIN}};
    static const printed_row rows[] = {
        {{"smooth-pipe", "good"}, {0.015, 0.25, 0.003e-3, 160, 0.008, 152.5, 0.0075}},
        {{"smooth-pipe", "poor"}, {0.015, 0.25, 0.015e-3, 155, 0.009, 148, 0.0078}},
        {{"asbestos-cement", "good"}, {0.05, 0.6, 0.015e-3, 155, 0.008, 149, 0.0084}},
        {{"asbestos-cement", "poor"}, {0.05, 0.6, 0.06e-3, 145, 0.011, 140, 0.0091}},
        {{"spun-concrete", "good"}, {0.1, 1.83, 0.03e-3, 150, 0.009, 147.5, 0.0094}},
        {{"spun-concrete", "poor"}, {0.1, 1.83, 0.15e-3, 140, 0.012, 130, 0.0107}},
        {{"uncoated-cast-iron", "good"}, {0.08, 0.625, 0.15e-3, 140, 0.010, 127.5, 0.0099}},
        {{"uncoated-cast-iron", "poor"}, {0.08, 0.625, 0.6e-3, 125, 0.013, 106.5, 0.0113}}};
    return printed_table(columns, PN_LENGTH_OF(columns), rows, PN_LENGTH_OF(rows));
}

static pn_table *fittings_table(void)
{
    static const pn_column columns[] = {{"fitting", "Fitting", PN_CELL_TEXT, PN_PLAIN},
                                        {"minor_loss", "K", PN_CELL_NUMBER, PN_PLAIN}};
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (pn_index i = 0; pn_fitting_name(i); i++) {
        pn_table_put_text(table, pn_fitting_name(i));
        pn_table_put_number(table, pn_fitting_k(i));
    }
    return table;
}

pn_status pn_study_materials(pn_table **table)
{
    pn_table *record = pn_table_create(PN_RECORD, NULL, 0);
    pn_table_add_inner(record, "materials", "Materials", names_table());
    pn_table_add_inner(record, "c_by_age", "C by age, attack and diameter", c_table());
    pn_table_add_inner(record, "k_by_condition", "k by condition", k_table());
    pn_table_add_inner(record, "bhatt", "C by type of pipe (Bhatt 1970)", bhatt_table());
    pn_table_add_inner(record, "as2200",
                       "C and n of AS 2200, and those that Fietz (1986) recommends",
                       as2200_table());
    pn_table_add_inner(record, "fittings", "Fittings", fittings_table());
    return pn_table_finish(record, table);
}
