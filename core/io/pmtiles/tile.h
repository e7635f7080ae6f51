// Makes one tile: rounds its primitives to the grid, encodes them and compresses the result.
#ifndef TAUT_IO_PMTILES_TILE_H
#define TAUT_IO_PMTILES_TILE_H

#include "io/pmtiles/mvt.h"
#include "io/pmtiles/polygons.h"
#include "io/pmtiles/snap.h"

#include <stdatomic.h>

// A layer of the map, which gives tiles two: its features and its dots.
typedef struct {
    char *name, *dots_name;
    taut_columns columns;
    atomic_bool has_dots; // In some tile so far.
} taut_web_layer;

// Working memory for one thread. All zeros is ready for use.
typedef struct {
    taut_snapper snapper;
    taut_polygons polygons;
    taut_mvt_layer layer;
    taut_indices route, points, dots;
    taut_bytes plain;
} taut_tile_maker;

void taut_tile_maker_free(taut_tile_maker *maker);

// Appends to `packed` the tile whose north-west corner is `origin`, or nothing if it is empty. The
// primitives are sorted, and cut to its buffer. False when memory runs out; the maker cannot
// then be used again.
bool taut_make_tile(taut_tile_maker *maker, const taut_primitives *primitives, taut_point origin,
                    taut_web_layer *layers, const taut_bytes *values, taut_bytes *packed);

#endif
