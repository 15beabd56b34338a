/* The appliances that a drain serves, and how often they are used. */
#include "solver/study/pipe/question.h"

typedef struct {
    const char *name, *alias;
    double value;
} entry;

/* Hepworth's Tables 1 and 2. A WC takes the top of its range, as in that guide's example. */
static const entry discharge_units[] = {{"basin-or-bidet", "basin", 0.3},
                                        {"bidet", "bidet", 0.3},
                                        {"shower-no-plug", "shower", 0.4},
                                        {"shower-with-plug", "shower-with-plug", 1.3},
                                        {"single-urinal-with-cistern", "urinal", 0.4},
                                        {"slab-urinal-per-person", "slab-urinal", 0.2},
                                        {"bath", "bath", 1.3},
                                        {"kitchen-sink", "sink", 1.3},
                                        {"domestic-dishwasher", "dishwasher", 0.2},
                                        {"washing-machine-6kg", "washing-machine", 0.6},
                                        {"washing-machine-12kg", "washing-machine-12kg", 1.2},
                                        {"wc-6l", "wc", 1.7},
                                        {"wc-7-5l", "wc-7.5l", 1.8},
                                        {"wc-9l", "wc-9l", 2.0},
                                        {NULL, NULL, NAN}};
static const entry uses[] = {{"intermittent", "dwelling", 0.5},
                             {"frequent", "frequent", 0.7},
                             {"congested", "congested", 1.0},
                             {"special", "special", 1.2},
                             {NULL, NULL, NAN}};

static double look_up(const entry *table, const char *name)
{
    while (table->name && !pn_keyword_equal(name, table->name) &&
           !pn_keyword_equal(name, table->alias))
        table++;
    return table->value;
}

static double number_in(const char *text)
{
    const char *end = text + strlen(text);
    double value;
    return pn_number_scan(text, end, &value) == end ? value : NAN;
}

static pn_status unknown(const char *what, const char *word, const entry *table, pn_log *log)
{
    char names[320] = "";
    for (size_t used = 0; table->name && used < sizeof names; table++)
        used += pn_format_text(names + used, sizeof names - used, "%s%s", used ? ", " : "",
                               table->alias);
    return pn_log_fail(log, PN_BAD_ARGUMENT, "unknown %s '%s': use one of %s", what, word, names);
}

/* "wc=10", or "wc" for one. */
static pn_status add_appliance(const char *word, double *units, pn_log *log)
{
    char name[48];
    const size_t length = strcspn(word, "=:");
    pn_format_text(name, length < sizeof name ? length + 1 : sizeof name, "%s", word);
    const double each = look_up(discharge_units, name);
    const double count = word[length] ? number_in(word + length + 1) : 1.0;
    if (isnan(each))
        return unknown("appliance", name, discharge_units, log);
    if (!(count > 0.0 && count <= 1e9))
        return pn_log_fail(log, PN_BAD_ARGUMENT, "'%s' needs a count above zero, as in %s=2", word,
                           name);
    *units += count * each;
    return PN_OK;
}

pn_status pn_appliances_read(pn_question *asked)
{
    const pn_options *options = asked->calc.options;
    pn_log *log = asked->calc.log;
    const pn_word_list *words = &options->words[PN_WORDS_APPLIANCES];
    const char *use = pn_options_word(options, PN_WORDS_USE);
    if (use && !words->count && !options->numbers[PN_OPTION_DISCHARGE_UNITS].count)
        return pn_log_fail(
            log, PN_BAD_ARGUMENT,
            "a frequency of use means nothing without appliances or discharge units");
    asked->frequency_factor = use ? fmax(look_up(uses, use), number_in(use)) : uses->value;
    if (!(asked->frequency_factor > 0.0 && asked->frequency_factor <= 10.0))
        return unknown("frequency of use", use, uses, log);
    pn_status status = PN_OK;
    for (pn_index i = 0; i < words->count && status == PN_OK; i++)
        status = add_appliance(words->at[i], &asked->discharge_units, log);
    return status;
}
