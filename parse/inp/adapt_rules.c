/* Rules that hold in EPANET when the original's do, and the rules that are added to them. */
#include "parse/inp/adapt.h"

enum { MOST_SPEED_RULES = 10000 };

/* ---- Premises ---- */

static bool is_upward(pn_relation relation)
{
    return relation >= PN_ABOVE;
}

/* Where a value can rest on the threshold, as a flow does on 0, the relation is chosen by whether
 * it should hold there. A tank at a limit counts as past it, and time as a moment later. */
static pn_relation relation_at_rest(const pn_network *net, const pn_premise *premise)
{
    const bool upward = is_upward(premise->relation);
    if (premise->subject <= PN_OF_CLOCK)
        return upward ? PN_AT_LEAST : PN_BELOW;
    bool holds = premise->relation == PN_AT_MOST || premise->relation == PN_AT_LEAST;
    if (premise->subject >= PN_OF_HEAD && premise->subject <= PN_OF_DRAIN_TIME &&
        net->nodes.at[premise->element].tank) {
        const pn_node *node = &net->nodes.at[premise->element];
        const double level = premise->value - (premise->subject == PN_OF_HEAD) * node->elevation;
        const bool full = fabs(level - node->tank->max_level) < 1e-9;
        if (premise->subject > PN_OF_LEVEL || !(full || fabs(level - node->tank->min_level) < 1e-9))
            return premise->relation;
        holds = full == upward;
    }
    if (upward)
        return holds ? PN_ABOVE : PN_AT_LEAST;
    return holds ? PN_BELOW : PN_AT_MOST;
}

/* How far a threshold must move to stay where it is when its margin is of another unit. */
static double margin_shift(const pn_adapted *adapted, const pn_premise *premise)
{
    return pn_premise_edge(adapted->original, premise) - pn_premise_edge(&adapted->net, premise);
}

/* EPANET calls a valve that only loses head "open" once a rule has set it after it was held. */
static void remark_on_status(pn_adapted *adapted, const pn_premise *premise)
{
    const pn_link *link = pn_adapted_link(adapted, premise->element);
    const pn_link_use *use = &adapted->uses[premise->element];
    const bool throttles = link->type == PN_TCV || link->type == PN_PBV || link->type == PN_PCV;
    if (throttles && premise->status != PN_CLOSED && use->held && use->controlled)
        PN_DIFFERS(adapted, link->place,
                   "a rule asks whether it is open or active, which EPANET may mix up once a rule "
                   "has set it");
}

static pn_premise adapt_premise(pn_adapted *adapted, pn_premise premise)
{
    const pn_network *net = adapted->original;
    const pn_link *link =
        premise.subject == PN_OF_SETTING ? pn_adapted_link(adapted, premise.element) : NULL;
    if (link && (link->type == PN_PIPE || link->type == PN_GPV)) {
        PN_LOST(adapted, PN_NOTE, link->place,
                "it has no setting, but EPANET would find one, so a premise on that is written as "
                "SYSTEM TIME < 0, which never holds either");
        return (pn_premise){premise.joined_by_or, PN_OF_TIME, PN_NONE, PN_BELOW, 0.0, PN_OPEN};
    }
    if (premise.subject == PN_OF_STATUS)
        remark_on_status(adapted, &premise);
    if (premise.relation <= PN_UNEQUAL)
        return premise;
    if (net->conventions == PN_EXACT)
        premise.relation = relation_at_rest(net, &premise);
    else
        premise.value += margin_shift(adapted, &premise);
    return premise;
}

static pn_premise opposite(pn_premise premise)
{
    static const pn_relation opposites[] = {
        [PN_EQUAL] = PN_UNEQUAL, [PN_UNEQUAL] = PN_EQUAL, [PN_BELOW] = PN_AT_LEAST,
        [PN_AT_MOST] = PN_ABOVE, [PN_ABOVE] = PN_AT_MOST, [PN_AT_LEAST] = PN_BELOW};
    premise.relation = opposites[premise.relation];
    premise.joined_by_or = false;
    return premise;
}

/* ---- Building a rule ---- */

static pn_rule start_rule(const pn_adapted *adapted, const char *id, double priority)
{
    return (pn_rule){.id = id,
                     .first_premise = adapted->net.premises.count,
                     .first_action = adapted->net.actions.count,
                     .priority = priority};
}

static void add_premise(pn_adapted *adapted, pn_rule *rule, pn_premise premise)
{
    rule->premise_count += pn_allocated(adapted->faults, PN_APPEND(adapted->net.premises, premise));
}

static void add_action(pn_adapted *adapted, pn_index *count, pn_action action)
{
    *count += pn_allocated(adapted->faults, PN_APPEND(adapted->net.actions, action));
}

static void end_rule(pn_adapted *adapted, const pn_rule *rule)
{
    pn_allocated(adapted->faults, PN_APPEND(adapted->net.rules, *rule));
}

/* ---- Opening a PRV or PSV. While it regulates, a rule just before the user's gives it a setting
 * that leaves it wide open. Once it is closed, or shuts against back flow, OPEN itself acts ---- */

static bool needs_opener(const pn_adapted *adapted, const pn_action *action)
{
    const pn_link_type type = adapted->net.links.at[action->link].type;
    return adapted->original->conventions == PN_EXACT && (type == PN_PRV || type == PN_PSV) &&
           action->status == PN_OPEN && adapted->uses[action->link].gate == PN_NONE;
}

/* It holds when the premises from `first` up to `end` do, or else when none of them does. */
static void add_opener(pn_adapted *adapted, const pn_rule *given, pn_index valve,
                       const pn_premise *first, const pn_premise *end, bool when_none)
{
    const double wide = pn_wide_open_setting(adapted, &adapted->net.links.at[valve]);
    pn_rule rule =
        start_rule(adapted, pn_adapted_name(adapted, given->id, "-open"), given->priority);
    for (const pn_premise *premise = first; premise < end; premise++)
        add_premise(adapted, &rule,
                    adapt_premise(adapted, when_none ? opposite(*premise) : *premise));
    add_premise(adapted, &rule,
                (pn_premise){false, PN_OF_STATUS, valve, PN_UNEQUAL, NAN, PN_CLOSED});
    add_premise(adapted, &rule,
                (pn_premise){false, PN_OF_SETTING, valve, PN_UNEQUAL, wide, PN_OPEN});
    add_action(adapted, &rule.then_count, (pn_action){valve, PN_ACTIVE, wide});
    end_rule(adapted, &rule);
}

/* ELSE acts when any one group of premises that OR joins fails, so it takes a rule for each. */
static void add_openers(pn_adapted *adapted, const pn_rule *rule)
{
    const pn_network *net = adapted->original;
    const pn_premise *first = &net->premises.at[rule->first_premise];
    const pn_premise *end = first + rule->premise_count;
    for (pn_index i = 0; i < rule->then_count + rule->else_count; i++) {
        const pn_action *action = &net->actions.at[rule->first_action + i];
        if (!needs_opener(adapted, action))
            continue;
        if (i < rule->then_count) {
            add_opener(adapted, rule, action->link, first, end, false);
            continue;
        }
        for (const pn_premise *group = first, *next = first + 1; group < end; next++)
            if (next == end || !next->joined_by_or) {
                add_opener(adapted, rule, action->link, group, next, true);
                group = next;
            }
    }
}

/* ---- The user's rules ---- */

static void add_rule(pn_adapted *adapted, const pn_rule *given)
{
    const pn_network *net = adapted->original;
    pn_faults_about(adapted->faults, "rule", given->id);
    if (!given->disabled)
        add_openers(adapted, given);
    else if (!adapted->needs_2_3)
        PN_LOST(adapted, PN_NOTE, given->place,
                "EPANET 2.2 has no disabled rules, so it is written as a comment");
    pn_rule rule = start_rule(adapted, given->id, given->priority);
    rule.disabled = given->disabled;
    for (pn_index i = 0; i < given->premise_count; i++)
        add_premise(adapted, &rule,
                    adapt_premise(adapted, net->premises.at[given->first_premise + i]));
    for (pn_index i = 0; i < given->then_count + given->else_count; i++) {
        const pn_actions actions =
            pn_adapt_action(adapted, net->actions.at[given->first_action + i], true);
        for (pn_index j = 0; j < actions.count; j++)
            add_action(adapted, i < given->then_count ? &rule.then_count : &rule.else_count,
                       actions.at[j]);
    }
    end_rule(adapted, &rule);
}

/* ---- Speed patterns. EPANET's undo a control or a rule at every step. Rules of the lowest
 * priority set the speed only when the pattern moves on, and give way to both ---- */

static bool is_overridden(const pn_adapted *adapted, pn_index link)
{
    const pn_pump *pump = adapted->original->links.at[link].pump;
    return pump && pump->speed_pattern != PN_NONE && adapted->uses[link].controlled &&
           adapted->original->conventions == PN_EXACT;
}

static bool repeats_daily(const pn_network *net, pn_index link)
{
    const pn_pattern *pattern = &net->patterns.at[net->links.at[link].pump->speed_pattern];
    return fmod(PN_DAY, fmax(pattern->factors.count, 1.0) * pn_network_times(net).pattern_step) ==
           0.0;
}

pn_index pn_speed_rule_count(const pn_adapted *adapted, pn_index link)
{
    if (!is_overridden(adapted, link))
        return 0;
    const pn_times times = pn_network_times(adapted->original);
    const double count = repeats_daily(adapted->original, link)
                             ? round(PN_DAY / times.pattern_step)
                             : floor(times.duration / times.pattern_step) + 1.0;
    return count <= MOST_SPEED_RULES ? (pn_index)count : 0;
}

static void add_speed_rules(pn_adapted *adapted, pn_index index, double priority)
{
    const pn_network *net = adapted->original;
    const pn_link *link = pn_adapted_link(adapted, index);
    const pn_times times = pn_network_times(net);
    const pn_index count = pn_speed_rule_count(adapted, index);
    const bool daily = repeats_daily(net, index);
    if (!count) {
        PN_DIFFERS(adapted, link->place,
                   "in EPANET its speed pattern overrides its controls and rules at every step");
        return;
    }
    PN_REWRITTEN(adapted, link->place,
                 "in EPANET its speed pattern would override its controls and rules at every "
                 "step, so rules set its speed instead, %s",
                 daily ? "every day" : "up to the duration");
    const char *id = pn_adapted_name(adapted, link->id, "-speed");
    for (pn_index i = 1; i <= count; i++) {
        const double time = i * times.pattern_step - fmod(times.pattern_start, times.pattern_step);
        const double speed = pn_pattern_factor(net, link->pump->speed_pattern, time);
        pn_rule rule = start_rule(adapted, id, priority);
        add_premise(adapted, &rule,
                    (pn_premise){.subject = daily ? PN_OF_CLOCK : PN_OF_TIME,
                                 .element = PN_NONE,
                                 .relation = PN_EQUAL,
                                 .value = daily ? fmod(time + times.start_clock, PN_DAY) : time});
        add_action(adapted, &rule.then_count, (pn_action){index, PN_OPEN, speed});
        end_rule(adapted, &rule);
    }
    link->pump->speed_pattern = PN_NONE;
}

void pn_adapt_rules(pn_adapted *adapted)
{
    const pn_network *net = adapted->original;
    double lowest = 0.0;
    for (pn_index i = 0; i < net->rules.count && !adapted->faults->arena.failed; i++) {
        add_rule(adapted, &net->rules.at[i]);
        lowest = fmin(lowest, net->rules.at[i].priority);
    }
    for (pn_index i = 0; i < net->links.count && !adapted->faults->arena.failed; i++)
        if (is_overridden(adapted, i))
            add_speed_rules(adapted, i, lowest);
}
