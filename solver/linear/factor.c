/* Gaussian elimination of the Jacobian, a node at a time. For a node j with pivot d_j = sum of its
 * conductances, and each pair a, b of its later neighbours:
 *
 *   G_ab += G_ja G_jb / d_j        x_a += x_j G_ja / d_j
 *
 * The second is forward substitution, done while the column is in the cache. The column is left as
 * G_ja / d_j, with 1 / d_j in its last place. */
#include "solver/linear/factor.h"

static double pivot_of(const double *column, pn_index length)
{
    double sum = column[0];
    for (pn_index a = 1; a < length; a++)
        sum += column[a];
    return sum;
}

/* ---- Narrow columns ---- */

PN_INLINE const pn_index *eliminate_run(const pn_factors *f, double *x, pn_index j, pn_index end,
                                        pn_index length, const pn_index *target)
{
    double *const entries = f->entries, *column = entries + f->start[j];
    const pn_index *row = f->row + f->start[j];
    for (; j < end; j++, column += length, row += length) {
        const double inverse = 1.0 / pivot_of(column, length), own = x[j];
        x[j] = own * inverse;
#pragma GCC unroll 4
        for (pn_index a = 0; a < length - 1; a++) {
            const double share = column[a] * inverse;
            column[a] = share;
            x[row[a]] += share * own;
#pragma GCC unroll 4
            for (pn_index b = a + 1; b < length; b++)
                entries[*target++] += share * column[b];
        }
        column[length - 1] = inverse;
    }
    return target;
}

static void eliminate_narrow(const pn_factors *f, double *x)
{
    const pn_index *target = f->targets;
    for (pn_index i = 0, j = 0; i < f->run_count; j = f->runs[i++].end) {
        const pn_column_run run = f->runs[i];
        switch (run.length) { /* the usual lengths are unrolled */
        case 2: target = eliminate_run(f, x, j, run.end, 2, target); break;
        case 3: target = eliminate_run(f, x, j, run.end, 3, target); break;
        case 4: target = eliminate_run(f, x, j, run.end, 4, target); break;
        case 5: target = eliminate_run(f, x, j, run.end, 5, target); break;
        default: target = eliminate_run(f, x, j, run.end, run.length, target);
        }
    }
}

/* ---- Wide columns ---- */

/* Where each of the rows from `first` on stands in a later column, counted back from its end. */
static void locate_rows(const pn_factors *f, const pn_index *rows, pn_index first, pn_index count,
                        pn_index column)
{
    const pn_index *const end = f->row + f->start[column + 1], *at = f->row + f->start[column];
    for (pn_index i = first; i < count; i++) {
        while (*at != rows[i])
            at++;
        f->places[i] = (pn_index)(at - end);
    }
}

/* Entry i of the panel's first column, and entry i - k of its column k, are in the same row. */
static void eliminate_panel(const pn_factors *f, double *x, pn_index first, pn_index width,
                            const pn_kernels *kernels)
{
    const pn_index *const rows = f->row + f->start[first];
    const pn_index length = f->start[first + 1] - f->start[first];
    const double *columns[PN_PANEL_WIDTH];
    double inverse[PN_PANEL_WIDTH], scale[PN_PANEL_WIDTH];
    for (pn_index k = 0; k < width; k++) {
        double *const column = f->entries + f->start[first + k] - k;
        for (pn_index earlier = 0; earlier < k; earlier++)
            scale[earlier] = columns[earlier][k - 1] * inverse[earlier];
        kernels->combine(column, columns, scale, k, k, length);
        columns[k] = column;
        inverse[k] = 1.0 / pivot_of(column + k, length - k);
    }
    for (pn_index p = width - 1, located_until = 0; p < length - 1; p++) {
        if (rows[p] >= located_until) {
            locate_rows(f, rows, p + 1, length, rows[p]);
            located_until =
                rows[p] < f->first_regulated ? f->panel_end[rows[p] - f->first_wide] : 0;
        }
        for (pn_index k = 0; k < width; k++)
            scale[k] = columns[k][p] * inverse[k];
        memset(f->sums + p + 1, 0, (size_t)(length - p - 1) * sizeof *f->sums);
        kernels->combine(f->sums, columns, scale, width, p + 1, length);
        double *const target_end = f->entries + f->start[rows[p] + 1];
        for (pn_index i = p + 1; i < length; i++)
            target_end[f->places[i]] += f->sums[i];
    }
    for (pn_index k = 0; k < width; k++) {
        double *const column = f->entries + f->start[first + k] - k;
        const double own = x[first + k];
        x[first + k] = own * inverse[k];
        for (pn_index i = k; i < length - 1; i++) {
            column[i] *= inverse[k];
            x[rows[i]] += column[i] * own;
        }
        column[length - 1] = inverse[k];
    }
}

/* ---- Regulated columns ---- */

static void eliminate_regulated(const pn_factors *f, double *x)
{
    const pn_index base = f->start[f->first_regulated], *target = f->regulated_targets;
    double *const entries = f->entries, *const reverse = f->reverse;
    for (pn_index j = f->first_regulated; j < f->size; j++) {
        const pn_index first = f->start[j], end = f->start[j + 1];
        const double inverse = 1.0 / pivot_of(entries + first, end - first), own = x[j];
        x[j] = own * inverse;
        for (pn_index a = first; a < end - 1; a++) {
            const double out = entries[a] * inverse, in = reverse[a - base] * inverse;
            x[f->row[a]] += out * own;
            for (pn_index b = a + 1; b < end; b++, target++) {
                entries[*target] += in * entries[b];
                reverse[*target - base] += out * reverse[b - base];
            }
            entries[a] = in;
            reverse[a - base] = out;
        }
        entries[end - 1] = inverse;
    }
}

void pn_factors_eliminate(const pn_factors *f, const pn_equations *equations,
                          const pn_kernels *kernels)
{
    double *const x = equations->head_step;
    eliminate_narrow(f, x);
    for (pn_index j = f->first_wide; j < f->first_regulated; j = f->panel_end[j - f->first_wide])
        eliminate_panel(f, x, j, f->panel_end[j - f->first_wide] - j, kernels);
    pn_jacobian_add_regulators(f, equations);
    eliminate_regulated(f, x);
}
