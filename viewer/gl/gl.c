#include "gl/gl.h"

#include <string.h>

enum {
    LEAST_SIDE = 2048
}; // Of the stencil's atlas and the sprites. OpenGL 3.3 promises only 1024.

static bool is_llvmpipe;

// OpenGL may hold several errors, and gives one at each call. A lost context may never run dry.
static GLenum take_errors(void) {
    GLenum worst = GL_NO_ERROR, code;
    for (uint32_t i = 0; i < 16 && (code = glGetError()) != GL_NO_ERROR; i++)
        worst = worst == GL_NO_ERROR || code == GL_OUT_OF_MEMORY ? code : worst;
    return worst;
}

// With glewExperimental, GLEW_VERSION_3_3 says only that the functions have addresses.
static bool has_version_3_3(void) {
    GLint major = 0, minor = 0;
    glGetIntegerv(GL_MAJOR_VERSION, &major);
    glGetIntegerv(GL_MINOR_VERSION, &minor);
    return GLEW_VERSION_3_3 && (major > 3 || (major == 3 && minor >= 3));
}

taut_status gl_load(taut_error *error) {
    glewExperimental = GL_TRUE; // Or GLEW skips what a core context has but does not list.
    // GLEW loads OpenGL, and then the extensions of GLX or of EGL, whichever it was built for. That
    // fails if the context is the other's. None of them is used, so its result is not looked at.
    glewInit();
    if (!has_version_3_3())
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "OpenGL 3.3 is not available; " GL_REMEDY);
    if (gl_largest_side() < LEAST_SIDE)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "this OpenGL cannot draw %d pixels a side; " GL_REMEDY, LEAST_SIDE);
    const char *const renderer = (const char *)glGetString(GL_RENDERER);
    is_llvmpipe = renderer && strstr(renderer, "llvmpipe");
    take_errors();        // Loading can leave one behind.
    glDisable(GL_DITHER); // It would change the colours that name shortcuts.
    glEnable(GL_PROGRAM_POINT_SIZE);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    return TAUT_OK;
}

bool gl_is_llvmpipe(void) {
    return is_llvmpipe;
}

void gl_flush_llvmpipe(void) {
    if (is_llvmpipe)
        glFlush();
}

taut_status gl_check(taut_error *error) {
    const GLenum code = take_errors();
    if (code == GL_OUT_OF_MEMORY)
        return TAUT_FAIL(
            error, TAUT_ERROR_MEMORY,
            "the graphics card is out of memory; use a smaller --size or another --engine");
    return code == GL_NO_ERROR ? TAUT_OK
                               : TAUT_FAIL(error, TAUT_ERROR_INPUT,
                                           "OpenGL reports error 0x%04X; " GL_REMEDY, code);
}

uint32_t gl_largest_side(void) {
    GLint limits[4] = {0};
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limits[0]);
    glGetIntegerv(GL_MAX_RENDERBUFFER_SIZE, &limits[1]);
    glGetIntegerv(GL_MAX_VIEWPORT_DIMS, &limits[2]);
    GLint least = limits[0];
    for (size_t i = 1; i < 4; i++)
        least = limits[i] < least ? limits[i] : least;
    return (uint32_t)least;
}

static taut_status attach_shader(GLuint program, GLenum kind, const char *source,
                                 taut_error *error) {
    const GLuint shader = glCreateShader(kind);
    GLint compiled = GL_FALSE;
    char log[512] = "";
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return compiled ? TAUT_OK
                    : TAUT_FAIL(error, TAUT_ERROR_INPUT,
                                "the driver rejects a shader (%s); " GL_REMEDY, log);
}

taut_status gl_program(const char *vertex, const char *geometry, const char *fragment,
                       GLuint *program, taut_error *error) {
    *program = glCreateProgram();
    TAUT_TRY(attach_shader(*program, GL_VERTEX_SHADER, vertex, error));
    if (geometry)
        TAUT_TRY(attach_shader(*program, GL_GEOMETRY_SHADER, geometry, error));
    TAUT_TRY(attach_shader(*program, GL_FRAGMENT_SHADER, fragment, error));
    GLint linked = GL_FALSE;
    char log[512] = "";
    glLinkProgram(*program);
    glGetProgramiv(*program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(*program, sizeof log, NULL, log);
    return linked ? TAUT_OK
                  : TAUT_FAIL(error, TAUT_ERROR_INPUT,
                              "the driver cannot link the shaders (%s); " GL_REMEDY, log);
}

static GLuint attach_buffer(GLenum attachment, GLenum format, uint32_t width, uint32_t height) {
    GLuint buffer;
    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, (GLsizei)width, (GLsizei)height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
    return buffer;
}

taut_status gl_target_create(gl_target *target, uint32_t width, uint32_t height, bool with_stencil,
                             taut_error *error) {
    *target = (gl_target){0};
    const uint32_t limit = gl_largest_side();
    if (width > limit || height > limit)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "this OpenGL draws at most %u pixels a side; use a smaller --size", limit);
    glGenFramebuffers(1, &target->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    target->colour = attach_buffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, width, height);
    if (with_stencil)
        target->depth_stencil =
            attach_buffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, width, height);
    TAUT_TRY(gl_check(error));
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the driver cannot draw off screen at %ux%u; " GL_REMEDY, width, height);
    return TAUT_OK;
}

void gl_target_free(gl_target *target) {
    glDeleteFramebuffers(1, &target->framebuffer);
    glDeleteRenderbuffers(1, &target->colour);
    glDeleteRenderbuffers(1, &target->depth_stencil);
    *target = (gl_target){0};
}

void gl_clear(uint8_t red, uint8_t green, uint8_t blue) {
    glClearColor((float)red / 255, (float)green / 255, (float)blue / 255, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

gl_mesh gl_mesh_create(void) {
    gl_mesh mesh;
    glGenVertexArrays(1, &mesh.array);
    glGenBuffers(1, &mesh.vertices);
    glGenBuffers(1, &mesh.indices);
    gl_mesh_bind(&mesh);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh.indices);
    return mesh;
}

void gl_mesh_bind(const gl_mesh *mesh) {
    glBindVertexArray(mesh->array);
    glBindBuffer(GL_ARRAY_BUFFER, mesh->vertices);
}

void gl_mesh_free(gl_mesh *mesh) {
    glDeleteVertexArrays(1, &mesh->array);
    glDeleteBuffers(1, &mesh->vertices);
    glDeleteBuffers(1, &mesh->indices);
    *mesh = (gl_mesh){0};
}

// OpenGL takes an offset into a buffer in the form of a pointer.
static const void *as_pointer(size_t offset) {
    return (const void *)(uintptr_t)offset; // NOLINT(performance-no-int-to-ptr)
}

void gl_attribute(GLuint location, GLint components, GLenum type, size_t stride, size_t offset) {
    glEnableVertexAttribArray(location);
    glVertexAttribPointer(location, components, type, type == GL_UNSIGNED_BYTE, (GLsizei)stride,
                          as_pointer(offset));
}

void gl_upload(GLenum buffer, const void *items, size_t count, size_t item_size, GLenum usage) {
    glBufferData(buffer, (GLsizeiptr)(count * item_size), items, usage);
}

void gl_draw_indices(GLenum primitive, size_t first, size_t count) {
    const size_t portion = is_llvmpipe ? 12288 : count;
    for (size_t done = 0; done < count; done += portion) {
        if (done)
            gl_flush_llvmpipe();
        glDrawElements(primitive, (GLsizei)(count - done < portion ? count - done : portion),
                       GL_UNSIGNED_INT, as_pointer((first + done) * sizeof(uint32_t)));
    }
}
