/* Each connected part that lacks coordinates is laid out by itself. One that has some is then
 * warped to meet them; the others are set in rows beside what the file placed. */
#include "cli/report/html/schematic.h"

#include <complex.h>
#include <stdlib.h>

enum { SMOOTHING_ROUNDS = 200, TURNS = 90 };

static const double widest = 1e100; /* coordinates beyond it are no map, and sums would overflow */

typedef struct {
    pn_point low, high;
} box;

static const box no_box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};

typedef struct {
    pn_index *nodes, count;
    box bounds;
} part;

typedef struct {
    const pn_network *net;
    pn_index count;
    graph links;
    pn_point *given, *at;
    double spacing;   /* of nodes, in the file's coordinates */
    pn_index *sorted; /* the nodes, part by part */
    part *loose;      /* the parts with no coordinates at all */
    pn_index loose_count;
} schematic;

static void widen(box *bounds, pn_point at)
{
    bounds->low = (pn_point){fmin(bounds->low.x, at.x), fmin(bounds->low.y, at.y)};
    bounds->high = (pn_point){fmax(bounds->high.x, at.x), fmax(bounds->high.y, at.y)};
}

static box bounds_of(const pn_point *at, pn_index count)
{
    box bounds = no_box;
    for (pn_index i = 0; i < count; i++)
        if (has_coordinates(at[i]))
            widen(&bounds, at[i]);
    return bounds;
}

/* Returns how many nodes have no place. Some programs write 0, 0 for every one of those. */
static pn_index read_places(schematic *p)
{
    pn_index known = 0;
    for (pn_index i = 0; i < p->count; i++) {
        p->given[i] = coordinates_of(p->net, i);
        known += has_coordinates(p->given[i]);
    }
    const box bounds = bounds_of(p->given, p->count);
    const double extent = hypot(bounds.high.x - bounds.low.x, bounds.high.y - bounds.low.y);
    const double reach = extent + hypot(bounds.low.x, bounds.low.y);
    known = extent > 0.0 && reach < widest ? known : 0;
    p->spacing = known ? extent / sqrt(2.0 * p->count) : 1.0;
    for (pn_index i = 0; i < p->count; i++)
        p->at[i] = p->given[i] = known ? p->given[i] : (pn_point){NAN, NAN};
    return p->count - known;
}

static void list_neighbours(const schematic *p)
{
    const graph *links = &p->links;
    for (pn_index i = 0; i < pn_link_count(p->net); i++) {
        links->first[pn_link_from(p->net, i)]++;
        links->first[pn_link_to(p->net, i)]++;
    }
    for (pn_index i = 0; i < p->count; i++) {
        links->first[i + 1] += links->first[i];
        links->hops[i] = PN_NONE;
    }
    for (pn_index i = 0; i < pn_link_count(p->net); i++) {
        const pn_index from = pn_link_from(p->net, i), to = pn_link_to(p->net, i);
        links->next[--links->first[from]] = to;
        links->next[--links->first[to]] = from;
    }
}

static double complex as_complex(pn_point at)
{
    return at.x + I * at.y;
}

static pn_point as_point(double complex at)
{
    return (pn_point){creal(at), cimag(at)};
}

/* Shift, turn, scale and perhaps mirror a part towards the given places of its `fixed` nodes,
 * which are in the queue. With points as complex numbers, the best angle is
 * arg(sum of given * conj(laid)). */
static void align(const schematic *p, const part *piece, pn_index fixed)
{
    double complex laid_centre = 0.0, given_centre = 0.0, straight = 0.0, mirrored = 0.0;
    double laid_spread = 0.0, given_spread = 0.0;
    for (const pn_index *node = p->links.queue; node < p->links.queue + fixed; node++) {
        laid_centre += as_complex(p->at[*node]) / fixed;
        given_centre += as_complex(p->given[*node]) / fixed;
    }
    for (const pn_index *node = p->links.queue; node < p->links.queue + fixed; node++) {
        const double complex laid = as_complex(p->at[*node]) - laid_centre;
        const double complex given = as_complex(p->given[*node]) - given_centre;
        straight += given * conj(laid);
        mirrored += given * laid;
        laid_spread += cabs(laid);
        given_spread += cabs(given);
    }
    const bool mirror = cabs(mirrored) > cabs(straight);
    const double scale =
        laid_spread > 0.0 && given_spread > 0.0 ? given_spread / laid_spread : p->spacing;
    const double complex turn = scale * cexp(I * carg(mirror ? mirrored : straight));
    for (const pn_index *node = piece->nodes; node < piece->nodes + piece->count; node++) {
        const double complex laid = as_complex(p->at[*node]) - laid_centre;
        p->at[*node] = as_point(given_centre + turn * (mirror ? conj(laid) : laid));
    }
}

/* The mean over those neighbours that have a shift. */
static pn_point mean_shift(const graph *links, const pn_point *shift, pn_index node)
{
    pn_point sum = {0.0, 0.0};
    double count = 0.0;
    for (pn_index j = links->first[node]; j < links->first[node + 1]; j++) {
        const pn_point each = shift[links->next[j]];
        if (has_coordinates(each)) {
            sum = (pn_point){sum.x + each.x, sum.y + each.y};
            count++;
        }
    }
    return (pn_point){sum.x / count, sum.y / count};
}

/* Move the fixed nodes to their given places, and each other node as its neighbours move.
 * The part's `given` entries are overwritten with the shifts. */
static void warp(const schematic *p, const part *piece, pn_index fixed)
{
    const pn_index *order = p->links.queue;
    pn_point *shift = p->given;
    graph_reset(&p->links, graph_search(&p->links, fixed, piece->count));
    for (const pn_index *node = order; node < order + fixed; node++) {
        const pn_point given = p->given[*node];
        shift[*node] = (pn_point){given.x - p->at[*node].x, given.y - p->at[*node].y};
        p->at[*node] = given;
    }
    for (int round = 0; round < SMOOTHING_ROUNDS; round++)
        for (pn_index i = fixed; i < piece->count; i++)
            shift[order[i]] = mean_shift(&p->links, shift, order[i]);
    for (const pn_index *node = order + fixed; node < order + piece->count; node++)
        p->at[*node] = (pn_point){p->at[*node].x + shift[*node].x, p->at[*node].y + shift[*node].y};
}

/* Returns how many of a part's nodes the file placed, and puts them in the queue. */
static pn_index queue_fixed(const schematic *p, const part *piece)
{
    pn_index fixed = 0;
    for (const pn_index *node = piece->nodes; node < piece->nodes + piece->count; node++)
        if (has_coordinates(p->given[*node]))
            p->links.queue[fixed++] = *node;
    return fixed;
}

/* Turn a part so that it is least tall, with its first node, often the source, on the left. */
static void turn_level(const schematic *p, const part *piece)
{
    double complex best = 1.0;
    double least = INFINITY;
    for (int i = 0; i < TURNS; i++) {
        const double complex turn = cexp(I * M_PI * i / TURNS);
        box bounds = no_box;
        for (pn_index j = 0; j < piece->count; j++)
            widen(&bounds, as_point(turn * as_complex(p->at[piece->nodes[j]])));
        const double height = bounds.high.y - bounds.low.y;
        const double first = creal(turn * as_complex(p->at[piece->nodes[0]]));
        if (height < least) {
            least = height;
            best = 2.0 * first > bounds.low.x + bounds.high.x ? -turn : turn;
        }
    }
    for (const pn_index *node = piece->nodes; node < piece->nodes + piece->count; node++)
        p->at[*node] = as_point(best * as_complex(p->at[*node]));
}

static bool place_part(schematic *p, part piece, box *anchored)
{
    if (!springs_position(&p->links, piece.nodes, piece.count, p->at))
        return false;
    const pn_index fixed = queue_fixed(p, &piece);
    if (fixed) {
        align(p, &piece, fixed);
        warp(p, &piece, fixed);
    } else {
        turn_level(p, &piece);
    }
    for (pn_index i = 0; i < piece.count; i++)
        widen(fixed ? anchored : &piece.bounds, p->at[piece.nodes[i]]);
    if (!fixed)
        p->loose[p->loose_count++] = piece;
    return true;
}

static int tallest_first(const void *left, const void *right)
{
    const part *a = left, *b = right;
    const double taller =
        (b->bounds.high.y - b->bounds.low.y) - (a->bounds.high.y - a->bounds.low.y);
    return taller != 0.0 ? (taller > 0.0) - (taller < 0.0) : a->nodes[0] - b->nodes[0];
}

/* In rows, down from `corner`, to fill a block half as wide again as it is high. */
static void pack_in_rows(const schematic *p, pn_point corner)
{
    const double gap = 1.5;
    double area = 0.0, left = 0.0, top = 0.0, row_height = 0.0;
    qsort(p->loose, (size_t)p->loose_count, sizeof(part), tallest_first);
    for (const part *piece = p->loose; piece < p->loose + p->loose_count; piece++)
        area += (piece->bounds.high.x - piece->bounds.low.x + gap) *
                (piece->bounds.high.y - piece->bounds.low.y + gap);
    for (const part *piece = p->loose; piece < p->loose + p->loose_count; piece++) {
        const box bounds = piece->bounds;
        if (left > sqrt(1.5 * area)) {
            top -= row_height;
            left = row_height = 0.0;
        }
        for (const pn_index *node = piece->nodes; node < piece->nodes + piece->count; node++)
            p->at[*node] =
                (pn_point){corner.x + p->spacing * (left + gap + p->at[*node].x - bounds.low.x),
                           corner.y + p->spacing * (top + p->at[*node].y - bounds.high.y)};
        left += bounds.high.x - bounds.low.x + gap;
        row_height = fmax(row_height, bounds.high.y - bounds.low.y + gap);
    }
}

static bool place_parts(schematic *p)
{
    box anchored = bounds_of(p->given, p->count);
    pn_index *unsorted = p->sorted;
    list_neighbours(p);
    for (pn_index start = 0; start < p->count; start++) {
        if (has_coordinates(p->at[start]))
            continue;
        p->links.queue[0] = start;
        const part piece = {unsorted, graph_search(&p->links, 1, p->count), no_box};
        for (pn_index i = 0; i < piece.count; i++)
            *unsorted++ = p->links.queue[i];
        graph_reset(&p->links, piece.count);
        if (!place_part(p, piece, &anchored))
            return false;
    }
    pack_in_rows(p, has_coordinates(anchored.high) ? anchored.high : (pn_point){0.0, 0.0});
    return true;
}

pn_point *schematic_positions(const pn_network *net, pn_index *placed)
{
    const size_t room = (size_t)pn_node_count(net) + 1;
    schematic p = {.net = net,
                   .count = pn_node_count(net),
                   .links = {.first = calloc(room, sizeof(pn_index)),
                             .next = calloc(2 * (size_t)pn_link_count(net) + 1, sizeof(pn_index)),
                             .hops = calloc(room, sizeof(pn_index)),
                             .queue = calloc(room, sizeof(pn_index))},
                   .given = calloc(room, sizeof(pn_point)),
                   .at = calloc(room, sizeof(pn_point)),
                   .sorted = calloc(room, sizeof(pn_index)),
                   .loose = calloc(room, sizeof(part))};
    bool done = p.links.first && p.links.next && p.links.hops && p.links.queue && p.given && p.at &&
                p.sorted && p.loose;
    if (done) {
        *placed = read_places(&p);
        done = place_parts(&p);
    }
    free(p.links.first);
    free(p.links.next);
    free(p.links.hops);
    free(p.links.queue);
    free(p.given);
    free(p.sorted);
    free(p.loose);
    if (done)
        return p.at;
    free(p.at);
    return NULL;
}
