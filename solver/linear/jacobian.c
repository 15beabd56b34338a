/* Assembling the Jacobian of the heads (Todini and Pilati 1988).
 *
 * Putting each branch's dQ = G e + G (dH_from - dH_to) into continuity at its ends leaves J dH = F:
 *
 *   J_ii = sum of G over the branches at node i
 *   J_ij = -(sum of G over the branches between i and j)
 *   F_i  = sum of (Q + G e) in - sum of (Q + G e) out - demand_i
 *
 * G = 1 / (dh/dQ) is a branch's conductance, with the derivative from core/physics/friction.h.
 * Only -J_ij is stored, and each node's G to the fixed heads. J_ii is their sum. */
#include "solver/linear/factor.h"

void pn_jacobian_assemble(const pn_factors *f, const pn_equations *equations)
{
    const pn_branches b = *equations->branches;
    double *const right = equations->head_step, *const entries = f->entries;
    PN_ZERO(entries, f->start[f->size] + 1);
    for (pn_index node = 0; node < equations->nodes; node++)
        right[node] = -equations->demand[node];
    for (pn_index i = 0; i < b.count; i++) {
        const double flow = b.flow[i] + b.residual_flow[i];
        entries[f->entry_of[i]] += b.conductance[i];
        right[b.from[i]] -= flow;
        right[b.to[i]] += flow;
    }
    for (pn_index i = 0; i < equations->anchor_count; i++)
        entries[f->start[equations->anchors[i] + 1] - 1] += PN_ANCHOR_CONDUCTANCE;
    for (pn_index node = 0; equations->leak > 0.0 && node < f->size; node++)
        entries[f->start[node + 1] - 1] += equations->leak;
}

/* A conductance that acts on the head at `node` alone, along a branch to `other`. */
static void add_one_sided(const pn_factors *f, pn_index branch, pn_index node, pn_index other,
                          double conductance)
{
    const pn_index entry = f->entry_of[branch];
    if (node < f->size && node < other)
        f->entries[entry] += conductance;
    else if (node < f->size && node > other)
        f->reverse[entry - f->start[f->first_regulated]] += conductance;
}

void pn_jacobian_add_regulators(const pn_factors *f, const pn_equations *equations)
{
    const pn_branches *b = equations->branches;
    const pn_index base = f->start[f->first_regulated];
    PN_COPY(f->reverse, f->entries + base, f->start[f->size] - base);
    for (pn_index i = 0; i < equations->regulator_count; i++) {
        const pn_regulator r = equations->regulators[i];
        add_one_sided(f, r.branch, b->from[r.branch], b->to[r.branch], r.from_only);
        add_one_sided(f, r.branch, b->to[r.branch], b->from[r.branch], r.to_only);
    }
}
