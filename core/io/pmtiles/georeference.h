// Where a map lies on the web's world, which is 1 wide, and how much it is stretched there.
#ifndef TAUT_IO_PMTILES_GEOREFERENCE_H
#define TAUT_IO_PMTILES_GEOREFERENCE_H

#include "base/array.h"
#include "io/pmtiles/mercator.h"
#include "taut/box.h"

typedef struct {
    taut_box bounds; // In map units, with some room round the map.
    // The largest share of the world's width that a map unit covers. Latitudes beyond 70 count only
    // if the whole map is there, or Mercator's stretch near the poles would set the detail
    // everywhere.
    double scale;
    taut_point centre; // On the world, or NaN.
} taut_georeference;

// False if the bounds are nowhere on the world.
bool taut_georeference_measure(taut_mercator *mercator, taut_box bounds,
                               taut_georeference *georeference);

typedef TAUT_ARRAY(taut_box) taut_windows;

// Finds boxes in map units that do not overlap, and hold all of the map that falls in `target` on
// any turn round the world. False when memory runs out.
bool taut_georeference_windows(const taut_georeference *georeference, taut_mercator *mercator,
                               taut_box target, taut_windows *windows);

// `p`, moved by whole turns round the world to be nearest to `near`.
static inline taut_point taut_nearest_turn(taut_point p, taut_point near) {
    return (taut_point){p.x + rint(near.x - p.x), p.y};
}

#endif
