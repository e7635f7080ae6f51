// Where each feature's label goes.
#ifndef TAUT_VIEWER_MODEL_ANCHORS_H
#define TAUT_VIEWER_MODEL_ANCHORS_H

#include "options/arguments.h"
#include "taut/array.h"

typedef struct {
    taut_point at;
    double room; // In map units: how wide a label the feature can carry. 0 for a point.
    uint32_t layer, feature;
} anchor;

typedef TAUT_ARRAY(anchor) anchor_list;

// Most room first. False when memory runs out.
bool find_anchors(const taut_inputs *in, anchor_list *anchors);

void sort_anchors(anchor_list *anchors);

// The feature's largest polygon's shell, or else its largest line, or its first point. It has no
// points if the feature has none.
taut_part main_part(const taut_map *map, size_t feature);

#endif
