/* Findings through a run: each is given once, with the times at which it held. */
#include "solver/results/findings.h"
#include "solver/time/run.h"

#include <stdlib.h>

/* A finding is worded again when it has grown this much worse, so the moment that it describes is
 * within that of its worst. */
#define WORSE 1.02

/* A finding and the times at which it held. */
typedef struct {
    pn_finding finding; /* as described */
    char *text;
    double described_at, first_time, last_time, lasted;
    int64_t last_step;
    pn_index spells;
} lasting_finding;

typedef struct {
    pn_findings now;
    PN_LIST_OF(lasting_finding) findings;
    PN_LIST_OF(pn_index) holding;       /* those that held at the last moment */
    pn_index *place_of[PN_FOUND_KINDS]; /* by element: 1 + its place; made when first needed */
    pn_arena arena;
} history;

static bool detect(const pn_run *run, pn_findings *now)
{
    bool whole = pn_findings_detect(run->state, now);
    for (pn_index i = 0; i < run->hunting.frozen_count; i++)
        whole &= PN_APPEND(*now, (pn_finding){PN_FOUND_HUNTING, run->hunting.frozen[i], 0.0});
    for (pn_index i = 0; i < run->state->source_count; i++)
        if (run->accounts.tanks[i].swinging >= PN_SWINGING)
            whole &=
                PN_APPEND(*now, (pn_finding){PN_FOUND_SWINGING, run->state->inputs.sources[i].node,
                                             run->accounts.tanks[i].moved});
    return whole;
}

static lasting_finding *entry_for(history *h, const pn_state *state, pn_finding finding)
{
    pn_index **places = &h->place_of[finding.kind];
    if (!*places)
        *places =
            PN_TAKE(&h->arena, pn_index,
                    finding.kind >= PN_FOUND_CANNOT_LIFT ? state->link_count : state->node_count);
    if (!*places)
        return NULL;
    pn_index *place = &(*places)[finding.element];
    const lasting_finding fresh = {
        .finding = finding, .first_time = state->inputs.time, .last_step = -2};
    if (!*place && PN_APPEND(h->findings, fresh))
        *place = h->findings.count;
    return *place ? &h->findings.at[*place - 1] : NULL;
}

static bool describe(const pn_state *state, lasting_finding *entry, pn_finding finding,
                     pn_index **limiters, pn_log **scratch)
{
    *scratch = *scratch ? *scratch : pn_log_create();
    const pn_index message = pn_log_count(*scratch);
    pn_finding_describe(state, finding, limiters, *scratch);
    char *text = pn_log_count(*scratch) > message
                     ? strdup(pn_log_text(*scratch, message, PN_LOG_MESSAGE))
                     : NULL;
    if (!text)
        return false;
    free(entry->text);
    entry->text = text;
    entry->finding = finding;
    entry->described_at = state->inputs.time;
    return true;
}

/* What holds at a moment lasts until the next. */
static pn_status observe(void *context, const pn_run *run, pn_occasion occasion)
{
    history *h = context;
    const double now = run->state->inputs.time;
    if (occasion != PN_AT_MOMENT)
        return PN_OK;
    for (pn_index i = 0; i < h->holding.count; i++) {
        lasting_finding *entry = &h->findings.at[h->holding.at[i]];
        entry->lasted += now - entry->last_time;
        entry->last_time = now;
    }
    h->holding.count = 0;
    pn_index *limiters = NULL;
    pn_log *scratch = NULL;
    bool whole = detect(run, &h->now);
    for (pn_index i = 0; whole && i < h->now.count; i++) {
        const pn_finding finding = h->now.at[i];
        lasting_finding *entry = entry_for(h, run->state, finding);
        if (entry && entry->last_step == run->accounts.steps)
            continue;
        whole = entry && PN_APPEND(h->holding, (pn_index)(entry - h->findings.at));
        if (!whole)
            break;
        entry->spells += entry->last_step != run->accounts.steps - 1;
        entry->last_step = run->accounts.steps;
        entry->last_time = now;
        if (!entry->text ||
            finding.weight - entry->finding.weight > (WORSE - 1.0) * fabs(entry->finding.weight))
            whole = describe(run->state, entry, finding, &limiters, &scratch);
    }
    free(limiters);
    pn_log_free(scratch);
    return whole ? PN_OK : PN_NO_MEMORY;
}

static void report(const void *context, const pn_run *run, pn_table *record, pn_log *log)
{
    (void)record;
    const history *h = context;
    const pn_network *net = run->state->net;
    for (int kind = 0; kind < PN_FOUND_KINDS; kind++)
        for (pn_index i = 0; i < h->findings.count; i++) {
            const lasting_finding *entry = &h->findings.at[i];
            if (entry->finding.kind != (pn_finding_kind)kind || !entry->text)
                continue;
            pn_topic topic = pn_finding_topic(net, entry->finding);
            topic.timed = true;
            topic.first_time = entry->first_time;
            topic.last_time = entry->last_time;
            char spells[96] = "";
            if (entry->spells > 1)
                pn_format_text(spells, sizeof spells, ", in %d spells of %s in all", entry->spells,
                               pn_show(net, PN_TIME, entry->lasted).text);
            pn_log_add(log, topic, "at %s, %s (from %s to %s%s)",
                       pn_show(net, PN_TIME, entry->described_at).text, entry->text,
                       pn_show(net, PN_TIME, entry->first_time).text,
                       pn_show(net, PN_TIME, entry->last_time).text, spells);
        }
}

static void release(void *context)
{
    history *h = context;
    for (pn_index i = 0; i < h->findings.count; i++)
        free(h->findings.at[i].text);
    free(h->findings.at);
    free(h->holding.at);
    free(h->now.at);
    pn_arena_free(&h->arena);
    free(h);
}

pn_observer pn_findings_observer(void)
{
    return (pn_observer){observe, report, release, calloc(1, sizeof(history))};
}
