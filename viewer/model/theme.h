// The colours. They were chosen to stay apart for the common kinds of colour blindness.
#ifndef TAUT_VIEWER_MODEL_THEME_H
#define TAUT_VIEWER_MODEL_THEME_H

#include "taut/base.h"

// In the order that OpenGL reads.
typedef struct {
    uint8_t red, green, blue, alpha;
} colour;

static const colour NO_COLOUR = {0, 0, 0, 0};

enum { TINT_COUNT = 4 };

typedef struct {
    colour paper, ink;
    colour border; // Between filled polygons.
    colour point, accent, warning, muted;
    colour panel, rule, text, faint_text;
    colour contour, contour_text;
    colour tints[TINT_COUNT], shadow, sunlight; // Of the ground, and partly transparent.
} theme;

extern const theme LIGHT_THEME, DARK_THEME;

enum { CATEGORY_COUNT = 8 };

// In pixels, before the display's scale.
static const float LINE_WIDTH = 1.0F, POINT_DIAMETER = 3.0F;

colour category_colour(uint32_t category);

// Round the colour wheel from 0 to 1, in about one lightness.
colour hue_colour(double hue);

// From dark blue at 0 to yellow at 1, always getting lighter.
colour ramp_colour(double share);

// `share` of the way from `from` to `to`.
colour blend(colour from, colour to, double share);

#endif
