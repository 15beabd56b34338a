/* The network as a zones, and its pumps with the pipework that is theirs alone. */
#include "core/physics/fittings.h"
#include "solver/study/pumps/pumps.h"

/* ---- The graph ---- */

bool pn_zones_create(pn_pump_study *study)
{
    const pn_network *net = study->net;
    pn_zones *zones = &study->zones;
    zones->links = (pn_graph){.vertex_count = net->nodes.count, .edge_count = net->links.count};
    zones->zone = PN_TAKE(&study->arena, pn_index, net->nodes.count);
    zones->region = PN_TAKE(&study->arena, pn_index, net->nodes.count);
    zones->source = PN_TAKE(&study->arena, pn_index, net->nodes.count);
    zones->draws = PN_TAKE(&study->arena, bool, net->nodes.count);
    if (!pn_graph_create(&zones->links, &study->arena))
        return false;
    for (pn_index i = 0; i < net->links.count; i++) {
        zones->links.from[i] = net->links.at[i].from;
        zones->links.to[i] = net->links.at[i].to;
    }
    pn_graph_index(&zones->links);
    return true;
}

static bool draws_water(const pn_pump_study *study, pn_index node)
{
    return study->state->demands.base[node] != 0.0 || study->net->nodes.at[node].emitter > 0.0;
}

static void note_source(pn_zones *zones, pn_index zone, pn_index source)
{
    const pn_index known = zones->source[zone];
    zones->source[zone] = known == PN_NONE || known == source ? source : PN_MANY;
}

/* A closed link of a train counts as open, since it may open with its pump. */
static void find_zones(pn_pump_study *study, const bool *in_train)
{
    const pn_network *net = study->net;
    pn_zones *zones = &study->zones;
    for (pn_index node = 0; node < net->nodes.count; node++) {
        zones->zone[node] = zones->region[node] = node;
        zones->source[node] = pn_is_source(net, node) ? node : PN_NONE;
    }
    for (int pass = 0; pass < 2; pass++)
        for (pn_index i = 0; i < net->links.count; i++) {
            const pn_link *link = &net->links.at[i];
            const bool from = pn_is_source(net, link->from), to = pn_is_source(net, link->to);
            if (!link->pump)
                pn_sets_join(zones->region, link->from, link->to);
            if (link->pump || (pn_state_shut(study->state, i) && !in_train[i]))
                continue;
            if (pass == 0 && !from && !to)
                pn_sets_join(zones->zone, link->from, link->to);
            if (pass == 1 && from != to)
                note_source(zones, pn_set_of(zones->zone, from ? link->to : link->from),
                            from ? link->from : link->to);
        }
    for (pn_index node = 0; node < net->nodes.count; node++) {
        zones->region[node] = pn_set_of(zones->region, node);
        zones->zone[node] = pn_set_of(zones->zone, node);
        zones->draws[zones->zone[node]] |= draws_water(study, node);
    }
}

/* ---- Trains ---- */

typedef struct {
    pn_pump_study *study;
    pn_index *declared; /* by link */
    bool *in_train;     /* by link */
    pn_index *line;
} tracer;

/* The link that goes on from `link` at `node` in the same train, or PN_NONE. */
static pn_index next_in_line(const tracer *t, pn_index pump, pn_index link, pn_index node,
                             bool downstream)
{
    const pn_network *net = t->study->net;
    const pn_zones *zones = &t->study->zones;
    const pn_index *pair = &zones->links.edges[zones->links.first[node]];
    if (pn_is_source(net, node) || zones->links.first[node + 1] - zones->links.first[node] != 2 ||
        draws_water(t->study, node))
        return PN_NONE;
    const pn_index next = pair[0] == link ? pair[1] : pair[0];
    const pn_link *other = &net->links.at[next];
    const bool foreign = other->pump && (t->declared[next] != t->declared[pump] ||
                                         (downstream ? other->from : other->to) != node);
    return foreign || t->in_train[next] ? PN_NONE : next;
}

/* Appends to the line, and returns the node at which it ends. */
static pn_index follow(const tracer *t, pn_index pump, bool downstream, pn_index *count)
{
    const pn_link *links = t->study->net->links.at;
    pn_index node = downstream ? links[pump].to : links[pump].from;
    for (pn_index link = pump; (link = next_in_line(t, pump, link, node, downstream)) != PN_NONE;) {
        t->in_train[link] = true;
        t->line[(*count)++] = link;
        node = pn_far_end(&links[link], node);
    }
    return node;
}

static bool trace_train(const tracer *t, pn_index pump, pn_train *train)
{
    pn_index count = 0;
    t->in_train[pump] = true;
    train->declared = t->declared[pump];
    train->start = follow(t, pump, false, &count);
    const pn_index before = count;
    t->line[count++] = pump;
    train->end = follow(t, pump, true, &count);
    train->link_count = count;
    train->links = PN_TAKE(&t->study->arena, pn_index, count);
    train->pumps = PN_TAKE(&t->study->arena, pn_index, count);
    if (t->study->arena.failed)
        return false;
    for (pn_index i = 0; i < count; i++) {
        train->links[i] = t->line[i < before ? before - 1 - i : i];
        if (t->study->net->links.at[train->links[i]].pump)
            train->pumps[train->pump_count++] = train->links[i];
    }
    return true;
}

pn_train *pn_trains_find(pn_pump_study *study, pn_index *count)
{
    const pn_network *net = study->net;
    const tracer t = {study, PN_TAKE(&study->arena, pn_index, net->links.count),
                      PN_TAKE(&study->arena, bool, net->links.count),
                      PN_TAKE(&study->arena, pn_index, net->links.count)};
    pn_train *trains = PN_TAKE(&study->arena, pn_train, study->state->pumps.count);
    if (!pn_zones_create(study))
        return NULL;
    for (pn_index i = 0; i < net->links.count; i++)
        t.declared[i] = PN_NONE;
    for (pn_index i = 0; i < net->stations.count; i++)
        for (pn_index j = 0; j < net->stations.at[i].pump_count; j++)
            t.declared[net->stations.at[i].pumps[j]] = i;
    *count = 0;
    for (pn_index i = 0; i < net->links.count; i++)
        if (net->links.at[i].pump && !t.in_train[i] && !trace_train(&t, i, &trains[(*count)++]))
            return NULL;
    find_zones(study, t.in_train);
    return trains;
}

bool pn_train_feeds(const pn_pump_study *study, const pn_train *a, const pn_train *b)
{
    const pn_index *zone = study->zones.zone;
    return a != b && !pn_is_source(study->net, a->end) &&
           (a->end == b->start ||
            (zone[a->end] == zone[b->start] && zone[a->start] != zone[a->end]));
}

/* ---- Likeness. Two values that are both not given are alike ---- */

static bool same(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static bool same_curves(const pn_network *net, pn_index a, pn_index b)
{
    if (a == b || a == PN_NONE || b == PN_NONE)
        return a == b;
    const pn_curve *one = &net->curves.at[a], *other = &net->curves.at[b];
    bool alike = one->points.count == other->points.count;
    for (pn_index i = 0; alike && i < one->points.count; i++)
        alike = one->points.at[i].x == other->points.at[i].x &&
                one->points.at[i].y == other->points.at[i].y;
    return alike;
}

static bool same_pumps(const pn_network *net, const pn_pump *a, const pn_pump *b)
{
    return same_curves(net, a->head_curve, b->head_curve) &&
           same_curves(net, a->efficiency_curve, b->efficiency_curve) &&
           same_curves(net, a->npsh_curve, b->npsh_curve) && a->fit == b->fit &&
           same(a->power, b->power) && same(a->efficiency, b->efficiency) &&
           same(a->best_flow, b->best_flow) && same(a->npsh, b->npsh) && same(a->motor, b->motor) &&
           same(a->elevation, b->elevation);
}

/* A link beside a stopped pump is opened with it. */
static bool stays_shut(const pn_pump_study *study, const pn_train *train, pn_index link)
{
    return study->links[link].status == PN_CLOSED &&
           study->links[train->pumps[0]].status != PN_CLOSED;
}

static bool same_conduits(const pn_pump_study *study, pn_index a, pn_index b)
{
    const pn_link *one = &study->net->links.at[a], *other = &study->net->links.at[b];
    const pn_link_detail *x = pn_link_details(one), *y = pn_link_details(other);
    return same(one->length, other->length) && same(one->diameter, other->diameter) &&
           one->check_valve == other->check_valve &&
           same(study->links[a].setting, study->links[b].setting) &&
           (one->type == PN_PIPE || one->status == other->status) &&
           same(study->links[a].roughness, study->links[b].roughness) &&
           same(study->new_links[a].roughness, study->new_links[b].roughness) &&
           fabs(pn_link_minor_loss(one) - pn_link_minor_loss(other)) < 1e-9 &&
           same_curves(study->net, x->curve, y->curve) &&
           same_curves(study->net, x->profile, y->profile) && same(x->rating, y->rating) &&
           same(x->leak_area, y->leak_area) && same(x->leak_expansion, y->leak_expansion) &&
           same(pn_wave_speed(study, a), pn_wave_speed(study, b));
}

/* Two reservoirs at one level may be one well, drawn twice. */
static bool same_starts(const pn_pump_study *study, pn_index a, pn_index b)
{
    const pn_node *nodes = study->net->nodes.at;
    const pn_index *source_of = study->state->source_of;
    return a == b || (nodes[a].type == PN_RESERVOIR && nodes[b].type == PN_RESERVOIR &&
                      study->sources[source_of[a]].head == study->sources[source_of[b]].head);
}

bool pn_trains_alike(const pn_pump_study *study, const pn_train *a, const pn_train *b,
                     bool own_speeds)
{
    const pn_network *net = study->net;
    bool alike = a->link_count == b->link_count && a->end == b->end &&
                 same_starts(study, a->start, b->start);
    pn_index at_a = a->start, at_b = b->start;
    for (pn_index i = 0; alike && i < a->link_count; i++) {
        const pn_index x = a->links[i], y = b->links[i];
        const pn_link *one = &net->links.at[x], *other = &net->links.at[y];
        const bool either_way =
            one->type == PN_PIPE && !one->check_valve && pn_link_details(one)->profile == PN_NONE;
        alike = one->type == other->type &&
                (either_way || (one->from == at_a) == (other->from == at_b));
        if (alike && one->pump)
            alike = same_pumps(net, one->pump, other->pump) &&
                    (!own_speeds || pn_own_speed(study, x) == pn_own_speed(study, y));
        else if (alike)
            alike =
                same_conduits(study, x, y) && stays_shut(study, a, x) == stays_shut(study, b, y);
        at_a = pn_far_end(one, at_a);
        at_b = pn_far_end(other, at_b);
        alike = alike && net->nodes.at[at_a].elevation == net->nodes.at[at_b].elevation &&
                net->nodes.at[at_a].air_valve == net->nodes.at[at_b].air_valve;
    }
    return alike;
}
