#include "gl/headless.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_DEVICES = 16 };

// What is asked for, and how far the search for it has got.
typedef struct {
    headless *gl;
    uint32_t width, height;
    taut_status status; // Of the latest attempt that got as far as a context.
    taut_error *error;
} request;

static bool start_context(headless *gl, EGLDisplay display) {
    // clang-format off
    const EGLint wanted_config[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
                                    EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
    const EGLint wanted_context[] = {
        EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3,
        EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE};
    // clang-format on
    if (display == EGL_NO_DISPLAY || !eglInitialize(display, NULL, NULL))
        return false;
    EGLConfig config;
    EGLint found = 0;
    gl->display = display;
    if (eglBindAPI(EGL_OPENGL_API) && eglChooseConfig(display, wanted_config, &config, 1, &found) &&
        found)
        gl->context = eglCreateContext(display, config, EGL_NO_CONTEXT, wanted_context);
    return gl->context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, gl->context);
}

static bool try_display(request *r, EGLDisplay display) {
    if (start_context(r->gl, display)) {
        r->status = gl_load(r->error);
        if (r->status == TAUT_OK)
            r->status = gl_target_create(&r->gl->screen, r->width, r->height, false, r->error);
    }
    if (r->status != TAUT_OK)
        headless_close(r->gl);
    return r->status == TAUT_OK;
}

static bool has_word(const char *words, const char *word) {
    const size_t length = strlen(word);
    for (const char *at = words; at && (at = strstr(at, word)); at += length)
        if (at[length] == ' ' || !at[length])
            return true;
    return false;
}

// An address from eglGetProcAddress does not mean that the function is there.
static bool has_extension(const char *name) {
    return has_word(eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS), name);
}

// Mesa's switch, which it does not apply to a device that is asked for by name.
static bool wants_software(void) {
    static const char *const yes[] = {"1", "true", "t", "yes", "y"};
    const char *const value = getenv("LIBGL_ALWAYS_SOFTWARE");
    for (size_t i = 0; value && i < sizeof yes / sizeof *yes; i++)
        if (!strcasecmp(value, yes[i]))
            return true;
    return false;
}

static bool is_software(EGLDeviceEXT device) {
    const PFNEGLQUERYDEVICESTRINGEXTPROC query =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT");
    return query && has_word(query(device, EGL_EXTENSIONS), "EGL_MESA_device_software");
}

// Graphics cards first, whatever order the drivers list their devices in.
static bool try_devices(request *r) {
    const PFNEGLQUERYDEVICESEXTPROC query_devices =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    EGLDeviceEXT devices[MAX_DEVICES];
    EGLint count = 0;
    if (!has_extension("EGL_EXT_platform_device") ||
        !(has_extension("EGL_EXT_device_enumeration") || has_extension("EGL_EXT_device_base")) ||
        !query_devices || !query_devices(MAX_DEVICES, devices, &count))
        return false;
    for (uint32_t software = wants_software(); software <= 1; software++)
        for (EGLint i = 0; i < count; i++)
            if (is_software(devices[i]) == software &&
                try_display(r, eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[i], NULL)))
                return true;
    return false;
}

// Each device in turn, which works with every vendor; then Mesa's own way; then a display.
taut_status headless_open(headless *gl, uint32_t width, uint32_t height, taut_error *error) {
    *gl = (headless){0};
    request r = {gl, width, height,
                 TAUT_FAIL(error, TAUT_ERROR_INPUT,
                           "EGL offers no OpenGL 3.3; update the graphics driver, or install Mesa "
                           "(Debian: libegl-mesa0 libgl1-mesa-dri)"),
                 error};
    if (!try_devices(&r) && !(has_extension("EGL_MESA_platform_surfaceless") &&
                              try_display(&r, eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA,
                                                                    EGL_DEFAULT_DISPLAY, NULL))))
        try_display(&r, eglGetDisplay(EGL_DEFAULT_DISPLAY));
    return r.status;
}

void headless_close(headless *gl) {
    if (gl->screen.framebuffer)
        gl_target_free(&gl->screen);
    if (gl->context) {
        eglMakeCurrent(gl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglDestroyContext(gl->display, gl->context);
    }
    if (gl->display)
        eglTerminate(gl->display);
    *gl = (headless){0};
}
