// Raw contours, with high ground on their left. Free the chunk whatever these return.
#ifndef TAUT_CONTOUR_TRACE_H
#define TAUT_CONTOUR_TRACE_H

#include "contour/chunk.h"
#include "contour/patch.h"

// The patch has the chunk's samples, with those that it shares with the next, in a margin of 1.
taut_status taut_trace_patch(const taut_contour_plan *plan, const taut_patch *patch,
                             taut_chunk *chunk, taut_error *error);

// Takes `heights` for those of the TIN's corners.
taut_status taut_trace_tin(const taut_contour_plan *plan, const float *heights, taut_chunk *chunk,
                           taut_error *error);

#endif
