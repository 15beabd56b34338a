/* The table of a hand calculation. Flows and losses are positive the way that the loop runs. */
#include "solver/hardy_cross/worksheet.h"

#define ROW "  %-8s %-14s %12s %12s %12s %12s"

typedef struct {
    char text[80];
} cell;

static cell figure(double value)
{
    cell shown = {""};
    if (!isnan(value))
        pn_format_text(shown.text, sizeof shown.text, "%.6g", value + 0.0);
    return shown;
}

static cell name_of_circuit(const pn_worksheet *sheet, pn_index index)
{
    cell name;
    const char *id = sheet->circuits.at[index].id;
    if (id)
        pn_format_text(name.text, sizeof name.text, "%s", id);
    else
        pn_format_text(name.text, sizeof name.text, "(%d)", index + 1);
    return name;
}

static cell name_of_branch(const pn_worksheet *sheet, pn_index branch)
{
    const pn_network *net = sheet->state->net;
    const pn_device *device = pn_branch_device(sheet->system, branch);
    cell name;
    if (device && pn_is_outlet(device))
        pn_format_text(name.text, sizeof name.text, "out at %s", pn_device_id(device, net));
    else
        pn_format_text(name.text, sizeof name.text, "%s",
                       pn_link_id(net, sheet->system->link_of[branch]));
    return name;
}

static const char *name_of_node(const pn_worksheet *sheet, pn_index core_node)
{
    const pn_index node = sheet->system->node_of[core_node];
    return node < sheet->system->ground ? pn_node_id(sheet->state->net, node) : "the open air";
}

void pn_trace_loops(const pn_worksheet *sheet)
{
    for (pn_index i = 0; sheet->state->options->trace && i < sheet->circuits.count; i++) {
        const pn_circuit *circuit = &sheet->circuits.at[i];
        const pn_leg *legs = sheet->legs.at + circuit->first;
        const pn_index start = pn_leg_start(sheet, legs[0]);
        char route[400];
        size_t used = pn_format_text(route, sizeof route, "%s", name_of_node(sheet, start));
        for (pn_index j = 0; j < circuit->count && used < sizeof route; j++)
            used += pn_format_text(route + used, sizeof route - used, " > %s",
                                   name_of_node(sheet, pn_leg_end(sheet, legs[j])));
        pn_state_trace(sheet->state, "%s %s: %s%s",
                       start == pn_leg_end(sheet, legs[circuit->count - 1]) ? "loop"
                                                                            : "pseudo-loop",
                       name_of_circuit(sheet, i).text, route, used < sizeof route ? "" : "...");
    }
}

void pn_trace_round(const pn_worksheet *sheet)
{
    if (!sheet->state->options->trace || sheet->circuits.count == 0)
        return;
    cell flow, loss;
    const pn_network *net = sheet->state->net;
    pn_format_text(flow.text, sizeof flow.text, "Q (%s)", pn_unit_name(net, PN_FLOW));
    pn_format_text(loss.text, sizeof loss.text, "h (%s)", pn_unit_name(net, PN_LENGTH));
    pn_state_trace(sheet->state, "round %d", sheet->state->iterations);
    pn_state_trace(sheet->state, ROW, "loop", "pipe", flow.text, loss.text, "h/Q", "dh/dQ");
}

void pn_trace_rows(const pn_worksheet *sheet, pn_index circuit)
{
    const pn_branches *b = &sheet->system->branches;
    const pn_circuit *loop = &sheet->circuits.at[circuit];
    const double per_flow = 1.0 / pn_unit_size(sheet->state->net, PN_FLOW);
    const double per_head = 1.0 / pn_unit_size(sheet->state->net, PN_LENGTH);
    const cell name = name_of_circuit(sheet, circuit);
    double losses = -loop->fall * per_head, ratios = 0.0, slopes = 0.0;
    for (pn_index i = 0; i < loop->count; i++) {
        const pn_leg leg = sheet->legs.at[loop->first + i];
        const pn_device *device = pn_branch_device(sheet->system, leg.branch);
        const double flow = leg.sign * b->flow[leg.branch] * per_flow;
        const double loss = leg.sign * b->loss[leg.branch] * per_head;
        const double slope = b->slope[leg.branch] * per_head / per_flow;
        const double ratio = device && device->has_own_law ? NAN
                             : flow == 0.0                 ? slope
                                                           : loss / flow;
        pn_state_trace(sheet->state, ROW, name.text, name_of_branch(sheet, leg.branch).text,
                       figure(flow).text, figure(loss).text, figure(ratio).text,
                       figure(slope).text);
        losses += loss;
        ratios += isnan(ratio) ? 0.0 : ratio;
        slopes += slope;
    }
    if (loop->fall != 0.0)
        pn_state_trace(sheet->state, "  %-8s %-27s %12s", name.text, "fixed heads",
                       figure(-loop->fall * per_head).text);
    pn_state_trace(sheet->state, ROW, name.text, "sum", "", figure(losses).text,
                   figure(ratios).text, figure(slopes).text);
}

void pn_trace_correction(const pn_worksheet *sheet, double full, double made)
{
    const double unit = pn_unit_size(sheet->state->net, PN_FLOW);
    pn_state_trace(sheet->state, "  %-8s %-14s %12s%s%s", "", "correction",
                   figure(made / unit).text, made == full ? "" : "  cut back from ",
                   made == full ? "" : figure(full / unit).text);
}

void pn_trace_status(const pn_worksheet *sheet, const pn_device *device)
{
    const pn_network *net = sheet->state->net;
    pn_state_trace(sheet->state, "%s %s %s", pn_device_noun(device, net), pn_device_id(device, net),
                   device->status == PN_FLOWING ? "opens"
                   : sheet->system->branches.flow[device->arc] == 0.0
                       ? "closes"
                       : "reaches its greatest flow");
}
