// A sink that gathers the lines into a map.
#ifndef TAUT_CONTOUR_COLLECTOR_H
#define TAUT_CONTOUR_COLLECTOR_H

#include "contour/fields.h"

// Starts as all zeros. Once the sink is closed, the caller owns the map, which is NULL on failure.
typedef struct {
    taut_map *map;
    TAUT_ARRAY(taut_point) line;
    uint64_t expected;
} taut_collector;

taut_line_sink taut_collect_lines(taut_collector *collector);

#endif
