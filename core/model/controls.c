/* What controls and rules mean, apart from any run. */
#include "core/model/network.h"

double pn_premise_margin(const pn_network *net, const pn_premise *premise)
{
    pn_quantity quantity = PN_FLOW;
    if (premise->subject == PN_OF_FILL_TIME || premise->subject == PN_OF_DRAIN_TIME)
        return 1e-3;
    if (premise->subject == PN_OF_SETTING)
        quantity = pn_setting_quantity(net->links.at[premise->element].type);
    else if (premise->subject >= PN_OF_HEAD && premise->subject <= PN_OF_LEVEL)
        quantity = premise->subject == PN_OF_PRESSURE ? PN_PRESSURE : PN_LENGTH;
    return 1e-3 * pn_unit_size(net, quantity);
}

double pn_premise_edge(const pn_network *net, const pn_premise *premise)
{
    if (net->conventions != PN_EPANET || premise->relation <= PN_UNEQUAL)
        return premise->value;
    const bool raised = premise->relation == PN_BELOW || premise->relation == PN_AT_LEAST;
    return premise->value + (raised ? 1.0 : -1.0) * pn_premise_margin(net, premise);
}

bool pn_actions_agree(const pn_action *a, const pn_action *b)
{
    return isnan(a->setting) ? isnan(b->setting) && a->status == b->status
                             : a->setting == b->setting;
}

pn_action_phrase pn_action_words(const pn_network *net, const pn_action *action)
{
    static const char *const verbs[] = {"opening", "closing", "activating"};
    const pn_link *link = &net->links.at[action->link];
    const char *noun = pn_link_type_noun(link->type);
    pn_action_phrase words;
    if (isnan(action->setting))
        pn_format_text(words.text, sizeof words.text, "%s %s %.80s", verbs[action->status], noun,
                       link->id);
    else
        pn_format_text(words.text, sizeof words.text, "setting %s %.80s to %s", noun, link->id,
                       pn_show(net, pn_setting_quantity(link->type), action->setting).text);
    return words;
}

pn_index pn_control_count(const pn_network *net, pn_control_kind kind)
{
    return kind == PN_SIMPLE_CONTROL ? net->controls.count
           : kind == PN_RULE_CONTROL ? net->rules.count
                                     : 0;
}
