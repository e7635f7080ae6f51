// Taking features in: their rows go to the tables in scratch, and their parts to chunks of runs.
#ifndef TAUT_JOBS_TILE_INTAKE_H
#define TAUT_JOBS_TILE_INTAKE_H

#include "jobs/contour/job.h"
#include "jobs/tile/job.h"

enum { TAUT_LENGTH_OCTAVES = 2048 };

// What the tiers of contours depend on.
typedef struct {
    uint32_t level_count;
    double area, length; // Of the terrain and of its lines, in map units.
    double tolerance;    // Likewise, of the finest tier.
    taut_height_spread spread;
} taut_contour_facts;

typedef struct {
    taut_tile_job *job;
    taut_tile_writer *writer;
    taut_map *frame; // A map with no feature, in the first coordinate system; NULL before that.

    taut_runs chunk;
    taut_part_facts facts; // Of the part at hand.
    uint32_t next_index;
    taut_box part_box, feature_box, bounds;
    uint64_t lengths[TAUT_LENGTH_OCTAVES]; // Segments, by the exponent of their squared length.
    double length;

    taut_contour_facts contours;
} taut_intake;

// Set `facts` first, but for its part and extent. The points then come in any number of runs.
taut_status taut_intake_start_part(taut_intake *intake, uint64_t point_count, taut_error *error);
taut_status taut_intake_add_points(taut_intake *intake, const taut_point *points, size_t count,
                                   taut_error *error);

// Once the parts of a feature are in. Sets the row's box.
taut_status taut_intake_end_feature(taut_intake *intake, taut_feature_row row, taut_error *error);

taut_status taut_intake_flush(taut_intake *intake, taut_error *error);

// Every process calls it, and only the lead has an intake.
taut_status taut_take_in_terrain(const taut_tile_job *job, taut_intake *intake,
                                 const taut_tile_source *source, taut_error *error);

// Chooses the tiers, once all is in.
void taut_plan_tiers(const taut_intake *intake, taut_tile_plan *plan);

#endif
