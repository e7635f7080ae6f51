// SVG cannot draw a texture in perspective, so the shaded ground goes in as a picture of the view.
#include "app/svg/paths.h"
#include "render/png.h"

static void put_base64(FILE *file, const uint8_t *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        uint32_t group = 0;
        for (size_t i = at; i < at + 3; i++)
            group = group << 8 | (i < size ? bytes[i] : 0U);
        for (size_t i = 0; i < 4; i++)
            fputc(at + i <= size ? digits[group >> (18 - 6 * i) & 63] : '=', file);
    }
}

static taut_status draw_alone(app *a, surface target, taut_error *error) {
    render_context *const rc = &a->renderer.context;
    painter_begin(&rc->painter, target, (pane){0}, &a->settings.view);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    const taut_status status = draw_shading(&rc->shading, &rc->painter, &a->settings.style, error);
    painter_end();
    return status;
}

taut_status svg_shading(app *a, FILE *file, taut_error *error) {
    const uint32_t width = a->settings.view.width, height = a->settings.view.height;
    if (!a->settings.style.relief_count)
        return TAUT_OK;
    gl_target buffer;
    uint8_t *bytes = NULL;
    size_t size;
    taut_status status = gl_target_create(&buffer, width, height, false, error);
    const surface target = {buffer.framebuffer, width, height, 1};
    if (status == TAUT_OK)
        status = draw_alone(a, target, error);
    if (status == TAUT_OK)
        status = encode_png(target, true, &bytes, &size, error);
    if (status == TAUT_OK) {
        fprintf(file,
                "<image width=\"%u\" height=\"%u\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
                "xlink:href=\"data:image/png;base64,",
                width, height);
        put_base64(file, bytes, size);
        fputs("\"/>\n", file);
    }
    free(bytes);
    gl_target_free(&buffer);
    return status;
}
