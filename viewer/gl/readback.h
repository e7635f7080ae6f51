// Reads pixels through a pixel buffer object, so that the processor can go on while the graphics
// card draws and copies them.
#ifndef TAUT_VIEWER_GL_READBACK_H
#define TAUT_VIEWER_GL_READBACK_H

#include "gl/gl.h"

// Start with all zeros.
typedef struct {
    GLuint buffer;
    size_t size, capacity; // Bytes.
    GLsync fence;
} gl_readback;

// Asks for a rectangle of the bound framebuffer, in place of any earlier one.
void gl_readback_start(gl_readback *r, uint32_t x, uint32_t y, uint32_t width, uint32_t height);

// Never waits.
bool gl_readback_is_ready(const gl_readback *r);

// Waits for the pixels, as RGBA from the bottom row. They last until gl_readback_unmap, which must
// come before any other use of OpenGL.
taut_status gl_readback_map(const gl_readback *r, const uint32_t **pixels, taut_error *error);
void gl_readback_unmap(void);

void gl_readback_free(gl_readback *r);

#endif
