#include "solver/results/checks.h"

#include "core/base/table.h"
#include "solver/steady/answer.h"

typedef struct {
    const char *name, *si_unit;
    pn_network_field limit;
    pn_quantity quantity;
    double side;  /* +1 for a greatest value, -1 for a least */
    double slack; /* the solver's tolerance: a valve that holds the limit exactly must pass */
} check_type;

static const check_type types[PN_CHECK_KINDS] = {
    {"min-pressure", "m", PN_NETWORK_MIN_PRESSURE, PN_PRESSURE, -1.0, 1e-5},
    {"max-pressure", "m", PN_NETWORK_MAX_PRESSURE, PN_PRESSURE, 1.0, 1e-5},
    {"min-velocity", "m/s", PN_NETWORK_MIN_VELOCITY, PN_VELOCITY, -1.0, 1e-6},
    {"max-velocity", "m/s", PN_NETWORK_MAX_VELOCITY, PN_VELOCITY, 1.0, 1e-6},
    {"max-gradient", "m/m", PN_NETWORK_MAX_GRADIENT, PN_GRADIENT, 1.0, 1e-9}};

const char *pn_check_name(pn_check_kind kind)
{
    return types[kind].name;
}

pn_quantity pn_check_quantity(pn_check_kind kind)
{
    return types[kind].quantity;
}

const char *pn_check_element(const pn_network *net, const pn_check *check)
{
    return types[check->kind].quantity == PN_PRESSURE ? pn_node_id(net, check->element)
                                                      : pn_link_id(net, check->element);
}

double pn_customer_threshold(const pn_state *state)
{
    const pn_network *net = state->net;
    const double *required = state->inputs.required;
    for (pn_index i = 0; i < net->nodes.count; i++)
        if (required[i] > 0.0 && net->nodes.at[i].type == PN_JUNCTION)
            return 0.0;
    return -INFINITY;
}

static void consider(pn_check *check, pn_index element, double value)
{
    const check_type *type = &types[check->kind];
    const double excess = isnan(value) ? INFINITY : type->side * (value - check->limit);
    check->failures += excess > type->slack;
    if (excess > check->excess) {
        check->element = element;
        check->value = value;
        check->excess = excess;
    }
}

static void check_customers(const pn_state *state, pn_check *check)
{
    const pn_network *net = state->net;
    const double threshold = pn_customer_threshold(state);
    for (pn_index i = 0; i < net->nodes.count; i++) {
        const pn_node *node = &net->nodes.at[i];
        if (node->type == PN_JUNCTION && state->inputs.required[i] > threshold &&
            (check->kind == PN_CHECK_MIN_PRESSURE || !isnan(state->head[i])))
            consider(check, i, pn_state_pressure(state, i));
    }
}

static void check_pipes(const pn_state *state, pn_check *check)
{
    const pn_network *net = state->net;
    const pn_link_field field =
        check->kind == PN_CHECK_MAX_GRADIENT ? PN_LINK_GRADIENT : PN_LINK_VELOCITY;
    for (pn_index i = 0; i < net->links.count; i++) {
        if (net->links.at[i].type != PN_PIPE || pn_state_solved_status(state, i) == PN_CLOSED)
            continue;
        const double value = pn_state_link(state, i, field);
        if (!isnan(value))
            consider(check, i, value);
    }
}

pn_checks pn_checks_of(const pn_state *state)
{
    pn_checks checks = {0};
    for (int kind = 0; kind < PN_CHECK_KINDS; kind++) {
        const double limit = pn_network_get(state->net, types[kind].limit);
        if (isnan(limit))
            continue;
        pn_check *check = &checks.at[checks.count++];
        *check = (pn_check){.kind = (pn_check_kind)kind,
                            .element = PN_NONE,
                            .value = NAN,
                            .limit = limit,
                            .excess = -INFINITY,
                            .time = pn_state_get(state, PN_STATE_TIME)};
        if (types[kind].quantity == PN_PRESSURE)
            check_customers(state, check);
        else
            check_pipes(state, check);
    }
    return checks;
}

void pn_checks_keep_worst(pn_checks *worst, const pn_checks *now)
{
    for (pn_index i = 0; i < now->count; i++) {
        pn_index same = 0;
        while (same < worst->count && worst->at[same].kind != now->at[i].kind)
            same++;
        if (same == worst->count)
            worst->at[worst->count++] = now->at[i];
        else if (now->at[i].excess > worst->at[same].excess)
            worst->at[same] = now->at[i];
    }
}

pn_table *pn_checks_table(const pn_network *net, const pn_checks *checks, bool timed)
{
    static const pn_column columns[] = {{"check", "Check", PN_CELL_TEXT, PN_PLAIN},
                                        {"verdict", "Verdict", PN_CELL_TEXT, PN_PLAIN},
                                        {"element", "Worst", PN_CELL_TEXT, PN_PLAIN},
                                        {"value", "Value", PN_CELL_NUMBER, PN_PLAIN},
                                        {"limit", "Limit", PN_CELL_NUMBER, PN_PLAIN},
                                        {"unit", NULL, PN_CELL_TEXT, PN_PLAIN},
                                        {"failures", "Failing", PN_CELL_NUMBER, PN_COUNT},
                                        {"time_s", "Time", PN_CELL_NUMBER, PN_TIME}};
    pn_table *table = pn_table_create(PN_ROWS, columns, PN_LENGTH_OF(columns) - !timed);
    for (const pn_check *check = checks->at; check < checks->at + checks->count; check++) {
        const check_type *type = &types[check->kind];
        pn_table_put_text(table, type->name);
        pn_table_put_text(table, check->failures ? "fail" : "pass");
        pn_table_put_text(table, pn_check_element(net, check));
        pn_table_put_measure(table, check->value, type->quantity);
        pn_table_put_measure(table, check->limit, type->quantity);
        pn_table_put_text(table, type->si_unit);
        pn_table_put_number(table, check->failures);
        if (timed)
            pn_table_put_number(table, check->time);
    }
    return table;
}
