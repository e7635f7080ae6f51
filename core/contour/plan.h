// Contour maps after Arge, Deleuran, Mølhave, Revsbæk and Truelsen, "Simplifying Massive Contour
// Maps". The paper sorts and scans whole contours; here a grid is worked in fixed square chunks,
// which threads and machines can share, and no line is ever whole in memory.
//
// This folder has the work on one chunk in memory, and jobs/contour runs it over a whole grid.
#ifndef TAUT_CONTOUR_PLAN_H
#define TAUT_CONTOUR_PLAN_H

#include "contour/levels.h"
#include "contour/spread.h"
#include "geometry/scaled_metric.h"
#include "taut/contour.h"
#include "terrain/terrain.h"

// In cells. Part of the result, since lines are numbered chunk by chunk. Even, and at most 4,096.
// The chunks are ranges of a raster's rows and columns, so they need no partition of the plane.
enum { TAUT_CHUNK_SIDE = 512 };

// What follows from the options and the terrain.
typedef struct {
    const taut_terrain *terrain;
    const taut_contour_options *options;
    uint32_t side; // Of a chunk, in cells.

    taut_levels levels;
    double nudge; // The least share of an edge between two crossings, or a crossing and an end.
    taut_scaled_metric metric;
    double tolerance, height_tolerance;
    bool is_raw;
    taut_index control_points;

    taut_height_spread spread; // If the sink wants it.
    taut_contour_report report;
} taut_contour_plan;

// What is known of a chunk, or of all.
typedef struct {
    uint64_t cells, absurd, raised, lowered;
    double lowest, highest;
} taut_survey;

taut_status taut_check_contour_options(const taut_terrain *terrain,
                                       const taut_contour_options *options, taut_error *error);

// Set the terrain, the options and the side first. This chooses the levels, the nudge and the
// tolerances. Free the plan whatever it returns.
taut_status taut_contour_plan_complete(taut_contour_plan *plan, const taut_survey *survey,
                                       int32_t threads, taut_error *error);
void taut_contour_plan_free(taut_contour_plan *plan);

void taut_warn_of_nodata(const taut_contour_plan *plan, const taut_survey *survey);

// For a job that has made no line.
void taut_explain_no_lines(const taut_contour_plan *plan);

#endif
