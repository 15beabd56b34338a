#include "solver/study/roughness/calculator.h"

#include <stdlib.h>

enum { MOST_ROWS = 100000 };

typedef struct {
    pn_option option;
    pn_quantity quantity;
    const char *name;
    double least, most;
} variable;

/* The first varies slowest in a table. */
static const variable variables[] = {
    {PN_OPTION_TEMPERATURE, PN_PLAIN, "temperature in Celsius", 0.0, 100.0},
    {PN_OPTION_VISCOSITY, PN_PLAIN, "viscosity in m2/s", 1e-15, 1e-2},
    {PN_OPTION_C, PN_PLAIN, "C", 1.0, 1e3},
    {PN_OPTION_K, PN_ROUGHNESS, "k", 0.0, 1.0},
    {PN_OPTION_N, PN_PLAIN, "n", 1e-3, 1.0},
    {PN_OPTION_AGE, PN_PLAIN, "age in years", 0.0, 1e3},
    {PN_OPTION_DIAMETER, PN_DIAMETER, "diameter", 1e-3, 100.0},
    {PN_OPTION_LENGTH, PN_LENGTH, "length", 1e-3, 1e7},
    {PN_OPTION_MIN_VELOCITY, PN_VELOCITY, "least velocity", 0.0, 100.0},
    {PN_OPTION_GRADIENT, PN_GRADIENT, "gradient", 1e-12, 1e3},
    {PN_OPTION_HEADLOSS, PN_LENGTH, "head loss", 1e-9, 1e5},
    {PN_OPTION_DEPTH_RATIO, PN_PLAIN, "depth ratio", 1e-3, 1.0},
    {PN_OPTION_RAINFALL, PN_RAINFALL, "rainfall", 1e-5 / 3600.0, 10.0 / 3600.0},
    {PN_OPTION_AREA, PN_AREA, "area", 1e-2, 1e10},
    {PN_OPTION_DISCHARGE_UNITS, PN_PLAIN, "sum of discharge units", 1e-2, 1e9},
    {PN_OPTION_FLOW, PN_FLOW, "flow", PN_STILL_FLOW, 1e5},
    {PN_OPTION_VELOCITY, PN_VELOCITY, "velocity", 1e-4, 100.0}};

static pn_status check_numbers(pn_calculator *calc)
{
    pn_status status = PN_OK;
    double count = 1.0;
    for (const variable *v = variables; v < variables + PN_LENGTH_OF(variables); v++) {
        const pn_number_list *list = &calc->options->numbers[v->option];
        count *= fmax(list->count, 1.0);
        pn_index i = 0;
        while (i < list->count && list->at[i] >= v->least && list->at[i] <= v->most)
            i++;
        if (i < list->count)
            status = pn_log_fail(calc->log, PN_BAD_ARGUMENT,
                                 "the %s is %s, but must be from %s to %s: check it and its unit",
                                 v->name, pn_show(NULL, v->quantity, list->at[i]).text,
                                 pn_show(NULL, v->quantity, v->least).text,
                                 pn_show(NULL, v->quantity, v->most).text);
    }
    if (count > MOST_ROWS)
        return pn_log_fail(calc->log, PN_BAD_ARGUMENT,
                           "the table would have %.0f rows, and the most is %d: take larger steps",
                           count, MOST_ROWS);
    calc->count = (pn_index)count;
    return status;
}

static pn_status read_material(pn_calculator *calc, pn_link_detail *detail)
{
    const char *material = pn_options_word(calc->options, PN_WORDS_MATERIAL);
    const char *attack = pn_options_word(calc->options, PN_WORDS_ATTACK);
    const char *condition = pn_options_word(calc->options, PN_WORDS_CONDITION);
    if (!material && (attack || condition || pn_is_given(calc, PN_OPTION_AGE)))
        return pn_log_fail(calc->log, PN_BAD_ARGUMENT,
                           "an age, attack or condition means nothing without a material");
    if (!material)
        return PN_OK;
    detail->material = pn_material_find(NULL, material);
    if (detail->material == PN_NONE) {
        const char *nearest = pn_material_nearest(NULL, material);
        return pn_log_fail(calc->log, PN_BAD_ARGUMENT, "unknown material '%s': %s%s%s", material,
                           nearest ? "did you mean '" : "use a built-in material",
                           nearest ? nearest : "", nearest ? "'?" : "");
    }
    const pn_index degree = pn_keyword_find(attack ? attack : "", pn_attack_names, 5);
    const pn_index grade = pn_keyword_find(condition ? condition : "", pn_condition_names, 4);
    if (degree == PN_NONE)
        return pn_log_fail(calc->log, PN_BAD_ARGUMENT,
                           "unknown attack '%s': use slight, moderate, appreciable or severe",
                           attack);
    if (grade == PN_NONE)
        return pn_log_fail(calc->log, PN_BAD_ARGUMENT,
                           "unknown condition '%s': use good, normal or poor", condition);
    detail->attack = (pn_attack)degree;
    detail->condition = (pn_condition)grade;
    return PN_OK;
}

pn_status pn_calculator_open(pn_calculator *calc, const pn_options *options, const char *read,
                             pn_log *log)
{
    pn_options_note_unread(options, "this calculation", read, log);
    *calc = (pn_calculator){pn_options_or_defaults(options), .row = -1, .log = log};
    calc->first_message = pn_log_count(log);
    calc->net = pn_network_create();
    calc->messages = pn_log_create();
    calc->record = pn_table_create(PN_RECORD, NULL, 0);
    if (!calc->net || !calc->messages || !pn_link_edit_details(calc->net, &calc->pipe))
        return PN_NO_MEMORY;
    const pn_status numbers = check_numbers(calc), words = read_material(calc, calc->pipe.detail);
    return numbers != PN_OK ? numbers : words;
}

pn_status pn_calculator_close(pn_calculator *calc, pn_status status, pn_table **table)
{
    pn_network_free(calc->net);
    pn_log_free(calc->messages);
    free(calc->columns.at);
    free(calc->answers.at);
    status = pn_log_outcome(calc->log, calc->failed ? PN_NO_MEMORY : status);
    if (status == PN_OK)
        return pn_table_finish(calc->record, table);
    pn_table_free(calc->record);
    *table = NULL;
    return status;
}

static bool is_in_log(const pn_calculator *calc, const char *code, const char *text)
{
    for (pn_index i = calc->first_message; i < pn_log_count(calc->log); i++)
        if (strcmp(pn_log_topic(calc->log, i).code, code) == 0 &&
            (calc->count > 1 || strcmp(pn_log_text(calc->log, i, PN_LOG_MESSAGE), text) == 0))
            return true;
    return false;
}

static void pass_on_messages(pn_calculator *calc)
{
    for (pn_index i = 0; i < pn_log_count(calc->messages); i++) {
        const pn_topic topic = pn_log_topic(calc->messages, i);
        const char *text = pn_log_text(calc->messages, i, PN_LOG_MESSAGE);
        if (is_in_log(calc, topic.code, text))
            continue;
        if (calc->count > 1)
            pn_log_add(calc->log, topic, "first in row %d: %s", calc->row + 1, text);
        else
            pn_log_add(calc->log, topic, "%s", text);
    }
    calc->failed |= pn_log_outcome(calc->messages, PN_OK) != PN_OK;
    pn_log_clear(calc->messages);
}

bool pn_calculator_next(pn_calculator *calc)
{
    pass_on_messages(calc);
    calc->failed |= !PN_RESERVE(calc->answers, calc->count * calc->columns.count);
    pn_index index = ++calc->row;
    double *given = calc->given;
    for (pn_index i = PN_LENGTH_OF(variables) - 1; i >= 0; i--) {
        const pn_number_list *list = &calc->options->numbers[variables[i].option];
        given[variables[i].option] = list->count ? list->at[index % list->count] : NAN;
        index /= list->count ? list->count : 1;
    }
    calc->net->temperature = pn_given_or(given[PN_OPTION_TEMPERATURE], calc->net->temperature);
    calc->net->viscosity = given[PN_OPTION_VISCOSITY];
    calc->pipe.detail->age = given[PN_OPTION_AGE];
    PN_COPY(calc->pipe.roughness, &given[PN_OPTION_C], PN_LENGTH_OF(calc->pipe.roughness));
    return calc->row < calc->count && !calc->failed;
}

int pn_roughnesses_given(const pn_calculator *calc)
{
    return pn_is_given(calc, PN_OPTION_C) + pn_is_given(calc, PN_OPTION_K) +
           pn_is_given(calc, PN_OPTION_N) + (calc->pipe.detail->material != PN_NONE);
}

pn_law pn_calculator_law(const pn_calculator *calc)
{
    const pn_link_detail *detail = calc->pipe.detail;
    const pn_material *material = pn_material_at(NULL, detail->material);
    if (!material)
        return pn_is_given(calc, PN_OPTION_K)   ? PN_DARCY_WEISBACH
               : pn_is_given(calc, PN_OPTION_N) ? PN_MANNING
                                                : PN_HAZEN_WILLIAMS;
    const bool by_condition = detail->condition != PN_CONDITION_UNSTATED &&
                              !pn_is_given(calc, PN_OPTION_AGE) &&
                              !isnan(pn_material_k(material, detail->condition).value);
    return by_condition || !material->row_count ? PN_DARCY_WEISBACH : PN_HAZEN_WILLIAMS;
}

void pn_calculator_put(pn_calculator *calc, const char *key, const char *heading,
                       pn_quantity quantity, double value)
{
    if (!calc->row)
        calc->failed |= !PN_APPEND(calc->columns, (pn_column){key, NULL, PN_CELL_NUMBER, quantity});
    if (calc->failed || !PN_APPEND(calc->answers, value))
        calc->failed = true;
    else if (!isnan(value))
        calc->columns.at[calc->answers.count - 1 - calc->row * calc->columns.count].heading =
            heading;
}

void pn_calculator_put_flag(pn_calculator *calc, const char *key, const char *heading, double flag)
{
    pn_calculator_put(calc, key, heading, PN_PLAIN, flag);
    if (!calc->row && !calc->failed)
        calc->columns.at[calc->columns.count - 1].type = PN_CELL_FLAG;
}

void pn_calculator_add_answers(const pn_calculator *calc)
{
    pn_table *table = calc->count > 1 ? pn_table_create(PN_ROWS, NULL, 0) : calc->record;
    for (pn_index i = 0; !calc->failed && i < calc->answers.count; i++) {
        if (i < calc->columns.count)
            pn_table_add_column(table, calc->columns.at[i]);
        pn_table_put_number(table, calc->answers.at[i]);
    }
    if (calc->count > 1)
        pn_table_add_inner(calc->record, "rows", "Table", table);
}
