// The passes over a grid, in their order. Every process calls each.
#ifndef TAUT_JOBS_CONTOUR_PASSES_H
#define TAUT_JOBS_CONTOUR_PASSES_H

#include "jobs/contour/job.h"

// Removes the pits, and then the peaks, that are too shallow. Replaces the job's heights.
taut_status taut_remove_grid_relief(taut_contour_job *job, taut_error *error);

// Sets the plan's `spread`.
taut_status taut_measure_spread(taut_contour_job *job, taut_error *error);

taut_status taut_trace_chunks(taut_contour_job *job, taut_error *error);
taut_status taut_mend_seams(taut_contour_job *job, taut_error *error);

// A chunk as those two have left it. Free it whatever this returns.
taut_status taut_load_finished_chunk(const taut_contour_job *job, uint64_t number,
                                     taut_chunk *chunk, taut_error *error);

#endif
