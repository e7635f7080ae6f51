// A map's geometry as file formats see it: points, lines and polygons, wound one way or the other.
#ifndef TAUT_IO_SHAPES_H
#define TAUT_IO_SHAPES_H

#include "map/map.h"

// The way a format wants its shells to run, with y up. Holes run the other way.
typedef enum { TAUT_ANTICLOCKWISE, TAUT_CLOCKWISE } taut_winding;

// Never for points, lines and rings of no area.
bool taut_part_needs_reversing(const taut_part *part, taut_winding shells);

// The part after the point, line or polygon that starts at part `first` of the feature.
size_t taut_member_end(const taut_map *map, size_t feature, size_t first);

// If the map's last feature has heights, gives 0 to each of its points that has none.
void taut_zero_missing_heights(taut_map *map);

#endif
