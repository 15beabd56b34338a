/* Putting the solver's state into a case. Every case starts from the network as given. */
#include "solver/study/pumps/pumps.h"

/* In a smaller station a better start saves less than it costs. */
enum { MANY_TRAINS = 16 };

static void change(pn_pump_study *study, pn_change what)
{
    study->arena.failed |= pn_state_change(study->state, what) == PN_NO_MEMORY;
}

static void lock_status(pn_pump_study *study, pn_index link, pn_link_status status)
{
    change(study, (pn_change){PN_CHANGE_STATUS, link, .status = status, .locks = true});
}

/* A pump at no speed is recorded as closed. */
static bool take_snapshots(pn_pump_study *study)
{
    pn_state *state = study->state;
    for (pn_index i = 0; i < state->pumps.count; i++)
        if (pn_state_shut(state, state->pumps.at[i]))
            change(study, (pn_change){PN_CHANGE_STATUS, state->pumps.at[i], .status = PN_CLOSED});
    if (pn_snapshot_take(state, &study->as_given) != PN_OK)
        return false;
    change(study, (pn_change){.kind = PN_CHANGE_NEW_PIPES});
    if (pn_snapshot_take(state, &study->as_new) != PN_OK)
        return false;
    pn_snapshot_restore(state, study->as_given);
    study->links = pn_snapshot_inputs(study->as_given)->links;
    study->new_links = pn_snapshot_inputs(study->as_new)->links;
    study->sources = pn_snapshot_inputs(study->as_given)->sources;
    return true;
}

bool pn_rig_create(pn_pump_study *study)
{
    const pn_state *state = study->state;
    pn_arena *arena = &study->arena;
    study->curve_of = PN_TAKE(arena, pn_index, state->link_count);
    study->link_said = PN_TAKE(arena, uint32_t, state->link_count);
    study->node_said = PN_TAKE(arena, uint32_t *, state->node_count);
    uint32_t *said = PN_TAKE(arena, uint32_t, state->node_count);
    study->shut_off = PN_TAKE(arena, double, state->node_count);
    study->at_rest = PN_TAKE(arena, double, state->node_count);
    study->curves = PN_TAKE(arena, pn_pump_curve, state->pumps.count);
    if (!take_snapshots(study) || arena->failed)
        return false;
    for (pn_index i = 0; i < state->link_count; i++) {
        study->ages |= islessgreater(study->links[i].roughness, study->new_links[i].roughness);
        study->rated |= !isnan(pn_link_details(&study->net->links.at[i])->rating);
    }
    for (pn_index i = 0; i < state->node_count; i++)
        study->node_said[i] = &said[i];
    for (pn_index i = 0; i < state->pumps.count; i++) {
        const pn_index link = state->pumps.at[i];
        study->curve_of[link] = i;
        study->curves[i] =
            pn_pump_curve_of(study->net, study->net->links.at[link].pump, &state->physics);
    }
    return true;
}

double pn_own_speed(const pn_pump_study *study, pn_index pump)
{
    const double stated = study->net->links.at[pump].setting;
    return study->links[pump].setting > 0.0 ? study->links[pump].setting
           : stated > 0.0                   ? stated
                                            : 1.0;
}

/* What the controls do at the level that starts the pump, such as shut its bypass. */
static void act_with(pn_state *state, pn_index pump)
{
    const pn_network *net = state->net;
    const pn_control *controls = net->controls.at;
    for (pn_index i = 0; i < net->controls.count; i++) {
        const pn_control *start = &controls[i];
        const pn_action *action = &start->action;
        if (action->link != pump || start->disabled || start->node == PN_NONE ||
            (isnan(action->setting) ? action->status == PN_CLOSED : action->setting <= 0.0))
            continue;
        for (const pn_control *with = controls; with < controls + net->controls.count; with++)
            if (!with->disabled && with->node == start->node && with->trigger == start->trigger &&
                with->value == start->value && !net->links.at[with->action.link].pump)
                pn_state_act(state, &with->action);
    }
}

static void set_train(pn_pump_study *study, const pn_train *train, bool runs, double speed)
{
    pn_state *state = study->state;
    const bool started = runs && study->links[train->pumps[0]].status == PN_CLOSED;
    for (pn_index i = 0; i < train->pump_count; i++) {
        const pn_index pump = train->pumps[i];
        if (runs && study->links[pump].status == PN_CLOSED)
            act_with(state, pump);
        change(study, (pn_change){PN_CHANGE_LINK, pump, .link_field = PN_LINK_SETTING,
                                  .value = pn_given_or(speed, pn_own_speed(study, pump))});
        lock_status(study, pump, runs ? PN_OPEN : PN_CLOSED);
    }
    for (pn_index i = 0; started && i < train->link_count; i++) {
        const pn_index link = train->links[i];
        const bool follows =
            study->net->links.at[link].type != PN_PIPE && state->inputs.links[link].setting > 0.0;
        if (state->inputs.links[link].status == PN_CLOSED)
            lock_status(study, link, follows ? PN_ACTIVE : PN_OPEN);
    }
}

bool pn_sites_share(const pn_pump_study *study, const pn_site *site, const pn_site *other)
{
    const pn_index *zone = study->zones.zone;
    for (pn_index i = 0; site != other && i < site->train_count; i++)
        for (pn_index j = 0; j < other->train_count; j++)
            if (zone[site->trains[i].end] == zone[other->trains[j].end] &&
                !pn_is_source(study->net, site->trains[i].end))
                return true;
    return false;
}

/* A declared station runs its duty pumps. Any other runs as given, or else its fewest pumps. */
static void set_other(pn_pump_study *study, const pn_site *other, bool on)
{
    bool running = false;
    for (pn_index i = 0; i < other->train_count; i++)
        running |= study->links[other->trains[i].pumps[0]].status != PN_CLOSED;
    if ((on && running && !other->declared) || !other->full)
        return;
    const pn_combination *chosen = other->declared ? other->full : &other->combinations[0];
    for (pn_index i = 0; i < other->train_count; i++)
        set_train(study, &other->trains[i], on && chosen->runs[i], NAN);
}

static void set_head(pn_pump_study *study, pn_index node, double head)
{
    change(study, (pn_change){PN_CHANGE_FIXED_HEAD, node, .value = head});
}

/* A well at its lowest level and a delivery tank at its highest are the limits of the duty. The
 * solver would stop the flow there, so it is told that they are neither empty nor full. */
static void set_levels(pn_pump_study *study, const pn_site *site, const pn_corner *corner)
{
    const pn_network *net = study->net;
    const pn_index well = site->given.well, delivery = site->given.delivery;
    if (well != PN_NONE && pn_is_source(net, well)) {
        const double given = study->sources[study->state->source_of[well]].head;
        set_head(study, well, corner->well);
        for (const pn_train *each = site->trains; each < site->trains + site->train_count; each++)
            if (pn_is_source(net, each->start) &&
                study->sources[study->state->source_of[each->start]].head == given)
                set_head(study, each->start, corner->well);
    }
    if (delivery != PN_NONE && pn_is_source(net, delivery)) {
        const pn_index zone = study->zones.zone[site->trains[site->train_count - 1].end];
        if (site->declared || (study->zones.source[zone] == delivery && !study->zones.draws[zone]))
            set_head(study, delivery, corner->delivery);
    }
}

void pn_rig_set(pn_pump_study *study, const pn_site *site, const bool *runs, double speed,
                const pn_corner *corner)
{
    pn_snapshot_restore(study->state, corner->new_pipes ? study->as_new : study->as_given);
    set_levels(study, site, corner);
    for (const pn_site *other = study->first_site; other; other = other->next)
        if (corner->others != PN_OTHERS_AS_GIVEN && pn_sites_share(study, site, other))
            set_other(study, other, corner->others == PN_OTHERS_ON);
    for (pn_index i = 0; i < site->train_count; i++)
        set_train(study, &site->trains[i], runs && runs[i], speed);
}

/* The more pumps run, the further each is from the middle of its curve, where the solver would
 * start it. */
void pn_rig_start_alike(pn_pump_study *study, const pn_site *site, const bool *runs)
{
    pn_state *state = study->state;
    for (pn_index i = 0; site->train_count >= MANY_TRAINS && i < site->train_count; i++) {
        const pn_index pump = site->trains[i].pumps[0];
        const double like = state->flow[site->trains[site->trains[i].kind].pumps[0]];
        if (runs[i] && state->flow[pump] == 0.0 && like > 0.0)
            study->arena.failed |= pn_state_guess_flow(state, pump, like) != PN_OK;
    }
}

bool pn_rig_solve(pn_pump_study *study, pn_log *log)
{
    const pn_status status = pn_state_solve(study->state, log);
    study->arena.failed |= status == PN_NO_MEMORY;
    return pn_solved(status);
}

/* Water that passes through two of the station's trains counts at the first. */
double pn_site_flow(const pn_pump_study *study, const pn_site *site)
{
    const double *flow = study->state->flow;
    double sum = 0.0;
    for (const pn_train *each = site->trains; each < site->trains + site->train_count; each++) {
        bool fed = false;
        for (pn_index i = 0; each->stage && i < site->train_count; i++)
            fed |= flow[site->trains[i].pumps[0]] > 0.0 &&
                   pn_train_feeds(study, &site->trains[i], each);
        sum += fed ? 0.0 : flow[each->pumps[0]];
    }
    return sum;
}

double pn_site_head(const pn_pump_study *study, const pn_site *site)
{
    const pn_state *state = study->state;
    double work = 0.0;
    for (const pn_train *each = site->trains; each < site->trains + site->train_count; each++)
        for (const pn_index *pump = each->pumps; pump < each->pumps + each->pump_count; pump++)
            if (state->flow[*pump] > 0.0)
                work -= state->flow[*pump] * pn_state_link(state, *pump, PN_LINK_HEADLOSS);
    const double flow = pn_site_flow(study, site);
    return flow > PN_NO_FLOW ? work / flow : NAN;
}
