/* Simple controls that act in EPANET when the original's do. */
#include "parse/inp/adapt.h"
#include "parse/text/builder.h"

static void add_control(pn_adapted *adapted, pn_control control)
{
    const pn_actions actions = pn_adapt_action(adapted, control.action, false);
    for (pn_index i = 0; i < actions.count; i++) {
        control.action = actions.at[i];
        pn_allocated(adapted->faults, PN_APPEND(adapted->net.controls, control));
    }
}

static void add_at_start(pn_adapted *adapted, pn_action action)
{
    add_control(adapted, (pn_control){.action = action, .trigger = PN_AT_TIME, .node = PN_NONE});
}

/* ---- Controls on a reservoir. EPANET compares volumes, and a reservoir's is always the same, so
 * there such a control always holds ---- */

static bool needs_gauge(const pn_network *net, const pn_control *control)
{
    if (control->disabled || control->node == PN_NONE)
        return false;
    const pn_node *node = &net->nodes.at[control->node];
    const bool always_holds =
        node->head_pattern == PN_NONE &&
        (control->trigger == PN_WHEN_ABOVE ? control->value <= 0.0 : control->value >= 0.0);
    return node->type == PN_RESERVOIR && !always_holds;
}

static void watch_gauge(pn_adapted *adapted, pn_control *control, pn_index *gauges)
{
    const pn_node *reservoir = &adapted->original->nodes.at[control->node];
    pn_faults_about(adapted->faults, "reservoir", reservoir->id);
    pn_remark(adapted->faults, PN_NOTE, "pipe-added", control->place,
              "in EPANET a control on a reservoir always acts, so it watches the pressure at a "
              "junction on a short pipe instead");
    if (!gauges[control->node])
        gauges[control->node] = pn_add_gauge(adapted, control->node);
    control->value += reservoir->elevation;
    control->node = gauges[control->node];
}

/* Controls on pressure act after all the others, so one that becomes such takes another place in
 * their order. `earlier` is by link: the last control before this one that is on pressure now. */
static void remark_on_order(pn_adapted *adapted, const pn_control *control,
                            const pn_control **earlier)
{
    const pn_network *net = adapted->original;
    const pn_index link = control->action.link;
    if (control->disabled)
        return;
    if (earlier[link] && needs_gauge(net, earlier[link]) != needs_gauge(net, control) &&
        (needs_gauge(net, control) || !pn_watches_junction(net, control)))
        PN_DIFFERS(adapted, pn_adapted_link(adapted, link)->place,
                   "when its controls on lines %d and %d both hold, the one on a reservoir now has "
                   "its way",
                   earlier[link]->place.line, control->place.line);
    if (needs_gauge(net, control) || pn_watches_junction(net, control))
        earlier[link] = control;
}

static void remark_on_control(pn_adapted *adapted, const pn_control *control)
{
    const pn_network *net = &adapted->net;
    const pn_link *link = pn_adapted_link(adapted, control->action.link);
    const pn_action *action = &control->action;
    if (pn_control_is_comment(adapted, control))
        PN_LOST(adapted, PN_NOTE, control->place,
                "EPANET might obey its disabled control, so that is written as a comment");
    if (control->disabled || !pn_watches_junction(net, control))
        return;
    if (link->type == PN_PCV && !isnan(action->setting))
        PN_DIFFERS(adapted, control->place,
                   "in EPANET 2.3.5 a control on pressure does not change the loss of a PCV");
    if (link->pump && link->pump->head_curve == PN_NONE && action->status == PN_OPEN)
        PN_DIFFERS(adapted, control->place,
                   "in EPANET a pump of constant power that a control on pressure starts may pass "
                   "no water");
}

void pn_adapt_controls(pn_adapted *adapted)
{
    const pn_network *net = adapted->original;
    pn_index *gauges = PN_TAKE(&adapted->faults->arena, pn_index, net->nodes.count);
    const pn_control **earlier =
        PN_TAKE(&adapted->faults->arena, const pn_control *, net->links.count + 1);
    if (!gauges || !earlier)
        return;
    for (pn_index i = 0; i < net->links.count; i++)
        if (pn_speed_rule_count(adapted, i)) {
            const double speed = pn_pattern_factor(net, net->links.at[i].pump->speed_pattern, 0.0);
            add_at_start(adapted, pn_setting_action(net, i, speed));
        }
    for (pn_index i = 0; i < net->controls.count; i++) {
        pn_control control = net->controls.at[i];
        remark_on_order(adapted, &net->controls.at[i], earlier);
        if (needs_gauge(net, &control))
            watch_gauge(adapted, &control, gauges);
        remark_on_control(adapted, &control);
        add_control(adapted, control);
    }
    for (pn_index i = 0; i < adapted->trial_run->start_count; i++) {
        const pn_action *action = &adapted->trial_run->at_start[i];
        PN_REWRITTEN(adapted, pn_adapted_link(adapted, action->link)->place,
                     "EPANET judges no rule at time 0, so a control does what a rule does then");
        add_at_start(adapted, *action);
    }
}
