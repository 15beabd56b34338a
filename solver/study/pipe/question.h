/* What is asked of one pipe, and whether that has one answer. */
#ifndef PN_QUESTION_H
#define PN_QUESTION_H

#include "solver/study/roughness/calculator.h"

typedef struct {
    pn_calculator calc;
    double discharge_units;  /* of the appliances named in the options, l/s */
    double frequency_factor; /* for how often they are used */
    pn_law law;
    bool part_full;
    bool measured; /* no roughness is given: it is to be found from a measured loss */
} pn_question;

/* Fill in the rest from `calc`, which is open. PN_BAD_ARGUMENT unless it has one answer. */
pn_status pn_question_read(pn_question *asked);
/* In drainage.c: the discharge units and the frequency factor. */
pn_status pn_appliances_read(pn_question *asked);

#endif
