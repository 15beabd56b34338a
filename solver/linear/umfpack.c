/* The whole Jacobian, factored by UMFPACK. The unknowns are each branch's dQ, then each node's dH.
 * Keeping the flows lets it pivot round conductances that differ beyond a double's precision. */
#include "solver/linear/equations.h"

#include <umfpack.h>

#include <stdlib.h>

/* The terms of a branch, in the order they are listed: its own step, its two heads, and its
 * step in the balance at either end. */
enum { OWN, FROM_HEAD, TO_HEAD, LEAVES, ARRIVES, TERMS };

struct pn_umfpack {
    pn_index size;
    pn_index *start, *row;
    pn_index *entry_of; /* for each term, then each unknown's own */
    double *value, *right, *answer, *work;
    pn_index *index_work;
    void *symbolic;
    double control[UMFPACK_CONTROL];
    pn_arena arena;
};

/* A term at a fixed head is listed as the branch's own, and is always zero. */
static void list_terms(const pn_equations *equations, pn_index *rows, pn_index *columns)
{
    const pn_branches *b = equations->branches;
    for (pn_index i = 0; i < b->count; i++, rows += TERMS, columns += TERMS) {
        const pn_index from = b->from[i] < equations->unknowns ? b->count + b->from[i] : i;
        const pn_index to = b->to[i] < equations->unknowns ? b->count + b->to[i] : i;
        for (int term = 0; term < TERMS; term++)
            rows[term] = columns[term] = i;
        columns[FROM_HEAD] = rows[LEAVES] = from;
        columns[TO_HEAD] = rows[ARRIVES] = to;
    }
    for (pn_index node = 0; node < equations->unknowns; node++)
        rows[node] = columns[node] = b->count + node;
}

pn_umfpack *pn_umfpack_create(const pn_equations *equations)
{
    pn_umfpack *j = calloc(1, sizeof *j);
    if (!j)
        return NULL;
    const pn_index terms = TERMS * equations->branches->count + equations->unknowns;
    j->size = equations->branches->count + equations->unknowns;
    j->start = PN_TAKE(&j->arena, pn_index, j->size + 1);
    j->row = PN_TAKE(&j->arena, pn_index, terms);
    j->entry_of = PN_TAKE(&j->arena, pn_index, terms);
    j->value = PN_TAKE(&j->arena, double, terms);
    j->right = PN_TAKE(&j->arena, double, j->size);
    j->answer = PN_TAKE(&j->arena, double, j->size);
    j->work = PN_TAKE(&j->arena, double, 5 * (size_t)j->size);
    j->index_work = PN_TAKE(&j->arena, pn_index, j->size);
    pn_index *rows = PN_TAKE(&j->arena, pn_index, terms);
    pn_index *columns = PN_TAKE(&j->arena, pn_index, terms);
    if (!j->arena.failed) {
        umfpack_di_defaults(j->control);
        j->control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_UNSYMMETRIC;
        list_terms(equations, rows, columns);
        if (umfpack_di_triplet_to_col(j->size, j->size, terms, rows, columns, NULL, j->start,
                                      j->row, NULL, j->entry_of) == UMFPACK_OK &&
            umfpack_di_symbolic(j->size, j->size, j->start, j->row, NULL, &j->symbolic, j->control,
                                NULL) == UMFPACK_OK)
            return j;
    }
    pn_umfpack_free(j);
    return NULL;
}

void pn_umfpack_free(pn_umfpack *solver)
{
    if (!solver)
        return;
    umfpack_di_free_symbolic(&solver->symbolic);
    pn_arena_free(&solver->arena);
    free(solver);
}

static void add_conductances(pn_umfpack *j, const pn_equations *equations, pn_index branch,
                             double from_only, double to_only)
{
    const pn_index *entry = j->entry_of + TERMS * branch;
    if (equations->branches->from[branch] < equations->unknowns)
        j->value[entry[FROM_HEAD]] -= from_only;
    if (equations->branches->to[branch] < equations->unknowns)
        j->value[entry[TO_HEAD]] += to_only;
}

static void add_to_balance(pn_umfpack *j, const pn_equations *equations, pn_index branch,
                           pn_index node, pn_index entry, double sign)
{
    if (node >= equations->unknowns)
        return;
    j->value[entry] += sign;
    j->right[equations->branches->count + node] -= sign * equations->branches->flow[branch];
}

static void assemble(pn_umfpack *j, const pn_equations *equations)
{
    const pn_branches *b = equations->branches;
    const pn_index *own_entry = j->entry_of + TERMS * b->count;
    memset(j->value, 0, (size_t)j->start[j->size] * sizeof *j->value);
    for (pn_index node = 0; node < equations->unknowns; node++) {
        j->value[own_entry[node]] = equations->leak;
        j->right[b->count + node] = -equations->demand[node];
    }
    for (pn_index i = 0; i < equations->anchor_count; i++)
        j->value[own_entry[equations->anchors[i]]] += PN_ANCHOR_CONDUCTANCE;
    for (pn_index i = 0; i < b->count; i++) {
        const pn_index *entry = j->entry_of + TERMS * i;
        j->value[entry[OWN]] += 1.0;
        j->right[i] = b->residual_flow[i];
        if (b->from[i] == b->to[i])
            continue;
        add_conductances(j, equations, i, b->conductance[i], b->conductance[i]);
        add_to_balance(j, equations, i, b->from[i], entry[LEAVES], 1.0);
        add_to_balance(j, equations, i, b->to[i], entry[ARRIVES], -1.0);
    }
    for (pn_index i = 0; i < equations->regulator_count; i++) {
        const pn_regulator r = equations->regulators[i];
        add_conductances(j, equations, r.branch, r.from_only, r.to_only);
    }
}

pn_status pn_umfpack_solve(pn_umfpack *j, const pn_equations *equations)
{
    const size_t branches = (size_t)equations->branches->count;
    assemble(j, equations);
    void *numeric = NULL;
    int outcome =
        umfpack_di_numeric(j->start, j->row, j->value, j->symbolic, &numeric, j->control, NULL);
    if (outcome == UMFPACK_OK)
        outcome = umfpack_di_wsolve(UMFPACK_A, j->start, j->row, j->value, j->answer, j->right,
                                    numeric, j->control, NULL, j->index_work, j->work);
    umfpack_di_free_numeric(&numeric);
    if (outcome != UMFPACK_OK)
        return outcome == UMFPACK_ERROR_out_of_memory ? PN_NO_MEMORY : PN_NOT_CONVERGED;
    const pn_branches *b = equations->branches;
    for (size_t i = 0; i < branches; i++) /* a held flow must not pick up rounding */
        b->flow_step[i] = b->conductance[i] == 0.0 ? b->residual_flow[i] : j->answer[i];
    for (pn_index i = 0; i < equations->regulator_count; i++) {
        const pn_regulator r = equations->regulators[i];
        if (r.from_only > 0.0 || r.to_only > 0.0)
            b->flow_step[r.branch] = j->answer[r.branch];
    }
    PN_ZERO(equations->head_step, equations->nodes);
    memcpy(equations->head_step, j->answer + branches,
           (size_t)equations->unknowns * sizeof *j->answer);
    return PN_OK;
}
