/* The tables that set trials side by side, whether they differ in law or in year. */
#include "solver/results/tables.h"
#include "solver/state/state.h"
#include "solver/study/compare/trials.h"

static pn_column label_column(const pn_trials *trials)
{
    return trials->by_year ? (pn_column){"year", "Year", PN_CELL_NUMBER, PN_COUNT}
                           : (pn_column){"law", "Law", PN_CELL_TEXT, PN_PLAIN};
}

static void put_label(pn_table *table, const pn_trials *trials, const pn_trial *trial)
{
    if (trials->by_year)
        pn_table_put_number(table, trial->year);
    else
        pn_table_put_text(table, pn_law_names[trial->law]);
}

static void put_pressures(pn_table *table, const pn_trials *trials, const pn_state *state)
{
    const pn_network *net = trials->net;
    const double threshold = pn_customer_threshold(state);
    pn_ranked lowest = {PN_NONE, NAN}, changed = {PN_NONE, NAN};
    double sum = 0.0, customers = 0.0;
    for (pn_index i = 0; i < net->nodes.count; i++) {
        const double pressure = pn_state_node(state, i, PN_NODE_PRESSURE);
        const double change = pressure - pn_state_node(trials->at->state, i, PN_NODE_PRESSURE);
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

static pn_table *overview(const pn_trials *trials)
{
    const pn_column columns[] = {
        label_column(trials),
        {"converged", pn_solved(pn_trials_outcome(trials)) ? NULL : "Converged", PN_CELL_FLAG,
         PN_PLAIN},
        {"lowest_pressure_m", "Lowest pressure", PN_CELL_NUMBER, PN_PRESSURE},
        {"lowest_at", "At", PN_CELL_TEXT, PN_PLAIN},
        {"mean_pressure_m", "Mean pressure", PN_CELL_NUMBER, PN_PRESSURE},
        {"greatest_change_m", "Greatest change", PN_CELL_NUMBER, PN_PRESSURE},
        {"greatest_change_at", "At", PN_CELL_TEXT, PN_PLAIN}};
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (const pn_trial *trial = trials->at; trial < trials->at + trials->count; trial++) {
        put_label(table, trials, trial);
        pn_table_put_flag(table, pn_solved(trial->outcome));
        put_pressures(table, trials, trial->state);
    }
    return table;
}

bool pn_trials_begin_record(const pn_trials *trials, pn_table *record, const char *law_heading,
                            pn_law law, const char *overview_heading)
{
    const bool converged = pn_solved(pn_trials_outcome(trials));
    pn_table_add_flag(record, "converged", "Converged", converged);
    pn_table_add_text(record, "friction", law_heading, pn_law_names[law]);
    pn_table_add_inner(record, "overview", overview_heading, overview(trials));
    return converged;
}

pn_table *pn_trials_pumps(const pn_trials *trials)
{
    const pn_column columns[] = {{"id", "Id", PN_CELL_TEXT, PN_PLAIN},
                                 label_column(trials),
                                 {"flow_m3s", "Flow", PN_CELL_NUMBER, PN_FLOW},
                                 {"flow_change", "Change", PN_CELL_NUMBER, PN_FRACTION},
                                 {"head_m", "Head", PN_CELL_NUMBER, PN_LENGTH},
                                 {"efficiency", "Efficiency", PN_CELL_NUMBER, PN_FRACTION},
                                 {"power_w", "Power", PN_CELL_NUMBER, PN_POWER}};
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (pn_index i = 0; i < trials->net->links.count; i++) {
        if (trials->net->links.at[i].type != PN_PUMP)
            continue;
        const double first = pn_state_link(trials->at->state, i, PN_LINK_FLOW);
        for (const pn_trial *trial = trials->at; trial < trials->at + trials->count; trial++) {
            const pn_state *state = trial->state;
            const double flow = pn_state_link(state, i, PN_LINK_FLOW);
            const bool idle = pn_state_status(state, i) == PN_CLOSED;
            pn_table_put_text(table, trials->net->links.at[i].id);
            put_label(table, trials, trial);
            pn_table_put_number(table, flow);
            pn_table_put_number(
                table, trial > trials->at && first > PN_STEP_TOLERANCE ? flow / first - 1.0 : NAN);
            pn_table_put_number(table, idle ? NAN : -pn_state_link(state, i, PN_LINK_HEADLOSS));
            pn_table_put_number(table, idle ? NAN : pn_state_link(state, i, PN_LINK_EFFICIENCY));
            pn_table_put_number(table, pn_state_link(state, i, PN_LINK_POWER));
        }
    }
    return table;
}

static bool verdicts_differ(const pn_trials *trials, pn_index check)
{
    pn_index failing = 0;
    for (pn_index i = 0; i < trials->count; i++)
        failing += trials->at[i].checks.at[check].failures > 0;
    return failing > 0 && failing < trials->count;
}

pn_table *pn_trials_checks(const pn_trials *trials)
{
    const pn_column columns[] = {{"check", "Check", PN_CELL_TEXT, PN_PLAIN},
                                 label_column(trials),
                                 {"verdict", "Verdict", PN_CELL_TEXT, PN_PLAIN},
                                 {"element", "Worst", PN_CELL_TEXT, PN_PLAIN},
                                 {"value", "Value", PN_CELL_NUMBER, PN_PLAIN},
                                 {"limit", "Limit", PN_CELL_NUMBER, PN_PLAIN},
                                 {"failures", "Failing", PN_CELL_NUMBER, PN_COUNT},
                                 {"differs", NULL, PN_CELL_FLAG, PN_PLAIN}};
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (pn_index i = 0; i < trials->at->checks.count; i++)
        for (const pn_trial *trial = trials->at; trial < trials->at + trials->count; trial++) {
            const pn_check *check = &trial->checks.at[i];
            pn_table_put_text(table, pn_check_name(check->kind));
            put_label(table, trials, trial);
            pn_table_put_text(table, check->failures ? "fail" : "pass");
            pn_table_put_text(table, pn_check_element(trials->net, check));
            pn_table_put_measure(table, check->value, pn_check_quantity(check->kind));
            pn_table_put_measure(table, check->limit, pn_check_quantity(check->kind));
            pn_table_put_number(table, check->failures);
            pn_table_put_flag(table, verdicts_differ(trials, i));
        }
    return table;
}

pn_table *pn_trials_answers(const pn_trials *trials)
{
    const pn_column columns[] = {label_column(trials),
                                 {"nodes", "Nodes", PN_CELL_TABLE, PN_PLAIN},
                                 {"links", "Links", PN_CELL_TABLE, PN_PLAIN}};
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (const pn_trial *trial = trials->at; trial < trials->at + trials->count; trial++) {
        put_label(table, trials, trial);
        pn_table_put_inner(table, pn_node_table(trial->state));
        pn_table_put_inner(table, pn_link_table(trial->state));
    }
    return table;
}
