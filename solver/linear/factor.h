/* LDL' of the Jacobian of the heads, as the star-mesh transform.
 *
 * A column holds the conductances from its node to the later nodes and, last, to the fixed heads.
 * Its pivot is their sum (Grassmann, Taksar and Heyman 1985). Nothing is ever subtracted, so no
 * digits are lost however much the conductances differ, and no pivoting is needed.
 *
 * Columns come in three classes, in this order:
 *   narrow     by level of the elimination tree, each update's target listed in advance;
 *   wide       in dense panels, where such lists would outgrow the cache;
 *   regulated  a regulator's nodes and those above them, where the matrix is not symmetric. */
#ifndef PN_FACTOR_H
#define PN_FACTOR_H

#include "solver/linear/equations.h"

enum { PN_PANEL_WIDTH = 32 };

/* Columns up to `end` that each have `length` entries. */
typedef struct {
    pn_index end, length;
} pn_column_run;

typedef struct {
    pn_index size, first_wide, first_regulated;
    pn_index *start, *row; /* the row of the fixed heads is `size` */
    pn_column_run *runs;   /* of the narrow columns */
    pn_index run_count;
    pn_index *panel_end; /* for each wide column, where its panel ends */
    pn_index *targets;   /* for each pair of entries in a narrow or regulated column */
    pn_index *regulated_targets;
    pn_index *entry_of; /* for each branch; one past the last entry if it has none */
    double *entries;    /* from the column's node to the row's */
    double
        *reverse; /* the other way, for the entries of regulated columns, from the first of them */
    double *sums; /* room for one wide column */
    pn_index *places;
} pn_factors;

/* ---- analyse.c: once for a topology ---- */

/* Chooses the order of elimination. The caller must renumber node i as order[i], in the branches
 * too, before solving. NULL if memory ran out. */
pn_factors *pn_factors_create(const pn_equations *equations, pn_index *order, pn_arena *arena);
/* Eliminating a node joins each two of its neighbours. A target is where such a conductance is
 * kept. */
int64_t pn_factors_count_targets(const pn_factors *f, pn_index first, pn_index end);
/* Those of the columns from `first` up to `end`, or NULL. */
pn_index *pn_factors_list_targets(const pn_factors *f, pn_index first, pn_index end,
                                  pn_arena *arena);

/* ---- jacobian.c, factor.c and substitute.c. A Newton step is assemble, eliminate, back ---- */

/* Puts J into the factors' entries, and F into the equations' `head_step`. */
void pn_jacobian_assemble(const pn_factors *f, const pn_equations *equations);
/* Elimination calls this when only the regulated columns are left. */
void pn_jacobian_add_regulators(const pn_factors *f, const pn_equations *equations);
/* Factors J, and substitutes F forward. A singular J gives values that are not finite. */
void pn_factors_eliminate(const pn_factors *f, const pn_equations *equations,
                          const pn_kernels *kernels);
/* These two, in turn, solve J y = x in place, for any x and as often as wanted. */
void pn_factors_forward(const pn_factors *f, double *x);
void pn_factors_back(const pn_factors *f, double *x);

#endif
