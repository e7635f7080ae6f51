#include "render/png.h"

#include "model/theme.h"
#include "taut/array.h"
#include "taut/box.h"

#include <png.h>

static void divide_by_alpha(colour *pixels, size_t count) {
    for (colour *p = pixels; p < pixels + count; p++) {
        uint8_t *const parts[] = {&p->red, &p->green, &p->blue};
        for (size_t i = 0; p->alpha && i < TAUT_COUNT_OF(parts); i++)
            *parts[i] = (uint8_t)taut_min(*parts[i] * 255.0 / p->alpha + 0.5, UINT8_MAX);
    }
}

taut_status encode_png(surface picture, bool alpha, uint8_t **bytes, size_t *size,
                       taut_error *error) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = picture.width,
                       .height = picture.height,
                       .format = alpha ? PNG_FORMAT_RGBA : PNG_FORMAT_RGB};
    const size_t row_size = (alpha ? 4 : 3) * (size_t)picture.width;
    *size = PNG_IMAGE_PNG_SIZE_MAX(image);
    *bytes = malloc(*size);
    void *const pixels = malloc(row_size * picture.height);
    taut_status status = pixels && *bytes ? TAUT_OK : taut_out_of_memory(error);
    if (status == TAUT_OK) {
        glBindFramebuffer(GL_FRAMEBUFFER, picture.framebuffer);
        glReadPixels(0, 0, (GLsizei)picture.width, (GLsizei)picture.height,
                     alpha ? GL_RGBA : GL_RGB, GL_UNSIGNED_BYTE, pixels);
        status = gl_check(error);
    }
    if (status == TAUT_OK && alpha)
        divide_by_alpha(pixels, (size_t)picture.width * picture.height);
    // The negative stride says that the bottom row comes first.
    if (status == TAUT_OK && !png_image_write_to_memory(&image, *bytes, size, false, pixels,
                                                        -(png_int_32)row_size, NULL))
        status = TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                           "cannot encode the picture (%s); use a smaller --size", image.message);
    free(pixels);
    return status;
}

taut_status save_png(surface picture, const char *path, const taut_write_options *options,
                     taut_error *error) {
    uint8_t *bytes;
    size_t size;
    taut_status status =
        taut_error_prefix(error, encode_png(picture, false, &bytes, &size, error), path);
    if (status == TAUT_OK)
        status = taut_file_write(path, bytes, size, options, error);
    free(bytes);
    return status;
}
