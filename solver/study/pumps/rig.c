/* Putting the solver's state into a case. Every case starts from the network as given. */
#include "core/model/roughness.h"
#include "solver/study/pumps/pumps.h"

/* In a smaller station a better start saves less than it costs. */
enum { MANY_TRAINS = 16 };

/* The pipe on the day that it was laid, and in good condition if it states one. */
static double roughness_when_new(const pn_pump_study *study, pn_index link)
{
    pn_link pipe = study->net->links.at[link];
    pn_link_detail detail = *pn_link_details(&pipe);
    if (pipe.type != PN_PIPE || detail.material == PN_NONE)
        return study->roughness[link];
    detail.age = isnan(pn_pipe_age(study->net, &pipe, study->state->year)) ? NAN : 0.0;
    detail.laid = NAN;
    detail.condition = detail.condition == PN_CONDITION_UNSTATED ? detail.condition : PN_GOOD;
    pipe.detail = &detail;
    return pn_roughness_of(study->net, &pipe, &study->state->physics, NAN, NULL).value;
}

bool pn_rig_create(pn_pump_study *study)
{
    const pn_state *state = study->state;
    pn_arena *arena = &study->arena;
    study->status = PN_TAKE(arena, pn_link_status, state->link_count);
    study->setting = PN_TAKE(arena, double, state->link_count);
    study->roughness = PN_TAKE(arena, double, state->link_count);
    study->new_roughness = PN_TAKE(arena, double, state->link_count);
    study->curve_of = PN_TAKE(arena, pn_index, state->link_count);
    study->link_said = PN_TAKE(arena, uint32_t, state->link_count);
    study->node_said = PN_TAKE(arena, uint32_t *, state->node_count);
    uint32_t *said = PN_TAKE(arena, uint32_t, state->node_count);
    study->shut_off = PN_TAKE(arena, double, state->node_count);
    study->at_rest = PN_TAKE(arena, double, state->node_count);
    study->sources = PN_TAKE(arena, pn_source, state->source_count);
    study->curves = PN_TAKE(arena, pn_pump_curve, state->pumps.count);
    if (arena->failed)
        return false;
    for (pn_index i = 0; i < state->link_count; i++) {
        const bool stopped = study->net->links.at[i].pump && pn_state_shut(state, i);
        study->status[i] = stopped ? PN_CLOSED : state->status[i];
        study->setting[i] = state->setting[i];
        study->roughness[i] = state->roughness[i];
        study->new_roughness[i] = roughness_when_new(study, i);
        study->ages |= islessgreater(study->roughness[i], study->new_roughness[i]);
        study->rated |= !isnan(pn_link_details(&study->net->links.at[i])->rating);
    }
    for (pn_index i = 0; i < state->node_count; i++)
        study->node_said[i] = &said[i];
    for (pn_index i = 0; i < state->source_count; i++)
        study->sources[i] = state->sources[i];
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
    return study->setting[pump] > 0.0 ? study->setting[pump] : stated > 0.0 ? stated : 1.0;
}

static void restore(const pn_pump_study *study, bool new_pipes)
{
    pn_state *state = study->state;
    const double *roughness = new_pipes ? study->new_roughness : study->roughness;
    for (pn_index i = 0; i < state->link_count; i++) {
        state->locked[i] = false;
        if (state->status[i] == study->status[i] &&
            !islessgreater(state->setting[i], study->setting[i]) &&
            !islessgreater(state->roughness[i], roughness[i]))
            continue;
        state->status[i] = study->status[i];
        state->setting[i] = study->setting[i];
        state->roughness[i] = roughness[i];
        pn_state_link_changed(state, i);
    }
    for (pn_index i = 0; i < state->source_count; i++)
        state->sources[i] = study->sources[i];
}

static void hold(pn_state *state, pn_index link, pn_link_status status)
{
    state->status[link] = status;
    state->locked[link] = true;
    pn_state_link_changed(state, link);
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

static void set_train(const pn_pump_study *study, const pn_train *train, bool runs, double speed)
{
    pn_state *state = study->state;
    const bool started = runs && study->status[train->pumps[0]] == PN_CLOSED;
    for (pn_index i = 0; i < train->pump_count; i++) {
        const pn_index pump = train->pumps[i];
        if (runs && study->status[pump] == PN_CLOSED)
            act_with(state, pump);
        state->setting[pump] = pn_given_or(speed, pn_own_speed(study, pump));
        hold(state, pump, runs ? PN_OPEN : PN_CLOSED);
    }
    for (pn_index i = 0; started && i < train->link_count; i++) {
        const pn_index link = train->links[i];
        const bool follows =
            study->net->links.at[link].type != PN_PIPE && state->setting[link] > 0.0;
        if (state->status[link] == PN_CLOSED)
            hold(state, link, follows ? PN_ACTIVE : PN_OPEN);
    }
}

bool pn_sites_share(const pn_pump_study *study, const pn_site *site, const pn_site *other)
{
    const pn_index *zone = study->graph.zone;
    for (pn_index i = 0; site != other && i < site->train_count; i++)
        for (pn_index j = 0; j < other->train_count; j++)
            if (zone[site->trains[i].end] == zone[other->trains[j].end] &&
                !pn_is_source(study->net, site->trains[i].end))
                return true;
    return false;
}

/* A declared station runs its duty pumps. Any other runs as given, or else its fewest pumps. */
static void set_other(const pn_pump_study *study, const pn_site *other, bool on)
{
    bool running = false;
    for (pn_index i = 0; i < other->train_count; i++)
        running |= study->status[other->trains[i].pumps[0]] != PN_CLOSED;
    if ((on && running && !other->declared) || !other->full)
        return;
    const pn_combination *chosen = other->declared ? other->full : &other->combinations[0];
    for (pn_index i = 0; i < other->train_count; i++)
        set_train(study, &other->trains[i], on && chosen->runs[i], NAN);
}

static void set_head(pn_state *state, pn_index node, double head)
{
    pn_source *source = &state->sources[state->source_of[node]];
    source->head = pn_given_or(head, source->head);
    source->full = source->empty = false;
}

/* A well at its lowest level and a delivery tank at its highest are the limits of the duty. The
 * solver would stop the flow there, so it is told that they are neither empty nor full. */
static void set_levels(const pn_pump_study *study, const pn_site *site, const pn_corner *corner)
{
    const pn_network *net = study->net;
    const pn_index well = site->given.well, delivery = site->given.delivery;
    if (well != PN_NONE && pn_is_source(net, well)) {
        const double given = study->sources[study->state->source_of[well]].head;
        set_head(study->state, well, corner->well);
        for (const pn_train *each = site->trains; each < site->trains + site->train_count; each++)
            if (pn_is_source(net, each->start) &&
                study->sources[study->state->source_of[each->start]].head == given)
                set_head(study->state, each->start, corner->well);
    }
    if (delivery != PN_NONE && pn_is_source(net, delivery)) {
        const pn_index zone = study->graph.zone[site->trains[site->train_count - 1].end];
        if (site->declared || (study->graph.source[zone] == delivery && !study->graph.draws[zone]))
            set_head(study->state, delivery, corner->delivery);
    }
}

void pn_rig_set(pn_pump_study *study, const pn_site *site, const bool *runs, double speed,
                const pn_corner *corner)
{
    restore(study, corner->new_pipes);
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
    pn_system *system = state->system;
    if (site->train_count < MANY_TRAINS || !state->warm || state->reshape)
        return;
    study->arena.failed |= pn_system_load(system, state) != PN_OK;
    for (pn_index i = 0; i < site->train_count && !study->arena.failed; i++) {
        const pn_index pump = site->trains[i].pumps[0], device = system->device_of[pump];
        const double like = state->flow[site->trains[site->trains[i].kind].pumps[0]];
        if (runs[i] && device != PN_NONE && state->flow[pump] == 0.0 && like > 0.0)
            system->branches.flow[system->first_device + device] = like;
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
