/* A pipe's Hazen-Williams C from its material and age, and its k from material and condition.
 *
 * A material's table (materials.c) gives C at some diameters D_i, for some ages t_j and degrees of
 * attack. Among the rows for the pipe's attack,
 *
 *   C(D, t_j) = C_i + (C_i+1 - C_i) ln(D / D_i) / ln(D_i+1 / D_i)
 *   C(D, t)   = C(D, t_j) + (C(D, t_j+1) - C(D, t_j)) (t - t_j) / (t_j+1 - t_j)
 *
 * Beyond the table the value at its edge holds, and the reading says so. */
#include "core/base/memory.h"
#include "core/physics/materials.h"

const char *const pn_attack_names[5] = {"", "slight", "moderate", "appreciable", "severe"};
const char *const pn_condition_names[4] = {"", "good", "normal", "poor"};

bool pn_material_ages(const pn_material *material)
{
    return material->row_count > 1 &&
           material->rows[material->row_count - 1].age > material->rows[0].age;
}

static double read_row(const pn_c_row *row, double diameter, bool *off_diameter)
{
    const pn_point *below = row->points, *last = below + row->point_count - 1;
    /* The slack lets 75 mm and 48 in pass for the printed 76 and 1219 mm. */
    if (below < last && (diameter < 0.98 * below->x || diameter > 1.02 * last->x))
        *off_diameter = true;
    if (!(diameter > below->x))
        return below->y;
    if (diameter >= last->x)
        return last->y;
    while (below[1].x <= diameter)
        below++;
    return below->y +
           (below[1].y - below->y) * log(diameter / below->x) / log(below[1].x / below->x);
}

/* How ill a row suits an attack: 0 if it is for that attack, 1 if for any, then by distance. */
static int misfit(const pn_c_row *row, pn_attack attack)
{
    const int apart = (int)row->attack - (int)attack;
    if (row->attack == PN_ATTACK_UNSTATED)
        return 1;
    return apart < 0 ? 1 - 2 * apart : 2 * apart;
}

/* The row that best suits the attack among those of one age, from `*at`, which it moves on. */
static const pn_c_row *next_row(const pn_material *material, pn_index *at, pn_attack attack)
{
    const pn_c_row *best = &material->rows[(*at)++];
    for (; *at < material->row_count && material->rows[*at].age == best->age; ++*at)
        if (misfit(&material->rows[*at], attack) < misfit(best, attack))
            best = &material->rows[*at];
    return best;
}

pn_reading pn_material_c(const pn_material *material, double diameter, double age, pn_attack attack)
{
    pn_reading c = {.value = NAN};
    if (!material->row_count)
        return c;
    attack = attack == PN_ATTACK_UNSTATED ? PN_MODERATE : attack;
    pn_index at = 0;
    const pn_c_row *younger = next_row(material, &at, attack), *older = younger;
    while (older->age < age && at < material->row_count) {
        younger = older;
        older = next_row(material, &at, attack);
    }
    if (age >= older->age)
        younger = older;
    c.value = read_row(younger, diameter, &c.off_diameter);
    if (older != younger)
        c.value += (read_row(older, diameter, &c.off_diameter) - c.value) * (age - younger->age) /
                   (older->age - younger->age);
    c.off_age = pn_material_ages(material) && (age < younger->age || age > older->age);
    c.off_attack = misfit(younger, attack) > 1 || misfit(older, attack) > 1;
    return c;
}

pn_reading pn_material_k(const pn_material *material, pn_condition condition)
{
    const double *k = material->k;
    const pn_condition wanted = condition == PN_CONDITION_UNSTATED ? PN_NORMAL : condition;
    const double between = sqrt(k[PN_GOOD] * k[PN_POOR]);
    const double fitting[] = {k[condition], k[wanted], k[PN_CONDITION_UNSTATED],
                              wanted == PN_NORMAL ? between : NAN};
    for (pn_index i = 0; i < PN_LENGTH_OF(fitting); i++)
        if (!isnan(fitting[i]))
            return (pn_reading){.value = fitting[i]};
    const double nearest = isnan(k[PN_NORMAL]) ? fmax(k[PN_GOOD], k[PN_POOR]) : k[PN_NORMAL];
    return (pn_reading){.value = nearest, .off_condition = condition != PN_CONDITION_UNSTATED};
}
