/* Sharing a sweep among MPI ranks. The first rank leads: it hands out cases and alone writes.
 * The plain build is a cluster of one (cluster.c); `make MPI=1` links cluster_mpi.c instead. */
#ifndef CLI_CLUSTER_H
#define CLI_CLUSTER_H

#include "core/pressnet.h"

typedef struct {
    const char *edition; /* for --version */
    bool leads;
    int ranks;
    int threads; /* this rank's share of its machine's cores, or 0 if it has them all */
} cluster_role;

void cluster_begin(void);
cluster_role cluster(void);
void cluster_end(void);

/* For the leader: as pn_sweep_solve, with the help of the others. */
pn_status cluster_solve(pn_sweep *sweep, pn_index first, pn_index count, double *results);
/* For the others: solve what the leader hands out, until it is done. */
void cluster_serve(pn_sweep *sweep);

#endif
