// Lines are clipped and moved to the view's centre in doubles, so what reaches the GPU is small
// enough for floats at any zoom.
#include "render/stream.h"

#include "model/view.h"
#include "taut/box.h"

#include <string.h>

enum { CIRCLE_SIDES = 96 };

stream stream_create(void) {
    const stream s = {.mesh = gl_mesh_create()};
    gl_attribute(0, 2, GL_FLOAT, sizeof(stream_vertex), offsetof(stream_vertex, x));
    gl_attribute(2, 4, GL_UNSIGNED_BYTE, sizeof(stream_vertex), offsetof(stream_vertex, ink));
    return s;
}

void stream_free(stream *s) {
    gl_mesh_free(&s->mesh);
    free(s->vertices.items);
    free(s->indices.items);
}

void stream_begin(stream *s, const painter *p) {
    s->painter = p;
    s->visible = visible_box(&p->view);
    s->failed = false;
    s->vertices.count = s->indices.count = 0;
}

static bool make_room(stream *s, size_t count) {
    s->failed |= !TAUT_RESERVE(s->vertices, count) || !TAUT_RESERVE(s->indices, count);
    return !s->failed;
}

static uint32_t add_vertex(stream *s, taut_point p, taut_point origin, colour ink) {
    s->vertices.items[s->vertices.count] =
        (stream_vertex){(float)(p.x - origin.x), (float)(p.y - origin.y), ink};
    return (uint32_t)s->vertices.count++;
}

// A segment takes the ink of its second vertex.
void stream_line(stream *s, taut_points line, colour ink, const colour *inks,
                 const uint32_t *numbers) {
    if (!make_room(s, 2 * line.count))
        return;
    const taut_point origin = s->painter->view.centre;
    bool joined = false; // Whether the last vertex added is where the next segment starts.
    for (size_t i = 1; i < line.count; i++) {
        taut_point a = line.items[i - 1], b = line.items[i];
        const bool ends_inside = taut_box_holds(s->visible, b);
        if (inks) {
            ink = inks[numbers[inks[numbers[i]].alpha >= inks[numbers[i - 1]].alpha ? i : i - 1]];
            ink.alpha = UINT8_MAX;
        }
        if ((joined && ends_inside) || taut_box_clip(s->visible, &a, &b)) {
            s->indices.items[s->indices.count++] =
                joined ? (uint32_t)s->vertices.count - 1 : add_vertex(s, a, origin, ink);
            s->indices.items[s->indices.count++] = add_vertex(s, b, origin, ink);
        }
        joined = ends_inside;
    }
}

void stream_segments(stream *s, taut_points pairs, colour ink) {
    for (size_t i = 0; i + 1 < pairs.count; i += 2)
        stream_line(s, (taut_points){pairs.items + i, 2}, ink, NULL, NULL);
}

// False if there is nothing to draw.
static bool upload(stream *s, brush_id brush, coordinate_space space, float width) {
    if (!s->vertices.count)
        return false;
    colour ink = s->vertices.items[0].ink;
    for (size_t i = 1; ink.alpha && i < s->vertices.count; i++)
        if (memcmp(&s->vertices.items[i].ink, &ink, sizeof ink) != 0)
            ink = NO_COLOUR;
    painter_use(s->painter, brush, space, width, ink);
    gl_mesh_bind(&s->mesh);
    gl_upload(GL_ARRAY_BUFFER, s->vertices.items, s->vertices.count, sizeof(stream_vertex),
              GL_STREAM_DRAW);
    return true;
}

void stream_draw_lines(stream *s, brush_id brush, float width) {
    if (upload(s, brush, SPACE_CENTRED, width)) {
        gl_upload(GL_ELEMENT_ARRAY_BUFFER, s->indices.items, s->indices.count, sizeof(uint32_t),
                  GL_STREAM_DRAW);
        gl_draw_indices(GL_LINES, 0, s->indices.count);
    }
    s->vertices.count = s->indices.count = 0;
}

void stream_quad(stream *s, const taut_point corners[4], colour ink) {
    static const uint8_t triangles[] = {0, 1, 2, 0, 2, 3};
    if (make_room(s, sizeof triangles))
        for (size_t i = 0; i < sizeof triangles; i++)
            add_vertex(s, corners[triangles[i]], s->painter->view.centre, ink);
}

void stream_draw_quads(stream *s) {
    if (upload(s, BRUSH_PLAIN, SPACE_CENTRED, 1))
        glDrawArrays(GL_TRIANGLES, 0, (GLsizei)s->vertices.count);
    s->vertices.count = 0;
}

void stream_point(stream *s, taut_point on_screen, colour ink) {
    if (make_room(s, 1))
        add_vertex(s, on_screen, (taut_point){0, 0}, ink);
}

void stream_map_points(stream *s, taut_points points, colour ink) {
    for (size_t i = 0; i < points.count; i++)
        if (taut_box_holds(s->visible, points.items[i]) && make_room(s, 1))
            add_vertex(s, points.items[i], s->painter->view.centre, ink);
}

void stream_draw_points(stream *s, brush_id brush, coordinate_space space, float diameter) {
    if (upload(s, brush, space, diameter))
        glDrawArrays(GL_POINTS, 0, (GLsizei)s->vertices.count);
    s->vertices.count = 0;
}

void stream_draw_circle(stream *s, taut_point centre, double radius, colour ink) {
    for (size_t i = 0; i < CIRCLE_SIDES; i++) {
        const double angle = 2 * M_PI * (double)i / CIRCLE_SIDES;
        stream_point(
            s, (taut_point){centre.x + radius * cos(angle), centre.y + radius * sin(angle)}, ink);
    }
    if (upload(s, BRUSH_STROKE, SPACE_SCREEN, 2))
        glDrawArrays(GL_LINE_LOOP, 0, CIRCLE_SIDES);
    s->vertices.count = 0;
}
