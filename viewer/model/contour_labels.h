// Where contours carry their heights. At each scale the map is cut into square cells, and each cell
// offers its straightest stretch of an index contour. Nothing here knows what is on screen, so
// panning moves no label.
#ifndef TAUT_VIEWER_MODEL_CONTOUR_LABELS_H
#define TAUT_VIEWER_MODEL_CONTOUR_LABELS_H

#include "model/isolines.h"
#include "taut/text.h"

enum { LABEL_CELL = 140, LABEL_SLOTS = 4096 }; // The cell is in pixels.

typedef struct {
    taut_chain_id chain;
    taut_point from, to; // The stretch of it that the label covers.
    double cost;         // Less is better. Infinite if there is no such place.
} label_place;

// All zeros is empty. It remembers the cells of recent frames.
typedef struct {
    struct {
        uint64_t key;
        label_place best;
    } slots[LABEL_SLOTS];
} label_cache;

typedef struct {
    const isolines *lines;
    const bool *hidden; // By layer.
    double pixel;       // In map units.
    uint64_t key;       // Of the two above.
    label_cache *memory;
} label_grid;

// The scale is rounded to half an octave, so that labels also stay through small zooms.
label_grid label_grid_at(const isolines *lines, const bool *hidden, size_t layers, double pixel,
                         label_cache *memory);

// The cell's place, unless one of its neighbours has a better one close by. Cell (0, 0) has its
// lower left corner at the map's origin.
label_place label_in_cell(const label_grid *grid, int64_t column, int64_t row);

// Copies the places that lie on the new contours too, which are of the same layers.
void label_cache_inherit(label_cache *memory, const isolines *lines, const label_cache *before,
                         const isolines *lines_before);

taut_digits height_text(double elevation);

#endif
