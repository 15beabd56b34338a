/* [CONTROLS] and [RULES]. Like EPANET, they drop any fraction of a second from their times. */
#include "parse/inp/reader.h"

/* How far below a node's elevation the file measures its levels from. */
static double depth_of(const pn_inp *in, pn_index node)
{
    return node < in->depths.count ? in->depths.at[node] : 0.0;
}

static bool read_trigger(pn_inp *in, pn_control *control)
{
    static const char *const sides[] = {"ABOVE", "BELOW"};
    if (pn_inp_is(in, 4, "TIME") || pn_inp_is(in, 4, "CLOCKTIME")) {
        control->trigger = pn_inp_is(in, 4, "TIME") ? PN_AT_TIME : PN_AT_CLOCK;
        if (!pn_inp_time(in, 5, "time", &control->value))
            return false;
        control->value = floor(control->value);
        if (control->trigger == PN_AT_CLOCK)
            control->value = fmod(control->value, PN_DAY);
        return true;
    }
    control->node = pn_inp_node(in, 5);
    const pn_index side = control->node == PN_NONE ? PN_NONE : PN_INP_KEYWORD(in, 6, "side", sides);
    if (side == PN_NONE)
        return false;
    control->trigger = side ? PN_WHEN_BELOW : PN_WHEN_ABOVE;
    const bool junction = in->net->nodes.at[control->node].type == PN_JUNCTION;
    if (!pn_inp_value(in, 7, junction ? "pressure" : "level",
                      junction ? PN_ANY_PRESSURE : PN_ANY_HEIGHT, &control->value))
        return false;
    control->value -= depth_of(in, control->node);
    if (in->net->nodes.at[control->node].type == PN_RESERVOIR)
        pn_remark(in->faults, PN_WARNING, "epanet-differs", control->place,
                  "it acts by how far reservoir %.80s stands above its stated head, whereas in "
                  "EPANET a control on a reservoir always acts",
                  in->net->nodes.at[control->node].id);
    return true;
}

void pn_inp_control(pn_inp *in)
{
    pn_control control = {.node = PN_NONE,
                          .disabled = pn_inp_is(in, in->items.count - 1, "DISABLED"),
                          .place = pn_inp_place(in, 0)};
    pn_faults_about(in->faults, "control", NULL);
    if (in->items.count < 6) {
        pn_fault(in->faults, control.place,
                 "the line is too short; write LINK id status IF NODE id ABOVE value, or LINK id "
                 "status AT TIME time");
        return;
    }
    const pn_index link = pn_inp_link(in, 1);
    const bool acts = link != PN_NONE && pn_inp_action(in, 2, link, &control.action);
    if (!read_trigger(in, &control) || !acts)
        return;
    pn_allocated(in->faults, PN_APPEND(in->net->controls, control));
    const pn_index used = control.node == PN_NONE ? 7 : 8;
    if (in->items.count > used + control.disabled)
        pn_remark(in->faults, PN_WARNING, "items-skipped", pn_inp_place(in, used),
                  "'%.*s' is skipped; only DISABLED may follow a control",
                  PN_QUOTED(in->items.at[used]));
}

/* ---- Rules ---- */

/* Reads the object, its id and its attribute. Returns the next item, or PN_NONE. */
static pn_index read_subject(pn_inp *in, pn_premise *premise)
{
    enum { SYSTEM, FIRST_LINK = 5 };
    static const char *const objects[] = {"SYSTEM", "NODE", "JUNC", "RESER", "TANK",
                                          "LINK",   "PIPE", "PUMP", "VALVE"};
    static const char *const of_system[] = {"TIME", "CLOCKTIME", "DEMAND"};
    static const char *const of_node[] = {"DEMAND",   "HEAD",      "PRESSURE", "LEVEL",
                                          "FILLTIME", "DRAINTIME", "GRADE"};
    static const char *const of_link[] = {"FLOW", "STATUS", "SETTING"};
    const pn_index object = PN_INP_KEYWORD(in, 1, "object", objects);
    pn_index word = PN_NONE;
    if (object == SYSTEM) {
        word = PN_INP_KEYWORD(in, 2, "attribute", of_system);
        premise->subject = (pn_subject)(PN_OF_TIME + word);
    } else if (object >= FIRST_LINK) {
        premise->element = pn_inp_link(in, 2);
        word = premise->element == PN_NONE ? PN_NONE : PN_INP_KEYWORD(in, 3, "attribute", of_link);
        premise->subject = (pn_subject)(PN_OF_FLOW + word);
    } else if (object != PN_NONE) {
        premise->element = pn_inp_node(in, 2);
        word = premise->element == PN_NONE ? PN_NONE : PN_INP_KEYWORD(in, 3, "attribute", of_node);
        premise->subject =
            pn_inp_is(in, 3, "GRADE") ? PN_OF_HEAD : (pn_subject)(PN_OF_DEMAND + word);
    }
    return word == PN_NONE ? PN_NONE : object == SYSTEM ? 3 : 4;
}

static bool read_compared_value(pn_inp *in, pn_index item, pn_premise *premise)
{
    if (premise->subject == PN_OF_STATUS ||
        (premise->subject >= PN_OF_FLOW &&
         pn_inp_find(pn_inp_item(in, item), pn_inp_status_words,
                     PN_LENGTH_OF(pn_inp_status_words)) != PN_NONE)) {
        const pn_index status = PN_INP_KEYWORD(in, item, "status", pn_inp_status_words);
        premise->subject = PN_OF_STATUS;
        premise->status = (pn_link_status)status;
        return status != PN_NONE;
    }
    const pn_measure measure = pn_premise_measure(in->net, premise);
    if (measure == PN_ANY_TIME ? !pn_inp_time(in, item, "time", &premise->value)
                               : !pn_inp_value(in, item, "value", measure, &premise->value))
        return false;
    if (premise->subject <= PN_OF_CLOCK)
        premise->value = floor(premise->value);
    if (premise->subject == PN_OF_LEVEL || premise->subject == PN_OF_PRESSURE)
        premise->value -= depth_of(in, premise->element);
    return true;
}

static void read_premise(pn_inp *in, pn_rule *rule, bool joined_by_or)
{
    static const char *const words[] = {"=", "<>", "<=",  ">=",    "<",
                                        ">", "IS", "NOT", "BELOW", "ABOVE"};
    static const pn_relation relations[] = {PN_EQUAL, PN_UNEQUAL, PN_AT_MOST, PN_AT_LEAST,
                                            PN_BELOW, PN_ABOVE,   PN_EQUAL,   PN_UNEQUAL,
                                            PN_BELOW, PN_ABOVE};
    pn_premise premise = {.joined_by_or = joined_by_or, .element = PN_NONE, .value = NAN};
    const pn_index item = read_subject(in, &premise);
    const pn_index word = item == PN_NONE ? PN_NONE : PN_INP_KEYWORD(in, item, "relation", words);
    if (word == PN_NONE)
        return;
    /* EPANET compares with the last item, whatever stands before it. */
    const bool timed = pn_premise_measure(in->net, &premise) == PN_ANY_TIME;
    const bool spare_word = !timed && in->items.count > item + 2 && !pn_inp_is_number(in, item + 1);
    premise.relation = spare_word && pn_inp_is(in, item + 1, "NOT") ? PN_UNEQUAL : relations[word];
    if (read_compared_value(in, item + 1 + spare_word, &premise) &&
        pn_check_premise(in->faults, in->net, &premise, pn_inp_place(in, 1)))
        rule->premise_count += pn_allocated(in->faults, PN_APPEND(in->net->premises, premise));
}

static void read_action(pn_inp *in, pn_index *count)
{
    pn_action action;
    if (in->items.count != 6) {
        pn_fault(in->faults, pn_inp_place(in, 0),
                 "an action has five items, such as PUMP 1 STATUS IS OPEN");
        return;
    }
    const pn_index link = pn_inp_link(in, 2);
    if (link != PN_NONE && pn_inp_action(in, 5, link, &action))
        *count += pn_allocated(in->faults, PN_APPEND(in->net->actions, action));
}

void pn_inp_end_rule(pn_inp *in)
{
    if (in->rule_stage != PN_RULE_NAMED && in->rule_stage != PN_IN_IF)
        return;
    const pn_rule *rule = &in->net->rules.at[--in->net->rules.count];
    in->net->premises.count = rule->first_premise;
    pn_faults_about(in->faults, "rule", rule->id);
    pn_remark(in->faults, PN_WARNING, "items-skipped", rule->place,
              "it has no THEN, and does nothing");
    pn_faults_about(in->faults, NULL, NULL);
}

static void start_rule(pn_inp *in)
{
    pn_network *net = in->net;
    pn_inp_end_rule(in);
    const pn_slice id = in->items.count > 2 ? pn_inp_rest(in, 1) : pn_inp_item(in, 1);
    const pn_rule rule = {.id = pn_build_text(&in->build, id.length ? id : pn_slice_of("unnamed")),
                          .first_premise = net->premises.count,
                          .first_action = net->actions.count,
                          .place = pn_inp_place(in, 0)};
    const bool added = pn_allocated(in->faults, rule.id && PN_APPEND(net->rules, rule));
    in->rule_stage = added ? PN_RULE_NAMED : PN_RULE_BROKEN;
}

typedef enum { RULE, IF, AND, OR, THEN, ELSE, PRIORITY, DISABLED } clause;

/* The stage that a clause leads to; PN_RULE_BROKEN if it is out of order. */
static pn_rule_stage stage_after(pn_rule_stage stage, clause word)
{
    const bool acting = stage == PN_IN_THEN || stage == PN_IN_ELSE;
    switch (word) {
    case IF: return stage == PN_RULE_NAMED ? PN_IN_IF : PN_RULE_BROKEN;
    case AND: return stage == PN_IN_IF || acting ? stage : PN_RULE_BROKEN;
    case OR: return stage == PN_IN_IF ? stage : PN_RULE_BROKEN;
    case THEN: return stage == PN_IN_IF ? PN_IN_THEN : PN_RULE_BROKEN;
    case ELSE: return stage == PN_IN_THEN ? PN_IN_ELSE : PN_RULE_BROKEN;
    default: return acting || stage == PN_RULE_ENDED ? PN_RULE_ENDED : PN_RULE_BROKEN;
    }
}

void pn_inp_rule(pn_inp *in)
{
    static const char *const clauses[] = {"RULE", "IF",   "AND",  "OR",
                                          "THEN", "ELSE", "PRIO", "DISABLED"};
    const pn_index word = PN_INP_KEYWORD(in, 0, "clause", clauses);
    if (word == RULE)
        start_rule(in);
    if (word == PN_NONE)
        in->rule_stage = PN_RULE_BROKEN;
    if (word == RULE || in->rule_stage == PN_RULE_BROKEN)
        return;
    in->rule_stage = stage_after(in->rule_stage, (clause)word);
    if (in->rule_stage == PN_RULE_BROKEN) {
        pn_fault(in->faults, pn_inp_place(in, 0),
                 "'%.*s' is out of place; a rule runs RULE, IF, AND or OR, THEN, ELSE, PRIORITY",
                 PN_QUOTED(in->items.at[0]));
        return;
    }
    pn_rule *rule = &in->net->rules.at[in->net->rules.count - 1];
    pn_faults_about(in->faults, "rule", rule->id);
    if (word == PRIORITY)
        pn_inp_value(in, 1, "priority", PN_ANY_NUMBER, &rule->priority);
    else if (word == DISABLED)
        rule->disabled = true;
    else if (in->rule_stage == PN_IN_IF)
        read_premise(in, rule, word == OR);
    else
        read_action(in, in->rule_stage == PN_IN_THEN ? &rule->then_count : &rule->else_count);
}
