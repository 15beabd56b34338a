/* A job is done once for each allocation that it makes, with that one failing, and again with all
 * from that one on failing. It must say PN_NO_MEMORY or give the undisturbed answer, and free all
 * that it took. */
#ifndef TESTS_FAILING_H
#define TESTS_FAILING_H

#include "core/base/memory.h"
#include "tests/support/command.h"

/* One attempt at a job. Whatever it leaves here is freed. */
typedef struct {
    pn_log *log;
    pn_network *net;
    pn_state *state;
    pn_run *run;
    pn_sweep *sweep;
    pn_table *table;
    FILE *answer; /* all that the job finds out */
} attempt;

typedef pn_status job(attempt *now);

/* What a job starts from. No allocation fails while this is made. */
typedef struct {
    const char *path, *second_path;
    pn_network *net;
    pn_options *options;
    pn_sweep_kind kind;
} job_input;

extern job_input given;

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const pn_status outcome = (call);                                                          \
        if (outcome != PN_OK && outcome != PN_SHORTFALL)                                           \
            return outcome;                                                                        \
    } while (0)

/* The network at `path` (NULL: none), and no options. */
void start_from(const char *path);
void ask(pn_option option, double value);
int forget(void **unused);
#define CASE(name) cmocka_unit_test_teardown(name, forget)

/* Pass this the call that makes now->table, which becomes part of the answer. */
pn_status note(attempt *now, pn_status status);
void fail_each_allocation(job *work, pn_status expected);

#endif
