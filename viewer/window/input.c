#include "window/input.h"

#include "app/events.h"
#include "taut/box.h"

static app *touched(GLFWwindow *window) {
    input *const in = glfwGetWindowUserPointer(window);
    in->needs_drawing = true;
    return in->app;
}

// By character, so that the keys are the same on every keyboard layout.
static void on_character(GLFWwindow *window, unsigned int character) {
    app_key(touched(window), (int32_t)character);
}

static void on_key(GLFWwindow *window, int key, int scancode, int event, int modifiers) {
    static const int32_t keys[][2] = {{GLFW_KEY_LEFT, KEY_LEFT},
                                      {GLFW_KEY_RIGHT, KEY_RIGHT},
                                      {GLFW_KEY_UP, KEY_UP},
                                      {GLFW_KEY_DOWN, KEY_DOWN},
                                      {GLFW_KEY_PAGE_UP, KEY_PAGE_UP},
                                      {GLFW_KEY_PAGE_DOWN, KEY_PAGE_DOWN},
                                      {GLFW_KEY_HOME, KEY_HOME},
                                      {GLFW_KEY_ESCAPE, KEY_ESCAPE},
                                      {GLFW_KEY_ENTER, KEY_ENTER},
                                      {GLFW_KEY_KP_ENTER, KEY_ENTER},
                                      {GLFW_KEY_BACKSPACE, KEY_BACKSPACE},
                                      {GLFW_KEY_TAB, KEY_TAB}};
    (void)scancode;
    for (size_t i = 0; event != GLFW_RELEASE && !(modifiers & (GLFW_MOD_ALT | GLFW_MOD_SUPER)) &&
                       i < TAUT_COUNT_OF(keys);
         i++)
        if (key == keys[i][0])
            app_key(touched(window), keys[i][1]);
}

static void on_cursor(GLFWwindow *window, double x, double y) {
    app *const a = touched(window);
    int width, height;
    glfwGetWindowSize(window, &width, &height); // On some displays, not in pixels.
    app_pointer_moved(a, (taut_point){x * a->target.width / taut_max(width, 1),
                                      y * a->target.height / taut_max(height, 1)});
}

static void on_enter(GLFWwindow *window, int has_entered) {
    app *const a = touched(window);
    if (!has_entered)
        app_pointer_left(a);
}

static void on_button(GLFWwindow *window, int which, int event, int modifiers) {
    (void)modifiers;
    if (which > GLFW_MOUSE_BUTTON_MIDDLE) // Back, forward and the like.
        return;
    double x, y;
    glfwGetCursorPos(window, &x, &y);
    if (touched(window)->ui.pointer.x < 0) // It has not moved since the window opened.
        on_cursor(window, x, y);
    app_button(touched(window), which == GLFW_MOUSE_BUTTON_RIGHT, event == GLFW_PRESS);
}

static void on_wheel(GLFWwindow *window, double sideways, double up) {
    (void)sideways;
    app_wheel(touched(window), up);
}

static void on_drop(GLFWwindow *window, int count, const char **paths) {
    app_open(touched(window), paths, (size_t)count);
}

static void on_refresh(GLFWwindow *window) {
    touched(window);
}

static void on_resize(GLFWwindow *window, int width, int height) {
    app *const a = touched(window);
    a->target.width = (uint32_t)taut_clamp(width, 1, TAUT_VIEW_MAX_SIDE);
    a->target.height = (uint32_t)taut_clamp(height, 1, TAUT_VIEW_MAX_SIDE);
    a->panel_scroll = 0;
}

static void on_scale(GLFWwindow *window, float x, float y) {
    touched(window)->target.scale = (float)taut_clamp(taut_max(x, y), 1, 4);
}

void input_attach(input *in, GLFWwindow *window, app *a) {
    *in = (input){a, true};
    glfwSetWindowUserPointer(window, in);
    glfwSetCharCallback(window, on_character);
    glfwSetKeyCallback(window, on_key);
    glfwSetCursorPosCallback(window, on_cursor);
    glfwSetCursorEnterCallback(window, on_enter);
    glfwSetMouseButtonCallback(window, on_button);
    glfwSetScrollCallback(window, on_wheel);
    glfwSetDropCallback(window, on_drop);
    glfwSetWindowRefreshCallback(window, on_refresh);
    glfwSetFramebufferSizeCallback(window, on_resize);
    glfwSetWindowContentScaleCallback(window, on_scale);

    int width, height;
    float x_scale, y_scale;
    double x, y;
    glfwGetFramebufferSize(window, &width, &height);
    glfwGetWindowContentScale(window, &x_scale, &y_scale);
    glfwGetCursorPos(window, &x, &y);
    on_resize(window, width, height);
    on_scale(window, x_scale, y_scale);
    on_cursor(window, x, y);
}
