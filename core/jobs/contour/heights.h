// A grid's heights in scratch, as one blob for each chunk. The files are read once, in the order
// that suits them, and all later passes read these.
#ifndef TAUT_JOBS_CONTOUR_HEIGHTS_H
#define TAUT_JOBS_CONTOUR_HEIGHTS_H

#include "contour/patch.h"
#include "jobs/contour/job.h"

// Reads the whole grid into scratch, and makes them the job's.
taut_status taut_import_heights(taut_contour_job *job, taut_error *error);

// Adds up the chunks' surveys, once, and gives the sum to every process.
taut_status taut_survey_grid(taut_contour_job *job, taut_survey *survey, taut_error *error);

// A chunk's cells, with `before` more on its first sides and `after` more on the others.
taut_patch taut_patch_round(const taut_contour_job *job, uint64_t chunk, uint32_t before,
                            uint32_t after);

// Allocates the patch's heights, which the caller frees either way. Those within
// `margin` of its border are left as NaN.
taut_status taut_patch_load(const taut_contour_job *job, taut_patch *patch, uint32_t margin,
                            taut_error *error);

taut_status taut_chunk_survey(const taut_contour_job *job, uint64_t chunk, taut_survey *survey,
                              taut_error *error);

// Saves the heights of chunk `name.number`, whose rows start `stride` heights apart.
// Sets the survey's `cells`, `lowest` and `highest`.
taut_status taut_save_heights(const taut_contour_job *job, taut_blob_name name, const float *first,
                              size_t stride, taut_survey survey, taut_error *error);

// The cells of the grid that belong to a chunk.
taut_cells taut_chunk_cells(const taut_contour_job *job, uint64_t chunk);

#endif
