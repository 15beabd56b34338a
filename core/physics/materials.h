/* Tables of roughness by material: the built-in ones, and those that a file defines. */
#ifndef PN_MATERIALS_H
#define PN_MATERIALS_H

#include "core/base/log.h"

typedef enum {
    PN_ATTACK_UNSTATED, /* read as moderate; in a table's row, any attack */
    PN_SLIGHT,
    PN_MODERATE,
    PN_APPRECIABLE,
    PN_SEVERE
} pn_attack;

typedef enum { PN_CONDITION_UNSTATED, PN_GOOD, PN_NORMAL, PN_POOR } pn_condition;

/* As files spell them, by enum value; the first of each is "". */
extern const char *const pn_attack_names[5], *const pn_condition_names[4];

/* C against diameter at one age and attack. A single point holds for every diameter. */
typedef struct {
    double age;
    pn_attack attack;
    const pn_point *points; /* diameter, C; rising in diameter */
    pn_index point_count;
} pn_c_row;

/* A file's own material. It has C, k or n, or several. */
typedef struct {
    const char *name;
    const pn_c_row *rows; /* rising in age */
    pn_index row_count;
    double k[4];    /* by pn_condition; NAN where not given */
    double n;       /* or NAN */
    double modulus; /* of the wall, Pa; or NAN */
    pn_place place;
} pn_material;

/* The everyday name of what a utility's code or description surely means, or NULL. */
const char *pn_material_of_code(const char *code);

enum { PN_MOST_ALIASES = 9 };

/* A built-in material. */
typedef struct {
    pn_material table;
    const char *aliases[PN_MOST_ALIASES]; /* the rest are NULL */
    const char *c_source, *k_source;
    bool corrodes; /* unlined metal for which no table gives the effect of age */
} pn_built_in;

/* NULL past the last, and so for a network's own material. */
const pn_built_in *pn_built_in_at(pn_index material);
pn_index pn_built_in_count(void);

/* A value read from a material's table, and how the pipe lay outside the table. */
typedef struct {
    double value; /* NAN if the table has no such coefficient */
    bool off_diameter, off_age, off_attack, off_condition;
} pn_reading;

/* Whether the table gives C at more than one age. */
bool pn_material_ages(const pn_material *material);
/* Linear in age and in the logarithm of the diameter, and held at the table's edges. */
pn_reading pn_material_c(const pn_material *material, double diameter, double age,
                         pn_attack attack);
/* Unstated is normal, which is the geometric mean of good and poor where only they are given. */
pn_reading pn_material_k(const pn_material *material, pn_condition condition);

#endif
