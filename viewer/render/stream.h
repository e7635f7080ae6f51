// Geometry that is new in every frame. Add some, then draw it, which empties the stream.
#ifndef TAUT_VIEWER_RENDER_STREAM_H
#define TAUT_VIEWER_RENDER_STREAM_H

#include "render/painter.h"
#include "taut/array.h"

typedef struct {
    float x, y;
    colour ink;
} stream_vertex;

typedef struct {
    gl_mesh mesh;
    TAUT_ARRAY(stream_vertex) vertices;
    taut_indices indices;
    const painter *painter;
    taut_box visible;
    bool failed; // Memory ran out since it began, and something is missing.
} stream;

stream stream_create(void);
void stream_free(stream *s);

// Call after painter_begin.
void stream_begin(stream *s, const painter *p);

// Adds a line in map coordinates. With `inks`, a segment has the colour of the stronger of its
// ends, which is inks[numbers[i]] for point i, by the alpha.
void stream_line(stream *s, taut_points line, colour ink, const colour *inks,
                 const uint32_t *numbers);
void stream_segments(stream *s, taut_points pairs, colour ink);
void stream_draw_lines(stream *s, brush_id brush, float width);

// Adds a filled shape of four corners, in map coordinates.
void stream_quad(stream *s, const taut_point corners[4], colour ink);
void stream_draw_quads(stream *s);

// All the points for one draw are on screen, or all in map coordinates.
void stream_point(stream *s, taut_point on_screen, colour ink);
void stream_map_points(stream *s, taut_points points, colour ink);
void stream_draw_points(stream *s, brush_id brush, coordinate_space space, float diameter);

void stream_draw_circle(stream *s, taut_point centre, double radius, colour ink);

#endif
