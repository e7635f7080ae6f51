// Numbers the lines, finds how they nest, and hands them to a sink. Adds to the job's report.
//
// A line is written when a path first crosses it. That path comes from outside, so the ring that it
// is then in is the line's parent, and a ring that it crosses uphill is a hill.
#ifndef TAUT_JOBS_CONTOUR_ASSEMBLE_H
#define TAUT_JOBS_CONTOUR_ASSEMBLE_H

#include "jobs/contour/job.h"

// `whole` has all the lines, or is NULL for the chunks of a grid. Opens and closes the sink.
taut_status taut_assemble_lines(taut_contour_job *job, const taut_chunk *whole,
                                const taut_line_sink *sink, taut_error *error);

#endif
