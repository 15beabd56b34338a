#include "cli/base/cluster.h"

void cluster_begin(void)
{
}

void cluster_end(void)
{
}

cluster_role cluster(void)
{
    return (cluster_role){.edition = "", .leads = true, .ranks = 1};
}

pn_status cluster_solve(pn_sweep *sweep, pn_index first, pn_index count, double *results)
{
    return pn_sweep_solve(sweep, first, count, results);
}

void cluster_serve(pn_sweep *sweep)
{
    (void)sweep;
}
