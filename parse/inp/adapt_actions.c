/* What the actions of controls and rules must say to do the same in EPANET. There, opening a pump
 * gives it full speed, only a setting makes a valve regulate, and a rule opens only what is closed.
 */
#include "parse/inp/adapt.h"

/* More than any main has: m of pressure, and m/s. */
#define UNHEARD_OF_PRESSURE 3000.0
#define UNHEARD_OF_VELOCITY 50.0

/* ---- How each link is used ---- */

static void note_action(pn_adapted *adapted, const pn_action *action, bool in_rule)
{
    pn_link_use *use = &adapted->uses[action->link];
    const bool sets = !isnan(action->setting);
    use->controlled = true;
    use->held |= !sets && action->status != PN_ACTIVE;
    use->activated |= !sets && action->status == PN_ACTIVE;
    use->reset |= sets && action->setting != adapted->net.links.at[action->link].setting;
    use->opened_by_rule |= in_rule && !sets && action->status == PN_OPEN;
    use->set_by_rule |= in_rule && sets;
}

static void note_rule(pn_adapted *adapted, const pn_rule *rule)
{
    const pn_network *net = adapted->original;
    for (pn_index i = 0; i < rule->then_count + rule->else_count; i++)
        note_action(adapted, &net->actions.at[rule->first_action + i], true);
    for (pn_index i = rule->first_premise; i < rule->first_premise + rule->premise_count; i++) {
        const pn_premise *premise = &net->premises.at[i];
        if (premise->subject >= PN_OF_FLOW)
            adapted->uses[premise->element].watched = true;
        if (premise->subject == PN_OF_SETTING)
            adapted->uses[premise->element].stops_at_no_speed = true;
    }
}

void pn_adapt_find_uses(pn_adapted *adapted)
{
    const pn_network *net = adapted->original;
    pn_link_use *uses = PN_TAKE(&adapted->faults->arena, pn_link_use, net->links.count + 1);
    adapted->uses = uses;
    if (!uses)
        return;
    for (pn_index i = 0; i < net->links.count; i++) {
        const pn_link *link = &net->links.at[i];
        uses[i] = (pn_link_use){.held = link->status != PN_ACTIVE,
                                .reset = link->pump && link->pump->speed_pattern != PN_NONE,
                                .gate = PN_NONE,
                                .bypass = PN_NONE};
    }
    for (pn_index i = 0; i < net->controls.count; i++) {
        const pn_control *control = &net->controls.at[i];
        uses[control->action.link].commanded = true;
        if (control->disabled)
            continue;
        note_action(adapted, &control->action, false);
        uses[control->action.link].on_pressure |=
            control->node != PN_NONE && !net->nodes.at[control->node].tank;
    }
    for (pn_index i = 0; i < net->actions.count; i++)
        uses[net->actions.at[i].link].commanded = true;
    for (pn_index i = 0; i < net->rules.count; i++)
        if (!net->rules.at[i].disabled)
            note_rule(adapted, &net->rules.at[i]);
    /* EPANET 2.2 leaves a CLOSED pump its speed, and then sees no change in being given it. */
    for (pn_index i = 0; i < net->links.count; i++)
        uses[i].stops_at_no_speed |=
            uses[i].on_pressure || uses[i].set_by_rule ||
            (uses[i].opened_by_rule && (uses[i].reset || net->links.at[i].setting != 1.0));
}

/* ---- Actions ---- */

static double round_above(const pn_network *net, pn_quantity quantity, double value)
{
    const double unit = pn_unit_size(net, quantity);
    return unit * pow(10.0, ceil(log10(value / unit)));
}

double pn_wide_open_setting(const pn_adapted *adapted, const pn_link *valve)
{
    const double area = PN_PI / 4.0 * valve->diameter * valve->diameter;
    switch (valve->type) {
    case PN_PRV: return round_above(&adapted->net, PN_PRESSURE, UNHEARD_OF_PRESSURE);
    case PN_FCV: return round_above(&adapted->net, PN_FLOW, UNHEARD_OF_VELOCITY * area);
    case PN_TCV: return valve->minor_loss;
    case PN_PCV: return 1.0;
    default: return 0.0;
    }
}

static pn_action to_status(pn_index link, bool open)
{
    return (pn_action){link, open ? PN_OPEN : PN_CLOSED, NAN};
}

/* The valve itself is only ever set. A rule that does not set it still claims it, with an ACTIVE
 * that does nothing, so that no rule of lower priority can. */
static pn_actions through_gate(const pn_link_use *use, pn_action action, bool in_rule)
{
    if (use->bypass == PN_NONE)
        return (pn_actions){{to_status(use->gate, action.status == PN_OPEN)}, 1};
    const bool sets = !isnan(action.setting);
    pn_actions made = {{to_status(use->gate, action.status == PN_ACTIVE),
                        to_status(use->bypass, action.status == PN_OPEN),
                        {action.link, PN_ACTIVE, action.setting}},
                       2};
    made.count += sets || (in_rule && use->set_by_rule);
    return made;
}

static pn_actions activate(pn_adapted *adapted, const pn_link *valve, pn_action action,
                           bool in_rule)
{
    const pn_link_use *use = &adapted->uses[action.link];
    if (use->reset && !use->held) {
        if (!in_rule)
            PN_LOST(adapted, PN_NOTE, valve->place,
                    "it is never closed or held open, so a control that activates it is left out");
        return (pn_actions){{action}, in_rule};
    }
    if (use->reset)
        PN_LOST(adapted, PN_WARNING, valve->place,
                "EPANET cannot return a valve to its last setting, so it is given its first one");
    else
        PN_REWRITTEN(adapted, valve->place,
                     "in EPANET only a setting makes a valve active, so it is given its own");
    action.setting = valve->setting;
    return (pn_actions){{action}, 1};
}

pn_actions pn_adapt_action(pn_adapted *adapted, pn_action action, bool in_rule)
{
    const pn_link *link = pn_adapted_link(adapted, action.link);
    const pn_link_use *use = &adapted->uses[action.link];
    const bool opens = adapted->original->conventions == PN_EXACT && action.status == PN_OPEN &&
                       isnan(action.setting);
    if (in_rule && action.setting < 0.0)
        PN_REFUSED(adapted, link->place, "EPANET refuses a negative setting in a rule");
    if (use->gate != PN_NONE)
        return through_gate(use, action, in_rule);
    if (action.status == PN_ACTIVE && isnan(action.setting))
        return activate(adapted, link, action, in_rule);
    if (opens && link->pump) {
        const double speed = link->setting > 0.0 ? link->setting : 1.0;
        if (speed != 1.0 || (in_rule && use->reset))
            action.setting = speed;
    } else if (opens && in_rule && pn_can_be_active(link->type)) {
        PN_REWRITTEN(adapted, link->place,
                     "in EPANET a rule opens only a closed valve, so it is given a setting that "
                     "leaves it wide open");
        /* No setting lets water back through a PRV or PSV, so they get a second rule for that. */
        if (link->type != PN_PRV && link->type != PN_PSV)
            action = (pn_action){action.link, PN_ACTIVE, pn_wide_open_setting(adapted, link)};
    }
    return (pn_actions){{action}, 1};
}
