// The fragments that end on seams, and how they join into lines. They may outgrow memory.
#ifndef TAUT_JOBS_CONTOUR_STITCHING_H
#define TAUT_JOBS_CONTOUR_STITCHING_H

#include "jobs/contour/job.h"
#include "scratch/paged_array.h"

typedef struct {
    taut_paged_array links, ports, points, starts;
    uint32_t across;
} taut_stitching;

// Free them whatever this returns.
taut_status taut_stitching_build(const taut_contour_job *job, size_t memory,
                                 taut_stitching *stitching, taut_error *error);
void taut_stitching_free(taut_stitching *stitching);

// A line that runs through several fragments.
typedef struct {
    uint64_t start; // Its first fragment. Those that meet a seam are numbered through all chunks.
    uint64_t point_count;
    taut_nesting nesting;
    bool is_new;
} taut_stitched_line;

// Finds the line that has this fragment. If it is new, it takes `proposal` as its nesting, apart
// from whether it is a ring; if not, only its nesting is set.
taut_status taut_stitching_claim(taut_stitching *stitching, uint64_t fragment,
                                 taut_nesting proposal, taut_stitched_line *line,
                                 taut_error *error);

taut_status taut_stitching_write(taut_stitching *stitching, const taut_stitched_line *line,
                                 const taut_line_sink *sink, taut_error *error);

#endif
