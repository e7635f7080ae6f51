#include "render/painter.h"

#include "shaders.h"

#include <cglm/cglm.h>

static const float NEAREST = 1.0F / 16; // Of the centre's depth; the steepest view starts at 1/4.

taut_status painter_create(painter *p, taut_error *error) {
    *p = (painter){0};
    glGenTextures(1, &p->picture);
    glBindTexture(GL_TEXTURE_2D, p->picture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST); // The default needs mipmaps.
    glGenFramebuffers(1, &p->picture_framebuffer);
    TAUT_TRY(gl_program(SHADER_MAP_VERT, NULL, SHADER_PLAIN_FRAG, &p->brushes[BRUSH_PLAIN], error));
    TAUT_TRY(gl_program(SHADER_MAP_VERT, SHADER_STROKE_GEOM, SHADER_STROKE_FRAG,
                        &p->brushes[BRUSH_STROKE], error));
    TAUT_TRY(gl_program(SHADER_MAP_VERT, NULL, SHADER_ONE_INK_FRAG, &p->one_ink_brush, error));
    return gl_program(SHADER_MAP_VERT, NULL, SHADER_DISC_FRAG, &p->brushes[BRUSH_DISC], error);
}

void painter_free(painter *p) {
    for (size_t i = 0; i < BRUSH_COUNT; i++)
        glDeleteProgram(p->brushes[i]);
    glDeleteProgram(p->one_ink_brush);
    glDeleteTextures(1, &p->picture);
    glDeleteFramebuffers(1, &p->picture_framebuffer);
}

void painter_begin(painter *p, surface target, pane place, const taut_view *view) {
    const GLsizei width = (GLsizei)view->width, height = (GLsizei)view->height;
    p->target = target;
    p->view = *view;
    p->left = (GLint)place.corner.x;
    p->bottom = (GLint)target.height - (GLint)place.corner.y - height;
    glBindFramebuffer(GL_FRAMEBUFFER, target.framebuffer);
    glViewport(p->left, p->bottom, width, height);
    const GLint from = (GLint)(place.from * width),
                to = place.to > 0 ? (GLint)(place.to * width) : width;
    glScissor(p->left + from, p->bottom, to - from, height);
    glEnable(GL_SCISSOR_TEST);
}

void painter_end(void) {
    glDisable(GL_BLEND);
    glDisable(GL_SCISSOR_TEST);
}

void painter_picture(painter *p, const colour *pixels) {
    const GLsizei width = (GLsizei)p->view.width, height = (GLsizei)p->view.height;
    glBindTexture(GL_TEXTURE_2D, p->picture);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, p->picture_framebuffer);
    if (p->picture_width != p->view.width || p->picture_height != p->view.height) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, p->picture,
                               0);
        p->picture_width = p->view.width;
        p->picture_height = p->view.height;
    }
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    glBlitFramebuffer(0, 0, width, height, p->left, p->bottom, p->left + width, p->bottom + height,
                      GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, p->target.framebuffer);
}

// The same camera as taut_view_to_screen, for offsets from the centre.
static void camera_matrix(const taut_view *view, mat4 matrix) {
    const float field = glm_rad((float)TAUT_VIEW_FIELD_DEGREES), width = (float)view->width,
                height = (float)view->height;
    const float distance = height / 2 / tanf(field / 2);
    glm_perspective(field, width / height, distance * NEAREST, distance * (float)TAUT_VIEW_FAR,
                    matrix);
    glm_translate_z(matrix, -distance);
    glm_rotate_x(matrix, -glm_rad((float)view->tilt), matrix);
    glm_rotate_z(matrix, glm_rad((float)view->turn), matrix);
    glm_scale_uni(matrix, (float)(1 / view->pixel_size));
}

void painter_set_camera(const painter *p, GLuint program, coordinate_space space) {
    mat4 matrix;
    if (space == SPACE_SCREEN)
        glm_ortho(0, (float)p->view.width, (float)p->view.height, 0, -1, 1, matrix);
    else
        camera_matrix(&p->view, matrix);
    glUseProgram(program);
    glUniformMatrix4fv(glGetUniformLocation(program, "to_clip"), 1, GL_FALSE, matrix[0]);
}

void painter_use(const painter *p, brush_id brush, coordinate_space space, float width,
                 colour ink) {
    const GLuint program = brush == BRUSH_PLAIN && ink.alpha ? p->one_ink_brush : p->brushes[brush];
    const float columns = (float)p->view.width, rows = (float)p->view.height;
    const float sizes[BRUSH_COUNT] = {1, width * p->target.scale, width * p->target.scale + 1};
    const taut_point origin = space == SPACE_MAP ? p->view.centre : (taut_point){0, 0};
    const volatile float x = (float)origin.x, y = (float)origin.y; // As in whole_map.c.
    painter_set_camera(p, program, space);
    glUniform4f(glGetUniformLocation(program, "origin"), x, y, (float)(origin.x - x),
                (float)(origin.y - y));
    glUniform2f(glGetUniformLocation(program, "screen_size"), columns, rows);
    glUniform1f(glGetUniformLocation(program, "width"), sizes[brush]);
    glUniform4f(glGetUniformLocation(program, "one_ink"), (float)ink.red / 255,
                (float)ink.green / 255, (float)ink.blue / 255, 1);
    glVertexAttrib2f(1, 0, 0); // The low half, for meshes that have none.
    glVertexAttrib4Nub(2, ink.red, ink.green, ink.blue, ink.alpha);
    (brush == BRUSH_PLAIN ? glDisable : glEnable)(GL_BLEND);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
}
