/* Positions by sparse stress majorisation: pairs of nodes act as springs, whose length is the links
 * (hops) between them, and the sum of (distance - hops)^2 / hops^2 is minimised. Each node is
 * paired with its nearest nodes and with a few pivots, which stand for all the rest. The start is
 * classical scaling of the hops to the pivots. Time and memory are linear in the nodes. */
#include "cli/report/html/schematic.h"

#include <stdlib.h>

enum { PIVOTS = 40, NEAREST = 24, POWER_ROUNDS = 200, FEWEST_ROUNDS = 10, MOST_ROUNDS = 400 };

static const double node_rounds = 1.5e6; /* nodes times rounds that one part may take */

pn_index graph_search(const graph *links, pn_index starts, pn_index most)
{
    pn_index reached = starts;
    for (pn_index i = 0; i < starts; i++)
        links->hops[links->queue[i]] = 0;
    for (pn_index i = 0; i < reached; i++) {
        const pn_index node = links->queue[i];
        for (pn_index j = links->first[node]; j < links->first[node + 1] && reached < most; j++)
            if (links->hops[links->next[j]] == PN_NONE) {
                links->hops[links->next[j]] = links->hops[node] + 1;
                links->queue[reached++] = links->next[j];
            }
    }
    return reached;
}

void graph_reset(const graph *links, pn_index reached)
{
    for (pn_index i = 0; i < reached; i++)
        links->hops[links->queue[i]] = PN_NONE;
}

/* What a node is paired with. */
typedef struct {
    float to_pivot[PIVOTS], to_near[NEAREST]; /* hops */
    pn_index near[NEAREST];
    int region; /* the nearest pivot */
} pairs;

typedef struct {
    const pn_index *part;
    pn_index count;
    pairs *of; /* in the order of `part` */
    int pivots, nearest;
    pn_index pivot[PIVOTS];
    double region_size[PIVOTS];
} problem;

/* Each pivot is the node furthest from those before it. */
static void choose_pivots(problem *p, const graph *links)
{
    pn_index furthest = p->count - 1;
    for (int k = 0; k < p->pivots; k++) {
        links->queue[0] = p->pivot[k] = p->part[furthest];
        graph_search(links, 1, p->count);
        float most = -1.0F;
        for (pn_index i = 0; i < p->count; i++) {
            pairs *node = &p->of[i];
            node->to_pivot[k] = (float)links->hops[p->part[i]];
            if (node->to_pivot[k] < node->to_pivot[node->region])
                node->region = k;
            if (node->to_pivot[node->region] > most) {
                most = node->to_pivot[node->region];
                furthest = i;
            }
        }
        graph_reset(links, p->count);
    }
    for (pn_index i = 0; i < p->count; i++)
        p->region_size[p->of[i].region]++;
}

static void find_nearest(const problem *p, const graph *links)
{
    for (pn_index i = 0; i < p->count; i++) {
        links->queue[0] = p->part[i];
        graph_search(links, 1, p->nearest + 1);
        for (int k = 0; k < p->nearest; k++) {
            p->of[i].near[k] = links->queue[k + 1];
            p->of[i].to_near[k] = (float)links->hops[links->queue[k + 1]];
        }
        graph_reset(links, p->nearest + 1);
    }
}

static double dot(const double a[PIVOTS], const double b[PIVOTS])
{
    double sum = 0.0;
    for (int k = 0; k < PIVOTS; k++)
        sum += a[k] * b[k];
    return sum;
}

/* A node's row of C, the squared hops less their column's and their row's means. */
static void centred_row(const problem *p, pn_index i, const double means[PIVOTS],
                        double row[PIVOTS])
{
    double mean = 0.0;
    for (int k = 0; k < PIVOTS; k++) {
        row[k] = (double)p->of[i].to_pivot[k] * p->of[i].to_pivot[k] - means[k];
        mean += row[k] / p->pivots;
    }
    for (int k = 0; k < p->pivots; k++)
        row[k] -= mean;
}

/* The leading eigenvector at right angles to `other`, by power iteration. Returns its value. */
static double leading_axis(double matrix[PIVOTS][PIVOTS], const double other[PIVOTS],
                           double axis[PIVOTS])
{
    double value = 0.0, next[PIVOTS];
    for (int k = 0; k < PIVOTS; k++)
        axis[k] = 1.0 / (1.0 + k);
    for (int round = 0; round < POWER_ROUNDS; round++) {
        for (int k = 0; k < PIVOTS; k++)
            next[k] = dot(matrix[k], axis);
        const double along = dot(next, other);
        for (int k = 0; k < PIVOTS; k++)
            next[k] -= along * other[k];
        const double last = value;
        value = sqrt(dot(next, next));
        for (int k = 0; k < PIVOTS; k++)
            axis[k] = value > 0.0 ? next[k] / value : 0.0;
        if (fabs(value - last) <= 1e-9 * value)
            break;
    }
    return value;
}

/* Project C on the two leading eigenvectors of C'C. A coordinate's spread is then the square of
 * what it should be, so each is divided by the fourth root of its eigenvalue. */
static void scale_classically(const problem *p, pn_point *at)
{
    double means[PIVOTS] = {0}, row[PIVOTS], product[PIVOTS][PIVOTS] = {{0}};
    for (pn_index i = 0; i < p->count; i++)
        for (int k = 0; k < p->pivots; k++)
            means[k] += (double)p->of[i].to_pivot[k] * p->of[i].to_pivot[k] / p->count;
    for (pn_index i = 0; i < p->count; i++) {
        centred_row(p, i, means, row);
        for (int j = 0; j < p->pivots; j++)
            for (int k = 0; k < p->pivots; k++)
                product[j][k] += row[j] * row[k];
    }
    double none[PIVOTS] = {0}, across[PIVOTS], up[PIVOTS];
    const double width = pow(leading_axis(product, none, across) + 1.0, 0.25);
    const double height = pow(leading_axis(product, across, up) + 1.0, 0.25);
    for (pn_index i = 0; i < p->count; i++) {
        centred_row(p, i, means, row);
        at[p->part[i]] = (pn_point){dot(row, across) / width, dot(row, up) / height};
    }
}

/* Bring distances to the size of the hops, and separate nodes that fall on one point. */
static void fit_to_hops(const problem *p, pn_point *at)
{
    const double golden_angle = 2.39996323, nudge = 0.2;
    double hops = 0.0, distance = 0.0;
    for (pn_index i = 0; i < p->count; i++) {
        const pn_point node = at[p->part[i]], pivot = at[p->pivot[0]];
        hops += p->of[i].to_pivot[0];
        distance += hypot(node.x - pivot.x, node.y - pivot.y);
    }
    const double scale = distance > 0.0 ? hops / distance : 1.0;
    for (pn_index i = 0; i < p->count; i++) {
        pn_point *node = &at[p->part[i]];
        *node = (pn_point){scale * node->x + nudge * cos(golden_angle * i),
                           scale * node->y + nudge * sin(golden_angle * i)};
    }
}

typedef struct {
    double x, y, weight;
} weighted_sum;

/* Add the point that is `hops` from `other` towards `node`, with weight count / hops^2. */
static inline void add_spring(weighted_sum *sum, pn_point node, pn_point other, double hops,
                              double count)
{
    const double dx = node.x - other.x, dy = node.y - other.y, weight = count / (hops * hops);
    const double stretch = hops / sqrt(dx * dx + dy * dy + 1e-12);
    sum->x += weight * (other.x + stretch * dx);
    sum->y += weight * (other.y + stretch * dy);
    sum->weight += weight;
}

static void relax(const problem *p, pn_point *at)
{
    const double overshoot = 1.6; /* below 2, over-relaxation still converges, and sooner */
    for (pn_index i = 0; i < p->count; i++) {
        const pairs *with = &p->of[i];
        pn_point *node = &at[p->part[i]];
        weighted_sum sum = {0};
        for (int k = 0; k < p->nearest; k++)
            add_spring(&sum, *node, at[with->near[k]], with->to_near[k], 1.0);
        /* A pivot close by stands for no more nodes than there are hops to it. */
        for (int k = 0; k < p->pivots; k++) {
            const double hops = with->to_pivot[k], size = p->region_size[k];
            if (hops > 0.0)
                add_spring(&sum, *node, at[p->pivot[k]], hops, hops < size ? hops : size);
        }
        node->x += overshoot * (sum.x / sum.weight - node->x);
        node->y += overshoot * (sum.y / sum.weight - node->y);
    }
}

bool springs_position(const graph *links, const pn_index *part, pn_index count, pn_point *at)
{
    if (count <= 2) {
        for (pn_index i = 0; i < count; i++)
            at[part[i]] = (pn_point){i, 0.0};
        return true;
    }
    problem p = {.part = part,
                 .count = count,
                 .of = calloc((size_t)count, sizeof(pairs)),
                 .pivots = count < PIVOTS ? count : PIVOTS,
                 .nearest = count <= NEAREST ? count - 1 : NEAREST};
    if (!p.of)
        return false;
    choose_pivots(&p, links);
    find_nearest(&p, links);
    scale_classically(&p, at);
    fit_to_hops(&p, at);
    const int rounds = (int)fmax(FEWEST_ROUNDS, fmin(MOST_ROUNDS, node_rounds / count));
    for (int round = 0; round < rounds; round++)
        relax(&p, at);
    free(p.of);
    return true;
}
