// Where a map lies on the web's world, which is 1 wide, and how much it is stretched there.
#ifndef TAUT_IO_PMTILES_FOOTPRINT_H
#define TAUT_IO_PMTILES_FOOTPRINT_H

#include "base/array.h"
#include "io/pmtiles/mercator.h"
#include "taut/box.h"

typedef struct {
    taut_box bounds; // In map units, with some room round the map.
    // The most that a map unit covers. What is beyond latitude 70 counts only if all is, since a
    // map of the world would else be as detailed everywhere as the edge of Mercator makes it.
    double scale;
    taut_point centre; // On the world, or NaN.
} taut_footprint;

// False if the bounds are nowhere on the world.
bool taut_footprint_measure(taut_mercator *mercator, taut_box bounds, taut_footprint *footprint);

typedef TAUT_ARRAY(taut_box) taut_windows;

// Finds boxes in map units that do not overlap, and hold all of the map that falls in `target` on
// any turn round the world. False when memory runs out.
bool taut_footprint_windows(const taut_footprint *footprint, taut_mercator *mercator,
                            taut_box target, taut_windows *windows);

// `p`, moved by whole turns round the world to be nearest to `near`.
static inline taut_point taut_nearest_turn(taut_point p, taut_point near) {
    return (taut_point){p.x + rint(near.x - p.x), p.y};
}

#endif
