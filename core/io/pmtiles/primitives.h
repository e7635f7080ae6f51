// Primitives, which are the single points, lines and rings on their way into tiles, and clipping
// them.
#ifndef TAUT_IO_PMTILES_PRIMITIVES_H
#define TAUT_IO_PMTILES_PRIMITIVES_H

#include "base/array.h"
#include "map/map.h"
#include "taut/box.h"

#define TAUT_DOT UINT64_MAX // In place of a feature's number.

typedef TAUT_ARRAY(taut_point) taut_path;

// What a primitive is a part of.
typedef struct {
    uint64_t feature;
    size_t values; // Where the feature's are, as taut_mvt_add_values left them.
    uint32_t layer;
    taut_part_kind kind;
} taut_primitive_tag;

typedef struct {
    taut_primitive_tag tag;
    taut_box box;
    size_t first, count; // A ring does not repeat its first point.
    bool fills_box;      // It is a ring round all of the box that it was cut to.
} taut_primitive;

// All zeros is empty.
typedef struct {
    taut_primitive *items;
    size_t count, capacity;
    taut_path points;
    taut_path spare[2];
} taut_primitives;

void taut_primitives_free(taut_primitives *primitives);

static inline void taut_primitives_clear(taut_primitives *primitives) {
    primitives->count = primitives->points.count = 0;
}

// These yield false when memory runs out.

// Adds what the box holds of a point, line or ring. A ring stays one ring, which may run to and fro
// along the box's sides. A segment is cut at the same point whatever it is a part of.
bool taut_primitives_add(taut_primitives *primitives, taut_primitive_tag tag,
                         const taut_point *points, size_t count, taut_box box);

// Makes `cut` what the box holds of `primitives`.
bool taut_primitives_cut(const taut_primitives *primitives, taut_box box, taut_primitives *cut);

// Whether nothing but rings that fill the box is left, so that it is the same all over.
bool taut_primitives_are_uniform(const taut_primitives *primitives);

// By layer and feature, with a layer's dots last.
void taut_primitives_sort(taut_primitives *primitives);

#endif
