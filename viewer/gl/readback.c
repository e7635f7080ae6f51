#include "gl/readback.h"

void gl_readback_start(gl_readback *r, uint32_t x, uint32_t y, uint32_t width, uint32_t height) {
    if (!r->buffer)
        glGenBuffers(1, &r->buffer);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, r->buffer);
    r->size = (size_t)width * height * sizeof(uint32_t);
    if (r->size > r->capacity) {
        gl_upload(GL_PIXEL_PACK_BUFFER, NULL, r->size, 1, GL_STREAM_READ);
        r->capacity = r->size;
    }
    glReadPixels((GLint)x, (GLint)y, (GLsizei)width, (GLsizei)height, GL_RGBA, GL_UNSIGNED_BYTE,
                 NULL);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    glDeleteSync(r->fence);
    r->fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
}

// A fence that has failed counts as ready, so that mapping goes ahead and the error is reported.
bool gl_readback_is_ready(const gl_readback *r) {
    return glClientWaitSync(r->fence, GL_SYNC_FLUSH_COMMANDS_BIT, 0) != GL_TIMEOUT_EXPIRED;
}

taut_status gl_readback_map(const gl_readback *r, const uint32_t **pixels, taut_error *error) {
    glBindBuffer(GL_PIXEL_PACK_BUFFER, r->buffer);
    *pixels = glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, (GLsizeiptr)r->size, GL_MAP_READ_BIT);
    if (*pixels)
        return TAUT_OK;
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    TAUT_TRY(gl_check(error));
    return TAUT_FAIL(error, TAUT_ERROR_INPUT, "OpenGL cannot read pixels back; " GL_REMEDY);
}

void gl_readback_unmap(void) {
    glUnmapBuffer(GL_PIXEL_PACK_BUFFER);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
}

void gl_readback_free(gl_readback *r) {
    glDeleteSync(r->fence);
    glDeleteBuffers(1, &r->buffer);
    *r = (gl_readback){0};
}
