/* Solving many cases of one network, on all threads. Each thread has a state of its own and starts
 * every case from the same base answer, so no case's numbers depend on which others are solved with
 * it. Results are plain numbers, so MPI ranks can share a list of cases too. */
#ifndef PN_WORKERS_H
#define PN_WORKERS_H

#include "solver/steady/steady.h"

/* The most cases that a thread takes at a time. */
enum { PN_MOST_CHUNK = 128 };

typedef struct {
    pn_state *state; /* at the base between cases; NULL until its thread is first needed */
    pn_snapshot *base;
    void *scratch; /* the study's own, to make and to free */
} pn_worker;

typedef struct {
    const pn_network *net;
    pn_options *options;
    pn_worker *at; /* the first has solved the base */
    int count;
} pn_workers;

/* Solve `count` cases, into zeroed results. Anything but PN_OK ends the work. */
typedef pn_status pn_case_solver(const void *study, pn_worker *worker, const pn_index *cases,
                                 int count, double *results);

typedef struct {
    pn_case_solver *solve;
    const void *study;
    const pn_index *cases; /* what each number means is the study's affair */
    pn_index count, width; /* each case has `width` results */
    const pn_index *order; /* by a case's number, or NULL: neighbours in it share vector lanes */
} pn_case_list;

/* Copies the options, and solves the base. Free the workers whatever the result. */
pn_status pn_workers_start(pn_workers *workers, const pn_network *net, const pn_options *options,
                           pn_log *log);
void pn_workers_free(pn_workers *workers);
pn_status pn_workers_solve(pn_workers *workers, const pn_case_list *list, double *results);

/* Make the changes and solve. After reading the answer, restore the worker's base. */
pn_status pn_worker_solve(pn_worker *worker, const pn_change *changes, pn_index count);

#endif
