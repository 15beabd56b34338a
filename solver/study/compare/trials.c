#include "solver/study/compare/trials.h"

#include "solver/steady/steady.h"

#include <stdlib.h>
#include <string.h>

static bool *wanted(pn_trials *trials, pn_index count,
                    pn_index (*find)(const pn_network *net, const char *id))
{
    const pn_word_list *ids = &trials->options->words[PN_WORDS_IDS];
    bool *marks = PN_TAKE(&trials->arena, bool, count + 1);
    for (pn_index i = 0; marks && i < count; i++)
        marks[i] = !ids->count;
    for (pn_index i = 0; marks && i < ids->count; i++) {
        const pn_index element = find(trials->net, ids->at[i]);
        if (element != PN_NONE)
            marks[element] = true;
    }
    return marks;
}

pn_status pn_trials_start(pn_trials *trials, pn_index count)
{
    trials->at = PN_TAKE(&trials->arena, pn_trial, count);
    trials->count = trials->at ? count : 0;
    trials->node_wanted = wanted(trials, trials->net->nodes.count, pn_node_find);
    trials->link_wanted = wanted(trials, trials->net->links.count, pn_link_find);
    return trials->arena.failed ? PN_NO_MEMORY : PN_OK;
}

void pn_trials_free(pn_trials *trials)
{
    for (pn_index i = 0; i < trials->count; i++)
        pn_state_free(trials->at[i].state);
    pn_names_free(&trials->heard);
    pn_arena_free(&trials->arena);
}

pn_status pn_trial_state(const pn_trials *trials, const pn_trial *trial, pn_state **state,
                         pn_log *log)
{
    pn_options *options = pn_options_copy(trials->options);
    if (!options)
        return PN_NO_MEMORY;
    pn_status status = PN_OK;
    if (trials->by_year) {
        options->numbers[PN_OPTION_YEAR].count = 0;
        status = pn_options_add(options, PN_OPTION_YEAR, trial->year);
    } else {
        pn_options_set_law(options, trial->law);
        options->exact_law = trial->law == PN_DARCY_WEISBACH;
    }
    if (status == PN_OK)
        status = pn_state_create_for_study(trials->net, options, state, log);
    pn_options_free(options);
    return status;
}

/* Whether an earlier trial had a finding of this code about this element. */
static bool heard_before(pn_trials *trials, pn_topic topic, pn_index trial)
{
    const char *element = topic.element ? topic.element : "";
    const size_t code_length = strlen(topic.code), length = code_length + 1 + strlen(element);
    char *key = PN_TAKE(&trials->arena, char, length + 1);
    if (!key)
        return true;
    memcpy(key, topic.code, code_length);
    key[code_length] = ' ';
    memcpy(key + code_length + 1, element, length - code_length);
    const pn_index first = pn_names_add(&trials->heard, key, length, trial);
    trials->arena.failed |= first == PN_NONE;
    return first != trial;
}

static void pass_on(pn_trials *trials, const pn_trial *trial, const pn_log *messages, bool first)
{
    for (pn_index i = 0; trials->log && i < pn_log_count(messages); i++) {
        const pn_topic topic = pn_log_topic(messages, i);
        const char *text = pn_log_text(messages, i, PN_LOG_MESSAGE);
        const bool known = heard_before(trials, topic, (pn_index)(trial - trials->at));
        if (known && topic.severity != PN_ERROR)
            continue;
        if (!trial->state || (first && topic.severity != PN_ERROR))
            pn_log_add(trials->log, topic, "%s", text);
        else if (trials->by_year)
            pn_log_add(trials->log, topic, "in %g: %s", trial->year, text);
        else
            pn_log_add(trials->log, topic, "under %s: %s", pn_law_names[trial->law], text);
    }
}

pn_status pn_trials_solve(pn_trials *trials, pn_trial *trial)
{
    bool first = true;
    for (pn_index i = 0; i < trials->count; i++)
        first = first && !trials->at[i].state;
    pn_log *messages = pn_log_create();
    pn_status status =
        messages ? pn_trial_state(trials, trial, &trial->state, messages) : PN_NO_MEMORY;
    if (status == PN_OK)
        status = trial->outcome = pn_state_solve(trial->state, messages);
    if (pn_solved(status)) {
        trial->checks = pn_checks_of(trial->state);
        status = pn_state_findings(trial->state, messages);
    }
    pass_on(trials, trial, messages, first);
    status = pn_log_outcome(messages, status == PN_NOT_CONVERGED ? PN_OK : status);
    pn_log_free(messages);
    return trials->arena.failed ? PN_NO_MEMORY : status;
}

pn_status pn_trials_outcome(const pn_trials *trials)
{
    pn_status worst = PN_OK;
    for (pn_index i = 0; i < trials->count && worst != PN_NOT_CONVERGED; i++)
        if (trials->at[i].outcome != PN_OK)
            worst = trials->at[i].outcome;
    return worst;
}

static int by_rank(const void *first, const void *second)
{
    const pn_ranked *a = first, *b = second;
    const double left = fmax(a->size, -INFINITY), right = fmax(b->size, -INFINITY);
    return left == right ? a->element - b->element : left < right ? 1 : -1;
}

void pn_rank(pn_ranked *items, pn_index count)
{
    qsort(items, (size_t)count, sizeof *items, by_rank);
}

pn_status pn_study_compare(const pn_network *net, const pn_options *options, pn_table **table,
                           pn_log *log)
{
    pn_trials trials = {.net = net, .options = pn_options_or_defaults(options), .log = log};
    trials.by_year = trials.options->numbers[PN_OPTION_YEAR].count > 1;
    pn_table *record = pn_table_create(PN_RECORD, NULL, 0);
    pn_status status = (trials.by_year ? pn_compare_years : pn_compare_laws)(&trials, record);
    status = pn_log_outcome(log, status);
    *table = NULL;
    if (status == PN_OK)
        status = pn_table_finish(record, table);
    else
        pn_table_free(record);
    if (status == PN_OK)
        status = pn_trials_outcome(&trials);
    pn_trials_free(&trials);
    return status;
}
