// Saves the frame that was last drawn as a picture. `options` may be NULL.
#ifndef TAUT_VIEWER_APP_SVG_SVG_H
#define TAUT_VIEWER_APP_SVG_SVG_H

#include "app/app.h"
#include "render/png.h"

// The explored map's fills, shading, lines, dots, points and labels, in the pixels of the screen.
taut_status save_svg(app *a, const char *path, const taut_write_options *options,
                     taut_error *error);

#endif
