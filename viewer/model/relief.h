// A raster as the viewer shows it: contours, and a picture of the ground to lay under them.
#ifndef TAUT_VIEWER_MODEL_RELIEF_H
#define TAUT_VIEWER_MODEL_RELIEF_H

#include "model/progress.h"
#include "options/arguments.h"

enum { RELIEF_MESH = 65 }; // Nodes along each side of the mesh.

// All zeros where there is no height.
typedef struct {
    uint8_t east, north; // Of the ground's unit normal, from -1 to 1 as 0 to 255.
    uint8_t height;      // From the lowest to the highest.
    uint8_t cover;       // 255.
} relief_texel;

typedef struct {
    size_t layer;           // That its contours are.
    uint32_t step;          // One in this many of the raster's rows and columns was read.
    uint32_t columns, rows; // Of that reading.
    double interval;
    relief_texel *texels;
    // One line through an even grid of places, row after row, from the middle of the first cell to
    // that of the last. As a map, it can be reprojected with the contours.
    taut_map *mesh;
    uint32_t texture; // OpenGL's name for the texels; 0 until they are first drawn.
} relief;

// How much of a raster is contoured in memory.
typedef struct {
    double cells, vertices;
} relief_limits;

static const relief_limits RELIEF_LIMITS = {16 << 20, 8e6};

// Reads the terrain as finely as the limits allow, and warns if that is not whole. The contours are
// raw. Free both results whatever this returns.
taut_status relief_make(const taut_terrain *terrain, const view_arguments *args,
                        relief_limits limits, progress_sink progress, relief *r,
                        taut_map **contours, taut_error *error);
void relief_free(relief *r);

// hillshade.c: one texel for each height. NULL when memory runs out.
relief_texel *shade_heights(const taut_raster_grid *grid, const float *heights, bool lonlat);

#endif
