/* The runs that are made before a network is written as INP. */
#include "solver/study/compare/comparison.h"

#include <stdlib.h>

/* Heads that differ by less, m, are as alike as two programs' answers can be expected to be. */
#define SLIGHT_DRIFT 0.1
/* An emitter with less pressure, m, might come under suction in EPANET. */
#define LEAST_PRESSURE 0.1
/* A run is cut short after so many steps times links, which take a few seconds. */
#define MOST_WORK 5e7
#define WORK_OF_A_STEP 100.0

typedef struct {
    const pn_options *options;
    pn_range span; /* of the whole, that the present runs stand for */
    double done;   /* of them: as much as the furthest has done */
} progress;

typedef struct {
    pn_state *state;
    pn_run *run;
    pn_status status; /* of the last step */
    double work;
} export_run;

static export_run start(const pn_network *net)
{
    export_run made = {0};
    made.status = pn_state_create_for_study(net, NULL, &made.state, NULL);
    if (made.status == PN_OK)
        made.status = pn_run_create(made.state, &made.run, NULL);
    return made;
}

/* Whether there is another solved moment. */
static bool step(export_run *r, progress *p)
{
    if (!pn_solved(r->status) || r->work > MOST_WORK)
        return false;
    const double elapsed = r->state->inputs.time / fmax(r->state->net->times.duration, 1.0);
    p->done = fmax(p->done, fmax(fmin(elapsed, 1.0), r->work / MOST_WORK));
    r->work += WORK_OF_A_STEP + r->state->link_count;
    r->status =
        pn_options_progress(p->options, p->span.low + p->done * (p->span.high - p->span.low));
    if (r->status == PN_OK)
        r->status = pn_run_step(r->run, NULL);
    return pn_solved(r->status);
}

static pn_status finish(export_run *r)
{
    pn_run_free(r->run);
    pn_state_free(r->state);
    return r->status == PN_NO_MEMORY || r->status == PN_CANCELLED ? r->status : PN_OK;
}

/* ---- What the writer needs to know ---- */

static pn_index emitters_below(const pn_network *net, const pn_state *state, double pressure)
{
    pn_index count = 0;
    for (pn_index i = 0; i < net->nodes.count; i++)
        count += net->nodes.at[i].emitter > 0.0 &&
                 !(state && state->head[i] - net->nodes.at[i].elevation >= pressure);
    return count;
}

/* The action that gives a link the status and setting that it has in the state. */
static pn_action action_for(const pn_state *state, pn_index link)
{
    const pn_link_status status = state->inputs.links[link].status;
    const bool sets = status == (state->net->links.at[link].pump ? PN_OPEN : PN_ACTIVE);
    return (pn_action){link, status, sets ? state->inputs.links[link].setting : NAN};
}

/* Rules have no part in a steady solve, so they are what sets the first moment of a run apart. */
static pn_status note_start(pn_network *net, const pn_state *ruled)
{
    pn_state *steady = NULL;
    pn_status status = pn_state_create_for_study(net, NULL, &steady, NULL);
    if (status == PN_OK)
        status = pn_state_solve(steady, NULL);
    pn_action *actions = PN_TAKE(&net->arena, pn_action, net->actions.count);
    bool *seen = calloc((size_t)net->links.count, sizeof *seen);
    if (!actions || !seen)
        status = PN_NO_MEMORY;
    net->trial_run.at_start = actions;
    for (pn_index i = 0; pn_solved(status) && i < net->actions.count; i++) {
        const pn_index link = net->actions.at[i].link;
        const pn_action before = action_for(steady, link), after = action_for(ruled, link);
        if (!seen[link] &&
            (before.status != after.status || islessgreater(before.setting, after.setting)))
            actions[net->trial_run.start_count++] = after;
        seen[link] = true;
    }
    free(seen);
    pn_state_free(steady);
    return status;
}

static pn_status observe_rules_and_emitters(pn_network *net, progress p)
{
    const bool has_rules = net->conventions == PN_EXACT && net->actions.count;
    bool under_pressure = !net->emitter_backflow && emitters_below(net, NULL, 0.0);
    net->trial_run = (pn_trial_run){.revision = net->revision};
    if (!has_rules && !under_pressure)
        return PN_OK;
    export_run r = start(net);
    bool solved = step(&r, &p);
    if (solved && has_rules && note_start(net, r.state) == PN_NO_MEMORY)
        r.status = PN_NO_MEMORY;
    for (; solved && under_pressure; solved = under_pressure && step(&r, &p))
        under_pressure = !emitters_below(net, r.state, LEAST_PRESSURE);
    net->trial_run.emitters_under_pressure = under_pressure && r.status == PN_FINISHED;
    return finish(&r);
}

/* ---- The comparison ---- */

/* Write the network to memory, with more room until it fits, and read it back. `*copy` stays NULL
 * for a faulty network, which the real writing will report. */
static pn_status through_inp(const pn_network *net, pn_network **copy)
{
    enum { LEAST_ROOM = 1 << 16, ROOM_FOR_AN_ELEMENT = 200, MOST_ROOM = 1 << 30 };
    size_t room = LEAST_ROOM + ROOM_FOR_AN_ELEMENT * (size_t)(net->nodes.count + net->links.count);
    pn_status status = PN_IO_ERROR;
    for (; status == PN_IO_ERROR && room <= MOST_ROOM; room *= 4) {
        FILE *file = fmemopen(NULL, room, "w+");
        if (!file)
            return PN_NO_MEMORY;
        status = pn_network_write(net, PN_FORMAT_INP, file, NULL);
        rewind(file);
        if (status == PN_OK)
            status = pn_network_read(file, NULL, PN_FORMAT_INP, copy, NULL);
        fclose(file);
    }
    return status == PN_NO_MEMORY ? status : PN_OK;
}

static bool step_to_report(export_run *r, progress *p)
{
    while (step(r, p))
        if (pn_run_at_report_time(r->run))
            return true;
    return false;
}

typedef struct {
    double size, time;
    pn_index node;
} drift;

/* A node whose id was changed is passed over. One that is supplied in only one of the two, and has
 * a demand, has lost all its pressure in the other. */
static void note_drift(const pn_state *own, const pn_state *copy, drift *worst)
{
    for (pn_index i = 0; i < own->node_count; i++) {
        const pn_index twin = pn_node_find(copy->net, pn_node_id(own->net, i));
        if (twin == PN_NONE)
            continue;
        const double dry = own->inputs.required[i] > 0.0 ? own->elevation[i] : NAN;
        const double size = fabs((isnan(copy->head[twin]) ? dry : copy->head[twin]) -
                                 (isnan(own->head[i]) ? dry : own->head[i]));
        if (size > worst->size)
            *worst = (drift){size, own->inputs.time, i};
    }
}

static bool activates(const pn_action *action)
{
    return action->status == PN_ACTIVE && isnan(action->setting);
}

/* Under EPANET's conventions the file says all as it stands, but for controls on a reservoir and
 * actions that activate a valve. */
static bool may_drift(const pn_network *net)
{
    bool may = net->conventions == PN_EXACT;
    for (pn_index i = 0; i < net->controls.count; i++) {
        const pn_control *control = &net->controls.at[i];
        may |= activates(&control->action) ||
               (control->node != PN_NONE && net->nodes.at[control->node].type == PN_RESERVOIR);
    }
    for (pn_index i = 0; i < net->actions.count; i++)
        may |= activates(&net->actions.at[i]);
    return may;
}

static pn_status compare_with_inp(const pn_network *net, progress p, pn_log *log)
{
    pn_network *copy = NULL;
    const pn_status made = may_drift(net) ? through_inp(net, &copy) : PN_OK;
    if (!copy)
        return made;
    export_run own = start(net), written = start(copy);
    drift worst = {SLIGHT_DRIFT, 0.0, PN_NONE};
    double compared = 0.0;
    while (step_to_report(&own, &p) && step_to_report(&written, &p)) {
        note_drift(own.state, written.state, &worst);
        compared = own.state->inputs.time;
    }
    const bool cancelled = own.status == PN_CANCELLED || written.status == PN_CANCELLED;
    if (worst.node != PN_NONE && !cancelled)
        pn_log_add(log, pn_warning("heads-differ", pn_node_id(net, worst.node), worst.size),
                   "the INP file's heads differ from this network's by up to %s, at %s at %s; %s",
                   pn_show(net, PN_LENGTH, worst.size).text, pn_node_id(net, worst.node),
                   pn_show(net, PN_TIME, worst.time).text,
                   net->conventions == PN_EXACT
                       ? "EPANET has other friction formulas and fixed steps, and its rules act a "
                         "step late and give way to controls"
                       : "look for controls and rules that oppose one another");
    if (own.status != PN_FINISHED && !cancelled)
        pn_log_add(log, pn_about(PN_NOTE, "heads-not-compared", NULL),
                   "the INP file's heads were not compared with this network's past %s, since a "
                   "run was too long or could not be solved",
                   pn_show(net, PN_TIME, compared).text);
    const pn_status first = finish(&own), second = finish(&written);
    pn_network_free(copy);
    return first == PN_OK ? second : first;
}

pn_status pn_export_runs(pn_network *net, const pn_options *options, bool compare, pn_log *log)
{
    const pn_status status = observe_rules_and_emitters(net, (progress){options, {0.0, 0.5}, 0.0});
    return status == PN_OK && compare
               ? compare_with_inp(net, (progress){options, {0.5, 1.0}, 0.0}, log)
               : status;
}
