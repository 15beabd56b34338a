/* The corners of a station's design envelope. What does not change its duty makes no corner. */
#include "solver/study/pumps/pumps.h"

/* A change of less than this share of the flow, and this many metres, is no change. */
#define SLIGHT_SHARE 1e-3
#define SLIGHT_HEAD 0.01

enum { AXES = 4, MOST_CORNERS = 1 + (1 << AXES) };

/* One thing that varies: its one or two values, as changes to the network as given. */
typedef struct {
    pn_corner values[2];
    pn_index count;
} axis;

static const pn_corner as_given = {.name = "as given", .well = NAN, .delivery = NAN};

static void add_value(axis *to, const char *name, pn_corner value)
{
    value.name = name;
    to->values[to->count++] = value;
}

static bool is_as_given(const pn_corner *corner)
{
    return isnan(corner->well) && isnan(corner->delivery) && !corner->new_pipes &&
           corner->others == PN_OTHERS_AS_GIVEN;
}

/* ---- Levels ---- */

static pn_status refuse_level(const pn_pump_study *study, const pn_site *site, const char *key)
{
    return pn_station_refuse(study, &site->given,
                             "station %s has a %s_level, but no reservoir or tank to give it to; "
                             "name one under '%s'",
                             site->given.id, key, key);
}

/* A declared station's tank ranges over its own levels unless the station states others.
 * Returns false if there are levels and nothing to give them to. */
static bool level_axis(const pn_pump_study *study, pn_site *site, bool well, axis *out)
{
    const pn_index node = well ? site->given.well : site->given.delivery;
    pn_range *range = well ? &site->given.well_level : &site->given.delivery_level;
    const bool stated = !isnan(range->low) || !isnan(range->high);
    if (node == PN_NONE || !pn_is_source(study->net, node))
        return !stated;
    const pn_node *given = &study->net->nodes.at[node];
    const double now = study->sources[study->state->source_of[node]].head;
    if (!stated && site->declared && given->tank)
        *range = (pn_range){given->elevation + given->tank->min_level,
                            given->elevation + given->tank->max_level};
    const double levels[2] = {pn_given_or(range->low, now), pn_given_or(range->high, now)};
    static const char *const names[2][2] = {{"low delivery", "high delivery"},
                                            {"low well", "high well"}};
    for (int i = 0; i < 2; i++) {
        pn_corner value = as_given;
        *(well ? &value.well : &value.delivery) = fabs(levels[i] - now) < 1e-9 ? NAN : levels[i];
        if (levels[0] != levels[1])
            add_value(out, names[well][i], value);
        else if (i == 0 && !is_as_given(&value))
            add_value(out, well ? "stated well" : "stated delivery", value);
    }
    return true;
}

/* ---- What only a trial can show ---- */

typedef struct {
    double flow, suction, discharge;
    pn_index starved;
} trial;

static trial try_case(pn_pump_study *study, const pn_site *site, const pn_combination *running,
                      double speed, const pn_corner *corner)
{
    const pn_state *state = study->state;
    pn_rig_set(study, site, running->runs, speed, corner);
    if (!pn_rig_solve(study, NULL))
        return (trial){NAN, NAN, NAN, 0};
    pn_index lead = 0;
    while (!running->runs[lead])
        lead++;
    const pn_link *pump = &study->net->links.at[site->trains[lead].pumps[0]];
    return (trial){pn_site_flow(study, site), state->head[pump->from], state->head[pump->to],
                   state->outcome == PN_SHORTFALL ? state->short_count : 0};
}

static trial try_full_duty(pn_pump_study *study, const pn_site *site, const pn_corner *corner)
{
    return try_case(study, site, site->full, site->speeds[site->top_speed], corner);
}

static bool differ(trial a, trial b)
{
    return !(fabs(a.flow - b.flow) <= SLIGHT_SHARE * a.flow + PN_NO_FLOW) ||
           fabs(a.suction - b.suction) > SLIGHT_HEAD ||
           fabs(a.discharge - b.discharge) > SLIGHT_HEAD;
}

/* A station at full duty can dead-head the others, which then seem not to matter. They matter most
 * when it is weakest: with its fewest pumps, at its least speed and its lowest levels. */
static bool moves_weakest_duty(pn_pump_study *study, const pn_site *site, pn_others others)
{
    pn_corner given = as_given;
    given.well = site->given.well_level.low;
    given.delivery = site->given.delivery_level.low;
    pn_corner changed = given;
    changed.others = others;
    double speed = NAN;
    for (pn_index i = 0; i < site->speed_count; i++)
        speed = fmin(speed, site->speeds[i]);
    const pn_combination *each = site->combinations, *end = each + site->combination_count;
    for (; each < end && each->trains == site->combinations->trains; each++) {
        const trial before = try_case(study, site, each, speed, &given);
        if (differ(before, try_case(study, site, each, speed, &changed)))
            return true;
    }
    return false;
}

static axis age_axis(pn_pump_study *study, const pn_site *site, trial given)
{
    axis made = {0};
    pn_corner renewed = as_given;
    renewed.new_pipes = true;
    /* Pumps that cannot lift as given show nothing of the pipes, but may lift at another corner. */
    if (study->ages &&
        (given.flow <= PN_NO_FLOW || differ(given, try_full_duty(study, site, &renewed)))) {
        add_value(&made, "aged", as_given);
        add_value(&made, "new", renewed);
    }
    return made;
}

static axis others_axis(pn_pump_study *study, const pn_site *site, trial given)
{
    axis made = {0};
    bool any = false;
    for (const pn_site *other = study->first_site; other && !any; other = other->next)
        any = pn_sites_share(study, site, other);
    if (!any)
        return made;
    pn_corner on = as_given, off = as_given;
    on.others = PN_OTHERS_ON;
    off.others = PN_OTHERS_OFF;
    const trial with = try_full_duty(study, site, &on), without = try_full_duty(study, site, &off);
    const bool needed = without.starved > given.starved ||
                        (without.flow <= PN_NO_FLOW && with.flow > PN_NO_FLOW) ||
                        (isnan(without.suction) && !isnan(with.suction));
    if (needed)
        pn_log_add(
            study->log,
            (pn_topic){.severity = PN_NOTE, .code = "others-needed", .element = site->given.id},
            "station %s is not checked with the other stations on its main off, since it "
            "or some demand would then have no supply",
            site->given.id);
    const bool on_matters = differ(given, with) || moves_weakest_duty(study, site, PN_OTHERS_ON);
    const bool off_matters =
        !needed && (differ(given, without) || moves_weakest_duty(study, site, PN_OTHERS_OFF));
    if (on_matters || off_matters)
        add_value(&made, "others on", on_matters ? on : as_given);
    if (made.count && !needed)
        add_value(&made, "others off", off_matters ? off : as_given);
    return made;
}

/* ---- Corners ---- */

/* `number` counts through the axes' values, the last axis fastest. */
static pn_corner corner_at(pn_pump_study *study, const axis axes[AXES], pn_index number,
                           pn_index total)
{
    pn_corner made = as_given;
    char name[96] = "";
    size_t length = 0;
    for (const axis *each = axes; each < axes + AXES; each++) {
        if (!each->count)
            continue;
        total /= each->count;
        const pn_corner *value = &each->values[number / total % each->count];
        made.well = pn_given_or(value->well, made.well);
        made.delivery = pn_given_or(value->delivery, made.delivery);
        made.new_pipes |= value->new_pipes;
        made.others = value->others == PN_OTHERS_AS_GIVEN ? made.others : value->others;
        length += pn_format_text(name + length, sizeof name - length, "%s%s", length ? ", " : "",
                                 value->name);
    }
    made.name = pn_arena_text(&study->arena, name, length);
    return made;
}

pn_status pn_site_find_corners(pn_pump_study *study, pn_site *site)
{
    axis axes[AXES] = {0};
    if (!level_axis(study, site, true, &axes[0]))
        return refuse_level(study, site, "well");
    if (!level_axis(study, site, false, &axes[1]))
        return refuse_level(study, site, "delivery");
    const trial given = try_full_duty(study, site, &as_given);
    axes[2] = age_axis(study, site, given);
    axes[3] = others_axis(study, site, given);

    site->corners = PN_TAKE(&study->arena, pn_corner, MOST_CORNERS);
    if (!site->corners)
        return PN_NO_MEMORY;
    site->corners[site->corner_count++] = as_given;
    pn_index total = 1;
    for (int i = 0; i < AXES; i++)
        total *= axes[i].count ? axes[i].count : 1;
    for (pn_index number = 0; number < total; number++) {
        const pn_corner corner = corner_at(study, axes, number, total);
        if (!is_as_given(&corner))
            site->corners[site->corner_count++] = corner;
    }
    return study->arena.failed ? PN_NO_MEMORY : PN_OK;
}
