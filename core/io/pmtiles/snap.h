// Snap rounding (Greene and Yao, 1986; Hobby, 1999). The pixel round each vertex is
// hot, and a segment is bent through the middle of every hot pixel that it meets. So lines that
// rounding would cross come to touch instead, and a shared border takes one route.
#ifndef TAUT_IO_PMTILES_SNAP_H
#define TAUT_IO_PMTILES_SNAP_H

#include "io/pmtiles/grid.h"
#include "io/pmtiles/primitives.h"

// All zeros is ready for use.
typedef struct {
    struct taut_hot_pixels *hot;
    taut_indices hot_nodes;
    taut_point origin;
} taut_snapper;

void taut_snapper_free(taut_snapper *snapper);

// These yield false when memory runs out.

// Starts a tile whose north-west corner is `origin`. The primitives lie within its buffer.
bool taut_snapper_start(taut_snapper *snapper, const taut_primitives *primitives,
                        taut_point origin);

// Makes `route` the nodes of one of those primitives, none twice in a row. A ring's route
// ends where it starts.
bool taut_snap(const taut_snapper *snapper, const taut_primitives *primitives,
               const taut_primitive *primitive, taut_indices *route);

#endif
