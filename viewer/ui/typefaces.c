#include "ui/typefaces.h"

#include "taut/hash.h"

#include <stdlib.h>
#include <string.h>

static const FT_Int32 LOADING = FT_LOAD_NO_BITMAP | FT_LOAD_TARGET_LIGHT;

static uint32_t face_count(const typeface_set *set) {
    return set->choices->nfont < MAX_TYPEFACES ? (uint32_t)set->choices->nfont : MAX_TYPEFACES;
}

static bool open_face(typeface_set *set, uint32_t number) {
    typeface *const f = &set->typefaces[number];
    FcChar8 *path;
    int index = 0;
    if (f->typeface || f->is_broken)
        return !f->is_broken;
    FcPatternGetInteger(set->choices->fonts[number], FC_INDEX, 0, &index);
    f->is_broken =
        FcPatternGetString(set->choices->fonts[number], FC_FILE, 0, &path) != FcResultMatch ||
        FT_New_Face(set->library, (const char *)path, index, &f->typeface) != 0 ||
        !FT_IS_SCALABLE(f->typeface);
    if (!f->is_broken) {
        f->shaper = hb_ft_font_create(f->typeface, NULL);
        hb_ft_font_set_load_flags(f->shaper, FT_LOAD_NO_BITMAP | FT_LOAD_NO_HINTING);
    }
    return !f->is_broken;
}

bool typefaces_open(typeface_set *set) {
    set->config = FcInitLoadConfigAndFonts();
    FcPattern *const wanted =
        set->config ? FcNameParse((const FcChar8 *)"sans-serif:scalable=true") : NULL;
    FcResult result;
    if (wanted && FcConfigSubstitute(set->config, wanted, FcMatchPattern)) {
        FcDefaultSubstitute(wanted);
        set->choices = FcFontSort(set->config, wanted, FcTrue, NULL, &result);
    }
    if (wanted)
        FcPatternDestroy(wanted);
    return set->choices && set->choices->nfont && FT_Init_FreeType(&set->library) == 0 &&
           open_face(set, 0);
}

void typefaces_close(typeface_set *set) {
    for (size_t i = 0; i < CACHED_GLYPHS; i++)
        free(set->glyphs[i].coverage);
    for (size_t i = 0; i < MAX_TYPEFACES; i++)
        hb_font_destroy(set->typefaces[i].shaper);
    if (set->library)
        FT_Done_FreeType(set->library);
    if (set->choices)
        FcFontSetDestroy(set->choices);
    if (set->config)
        FcConfigDestroy(set->config);
}

static bool has_character(typeface_set *set, uint32_t number, uint32_t character) {
    FcCharSet *characters;
    return FcPatternGetCharSet(set->choices->fonts[number], FC_CHARSET, 0, &characters) ==
               FcResultMatch &&
           FcCharSetHasChar(characters, character) && open_face(set, number);
}

uint32_t typeface_for(typeface_set *set, uint32_t character, uint32_t preferred) {
    if (has_character(set, preferred, character))
        return preferred;
    for (uint32_t number = 0; number < face_count(set); number++)
        if (has_character(set, number, character))
            return number;
    return 0;
}

hb_font_t *typeface_at_size(typeface_set *set, uint32_t number, uint32_t size) {
    typeface *const f = &set->typefaces[number];
    if (f->size != size && FT_Set_Pixel_Sizes(f->typeface, 0, size) == 0) {
        f->size = size;
        hb_ft_font_changed(f->shaper);
    }
    return f->shaper;
}

const glyph *typeface_glyph(typeface_set *set, uint32_t number, uint32_t glyph_index) {
    const typeface *const f = &set->typefaces[number];
    const uint64_t key = (uint64_t)f->size << 48 | (uint64_t)number << 32 | glyph_index;
    glyph *const g = &set->glyphs[taut_hash_pair(key, 0) % CACHED_GLYPHS];
    if (g->key == key)
        return g;
    free(g->coverage);
    *g = (glyph){.key = key};
    if (FT_Load_Glyph(f->typeface, glyph_index, LOADING | FT_LOAD_RENDER) != 0)
        return g;
    const FT_Bitmap *const bitmap = &f->typeface->glyph->bitmap;
    uint8_t *const coverage = malloc((size_t)bitmap->width * bitmap->rows + 1);
    if (coverage)
        *g = (glyph){key,
                     coverage,
                     f->typeface->glyph->bitmap_left,
                     f->typeface->glyph->bitmap_top,
                     bitmap->width,
                     bitmap->rows};
    for (uint32_t row = 0; row < g->height; row++)
        memcpy(coverage + (size_t)row * g->width, bitmap->buffer + (ptrdiff_t)row * bitmap->pitch,
               g->width);
    return g;
}
