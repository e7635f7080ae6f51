// Contour maps after Arge, Deleuran, Mølhave, Revsbæk and Truelsen, "Simplifying Massive Contour
// Maps". The paper sorts and scans whole contours; here a grid is worked in fixed square blocks,
// which threads and machines can share, and no line is ever whole in memory.
#ifndef TAUT_CONTOUR_JOB_H
#define TAUT_CONTOUR_JOB_H

#include "contour/levels.h"
#include "contour/spread.h"
#include "geometry/ruler.h"
#include "scratch/scheduler.h"
#include "taut/contour.h"
#include "terrain/terrain.h"

// In cells. Part of the result, since lines are numbered block by block. Even, and at most 4,096.
enum { TAUT_BLOCK_SIDE = 512 };

typedef struct {
    const taut_terrain *terrain;
    const taut_contour_options *options;
    taut_scheduler scheduler;
    uint32_t side, across, down; // Cells in a block's side, and blocks in the grid's.
    const char *sheets;          // The kind of the blobs that have the heights as they now are.

    taut_levels levels;
    double nudge; // The least share of an edge between two crossings, or a crossing and an end.
    taut_ruler ruler;
    double tolerance, height_tolerance;
    bool is_raw;
    taut_index control_points;

    taut_height_spread spread; // If the sink wants it.
    taut_contour_report report;
} taut_contour_job;

static inline uint64_t taut_block_count(const taut_contour_job *job) {
    return (uint64_t)job->across * job->down;
}

// The passes' shares of a job's time, roughly.
typedef struct {
    double reading, relief, tracing, seams, writing;
} taut_shares;

static inline taut_shares taut_shares_of(const taut_contour_job *job) {
    return job->options->min_relief > 0 ? (taut_shares){0.05, 0.6, 0.25, 0.05, 0.05}
                                        : (taut_shares){0.1, 0, 0.6, 0.15, 0.15};
}

// Sets the job's `spread`.
taut_status taut_measure_spread(taut_contour_job *job, taut_error *error);

typedef struct taut_contour_fields taut_contour_fields;

// Takes the lines, one after another.
typedef struct taut_line_sink {
    // The fields last until `close`, which comes only if this succeeds.
    taut_status (*open)(void *context, const taut_contour_fields *fields, size_t memory,
                        taut_error *error);
    taut_status (*begin)(void *context, const char *const *values, uint64_t point_count,
                         taut_error *error);
    taut_status (*add)(void *context, const taut_point *points, size_t count, taut_error *error);
    taut_status (*close)(void *context, taut_status status, taut_error *error);
    void *context;
    bool wants_spread;
} taut_line_sink;

// `output` names the scratch folder, and may be NULL. Only the lead of a team uses the sink.
taut_status taut_contour_run(const taut_terrain *terrain, const taut_contour_options *options,
                             uint32_t side, const char *output, const taut_line_sink *sink,
                             taut_contour_report *report, taut_error *error);

#endif
