// Makes valid polygons of a feature's rings, which clipping and snapping leave touching themselves
// and each other. Edges that run both ways cancel, and the rest are joined up again.
#ifndef TAUT_IO_PMTILES_POLYGONS_H
#define TAUT_IO_PMTILES_POLYGONS_H

#include "io/pmtiles/grid.h"
#include "io/pmtiles/primitives.h"

typedef struct {
    uint32_t first, count; // In `nodes`. The first is not repeated.
    uint32_t shell;        // The same for the rings of one polygon.
    bool is_hole;
} taut_tile_ring;

// All zeros is ready for use.
typedef struct {
    // Each shell, then its holes. With y running south, shells go clockwise and holes do not.
    TAUT_ARRAY(taut_tile_ring) rings;
    taut_indices nodes;

    TAUT_ARRAY(uint64_t) edges;
    TAUT_ARRAY(struct taut_edge_state) states;
    taut_indices trail, starts, shells;
    taut_path points;
} taut_polygons;

void taut_polygons_free(taut_polygons *polygons);

// These yield false when memory runs out.

// `route` ends where it starts, and has the feature's inside where a shell has it, unless it is to
// be `reversed`. It meets other routes only at nodes of both.
bool taut_polygons_add(taut_polygons *polygons, const taut_indices *route, bool reversed);

// Makes the rings from the routes that were added since the last call.
bool taut_polygons_build(taut_polygons *polygons);

// Twice the area, which is positive for a shell.
int64_t taut_nodes_area(const taut_node *nodes, size_t count);

#endif
