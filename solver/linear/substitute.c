/* Forward and back substitution, with the factors that factor.c leaves. */
#include "solver/linear/factor.h"

void pn_factors_forward(const pn_factors *f, double *x)
{
    const pn_index base = f->start[f->first_regulated];
    for (pn_index j = 0; j < f->size; j++) {
        const pn_index last = f->start[j + 1] - 1;
        for (pn_index a = f->start[j]; a < last; a++)
            x[f->row[a]] += (a < base ? f->entries[a] : f->reverse[a - base]) * x[j];
        x[j] *= f->entries[last];
    }
}

/* The nearest rows were found last, so they are added last. */
PN_INLINE void substitute_run(const pn_factors *f, double *x, pn_index first, pn_index j,
                              pn_index length)
{
    const double *column = f->entries + f->start[j];
    const pn_index *row = f->row + f->start[j];
    while (j-- > first) {
        column -= length;
        row -= length;
        double sum = x[j];
#pragma GCC unroll 4
        for (pn_index a = length - 2; a >= 0; a--)
            sum += column[a] * x[row[a]];
        x[j] = sum;
    }
}

void pn_factors_back(const pn_factors *f, double *x)
{
    for (pn_index j = f->size - 1; j >= f->first_wide; j--)
        substitute_run(f, x, j, j + 1, f->start[j + 1] - f->start[j]);
    for (pn_index i = f->run_count - 1; i >= 0; i--) {
        const pn_column_run run = f->runs[i];
        const pn_index first = i ? f->runs[i - 1].end : 0;
        switch (run.length) {
        case 2: substitute_run(f, x, first, run.end, 2); break;
        case 3: substitute_run(f, x, first, run.end, 3); break;
        case 4: substitute_run(f, x, first, run.end, 4); break;
        case 5: substitute_run(f, x, first, run.end, 5); break;
        default: substitute_run(f, x, first, run.end, run.length);
        }
    }
}
