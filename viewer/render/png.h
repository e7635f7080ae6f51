// What has been drawn on a surface, as a PNG.
#ifndef TAUT_VIEWER_RENDER_PNG_H
#define TAUT_VIEWER_RENDER_PNG_H

#include "gl/gl.h"
#include "taut/file.h"

// `options` may be NULL.
taut_status save_png(surface picture, const char *path, const taut_write_options *options,
                     taut_error *error);

// Reads the surface as a PNG, into new memory. Free that whatever this returns. With `alpha`, the
// surface's colours are multiplied by it.
taut_status encode_png(surface picture, bool alpha, uint8_t **bytes, size_t *size,
                       taut_error *error);

#endif
