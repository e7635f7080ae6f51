// OpenGL 3.3 core: loading it, and the few kinds of object that the viewer makes.
// Everything here and in the folders that use it needs a current context.
#ifndef TAUT_VIEWER_GL_GL_H
#define TAUT_VIEWER_GL_GL_H

#include "taut/error.h"

#include <GL/glew.h>

#define GL_REMEDY                                                                                  \
    "update the graphics driver, or install Mesa (Debian: libgl1-mesa-dri) and set "               \
    "LIBGL_ALWAYS_SOFTWARE=1"

// Call once the context is current.
taut_status gl_load(taut_error *error);

// Whether Mesa's llvmpipe draws. It uses the processor, so to wait for it loses no time.
bool gl_is_llvmpipe(void);

// llvmpipe sets lines up on this thread, and fills them on others once flushed, so flushing early
// lets both overlap. That would only slow a graphics card, so there this does nothing.
void gl_flush_llvmpipe(void);

// Fails if OpenGL has reported an error since the last call.
taut_status gl_check(taut_error *error);

// In pixels, of a texture, a buffer and a viewport alike.
uint32_t gl_largest_side(void);

// `geometry` may be NULL.
taut_status gl_program(const char *vertex, const char *geometry, const char *fragment,
                       GLuint *program, taut_error *error);

// A framebuffer of 8-bit RGBA, with depth and stencil if asked. Free it whatever creation returns.
typedef struct {
    GLuint framebuffer, colour, depth_stencil;
} gl_target;

taut_status gl_target_create(gl_target *target, uint32_t width, uint32_t height, bool with_stencil,
                             taut_error *error);
void gl_target_free(gl_target *target);

// Something to draw on: a gl_target, or the window as framebuffer 0.
typedef struct {
    GLuint framebuffer;
    uint32_t width, height;
    float scale; // Of the display: its pixels in one of ours.
} surface;

// Fills the bound framebuffer, as far as the scissor allows, with an opaque colour.
void gl_clear(uint8_t red, uint8_t green, uint8_t blue);

// A vertex array with its vertex and index buffers. Binding it binds all three.
typedef struct {
    GLuint array, vertices, indices;
} gl_mesh;

gl_mesh gl_mesh_create(void); // Leaves it bound.
void gl_mesh_bind(const gl_mesh *mesh);
void gl_mesh_free(gl_mesh *mesh);

// Describes an attribute of the bound mesh. Bytes are read as fractions of 255.
void gl_attribute(GLuint location, GLint components, GLenum type, size_t stride, size_t offset);

// Replaces the contents of the bound GL_ARRAY_BUFFER or GL_ELEMENT_ARRAY_BUFFER.
void gl_upload(GLenum buffer, const void *items, size_t count, size_t item_size, GLenum usage);

// Draws `count` of the bound mesh's 32-bit indices, as separate points, lines or triangles.
void gl_draw_indices(GLenum primitive, size_t first, size_t count);

#endif
