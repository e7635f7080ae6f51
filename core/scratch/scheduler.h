// Runs a job as passes of independent tasks, on all threads of all processes, under a memory cap.
// The first process is the lead.
//
// Tasks talk only through scratch blobs, and what one saves does not depend on who ran it. Every
// process makes the same calls here, and gets the same status and message from each.
#ifndef TAUT_SCRATCH_SCHEDULER_H
#define TAUT_SCRATCH_SCHEDULER_H

#include "scratch/scratch.h"
#include "taut/team.h"

typedef struct {
    taut_team team; // Of size 0 or 1 for a process that works alone.
    int32_t threads;
    size_t memory; // For the tasks of one process together.
    taut_progress_fn *progress;
    void *context;
    double done; // The share of the job in the passes so far.
    taut_scratch scratch;
    bool resumed, may_resume;
} taut_scheduler;

// Runs under a cap of its thread's share of the memory. One that fails with TAUT_ERROR_MEMORY is
// tried again among fewer threads, while there are several. It saves the blob `name` last, since
// that marks it as done.
typedef taut_status taut_task_fn(const void *context, taut_blob_name name, taut_error *error);

typedef struct {
    const char *kind;  // Of its tasks' blobs, which are numbered from 0.
    const char *title; // For people.
    double share;      // Of the job's time.
    uint64_t count;
    taut_task_fn *task;
    const void *context;
    const char *name; // NULL for `kind`. Passes that cut one work into different tasks share it.
} taut_pass;

static inline bool taut_scheduler_is_lead(const taut_scheduler *scheduler) {
    return scheduler->team.rank == 0;
}

// Gives each process the failure of the first process that had one.
taut_status taut_scheduler_agree(const taut_scheduler *scheduler, taut_status status,
                                 taut_error *error);

// For a cap on the whole process: whether it is enough for any job, and how much the tasks may use.
taut_status taut_check_memory_cap(size_t cap, taut_error *error);
size_t taut_working_memory(size_t cap);

// Call taut_scheduler_finish whatever this returns.
taut_status taut_scheduler_start(taut_scheduler *scheduler, const taut_scratch_plan *plan,
                                 taut_error *error);

// Removes the scratch, unless the plan was to resume and the job ran out of space or memory:
// whoever asks for that would rather make room and go on than start again.
taut_status taut_scheduler_finish(taut_scheduler *scheduler, taut_status status, taut_error *error);

// Whether the lead finds the blob. The others do not look, since NFS would remember that it was
// missing.
bool taut_scheduler_has(const taut_scheduler *scheduler, taut_blob_name name);

// Skips the tasks whose blobs exist, and all of a pass that has finished before, even if its blobs
// have been dropped since.
taut_status taut_scheduler_run(taut_scheduler *scheduler, const taut_pass *pass, taut_error *error);

// Drops the blobs of a pass that no later one reads.
void taut_scheduler_drop(const taut_scheduler *scheduler, const char *kind, uint64_t count);

// Reports progress, as a share of the job beyond `done`.
void taut_scheduler_report(const taut_scheduler *scheduler, const char *title, double more);

#endif
