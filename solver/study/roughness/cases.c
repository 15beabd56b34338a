#include "solver/study/roughness/cases.h"

#include <string.h>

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

static pn_status check_numbers(pn_cases *cases)
{
    pn_status status = PN_OK;
    double count = 1.0;
    for (const variable *v = variables; v < variables + PN_LENGTH_OF(variables); v++) {
        const pn_number_list *list = &cases->options->numbers[v->option];
        count *= fmax(list->count, 1.0);
        pn_index i = 0;
        while (i < list->count && list->at[i] >= v->least && list->at[i] <= v->most)
            i++;
        if (i < list->count)
            status = pn_log_fail(cases->log, PN_BAD_ARGUMENT,
                                 "the %s is %s, but must be from %s to %s: check it and its unit",
                                 v->name, pn_show(NULL, v->quantity, list->at[i]).text,
                                 pn_show(NULL, v->quantity, v->least).text,
                                 pn_show(NULL, v->quantity, v->most).text);
    }
    if (count > PN_MOST_CASES)
        return pn_log_fail(cases->log, PN_BAD_ARGUMENT,
                           "the table would have %.0f rows, and the most is %d: take larger steps",
                           count, PN_MOST_CASES);
    cases->count = (pn_index)count;
    return status;
}

static pn_status read_material(pn_cases *cases, pn_link_detail *detail)
{
    const char *material = pn_options_word(cases->options, PN_WORDS_MATERIAL);
    const char *attack = pn_options_word(cases->options, PN_WORDS_ATTACK);
    const char *condition = pn_options_word(cases->options, PN_WORDS_CONDITION);
    if (!material && (attack || condition || pn_cases_have(cases, PN_OPTION_AGE)))
        return pn_log_fail(cases->log, PN_BAD_ARGUMENT,
                           "an age, attack or condition means nothing without a material");
    if (!material)
        return PN_OK;
    detail->material = pn_material_find(NULL, material);
    if (detail->material == PN_NONE) {
        const char *nearest = pn_material_nearest(NULL, material);
        return pn_log_fail(cases->log, PN_BAD_ARGUMENT, "unknown material '%s': %s%s%s", material,
                           nearest ? "did you mean '" : "use a built-in material",
                           nearest ? nearest : "", nearest ? "'?" : "");
    }
    const pn_index degree = pn_keyword_find(attack ? attack : "", pn_attack_names, 5);
    const pn_index grade = pn_keyword_find(condition ? condition : "", pn_condition_names, 4);
    if (degree == PN_NONE)
        return pn_log_fail(cases->log, PN_BAD_ARGUMENT,
                           "unknown attack '%s': use slight, moderate, appreciable or severe",
                           attack);
    if (grade == PN_NONE)
        return pn_log_fail(cases->log, PN_BAD_ARGUMENT,
                           "unknown condition '%s': use good, normal or poor", condition);
    detail->attack = (pn_attack)degree;
    detail->condition = (pn_condition)grade;
    return PN_OK;
}

pn_status pn_cases_open(pn_cases *cases, const pn_options *options, pn_log *log)
{
    *cases = (pn_cases){.options = pn_options_or_defaults(options),
                        .net = pn_network_create(),
                        .log = log,
                        .first_message = pn_log_count(log)};
    pn_link_detail *detail = cases->net ? pn_link_edit_details(cases->net, &cases->pipe) : NULL;
    if (!detail)
        return PN_NO_MEMORY;
    const pn_status numbers = check_numbers(cases), words = read_material(cases, detail);
    return numbers != PN_OK ? numbers : words;
}

pn_status pn_cases_close(pn_cases *cases, pn_status status, pn_table *record, pn_table **table)
{
    pn_network_free(cases->net);
    if (status == PN_OK)
        return pn_table_finish(record, table);
    pn_table_free(record);
    *table = NULL;
    return status;
}

void pn_cases_choose(pn_cases *cases, pn_index index)
{
    double *given = cases->given;
    for (pn_index i = PN_LENGTH_OF(variables) - 1; i >= 0; i--) {
        const pn_number_list *list = &cases->options->numbers[variables[i].option];
        given[variables[i].option] = list->count ? list->at[index % list->count] : NAN;
        index /= list->count ? list->count : 1;
    }
    if (!isnan(given[PN_OPTION_TEMPERATURE]))
        cases->net->temperature = given[PN_OPTION_TEMPERATURE];
    cases->net->viscosity = given[PN_OPTION_VISCOSITY];
    cases->pipe.detail->age = given[PN_OPTION_AGE];
    memcpy(cases->pipe.roughness, &given[PN_OPTION_C], sizeof cases->pipe.roughness);
}

static bool heard(const pn_cases *cases, const char *code, const char *text)
{
    for (pn_index i = cases->first_message; i < pn_log_count(cases->log); i++)
        if (strcmp(pn_log_topic(cases->log, i).code, code) == 0 &&
            (cases->count > 1 || strcmp(pn_log_text(cases->log, i, PN_LOG_MESSAGE), text) == 0))
            return true;
    return false;
}

pn_status pn_cases_pass_on(pn_cases *cases, pn_index index, pn_log *messages)
{
    for (pn_index i = 0; i < pn_log_count(messages); i++) {
        const pn_topic topic = pn_log_topic(messages, i);
        const char *text = pn_log_text(messages, i, PN_LOG_MESSAGE);
        if (heard(cases, topic.code, text))
            continue;
        if (cases->count > 1)
            pn_log_add(cases->log, topic, "first in row %d: %s", index + 1, text);
        else
            pn_log_add(cases->log, topic, "%s", text);
    }
    const pn_status status = messages ? pn_log_outcome(messages, PN_OK) : PN_NO_MEMORY;
    pn_log_free(messages);
    return pn_log_outcome(cases->log, status);
}

int pn_cases_roughness_count(const pn_cases *cases)
{
    return pn_cases_have(cases, PN_OPTION_C) + pn_cases_have(cases, PN_OPTION_K) +
           pn_cases_have(cases, PN_OPTION_N) + (cases->pipe.detail->material != PN_NONE);
}

pn_law pn_cases_law(const pn_cases *cases)
{
    const pn_link_detail *detail = cases->pipe.detail;
    const pn_material *material = pn_material_at(NULL, detail->material);
    if (!material)
        return pn_cases_have(cases, PN_OPTION_K)   ? PN_DARCY_WEISBACH
               : pn_cases_have(cases, PN_OPTION_N) ? PN_MANNING
                                                   : PN_HAZEN_WILLIAMS;
    const bool by_condition = detail->condition != PN_CONDITION_UNSTATED &&
                              !pn_cases_have(cases, PN_OPTION_AGE) &&
                              !isnan(pn_material_k(material, detail->condition).value);
    return by_condition || !material->row_count ? PN_DARCY_WEISBACH : PN_HAZEN_WILLIAMS;
}

void pn_cases_put_answers(const pn_cases *cases, pn_table *record, pn_column *columns,
                          pn_index width, const double *answers)
{
    for (pn_index column = 0; column < width; column++) {
        pn_index row = 0;
        while (row < cases->count && isnan(answers[row * width + column]))
            row++;
        if (row == cases->count)
            columns[column].heading = NULL;
    }
    if (cases->count == 1) {
        for (pn_index column = 0; column < width; column++) {
            pn_table_add_column(record, columns[column]);
            pn_table_put_number(record, answers[column]);
        }
        return;
    }
    pn_table *rows = pn_table_create(PN_ROWS, columns, width);
    for (pn_index i = 0; i < cases->count * width; i++)
        pn_table_put_number(rows, answers[i]);
    pn_table_add_inner(record, "rows", "Table", rows);
}
