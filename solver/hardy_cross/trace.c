/* The table of a hand calculation. Flows and losses are positive the way that the loop runs. */
#include "solver/hardy_cross/loop_solver.h"

#define ROW "  %-8s %-14s %12s %12s %12s %12s"

typedef struct {
    char text[80];
} cell;

PN_PRINTF(1, 2) static cell cell_of(const char *format, ...)
{
    cell made;
    va_list values;
    va_start(values, format);
    pn_format_list(made.text, sizeof made.text, format, values);
    va_end(values);
    return made;
}

static cell figure(double value)
{
    return isnan(value) ? (cell){""} : cell_of("%.6g", value + 0.0);
}

static cell name_of_circuit(const pn_loop_solver *hc, pn_index index)
{
    const char *id = hc->circuits.at[index].id;
    return id ? cell_of("%s", id) : cell_of("(%d)", index + 1);
}

static cell name_of_branch(const pn_loop_solver *hc, pn_index branch)
{
    const pn_network *net = hc->state->net;
    const pn_device *device = pn_branch_device(hc->system, branch);
    return device && pn_is_outlet(device)
               ? cell_of("out at %s", pn_device_id(device, net))
               : cell_of("%s", pn_link_id(net, hc->system->link_of[branch]));
}

static const char *name_of_node(const pn_loop_solver *hc, pn_index core_node)
{
    const pn_index node = hc->system->node_of[core_node];
    return node < hc->system->ground ? pn_node_id(hc->state->net, node) : "the open air";
}

void pn_trace_loops(const pn_loop_solver *hc)
{
    for (pn_index i = 0; hc->state->options->trace && i < hc->circuits.count; i++) {
        const pn_circuit *circuit = &hc->circuits.at[i];
        const pn_leg *legs = hc->legs.at + circuit->first;
        const pn_index start = pn_leg_start(hc, legs[0]);
        char route[400];
        size_t used = pn_format_text(route, sizeof route, "%s", name_of_node(hc, start));
        for (pn_index j = 0; j < circuit->count && used < sizeof route; j++)
            used += pn_format_text(route + used, sizeof route - used, " > %s",
                                   name_of_node(hc, pn_leg_end(hc, legs[j])));
        const bool closes = start == pn_leg_end(hc, legs[circuit->count - 1]);
        pn_state_trace(hc->state, "%s %s: %s%s", closes ? "loop" : "pseudo-loop",
                       name_of_circuit(hc, i).text, route, used < sizeof route ? "" : "...");
    }
}

void pn_trace_round(const pn_loop_solver *hc)
{
    if (!hc->state->options->trace || hc->circuits.count == 0)
        return;
    const cell flow = cell_of("Q (%s)", pn_unit_name(hc->state->net, PN_FLOW));
    const cell loss = cell_of("h (%s)", pn_unit_name(hc->state->net, PN_LENGTH));
    pn_state_trace(hc->state, "round %d", hc->state->iterations);
    pn_state_trace(hc->state, ROW, "loop", "pipe", flow.text, loss.text, "h/Q", "dh/dQ");
}

void pn_trace_rows(const pn_loop_solver *hc, pn_index circuit)
{
    const pn_branches *b = &hc->system->branches;
    const pn_circuit *loop = &hc->circuits.at[circuit];
    const double per_flow = 1.0 / pn_unit_size(hc->state->net, PN_FLOW);
    const double per_head = 1.0 / pn_unit_size(hc->state->net, PN_LENGTH);
    const cell name = name_of_circuit(hc, circuit);
    double losses = -loop->fall * per_head, ratios = 0.0, slopes = 0.0;
    for (pn_index i = 0; i < loop->count; i++) {
        const pn_leg leg = hc->legs.at[loop->first + i];
        const pn_device *device = pn_branch_device(hc->system, leg.branch);
        const double flow = leg.sign * b->flow[leg.branch] * per_flow;
        const double loss = leg.sign * b->loss[leg.branch] * per_head;
        const double slope = b->slope[leg.branch] * per_head / per_flow;
        const double ratio = device && device->has_own_law ? NAN
                             : flow == 0.0                 ? slope
                                                           : loss / flow;
        pn_state_trace(hc->state, ROW, name.text, name_of_branch(hc, leg.branch).text,
                       figure(flow).text, figure(loss).text, figure(ratio).text,
                       figure(slope).text);
        losses += loss;
        ratios += isnan(ratio) ? 0.0 : ratio;
        slopes += slope;
    }
    if (loop->fall != 0.0)
        pn_state_trace(hc->state, "  %-8s %-27s %12s", name.text, "fixed heads",
                       figure(-loop->fall * per_head).text);
    pn_state_trace(hc->state, ROW, name.text, "sum", "", figure(losses).text, figure(ratios).text,
                   figure(slopes).text);
}

void pn_trace_correction(const pn_loop_solver *hc, double full, double made)
{
    const double unit = pn_unit_size(hc->state->net, PN_FLOW);
    pn_state_trace(hc->state, "  %-8s %-14s %12s%s%s", "", "correction", figure(made / unit).text,
                   made == full ? "" : "  cut back from ",
                   made == full ? "" : figure(full / unit).text);
}
