// A scene that is made of an excerpt of a tile file, and of the maps beside it.
#ifndef TAUT_VIEWER_MODEL_TILES_EXCERPT_H
#define TAUT_VIEWER_MODEL_TILES_EXCERPT_H

#include "model/scene.h"

// Uses the worker's half of the source, and no OpenGL. The scene is ranked, and borrows the source.
taut_status scene_excerpt(tile_source *source, const excerpt_request *request,
                          const view_arguments *args, scene **made, taut_error *error);

// Opens the source, and makes its overview. Free the source whatever this returns.
taut_status scene_open_tiles(const view_arguments *args, excerpt_contents contents,
                             progress_sink progress, tile_source **source, scene **overview,
                             taut_error *error);

// Takes over what the user has set, and the places of the contours' heights.
void scene_inherit(scene *s, const scene *before);

#endif
