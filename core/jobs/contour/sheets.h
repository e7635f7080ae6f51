// A grid's heights in scratch, as one sheet for each block. The files are read once, in the order
// that suits them, and all later passes read these.
#ifndef TAUT_JOBS_CONTOUR_SHEETS_H
#define TAUT_JOBS_CONTOUR_SHEETS_H

#include "contour/patch.h"
#include "jobs/contour/job.h"

// Reads the whole grid into sheets, and makes them the job's.
taut_status taut_sheets_import(taut_contour_job *job, taut_error *error);

// Adds up the sheets' surveys, once, and gives the sum to every process.
taut_status taut_sheets_survey(taut_contour_job *job, taut_survey *survey, taut_error *error);

// A sheet's cells, with `before` more on its first sides and `after` more on the others.
taut_patch taut_patch_round(const taut_contour_job *job, uint64_t sheet, uint32_t before,
                            uint32_t after);

// Allocates the patch's heights, which the caller frees either way. Those within
// `margin` of its border are left as NaN.
taut_status taut_patch_load(const taut_contour_job *job, taut_patch *patch, uint32_t margin,
                            taut_error *error);

taut_status taut_sheet_survey(const taut_contour_job *job, uint64_t sheet, taut_survey *survey,
                              taut_error *error);

// Saves the sheet `name.number`, whose rows start `stride` heights apart.
// Sets the survey's `cells`, `lowest` and `highest`.
taut_status taut_sheet_save(const taut_contour_job *job, taut_blob_name name, const float *first,
                            size_t stride, taut_survey survey, taut_error *error);

// The cells of the grid that belong to a sheet.
taut_cells taut_sheet_cells(const taut_contour_job *job, uint64_t sheet);

#endif
