/* Controls and rules with no dead band switch a link back and forth without end, and a step that
 * seeks each switch would never get on. Such a link is left as it is for a while. */
#include "solver/time/run.h"

/* A link hunts if it is switched this many times, each within so many seconds of the last. The
 * count is odd, so that the link is left as the first switch put it. */
enum { MOST_SWITCHES = 5 };
#define QUICK 1.0

bool pn_hunting_create(pn_run *run)
{
    const pn_index links = run->state->link_count;
    run->hunting.switches = PN_TAKE(&run->arena, pn_switches, links);
    run->hunting.resting = PN_TAKE(&run->arena, pn_index, links);
    return !run->arena.failed;
}

static void rest(pn_run *run, pn_index link)
{
    pn_hunting *hunting = &run->hunting;
    if (run->state->locked[link])
        return;
    if (!hunting->resting_count)
        hunting->until = run->state->time + run->times.rule_step;
    run->state->locked[link] = true;
    hunting->resting[hunting->resting_count++] = link;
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
        rest(run, event->element);
}

void pn_hunting_hold(pn_run *run, bool held)
{
    for (pn_index i = 0; i < run->hunting.resting_count; i++)
        run->state->locked[run->hunting.resting[i]] = held;
}

void pn_hunting_release(pn_run *run)
{
    pn_hunting_hold(run, false);
    run->hunting.resting_count = 0;
}
