/* The rows of nodes, links and pumps of a solved state. */
#include "solver/results/tables.h"

#include "core/base/graph.h"
#include "core/base/table.h"
#include "solver/steady/answer.h"

#include <stdlib.h>

typedef pn_index element_finder(const pn_network *net, const char *id);
typedef void row_writer(pn_table *table, const pn_state *state, pn_index element);

pn_law pn_state_law(const pn_state *state)
{
    const pn_options *options = state->options;
    return options->has_law ? options->law : state->net->law;
}

/* With ids, the cost depends on their number alone: a run reports them at every step. */
static pn_table *fill(pn_table *table, const pn_state *state, pn_index count, element_finder *find,
                      row_writer *put_row)
{
    const pn_word_list *ids = &state->options->words[PN_WORDS_IDS];
    if (!ids->count) {
        for (pn_index i = 0; i < count; i++)
            put_row(table, state, i);
        return table;
    }
    pn_index *chosen = calloc((size_t)ids->count, sizeof *chosen);
    if (!chosen) {
        pn_table_free(table);
        return NULL;
    }
    for (pn_index i = 0; i < ids->count; i++)
        chosen[i] = find(state->net, ids->at[i]);
    pn_indices_sort(chosen, ids->count);
    for (pn_index i = 0; i < ids->count; i++)
        if (chosen[i] != (i ? chosen[i - 1] : PN_NONE))
            put_row(table, state, chosen[i]);
    free(chosen);
    return table;
}

static void put_node(pn_table *table, const pn_state *state, pn_index index)
{
    const pn_node *node = &state->net->nodes.at[index];
    pn_table_put_text(table, node->id);
    pn_table_put_text(table, pn_node_type_names[node->type]);
    pn_table_put_number(table, node->type == PN_RESERVOIR ? NAN : node->elevation);
    pn_table_put_number(table, pn_state_node(state, index, PN_NODE_HEAD));
    pn_table_put_number(table, pn_state_node(state, index, PN_NODE_PRESSURE));
    pn_table_put_number(table, pn_state_node(state, index, PN_NODE_DEMAND));
    pn_table_put_number(table, pn_state_node(state, index, PN_NODE_SHORTFALL));
}

pn_table *pn_node_table(const pn_state *state)
{
    static const pn_column columns[] = {{"id", "Id", PN_CELL_TEXT, PN_PLAIN},
                                        {"type", "Type", PN_CELL_TEXT, PN_PLAIN},
                                        {"elevation_m", "Elevation", PN_CELL_NUMBER, PN_LENGTH},
                                        {"head_m", "Head", PN_CELL_NUMBER, PN_LENGTH},
                                        {"pressure_m", "Pressure", PN_CELL_NUMBER, PN_PRESSURE},
                                        {"demand_m3s", "Demand", PN_CELL_NUMBER, PN_FLOW},
                                        {"shortfall_m3s", "Shortfall", PN_CELL_NUMBER, PN_FLOW}};
    return fill(PN_TABLE(PN_ROWS, columns), state, state->net->nodes.count, pn_node_find, put_node);
}

typedef struct {
    pn_column column;
    pn_link_field field;
} coefficient;

static const coefficient *coefficient_in_use(const pn_state *state)
{
    static const coefficient by_law[] = {{{"c", "C", PN_CELL_NUMBER, PN_PLAIN}, PN_LINK_C},
                                         {{"k_m", "k", PN_CELL_NUMBER, PN_ROUGHNESS}, PN_LINK_K},
                                         {{"n", "n", PN_CELL_NUMBER, PN_PLAIN}, PN_LINK_N}};
    return &by_law[pn_law_coefficient(state->physics.law)];
}

static const char *status_name(const pn_state *state, pn_index link)
{
    return pn_solved(state->outcome) ? pn_link_status_names[pn_state_solved_status(state, link)]
                                     : NULL;
}

static void put_link(pn_table *table, const pn_state *state, pn_index index)
{
    const pn_network *net = state->net;
    const pn_link *link = &net->links.at[index];
    const bool pipe = link->type == PN_PIPE, pump = link->type == PN_PUMP;
    pn_table_put_text(table, link->id);
    pn_table_put_text(table, pn_link_type_names[link->type]);
    pn_table_put_text(table, net->nodes.at[link->from].id);
    pn_table_put_text(table, net->nodes.at[link->to].id);
    pn_table_put_number(table, pump ? NAN : pn_state_as_solved(state, index)->diameter);
    pn_table_put_number(table, pn_state_link(state, index, PN_LINK_FLOW));
    pn_table_put_number(table, pn_state_link(state, index, PN_LINK_VELOCITY));
    pn_table_put_number(table, pn_state_link(state, index, PN_LINK_HEADLOSS));
    pn_table_put_number(table, pipe ? pn_state_link(state, index, PN_LINK_GRADIENT) : NAN);
    pn_table_put_text(table, status_name(state, index));
    pn_table_put_number(table,
                        pipe ? pn_state_link(state, index, coefficient_in_use(state)->field) : NAN);
    pn_table_put_text(table, pipe ? state->inputs.links[index].roughness_source : NULL);
}

pn_table *pn_link_table(const pn_state *state)
{
    const pn_column columns[] = {{"id", "Id", PN_CELL_TEXT, PN_PLAIN},
                                 {"type", "Type", PN_CELL_TEXT, PN_PLAIN},
                                 {"from", "From", PN_CELL_TEXT, PN_PLAIN},
                                 {"to", "To", PN_CELL_TEXT, PN_PLAIN},
                                 {"diameter_m", "Diameter", PN_CELL_NUMBER, PN_DIAMETER},
                                 {"flow_m3s", "Flow", PN_CELL_NUMBER, PN_FLOW},
                                 {"velocity_ms", "Velocity", PN_CELL_NUMBER, PN_VELOCITY},
                                 {"headloss_m", "Loss", PN_CELL_NUMBER, PN_LENGTH},
                                 {"gradient", "Gradient", PN_CELL_NUMBER, PN_GRADIENT},
                                 {"status", "Status", PN_CELL_TEXT, PN_PLAIN},
                                 coefficient_in_use(state)->column,
                                 {"roughness_source", "Source", PN_CELL_TEXT, PN_PLAIN}};
    return fill(PN_TABLE(PN_ROWS, columns), state, state->net->links.count, pn_link_find, put_link);
}

pn_table *pn_pump_table(const pn_state *state)
{
    static const pn_column columns[] = {{"id", "Id", PN_CELL_TEXT, PN_PLAIN},
                                        {"status", "Status", PN_CELL_TEXT, PN_PLAIN},
                                        {"speed", "Speed", PN_CELL_NUMBER, PN_FRACTION},
                                        {"flow_m3s", "Flow", PN_CELL_NUMBER, PN_FLOW},
                                        {"head_m", "Head", PN_CELL_NUMBER, PN_LENGTH},
                                        {"efficiency", "Efficiency", PN_CELL_NUMBER, PN_FRACTION},
                                        {"power_w", "Power", PN_CELL_NUMBER, PN_POWER}};
    const pn_network *net = state->net;
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (pn_index i = 0; i < net->links.count; i++) {
        if (net->links.at[i].type != PN_PUMP)
            continue;
        const bool running = pn_state_solved_status(state, i) != PN_CLOSED;
        pn_table_put_text(table, net->links.at[i].id);
        pn_table_put_text(table, status_name(state, i));
        pn_table_put_number(table, pn_state_as_solved(state, i)->setting);
        pn_table_put_number(table, pn_state_link(state, i, PN_LINK_FLOW));
        pn_table_put_number(table, running ? -pn_state_link(state, i, PN_LINK_HEADLOSS) : NAN);
        pn_table_put_number(table, running ? pn_state_link(state, i, PN_LINK_EFFICIENCY) : NAN);
        pn_table_put_number(table, pn_state_link(state, i, PN_LINK_POWER));
    }
    return table;
}

pn_status pn_state_report(const pn_state *state, pn_report report, pn_table **table)
{
    *table = NULL;
    if (!pn_state_fits(state))
        return PN_BAD_ARGUMENT;
    switch (report) {
    case PN_REPORT_SUMMARY: return pn_table_finish(pn_summary_table(state), table);
    case PN_REPORT_NODES: return pn_table_finish(pn_node_table(state), table);
    case PN_REPORT_LINKS: return pn_table_finish(pn_link_table(state), table);
    }
    return PN_BAD_ARGUMENT;
}
