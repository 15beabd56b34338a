/* Finding loops. Each chord in turn is closed by the shortest way back through the tree and the
 * chords before it. So each loop has a link that no earlier one has, and they are independent. */
#include "solver/hardy_cross/loop_solver.h"

enum {
    HAND_SIZE = 64,    /* with no more loops than this, someone may be following by hand */
    MOST_LOOPS = 10000 /* more would not converge within the effort allowed */
};

bool pn_loops_add(pn_loop_solver *hc, const char *id, pn_index first)
{
    pn_circuit circuit = {id, first, hc->legs.count - first, 0.0};
    for (pn_index i = first; i < hc->legs.count; i++)
        circuit.fall += pn_leg_fall(hc, hc->legs.at[i]);
    return PN_APPEND(hc->circuits, circuit);
}

static void reverse(pn_leg *legs, pn_index count)
{
    for (pn_index i = 0, j = count - 1; i < j; i++, j--) {
        const pn_leg swapped = legs[i];
        legs[i] = legs[j];
        legs[j] = swapped;
    }
}

/* Turn a loop to begin at its fixed head, or else at the node nearest to one. */
static void begin_at_source(const pn_loop_solver *hc, pn_leg *legs, pn_index count)
{
    pn_index first = 0, least = INT32_MAX;
    for (pn_index i = 0; i < count; i++) {
        const pn_index depth = hc->tree.depth[pn_vertex(hc, pn_leg_start(hc, legs[i]))];
        first = depth < least ? i : first;
        least = depth < least ? depth : least;
    }
    reverse(legs, first);
    reverse(legs + first, count - first);
    reverse(legs, count);
}

static bool close_chord(pn_loop_solver *hc, pn_index chord)
{
    const pn_index first = hc->legs.count;
    const bool leaves_root = hc->system->branches.from[chord] >= hc->root;
    pn_leg leg = {chord, leaves_root ? -1 : 1}; /* the root is a costly place to search from */
    const pn_index start = pn_vertex(hc, pn_leg_start(hc, leg));
    pn_index at = pn_vertex(hc, pn_leg_end(hc, leg));
    pn_tree_grow(hc, &hc->search, start, (pn_growth){.by_path = true, .goal = at});
    if (!PN_RESERVE(hc->legs, first + hc->search.depth[at] + 1))
        return false;
    hc->legs.at[hc->legs.count++] = leg;
    for (; at != start; at = pn_vertex(hc, pn_leg_end(hc, leg)))
        hc->legs.at[hc->legs.count++] = leg = pn_leg_up(hc, &hc->search, at);
    begin_at_source(hc, hc->legs.at + first, hc->legs.count - first);
    return pn_loops_add(hc, NULL, first);
}

static void bar_chords(pn_loop_solver *hc)
{
    for (pn_index i = 0; i < hc->chord_count; i++)
        hc->weight[hc->chords[i].item] = INFINITY;
}

static double length_of_way_back(pn_loop_solver *hc, pn_index chord)
{
    const pn_index goal = pn_vertex(hc, hc->system->branches.to[chord]);
    pn_tree_grow(hc, &hc->search, pn_vertex(hc, hc->system->branches.from[chord]),
                 (pn_growth){.by_path = true, .goal = goal});
    return hc->search.distance[goal];
}

/* Order the chords so that each makes the shortest loop that is then to be had. */
static void shortest_first(pn_loop_solver *hc)
{
    pn_keyed *chords = hc->chords;
    bar_chords(hc);
    for (pn_index next = 0; next < hc->chord_count; next++) {
        pn_index best = next;
        double least = INFINITY;
        for (pn_index i = next; i < hc->chord_count; i++) {
            const double length = chords[i].key + length_of_way_back(hc, chords[i].item);
            best = length < least ? i : best;
            least = fmin(least, length);
        }
        const pn_keyed chosen = chords[best];
        memmove(chords + next + 1, chords + next, (size_t)(best - next) * sizeof *chords);
        chords[next] = chosen;
        hc->weight[chosen.item] = chosen.key;
    }
}

pn_status pn_loops_choose(pn_loop_solver *hc, pn_loop_choice choice)
{
    hc->legs.count = hc->circuits.count = 0;
    pn_tree_span(hc, choice);
    if (hc->chord_count > MOST_LOOPS)
        return PN_NOT_CONVERGED;
    for (pn_index i = 0; i < hc->chord_count; i++) {
        hc->chords[i].key = hc->weight[hc->chords[i].item];
        hc->covered[i] = false;
    }
    if (choice == PN_FEWEST_LINKS && hc->chord_count <= HAND_SIZE)
        shortest_first(hc);
    const pn_status status = choice == PN_FEWEST_LINKS ? pn_loops_take_given(hc) : PN_OK;
    if (status != PN_OK)
        return status;
    bar_chords(hc);
    for (pn_index i = 0; i < hc->chord_count; i++) {
        if (hc->effort < 0)
            return PN_NOT_CONVERGED;
        if (!hc->covered[i] && !close_chord(hc, hc->chords[i].item))
            return PN_NO_MEMORY;
        hc->weight[hc->chords[i].item] = hc->chords[i].key;
    }
    return PN_OK;
}
