// What the jobs share.
#ifndef TAUT_JOBS_JOB_H
#define TAUT_JOBS_JOB_H

#include "base/cancel.h"
#include "taut/error.h"
#include "taut/jobs.h"

// Fails unless the job has from 1 to `most_inputs` inputs, and an output if it needs one.
taut_status taut_job_check_paths(const taut_job *job, size_t most_inputs, bool needs_output,
                                 taut_error *error);

static inline void taut_job_begin_stage(const taut_job *job, const char *stage) {
    if (job->progress)
        job->progress(job->context, stage, 0);
}

// The cap for work that goes piece by piece.
static inline size_t taut_job_memory(const taut_job *job) {
    return job->memory ? job->memory : taut_contour_defaults().memory;
}

// The job as this process does it: only rank 0 of a team warns.
taut_job taut_job_for_process(const taut_job *job);

// Checks the output, on rank 0.
taut_status taut_job_check_shared_output(const taut_job *job, taut_error *error);

// Gives each process of the team the failure of the lowest rank that had one.
taut_status taut_job_agree(const taut_job *job, taut_status status, taut_error *error);

// As taut_inputs_read, but stops short of the first map of more than `max_points`, where 0 is no
// limit. The others are then not reconciled.
taut_status taut_inputs_read_within(const taut_job *job, const taut_reconcile_options *options,
                                    size_t max_points, taut_inputs *inputs, taut_error *error);

// The last steps of taut_inputs_read.
taut_status taut_inputs_align(const taut_job *job, const taut_reconcile_options *options,
                              const taut_inputs *inputs, taut_error *error);

// Sets `*results` to a map for each of the inputs, and to no points. Free it whatever this returns.
// The options' threads, callbacks and control points are ignored.
taut_status taut_inputs_simplify(const taut_job *job, const taut_inputs *inputs,
                                 taut_simplify_options options, taut_inputs *results,
                                 taut_simplify_report *report, taut_error *error);

typedef struct {
    taut_terrain *terrain;
    taut_map *points; // NULL, or the control points in the terrain's coordinate system.
} taut_terrain_inputs;

// Free them whatever this returns.
taut_status taut_terrain_inputs_open(const taut_job *job, taut_terrain_inputs *inputs,
                                     taut_error *error);
void taut_terrain_inputs_free(taut_terrain_inputs *inputs);

#endif
