// Writes the layers of a Mapbox vector tile, version 2.1. If memory runs out, the tile's bytes say
// so.
#ifndef TAUT_IO_PMTILES_MVT_H
#define TAUT_IO_PMTILES_MVT_H

#include "base/bytes.h"
#include "io/columns.h"
#include "io/pmtiles/grid.h"

typedef enum { TAUT_MVT_POINTS = 1, TAUT_MVT_LINES, TAUT_MVT_POLYGONS } taut_mvt_type;

// A layer in the making. All zeros is empty.
typedef struct {
    taut_bytes features, values, feature, tags, geometry;
    taut_node pen;
    struct taut_mvt_slot *slots; // A hash table of the values.
    uint32_t slot_count, value_count;
} taut_mvt_layer;

void taut_mvt_layer_free(taut_mvt_layer *layer);

// Appends a feature's values to `store`, ready for any number of tiles. One that does not suit its
// column's type becomes text.
void taut_mvt_add_values(taut_bytes *store, const taut_columns *columns, const char *const *values);

// Adds to the next feature all its points, or one line, or one ring.
void taut_mvt_draw(taut_mvt_layer *layer, taut_mvt_type type, const taut_node *nodes, size_t count);

// Makes a feature of what was drawn, if anything was. `values` points into a store; NULL gives a
// feature with neither values nor id.
void taut_mvt_end_feature(taut_mvt_layer *layer, taut_mvt_type type, uint64_t id,
                          const uint8_t *values);

// Moves the layer into the tile, unless it has no feature. `columns` may be NULL.
void taut_mvt_end_layer(taut_mvt_layer *layer, const char *name, const taut_columns *columns,
                        taut_bytes *tile);

#endif
