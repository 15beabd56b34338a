#include "core/materials.h"

#include "core/network.h"

#include <math.h>
#include <string.h>

const char *const pn_attack_names[5] = {"", "slight", "moderate", "appreciable", "severe"};
const char *const pn_condition_names[4] = {"", "good", "normal", "poor"};

static pn_index material_count(const pn_network *net)
{
    return pn_built_in_count() + (net ? net->materials.count : 0);
}

const pn_material *pn_material_at(const pn_network *net, pn_index material)
{
    const pn_built_in *built_in = pn_built_in_at(material);
    if (built_in)
        return &built_in->table;
    const pn_index own = material - pn_built_in_count();
    return net && own >= 0 && own < net->materials.count ? &net->materials.at[own] : NULL;
}

/* The material's names in turn, its proper one first; then NULL. */
static const char *name_of(const pn_network *net, pn_index material, int turn)
{
    const pn_material *table = pn_material_at(net, material);
    const pn_built_in *built_in = pn_built_in_at(material);
    if (turn == 0)
        return table ? table->name : NULL;
    return built_in && turn <= PN_MOST_ALIASES ? built_in->aliases[turn - 1] : NULL;
}

pn_index pn_material_named(const pn_network *net, const char *name)
{
    const pn_index count = material_count(net);
    for (pn_index i = 0; i < count; i++) {
        const pn_index material = (i + pn_built_in_count()) % count;
        const char *known;
        for (int turn = 0; (known = name_of(net, material, turn)); turn++)
            if (pn_keyword_equal(name, known))
                return material;
    }
    return PN_NONE;
}

pn_index pn_material_find(const pn_network *net, const char *name)
{
    const pn_index material = pn_material_named(net, name);
    const char *meant = material == PN_NONE ? pn_material_of_code(name) : NULL;
    return meant ? pn_material_named(net, meant) : material;
}

const char *pn_material_name(const pn_network *net, pn_index material)
{
    /* A file's own material may have taken a built-in one's proper name. */
    const bool may_be_hidden = net && net->materials.count && pn_built_in_at(material);
    const char *name;
    for (int turn = 0; may_be_hidden && (name = name_of(net, material, turn)); turn++)
        if (pn_material_find(net, name) == material)
            return name;
    return name_of(net, material, 0);
}

/* One letter parts GIP from DIP, and two part coated from uncoated. So only a single slip in a
 * long word, past its first letter and in no number, is taken for one. */
static bool is_slip_for(const char *typed, const char *name)
{
    return strlen(name) >= 5 && strlen(typed) >= 4 && pn_lower(*typed) == pn_lower(*name) &&
           !strpbrk(name, "0123456789") && pn_keyword_distance(typed, name) == 1;
}

const char *pn_material_nearest(const pn_network *net, const char *name)
{
    const char *nearest = NULL, *known;
    for (pn_index material = 0; material < material_count(net); material++)
        for (int turn = 0; (known = name_of(net, material, turn)); turn++) {
            if (!is_slip_for(name, known))
                continue;
            if (nearest && pn_material_named(net, nearest) != pn_material_named(net, known))
                return NULL;
            nearest = nearest ? nearest : known;
        }
    return nearest;
}

double pn_material_modulus(const pn_network *net, pn_index material)
{
    const pn_material *table = pn_material_at(net, material);
    return table ? table->modulus : NAN;
}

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
