// The system's fonts in order of preference, and their glyphs as pictures.
#ifndef TAUT_VIEWER_UI_TYPEFACES_H
#define TAUT_VIEWER_UI_TYPEFACES_H

#include "taut/base.h"

#include <fontconfig/fontconfig.h>
#include <hb-ft.h>

enum { MAX_TYPEFACES = 256, CACHED_GLYPHS = 1024 };

typedef struct {
    FT_Face typeface; // NULL until it is needed.
    hb_font_t *shaper;
    uint32_t size;
    bool is_broken;
} typeface;

typedef struct {
    uint64_t key; // 0 in a free slot.
    uint8_t *coverage;
    int32_t left, top;
    uint32_t width, height;
} glyph;

typedef struct {
    FT_Library library;
    FcConfig *config;
    FcFontSet *choices;
    typeface typefaces[MAX_TYPEFACES];
    glyph glyphs[CACHED_GLYPHS];
} typeface_set;

// The set must start as all zeros. False if no font opens; close it either way.
bool typefaces_open(typeface_set *set);
void typefaces_close(typeface_set *set);

// `preferred` if it has the character, or else the first typeface that has, or else the first of
// all.
uint32_t typeface_for(typeface_set *set, uint32_t character, uint32_t preferred);

hb_font_t *typeface_at_size(typeface_set *set, uint32_t number, uint32_t size);

// At the typeface's present size. It lasts until the next call, and is empty if it cannot be drawn.
const glyph *typeface_glyph(typeface_set *set, uint32_t number, uint32_t glyph_index);

#endif
