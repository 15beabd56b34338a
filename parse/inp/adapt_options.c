/* Units and options that both versions of EPANET read alike, and what only 2.3 can say. */
#include "parse/inp/adapt.h"

/* s. Short enough for fixed steps to follow a run that was stepped as its error allowed. */
#define SHORT_STEP 60.0

#define NEEDS_2_3(adapted, place, what)                                                            \
    ((adapted)->needs_2_3 = true,                                                                  \
     pn_remark((adapted)->faults, PN_WARNING, "needs-epanet-2.3", place,                           \
               "only EPANET 2.3 has " what ", so 2.2 will not open the file"))

static bool has_emitters(const pn_network *net)
{
    for (pn_index i = 0; i < net->nodes.count; i++)
        if (net->nodes.at[i].emitter > 0.0)
            return true;
    return false;
}

/* ---- The version ---- */

static void find_version(pn_adapted *adapted)
{
    const pn_network *net = adapted->original;
    for (pn_index i = 0; i < net->links.count; i++) {
        const pn_link *link = pn_adapted_link(adapted, i);
        if (link->type == PN_PCV)
            NEEDS_2_3(adapted, link->place, "the PCV");
        if (pn_link_details(link)->leak_area + pn_link_details(link)->leak_expansion > 0.0)
            NEEDS_2_3(adapted, link->place, "leaks along a pipe");
    }
    /* Moving an emitter behind a check valve would take its flow out of the junction's demand. */
    for (pn_index i = 0; i < net->premises.count; i++) {
        const pn_premise *premise = &net->premises.at[i];
        if (premise->subject != PN_OF_DEMAND || net->emitter_backflow ||
            adapted->trial_run->emitters_under_pressure)
            continue;
        const pn_node *node = &net->nodes.at[premise->element];
        pn_faults_about(adapted->faults, "junction", node->id);
        if (node->emitter > 0.0)
            NEEDS_2_3(adapted, node->place, "emitters that let no water in");
    }
    pn_faults_about(adapted->faults, NULL, NULL);
}

/* ---- Units ---- */

static bool states_pressures(const pn_network *net)
{
    bool any = net->pressure_demand.enabled;
    for (pn_index i = 0; i < net->links.count; i++)
        any |= pn_setting_quantity(net->links.at[i].type) == PN_PRESSURE;
    for (pn_index i = 0; i < net->controls.count; i++)
        any |= net->controls.at[i].node != PN_NONE && !net->nodes.at[net->controls.at[i].node].tank;
    for (pn_index i = 0; i < net->premises.count; i++)
        any |= net->premises.at[i].subject == PN_OF_PRESSURE;
    return any;
}

/* With US flows 2.2 has only psi. With metric flows it has kPa, in which it also takes emitters,
 * and metres, which it scales by the specific gravity. 2.3 does neither of those. */
static pn_index pressure_for_both(pn_adapted *adapted, pn_index wanted)
{
    pn_network *net = &adapted->net;
    const bool water = isnan(net->specific_gravity) || net->specific_gravity == 1.0;
    if (adapted->flow_word < PN_INP_LPS)
        return PN_NONE;
    if (!has_emitters(net))
        return wanted == PN_INP_KPA || (!water && states_pressures(adapted->original)) ? PN_INP_KPA
                                                                                       : PN_NONE;
    if (!water)
        PN_LOST(adapted, PN_WARNING, PN_NOWHERE,
                "EPANET 2.2 and 2.3 disagree on emitters in metric units unless the specific "
                "gravity is 1, so that of %g is left out; the heads are the same, but pump energy "
                "is that for water",
                net->specific_gravity);
    net->specific_gravity = NAN;
    return PN_NONE;
}

static void choose_units(pn_adapted *adapted)
{
    pn_network *net = &adapted->net;
    const pn_units given = net->units;
    adapted->flow_word = given.length->size == PN_FOOT ? PN_INP_GPM : PN_INP_LPS;
    for (pn_index i = 0; i < PN_LENGTH_OF(pn_inp_flow_words); i++)
        if (pn_inp_units(i, PN_NONE).flow == given.flow)
            adapted->flow_word = i == PN_INP_CMS && !adapted->needs_2_3 ? PN_INP_LPS : i;
    const pn_unit *usual = pn_inp_units(adapted->flow_word, PN_NONE).pressure;
    adapted->pressure_word = PN_NONE;
    for (pn_index i = 0; i < PN_LENGTH_OF(pn_inp_pressure_words); i++)
        if (pn_inp_units(0, i).pressure == given.pressure && given.pressure != usual)
            adapted->pressure_word = i;
    net->viscosity = pn_network_water(net).viscosity;
    if (!adapted->needs_2_3)
        adapted->pressure_word = pressure_for_both(adapted, adapted->pressure_word);
    net->units = pn_inp_units(adapted->flow_word, adapted->pressure_word);
    net->conventions = PN_EPANET;
    if (net->units.flow != given.flow || net->units.pressure != given.pressure)
        PN_REWRITTEN(adapted, PN_NOWHERE,
                     "for EPANET to read them rightly, flows and pressures are written in %s and "
                     "%s, not %s and %s%s",
                     net->units.flow->name, net->units.pressure->name, given.flow->name,
                     given.pressure->name,
                     net->kept.count ? "; any limit in the kept lines of [REPORT] and [OPTIONS] is "
                                       "not converted"
                                     : "");
}

/* ---- Options ---- */

/* What is still barred afterwards is left to BACKFLOW ALLOWED, or to check valves. */
static void adapt_backflow(pn_adapted *adapted)
{
    pn_network *net = &adapted->net;
    const bool stated = adapted->original->conventions == PN_EPANET, any = has_emitters(net);
    if (net->emitter_backflow || (adapted->needs_2_3 && (stated || any)) ||
        (any && !adapted->trial_run->emitters_under_pressure))
        return;
    net->emitter_backflow = true;
    if (stated || any)
        PN_LOST(adapted, PN_NOTE, PN_NOWHERE,
                "EPANET 2.2 cannot bar backflow through emitters, so the file allows it; no "
                "emitter is under suction in this run");
}

static void adapt_pressure_demand(pn_adapted *adapted)
{
    pn_pressure_demand *model = &adapted->net.pressure_demand;
    const double gap = PN_INP_PRESSURE_GAP * pn_unit_size(&adapted->net, PN_PRESSURE);
    if (!model->enabled && !pn_inp_states_pressures(adapted->original))
        return;
    if (model->minimum < 0.0 && model->enabled) {
        PN_REFUSED(adapted, PN_NOWHERE, "EPANET needs a minimum pressure of 0 or more");
    } else if (model->minimum < 0.0) {
        PN_LOST(adapted, PN_NOTE, PN_NOWHERE,
                "EPANET refuses a negative minimum pressure, even out of use, so 0 is written");
        model->minimum = 0.0;
    }
    if (model->required - model->minimum < 0.999 * gap)
        PN_LOST(adapted, model->enabled ? PN_WARNING : PN_NOTE, PN_NOWHERE,
                "EPANET needs the required pressure %s above the minimum, so it is raised to that",
                pn_show(&adapted->net, PN_PRESSURE, gap).text);
    model->required = fmax(model->required, model->minimum + gap);
}

/* A premise that a time "is" something holds for one rule step, so then the steps must stay. */
static bool may_shorten_steps(const pn_network *net)
{
    bool worthwhile = net->rules.count > 0;
    for (pn_index i = 0; i < net->nodes.count; i++)
        worthwhile |= net->nodes.at[i].type == PN_TANK;
    for (pn_index i = 0; i < net->premises.count; i++)
        if (net->premises.at[i].subject <= PN_OF_CLOCK &&
            net->premises.at[i].relation <= PN_UNEQUAL)
            return false;
    return worthwhile && net->conventions == PN_EXACT && !(net->times.hydraulic_step > 0.0) &&
           pn_network_times(net).hydraulic_step > SHORT_STEP;
}

static void adapt_times(pn_adapted *adapted)
{
    const pn_network *net = adapted->original;
    const pn_times times = pn_network_times(net);
    if (may_shorten_steps(net))
        adapted->net.times.hydraulic_step = SHORT_STEP;
    if (net->patterns.count && times.duration > 0.0 &&
        fmod(times.pattern_start, times.pattern_step) != 0.0)
        PN_DIFFERS(adapted, PN_NOWHERE,
                   "the pattern start is no multiple of the pattern step, so EPANET may change the "
                   "patterns up to a hydraulic step late");
}

void pn_adapt_options(pn_adapted *adapted)
{
    find_version(adapted);
    choose_units(adapted);
    adapt_backflow(adapted);
    adapt_pressure_demand(adapted);
    adapt_times(adapted);
}
