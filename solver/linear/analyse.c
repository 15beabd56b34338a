/* The order of elimination and the pattern of the factors, found once for a topology. */
#include "solver/linear/factor.h"

#include "core/base/graph.h"

#include <amd.h>

/* Measured on street grids: beyond this many entries a panel beats a list of targets. */
enum { NARROW_LENGTH = 20 };
/* With fewer updates than this in all, the lists fit the cache and no column is wide. */
enum { FEW_UPDATES = 100000 };
typedef enum { NARROW, WIDE, REGULATED } column_class;

typedef struct {
    pn_index size;
    pn_index *start, *neighbour; /* the graph of the unknowns */
    bool *regulated;             /* by node */
    pn_index *node_at, *place_of;
    pn_index *parent, *length, *mark, *key, *spare; /* by place */
    pn_arena arena;
} analysis;

/* The neighbours of each unknown, sorted and with no repeats, which spares AMD a copy. */
static void list_neighbours(analysis *a, const pn_graph *branches)
{
    pn_index *const next = a->spare;
    const pn_index *const first = branches->first;
    PN_COPY(next, first, a->size);
    for (pn_index node = 0; node < a->size; node++)
        PN_FOR_EDGES (branches, node, branch) {
            const pn_index other = pn_graph_far_end(branches, *branch, node);
            if (other != node && other < a->size &&
                (next[other] == first[other] || a->neighbour[next[other] - 1] != node))
                a->neighbour[next[other]++] = node;
        }
    for (pn_index node = 0, used = 0; node < a->size; node++) {
        for (pn_index e = first[node]; e < next[node]; e++)
            a->neighbour[used++] = a->neighbour[e];
        a->start[node + 1] = used;
    }
}

/* Row i of L is the paths up the elimination tree from the earlier neighbours of i (Liu 1986).
 * Finds the tree and the columns' lengths, and lists the rows if `factors` is given. */
static void trace_rows(analysis *a, pn_factors *factors)
{
    for (pn_index i = 0; i < a->size; i++)
        a->place_of[a->node_at[i]] = i;
    for (pn_index i = 0; i < a->size; i++) {
        a->parent[i] = PN_NONE;
        a->length[i] = 1;
        a->mark[i] = i;
        for (pn_index e = a->start[a->node_at[i]]; e < a->start[a->node_at[i] + 1]; e++)
            for (pn_index j = a->place_of[a->neighbour[e]]; j < i && a->mark[j] != i;
                 j = a->parent[j]) {
                if (a->parent[j] == PN_NONE)
                    a->parent[j] = i;
                if (factors)
                    factors->row[factors->start[j] + a->length[j] - 1] = i;
                a->length[j]++;
                a->mark[j] = i;
            }
    }
}

/* A stable sort of the places by `key`, which is below `keys`. The lengths move with them. */
static bool sort_places(analysis *a, size_t keys)
{
    pn_index *next = PN_TAKE(&a->arena, pn_index, keys + 1);
    if (!next)
        return false;
    for (pn_index i = 0; i < a->size; i++)
        next[a->key[i] + 1]++;
    for (size_t key = 0; key < keys; key++)
        next[key + 1] += next[key];
    for (pn_index i = 0; i < a->size; i++) {
        const pn_index place = next[a->key[i]]++;
        a->spare[place] = a->node_at[i];
        a->mark[place] = a->length[i];
    }
    PN_COPY(a->node_at, a->spare, a->size);
    PN_COPY(a->length, a->mark, a->size);
    return true;
}

/* Put each column's class in `key`. Returns whether a long column is regulated. */
static bool classify(analysis *a)
{
    int64_t updates = 0;
    for (pn_index i = 0; i < a->size; i++)
        updates += (int64_t)a->length[i] * (a->length[i] - 1) / 2;
    bool costly = false;
    PN_ZERO(a->key, a->size);
    for (pn_index i = 0; i < a->size; i++) {
        if (a->regulated[a->node_at[i]])
            a->key[i] = REGULATED;
        else if (a->key[i] == NARROW && a->length[i] > NARROW_LENGTH && updates > FEW_UPDATES)
            a->key[i] = WIDE;
        costly |= a->key[i] == REGULATED && a->length[i] > 2 * NARROW_LENGTH;
        if (a->parent[i] != PN_NONE && a->key[a->parent[i]] < a->key[i])
            a->key[a->parent[i]] = a->key[i];
    }
    return costly;
}

/* Narrow columns of one level are independent, so the processor overlaps them; sorted by length
 * too, they need no branches. Levels are counted within blocks that fit the cache. */
static bool sort_by_class(analysis *a, pn_factors *factors)
{
    enum { BLOCK = 8192 };
    pn_index *const level = a->spare;
    pn_index levels = 0;
    PN_ZERO(level, a->size);
    for (pn_index i = 0, floor = 0; i < a->size; i++) {
        floor = i % BLOCK ? floor : levels;
        factors->first_regulated += a->key[i] != REGULATED;
        if (a->key[i] != NARROW)
            continue;
        factors->first_wide++;
        level[i] = level[i] > floor ? level[i] : floor;
        levels = level[i] < levels ? levels : level[i] + 1;
        if (a->parent[i] != PN_NONE && level[a->parent[i]] <= level[i])
            level[a->parent[i]] = level[i] + 1;
    }
    for (pn_index i = 0; i < a->size; i++)
        a->key[i] = a->key[i] == NARROW
                        ? level[i] * NARROW_LENGTH + (a->length[i] - 1) % NARROW_LENGTH
                        : levels * NARROW_LENGTH + a->key[i];
    return sort_places(a, (size_t)levels * NARROW_LENGTH + REGULATED + 1);
}

static bool choose_order(analysis *a, pn_factors *factors)
{
    if (amd_order(a->size, a->start, a->neighbour, a->node_at, NULL, NULL) != AMD_OK)
        return false;
    trace_rows(a, NULL);
    if (classify(
            a)) { /* eliminate the regulators' nodes last, so that few columns are unsymmetric */
        for (pn_index i = 0; i < a->size; i++)
            a->key[i] = a->regulated[a->node_at[i]];
        if (!sort_places(a, 2))
            return false;
        trace_rows(a, NULL);
        classify(a);
    }
    return sort_by_class(a, factors);
}

int64_t pn_factors_count_targets(const pn_factors *f, pn_index first, pn_index end)
{
    int64_t count = 0;
    for (pn_index j = first; j < end; j++) {
        const int64_t length = f->start[j + 1] - f->start[j];
        count += length * (length - 1) / 2;
    }
    return count;
}

pn_index *pn_factors_list_targets(const pn_factors *f, pn_index first, pn_index end,
                                  pn_arena *arena)
{
    pn_index *const targets = PN_TAKE(arena, pn_index, pn_factors_count_targets(f, first, end));
    pn_index *next = targets;
    for (pn_index j = first; targets && j < end; j++)
        for (pn_index a = f->start[j], last = f->start[j + 1] - 1; a < last; a++) {
            for (pn_index b = a + 1, target = f->start[f->row[a]]; b < last; b++) {
                while (f->row[target] != f->row[b])
                    target++;
                *next++ = target;
            }
            *next++ = f->start[f->row[a] + 1] - 1;
        }
    return targets;
}

/* A panel's columns have the same rows below it. */
static void group_columns(pn_factors *f, const analysis *a)
{
    for (pn_index j = 0; j < f->first_wide; j++) {
        f->run_count += j == 0 || a->length[j] != a->length[j - 1];
        f->runs[f->run_count - 1] = (pn_column_run){j + 1, a->length[j]};
    }
    for (pn_index first = f->first_wide, end; first < f->first_regulated; first = end) {
        for (end = first + 1; end < f->first_regulated && end - first < PN_PANEL_WIDTH; end++)
            if (a->parent[end - 1] != end || a->length[end] != a->length[end - 1] - 1)
                break;
        for (pn_index j = first; j < end; j++)
            f->panel_end[j - f->first_wide] = end;
    }
}

static void place_branches(pn_factors *f, const pn_equations *equations, const pn_index *place_of)
{
    const pn_branches *b = equations->branches;
    for (pn_index i = 0; i < b->count; i++) {
        const pn_index from = b->from[i] < f->size ? place_of[b->from[i]] : f->size;
        const pn_index to = b->to[i] < f->size ? place_of[b->to[i]] : f->size;
        pn_index entry = f->start[from == to ? f->size : from < to ? from : to];
        while (from != to && f->row[entry] != (from < to ? to : from))
            entry++;
        f->entry_of[i] = entry;
    }
}

static bool lay_out(pn_factors *f, analysis *a, const pn_equations *equations, pn_arena *arena)
{
    int64_t entries = 0;
    pn_index longest = 0;
    for (pn_index j = 0; j < f->size; j++) {
        entries += a->length[j];
        if (entries >= INT32_MAX)
            return false;
        f->start[j + 1] = (pn_index)entries;
        longest = a->length[j] > longest ? a->length[j] : longest;
    }
    f->row = PN_TAKE(arena, pn_index, entries);
    f->entries = PN_TAKE(arena, double, entries + 1);
    f->reverse = PN_TAKE(arena, double, entries - f->start[f->first_regulated]);
    f->runs = PN_TAKE(arena, pn_column_run, f->first_wide);
    f->panel_end = PN_TAKE(arena, pn_index, f->first_regulated - f->first_wide);
    f->entry_of = PN_TAKE(arena, pn_index, equations->branches->count);
    f->sums = PN_TAKE(arena, double, longest);
    f->places = PN_TAKE(arena, pn_index, longest);
    if (arena->failed)
        return false;
    for (pn_index j = 0; j < f->size; j++)
        f->row[f->start[j + 1] - 1] = f->size;
    trace_rows(a, f);
    group_columns(f, a);
    place_branches(f, equations, a->place_of);
    f->targets = pn_factors_list_targets(f, 0, f->first_wide, arena);
    f->regulated_targets = pn_factors_list_targets(f, f->first_regulated, f->size, arena);
    return !arena->failed;
}

pn_factors *pn_factors_create(const pn_equations *equations, pn_index *order, pn_arena *arena)
{
    const pn_branches *b = equations->branches;
    const pn_index n = equations->unknowns;
    analysis a = {.size = n, .place_of = order};
    pn_index **const by_node[] = {&a.start, &a.node_at, &a.parent, &a.length,
                                  &a.mark,  &a.key,     &a.spare};
    for (pn_index i = 0; i < PN_LENGTH_OF(by_node); i++)
        *by_node[i] = PN_TAKE(&a.arena, pn_index, n + 1);
    a.regulated = PN_TAKE(&a.arena, bool, equations->nodes);
    a.neighbour = PN_TAKE(&a.arena, pn_index, 2 * b->count);
    pn_graph graph = {equations->nodes, b->count, .from = b->from, .to = b->to};
    pn_factors *factors = PN_TAKE(arena, pn_factors, 1);
    pn_index *start = PN_TAKE(arena, pn_index, n + 1);
    bool done = pn_graph_create(&graph, &a.arena) && !arena->failed;
    if (done) {
        *factors = (pn_factors){.size = n, .start = start};
        for (pn_index i = 0; i < equations->regulator_count; i++) {
            a.regulated[b->from[equations->regulators[i].branch]] = true;
            a.regulated[b->to[equations->regulators[i].branch]] = true;
        }
        for (pn_index node = n; node < equations->nodes; node++)
            order[node] = node;
        pn_graph_index(&graph);
        list_neighbours(&a, &graph);
        done = choose_order(&a, factors) && lay_out(factors, &a, equations, arena);
    }
    pn_arena_free(&a.arena);
    return done ? factors : NULL;
}
