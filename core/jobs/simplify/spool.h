// A map's batches, kept in a scratch file so that later passes need not parse the input again.
#ifndef TAUT_JOBS_SIMPLIFY_SPOOL_H
#define TAUT_JOBS_SIMPLIFY_SPOOL_H

#include "map/map.h"
#include "scratch/scratch.h"

typedef struct {
    uint64_t offset;      // In the file.
    uint64_t first_point; // In the whole map.
    size_t points, z, m, parts, features, text;
} taut_spooled_batch;

// Start with the scratch, a file of -1 and otherwise zeros.
typedef struct {
    const taut_scratch *scratch;
    int file;
    uint64_t size, point_count;
    TAUT_ARRAY(taut_spooled_batch) batches;
    taut_map *model; // No features, but the name, coordinate system, fields and bounds.
    taut_map *batch; // The last that was loaded.
    bool is_held;    // The whole map is one batch, which never leaves memory.
} taut_spool;

taut_status taut_spool_add(taut_spool *spool, const taut_map *batch, taut_error *error);
// In place of any other batch. The spool frees the map, whatever this returns.
taut_status taut_spool_hold(taut_spool *spool, taut_map *whole, taut_error *error);
taut_status taut_spool_load(taut_spool *spool, size_t index, taut_error *error);
// Frees `batch`, which has grown to hold the largest feature.
void taut_spool_unload(taut_spool *spool);
void taut_spool_free(taut_spool *spool);

#endif
