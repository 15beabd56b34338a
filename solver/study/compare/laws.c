/* A network under each friction law, with Colebrook-White first, as the reference. */
#include "solver/state/state.h"
#include "solver/study/compare/trials.h"

static const pn_law laws[] = {PN_DARCY_WEISBACH, PN_HAZEN_WILLIAMS, PN_MANNING, PN_SWAMEE_JAIN};
enum { MOST_LAWS = PN_LENGTH_OF(laws) };

/* A result whose spread over the laws is ranked. */
typedef struct {
    const char *key, *heading;
    bool of_nodes;
    pn_link_field field;
    pn_quantity quantity;
    const char *column_keys[MOST_LAWS + 1]; /* the last is the spread's */
} measure;

#define COLUMN_KEYS(unit)                                                                          \
    {                                                                                              \
        "darcy_weisbach_" unit, "hazen_williams_" unit, "manning_" unit, "swamee_jain_" unit,      \
            "spread_" unit                                                                         \
    }

static const measure pressure = {.key = "pressure_spread",
                                 .heading = "Pressure at each junction, widest spread first",
                                 .of_nodes = true,
                                 .quantity = PN_PRESSURE,
                                 .column_keys = COLUMN_KEYS("m")};
static const measure flow = {"flow_spread", "Flow in each pipe, widest spread first",
                             false,         PN_LINK_FLOW,
                             PN_FLOW,       COLUMN_KEYS("m3s")};
static const measure loss = {"headloss_spread",
                             "Head loss in each pipe, widest spread first",
                             false,
                             PN_LINK_HEADLOSS,
                             PN_LENGTH,
                             COLUMN_KEYS("m")};

static double value_of(const measure *what, const pn_trial *trial, pn_index element)
{
    return what->of_nodes ? pn_state_node(trial->state, element, PN_NODE_PRESSURE)
                          : pn_state_link(trial->state, element, what->field);
}

static pn_range extremes(const pn_trials *trials, const measure *what, pn_index element)
{
    pn_range range = {NAN, NAN};
    for (pn_index i = 0; i < trials->count; i++) {
        const double value = value_of(what, &trials->at[i], element);
        range = (pn_range){fmin(range.low, value), fmax(range.high, value)};
    }
    return range;
}

static const char *id_of(const pn_trials *trials, const measure *what, pn_index element)
{
    return what->of_nodes ? pn_node_id(trials->net, element) : pn_link_id(trials->net, element);
}

static pn_table *spread_table(const pn_trials *trials, const measure *what, const pn_ranked *items,
                              pn_index count)
{
    static const char *const headings[] = {"Darcy-Weisbach", "Hazen-Williams", "Manning",
                                           "Swamee-Jain"};
    const bool *wanted = what->of_nodes ? trials->node_wanted : trials->link_wanted;
    pn_table *table = pn_table_create(PN_ROWS, &(pn_column){"id", "Id", PN_CELL_TEXT, PN_PLAIN}, 1);
    for (pn_index i = 0; i < trials->count && i < MOST_LAWS; i++)
        pn_table_add_column(
            table, (pn_column){what->column_keys[i], headings[i], PN_CELL_NUMBER, what->quantity});
    pn_table_add_column(
        table, (pn_column){what->column_keys[MOST_LAWS], "Spread", PN_CELL_NUMBER, what->quantity});
    for (const pn_ranked *item = items; item < items + count; item++) {
        if (!wanted[item->element])
            continue;
        pn_table_put_text(table, id_of(trials, what, item->element));
        for (pn_index i = 0; i < trials->count; i++)
            pn_table_put_number(table, value_of(what, &trials->at[i], item->element));
        pn_table_put_number(table, item->size);
    }
    return table;
}

/* Adds the table to the record, and its worst row to `widest`. */
static void add_spread(const pn_trials *trials, const measure *what, pn_ranked *items,
                       pn_table *record, pn_table *widest)
{
    const pn_network *net = trials->net;
    pn_index count = 0;
    for (pn_index i = 0; i < (what->of_nodes ? net->nodes.count : net->links.count); i++)
        if (what->of_nodes ? net->nodes.at[i].type == PN_JUNCTION
                           : net->links.at[i].type == PN_PIPE) {
            const pn_range range = extremes(trials, what, i);
            items[count++] = (pn_ranked){i, range.high - range.low};
        }
    pn_rank(items, count);
    pn_table_add_inner(record, what->key, what->heading, spread_table(trials, what, items, count));

    const pn_column columns[] = {{what->column_keys[MOST_LAWS], "", PN_CELL_NUMBER, what->quantity},
                                 {"id", what->of_nodes ? "at" : "in", PN_CELL_TEXT, PN_PLAIN}};
    pn_table *worst = PN_TABLE(PN_RECORD, columns);
    pn_table_put_number(worst, count ? items->size : NAN);
    pn_table_put_text(worst, count ? id_of(trials, what, items->element) : NULL);
    pn_table_put_inner(widest, worst);
}

static pn_table *reversals(const pn_trials *trials, pn_ranked *items)
{
    pn_index count = 0;
    for (pn_index i = 0; i < trials->net->links.count; i++) {
        const pn_range range = extremes(trials, &flow, i);
        if (range.low < -PN_STEP_TOLERANCE && range.high > PN_STEP_TOLERANCE)
            items[count++] = (pn_ranked){i, range.high - range.low};
    }
    pn_rank(items, count);
    const char *worst = count ? pn_link_id(trials->net, items->element) : NULL;
    if (count)
        pn_log_add(trials->log,
                   (pn_topic){.severity = PN_NOTE, .code = "flow-reverses", .element = worst},
                   "the direction of flow depends on the law in %d link%s, most of all in %s",
                   count, count == 1 ? "" : "s", worst);
    return spread_table(trials, &flow, items, count);
}

static void remark_on_checks(const pn_trials *trials)
{
    for (pn_index i = 0; i < trials->at->checks.count; i++) {
        const pn_trial *passing = NULL, *failing = NULL;
        for (pn_index j = trials->count - 1; j >= 0; j--)
            *(trials->at[j].checks.at[i].failures ? &failing : &passing) = &trials->at[j];
        if (!passing || !failing)
            continue;
        const pn_check *check = &failing->checks.at[i];
        const pn_quantity quantity = pn_check_quantity(check->kind);
        const char *element = pn_check_element(trials->net, check);
        pn_log_add(
            trials->log,
            (pn_topic){.severity = PN_WARNING, .code = "check-depends-on-law", .element = element},
            "the %s limit of %s is met under %s, but not under %s, where %s is the worst",
            pn_check_name(check->kind), pn_show(trials->net, quantity, check->limit).text,
            pn_law_names[passing->law], pn_law_names[failing->law], element);
    }
}

static pn_status add_differences(pn_trials *trials, pn_table *record)
{
    static const pn_column columns[] = {{"pressure", "Pressure", PN_CELL_TABLE, PN_PLAIN},
                                        {"flow", "Flow", PN_CELL_TABLE, PN_PLAIN},
                                        {"headloss", "Head loss", PN_CELL_TABLE, PN_PLAIN}};
    const pn_network *net = trials->net;
    pn_ranked *items = PN_TAKE(&trials->arena, pn_ranked, net->nodes.count + net->links.count + 1);
    if (!items)
        return PN_NO_MEMORY;
    remark_on_checks(trials);
    pn_table_add_inner(record, "checks", "Design checks", pn_trials_checks(trials));
    pn_table_add_inner(record, "pumps", "Pump duties", pn_trials_pumps(trials));
    pn_table_add_inner(record, "reversals", "Flows that reverse", reversals(trials, items));
    pn_table *widest = PN_TABLE(PN_RECORD, columns);
    add_spread(trials, &pressure, items, record, widest);
    add_spread(trials, &flow, items, record, widest);
    add_spread(trials, &loss, items, record, widest);
    pn_table_add_inner(record, "widest_spread", "Widest spread", widest);
    pn_table_add_inner(record, "pipes", "Equivalent coefficients at the solved velocity",
                       pn_trials_pipes(trials));
    pn_table_add_inner(record, "laws", NULL, pn_trials_answers(trials));
    return PN_OK;
}

pn_status pn_compare_laws(pn_trials *trials, pn_table *record)
{
    const pn_law own = pn_physics_of(trials->net, trials->net->law).law;
    const bool swamee_jain = own == PN_SWAMEE_JAIN ||
                             (trials->options->has_law && trials->options->law == PN_SWAMEE_JAIN);
    const pn_index count = swamee_jain ? MOST_LAWS : MOST_LAWS - 1;
    pn_status status = pn_trials_start(trials, count);
    /* The network's own law goes first, so that its findings read as those of a plain solve. */
    for (int round = 0; round < 2; round++)
        for (pn_index i = 0; i < count && status == PN_OK; i++)
            if ((laws[i] == own) == (round == 0)) {
                trials->at[i] = (pn_trial){.law = laws[i], .year = NAN};
                status = pn_trials_solve(trials, &trials->at[i]);
            }
    if (status != PN_OK)
        return status;
    const bool converged = pn_trials_begin_record(
        trials, record, "The file's law", own, "Pressures, and their change from Darcy-Weisbach");
    return converged ? add_differences(trials, record) : PN_OK;
}
