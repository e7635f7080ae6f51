// The slope ladders of each layer, indexed for drawing.
#ifndef TAUT_VIEWER_MODEL_LADDERS_H
#define TAUT_VIEWER_MODEL_LADDERS_H

#include "model/progress.h"
#include "options/arguments.h"
#include "taut/array.h"
#include "taut/index.h"

typedef struct {
    taut_box box;
    double width;    // The mean length of its rungs.
    uint32_t number; // For taut_ladders_at.
} placed_ladder;

typedef struct {
    taut_ladders *all;
    TAUT_ARRAY(placed_ladder) placed; // Those with more than one rung.
    taut_index index;
} layer_ladders;

typedef struct {
    layer_ladders *layers; // NULL until they are found.
    size_t count;
} ladder_list;

// Each map by itself, so that a road does not cut the ladders of the contours under it. Free the
// list whatever this returns.
taut_status ladders_find(const taut_inputs *in, uint32_t threads, progress_sink progress,
                         ladder_list *list, taut_error *error);
void ladders_free(ladder_list *list);

#endif
