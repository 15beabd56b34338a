#include "core/physics/fittings.h"

#include <math.h>

/* Typical of flanged water mains, valves wide open. docs/fittings.md gives the sources. */
static const struct {
    const char *name, *alias;
    double k;
} fittings[] = {{"entrance", "entry", 0.5},
                {"entrance-bellmouth", "bellmouth", 0.05},
                {"entrance-rounded", "rounded-entrance", 0.25},
                {"entrance-projecting", "projecting-entrance", 0.8},
                {"exit", "outlet", 1.0},
                {"bend-90", "elbow-90", 0.4},
                {"bend-90-long", "long-radius-bend", 0.25},
                {"bend-45", "elbow-45", 0.2},
                {"bend-22.5", "bend-22", 0.1},
                {"bend-11.25", "bend-11", 0.05},
                {"mitre-90", "miter-90", 1.1},
                {"mitre-45", "miter-45", 0.35},
                {"threaded-elbow-90", "screwed-elbow-90", 0.9},
                {"threaded-elbow-45", "screwed-elbow-45", 0.4},
                {"return-bend", "bend-180", 2.2},
                {"tee-run", "tee-through", 0.6},
                {"tee-branch", "tee", 1.8},
                {"wye-run", "wye-through", 0.3},
                {"wye-branch", "wye", 0.5},
                {"reducer", "taper-down", 0.08},
                {"expander", "taper-up", 0.13},
                {"gate-valve", "sluice-valve", 0.2},
                {"butterfly-valve", "butterfly", 0.6},
                {"ball-valve", "full-bore-valve", 0.05},
                {"globe-valve", "globe", 10.0},
                {"angle-valve", "angle", 5.0},
                {"check-valve", "non-return-valve", 2.5},
                {"swing-check-valve", "swing-check", 2.5},
                {"tilting-disc-check-valve", "tilting-disc-check", 1.2},
                {"dual-plate-check-valve", "dual-plate-check", 1.32},
                {"lift-check-valve", "lift-check", 4.6},
                {"foot-valve", "foot-valve-with-strainer", 1.5}};

static bool exists(pn_index fitting)
{
    return fitting >= 0 && fitting < PN_LENGTH_OF(fittings);
}

pn_index pn_fitting_find(const char *name)
{
    for (pn_index i = 0; exists(i); i++)
        if (pn_keyword_equal(name, fittings[i].name) || pn_keyword_equal(name, fittings[i].alias))
            return i;
    return PN_NONE;
}

const char *pn_fitting_name(pn_index fitting)
{
    return exists(fitting) ? fittings[fitting].name : NULL;
}

double pn_fitting_k(pn_index fitting)
{
    return exists(fitting) ? fittings[fitting].k : NAN;
}

const char *pn_fitting_nearest(const char *name)
{
    const char *names[2 * PN_LENGTH_OF(fittings)];
    for (pn_index i = 0; exists(i); i++) {
        names[i] = fittings[i].name;
        names[PN_LENGTH_OF(fittings) + i] = fittings[i].alias;
    }
    return pn_keyword_nearest(name, names, PN_LENGTH_OF(names));
}
