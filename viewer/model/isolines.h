// The chains that are contours: those of any layer with the fields elevation and index.
#ifndef TAUT_VIEWER_MODEL_ISOLINES_H
#define TAUT_VIEWER_MODEL_ISOLINES_H

#include "options/arguments.h"
#include "taut/array.h"
#include "taut/index.h"

typedef enum { NOT_A_CONTOUR, INTERMEDIATE_CONTOUR, INDEX_CONTOUR } contour_kind;

typedef struct {
    contour_kind kind;
    int32_t depression_side; // Round a depression, 1 if that is on the chain's left and -1 if not.
    uint32_t layer, feature;
    double elevation;
    size_t first; // Into `along`.
} isoline;

// The segments of a chain from point `first` to point `last`.
typedef struct {
    taut_box box;
    taut_chain_id chain;
    uint32_t first, last;
} isoline_run;

typedef struct {
    const taut_topology *topology;
    isoline *chains; // NULL if no layer is of contours.
    double *spacing; // By layer: the mean gap between its contours, in map units; 0 if it has none.
    TAUT_ARRAY(float) along; // For each point of each contour, the length of its chain up to there.
    TAUT_ARRAY(isoline_run) runs;
    taut_index index; // Of the runs.
} isolines;

// False when memory runs out. Free them either way.
bool isolines_find(const taut_inputs *in, isolines *found);
void isolines_free(isolines *lines);

// The point of a contour at this length along its chain, or the nearer end.
taut_point isoline_point(const isolines *lines, taut_chain_id chain, double along);

#endif
