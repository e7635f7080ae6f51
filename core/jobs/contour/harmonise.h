// Contours by the method harmony, which takes all the raw lines at once. Opens and closes the sink.
#ifndef TAUT_JOBS_CONTOUR_HARMONISE_H
#define TAUT_JOBS_CONTOUR_HARMONISE_H

#include "contour/ground.h"
#include "jobs/contour/job.h"

// `whole` is as for taut_assemble_lines.
taut_status taut_harmonise(taut_contour_job *job, const taut_ground *ground,
                           const taut_chunk *whole, const taut_line_sink *sink, taut_error *error);

// Fails if the heights and the raw lines do not fit in the job's memory.
taut_status taut_harmonise_grid(taut_contour_job *job, const taut_line_sink *sink,
                                taut_error *error);

#endif
