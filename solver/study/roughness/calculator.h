/* What `pipe` and `roughness` share: one pipe outside any network, and a row of answers for every
 * combination of the numbers in the options. */
#ifndef PN_CALCULATOR_H
#define PN_CALCULATOR_H

#include "core/base/options.h"
#include "core/base/table.h"
#include "core/model/roughness.h"

/* The options that both read, as for pn_options_note_unread. */
#define PN_CALCULATOR_OPTIONS                                                                      \
    " C K N MATERIAL AGE ATTACK CONDITION DIAMETER VELOCITY TEMPERATURE VISCOSITY "

typedef struct {
    const pn_options *options;
    pn_index count, row;           /* how many rows there are, and the one in hand */
    double given[PN_OPTION_KINDS]; /* in that row; NAN where the options have none */
    pn_network *net;               /* empty: it holds the water and the reference velocity */
    pn_link pipe;
    pn_log *log, *messages; /* the caller's, and that of the row in hand */
    pn_index first_message; /* of this call, in the caller's log */
    PN_LIST_OF(pn_column) columns;
    PN_LIST_OF(double) answers; /* row by row */
    bool failed;                /* memory ran out */
    pn_table *record;
} pn_calculator;

/* Check the options, and note any that are not `read`. pn_calculator_close must follow. */
pn_status pn_calculator_open(pn_calculator *calc, const pn_options *options, const char *read,
                             pn_log *log);
/* Hand the record out if all went well, and free the rest. */
pn_status pn_calculator_close(pn_calculator *calc, pn_status status, pn_table **table);
/* Pass the last row's messages on to the log; of many rows, only the first of each code. Then set
 * `given`, the water, and the pipe's age and coefficients for the next. False if there is none. */
bool pn_calculator_next(pn_calculator *calc);
/* Put the row's next answer. A column that has only NANs loses its heading. */
void pn_calculator_put(pn_calculator *calc, const char *key, const char *heading,
                       pn_quantity quantity, double value);
void pn_calculator_put_flag(pn_calculator *calc, const char *key, const char *heading, double flag);
/* Add the answers to the record: as its own fields for one row, and as "rows" for more. */
void pn_calculator_add_answers(const pn_calculator *calc);

static inline bool pn_is_given(const pn_calculator *calc, pn_option option)
{
    return calc->options->numbers[option].count > 0;
}

/* How many of C, k, n and a material are given. */
int pn_roughnesses_given(const pn_calculator *calc);
/* The law of the coefficient given, or that under which the material's table has what is asked. */
pn_law pn_calculator_law(const pn_calculator *calc);
/* In fit.c: add the best single C and n over the span of the diameters and velocities. */
pn_status pn_calculator_fit(pn_calculator *calc);

#endif
