// Turns the files that are named into layers. A vector file is one, and so are the contours of each
// mosaic of rasters, in the place of its first file.
#ifndef TAUT_VIEWER_MODEL_LAYERS_H
#define TAUT_VIEWER_MODEL_LAYERS_H

#include "model/relief.h"
#include "options/arguments.h"
#include "taut/array.h"

typedef TAUT_ARRAY(relief) relief_list;

// Free both results whatever this returns.
taut_status read_layers(const view_arguments *args, progress_sink progress, taut_inputs *in,
                        relief_list *reliefs, taut_error *error);

void free_reliefs(relief_list *reliefs);

// Reads vector files alone, and builds no topology. Free them whatever this returns.
taut_status read_maps(const view_arguments *args, taut_inputs *in, taut_error *error);

#endif
