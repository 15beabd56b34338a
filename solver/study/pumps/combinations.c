/* The combinations of a station's trains. Of trains that are alike, the first few are the ones
 * that run, so that each combination is met once. */
#include "solver/study/pumps/pumps.h"

#include <stdlib.h>

enum { USUAL_CAP = 255 };

typedef struct {
    pn_pump_station *station;
    pn_index cap;
    bool *runs;
    pn_index *unlike; /* by train: the next one of another kind */
    PN_LIST_OF(pn_combination) found;
} chooser;

/* A stopped pump passes nothing, so a train in series needs its partners, or a bypass. */
static bool is_served(const pn_pump_station *station, const bool *runs, pn_index index)
{
    const pn_pump_study *study = station->study;
    const pn_zones *zones = &study->zones;
    const pn_train *train = &station->trains[index];
    const pn_index beyond = zones->zone[train->end];
    bool needs_feeder = false, fed = false, needs_booster = false, boosted = false;
    for (pn_index i = 0; i < station->train_count; i++) {
        const pn_train *other = &station->trains[i];
        if (pn_train_feeds(study, other, train)) {
            needs_feeder |= zones->zone[other->start] != zones->zone[other->end];
            fed |= runs[i];
        }
        if (pn_train_feeds(study, train, other)) {
            needs_booster = zones->source[beyond] == PN_NONE && !zones->has_demand[beyond];
            boosted |= runs[i];
        }
    }
    return (fed || !needs_feeder) && (boosted || !needs_booster);
}

static bool can_deliver(const pn_pump_station *station, const bool *runs)
{
    for (pn_index i = 0; station->stages > 1 && i < station->train_count; i++)
        if (runs[i] && !is_served(station, runs, i))
            return false;
    return memchr(runs, true, (size_t)station->train_count);
}

static void keep(chooser *c)
{
    pn_pump_station *station = c->station;
    station->capped = c->found.count == c->cap;
    if (station->capped)
        return;
    pn_combination made = {.runs = PN_TAKE(station->study->arena, bool, station->train_count),
                           .of_kind = PN_TAKE(station->study->arena, pn_index, station->kind_count),
                           .length = station->train_count};
    for (pn_index i = 0; made.runs && made.of_kind && i < station->train_count; i++) {
        made.runs[i] = c->runs[i];
        made.of_kind[station->trains[i].kind] += c->runs[i];
        made.trains += c->runs[i];
        made.first_stage_trains += c->runs[i] && !station->trains[i].stage;
        made.pumps += c->runs[i] * station->trains[i].pump_count;
    }
    station->study->arena->failed |= !PN_APPEND(c->found, made);
}

/* Of trains that are alike, one may run only if the one before it does. */
static bool may_run(const chooser *c, pn_index train)
{
    const pn_train *trains = c->station->trains;
    for (pn_index i = train - 1; i >= c->station->kinds[trains[train].kind] - trains; i--)
        if (trains[i].kind == trains[train].kind)
            return c->runs[i];
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the station has trains */
static void choose(chooser *c, pn_index from, pn_index more)
{
    if (!more && can_deliver(c->station, c->runs))
        keep(c);
    for (pn_index i = from; more && i + more <= c->station->train_count; i = c->unlike[i]) {
        if (c->station->capped || c->station->study->arena->failed)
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
    const pn_pump_station *station = c->station;
    const pn_train *trains = station->trains;
    pn_index shortest = station->given.pump_count;
    for (pn_index i = station->train_count - 1; i >= 0; i--) {
        const bool like = i + 1 < station->train_count && trains[i + 1].kind == trains[i].kind;
        c->unlike[i] = like ? c->unlike[i + 1] : i + 1;
        shortest = trains[i].pump_count < shortest ? trains[i].pump_count : shortest;
    }
    const pn_index on_duty = station->given.duty / shortest;
    const pn_index top = on_duty < station->train_count ? on_duty : station->train_count;
    for (pn_index low = 1, high = top; low <= high; low++, high--) {
        choose(c, 0, low);
        if (high > low)
            choose(c, 0, high);
    }
    for (pn_index size = top + 1; size <= station->train_count; size++)
        choose(c, 0, size);
}

/* Pumps in series must run together, whatever the duty count says. */
static void mark_duty(pn_pump_station *station)
{
    pn_index fewest = station->given.pump_count;
    for (pn_index i = 0; i < station->combination_count; i++)
        fewest = station->combinations[i].pumps < fewest ? station->combinations[i].pumps : fewest;
    station->given.duty = station->given.duty < fewest ? fewest : station->given.duty;
    for (pn_index i = 0; i < station->combination_count; i++) {
        pn_combination *each = &station->combinations[i];
        each->on_duty = each->pumps <= station->given.duty;
        if (each->on_duty && (!station->full_duty || each->pumps > station->full_duty->pumps))
            station->full_duty = each;
    }
}

bool pn_combinations_find(pn_pump_station *station)
{
    pn_pump_study *study = station->study;
    const double cap =
        pn_options_number(study->state->options, PN_OPTION_MAX_COMBINATIONS, USUAL_CAP);
    chooser c = {.station = station,
                 .cap = (pn_index)fmax(1.0, fmin(cap, 1e9)),
                 .runs = PN_TAKE(study->arena, bool, station->train_count),
                 .unlike = PN_TAKE(study->arena, pn_index, station->train_count)};
    if (c.runs && c.unlike)
        choose_all(&c);
    station->combinations = PN_TAKE(study->arena, pn_combination, c.found.count);
    if (!study->arena->failed && c.found.at) {
        station->combination_count = c.found.count;
        qsort(c.found.at, (size_t)c.found.count, sizeof *c.found.at, in_order);
        PN_COPY(station->combinations, c.found.at, c.found.count);
        mark_duty(station);
    }
    free(c.found.at);
    return !study->arena->failed;
}

pn_index pn_combination_without(const pn_pump_station *station, const pn_combination *from,
                                pn_index kind, bool *runs)
{
    pn_combination fewer = {.runs = runs, .length = from->length, .trains = from->trains - 1};
    PN_COPY(runs, from->runs, from->length);
    pn_index last = station->train_count - 1;
    while (last > 0 && !(runs[last] && station->trains[last].kind == kind))
        last--;
    runs[last] = false;
    if (!can_deliver(station, runs))
        return PN_NONE;
    const pn_combination *found = bsearch(
        &fewer, station->combinations, (size_t)station->combination_count, sizeof fewer, in_order);
    return found ? (pn_index)(found - station->combinations) : PN_MANY;
}
