/* The tables that set variants side by side, whether they differ in law or in year. */
#include "solver/results/tables.h"
#include "solver/study/compare/comparison.h"

static pn_column label_column(const pn_comparison *study)
{
    return study->by_year ? (pn_column){"year", "Year", PN_CELL_NUMBER, PN_COUNT}
                          : (pn_column){"law", "Law", PN_CELL_TEXT, PN_PLAIN};
}

static void put_label(pn_table *table, const pn_comparison *study, const pn_variant *variant)
{
    if (study->by_year)
        pn_table_put_number(table, variant->year);
    else
        pn_table_put_text(table, pn_law_names[variant->law]);
}

static void put_pressures(pn_table *table, const pn_comparison *study, const pn_state *state)
{
    const pn_network *net = study->net;
    const double threshold = pn_customer_threshold(state);
    pn_ranked lowest = {PN_NONE, NAN}, changed = {PN_NONE, NAN};
    double sum = 0.0, customers = 0.0;
    for (pn_index i = 0; i < net->nodes.count; i++) {
        const double pressure = pn_state_node(state, i, PN_NODE_PRESSURE);
        const double change = pressure - pn_state_node(study->at->state, i, PN_NODE_PRESSURE);
        if (net->nodes.at[i].type != PN_JUNCTION || isnan(pressure))
            continue;
        if (fabs(change) > fmax(fabs(changed.size), 0.0))
            changed = (pn_ranked){i, change};
        if (!(state->inputs.required[i] > threshold))
            continue;
        if (!(pressure >= lowest.size))
            lowest = (pn_ranked){i, pressure};
        sum += pressure;
        customers++;
    }
    pn_table_put_number(table, lowest.size);
    pn_table_put_text(table, pn_node_id(net, lowest.element));
    pn_table_put_number(table, customers > 0.0 ? sum / customers : NAN);
    pn_table_put_number(table, changed.size);
    pn_table_put_text(table, pn_node_id(net, changed.element));
}

pn_table *pn_comparison_overview(const pn_comparison *study)
{
    const pn_column columns[] = {
        label_column(study),
        {"converged", pn_solved(study->outcome) ? NULL : "Converged", PN_CELL_FLAG, PN_PLAIN},
        {"lowest_pressure_m", "Lowest pressure", PN_CELL_NUMBER, PN_PRESSURE},
        {"lowest_at", "At", PN_CELL_TEXT, PN_PLAIN},
        {"mean_pressure_m", "Mean pressure", PN_CELL_NUMBER, PN_PRESSURE},
        {"greatest_change_m", "Greatest change", PN_CELL_NUMBER, PN_PRESSURE},
        {"greatest_change_at", "At", PN_CELL_TEXT, PN_PLAIN}};
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (const pn_variant *variant = study->at; variant < study->at + study->count; variant++) {
        put_label(table, study, variant);
        pn_table_put_flag(table, pn_solved(variant->outcome));
        put_pressures(table, study, variant->state);
    }
    return table;
}

pn_table *pn_comparison_pumps(const pn_comparison *study)
{
    const pn_column columns[] = {{"id", "Id", PN_CELL_TEXT, PN_PLAIN},
                                 label_column(study),
                                 {"flow_m3s", "Flow", PN_CELL_NUMBER, PN_FLOW},
                                 {"flow_change", "Change", PN_CELL_NUMBER, PN_FRACTION},
                                 {"head_m", "Head", PN_CELL_NUMBER, PN_LENGTH},
                                 {"efficiency", "Efficiency", PN_CELL_NUMBER, PN_FRACTION},
                                 {"power_w", "Power", PN_CELL_NUMBER, PN_POWER}};
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (pn_index place = 0; place < study->at->state->pumps.count; place++) {
        const pn_index i = study->at->state->pumps.at[place];
        const double first = pn_state_link(study->at->state, i, PN_LINK_FLOW);
        for (const pn_variant *variant = study->at; variant < study->at + study->count; variant++) {
            const pn_state *state = variant->state;
            const double flow = pn_state_link(state, i, PN_LINK_FLOW);
            const bool idle = pn_state_status(state, i) == PN_CLOSED;
            pn_table_put_text(table, study->net->links.at[i].id);
            put_label(table, study, variant);
            pn_table_put_number(table, flow);
            pn_table_put_number(
                table, variant > study->at && first > PN_STEP_TOLERANCE ? flow / first - 1.0 : NAN);
            pn_table_put_number(table, idle ? NAN : -pn_state_link(state, i, PN_LINK_HEADLOSS));
            pn_table_put_number(table, idle ? NAN : pn_state_link(state, i, PN_LINK_EFFICIENCY));
            pn_table_put_number(table, pn_state_link(state, i, PN_LINK_POWER));
        }
    }
    return table;
}

static bool verdicts_differ(const pn_comparison *study, pn_index check)
{
    pn_index failing = 0;
    for (pn_index i = 0; i < study->count; i++)
        failing += study->at[i].checks.at[check].failures > 0;
    return failing > 0 && failing < study->count;
}

pn_table *pn_comparison_checks(const pn_comparison *study)
{
    const pn_column columns[] = {{"check", "Check", PN_CELL_TEXT, PN_PLAIN},
                                 label_column(study),
                                 {"verdict", "Verdict", PN_CELL_TEXT, PN_PLAIN},
                                 {"element", "Worst", PN_CELL_TEXT, PN_PLAIN},
                                 {"value", "Value", PN_CELL_NUMBER, PN_PLAIN},
                                 {"limit", "Limit", PN_CELL_NUMBER, PN_PLAIN},
                                 {"failures", "Failing", PN_CELL_NUMBER, PN_COUNT},
                                 {"differs", NULL, PN_CELL_FLAG, PN_PLAIN}};
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (pn_index i = 0; i < study->at->checks.count; i++)
        for (const pn_variant *variant = study->at; variant < study->at + study->count; variant++) {
            const pn_check *check = &variant->checks.at[i];
            pn_table_put_text(table, pn_check_name(check->kind));
            put_label(table, study, variant);
            pn_table_put_text(table, check->failures ? "fail" : "pass");
            pn_table_put_text(table, pn_check_element(study->net, check));
            pn_table_put_measure(table, check->value, pn_check_quantity(check->kind));
            pn_table_put_measure(table, check->limit, pn_check_quantity(check->kind));
            pn_table_put_number(table, check->failures);
            pn_table_put_flag(table, verdicts_differ(study, i));
        }
    return table;
}

pn_table *pn_comparison_answers(const pn_comparison *study)
{
    const pn_column columns[] = {label_column(study),
                                 {"nodes", "Nodes", PN_CELL_TABLE, PN_PLAIN},
                                 {"links", "Links", PN_CELL_TABLE, PN_PLAIN}};
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (const pn_variant *variant = study->at; variant < study->at + study->count; variant++) {
        put_label(table, study, variant);
        pn_table_put_inner(table, pn_node_table(variant->state));
        pn_table_put_inner(table, pn_link_table(variant->state));
    }
    return table;
}
