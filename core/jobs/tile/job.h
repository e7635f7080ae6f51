// Building a tile file.
//
// The lead takes the features in, as batches of runs. Those are sorted into metatiles, a few blocks
// wide. Then, tier after tier, each metatile is simplified by itself, keeps what it loses as
// blocks, and hands the rest to the metatiles of the next tier. Last, the lead copies the blocks to
// the file.
#ifndef TAUT_JOBS_TILE_JOB_H
#define TAUT_JOBS_TILE_JOB_H

#include "scratch/scheduler.h"
#include "taut/tiles.h"
#include "tiles/file/writer.h"

enum { TAUT_METATILE_OCTAVES = 2 };

typedef struct {
    taut_layer_role role;
    const char *path, *layer; // One of `path`, `map` and `terrain` is set.
    const taut_map *map;
    const taut_terrain *terrain;
    const taut_contour_options *contours;
} taut_tile_source;

struct taut_tiler {
    taut_tile_options options;
    TAUT_ARRAY(taut_tile_source) sources;
    // Tests make these tiny.
    size_t batch_size; // Vertices.
    size_t crowd_size; // Points in a metatile, beyond which only one in each dot's square stays.
    uint32_t block_octaves;
};

// What is known once all features are in.
typedef struct {
    taut_pyramid pyramid;
    uint64_t batch_count;
    bool is_in_degrees;
    bool has_contours; // In layer 0.
    int64_t first_level_number;
    taut_tile_tier tiers[TAUT_MOST_TIERS];
    taut_tile_report report;
} taut_tile_plan;

typedef struct {
    const taut_tiler *tiler;
    const char *output;
    taut_scheduler scheduler;
    taut_tile_plan plan;
    uint64_t bundle_counts[TAUT_MOST_TIERS + 1];
} taut_tile_job;

#define TAUT_BATCHES "batch"    // The kind of their blobs.
#define TAUT_TABLES "tables.db" // The file in scratch that has all but the blocks and tiers.

// The steps' shares of the time, roughly.
#define TAUT_SHARE_OF_INGEST 0.2
#define TAUT_SHARE_OF_SORTING 0.05
#define TAUT_SHARE_OF_TIERS 0.7
#define TAUT_SHARE_OF_WRITING 0.05

// Fails if the output has no place for a layer like this, before the long work.
taut_status taut_check_layer(const taut_tile_job *job, const taut_map *model, taut_error *error);

// Each is called by every process.
taut_status taut_ingest_sources(taut_tile_job *job, taut_error *error);
taut_status taut_build_pyramid(taut_tile_job *job, taut_error *error);

// The lead adds the blocks and the tiers to a file that has the other tables.
taut_status taut_write_pyramid(taut_tile_job *job, taut_tile_writer *writer, taut_error *error);

#endif
