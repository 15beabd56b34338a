/* Writing controls and rules as the sentences that sentences.c reads. */
#include "parse/yaml/sentences.h"
#include "parse/yaml/writer.h"

static void put(pn_yaml_writer *out, char letter)
{
    out->failed = !PN_APPEND(out->sentence, letter) || out->failed;
}

static void say(pn_yaml_writer *out, const char *word)
{
    if (out->sentence.count)
        put(out, ' ');
    while (*word)
        put(out, *word++);
}

static void say_id(pn_yaml_writer *out, const char *id)
{
    if (!strpbrk(id, " \t\r\n\"<>=!") && !pn_keyword_equal(id, "system")) {
        say(out, id);
        return;
    }
    say(out, "\"");
    for (; *id; id++) {
        put(out, *id);
        if (*id == '"')
            put(out, '"');
    }
    put(out, '"');
}

static void say_value(pn_yaml_writer *out, pn_measure measure, double value, bool is_clock)
{
    say(out, is_clock ? pn_show(out->net, PN_TIME, value).text
                      : pn_yaml_figure(out, measure, value).text);
}

static void end_sentence(pn_yaml_writer *out)
{
    put(out, '\0');
    if (!out->failed)
        pn_emit_text(out, out->sentence.at);
    out->sentence.count = 0;
}

static void say_action(pn_yaml_writer *out, const pn_action *action)
{
    const pn_link *link = &out->net->links.at[action->link];
    say(out, isnan(action->setting) ? pn_action_verbs[action->status] : "set");
    say_id(out, link->id);
    if (isnan(action->setting))
        return;
    say(out, "to");
    say_value(out, pn_setting_measure(link->type), action->setting, false);
}

static void say_condition(pn_yaml_writer *out, const pn_premise *premise)
{
    const pn_network *net = out->net;
    if (premise->element != PN_NONE)
        say_id(out, premise->subject >= PN_OF_FLOW ? net->links.at[premise->element].id
                                                   : net->nodes.at[premise->element].id);
    say(out, pn_subject_words[premise->subject]);
    if (premise->relation == PN_UNEQUAL)
        say(out, "is");
    say(out, pn_relation_words[premise->relation]);
    if (premise->subject == PN_OF_STATUS)
        say(out, pn_link_status_names[premise->status]);
    else
        say_value(out, pn_premise_measure(net, premise), premise->value,
                  premise->subject == PN_OF_CLOCK);
}

static void say_control(pn_yaml_writer *out, const pn_control *control)
{
    say_action(out, &control->action);
    if (control->node == PN_NONE) {
        say(out, control->trigger == PN_AT_CLOCK ? "at clock" : "at time");
        say_value(out, PN_ANY_TIME, control->value, control->trigger == PN_AT_CLOCK);
    } else {
        static const pn_subject subjects[] = {
            [PN_JUNCTION] = PN_OF_PRESSURE, [PN_RESERVOIR] = PN_OF_HEAD, [PN_TANK] = PN_OF_LEVEL};
        const pn_node *node = &out->net->nodes.at[control->node];
        const double datum = node->type == PN_RESERVOIR ? node->elevation : 0.0;
        say(out, "when");
        say_condition(
            out, &(pn_premise){.subject = subjects[node->type],
                               .element = control->node,
                               .relation = control->trigger == PN_WHEN_ABOVE ? PN_ABOVE : PN_BELOW,
                               .value = datum + control->value});
    }
    end_sentence(out);
}

void pn_emit_control(pn_yaml_writer *out, pn_index index)
{
    static const pn_control blank;
    const pn_control *control = &out->net->controls.at[index];
    if (!control->disabled) {
        say_control(out, control);
        return;
    }
    pn_emit_map(out, PN_ON_ONE_LINE);
    pn_emit_word(out, pn_control_keys.at[PN_KEY_DO].name);
    say_control(out, control);
    pn_emit_record(out, &pn_control_keys, control, &blank);
    pn_emit_map_end(out);
}

static void emit_actions(pn_yaml_writer *out, pn_index key, pn_index first, pn_index count)
{
    if (!count)
        return;
    pn_emit_word(out, pn_rule_keys.at[key].name);
    pn_emit_list(out, PN_ON_LINES);
    for (pn_index i = first; i < first + count; i++) {
        say_action(out, &out->net->actions.at[i]);
        end_sentence(out);
    }
    pn_emit_list_end(out);
}

void pn_emit_rule(pn_yaml_writer *out, pn_index index)
{
    static const pn_rule blank;
    const pn_rule *rule = &out->net->rules.at[index];
    const pn_premise *premises = out->net->premises.at + rule->first_premise;
    pn_emit_map(out, PN_ON_LINES);
    pn_emit_word(out, pn_rule_keys.at[PN_KEY_ID].name);
    pn_emit_text(out, rule->id);
    pn_emit_word(out, pn_rule_keys.at[PN_KEY_IF].name);
    pn_emit_list(out, PN_ON_LINES);
    for (pn_index i = 0; i < rule->premise_count; i++) {
        say_condition(out, &premises[i]);
        if (i + 1 < rule->premise_count && premises[i + 1].joined_by_or)
            say(out, "or");
        else
            end_sentence(out);
    }
    pn_emit_list_end(out);
    emit_actions(out, PN_KEY_THEN, rule->first_action, rule->then_count);
    emit_actions(out, PN_KEY_ELSE, rule->first_action + rule->then_count, rule->else_count);
    pn_emit_record(out, &pn_rule_keys, rule, &blank);
    pn_emit_map_end(out);
}
