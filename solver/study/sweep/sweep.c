/* The base answer, and the list of cases. */
#include "solver/study/sweep/sweep.h"

#include <stdlib.h>

static pn_status keep_base(pn_sweep *sweep)
{
    const pn_state *base = sweep->workers.at->state;
    const double customer = pn_customer_threshold(base);
    sweep->pressure = PN_TAKE(&sweep->arena, double, base->node_count);
    sweep->shortfall = PN_TAKE(&sweep->arena, double, base->node_count);
    double *least_pressures = sweep->least_pressures[PN_FROM_ZERO] =
        PN_TAKE(&sweep->arena, double, base->node_count);
    sweep->findings = pn_log_create();
    if (sweep->arena.failed || !sweep->findings)
        return PN_NO_MEMORY;
    pn_index lowest = PN_NONE;
    for (pn_index node = 0; node < base->node_count; node++) {
        sweep->pressure[node] = pn_state_pressure(base, node);
        sweep->shortfall[node] = base->shortfall[node];
        least_pressures[node] =
            base->inputs.required[node] > customer && isfinite(sweep->pressure[node]) ? 0.0
                                                                                      : -INFINITY;
        if (least_pressures[node] == 0.0 &&
            (lowest == PN_NONE || sweep->pressure[node] < sweep->pressure[lowest]))
            lowest = node;
    }
    sweep->lowest_customer = lowest;
    return pn_state_findings(base, sweep->findings);
}

static pn_status prepare(pn_sweep *sweep, const pn_options *options, pn_log *log)
{
    static const pn_column first[] = {{"id", "Id", PN_CELL_TEXT, PN_PLAIN},
                                      {"status", "Status", PN_CELL_TEXT, PN_PLAIN}};
    pn_options_note_unread(options, "this sweep", sweep->type->options, log);
    sweep->flow = pn_options_number(options, PN_OPTION_FLOW, NAN);
    sweep->limit = pn_options_number(options, PN_OPTION_PRESSURE, NAN);
    if (!pn_sweep_add_columns(sweep, first, PN_LENGTH_OF(first)))
        return PN_NO_MEMORY;
    pn_status status = pn_workers_start(&sweep->workers, sweep->net, options, log);
    if (status == PN_OK)
        status = keep_base(sweep);
    return status == PN_OK ? pn_log_outcome(log, sweep->type->prepare(sweep, log)) : status;
}

pn_status pn_sweep_create(const pn_network *net, pn_sweep_kind kind, const pn_options *options,
                          pn_sweep **sweep, pn_log *log)
{
    static const pn_sweep_type *const types[] = {&pn_fireflow_sweep, &pn_outage_sweep,
                                                 &pn_batch_sweep};
    *sweep = NULL;
    if ((unsigned)kind > PN_SWEEP_BATCH)
        return pn_log_fail(log, PN_BAD_ARGUMENT, "there is no such kind of sweep");
    pn_sweep *made = calloc(1, sizeof *made);
    if (made)
        *made = (pn_sweep){.type = types[kind], .net = net};
    const pn_status status = made ? prepare(made, options, log) : PN_NO_MEMORY;
    if (status != PN_OK) {
        pn_sweep_free(made);
        return status;
    }
    *sweep = made;
    return made->workers.at->state->outcome;
}

void pn_sweep_free(pn_sweep *sweep)
{
    if (!sweep)
        return;
    for (int i = 0; i < sweep->workers.count; i++)
        if (sweep->workers.at[i].scratch)
            sweep->type->free_scratch(sweep->workers.at[i].scratch);
    pn_workers_free(&sweep->workers);
    free(sweep->cases.at);
    free(sweep->columns.at);
    free(sweep->failed.at);
    free(sweep->ranked.at);
    free(sweep->kept.at);
    pn_log_free(sweep->findings);
    pn_arena_free(&sweep->arena);
    free(sweep);
}

pn_index pn_sweep_cases(const pn_sweep *sweep)
{
    return sweep->cases.count;
}

pn_index pn_sweep_width(const pn_sweep *sweep)
{
    return sweep->width;
}

pn_status pn_sweep_solve(pn_sweep *sweep, pn_index first, pn_index count, double *results)
{
    if (first < 0 || count < 0 || count > sweep->cases.count - first)
        return PN_BAD_ARGUMENT;
    const pn_case_list list = {
        sweep->type->solve, sweep,       count ? sweep->cases.at + first : NULL, count,
        sweep->width,       sweep->order};
    return pn_workers_solve(&sweep->workers, &list, results);
}

bool pn_sweep_add_columns(pn_sweep *sweep, const pn_column *columns, pn_index count)
{
    for (pn_index i = 0; i < count; i++)
        if (!PN_APPEND(sweep->columns, columns[i]))
            return false;
    return true;
}

pn_status pn_sweep_list_cases(pn_sweep *sweep, bool of_links,
                              bool (*usual)(const pn_state *base, pn_index element), pn_log *log)
{
    const pn_network *net = sweep->net;
    const pn_word_list *ids = &sweep->workers.options->words[PN_WORDS_IDS];
    for (pn_index i = 0; i < ids->count; i++) {
        const pn_index element = (of_links ? pn_link_find : pn_node_find)(net, ids->at[i]);
        if (element == PN_NONE || (!of_links && pn_node_type_of(net, element) != PN_JUNCTION))
            return pn_log_fail(log, PN_BAD_ARGUMENT, "the network has no %s '%s'",
                               of_links ? "link" : "junction", ids->at[i]);
        if (!PN_APPEND(sweep->cases, element))
            return PN_NO_MEMORY;
    }
    for (pn_index i = 0; !ids->count && i < (of_links ? net->links.count : net->nodes.count); i++)
        if (usual(sweep->workers.at->state, i) && !PN_APPEND(sweep->cases, i))
            return PN_NO_MEMORY;
    return PN_OK;
}

double pn_sweep_extra_shortfall(const pn_sweep *sweep, const pn_state *state)
{
    double extra = 0.0;
    for (pn_index node = 0; state->short_count && node < state->node_count; node++)
        extra += pn_max(state->shortfall[node] - pn_max(sweep->shortfall[node], 0.0), 0.0);
    return extra > PN_STEP_TOLERANCE ? extra : 0.0;
}
