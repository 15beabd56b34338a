/* The design checks of a station, and what each has found. */
#ifndef PN_VERDICT_H
#define PN_VERDICT_H

#include "core/base/number.h"

typedef enum {
    PN_TEST_DEAD_HEAD,
    PN_TEST_RUN_OUT,
    PN_TEST_MIN_BEST_FLOW,
    PN_TEST_MAX_BEST_FLOW,
    PN_TEST_NPSH,
    PN_TEST_MOTOR,
    PN_TEST_MIN_VELOCITY,
    PN_TEST_MAX_VELOCITY,
    PN_TEST_HIGH_POINT,
    PN_TEST_RATING,
    PN_TEST_SHUT_OFF,
    PN_TEST_SURGE,
    PN_CASE_TESTS,
    PN_TEST_FIRM_CAPACITY = PN_CASE_TESTS, /* these are of the station as a whole */
    PN_TEST_STARTS,
    PN_TEST_RETENTION,
    PN_TESTS
} pn_test;

typedef struct pn_pump_case pn_pump_case;

/* The worst value that a check has met, and the first input that it lacked. */
typedef struct {
    double value, limit, excess; /* an excess above 0 fails; -INFINITY if nothing was met */
    pn_index link;
    double chainage;
    const pn_pump_case *in;
    const char *needs; /* the key that would enable it */
    pn_index lacking;  /* the link that needs it; PN_NONE for the station */
} pn_verdict;

typedef enum { PN_MINIMUM = -1, PN_MAXIMUM = 1 } pn_limit_side;

/* Where every check starts. */
extern const pn_verdict pn_no_verdict;

/* Keep the value if it is the worst so far, and say whether it is. A NAN never is. */
bool pn_verdict_add(pn_verdict *verdict, double value, pn_limit_side side, double limit,
                    pn_index link);
/* Note a missing key, of a link or with PN_NONE of the station. The first is kept. */
void pn_verdict_needs(pn_verdict *verdict, const char *key, pn_index link);
/* Take a case's verdict into that of its station. */
void pn_verdict_merge(pn_verdict *worst, const pn_verdict *now);

#endif
