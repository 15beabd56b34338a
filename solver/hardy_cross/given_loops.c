/* The loops that a file gives. Its check has already seen that their links join up. */
#include "solver/hardy_cross/loop_solver.h"

enum { WORD_BITS = 64 };

/* A loop runs as its first link does, if it can. */
static pn_index start_of(const pn_network *net, const pn_loop *loop)
{
    const pn_link *first = &net->links.at[loop->links[0]];
    pn_index at = first->from;
    for (pn_index i = 0; i < loop->link_count; i++) {
        const pn_link *link = &net->links.at[loop->links[i]];
        if (link->from != at && link->to != at)
            return first->to;
        at = link->from == at ? link->to : link->from;
    }
    const bool ends_well = at == first->from || (net->nodes.at[at].type != PN_JUNCTION &&
                                                 net->nodes.at[first->from].type != PN_JUNCTION);
    return ends_well ? first->from : first->to;
}

/* A link's branch, if the loops may change its flow. */
static pn_index free_branch(const pn_loop_solver *hc, pn_index link)
{
    const pn_system *s = hc->system;
    pn_index branch = s->arc_of[link];
    if (branch == PN_NONE)
        return PN_NONE;
    const pn_device *device = pn_branch_device(s, branch);
    branch += device && device->kind == PN_FORWARD_HALF && device->status != PN_FLOWING;
    const bool reached = pn_in_tree(hc, s->branches.from[branch]);
    return reached && s->branches.free[branch] != 0.0 ? branch : PN_NONE;
}

/* Add a loop unless one of its links is closed. With tank levels among the unknowns, a path
 * between tanks is no loop, and is left out too. */
static bool add_loop(pn_loop_solver *hc, const pn_loop *loop)
{
    const pn_index start = start_of(hc->state->net, loop);
    const pn_system *s = hc->system;
    const pn_index first = hc->legs.count;
    if (!PN_RESERVE(hc->legs, first + loop->link_count))
        return false;
    pn_index at = s->core_of[start];
    for (pn_index i = 0; i < loop->link_count; i++) {
        const pn_index branch = free_branch(hc, loop->links[i]);
        if (branch == PN_NONE) {
            pn_state_trace(hc->state, "loop %s is left out, as the flow in %s is fixed", loop->id,
                           pn_link_id(hc->state->net, loop->links[i]));
            return true;
        }
        hc->legs.at[first + i] = (pn_leg){branch, s->branches.from[branch] == at ? 1 : -1};
        at = pn_leg_end(hc, hc->legs.at[first + i]);
    }
    if (pn_vertex(hc, at) != pn_vertex(hc, s->core_of[start]))
        return true;
    hc->legs.count += loop->link_count;
    return pn_loops_add(hc, loop->id, first);
}

/* Gaussian elimination modulo 2, on the chords that each loop passes. */
typedef struct {
    pn_index *chord_of; /* by branch: 1 + its place among the chords, or 0 */
    uint64_t **row_of;  /* by chord: the row whose last chord it is */
    pn_index words;
    pn_arena arena;
} elimination;

static pn_status cover_chord(pn_loop_solver *hc, elimination *e, const pn_loop *loop)
{
    const pn_circuit *circuit = &hc->circuits.at[hc->circuits.count - 1];
    uint64_t *row = PN_TAKE(&e->arena, uint64_t, e->words);
    if (!row)
        return PN_NO_MEMORY;
    for (pn_index i = 0; i < circuit->count; i++) {
        const pn_index chord = e->chord_of[hc->legs.at[circuit->first + i].branch] - 1;
        if (chord >= 0)
            row[chord / WORD_BITS] |= (uint64_t)1 << chord % WORD_BITS;
    }
    for (pn_index chord = hc->chord_count - 1; chord >= 0; chord--) {
        if (!(row[chord / WORD_BITS] >> chord % WORD_BITS & 1))
            continue;
        if (!e->row_of[chord]) {
            e->row_of[chord] = row;
            hc->covered[chord] = true;
            return PN_OK;
        }
        for (pn_index word = 0; word < e->words; word++)
            row[word] ^= e->row_of[chord][word];
    }
    const pn_topic topic = {PN_ERROR, "bad-loop", loop->id, hc->state->net->file,
                            .place = loop->place};
    pn_log_add(hc->log, topic,
               "loop %s is made up of the loops before it, so it says nothing new; remove it",
               loop->id);
    return PN_BAD_INPUT;
}

pn_status pn_loops_take_given(pn_loop_solver *hc)
{
    const pn_network *net = hc->state->net;
    if (net->loops.count == 0)
        return PN_OK;
    elimination e = {.words = hc->chord_count / WORD_BITS + 1};
    e.chord_of = PN_TAKE(&e.arena, pn_index, hc->branch_count);
    e.row_of = PN_TAKE(&e.arena, uint64_t *, hc->chord_count);
    pn_status status = e.arena.failed ? PN_NO_MEMORY : PN_OK;
    for (pn_index i = 0; status == PN_OK && i < hc->chord_count; i++)
        e.chord_of[hc->chords[i].item] = i + 1;
    for (pn_index i = 0; status != PN_NO_MEMORY && i < net->loops.count; i++) {
        const pn_index before = hc->circuits.count;
        pn_status verdict = add_loop(hc, &net->loops.at[i]) ? PN_OK : PN_NO_MEMORY;
        if (hc->circuits.count > before)
            verdict = cover_chord(hc, &e, &net->loops.at[i]);
        status = verdict == PN_OK ? status : verdict;
    }
    pn_arena_free(&e.arena);
    return status;
}
