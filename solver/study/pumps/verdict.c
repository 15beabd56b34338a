#include "solver/study/pumps/verdict.h"

/* A value within this share of its limit meets it. */
#define SLACK 1e-9

const pn_verdict pn_no_verdict = {.value = NAN,
                                  .limit = NAN,
                                  .excess = -INFINITY,
                                  .link = PN_NONE,
                                  .chainage = NAN,
                                  .lacking = PN_NONE};

bool pn_verdict_add(pn_verdict *verdict, double value, pn_limit_side side, double limit,
                    pn_index link)
{
    const double excess = (double)side * (value - limit) - SLACK * fabs(limit);
    if (!(excess > verdict->excess + SLACK))
        return false;
    verdict->value = value;
    verdict->limit = limit;
    verdict->excess = excess;
    verdict->link = link;
    return true;
}

void pn_verdict_needs(pn_verdict *verdict, const char *key, pn_index link)
{
    if (!verdict->needs) {
        verdict->needs = key;
        verdict->lacking = link;
    }
}

void pn_verdict_merge(pn_verdict *worst, const pn_verdict *now)
{
    const pn_verdict before = *worst;
    if (now->excess > worst->excess + SLACK)
        *worst = *now;
    worst->needs = before.needs;
    worst->lacking = before.lacking;
    pn_verdict_needs(worst, now->needs, now->lacking);
}
