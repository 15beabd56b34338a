/* Finding a station's main by following its water, with all of its pumps running. */
#include "solver/study/pumps/pumps.h"

/* A pipe with less than this share of the station's flow is a branch, not the main. */
#define MAIN_SHARE 0.1
/* A pipe that ends within this of a pump, m, and before half way, is the station's pipework. */
#define PIPEWORK_REACH 50.0

typedef struct {
    pn_pump_study *study;
    pn_site *site;
    const double *flow; /* by link; NULL if there is no answer */
    double least;       /* the main's least flow */
    pn_step *steps;
    pn_index count;
    bool *taken, *own_pump; /* by link */
    bool *reached;          /* by node */
    pn_index *queue, *came_by;
    double *chainage, *since; /* by node: from the first pump, and from the last pump passed */
    pn_arena arena;
} tracer;

static const pn_link *link_at(const tracer *t, pn_index link)
{
    return &t->study->net->links.at[link];
}

static double length_of(const pn_link *link)
{
    return link->type == PN_PIPE ? link->length : 0.0;
}

static pn_index add_step(tracer *t, pn_index link, pn_index from, pn_role role)
{
    const pn_index to = pn_far_end(link_at(t, link), from);
    if (!t->taken[link])
        t->steps[t->count++] = (pn_step){.link = link, .from = from, .to = to, .role = role};
    t->taken[link] = true;
    return to;
}

/* The flow that leaves the node by the link, unless that is another station's pump. */
static double outflow(const tracer *t, pn_index link, pn_index node)
{
    if (!t->flow || (link_at(t, link)->pump && !t->own_pump[link]))
        return 0.0;
    return link_at(t, link)->from == node ? t->flow[link] : -t->flow[link];
}

static bool can_pass(const tracer *t, pn_index index, pn_index from)
{
    const pn_link *link = link_at(t, index);
    const bool one_way =
        link->pump || link->check_valve || link->type == PN_PRV || link->type == PN_PSV;
    return !pn_is_source(t->study->net, from) && !pn_state_shut(t->study->state, index) &&
           (!link->pump || t->own_pump[index]) && (!one_way || link->from == from);
}

/* A train from its first pump on; a later stage has its suction too. Returns where it ends. */
static pn_index add_train(tracer *t, const pn_train *train)
{
    bool begun = train->stage > 0;
    pn_index node = train->start;
    for (pn_index i = 0; i < train->link_count; i++) {
        begun |= train->links[i] == train->pumps[0];
        node = begun ? add_step(t, train->links[i], node, PN_MAIN)
                     : pn_far_end(link_at(t, train->links[i]), node);
    }
    return node;
}

/* ---- The route of the long section ---- */

static pn_index follow_most_flow(tracer *t, pn_index node)
{
    const pn_zones *zones = &t->study->zones;
    while (!pn_is_source(t->study->net, node) && node != t->site->given.delivery) {
        pn_index best = PN_NONE;
        double most = t->least;
        for (pn_index at = zones->links.first[node]; at < zones->links.first[node + 1]; at++) {
            const pn_index link = zones->links.edges[at];
            if (!t->taken[link] && outflow(t, link, node) > most) {
                most = outflow(t, link, node);
                best = link;
            }
        }
        if (best == PN_NONE)
            break;
        node = add_step(t, best, node, PN_MAIN);
    }
    return node;
}

/* The fewest links to the delivery, or else to any reservoir or tank but the well. Each node's
 * link of arrival is left in `came_by`. */
static pn_index search_delivery(const tracer *t, pn_index origin)
{
    const pn_network *net = t->study->net;
    const pn_zones *zones = &t->study->zones;
    const pn_station *given = &t->site->given;
    for (pn_index node = 0; node < net->nodes.count; node++)
        t->came_by[node] = PN_NONE;
    t->queue[0] = origin;
    for (pn_index next = 0, count = 1; next < count; next++) {
        const pn_index node = t->queue[next];
        if (given->delivery != PN_NONE ? node == given->delivery
                                       : pn_is_source(net, node) && node != given->well)
            return node;
        for (pn_index at = zones->links.first[node]; at < zones->links.first[node + 1]; at++) {
            const pn_index link = zones->links.edges[at], far = pn_far_end(link_at(t, link), node);
            if (far != origin && t->came_by[far] == PN_NONE && !t->taken[link] &&
                can_pass(t, link, node)) {
                t->came_by[far] = link;
                t->queue[count++] = far;
            }
        }
    }
    return PN_NONE;
}

static pn_index follow_fewest_links(tracer *t, pn_index origin)
{
    const pn_index end = search_delivery(t, origin);
    pn_index count = 0;
    for (pn_index node = end; end != PN_NONE && node != origin;) {
        t->queue[count++] = t->came_by[node];
        node = pn_far_end(link_at(t, t->came_by[node]), node);
    }
    while (count)
        origin = add_step(t, t->queue[--count], origin, PN_MAIN);
    return origin;
}

static void find_route(tracer *t)
{
    pn_site *site = t->site;
    const pn_train *lead = NULL;
    for (const pn_train *each = site->trains; each < site->trains + site->train_count; each++)
        if (each->stage == 0 &&
            (!lead || (t->flow && t->flow[each->pumps[0]] > 1.001 * t->flow[lead->pumps[0]])))
            lead = each;
    const pn_index origin = add_train(t, lead ? lead : site->trains), own = t->count;
    pn_index end = follow_most_flow(t, origin);
    if (site->given.delivery != PN_NONE ? end != site->given.delivery : t->count == own) {
        while (t->count > own)
            t->taken[t->steps[--t->count].link] = false;
        const bool flows = t->flow && pn_site_flow(t->study, site) > PN_NO_FLOW;
        end = flows && site->given.delivery == PN_NONE ? origin : follow_fewest_links(t, origin);
        end = end == origin ? follow_most_flow(t, origin) : end;
    }
    site->route_count = t->count;
    if (site->given.delivery == PN_NONE && pn_is_source(t->study->net, end))
        site->given.delivery = end;
}

/* ---- The rest ---- */

static void spread(tracer *t, pn_role role)
{
    const pn_zones *zones = &t->study->zones;
    memset(t->reached, 0, (size_t)t->study->net->nodes.count);
    for (pn_index i = 0; i < t->count; i++) {
        const pn_index node = t->steps[i].to;
        if (t->reached[node] || (role == PN_MAIN && node == t->site->given.delivery))
            continue;
        t->reached[node] = true;
        for (pn_index at = zones->links.first[node]; at < zones->links.first[node + 1]; at++) {
            const pn_index link = zones->links.edges[at];
            if (can_pass(t, link, node) && (role != PN_MAIN || outflow(t, link, node) > t->least))
                add_step(t, link, node, role);
        }
    }
}

static void measure(const tracer *t)
{
    double *const chainage = t->chainage, *const since = t->since;
    for (pn_index node = 0; node < t->study->net->nodes.count; node++)
        chainage[node] = since[node] = NAN;
    for (pn_step *step = t->steps; step < t->steps + t->count; step++) {
        const pn_link *link = link_at(t, step->link);
        step->chainage = fmax(chainage[step->from], 0.0);
        if (isnan(chainage[step->to])) {
            chainage[step->to] = step->chainage + length_of(link);
            since[step->to] = link->pump ? 0.0 : fmax(since[step->from], 0.0) + length_of(link);
        }
    }
}

/* Whether the train is one of several that meet at a header. */
static bool has_header(const tracer *t, const pn_train *train)
{
    for (pn_index i = 0; i < t->site->train_count; i++)
        if (&t->site->trains[i] != train && t->site->trains[i].end == train->end)
            return !pn_is_source(t->study->net, train->end);
    return false;
}

static void mark_pipework(const tracer *t)
{
    const pn_site *site = t->site;
    const pn_step *last = &t->steps[site->route_count - 1];
    const double half = 0.5 * (last->chainage + length_of(link_at(t, last->link)));
    memset(t->taken, 0, (size_t)t->study->net->links.count);
    for (const pn_train *each = site->trains; each < site->trains + site->train_count; each++)
        for (pn_index i = has_header(t, each) ? 0 : each->link_count; i < each->link_count; i++)
            t->taken[each->links[i]] = true;
    bool any_main = false;
    for (pn_step *step = t->steps; step < t->steps + t->count; step++) {
        const pn_link *link = link_at(t, step->link);
        const double reach = fmax(t->since[step->from], 0.0) + length_of(link);
        if (step->role == PN_MAIN && reach < half &&
            (t->taken[step->link] || reach <= PIPEWORK_REACH))
            step->role = PN_PIPEWORK;
        any_main |= step->role == PN_MAIN && link->type == PN_PIPE;
    }
    for (pn_step *step = t->steps; !any_main && step < t->steps + t->count; step++)
        step->role = step->role == PN_PIPEWORK ? PN_MAIN : step->role;
}

static void mark_leading_pumps(const tracer *t)
{
    memset(t->taken, 0, (size_t)t->study->net->links.count);
    for (pn_index i = 0; i < t->site->train_count; i++)
        t->taken[t->site->trains[i].pumps[0]] = !t->site->trains[i].stage;
    for (pn_step *step = t->steps; step < t->steps + t->count; step++)
        step->leads = t->taken[step->link];
}

static void trace(tracer *t, bool *all)
{
    pn_site *site = t->site;
    for (pn_index i = 0; i < site->train_count; i++) {
        all[i] = true;
        for (pn_index j = 0; j < site->trains[i].pump_count; j++)
            t->own_pump[site->trains[i].pumps[j]] = true;
    }
    pn_rig_set(t->study, site, all, site->speeds[site->top_speed],
               &(pn_corner){.well = NAN, .delivery = NAN});
    if (pn_rig_solve(t->study, NULL)) {
        t->flow = t->study->state->flow;
        t->least = fmax(MAIN_SHARE * pn_site_flow(t->study, site), PN_NO_FLOW);
    }
    find_route(t);
    for (pn_index i = 0; i < site->train_count; i++)
        add_train(t, &site->trains[i]);
    spread(t, PN_MAIN);
    if (t->study->rated)
        spread(t, PN_SIDE_LINK);
    measure(t);
    mark_pipework(t);
    mark_leading_pumps(t);
}

bool pn_site_trace_main(pn_pump_study *study, pn_site *site)
{
    const pn_index nodes = study->net->nodes.count, links = study->net->links.count;
    tracer t = {.study = study, .site = site};
    t.steps = PN_TAKE(&t.arena, pn_step, links);
    t.taken = PN_TAKE(&t.arena, bool, links);
    t.own_pump = PN_TAKE(&t.arena, bool, links);
    t.reached = PN_TAKE(&t.arena, bool, nodes);
    t.queue = PN_TAKE(&t.arena, pn_index, nodes);
    t.came_by = PN_TAKE(&t.arena, pn_index, nodes);
    t.chainage = PN_TAKE(&t.arena, double, nodes);
    t.since = PN_TAKE(&t.arena, double, nodes);
    bool *all = PN_TAKE(&t.arena, bool, site->train_count);
    if (!t.arena.failed) {
        trace(&t, all);
        site->steps = PN_TAKE(&study->arena, pn_step, t.count);
    }
    if (site->steps) {
        memcpy(site->steps, t.steps, (size_t)t.count * sizeof *t.steps);
        site->step_count = t.count;
    }
    study->arena.failed |= t.arena.failed;
    pn_arena_free(&t.arena);
    return !study->arena.failed;
}
