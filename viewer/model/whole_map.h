// The engine `none`: every vertex of every chain, as line strips from static buffers.
#ifndef TAUT_VIEWER_MODEL_WHOLE_MAP_H
#define TAUT_VIEWER_MODEL_WHOLE_MAP_H

#include "gl/gl.h"
#include "taut/lod.h"

// All zeros until it is uploaded.
typedef struct {
    gl_mesh mesh;
    GLint *firsts;
    GLsizei *counts;
    size_t strip_count, line_vertex_count, point_count;
} whole_map;

// Free it whatever this returns.
taut_status whole_map_upload(whole_map *map, const taut_topology *topology, taut_error *error);
void whole_map_free(whole_map *map);
#endif
