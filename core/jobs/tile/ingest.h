// Taking features in: their rows go to the tables in scratch, and their parts to batches of runs.
#ifndef TAUT_JOBS_TILE_INGEST_H
#define TAUT_JOBS_TILE_INGEST_H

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

    taut_runs batch;
    taut_part_facts facts; // Of the part at hand.
    uint32_t next_index;
    taut_box part_box, feature_box, bounds;
    uint64_t lengths[TAUT_LENGTH_OCTAVES]; // Segments, by the exponent of their squared length.
    double length;

    taut_contour_facts contours;
} taut_ingest;

// Set `facts` first, but for its part and extent. The points then come in any number of runs.
taut_status taut_ingest_start_part(taut_ingest *ingest, uint64_t point_count, taut_error *error);
taut_status taut_ingest_add_points(taut_ingest *ingest, const taut_point *points, size_t count,
                                   taut_error *error);

// Once the parts of a feature are in. Sets the row's box.
taut_status taut_ingest_end_feature(taut_ingest *ingest, taut_feature_row row, taut_error *error);

taut_status taut_ingest_flush(taut_ingest *ingest, taut_error *error);

// Every process calls it. `ingest` is NULL for all but the lead.
taut_status taut_ingest_terrain(const taut_tile_job *job, taut_ingest *ingest,
                                const taut_tile_source *source, taut_error *error);

// Chooses the tiers, once all is in.
void taut_plan_tiers(const taut_ingest *ingest, taut_tile_plan *plan);

#endif
