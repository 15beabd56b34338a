/* Controls and rules that cannot take effect, where the file alone shows it. A run names the rest.
 */
#include "core/check/check.h"

#include <stdlib.h>

/* Of each kind, this many are named and the rest counted. */
enum { MOST_NAMED = 20 };
#define IGNORED(check, ...)                                                                        \
    pn_remark_each((check)->faults, MOST_NAMED, "action-ignored", (check)->place, __VA_ARGS__)

/* What the file as a whole does to a link. */
typedef struct {
    bool closed;    /* it starts closed, or something closes it */
    bool regulated; /* it can be open and yet not wide open at full speed */
    const pn_action
        *first; /* the first action on it in the list being checked, or an earlier list */
} link_use;

static void note_use(link_use *uses, const pn_network *net, const pn_action *action)
{
    const pn_link *link = &net->links.at[action->link];
    const bool sets = !isnan(action->setting), valve = pn_can_be_active(link->type);
    uses[action->link].closed |=
        sets ? !valve && action->setting <= 0.0 : action->status == PN_CLOSED;
    uses[action->link].regulated |=
        valve ? sets || action->status == PN_ACTIVE
              : link->pump && action->setting > 0.0 && action->setting != 1.0;
}

static link_use *list_uses(const pn_checker *check)
{
    const pn_network *net = check->net;
    link_use *uses = PN_TAKE(&check->faults->arena, link_use, net->links.count);
    for (pn_index i = 0; uses && i < net->links.count; i++) {
        const pn_link *link = &net->links.at[i];
        note_use(uses, net, &(pn_action){i, link->status, NAN});
        if (link->pump)
            note_use(uses, net, &(pn_action){i, PN_OPEN, link->setting});
    }
    for (pn_index i = 0; uses && i < net->controls.count; i++)
        note_use(uses, net, &net->controls.at[i].action);
    for (pn_index i = 0; uses && i < net->actions.count; i++)
        note_use(uses, net, &net->actions.at[i]);
    return uses;
}

static const pn_link *check_about_link(pn_checker *check, const pn_action *action, pn_place place)
{
    const pn_link *link = &check->net->links.at[action->link];
    pn_check_about(check, pn_link_type_noun(link->type), link->id, place);
    return link;
}

static bool under_pattern(const pn_network *net, const pn_link *link)
{
    return net->conventions == PN_EPANET && link->pump && link->pump->speed_pattern != PN_NONE;
}

static void check_placeholder(const pn_checker *check, const pn_link *link, const pn_action *action)
{
    const bool opens = isnan(action->setting) ? action->status != PN_CLOSED : action->setting > 0.0;
    if (opens && link->type == PN_PIPE && link->diameter < PN_PLACEHOLDER_BORE)
        IGNORED(check, "its bore is under 0.1 mm, so opening it does nothing; give it its size");
}

/* Whether a tank's level can never get up, or down, to this one. */
static bool is_out_of_reach(const pn_tank *tank, double level, bool up)
{
    const double rounding = 1e-6;
    return tank && (up ? level > tank->max_level + rounding : level < tank->min_level - rounding);
}

/* ---- Controls ---- */

static void check_control(pn_checker *check, const pn_control *control)
{
    const pn_network *net = check->net;
    const pn_link *link = check_about_link(check, &control->action, control->place);
    const pn_node *node = control->node == PN_NONE ? NULL : &net->nodes.at[control->node];
    check_placeholder(check, link, &control->action);
    if (node && is_out_of_reach(node->tank, control->value, control->trigger == PN_WHEN_ABOVE))
        IGNORED(check, "its control waits for a level of %s, but tank %.80s stays from %s to %s",
                pn_show(net, PN_LENGTH, control->value).text, node->id,
                pn_show(net, PN_LENGTH, node->tank->min_level).text,
                pn_show(net, PN_LENGTH, node->tank->max_level).text);
    else if (under_pattern(net, link))
        IGNORED(check, "under EPANET's conventions its speed pattern undoes this control at the "
                       "first step at which the control does not hold; use only one of the two");
}

static int order(double a, double b)
{
    return (a > b) - (a < b);
}

static int compare_triggers(const pn_control *a, const pn_control *b)
{
    const int gaps[] = {a->action.link - b->action.link, (int)a->trigger - (int)b->trigger,
                        a->node - b->node};
    for (pn_index i = 0; i < PN_LENGTH_OF(gaps); i++)
        if (gaps[i])
            return gaps[i];
    return order(a->value, b->value);
}

static int by_trigger(const void *first, const void *second)
{
    const pn_control *a = *(const pn_control *const *)first,
                     *b = *(const pn_control *const *)second;
    const int gap = compare_triggers(a, b);
    return gap ? gap : (a > b) - (a < b);
}

static void check_controls(pn_checker *check)
{
    const pn_network *net = check->net;
    const pn_control **sorted =
        PN_TAKE(&check->faults->arena, const pn_control *, net->controls.count);
    size_t count = 0;
    for (pn_index i = 0; sorted && i < net->controls.count; i++)
        if (!net->controls.at[i].disabled)
            check_control(check, sorted[count++] = &net->controls.at[i]);
    if (count > 1)
        qsort(sorted, count, sizeof *sorted, by_trigger);
    for (size_t i = 1; i < count; i++) {
        const pn_control *earlier = sorted[i - 1], *later = sorted[i];
        if (compare_triggers(earlier, later) || pn_actions_agree(&earlier->action, &later->action))
            continue;
        check_about_link(check, &earlier->action, earlier->place);
        IGNORED(check,
                "the control %s %d has the same condition as this one, and being the later has "
                "its way; keep one",
                later->place.line ? "on line" : "at index",
                later->place.line ? later->place.line : (int)(later - net->controls.at));
    }
}

/* ---- Rules ---- */

static void check_actions(pn_checker *check, const pn_rule *rule, pn_index start, pn_index count,
                          link_use *uses)
{
    const pn_network *net = check->net;
    for (pn_index i = start; i < start + count; i++) {
        const pn_action *action = &net->actions.at[i];
        const pn_link *link = check_about_link(check, action, rule->place);
        link_use *use = &uses[action->link];
        if (!use->first || use->first < &net->actions.at[start] || use->first > action)
            use->first = action;
        check_placeholder(check, link, action);
        if (!pn_actions_agree(use->first, action))
            IGNORED(check,
                    "rule %.80s acts on it twice, and only the first action counts, so %s "
                    "does nothing; keep one action (a setting alone opens a link)",
                    rule->id, pn_action_words(net, action).text);
        else if (under_pattern(net, link))
            IGNORED(check,
                    "under EPANET's conventions its speed pattern undoes rule %.80s at "
                    "once; take the pattern away, and let rules set the speed",
                    rule->id);
        else if (net->conventions == PN_EPANET && isnan(action->setting) &&
                 action->status == PN_OPEN && use->regulated && !use->closed)
            IGNORED(check,
                    "under EPANET's conventions rule %.80s opens it only if it is closed, "
                    "and nothing closes it; give it a setting instead",
                    rule->id);
    }
}

static void check_flow_premise(const pn_checker *check, const pn_rule *rule,
                               const pn_premise *premise)
{
    const double edge = pn_premise_edge(check->net, premise);
    const bool down = premise->relation == PN_BELOW || premise->relation == PN_AT_MOST;
    if (premise->relation == PN_BELOW ? edge <= 0.0
                                      : edge < 0.0 && (down || premise->relation == PN_EQUAL))
        IGNORED(check,
                "rule %.80s never holds: a rule sees the flow in %.80s without its sign, and that "
                "cannot pass %s; to stop water flowing back, use a check valve",
                rule->id, check->net->links.at[premise->element].id,
                pn_show(check->net, PN_FLOW, premise->value).text);
}

static void check_level_premise(const pn_checker *check, const pn_rule *rule,
                                const pn_premise *premise)
{
    const pn_network *net = check->net;
    const pn_node *node = &net->nodes.at[premise->element];
    const double datum = premise->subject == PN_OF_HEAD ? node->elevation : 0.0;
    const bool up = premise->relation >= PN_ABOVE;
    if (premise->relation <= PN_UNEQUAL ||
        !is_out_of_reach(node->tank, pn_premise_edge(net, premise) - datum, up))
        return;
    IGNORED(check,
            "rule %.80s never holds: the %s of tank %.80s stays from %s to %s, and so cannot pass "
            "%s%s",
            rule->id, premise->subject == PN_OF_HEAD ? "head" : "level", node->id,
            pn_show(net, PN_LENGTH, datum + node->tank->min_level).text,
            pn_show(net, PN_LENGTH, datum + node->tank->max_level).text,
            pn_show(net, PN_LENGTH, premise->value).text,
            is_out_of_reach(node->tank, premise->value - datum, up)
                ? ""
                : ", as <= and >= must under EPANET's conventions; write < or >");
}

/* Each premise that is no alternative to another must be able to hold. */
static void check_premises(pn_checker *check, const pn_rule *rule)
{
    const pn_premise *premises = &check->net->premises.at[rule->first_premise];
    check_about_link(check, &check->net->actions.at[rule->first_action], rule->place);
    for (pn_index i = 0; i < rule->premise_count; i++) {
        const pn_premise *premise = &premises[i];
        if ((i > 0 && premise->joined_by_or) ||
            (i + 1 < rule->premise_count && premise[1].joined_by_or))
            continue;
        if (premise->subject == PN_OF_FLOW)
            check_flow_premise(check, rule, premise);
        else if (premise->subject >= PN_OF_HEAD && premise->subject <= PN_OF_LEVEL)
            check_level_premise(check, rule, premise);
    }
}

void pn_check_actions(pn_checker *check)
{
    const pn_network *net = check->net;
    check_controls(check);
    link_use *uses = net->rules.count ? list_uses(check) : NULL;
    for (pn_index i = 0; uses && i < net->rules.count; i++) {
        const pn_rule *rule = &net->rules.at[i];
        if (rule->disabled)
            continue;
        check_actions(check, rule, rule->first_action, rule->then_count, uses);
        check_actions(check, rule, rule->first_action + rule->then_count, rule->else_count, uses);
        if (rule->then_count)
            check_premises(check, rule);
    }
}
