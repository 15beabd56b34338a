/* Writing controls, rules, energy, times and options. */
#include "parse/inp/writer.h"

static void put_outcome(pn_inp_writer *out, const pn_action *action)
{
    if (isnan(action->setting))
        pn_put_word(out, pn_inp_status_words[action->status]);
    else
        pn_put_number(out, pn_setting_measure(out->net->links.at[action->link].type),
                      action->setting);
}

void pn_put_controls(pn_inp_writer *out)
{
    const pn_network *net = out->net;
    pn_put_section(out, "[CONTROLS]");
    for (pn_index i = 0; i < net->controls.count; i++) {
        const pn_control *control = &net->controls.at[i];
        out->commented = pn_control_is_comment(out->adapted, control);
        pn_put_word(out, "LINK");
        pn_put_id(out, net->links.at[control->action.link].id);
        put_outcome(out, &control->action);
        if (control->node == PN_NONE) {
            pn_put_word(out, control->trigger == PN_AT_TIME ? "AT TIME" : "AT CLOCKTIME");
            pn_put_time(out, control->value);
        } else {
            const pn_node *node = &net->nodes.at[control->node];
            pn_put_word(out, "IF NODE");
            pn_put_id(out, node->id);
            pn_put_word(out, control->trigger == PN_WHEN_ABOVE ? "ABOVE" : "BELOW");
            pn_put_number(out, node->type == PN_JUNCTION ? PN_ANY_PRESSURE : PN_ANY_HEIGHT,
                          control->value);
        }
        if (control->disabled)
            pn_put_word(out, "DISABLED");
        pn_put_end(out, NULL);
    }
    out->commented = false;
}

static void put_premise(pn_inp_writer *out, const pn_premise *premise)
{
    static const char *const subjects[] = {"TIME",      "CLOCKTIME", "DEMAND", "DEMAND",
                                           "HEAD",      "PRESSURE",  "LEVEL",  "FILLTIME",
                                           "DRAINTIME", "FLOW",      "STATUS", "SETTING"};
    static const char *const relations[] = {"=", "<>", "<", "<=", ">", ">="};
    const pn_network *net = out->net;
    const bool of_link = premise->subject >= PN_OF_FLOW;
    pn_put_word(out, premise->element == PN_NONE ? "SYSTEM" : of_link ? "LINK" : "NODE");
    if (premise->element != PN_NONE)
        pn_put_id(out, of_link ? net->links.at[premise->element].id
                               : net->nodes.at[premise->element].id);
    pn_put_word(out, subjects[premise->subject]);
    pn_put_word(out, relations[premise->relation]);
    if (premise->subject == PN_OF_STATUS)
        pn_put_word(out, pn_inp_status_words[premise->status]);
    else if (premise->subject <= PN_OF_CLOCK)
        pn_put_time(out, premise->value);
    else
        pn_put_number(out, pn_premise_measure(net, premise), premise->value);
    pn_put_end(out, NULL);
}

static void put_value(pn_inp_writer *out, const char *name, pn_measure measure, double value)
{
    pn_put_word(out, name);
    pn_put_number(out, measure, value);
    pn_put_end(out, NULL);
}

static void put_choice(pn_inp_writer *out, const char *name, const char *choice)
{
    pn_put_word(out, name);
    pn_put_word(out, choice);
    pn_put_end(out, NULL);
}

static void put_rule(pn_inp_writer *out, const pn_rule *rule)
{
    const pn_network *net = out->net;
    put_choice(out, "RULE", rule->id);
    for (pn_index i = 0; i < rule->premise_count; i++) {
        const pn_premise *premise = &net->premises.at[rule->first_premise + i];
        pn_put_word(out, !i ? "IF" : premise->joined_by_or ? "OR" : "AND");
        put_premise(out, premise);
    }
    for (pn_index i = 0; i < rule->then_count + rule->else_count; i++) {
        const pn_action *action = &net->actions.at[rule->first_action + i];
        pn_put_word(out, !i ? "THEN" : i == rule->then_count ? "ELSE" : "AND");
        pn_put_word(out, "LINK");
        pn_put_id(out, net->links.at[action->link].id);
        pn_put_word(out, isnan(action->setting) ? "STATUS =" : "SETTING =");
        put_outcome(out, action);
        pn_put_end(out, NULL);
    }
    if (rule->priority != 0.0)
        put_value(out, "PRIORITY", PN_ANY_NUMBER, rule->priority);
    if (rule->disabled) {
        pn_put_word(out, "DISABLED");
        pn_put_end(out, NULL);
    }
}

void pn_put_rules(pn_inp_writer *out)
{
    pn_put_section(out, "[RULES]");
    for (pn_index i = 0; i < out->net->rules.count; i++) {
        if (i)
            pn_put_end(out, NULL);
        out->commented = out->net->rules.at[i].disabled && !out->adapted->needs_2_3;
        put_rule(out, &out->net->rules.at[i]);
    }
    out->commented = false;
}

static void start_pump_line(pn_inp_writer *out, const pn_link *pump)
{
    pn_put_word(out, "PUMP");
    pn_put_id(out, pump->id);
}

void pn_put_energy(pn_inp_writer *out)
{
    const pn_network *net = out->net;
    const pn_energy *energy = &net->energy;
    pn_put_section(out, "[ENERGY]");
    if (!isnan(energy->efficiency))
        put_value(out, "GLOBAL EFFICIENCY", PN_ANY_SHARE, energy->efficiency);
    if (energy->price != 0.0)
        put_value(out, "GLOBAL PRICE", PN_ANY_NUMBER, energy->price);
    if (energy->price_pattern != PN_NONE)
        put_choice(out, "GLOBAL PATTERN", net->patterns.at[energy->price_pattern].id);
    if (energy->demand_charge != 0.0)
        put_value(out, "DEMAND CHARGE", PN_ANY_NUMBER, energy->demand_charge);
    for (pn_index i = 0; i < net->links.count; i++) {
        const pn_link *link = &net->links.at[i];
        if (link->pump && link->pump->efficiency_curve != PN_NONE) {
            start_pump_line(out, link);
            put_choice(out, "EFFICIENCY", net->curves.at[link->pump->efficiency_curve].id);
        }
        if (link->pump && link->pump->price > 0.0) {
            start_pump_line(out, link);
            put_value(out, "PRICE", PN_ANY_NUMBER, link->pump->price);
        }
        if (link->pump && link->pump->price_pattern != PN_NONE) {
            start_pump_line(out, link);
            put_choice(out, "PATTERN", net->patterns.at[link->pump->price_pattern].id);
        }
    }
}

static void put_time_line(pn_inp_writer *out, const char *name, double seconds)
{
    put_choice(out, name, pn_show(out->net, PN_TIME, seconds).text);
}

void pn_put_times(pn_inp_writer *out)
{
    const pn_times *given = &out->net->times, filled = pn_network_times(out->net);
    pn_put_section(out, "[TIMES]");
    put_time_line(out, "DURATION", filled.duration);
    put_time_line(out, "HYDRAULIC TIMESTEP",
                  given->hydraulic_step > 0.0 ? given->hydraulic_step : filled.hydraulic_step);
    put_time_line(out, "PATTERN TIMESTEP", filled.pattern_step);
    put_time_line(out, "PATTERN START", filled.pattern_start);
    put_time_line(out, "REPORT TIMESTEP", filled.report_step);
    put_time_line(out, "REPORT START", filled.report_start);
    if (given->rule_step > 0.0)
        put_time_line(out, "RULE TIMESTEP", given->rule_step);
    put_time_line(out, "START CLOCKTIME", filled.start_clock);
    pn_put_kept(out, "times");
}

static void put_pressure_demand(pn_inp_writer *out)
{
    const pn_pressure_demand *model = &out->net->pressure_demand;
    if (!model->enabled && !pn_inp_states_pressures(out->adapted->original))
        return;
    put_choice(out, "DEMAND MODEL", model->enabled ? "PDA" : "DDA");
    put_value(out, "MINIMUM PRESSURE", PN_ANY_PRESSURE, model->minimum);
    /* The least gap is the default, and might be refused if it were written and rounded. */
    if (!pn_inp_has_least_gap(out->net))
        put_value(out, "REQUIRED PRESSURE", PN_ANY_PRESSURE, model->required);
    put_value(out, "PRESSURE EXPONENT", PN_ANY_NUMBER, model->exponent);
}

void pn_put_options(pn_inp_writer *out)
{
    const pn_network *net = out->net;
    const pn_adapted *adapted = out->adapted;
    const double relative = net->viscosity / PN_EPANET_VISCOSITY, length = out->scale.of[PN_LENGTH];
    pn_put_section(out, "[OPTIONS]");
    put_choice(out, "UNITS", pn_inp_flow_words[adapted->flow_word]);
    if (adapted->pressure_word != PN_NONE)
        put_choice(out, "PRESSURE", pn_inp_pressure_words[adapted->pressure_word]);
    put_choice(out, "HEADLOSS", pn_inp_law_words[net->law]);
    put_value(out, "VISCOSITY", PN_ANY_NUMBER,
              relative > 1e-3 ? relative : net->viscosity / (length * length));
    if (!isnan(net->specific_gravity))
        put_value(out, "SPECIFIC GRAVITY", PN_ANY_NUMBER, net->specific_gravity);
    if (net->default_pattern != PN_NONE)
        put_choice(out, "PATTERN", net->patterns.at[net->default_pattern].id);
    else if (strcmp(adapted->no_pattern, "1") != 0)
        put_choice(out, "PATTERN", adapted->no_pattern);
    /* EPANET refuses a multiplier of 0. */
    put_value(out, "DEMAND MULTIPLIER", PN_ANY_NUMBER, fmax(net->demand_multiplier, 1e-30));
    put_value(out, "EMITTER EXPONENT", PN_ANY_NUMBER, net->emitter_exponent);
    if (!net->emitter_backflow)
        put_choice(out, "BACKFLOW ALLOWED", "NO");
    put_pressure_demand(out);
    pn_put_kept(out, "options");
}
