/* A network as its pipes age. */
#include "core/model/roughness.h"
#include "solver/results/tables.h"
#include "solver/state/state.h"
#include "solver/study/compare/trials.h"

enum { LONGEST_SPAN = 500 };

static pn_status solve_years(pn_trials *trials)
{
    const pn_number_list *years = &trials->options->numbers[PN_OPTION_YEAR];
    for (pn_index i = 0; i < years->count; i++) {
        const double year = years->at[i];
        if (year != floor(year) || (i && year <= years->at[i - 1]) || fabs(year) > 1e4 ||
            year - years->at[0] > LONGEST_SPAN)
            return pn_log_fail(trials->log, PN_BAD_ARGUMENT,
                               "the year %g does not fit: give whole years, rising, over at most "
                               "%d years",
                               year, LONGEST_SPAN);
    }
    pn_status status = pn_trials_start(trials, years->count);
    for (pn_index i = 0; i < trials->count && status == PN_OK; i++) {
        trials->at[i].year = years->at[i];
        status = pn_trials_solve(trials, &trials->at[i]);
    }
    return status;
}

static void add_ageing_count(const pn_trials *trials, pn_table *record)
{
    const pn_state *first = trials->at->state, *last = trials->at[trials->count - 1].state;
    const pn_link_field field =
        (pn_link_field)(PN_LINK_C + pn_law_coefficient(pn_state_law(first)));
    pn_index ageing = 0;
    for (pn_index i = 0; i < trials->net->links.count; i++)
        ageing += fabs(pn_state_link(first, i, field) - pn_state_link(last, i, field)) > 0.0;
    pn_table_add_number(record, "ageing_pipes", "Pipes that age", PN_COUNT, ageing);
    if (!ageing && pn_network_ages(trials->net)) /* if not, the first trial has said so */
        pn_log_nothing_ages(trials->log);
}

static pn_table *pressure_fall(pn_trials *trials)
{
    static const pn_column columns[] = {{"id", "Id", PN_CELL_TEXT, PN_PLAIN},
                                        {"first_m", "First year", PN_CELL_NUMBER, PN_PRESSURE},
                                        {"last_m", "Last year", PN_CELL_NUMBER, PN_PRESSURE},
                                        {"fall_m", "Fall", PN_CELL_NUMBER, PN_PRESSURE}};
    const pn_network *net = trials->net;
    const pn_state *first = trials->at->state, *last = trials->at[trials->count - 1].state;
    pn_ranked *items = PN_TAKE(&trials->arena, pn_ranked, net->nodes.count + 1);
    if (!items)
        return NULL;
    pn_index count = 0;
    for (pn_index i = 0; i < net->nodes.count; i++)
        if (net->nodes.at[i].type == PN_JUNCTION && trials->node_wanted[i])
            items[count++] = (pn_ranked){i, pn_state_node(first, i, PN_NODE_PRESSURE) -
                                                pn_state_node(last, i, PN_NODE_PRESSURE)};
    pn_rank(items, count);
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (const pn_ranked *item = items; item < items + count; item++) {
        pn_table_put_text(table, net->nodes.at[item->element].id);
        pn_table_put_number(table, pn_state_node(first, item->element, PN_NODE_PRESSURE));
        pn_table_put_number(table, pn_state_node(last, item->element, PN_NODE_PRESSURE));
        pn_table_put_number(table, item->size);
    }
    return table;
}

/* For each limit, the check as it stood in the first year that failed it. */
typedef struct {
    pn_checks checks;
    double years[PN_CHECK_KINDS]; /* NAN while it holds */
    pn_index holding;
} failures;

static void note_failures(failures *first, const pn_checks *now, double year)
{
    for (pn_index i = 0; i < now->count; i++)
        if (now->at[i].failures && isnan(first->years[i])) {
            first->checks.at[i] = now->at[i];
            first->years[i] = year;
            first->holding--;
        }
}

/* Every year is solved, since a velocity can cross its limit and come back. */
static pn_status find_failures(const pn_trials *trials, failures *first)
{
    *first = (failures){.checks = trials->at->checks, .holding = trials->at->checks.count};
    for (int i = 0; i < PN_CHECK_KINDS; i++)
        first->years[i] = NAN;
    if (!first->holding)
        return PN_OK;
    pn_state *state = NULL;
    pn_status status = pn_trial_state(trials, trials->at, &state, NULL);
    const pn_trial *listed = trials->at, *end = listed + trials->count;
    for (int year = (int)listed->year; listed < end && first->holding && status == PN_OK; year++) {
        if (year == listed->year) {
            note_failures(first, &listed++->checks, year);
            continue;
        }
        pn_state_change(state, (pn_change){PN_CHANGE_YEAR, .value = year});
        const pn_status outcome = pn_state_solve(state, NULL);
        if (pn_solved(outcome)) {
            const pn_checks checks = pn_checks_of(state);
            note_failures(first, &checks, year);
        } else if (outcome == PN_NOT_CONVERGED) {
            pn_log_add(trials->log, (pn_topic){.severity = PN_WARNING, .code = "year-unsolved"},
                       "the network did not converge in %d, so its limits are not checked then",
                       year);
        } else {
            status = outcome;
        }
    }
    pn_state_free(state);
    return status;
}

static pn_table *failures_table(const pn_trials *trials, const failures *first)
{
    static const pn_column columns[] = {{"check", "Check", PN_CELL_TEXT, PN_PLAIN},
                                        {"year", "Year", PN_CELL_NUMBER, PN_COUNT},
                                        {"element", "Worst", PN_CELL_TEXT, PN_PLAIN},
                                        {"value", "Value", PN_CELL_NUMBER, PN_PLAIN},
                                        {"limit", "Limit", PN_CELL_NUMBER, PN_PLAIN}};
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    for (pn_index i = 0; i < first->checks.count; i++) {
        const pn_check *check = &first->checks.at[i];
        if (isnan(first->years[i]))
            continue;
        pn_table_put_text(table, pn_check_name(check->kind));
        pn_table_put_number(table, first->years[i]);
        pn_table_put_text(table, pn_check_element(trials->net, check));
        pn_table_put_measure(table, check->value, pn_check_quantity(check->kind));
        pn_table_put_measure(table, check->limit, pn_check_quantity(check->kind));
    }
    return table;
}

static pn_status add_failures(const pn_trials *trials, pn_table *record)
{
    failures first;
    const pn_status status = find_failures(trials, &first);
    double earliest = NAN;
    for (pn_index i = 0; i < first.checks.count; i++)
        earliest = fmin(earliest, first.years[i]);
    pn_table_add_number(record, "first_failing_year", "A limit first fails in", PN_COUNT, earliest);
    pn_table_add_inner(record, "first_failures", "First year in which each limit fails",
                       failures_table(trials, &first));
    if (!first.checks.count)
        pn_log_add(
            trials->log, (pn_topic){.severity = PN_NOTE, .code = "no-limits"},
            "the network sets no limits: add `limits:` to learn the year in which each fails");
    return status;
}

pn_status pn_compare_years(pn_trials *trials, pn_table *record)
{
    pn_status status = solve_years(trials);
    if (status != PN_OK)
        return status;
    const bool converged =
        pn_trials_begin_record(trials, record, "Friction", pn_state_law(trials->at->state),
                               "Pressures, and their change from the first year");
    if (!converged)
        return PN_OK;
    add_ageing_count(trials, record);
    status = add_failures(trials, record);
    pn_table_add_inner(record, "checks", "Design checks", pn_trials_checks(trials));
    pn_table_add_inner(record, "pumps", "Pump duties", pn_trials_pumps(trials));
    pn_table_add_inner(record, "pressure_fall", "Pressure at each junction, greatest fall first",
                       pressure_fall(trials));
    pn_table_add_inner(record, "years", NULL, pn_trials_answers(trials));
    return status;
}
