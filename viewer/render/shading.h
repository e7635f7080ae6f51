// Lays the picture of the ground on the map, lit from the top left of the screen.
#ifndef TAUT_VIEWER_RENDER_SHADING_H
#define TAUT_VIEWER_RENDER_SHADING_H

#include "render/painter.h"
#include "render/style.h"

typedef struct {
    GLuint program;
    gl_mesh mesh;
} shading_pass;

// Free it whatever this returns.
taut_status shading_create(shading_pass *pass, taut_error *error);
void shading_free(shading_pass *pass);

// Between painter_begin and painter_end: blends the style's reliefs over what is there.
taut_status draw_shading(const shading_pass *pass, const painter *p, const map_style *style,
                         taut_error *error);

#endif
