// The points, lines and rings of features on their way into tiles, and cutting them to a box.
#ifndef TAUT_IO_PMTILES_FIGURES_H
#define TAUT_IO_PMTILES_FIGURES_H

#include "base/array.h"
#include "map/map.h"
#include "taut/box.h"

#define TAUT_DOT UINT64_MAX // In place of a feature's number.

typedef TAUT_ARRAY(taut_point) taut_path;

// What a figure is a part of.
typedef struct {
    uint64_t feature;
    size_t values; // Where the feature's are, as taut_mvt_add_values left them.
    uint32_t layer;
    taut_part_kind kind;
} taut_figure_tag;

typedef struct {
    taut_figure_tag tag;
    taut_box box;
    size_t first, count; // A ring does not repeat its first point.
    bool fills_box;      // It is a ring round all of the box that it was cut to.
} taut_figure;

// All zeros is empty.
typedef struct {
    taut_figure *items;
    size_t count, capacity;
    taut_path points;
    taut_path spare[2];
} taut_figures;

void taut_figures_free(taut_figures *figures);

static inline void taut_figures_clear(taut_figures *figures) {
    figures->count = figures->points.count = 0;
}

// These yield false when memory runs out.

// Adds what the box holds of a point, line or ring. A ring stays one ring, which may run to and fro
// along the box's sides. A segment is cut at the same point whatever it is a part of.
bool taut_figures_add(taut_figures *figures, taut_figure_tag tag, const taut_point *points,
                      size_t count, taut_box box);

// Makes `cut` what the box holds of `figures`.
bool taut_figures_cut(const taut_figures *figures, taut_box box, taut_figures *cut);

// Whether nothing but rings that fill the box is left, so that it is the same all over.
bool taut_figures_are_plain(const taut_figures *figures);

// By layer and feature, with a layer's dots last.
void taut_figures_sort(taut_figures *figures);

#endif
