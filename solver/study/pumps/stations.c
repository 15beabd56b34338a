/* Which trains make a station, and its settings with the defaults filled in. */
#include "solver/study/pumps/pumps.h"

/* Nodes that this much pipe joins, m, are on one site. */
#define SITE_REACH 100.0

static const pn_station_limits common_practice = {.velocity = {0.75, 3.0},
                                                  .best_flow = {0.7, 1.2},
                                                  .npsh_margin = 1.0,
                                                  .motor_margin = 0.1,
                                                  .starts = 10.0,
                                                  .retention = 6.0 * 3600.0};

/* ---- Grouping ---- */

typedef struct {
    pn_pump_study *study;
    pn_train *trains;
    pn_index count;
    pn_index *groups; /* by train */
    pn_index *next; /* by train: the next one of its declared station, or else of those that end in
                       its region */
    pn_index *near; /* the nodes within reach of the last origin */
    pn_index near_count;
    double *distance; /* by node; infinite out of reach */
} grouper;

static void measure_from(grouper *g, pn_index origin)
{
    const pn_zones *zones = &g->study->zones;
    for (pn_index i = 0; i < g->near_count; i++)
        g->distance[g->near[i]] = INFINITY;
    g->near[0] = origin;
    g->near_count = 1;
    g->distance[origin] = 0.0;
    for (bool shortened = true; shortened;) {
        shortened = false;
        for (pn_index i = 0; i < g->near_count; i++)
            for (pn_index at = zones->links.first[g->near[i]];
                 at < zones->links.first[g->near[i] + 1]; at++) {
                const pn_link *link = &g->study->net->links.at[zones->links.edges[at]];
                const pn_index far = pn_far_end(link, g->near[i]);
                const double distance =
                    g->distance[g->near[i]] + (link->type == PN_PIPE ? link->length : 0.0);
                if (link->pump || distance > SITE_REACH || distance >= g->distance[far])
                    continue;
                if (isinf(g->distance[far]))
                    g->near[g->near_count++] = far;
                else
                    shortened = true;
                g->distance[far] = distance;
            }
    }
}

static pn_index outlet_of(const pn_network *net, const pn_train *train)
{
    return net->links.at[train->pumps[train->pump_count - 1]].to;
}

static bool level_wells(const pn_pump_study *study, pn_index a, pn_index b)
{
    const pn_index *source_of = study->state->source_of;
    return pn_is_source(study->net, a) && pn_is_source(study->net, b) &&
           study->sources[source_of[a]].head == study->sources[source_of[b]].head;
}

/* Trains are in parallel if they join the same two regions, and meet on one side or the other. */
static void join_parallel(grouper *g, pn_index first)
{
    const pn_network *net = g->study->net;
    const pn_index *region = g->study->zones.region;
    const pn_train *a = &g->trains[first];
    for (int side = 0; side < 2 && g->next[first] != PN_NONE; side++) {
        measure_from(g, side ? outlet_of(net, a) : a->start);
        for (pn_index i = g->next[first]; i != PN_NONE; i = g->next[i]) {
            const pn_train *b = &g->trains[i];
            const bool near = isfinite(g->distance[side ? outlet_of(net, b) : b->start]);
            const bool meet = near || (a->end == b->end && !pn_is_source(net, a->end));
            const bool one_supply = region[a->start] == region[b->start] ||
                                    (near && level_wells(g->study, a->start, b->start));
            if (meet && one_supply)
                pn_sets_join(g->groups, first, i);
        }
    }
}

/* Two groups are in series if all that one delivers must pass through the other. */
static void join_series(grouper *g, pn_index feeder)
{
    const pn_zones *zones = &g->study->zones;
    const pn_index between = zones->zone[g->trains[feeder].end];
    if (zones->source[between] != PN_NONE || zones->draws[between])
        return;
    pn_index taker = PN_NONE;
    for (pn_index i = 0; i < g->count; i++) {
        const pn_train *train = &g->trains[i];
        const bool feeds = zones->zone[train->end] == between;
        const bool takes = zones->zone[train->start] == between;
        taker = takes && taker == PN_NONE ? i : taker;
        if ((feeds || takes) &&
            (train->declared != PN_NONE ||
             pn_set_of(g->groups, i) != pn_set_of(g->groups, takes ? taker : feeder)))
            return;
    }
    if (taker != PN_NONE)
        pn_sets_join(g->groups, feeder, taker);
}

/* `last` has room for each node and then each declared station. */
static void chain_trains(const grouper *g, pn_index *last)
{
    const pn_network *net = g->study->net;
    for (pn_index i = 0; i < net->nodes.count + net->stations.count; i++)
        last[i] = PN_NONE;
    for (pn_index i = g->count - 1; i >= 0; i--) {
        const pn_train *train = &g->trains[i];
        pn_index *first = &last[train->declared == PN_NONE ? g->study->zones.region[train->end]
                                                           : net->nodes.count + train->declared];
        g->next[i] = *first;
        *first = i;
    }
}

/* Whether the train before has the same ends, and so has joined all that this one would. */
static bool repeats_last(const grouper *g, pn_index train)
{
    const pn_train *a = &g->trains[train];
    return train && a[-1].declared == PN_NONE && a[-1].start == a->start && a[-1].end == a->end &&
           outlet_of(g->study->net, a - 1) == outlet_of(g->study->net, a);
}

static void group(grouper *g)
{
    for (pn_index node = 0; node < g->study->net->nodes.count; node++)
        g->distance[node] = INFINITY;
    for (pn_index i = 0; i < g->count; i++)
        g->groups[i] = i;
    for (pn_index i = 0; i < g->count; i++)
        if (g->trains[i].declared == PN_NONE && !repeats_last(g, i))
            join_parallel(g, i);
        else if (g->trains[i].declared != PN_NONE && g->next[i] != PN_NONE)
            pn_sets_join(g->groups, i, g->next[i]);
    for (pn_index i = 0; i < g->count; i++)
        join_series(g, i);
}

/* ---- Settings ---- */

static pn_range either_range(pn_range given, pn_range otherwise)
{
    return (pn_range){pn_given_or(given.low, otherwise.low),
                      pn_given_or(given.high, otherwise.high)};
}

static void fill_limits(pn_station_limits *limits, const pn_network *net)
{
    const pn_station_limits *usual = &common_practice;
    limits->velocity =
        either_range(limits->velocity, either_range(net->limits.velocity, usual->velocity));
    limits->best_flow = either_range(limits->best_flow, usual->best_flow);
    limits->npsh_margin = pn_given_or(limits->npsh_margin, usual->npsh_margin);
    limits->motor_margin = pn_given_or(limits->motor_margin, usual->motor_margin);
    limits->starts = pn_given_or(limits->starts, usual->starts);
    limits->retention = pn_given_or(limits->retention, usual->retention);
}

static void choose_speeds(const pn_pump_study *study, pn_site *site)
{
    static const double own = NAN;
    const pn_number_list *asked = &study->state->options->numbers[PN_OPTION_SPEED];
    site->speeds = asked->count ? asked->at : site->given.speeds;
    site->speed_count = asked->count ? asked->count : site->given.speed_count;
    if (!site->speed_count) {
        site->speeds = &own;
        site->speed_count = 1;
    }
    for (pn_index i = 0; i < site->speed_count; i++)
        if (site->speeds[i] > site->speeds[site->top_speed])
            site->top_speed = i;
}

/* Puts each train at a later stage than those that feed it. Returns whether any moved. */
static bool raise_takers(const pn_pump_study *study, const pn_site *site)
{
    pn_train *const end = site->trains + site->train_count;
    bool raised = false;
    for (const pn_train *feeder = site->trains; feeder < end; feeder++)
        for (pn_train *taker = site->trains; taker < end; taker++)
            if (taker->stage <= feeder->stage && pn_train_feeds(study, feeder, taker)) {
                taker->stage = feeder->stage + 1;
                raised = true;
            }
    return raised;
}

/* Pumps in a ring would climb for ever, so the passes are counted. */
static void rank_trains(const pn_pump_study *study, pn_site *site)
{
    pn_train *trains = site->trains;
    const pn_index count = site->train_count;
    for (pn_index pass = 0; pass < count && raise_takers(study, site);)
        pass++;
    pn_index lowest = trains[0].stage;
    for (pn_index i = 0; i < count; i++)
        lowest = trains[i].stage < lowest ? trains[i].stage : lowest;
    for (pn_index i = 0; i < count; i++) {
        trains[i].stage -= lowest;
        site->stages = trains[i].stage < site->stages ? site->stages : trains[i].stage + 1;
    }
}

static void sort_kinds(const pn_pump_study *study, pn_site *site)
{
    for (pn_index i = 0; i < site->train_count; i++) {
        pn_train *train = &site->trains[i];
        pn_index place = 0;
        while (place < site->kind_count &&
               !pn_trains_alike(study, &site->trains[site->kinds[place]], train,
                                isnan(site->speeds[0])))
            place++;
        if (place == site->kind_count)
            site->kinds[site->kind_count++] = i;
        train->kind = site->kinds[place];
        train->kind_place = place;
    }
}

static void settle(const pn_pump_study *study, pn_site *site)
{
    pn_station *given = &site->given;
    site->declared = site->trains[0].declared != PN_NONE;
    *given = site->declared ? study->net->stations.at[site->trains[0].declared] : pn_blank_station;
    if (!site->declared)
        given->id = pn_link_id(study->net, site->trains[0].pumps[0]);
    fill_limits(&given->limits, study->net);
    choose_speeds(study, site);
    rank_trains(study, site);
    sort_kinds(study, site);
    given->pump_count = 0;
    for (pn_index i = 0; i < site->train_count; i++) {
        const pn_train *train = &site->trains[i];
        const pn_index source = study->zones.source[study->zones.zone[train->start]];
        given->pump_count += train->pump_count;
        if (given->well == PN_NONE && train->stage == 0 && source >= 0)
            given->well = source;
    }
    if (given->duty == PN_NONE)
        given->duty = given->pump_count - (given->standby == PN_NONE ? 0 : given->standby);
}

/* Gives each group a station, in the order of their first trains. */
static void gather(const grouper *g, pn_train *sorted, pn_index *kinds)
{
    pn_pump_study *study = g->study;
    pn_index *site_of = g->next;
    for (pn_index i = 0; i < g->count; i++) {
        const pn_index first = pn_set_of(g->groups, i);
        site_of[i] = first == i ? study->site_count++ : site_of[first];
        study->sites[site_of[i]].train_count++;
    }
    for (pn_index i = 0, used = 0; i < study->site_count; i++) {
        const pn_index count = study->sites[i].train_count;
        study->sites[i] = (pn_site){.study = study,
                                    .next = i + 1 < study->site_count ? &study->sites[i + 1] : NULL,
                                    .trains = sorted + used};
        study->sites[i].kinds = kinds + used;
        used += count;
    }
    for (pn_index i = 0; i < g->count; i++) {
        pn_site *site = &study->sites[site_of[i]];
        site->trains[site->train_count++] = g->trains[i];
    }
}

bool pn_sites_find(pn_pump_study *study)
{
    const pn_index nodes = study->net->nodes.count;
    grouper g = {.study = study};
    g.trains = pn_trains_find(study, &g.count);
    g.groups = PN_TAKE(&study->arena, pn_index, g.count);
    g.next = PN_TAKE(&study->arena, pn_index, g.count);
    g.near = PN_TAKE(&study->arena, pn_index, nodes);
    g.distance = PN_TAKE(&study->arena, double, nodes);
    pn_index *last = PN_TAKE(&study->arena, pn_index, nodes + study->net->stations.count);
    pn_index *kinds = PN_TAKE(&study->arena, pn_index, g.count);
    pn_train *sorted = PN_TAKE(&study->arena, pn_train, g.count);
    study->first_site = study->sites = PN_TAKE(&study->arena, pn_site, g.count);
    if (study->arena.failed)
        return false;
    chain_trains(&g, last);
    group(&g);
    gather(&g, sorted, kinds);
    for (pn_site *site = study->first_site; site; site = site->next) {
        settle(study, site);
        if (!pn_site_combine(study, site))
            return false;
    }
    return true;
}
