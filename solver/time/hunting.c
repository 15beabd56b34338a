/* Controls and rules with no dead band switch a link back and forth without end, and a step that
 * seeks each switch would never get on. Such a link is frozen for one rule step. */
#include "solver/time/run.h"

/* A link hunts if it is switched this many times, each within so many seconds of the last. The
 * count is odd, so that the link is left as the first switch put it. */
enum { MOST_SWITCHES = 5 };
#define QUICK 1.0

bool pn_hunting_create(pn_run *run)
{
    const pn_index links = run->state->link_count;
    run->hunting.switches = PN_TAKE(&run->arena, pn_switches, links);
    run->hunting.frozen = PN_TAKE(&run->arena, pn_index, links);
    return !run->arena.failed;
}

static void freeze(pn_run *run, pn_index link)
{
    pn_hunting *hunting = &run->hunting;
    if (run->state->inputs.links[link].locked)
        return;
    if (!hunting->frozen_count)
        hunting->until = run->state->inputs.time + run->times.rule_step;
    pn_state_lock(run->state, link, true);
    hunting->frozen[hunting->frozen_count++] = link;
}

void pn_hunting_count(pn_run *run, const pn_event *event)
{
    pn_switches *last = &run->hunting.switches[event->element];
    if (last->count && last->status == event->status &&
        !islessgreater(last->setting, event->setting))
        return;
    const int count = event->time - last->time < QUICK ? last->count + 1 : 1;
    *last = (pn_switches){event->time, event->setting, event->status, count};
    if (count >= MOST_SWITCHES)
        freeze(run, event->element);
}

void pn_hunting_hold(pn_run *run, bool held)
{
    for (pn_index i = 0; i < run->hunting.frozen_count; i++)
        pn_state_lock(run->state, run->hunting.frozen[i], held);
}

void pn_hunting_release(pn_run *run)
{
    pn_hunting_hold(run, false);
    run->hunting.frozen_count = 0;
}
