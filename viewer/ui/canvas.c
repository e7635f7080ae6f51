#include "ui/canvas.h"

#include "shaders.h"
#include "taut/box.h"

#include <string.h>

enum { LARGE_RECTANGLE = 16384 }; // Pixels. Clearing one is quicker than blending it.

enum { OVERSAMPLING = 2 }; // Of turned text, which would blur if it were turned at its own size.

static const uint8_t CORNERS[] = {0, 1, 2, 2, 1, 3}; // Of a quad's two triangles.

taut_status canvas_create(canvas *c, taut_error *error) {
    *c = (canvas){.mesh = gl_mesh_create(), .sheet = sprites_create()};
    gl_attribute(0, 4, GL_FLOAT, sizeof(canvas_vertex), offsetof(canvas_vertex, place));
    gl_attribute(1, 4, GL_UNSIGNED_BYTE, sizeof(canvas_vertex), offsetof(canvas_vertex, ink));
    gl_attribute(2, 4, GL_UNSIGNED_BYTE, sizeof(canvas_vertex), offsetof(canvas_vertex, halo));
    if (!c->sheet)
        return taut_out_of_memory(error);
    TAUT_TRY(gl_program(SHADER_SPRITE_VERT, NULL, SHADER_SPRITE_FRAG, &c->program, error));
    return gl_program(SHADER_SPRITE_VERT, NULL, SHADER_TURNED_SPRITE_FRAG, &c->turned_program,
                      error);
}

void canvas_free(canvas *c) {
    glDeleteProgram(c->program);
    glDeleteProgram(c->turned_program);
    gl_mesh_free(&c->mesh);
    sprites_free(c->sheet);
    gl_target_free(&c->kept.buffer);
    free(c->kept.vertices.items);
    free(c->turned.items);
    free(c->vertices.items);
}

void canvas_unclip(canvas *c) {
    c->clip = (taut_box){0, 0, c->target.width, c->target.height};
}

void canvas_begin(canvas *c, surface target) {
    c->target = target;
    c->vertices.count = c->turned.count = 0;
    canvas_unclip(c);
}

static void draw_quads(canvas *c, GLuint program, canvas_vertices *vertices) {
    if (!vertices->count)
        return;
    glViewport(0, 0, (GLsizei)c->target.width, (GLsizei)c->target.height);
    glUseProgram(program);
    glUniform2f(glGetUniformLocation(program, "screen_size"), (float)c->target.width,
                (float)c->target.height);
    glBindTexture(GL_TEXTURE_2D, c->sheet->texture);
    gl_mesh_bind(&c->mesh);
    gl_upload(GL_ARRAY_BUFFER, vertices->items, vertices->count, sizeof(canvas_vertex),
              GL_STREAM_DRAW);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_ONE, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    glDrawArrays(GL_TRIANGLES, 0, (GLsizei)vertices->count);
    glDisable(GL_BLEND);
    vertices->count = 0;
}

void canvas_flush(canvas *c) {
    glBindFramebuffer(GL_FRAMEBUFFER, c->target.framebuffer);
    draw_quads(c, c->turned_program, &c->turned);
    draw_quads(c, c->program, &c->vertices);
}

void canvas_begin_kept(canvas *c) {
    canvas_flush(c);
    c->kept.is_collecting = true;
}

// False if there is no memory for it.
static bool keep_picture(canvas *c) {
    const surface target = c->target;
    c->kept.vertices.count = 0;
    if (c->kept.picture.width != target.width || c->kept.picture.height != target.height) {
        gl_target_free(&c->kept.buffer);
        c->kept.picture = (surface){0};
        if (gl_target_create(&c->kept.buffer, target.width, target.height, false, NULL) != TAUT_OK)
            return false;
        c->kept.picture =
            (surface){c->kept.buffer.framebuffer, target.width, target.height, target.scale};
    }
    if (!TAUT_RESERVE(c->kept.vertices, c->vertices.count))
        return false;
    memcpy(c->kept.vertices.items, c->vertices.items, c->vertices.count * sizeof(canvas_vertex));
    c->kept.vertices.count = c->vertices.count;
    c->kept.generation = c->generation;
    c->target = c->kept.picture;
    canvas_flush(c);
    c->target = target;
    return true;
}

void canvas_end_kept(canvas *c, taut_box box) {
    const bool is_whole = c->kept.is_collecting && c->vertices.count;
    c->kept.is_collecting = false;
    // NOLINTBEGIN(bugprone-suspicious-memory-comparison): equal bits are just what is wanted.
    const bool is_same = is_whole && c->kept.vertices.count == c->vertices.count &&
                         c->kept.generation == c->generation &&
                         c->kept.picture.height == c->target.height &&
                         memcmp(c->kept.vertices.items, c->vertices.items,
                                c->vertices.count * sizeof(canvas_vertex)) == 0;
    // NOLINTEND(bugprone-suspicious-memory-comparison)
    if (!is_same && !(is_whole && keep_picture(c)))
        return;
    const GLint x0 = (GLint)box.x0, x1 = (GLint)box.x1, y0 = (GLint)(c->target.height - box.y1),
                y1 = (GLint)(c->target.height - box.y0);
    c->vertices.count = 0;
    glBindFramebuffer(GL_FRAMEBUFFER, c->target.framebuffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, c->kept.picture.framebuffer);
    glBlitFramebuffer(x0, y0, x1, y1, x0, y0, x1, y1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, c->target.framebuffer);
}

static taut_box clipped(const canvas *c, taut_box box) {
    return (taut_box){round(taut_max(box.x0, c->clip.x0)), round(taut_max(box.y0, c->clip.y0)),
                      round(taut_min(box.x1, c->clip.x1)), round(taut_min(box.y1, c->clip.y1))};
}

// A sprite's corner goes to the box's, and it is stretched only if `stretch`. With no memory the
// quad is left out, which costs a label and not the picture.
static void add_quad(canvas *c, taut_box box, sprite s, bool stretch, colour ink, colour halo) {
    const taut_box shown = clipped(c, box);
    if (shown.x0 >= shown.x1 || shown.y0 >= shown.y1 || !TAUT_RESERVE(c->vertices, sizeof CORNERS))
        return;
    for (size_t i = 0; i < sizeof CORNERS; i++) {
        const double x = CORNERS[i] & 1 ? shown.x1 : shown.x0,
                     y = CORNERS[i] & 2 ? shown.y1 : shown.y0;
        const double u = s.x + (stretch ? 0.5 : x - box.x0), v = s.y + (stretch ? 0.5 : y - box.y0);
        c->vertices.items[c->vertices.count++] =
            (canvas_vertex){{(float)x, (float)y, (float)u, (float)v}, ink, halo};
    }
}

// `y` is the middle.
static void add_sprite(canvas *c, double x, double y, sprite s, colour ink, colour halo) {
    y += s.top;
    add_quad(c, (taut_box){round(x), round(y), round(x) + s.width, round(y) + s.height}, s, false,
             ink, halo);
}

void canvas_rectangle(canvas *c, taut_box box, colour ink) {
    const taut_box shown = clipped(c, box);
    if (c->kept.is_collecting || ink.alpha < UINT8_MAX || shown.x1 <= shown.x0 ||
        (shown.x1 - shown.x0) * (shown.y1 - shown.y0) < LARGE_RECTANGLE) {
        add_quad(c, box, SOLID_SPRITE, true, ink, NO_COLOUR);
        return;
    }
    canvas_flush(c);
    glEnable(GL_SCISSOR_TEST);
    glScissor((GLint)shown.x0, (GLint)(c->target.height - shown.y1), (GLsizei)(shown.x1 - shown.x0),
              (GLsizei)(shown.y1 - shown.y0));
    gl_clear(ink.red, ink.green, ink.blue);
    glDisable(GL_SCISSOR_TEST);
}

static sprite_sheet *sheet_with_room(canvas *c) {
    if (sprites_are_full(c->sheet)) {
        canvas_flush(c);
        sprites_empty(c->sheet);
        c->generation++;
        c->kept.is_collecting =
            false; // The first half has just been drawn, so the rest is drawn directly too.
    }
    return c->sheet;
}

static uint32_t scaled(const canvas *c, double size) {
    return (uint32_t)(size * c->target.scale + 0.5);
}

void canvas_ring(canvas *c, taut_point centre, double diameter, double thickness, colour ink,
                 colour halo) {
    const sprite s = ring_sprite(sheet_with_room(c), scaled(c, diameter), scaled(c, thickness));
    add_sprite(c, centre.x - s.width / 2.0, centre.y, s, ink, halo);
}

static sprite sprite_of(canvas *c, const char *text, type_style style) {
    return text_sprite(sheet_with_room(c), text, scaled(c, style.size),
                       style.halo.alpha ? scaled(c, 1.4) : 0);
}

double canvas_text_width(canvas *c, const char *text, type_style style) {
    return sprite_of(c, text, style).width;
}

double canvas_text(canvas *c, taut_point at, const char *text, type_style style) {
    const bool is_cut = style.max_width > 0 && canvas_text_width(c, text, style) > style.max_width;
    const double ellipsis = is_cut ? canvas_text_width(c, "…", style) : 0;
    sprite s = sprite_of(c, text, style);
    if (is_cut)
        s.width = (uint16_t)taut_max(style.max_width - ellipsis, 0);
    const double width = s.width + ellipsis, x = at.x - width * (double)style.align / 2;
    add_sprite(c, x, at.y, s, style.ink, style.halo);
    if (is_cut)
        add_sprite(c, x + s.width, at.y, sprite_of(c, "…", style), style.ink, style.halo);
    return width;
}

static sprite turned_sprite_of(canvas *c, const char *text, type_style style) {
    return text_sprite(sheet_with_room(c), text, scaled(c, OVERSAMPLING * style.size),
                       scaled(c, OVERSAMPLING));
}

double canvas_turned_width(canvas *c, const char *text, type_style style) {
    return turned_sprite_of(c, text, style).width / (double)OVERSAMPLING;
}

void canvas_turned_text(canvas *c, taut_point at, taut_point way, const char *text,
                        type_style style) {
    const sprite s = turned_sprite_of(c, text, style);
    if (!s.height || !TAUT_RESERVE(c->turned, sizeof CORNERS))
        return;
    for (size_t i = 0; i < sizeof CORNERS; i++) {
        // Half a texel in, or the sprites beside it would bleed.
        const double u = CORNERS[i] & 1 ? s.width - 0.5 : 0.5,
                     v = CORNERS[i] & 2 ? s.height - 0.5 : 0.5;
        const double along = (u - s.width / 2.0) / OVERSAMPLING, down = (v + s.top) / OVERSAMPLING;
        c->turned.items[c->turned.count++] = (canvas_vertex){
            {(float)(at.x + along * way.x - down * way.y),
             (float)(at.y + along * way.y + down * way.x), (float)(s.x + u), (float)(s.y + v)},
            style.ink,
            style.halo};
    }
}
