#include "cli/base/cluster.h"

void cluster_begin(void)
{
}

void cluster_end(void)
{
}

const char *cluster_edition(void)
{
    return "";
}

bool cluster_leads(void)
{
    return true;
}

int cluster_size(void)
{
    return 1;
}

int cluster_threads(void)
{
    return 0;
}

pn_status cluster_solve(pn_sweep *sweep, pn_index first, pn_index count, double *results)
{
    return pn_sweep_solve(sweep, first, count, results);
}

void cluster_serve(pn_sweep *sweep)
{
    (void)sweep;
}
