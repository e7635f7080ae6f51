#include "window/window.h"

#include "app/internal.h"
#include "options/json_report.h"
#include "options/messages.h"
#include "taut/box.h"
#include "taut/text.h"
#include "window/input.h"

#include <stdio.h>
#include <string.h>

// A large re-test is spread over frames. Meanwhile its pieces stay at their tier, which is valid.
static const double STENCIL_SECONDS = 0.008;

static const char *glfw_complaint(void) {
    const char *description = NULL;
    glfwGetError(&description);
    return description ? description : "no reason given";
}

static taut_status find_display(taut_error *error) {
    glfwInitHint(GLFW_COCOA_CHDIR_RESOURCES, GLFW_FALSE); // The files are named from here.
    if (!glfwInit())
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "there is no display to open a window on (%s); use a desktop or `ssh -X`, "
                         "or draw to a file with `taut render FILE -o map.png`",
                         glfw_complaint());
    return TAUT_OK;
}

static taut_status open_window(const view_arguments *args, GLFWwindow **window, taut_error *error) {
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
    glfwWindowHint(GLFW_ALPHA_BITS, 0); // Or a Wayland compositor may let the desktop show through.
    glfwWindowHint(GLFW_DEPTH_BITS, 0);
    glfwWindowHint(GLFW_STENCIL_BITS, 0); // The stencil test has a buffer of its own.
    glfwWindowHint(GLFW_SCALE_TO_MONITOR, !args->size.given);
    glfwWindowHintString(GLFW_X11_CLASS_NAME, "taut"); // As the desktop entry has it.
    glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "taut");
#ifdef GLFW_WAYLAND_APP_ID // From GLFW 3.4.
    glfwWindowHintString(GLFW_WAYLAND_APP_ID, "taut");
#endif

    *window =
        glfwCreateWindow((int)args->size.values[0], (int)args->size.values[1], "taut", NULL, NULL);
    if (!*window)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the display offers no OpenGL 3.3 (%s); " GL_REMEDY, glfw_complaint());
    glfwMakeContextCurrent(*window);
    glfwSwapInterval(1);
    return gl_load(error);
}

// The view at closing, which a script can hand to `taut render`.
static void report_json(const frame_settings *settings) {
    const taut_view *const view = &settings->view;
    json_report report = {0};
    json_open(&report, NULL, '{');
    json_text(&report, "engine", ENGINE_NAMES[settings->engine]);
    json_box(&report, "bbox", view_bbox(view));
    json_number(&report, "pixel_size", view->pixel_size);
    json_number(&report, "tilt", view->tilt);
    json_number(&report, "turn", view->turn);
    json_close(&report, '}');
}

static void wait_for_events(double seconds) {
    if (seconds == 0)
        glfwPollEvents();
    else if (isinf(seconds))
        glfwWaitEvents();
    else
        glfwWaitEventsTimeout(seconds);
}

// GLFW takes only UTF-8, which neither a file's name nor text that was cut short need be.
static void set_title(GLFWwindow *window, phrase title) {
    for (char *at = title.text; *at; at += taut_utf8_length(at))
        if (!taut_utf8_length(at))
            *at = '?';
    glfwSetWindowTitle(window, title.text);
}

static taut_status run_loop(GLFWwindow *window, app *a, input *in, taut_error *error) {
    phrase title = {""};
    double last_time = seconds_now(), idle = 0;
    while (!glfwWindowShouldClose(window) && !a->wants_to_close) {
        const double now = seconds_now();
        // Time spent idle must not advance a movement that has only just begun.
        const bool has_changed = app_advance(a, isinf(idle) ? 1.0 / 60 : now - last_time);
        last_time = now;
        if (has_changed || in->needs_drawing) {
            in->needs_drawing = false;
            TAUT_TRY(app_draw(a, error));
            glfwSwapBuffers(window);
        }
        idle = app_idle_time(a);
        const phrase state = describe(a);
        if (idle > 0 && strcmp(state.text, title.text) != 0) {
            title = state;
            set_title(window, title);
        }
        wait_for_events(idle);
    }
    return TAUT_OK;
}

static taut_status run_app(GLFWwindow *window, app *a, input *in, const view_arguments *args,
                           bool is_sample, taut_error *error) {
    a->is_interactive = true;
    a->has_panel = !args->no_panel;
    a->settings.stencil_budget = STENCIL_SECONDS;
    a->settings.prefetches = true;
    a->settings.finish_steps = gl_is_llvmpipe();
    input_attach(in, window, a);
    a->shows_sample = is_sample;
    if (is_sample && !args->tour)
        app_show_message(
            a, false,
            phrase_of(
                "This is the sample. Drop your own map on the window, or run: taut view FILE"));
    TAUT_TRY(run_loop(window, a, in, error));
    motion_advance(&a->motion, INFINITY, &a->settings.view, app_bounds(a));
    if (args->common.json)
        report_json(&a->settings);
    return TAUT_OK;
}

// Loading cannot be interrupted, and has nothing to lose. Saving is seen through.
static void leave_worker(app *a, int exit_code) {
    while (a->worker.is_busy && a->job.kind == JOB_SAVE && !app_update_jobs(a))
        glfwWaitEventsTimeout(0.1);
    if (a->worker.is_busy) {
        fflush(stdout);
        _Exit(exit_code);
    }
}

taut_status run_window(const view_arguments *args, bool is_sample, taut_error *error) {
    GLFWwindow *window = NULL;
    app a;
    input in;
    taut_status status = find_display(error);
    if (status == TAUT_OK) {
        app_begin(&a, args);
        a.worker.wake = glfwPostEmptyEvent;
        app_open(&a, (const char *const *)args->common.files, args->common.file_count);
        app_open_early(&a);
        status = open_window(args, &window, error);
        if (status == TAUT_OK)
            status = app_attach(&a, (surface){0, 1, 1, 1}, error);
        if (status == TAUT_OK)
            status = run_app(window, &a, &in, args, is_sample, error);
        if (a.worker.is_busy)
            leave_worker(&a, status == TAUT_OK ? EXIT_DONE : exit_code_for(status, error));
        if (status == TAUT_OK && !app_is_open(&a))
            status = TAUT_FAIL(error, TAUT_ERROR_INPUT, "no map was opened");
        app_free(&a);
    }
    glfwTerminate();
    return status;
}
