/* The leader broadcasts a range of cases, each rank solves an equal share, and the leader gathers
 * the numbers. MPI's default error handler ends the job if a call fails. */
#ifdef PN_MPI

#include "cli/base/cluster.h"
#include "cli/base/complain.h"

#include <mpi.h>
#include <stdlib.h>
#include <unistd.h>

enum { LEADER = 0 };

/* The size of the leader's sweep is sent too, in case a rank has read another file. */
enum { FIRST, COUNT, CASES, WIDTH, REQUEST_SIZE };

static int rank = LEADER, size = 1, threads;
static bool started, finished;

/* Starting MPI takes longer than most solves, so it is done only under a launcher. */
static bool was_launched(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

void cluster_begin(void)
{
    if (!was_launched())
        return;
    int provided, neighbours;
    MPI_Comm machine;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    started = true;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours);
    MPI_Comm_free(&machine);
    const int cores = (int)sysconf(_SC_NPROCESSORS_ONLN);
    threads = neighbours == 1 ? 0 : cores > neighbours ? cores / neighbours : 1;
    if (rank != LEADER && !(freopen("/dev/null", "w", stdout) && freopen("/dev/null", "w", stderr)))
        MPI_Abort(MPI_COMM_WORLD, 1);
}

void cluster_end(void)
{
    if (!started)
        return;
    int stop[REQUEST_SIZE] = {0};
    if (rank == LEADER)
        MPI_Bcast(stop, REQUEST_SIZE, MPI_INT, LEADER, MPI_COMM_WORLD);
    else
        cluster_serve(NULL); /* a rank that failed early must still answer the leader */
    MPI_Finalize();
}

cluster_role cluster(void)
{
    return (cluster_role){" (MPI)", rank == LEADER, size, threads};
}

/* Where a rank's share starts among the cases of a request. */
static int share_start(const int *request, int of_rank)
{
    return (int)((int64_t)request[COUNT] * of_rank / size);
}

static int share_count(const int *request, int of_rank)
{
    return share_start(request, of_rank + 1) - share_start(request, of_rank);
}

/* Solve this rank's share into `results`. Every rank returns the same status. */
static pn_status solve_share(pn_sweep *sweep, const int *request, double *results)
{
    pn_status status = PN_OK;
    if (!sweep || pn_sweep_cases(sweep) != request[CASES] ||
        pn_sweep_width(sweep) != request[WIDTH])
        status = PN_BAD_INPUT;
    else if (!results)
        status = PN_NO_MEMORY;
    else if (share_count(request, rank))
        status = pn_sweep_solve(sweep, request[FIRST] + share_start(request, rank),
                                share_count(request, rank), results);
    int worst = status == PN_SHORTFALL || status == PN_NOT_CONVERGED ? PN_OK : (int)status;
    MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
    return (pn_status)worst;
}

pn_status cluster_solve(pn_sweep *sweep, pn_index first, pn_index count, double *results)
{
    if (size == 1)
        return pn_sweep_solve(sweep, first, count, results);
    int request[REQUEST_SIZE] = {first, count, pn_sweep_cases(sweep), pn_sweep_width(sweep)};
    MPI_Bcast(request, REQUEST_SIZE, MPI_INT, LEADER, MPI_COMM_WORLD);
    const pn_status status = solve_share(sweep, request, results);
    if (status == PN_BAD_INPUT)
        complain(
            "another rank could not set up the same sweep; every rank must see the same files");
    for (int from = LEADER + 1; status == PN_OK && from < size; from++)
        MPI_Recv(results + (size_t)share_start(request, from) * (size_t)request[WIDTH],
                 share_count(request, from) * request[WIDTH], MPI_DOUBLE, from, 0, MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);
    return status;
}

void cluster_serve(pn_sweep *sweep)
{
    while (!finished) {
        int request[REQUEST_SIZE];
        MPI_Bcast(request, REQUEST_SIZE, MPI_INT, LEADER, MPI_COMM_WORLD);
        finished = request[COUNT] == 0;
        if (finished)
            return;
        const int numbers = share_count(request, rank) * request[WIDTH];
        double *results = calloc((size_t)numbers + 1, sizeof *results);
        if (solve_share(sweep, request, results) == PN_OK)
            MPI_Send(results, numbers, MPI_DOUBLE, LEADER, 0, MPI_COMM_WORLD);
        free(results);
    }
}

#else
typedef int only_for_make_mpi; /* ISO C forbids an empty file */
#endif
