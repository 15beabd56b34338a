/* Solving one state many times over. pn_state_solve itself is public. */
#ifndef PN_STEADY_H
#define PN_STEADY_H

#include "solver/steady/answer.h"

/* ---- workspace.c ---- */

/* As pn_state_create, for a study that has already said which options it does not read. */
pn_status pn_state_create_for_study(const pn_network *net, const pn_options *options,
                                    pn_state **state, pn_log *log);
/* Give the equations the links that have changed. */
void pn_state_take_edits(pn_state *state);
/* Bring the equations wholly up to date, building them if need be. */
pn_status pn_state_prepare(pn_state *state);
/* Start the next solve with this flow in a pump or valve that has just been opened. */
pn_status pn_state_guess_flow(pn_state *state, pn_index link, double flow);

/* ---- snapshot.c ---- */

/* A state's inputs and, if it was solved, its answer. A state may have any number of them, good
 * until its network changes. */
typedef struct pn_snapshot pn_snapshot;

/* In place of `*snapshot`, which may be NULL. */
pn_status pn_snapshot_take(pn_state *state, pn_snapshot **snapshot);
/* With an answer, the next solve gives the same bits whatever was solved in between. Without one,
 * it starts from the last answer. */
void pn_snapshot_restore(pn_state *state, pn_snapshot *snapshot);
const pn_inputs *pn_snapshot_inputs(const pn_snapshot *snapshot);
void pn_snapshot_free(pn_snapshot *snapshot);

#endif
