#include "scratch/scheduler.h"

#include "base/cancel.h"
#include "base/memory.h"
#include "taut/error.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

// Processes meet after each batch, so that one's failure soon stops the others.
enum { BATCHES = 32, LEAST_TASKS_A_BATCH = 256 };

// The program with GDAL, PROJ and MPI started.
#define RESERVED_MEMORY ((size_t)64 << 20)
#define LEAST_MEMORY ((size_t)80 << 20)

taut_status taut_check_memory_cap(size_t cap, taut_error *error) {
    if (cap >= LEAST_MEMORY)
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                     "the program and its libraries need more memory than that; raise `memory` to "
                     "%zuM or more",
                     LEAST_MEMORY >> 20);
}

// An eighth is left for what the allocator wastes.
size_t taut_working_memory(size_t cap) {
    return (cap - RESERVED_MEMORY) / 8 * 7;
}

static uint32_t size_of(const taut_scheduler *scheduler) {
    return scheduler->team.size > 1 ? scheduler->team.size : 1;
}

static void take_greatest(const taut_scheduler *scheduler, uint64_t *values, size_t count) {
    if (size_of(scheduler) > 1)
        scheduler->team.agree(scheduler->team.context, values, count);
}

static void broadcast(const taut_scheduler *scheduler, uint32_t from, void *bytes, size_t size) {
    uint64_t words[TAUT_SCRATCH_PATH / sizeof(uint64_t)] = {0};
    if (scheduler->team.rank == from)
        memcpy(words, bytes, size);
    take_greatest(scheduler, words, (size + sizeof *words - 1) / sizeof *words);
    memcpy(bytes, words, size);
}

taut_status taut_scheduler_agree(const taut_scheduler *scheduler, taut_status status,
                                 taut_error *error) {
    status = taut_blame_cancellation(status, error);
    uint64_t verdict = status == TAUT_OK ? 0 : (uint64_t)~scheduler->team.rank << 32 | status;
    take_greatest(scheduler, &verdict, 1);
    if (!verdict || size_of(scheduler) == 1)
        return status;
    const uint32_t rank = ~(uint32_t)(verdict >> 32);
    taut_error theirs = {""};
    if (error && rank == scheduler->team.rank)
        taut_error_set(&theirs, "%s", error->message);
    broadcast(scheduler, rank, &theirs, sizeof theirs);
    if (rank)
        return TAUT_FAIL(error, (uint32_t)verdict, "rank %u: %s", rank, theirs.message);
    return TAUT_FAIL(error, (uint32_t)verdict, "%s", theirs.message);
}

taut_status taut_scheduler_start(taut_scheduler *scheduler, const taut_scratch_plan *plan,
                                 taut_error *error) {
    uint64_t fingerprints[] = {plan->fingerprint, ~plan->fingerprint};
    scheduler->scratch = (taut_scratch){.lock = -1};
    scheduler->may_resume = plan->resume && plan->output;
    take_greatest(scheduler, fingerprints, 2);
    if (fingerprints[0] != ~fingerprints[1])
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the ranks have different inputs or options; put the files where every "
                         "machine sees them under one name");
    const taut_status status =
        taut_scheduler_is_lead(scheduler)
            ? taut_scratch_open(&scheduler->scratch, plan, &scheduler->resumed, error)
            : TAUT_OK;
    broadcast(scheduler, 0, scheduler->scratch.folder, sizeof scheduler->scratch.folder);
    return taut_scheduler_agree(scheduler, status, error);
}

taut_status taut_scheduler_finish(taut_scheduler *scheduler, taut_status status,
                                  taut_error *error) {
    status = taut_blame_cancellation(status, error);
    if (taut_scheduler_is_lead(scheduler))
        taut_scratch_close(&scheduler->scratch,
                           scheduler->may_resume &&
                               (status == TAUT_ERROR_OUTPUT || status == TAUT_ERROR_MEMORY));
    // All wait while the lead clears up, since the launcher may end the job once any process exits.
    const taut_status agreed = taut_scheduler_agree(scheduler, TAUT_OK, error);
    return status == TAUT_OK ? agreed : status;
}

void taut_scheduler_drop(const taut_scheduler *scheduler, const char *kind, uint64_t count) {
    if (taut_scheduler_is_lead(scheduler))
        taut_scratch_drop(&scheduler->scratch, kind, count);
}

void taut_scheduler_report(const taut_scheduler *scheduler, const char *title, double more) {
    if (scheduler->progress && taut_scheduler_is_lead(scheduler))
        scheduler->progress(scheduler->context, title,
                            scheduler->done + more < 1 ? scheduler->done + more : 1);
}

// What one thread has freed would still count against the cap while another allocates.
static void release_freed_memory(void) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

// Runs this process's tasks from `first` up to `end`.
static taut_status run_tasks(const taut_scheduler *scheduler, const taut_pass *pass, uint64_t first,
                             uint64_t end, int32_t threads, taut_error *error) {
    const pthread_t caller = pthread_self();
    const uint64_t step = size_of(scheduler);
    atomic_int outcome = TAUT_OK;
    taut_cancellation *const cancellation = taut_current_cancellation();
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (threads > 1)
    for (uint64_t number = first + scheduler->team.rank; number < end; number += step) {
        const taut_blob_name name = {pass->kind, number};
        if (outcome != TAUT_OK || taut_has_come(cancellation) ||
            taut_scratch_has(&scheduler->scratch, name))
            continue;
        taut_error own;
        taut_memory_cap cap;
        taut_cap_begin(&cap, scheduler->memory / (size_t)threads);
        const taut_status status = taut_cap_end(&cap, pass->task(pass->context, name, &own), &own);
        int none = TAUT_OK;
        if (status != TAUT_OK && atomic_compare_exchange_strong(&outcome, &none, (int)status) &&
            error)
            *error = own;
        if (pthread_equal(pthread_self(), caller))
            taut_scheduler_report(scheduler, pass->title,
                                  pass->share * (double)number / (double)pass->count);
    }
    TAUT_TRY(taut_check_cancellation(error));
    return (taut_status)outcome;
}

static taut_status run_batches(const taut_scheduler *scheduler, const taut_pass *pass,
                               taut_error *error) {
    const uint64_t least = (uint64_t)LEAST_TASKS_A_BATCH * size_of(scheduler),
                   batch = pass->count / BATCHES > least ? pass->count / BATCHES : least;
    int32_t threads = scheduler->threads;
    if (pass->count && (uint64_t)threads > pass->count)
        threads = (int32_t)pass->count;
    for (uint64_t first = 0; first < pass->count; first += batch) {
        const uint64_t end = first + batch < pass->count ? first + batch : pass->count;
        taut_status status = run_tasks(scheduler, pass, first, end, threads, error);
        while (status == TAUT_ERROR_MEMORY && threads > 1) {
            release_freed_memory();
            threads = threads * 3 / 4;
            status = run_tasks(scheduler, pass, first, end, threads, error);
        }
        TAUT_TRY(taut_scheduler_agree(scheduler, status, error));
    }
    release_freed_memory();
    return TAUT_OK;
}

bool taut_scheduler_has(const taut_scheduler *scheduler, taut_blob_name name) {
    uint64_t has = taut_scheduler_is_lead(scheduler) && taut_scratch_has(&scheduler->scratch, name);
    take_greatest(scheduler, &has, 1);
    return has;
}

taut_status taut_scheduler_run(taut_scheduler *scheduler, const taut_pass *pass,
                               taut_error *error) {
    const taut_blob_name mark = {pass->name ? pass->name : pass->kind, UINT64_MAX};
    const bool is_lead = taut_scheduler_is_lead(scheduler);
    if (!taut_scheduler_has(scheduler, mark)) {
        TAUT_TRY(run_batches(scheduler, pass, error));
        const taut_status status =
            is_lead ? taut_scratch_save(&scheduler->scratch, mark, &(taut_blob){0}, error)
                    : TAUT_OK;
        TAUT_TRY(taut_scheduler_agree(scheduler, status, error));
    }
    scheduler->done += pass->share;
    return TAUT_OK;
}
