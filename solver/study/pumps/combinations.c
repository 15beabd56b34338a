/* The combinations of a station's trains. Of trains that are alike, the first few are the ones
 * that run, so that each combination is met once. */
#include "solver/study/pumps/pumps.h"

#include <stdlib.h>

enum { USUAL_CAP = 255 };

typedef struct {
    pn_pump_study *study;
    pn_site *site;
    pn_index cap;
    bool *runs;
    pn_index *unlike; /* by train: the next one of another kind */
    PN_LIST_OF(pn_combination) found;
} chooser;

/* A stopped pump passes nothing, so a train in series needs its partners, or a bypass. */
static bool is_served(const pn_pump_study *study, const pn_site *site, const bool *runs,
                      pn_index index)
{
    const pn_zones *zones = &study->zones;
    const pn_train *train = &site->trains[index];
    const pn_index beyond = zones->zone[train->end];
    bool needs_feeder = false, fed = false, needs_taker = false, taken = false;
    for (pn_index i = 0; i < site->train_count; i++) {
        const pn_train *other = &site->trains[i];
        if (pn_train_feeds(study, other, train)) {
            needs_feeder |= zones->zone[other->start] != zones->zone[other->end];
            fed |= runs[i];
        }
        if (pn_train_feeds(study, train, other)) {
            needs_taker = zones->source[beyond] == PN_NONE && !zones->draws[beyond];
            taken |= runs[i];
        }
    }
    return (fed || !needs_feeder) && (taken || !needs_taker);
}

static bool can_deliver(const pn_pump_study *study, const pn_site *site, const bool *runs)
{
    for (pn_index i = 0; site->stages > 1 && i < site->train_count; i++)
        if (runs[i] && !is_served(study, site, runs, i))
            return false;
    return memchr(runs, true, (size_t)site->train_count);
}

static void keep(chooser *c)
{
    pn_site *site = c->site;
    site->capped = c->found.count == c->cap;
    if (site->capped)
        return;
    pn_combination made = {.runs = PN_TAKE(&c->study->arena, bool, site->train_count),
                           .of_kind = PN_TAKE(&c->study->arena, pn_index, site->kind_count),
                           .length = site->train_count};
    for (pn_index i = 0; made.runs && made.of_kind && i < site->train_count; i++) {
        made.runs[i] = c->runs[i];
        made.of_kind[site->trains[i].kind_place] += c->runs[i];
        made.trains += c->runs[i];
        made.pumps += c->runs[i] * site->trains[i].pump_count;
    }
    c->study->arena.failed |= !PN_APPEND(c->found, made);
}

static bool may_run(const chooser *c, pn_index train)
{
    for (pn_index i = train - 1; i >= c->site->trains[train].kind; i--)
        if (c->site->trains[i].kind == c->site->trains[train].kind)
            return c->runs[i];
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the station has trains */
static void choose(chooser *c, pn_index from, pn_index more)
{
    if (!more && can_deliver(c->study, c->site, c->runs))
        keep(c);
    for (pn_index i = from; more && i + more <= c->site->train_count; i = c->unlike[i]) {
        if (c->site->capped || c->study->arena.failed)
            return;
        if (!may_run(c, i))
            continue;
        c->runs[i] = true;
        choose(c, i + 1, more - 1);
        c->runs[i] = false;
    }
}

static int in_order(const void *left, const void *right)
{
    const pn_combination *a = left, *b = right;
    return a->trains != b->trains ? a->trains - b->trains
                                  : memcmp(b->runs, a->runs, (size_t)a->length);
}

/* The fewest and the most pumps govern, so under a cap those come first. */
static void choose_all(chooser *c)
{
    const pn_site *site = c->site;
    for (pn_index i = site->train_count - 1; i >= 0; i--) {
        const bool like =
            i + 1 < site->train_count && site->trains[i + 1].kind == site->trains[i].kind;
        c->unlike[i] = like ? c->unlike[i + 1] : i + 1;
    }
    pn_index shortest = site->given.pump_count;
    for (pn_index i = 0; i < site->train_count; i++)
        shortest = site->trains[i].pump_count < shortest ? site->trains[i].pump_count : shortest;
    const pn_index on_duty = site->given.duty / shortest;
    const pn_index top = on_duty < site->train_count ? on_duty : site->train_count;
    for (pn_index low = 1, high = top; low <= high; low++, high--) {
        choose(c, 0, low);
        if (high > low)
            choose(c, 0, high);
    }
    for (pn_index size = top + 1; size <= site->train_count; size++)
        choose(c, 0, size);
}

/* Pumps in series must run together, whatever the duty count says. */
static void mark_duty(pn_site *site)
{
    pn_index fewest = site->given.pump_count;
    for (pn_index i = 0; i < site->combination_count; i++)
        fewest = site->combinations[i].pumps < fewest ? site->combinations[i].pumps : fewest;
    site->given.duty = site->given.duty < fewest ? fewest : site->given.duty;
    for (pn_index i = 0; i < site->combination_count; i++) {
        pn_combination *each = &site->combinations[i];
        each->on_duty = each->pumps <= site->given.duty;
        if (each->on_duty && (!site->full || each->pumps > site->full->pumps))
            site->full = each;
    }
}

bool pn_site_combine(pn_pump_study *study, pn_site *site)
{
    const double cap =
        pn_options_number(study->state->options, PN_OPTION_MAX_COMBINATIONS, USUAL_CAP);
    chooser c = {.study = study,
                 .site = site,
                 .cap = (pn_index)fmax(1.0, fmin(cap, 1e9)),
                 .runs = PN_TAKE(&study->arena, bool, site->train_count),
                 .unlike = PN_TAKE(&study->arena, pn_index, site->train_count)};
    if (c.runs && c.unlike)
        choose_all(&c);
    site->combinations = PN_TAKE(&study->arena, pn_combination, c.found.count);
    if (!study->arena.failed && c.found.at) {
        site->combination_count = c.found.count;
        qsort(c.found.at, (size_t)c.found.count, sizeof *c.found.at, in_order);
        memcpy(site->combinations, c.found.at, (size_t)c.found.count * sizeof *c.found.at);
        mark_duty(site);
    }
    free(c.found.at);
    return !study->arena.failed;
}

pn_index pn_combination_without(const pn_pump_study *study, const pn_site *site,
                                const pn_combination *from, pn_index kind, bool *runs)
{
    pn_combination fewer = {.runs = runs, .length = from->length, .trains = from->trains - 1};
    memcpy(runs, from->runs, (size_t)from->length);
    pn_index last = site->train_count - 1;
    while (last > 0 && !(runs[last] && site->trains[last].kind == kind))
        last--;
    runs[last] = false;
    if (!can_deliver(study, site, runs))
        return PN_NONE;
    const pn_combination *found = bsearch(&fewer, site->combinations,
                                          (size_t)site->combination_count, sizeof fewer, in_order);
    return found ? (pn_index)(found - site->combinations) : PN_MANY;
}
