// Finds the positions at which lines and rings must be cut into chains.
#ifndef TAUT_TOPOLOGY_JUNCTIONS_H
#define TAUT_TOPOLOGY_JUNCTIONS_H

#include "map/map.h"

// The geometry of all layers, as one.
typedef struct {
    const taut_point *points;
    const taut_stored_part *parts;
    uint32_t point_count, part_count;
    bool lonlat;
} taut_paths;

typedef struct {
    uint32_t *position; // For each point, the first point that is equal to it.
    bool *is_junction;  // By position.
    size_t distinct_count;
} taut_junctions;

// False when memory runs out. Free the result either way.
bool taut_junctions_find(const taut_paths *paths, int32_t threads, taut_junctions *junctions);
void taut_junctions_free(taut_junctions *junctions);

#endif
