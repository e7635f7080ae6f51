// The feature reader. It reads every format, as a whole map or in batches, so that the map may be
// larger than memory.
#ifndef TAUT_IO_READER_H
#define TAUT_IO_READER_H

#include "taut/file.h"

// Takes the next features, which last for the call. Every batch has the same name, coordinate
// system, fields and bounds as the whole map, and has Z or M if that does. `done` is the share of
// the features that have been read.
typedef taut_status taut_batch_fn(void *context, const taut_map *batch, double done,
                                  taut_error *error);

typedef struct {
    size_t max_points, max_bytes; // Of a map that is given whole. 0 is no limit.
    taut_batch_fn *take;          // Gets a larger map. If NULL, the reading just stops.
    size_t batch_points;          // Roughly, since a feature is never split.
    void *context;
} taut_read_plan;

// Reads what taut_map_read does. Sets `*map` to the whole map if that is within the plan's limits.
// Otherwise `*map` is NULL, and `take` gets at least one batch. So it does for any map if `map`
// itself is NULL. A layer of a tile file is never split, and counts as within the limits.
//
// A map's fields and bounds depend on all its features, so a file of several batches is read twice.
taut_status taut_read_features(const char *path, const taut_read_options *options,
                               const taut_read_plan *plan, taut_map **map, taut_error *error);

#endif
