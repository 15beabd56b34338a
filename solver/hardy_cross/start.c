/* First flows that balance at every node: the file's, the last answer's, or those of a tree. */
#include "solver/hardy_cross/worksheet.h"

/* A smaller surplus, m3/s, is rounding. */
#define NO_SURPLUS 1e-12
/* Starting flows may be out by this share of the largest, as rounded figures are. */
#define ROUNDED 1e-3

/* Which flows may be changed to reach a balance. */
typedef enum { PIPES_ONLY, ALL_BUT_GIVEN, ALL } latitude;

static double given_flow(const pn_worksheet *sheet, pn_index branch)
{
    const pn_system *s = sheet->system;
    if (s->sign[branch] == 0.0)
        return NAN;
    const pn_link *link = &sheet->state->net->links.at[s->link_of[branch]];
    const pn_device *device = pn_branch_device(s, branch);
    const double flow = s->sign[branch] * pn_link_details(link)->start_flow;
    return device && device->kind != PN_WHOLE_LINK && flow < 0.0 ? 0.0 : flow;
}

static void send(pn_worksheet *sheet, pn_leg leg, double amount)
{
    double *flow = &sheet->system->branches.flow[leg.branch];
    const double bound = leg.sign > 0 ? sheet->high[leg.branch] : sheet->low[leg.branch];
    *flow = amount < pn_leg_room(sheet, leg) ? *flow + leg.sign * amount : bound;
}

/* From the leaves inward, let each node draw what it lacks from its parent. */
static void draw_through_tree(pn_worksheet *sheet)
{
    const pn_tree *tree = &sheet->tree;
    pn_tree_grow(sheet, &sheet->tree, sheet->root,
                 (pn_growth){.by_path = true, .room = 1, .goal = PN_NONE});
    for (pn_index i = tree->count - 1; i > 0; i--) {
        const double surplus = sheet->surplus[tree->order[i]];
        pn_leg leg = pn_leg_up(sheet, tree, tree->order[i]);
        leg.sign = surplus > 0.0 ? leg.sign : -leg.sign;
        const double amount = fmin(fabs(surplus), pn_leg_room(sheet, leg));
        send(sheet, leg, amount);
        sheet->surplus[pn_vertex(sheet, pn_leg_start(sheet, leg))] -= amount;
        sheet->surplus[pn_vertex(sheet, pn_leg_end(sheet, leg))] += amount;
    }
}

/* The search's leg into a vertex, or with `way` -1 out of it. */
static pn_leg leg_of_flow(const pn_worksheet *sheet, pn_index vertex, int way)
{
    const pn_leg up = pn_leg_up(sheet, &sheet->search, vertex);
    return (pn_leg){up.branch, -way * up.sign};
}

/* Move some of a vertex's surplus or lack along a path with room, if there is one. */
static bool augment(pn_worksheet *sheet, pn_index vertex)
{
    const pn_tree *search = &sheet->search;
    const int way = sheet->surplus[vertex] > 0.0 ? 1 : -1;
    const pn_index end = pn_tree_grow(
        sheet, &sheet->search, vertex,
        (pn_growth){.by_path = true, .room = way, .goal = sheet->root, .stop_at_opposite = true});
    if (end == PN_NONE)
        return false;
    double amount = fabs(sheet->surplus[vertex]);
    amount = end == sheet->root ? amount : fmin(amount, fabs(sheet->surplus[end]));
    for (pn_index at = end; at != vertex; at = pn_tree_parent(sheet, search, at))
        amount = fmin(amount, pn_leg_room(sheet, leg_of_flow(sheet, at, way)));
    for (pn_index at = end; at != vertex; at = pn_tree_parent(sheet, search, at))
        send(sheet, leg_of_flow(sheet, at, way), amount);
    sheet->surplus[vertex] -= way * amount;
    sheet->surplus[end] += way * amount;
    return true;
}

/* Returns the vertex left furthest from balance, or PN_NONE. */
static pn_index balance_nodes(pn_worksheet *sheet, latitude may_change, bool from_file)
{
    for (pn_index i = 0; i < sheet->branch_count; i++) {
        const pn_device *device = pn_branch_device(sheet->system, i);
        const bool kept = (may_change == PIPES_ONLY && device && device->has_own_law) ||
                          (may_change != ALL && from_file && !isnan(given_flow(sheet, i)));
        sheet->weight[i] = kept ? INFINITY : 1.0;
    }
    draw_through_tree(sheet);
    pn_index worst = PN_NONE;
    double most = NO_SURPLUS;
    for (pn_index vertex = 0; vertex < sheet->root; vertex++) {
        while (fabs(sheet->surplus[vertex]) > NO_SURPLUS && sheet->effort >= 0 &&
               augment(sheet, vertex))
            continue;
        worst = fabs(sheet->surplus[vertex]) > most ? vertex : worst;
        most = fmax(most, fabs(sheet->surplus[vertex]));
    }
    return worst;
}

static pn_topic fault_at(const pn_worksheet *sheet, const char *id, pn_place place)
{
    return (pn_topic){.severity = PN_ERROR,
                      .code = "bad-start-flow",
                      .element = id,
                      .file = sheet->state->net->file,
                      .place = place};
}

/* Set the file's flows, and give the largest; NAN if one cannot be. */
static double take_given_flows(pn_worksheet *sheet)
{
    const pn_network *net = sheet->state->net;
    double largest = 0.0;
    bool possible = true;
    for (pn_index i = 0; i < sheet->branch_count; i++) {
        const double flow = given_flow(sheet, i);
        if (isnan(flow) || sheet->low[i] == sheet->high[i])
            continue;
        const pn_link *link = &net->links.at[sheet->system->link_of[i]];
        if (flow < sheet->low[i] || flow > sheet->high[i]) {
            pn_log_add(sheet->log, fault_at(sheet, link->id, link->place),
                       "%s %s cannot carry its start_flow of %s; a flow is positive from %s to %s",
                       pn_link_noun(link), link->id,
                       pn_show(net, PN_FLOW, link->detail->start_flow).text,
                       pn_node_id(net, link->from), pn_node_id(net, link->to));
            possible = false;
        }
        sheet->system->branches.flow[i] = flow;
        largest = fmax(largest, fabs(flow));
    }
    return possible ? largest : NAN;
}

static pn_status refuse_imbalance(const pn_worksheet *sheet, double allowed)
{
    const pn_network *net = sheet->state->net;
    for (pn_index index = 0; index < sheet->state->node_count; index++) {
        const pn_node *node = &net->nodes.at[index];
        const pn_index vertex = sheet->system->core_of[index];
        if (vertex < sheet->root && fabs(sheet->surplus[vertex]) > allowed)
            pn_log_add(sheet->log, fault_at(sheet, node->id, node->place),
                       "the start_flow values bring node %s %s %s than leaves it; they must "
                       "balance at every junction, each positive from its link's start to its end",
                       node->id, pn_show(net, PN_FLOW, fabs(sheet->surplus[vertex])).text,
                       sheet->surplus[vertex] > 0.0 ? "more" : "less");
    }
    return PN_BAD_INPUT;
}

/* The part round a vertex that the fixed heads can do no more for floats, and leans as it does. */
static pn_status mark_leaning(pn_worksheet *sheet, pn_index vertex)
{
    pn_system *s = sheet->system;
    const int way = sheet->surplus[vertex] > 0.0 ? -1 : 1;
    pn_tree_grow(sheet, &sheet->tree, sheet->root, (pn_growth){.room = way, .goal = PN_NONE});
    for (pn_index i = 0; i < sheet->branch_count; i++)
        if (sheet->low[i] == sheet->high[i] ||
            sheet->tree.depth[pn_vertex(sheet, s->branches.from[i])] != PN_NONE ||
            sheet->tree.depth[pn_vertex(sheet, s->branches.to[i])] != PN_NONE)
            sheet->weight[i] = INFINITY;
    pn_tree_grow(sheet, &sheet->search, vertex, (pn_growth){.goal = PN_NONE});
    for (pn_index node = 0; node < s->equations.nodes; node++)
        s->anchor_of[node] = PN_NONE;
    for (pn_index i = 0; i < sheet->search.count; i++)
        s->anchor_of[sheet->search.order[i]] = vertex;
    s->surplus[vertex] = sheet->surplus[vertex];
    s->floating = true;
    return PN_SHORTFALL;
}

static void count_surplus(pn_worksheet *sheet)
{
    const pn_branches *b = &sheet->system->branches;
    for (pn_index vertex = 0; vertex < sheet->root; vertex++)
        sheet->surplus[vertex] = -sheet->system->core_demand[vertex];
    for (pn_index i = 0; i < sheet->branch_count; i++) {
        b->flow[i] = fmax(sheet->low[i], fmin(b->flow[i], sheet->high[i]));
        sheet->surplus[pn_vertex(sheet, b->from[i])] -= b->flow[i];
        sheet->surplus[pn_vertex(sheet, b->to[i])] += b->flow[i];
    }
}

pn_status pn_start_flows(pn_worksheet *sheet)
{
    const pn_state *state = sheet->state;
    const bool first = !sheet->system->started && state->inputs.time == 0.0;
    const double largest = first ? take_given_flows(sheet) : 0.0;
    if (isnan(largest))
        return PN_BAD_INPUT;
    const bool from_file = largest > 0.0;
    count_surplus(sheet);
    pn_index worst = balance_nodes(sheet, PIPES_ONLY, from_file);
    if (worst != PN_NONE)
        worst = balance_nodes(sheet, ALL_BUT_GIVEN, from_file);
    if (worst != PN_NONE && from_file && fabs(sheet->surplus[worst]) > ROUNDED * largest)
        return refuse_imbalance(sheet, ROUNDED * largest);
    if (worst != PN_NONE && from_file)
        worst = balance_nodes(sheet, ALL, from_file);
    if (sheet->effort < 0)
        return PN_NOT_CONVERGED;
    const bool short_of_balance =
        worst != PN_NONE && fabs(sheet->surplus[worst]) > 0.5 * PN_FLOW_TOLERANCE;
    return short_of_balance ? mark_leaning(sheet, worst) : PN_OK;
}
