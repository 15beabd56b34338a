/* What the two calculators share: one pipe outside any network, tried at every combination of
 * the numbers in the options. */
#ifndef PN_CASES_H
#define PN_CASES_H

#include "core/base/options.h"
#include "core/base/table.h"
#include "core/model/roughness.h"

#define PN_MOST_CASES 100000

typedef struct {
    const pn_options *options;
    pn_index count;
    double given[PN_OPTION_KINDS]; /* in the case chosen last; NAN where the options have none */
    pn_network *net;               /* empty: it holds the water and the reference velocity */
    pn_link pipe;
    pn_log *log;
    pn_index first_message; /* of this study */
} pn_cases;

/* Check the options' numbers and words. pn_cases_close must follow, whatever the outcome. */
pn_status pn_cases_open(pn_cases *cases, const pn_options *options, pn_log *log);
/* Hand the study's record out if `status` is PN_OK, and free it if not. */
pn_status pn_cases_close(pn_cases *cases, pn_status status, pn_table *record, pn_table **table);
/* Set `given`, the water, and the pipe's age and coefficients. */
void pn_cases_choose(pn_cases *cases, pn_index index);
/* Pass one case's messages on to the log and free them. Of a table's many cases, only the first
 * to raise each kind of message is heard. */
pn_status pn_cases_pass_on(pn_cases *cases, pn_index index, pn_log *messages);

static inline bool pn_cases_have(const pn_cases *cases, pn_option option)
{
    return cases->options->numbers[option].count > 0;
}

/* How many of C, k, n and a material are given. */
int pn_cases_roughness_count(const pn_cases *cases);
/* The law of the coefficient given, or that under which the material's table has what is asked. */
pn_law pn_cases_law(const pn_cases *cases);

/* Add the answers, `width` numbers for each case, to a record: as its own fields for one case,
 * and as "rows" for more. A column that has no value at all loses its heading. */
void pn_cases_put_answers(const pn_cases *cases, pn_table *record, pn_column *columns,
                          pn_index width, const double *answers);

/* In fit.c: add the best single C and n over the span of the diameters and velocities. */
pn_status pn_cases_fit(pn_cases *cases, pn_table *record);

#endif
