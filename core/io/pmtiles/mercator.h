// From a map's coordinates to Web Mercator, on a world that is 1 wide and 1 high. x runs east from
// longitude -180, and y south from latitude 85.05.
#ifndef TAUT_IO_PMTILES_MERCATOR_H
#define TAUT_IO_PMTILES_MERCATOR_H

#include "io/crs.h"

// Serves one thread at a time.
typedef taut_to_lonlat taut_mercator;

// Fails if the map's coordinate system is unknown, or is not on the Earth. Free it with
// taut_to_lonlat_free.
taut_status taut_mercator_create(const taut_map *model, taut_mercator **mercator,
                                 taut_error *error);

// x is right but for whole turns round the world, which can be added to it without rounding. The
// poles get a finite y, outside 0 to 1. A point that has no place on the Earth gets NaN for both.
void taut_mercator_project(taut_mercator *mercator, const taut_point *from, taut_point *to,
                           size_t count);

// The longitude and latitude of a point of that world.
taut_point taut_mercator_degrees(taut_point point);

#endif
