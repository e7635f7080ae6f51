#include "ui/font.h"

#include "ui/typefaces.h"

#include <fribidi.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_CHARACTERS = 400, UNITS_PER_PIXEL = 64 };

struct font {
    typeface_set typefaces;
    hb_buffer_t *buffer;
};

// Characters of one direction, script and typeface.
typedef struct {
    uint32_t start, end, typeface;
    FriBidiLevel level;
    hb_script_t script;
} run;

typedef struct {
    uint32_t characters[MAX_CHARACTERS], count;
    run runs[MAX_CHARACTERS];
    uint32_t run_count;
} paragraph;

font *font_open(void) {
    font *const f = calloc(1, sizeof *f);
    if (f && typefaces_open(&f->typefaces)) {
        f->buffer = hb_buffer_create();
        return f;
    }
    font_close(f);
    return NULL;
}

void font_close(font *f) {
    if (!f)
        return;
    hb_buffer_destroy(f->buffer);
    typefaces_close(&f->typefaces);
    free(f);
}

// HarfBuzz decodes, and replaces what is not UTF-8.
static void decode(font *f, const char *text, paragraph *p) {
    hb_buffer_clear_contents(f->buffer);
    hb_buffer_add_utf8(f->buffer, text, (int)strnlen(text, (size_t)4 * MAX_CHARACTERS), 0, -1);
    unsigned count;
    const hb_glyph_info_t *const decoded = hb_buffer_get_glyph_infos(f->buffer, &count);
    for (p->count = 0; p->count < count && p->count < MAX_CHARACTERS; p->count++)
        p->characters[p->count] =
            decoded[p->count].codepoint < ' ' ? ' ' : decoded[p->count].codepoint;
}

static void split_runs(font *f, paragraph *p) {
    FriBidiLevel levels[MAX_CHARACTERS] = {0};
    FriBidiParType direction = FRIBIDI_PAR_ON;
    if (!fribidi_log2vis(p->characters, (FriBidiStrIndex)p->count, &direction, NULL, NULL, NULL,
                         levels))
        memset(levels, 0, sizeof levels);
    p->run_count = 0;
    for (uint32_t i = 0; i < p->count; i++) {
        run *const last = p->run_count ? &p->runs[p->run_count - 1] : NULL;
        hb_script_t script = hb_unicode_script(hb_unicode_funcs_get_default(), p->characters[i]);
        // Spaces, digits and accents go with what they follow.
        const bool follows = last && (script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED ||
                                      script == last->script);
        const uint32_t face_number =
            typeface_for(&f->typefaces, p->characters[i], follows ? last->typeface : 0);
        script = follows ? last->script : script;
        if (follows && last->typeface == face_number && last->level == levels[i])
            last->end++;
        else
            p->runs[p->run_count++] = (run){i, i + 1, face_number, levels[i], script};
    }
}

// Unicode's rule L2: from the deepest level up, reverse each stretch at that level or deeper.
static void order_runs(paragraph *p) {
    FriBidiLevel deepest = 0;
    for (uint32_t i = 0; i < p->run_count; i++)
        if (p->runs[i].level > deepest)
            deepest = p->runs[i].level;
    for (FriBidiLevel level = deepest; level > 0; level--)
        for (uint32_t start = 0, end = 0; start < p->run_count; start = ++end) {
            while (end < p->run_count && p->runs[end].level >= level)
                end++;
            for (uint32_t i = 0; i < (end - start) / 2; i++) {
                const run swapped = p->runs[start + i];
                p->runs[start + i] = p->runs[end - 1 - i];
                p->runs[end - 1 - i] = swapped;
            }
        }
}

static void stamp(line_picture *picture, const glyph *g, int32_t x, int32_t y) {
    for (uint32_t row = 0; row < g->height; row++)
        for (uint32_t column = 0; column < g->width; column++) {
            // These are unsigned, so a pixel off the left or the top fails the same bounds test.
            const uint32_t px = (uint32_t)(x + g->left) + column, py = (uint32_t)(y - g->top) + row;
            const uint8_t coverage = g->coverage[row * g->width + column];
            if (px < LINE_PICTURE_WIDTH && py < picture->height &&
                coverage > picture->pixels[py][px])
                picture->pixels[py][px] = coverage;
        }
}

void font_draw(font *f, const char *text, uint32_t size, uint32_t margin, line_picture *picture) {
    paragraph p;
    size = size < LINE_PICTURE_HEIGHT / 2 ? size : LINE_PICTURE_HEIGHT / 2;
    decode(f, text, &p);
    split_runs(f, &p);
    order_runs(&p);
    picture->height = (size * 8 / 5 + 1) & ~1U;
    memset(picture->pixels, 0, picture->height * sizeof picture->pixels[0]);
    const int32_t baseline = (int32_t)(picture->height / 2 + size * 3 / 8);
    int32_t pen = (int32_t)margin * UNITS_PER_PIXEL + UNITS_PER_PIXEL / 2;
    for (const run *r = p.runs; r < p.runs + p.run_count; r++) {
        hb_buffer_clear_contents(f->buffer);
        hb_buffer_add_utf32(f->buffer, p.characters, (int)p.count, r->start,
                            (int)(r->end - r->start));
        hb_buffer_set_direction(f->buffer, r->level & 1 ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
        hb_buffer_set_script(f->buffer, r->script);
        hb_shape(typeface_at_size(&f->typefaces, r->typeface, size), f->buffer, NULL, 0);
        unsigned count;
        const hb_glyph_info_t *const glyphs = hb_buffer_get_glyph_infos(f->buffer, &count);
        const hb_glyph_position_t *const places = hb_buffer_get_glyph_positions(f->buffer, NULL);
        for (unsigned i = 0; i < count; i++) {
            stamp(picture, typeface_glyph(&f->typefaces, r->typeface, glyphs[i].codepoint),
                  (pen + places[i].x_offset) / UNITS_PER_PIXEL,
                  baseline - places[i].y_offset / UNITS_PER_PIXEL);
            // Whole pixels, as the glyphs are drawn at those; it keeps their spacing even.
            pen += (places[i].x_advance + UNITS_PER_PIXEL / 2) / UNITS_PER_PIXEL * UNITS_PER_PIXEL;
        }
    }
    const uint32_t width = (uint32_t)(pen > 0 ? pen / UNITS_PER_PIXEL : 0) + margin;
    picture->width = width < LINE_PICTURE_WIDTH ? width : LINE_PICTURE_WIDTH;
}
