#include "cli/team.h"

#include "taut/array.h"
#include "taut/error.h"

#include <time.h>
#include <unistd.h>

// As Open MPI, MPICH and Slurm tell it. Starting MPI takes long, so it is not started for one.
static bool is_one_of_several(void) {
    static const char *const names[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"};
    for (size_t i = 0; i < TAUT_COUNT_OF(names); i++) {
        const char *const size = getenv(names[i]);
        if (size)
            return strtol(size, NULL, 10) > 1;
    }
    return false;
}

#ifdef TAUT_MPI
#include <mpi.h>

// A blocking call would spin, and take a core from the ranks that are still working. MPI's default
// is to end the job on any error.
static void agree(void *context, uint64_t *values, size_t count) {
    (void)context;
    // Signed, because some releases of Open MPI compare unsigned numbers wrongly.
    for (size_t i = 0; i < count; i++)
        values[i] ^= (uint64_t)1 << 63;
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, values, (int)count, MPI_INT64_T, MPI_MAX, MPI_COMM_WORLD,
                   &request);
    int is_done = 0;
    for (long pause = 1000; MPI_Request_get_status(request, &is_done, MPI_STATUS_IGNORE), !is_done;
         pause += pause < 1000000 ? pause / 4 : 0)
        nanosleep(&(struct timespec){0, pause}, NULL);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    for (size_t i = 0; i < count; i++)
        values[i] ^= (uint64_t)1 << 63;
}

static uint32_t share_of_cores(void) {
    MPI_Comm machine;
    int neighbours;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours);
    MPI_Comm_free(&machine);
    const long share = sysconf(_SC_NPROCESSORS_ONLN) / neighbours;
    return share > 1 ? (uint32_t)share : 1;
}

taut_status team_join(taut_team *team, uint32_t *threads, taut_error *error) {
    *team = (taut_team){0, 1, agree, NULL};
    if (!is_one_of_several())
        return TAUT_OK;
    int threading, rank, size;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading) != MPI_SUCCESS)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "MPI does not start; run without mpirun");
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    if (size == 1) {
        MPI_Finalize();
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "the processes cannot find each other; start them with the mpirun of the "
                         "MPI that taut was built with");
    }
    *team = (taut_team){(uint32_t)rank, (uint32_t)size, agree, NULL};
    const uint32_t share = share_of_cores();
    if (threading < MPI_THREAD_FUNNELED)
        *threads = 1;
    else if (!*threads)
        *threads = share;
    return TAUT_OK;
}

taut_status team_leave(const taut_team *team, taut_status status) {
    if (team->size > 1)
        MPI_Finalize();
    return team->rank ? TAUT_OK : status;
}
#else
// NOLINTNEXTLINE(readability-non-const-parameter)
taut_status team_join(taut_team *team, uint32_t *threads, taut_error *error) {
    (void)threads;
    *team = (taut_team){.size = 1};
    return is_one_of_several()
               ? TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                           "this taut was built without MPI; run it without mpirun, or "
                           "build it with -DTAUT_MPI=ON")
               : TAUT_OK;
}

taut_status team_leave(const taut_team *team, taut_status status) {
    (void)team;
    return status;
}
#endif
