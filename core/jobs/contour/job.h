// Contours of a terrain of any size, as passes over its chunks. The chunks of one pass are
// independent, and all that passes between them is in scratch.
#ifndef TAUT_JOBS_CONTOUR_JOB_H
#define TAUT_JOBS_CONTOUR_JOB_H

#include "contour/chunk.h"
#include "contour/fields.h"
#include "scratch/scheduler.h"

typedef struct {
    taut_contour_plan plan;
    taut_scheduler scheduler;
    uint32_t across, down; // Chunks in the grid's sides.
    const char *heights;   // The kind of the blobs that have the heights as they now are.
} taut_contour_job;

static inline uint64_t taut_chunk_count(const taut_contour_job *job) {
    return (uint64_t)job->across * job->down;
}

// The passes' shares of a job's time, roughly.
typedef struct {
    double reading, relief, tracing, seams, writing;
} taut_shares;

static inline taut_shares taut_shares_of(const taut_contour_job *job) {
    return job->plan.options->min_relief > 0 ? (taut_shares){0.05, 0.6, 0.25, 0.05, 0.05}
                                             : (taut_shares){0.1, 0, 0.6, 0.15, 0.15};
}

// Of all that the lines depend on.
uint64_t taut_contour_fingerprint(const taut_terrain *terrain, const taut_contour_options *options,
                                  uint32_t side);

// `output` names the scratch folder, and may be NULL. Only the lead of a team uses the sink.
taut_status taut_contour_run(const taut_terrain *terrain, const taut_contour_options *options,
                             uint32_t side, const char *output, const taut_line_sink *sink,
                             taut_contour_report *report, taut_error *error);

#endif
