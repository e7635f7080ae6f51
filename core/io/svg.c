// Writes a map as an SVG picture: one element a feature, with its attributes as data-* attributes.
//
// Coordinates are only shifted, scaled and flipped in ways that round nothing, and are printed with
// all their digits, so no line crosses in the picture that did not in the map.
#include "base/cancel.h"
#include "base/text.h"
#include "io/shapes.h"
#include "io/write_format.h"
#include "taut/box.h"

#include <string.h>

// In pixels. The picture's longer side is SIDE, with the margins.
static const double SIDE = 1000, MARGIN = 10, STROKE_WIDTH = 0.6, POINT_RADIUS = 2;

typedef struct {
    FILE *file;
    const taut_map *map;
    const taut_columns *columns;
    taut_point origin;
    double scale; // A power of two.
    double pixel; // In the picture's units.
} picture;

// Renderers work in floats, which would blur a small map far from zero. There, every coordinate is
// within a factor of two of `low`, so subtracting that is exact (Sterbenz's lemma).
static double origin_of(double low, double high, double extent) {
    return fmin(fabs(low), fabs(high)) > 64 * extent || low == high ? low : 0;
}

static taut_point place(const picture *p, taut_point point) {
    return (taut_point){(point.x - p->origin.x) * p->scale, (p->origin.y - point.y) * p->scale};
}

// Characters that XML forbids even when escaped become U+FFFD.
static void put_escaped(FILE *file, const char *text) {
    for (size_t length; *text; text += length ? length : 1) {
        length = taut_utf8_length(text);
        if (strchr("&<>\"\t\n\r", *text))
            fprintf(file, "&#%d;", *text);
        else if (!length || (uint8_t)*text < ' ' || !strncmp(text, "\xEF\xBF\xBE", 3) ||
                 !strncmp(text, "\xEF\xBF\xBF", 3))
            fputs("\xEF\xBF\xBD", file);
        else
            fwrite(text, 1, length, file);
    }
}

// HTML wants data names in lower case. Other bytes become a dot and two hex digits.
static void put_attribute(FILE *file, const char *name, const char *value) {
    fputs(" data-", file);
    for (; *name; name++)
        if (*name >= 'A' && *name <= 'Z')
            fputc(*name - 'A' + 'a', file);
        else if (strchr("abcdefghijklmnopqrstuvwxyz0123456789_-", *name))
            fputc(*name, file);
        else
            fprintf(file, ".%02x", (uint8_t)*name);
    fputs("=\"", file);
    put_escaped(file, value);
    fputc('"', file);
}

static void put_attributes(const picture *p, size_t feature) {
    taut_map_values(p->map, feature, p->columns->values);
    for (size_t i = 0; i < p->columns->count; i++)
        if (p->columns->values[i])
            put_attribute(p->file, p->columns->items[i].field.name, p->columns->values[i]);
}

// Holes run against their shells, so they stay empty under either fill rule.
static void put_path(const picture *p, const taut_part *part) {
    const bool reversed = taut_part_needs_reversing(part, TAUT_ANTICLOCKWISE);
    const bool is_closed = taut_part_is_ring(part->kind) || part->count == 1;
    const size_t count = part->count - (is_closed && part->count > 1);
    for (size_t i = 0; i < count; i++) {
        const taut_point at = place(p, part->points[reversed ? part->count - 1 - i : i]);
        fputc(i > 1 ? ' ' : "ML"[i], p -> file);
        fprintf(p->file, "%s,%s", taut_digits_of(at.x).text, taut_digits_of(at.y).text);
    }
    fputs(is_closed ? "Z" : "", p->file);
}

// Starts one element for a point, or for all the lines or rings in a row, and moves past them.
static void start_element(const picture *p, size_t feature, size_t *next) {
    const taut_part first = taut_map_part(p->map, feature, *next);
    if (first.kind == TAUT_PART_POINT) {
        const taut_point at = place(p, *first.points);
        fprintf(p->file, "<circle cx=\"%s\" cy=\"%s\" r=\"%s\" fill=\"#c8442f\" stroke=\"none\"",
                taut_digits_of(at.x).text, taut_digits_of(at.y).text,
                taut_digits_of(POINT_RADIUS * p->pixel).text);
        ++*next;
        return;
    }
    const bool is_line = first.kind == TAUT_PART_LINE;
    fputs(is_line ? "<path fill=\"none\" d=\"" : "<path d=\"", p->file);
    for (; *next < taut_map_part_count(p->map, feature); ++*next) {
        const taut_part part = taut_map_part(p->map, feature, *next);
        if (is_line ? part.kind != TAUT_PART_LINE : !taut_part_is_ring(part.kind))
            break;
        put_path(p, &part);
    }
    fputc('"', p->file);
}

static void put_feature(const picture *p, size_t feature) {
    const taut_shape shape = taut_map_shape(p->map, feature);
    const bool is_group = shape.mixed || (shape.kind == TAUT_PART_POINT && shape.members != 1);
    if (is_group) {
        fputs("<g", p->file);
        put_attributes(p, feature);
        fputc('>', p->file);
    }
    for (size_t next = 0; next < taut_map_part_count(p->map, feature);) {
        start_element(p, feature, &next);
        if (!is_group)
            put_attributes(p, feature);
        fputs("/>", p->file);
    }
    fputs(is_group ? "</g>\n" : "\n", p->file);
}

// Three digits, so that sizes do not fill the file.
static double round_up(double size) {
    const double power = floor(log10(size)) - 2, unit = pow(10, fabs(power));
    return power < 0 ? ceil(size * unit) / unit : ceil(size / unit) * unit;
}

static void start_picture(picture *p) {
    const taut_box box = taut_box_is_empty(p->map->bounds) ? (taut_box){0} : p->map->bounds;
    const double longer = fmax(box.x1 - box.x0, box.y1 - box.y0), extent = longer > 0 ? longer : 1;
    p->origin = (taut_point){origin_of(box.x0, box.x1, extent), origin_of(box.y0, box.y1, extent)};
    // Some renderers mishandle very large and very small units.
    p->scale = extent < 1 || extent > 1e6 ? ldexp(1, 9 - ilogb(extent)) : 1;
    p->pixel = round_up(extent * p->scale / (SIDE - 2 * MARGIN));
    const taut_point corner = place(p, (taut_point){box.x0, box.y1});
    const double width = ceil((box.x1 - box.x0) * p->scale / p->pixel) + 2 * MARGIN,
                 height = ceil((box.y1 - box.y0) * p->scale / p->pixel) + 2 * MARGIN;
    fprintf(p->file,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
            "viewBox=\"%s %s %s %s\" data-origin=\"%s %s\" data-scale=\"%s\"",
            width, height, taut_digits_of(corner.x - MARGIN * p->pixel).text,
            taut_digits_of(corner.y - MARGIN * p->pixel).text,
            taut_digits_of(width * p->pixel).text, taut_digits_of(height * p->pixel).text,
            taut_digits_of(p->origin.x).text, taut_digits_of(p->origin.y).text,
            taut_digits_of(p->scale).text);
    if (p->map->wkt)
        put_attribute(p->file, "crs", p->map->wkt);
    fprintf(p->file,
            ">\n<g fill=\"#e9e4d4\" fill-rule=\"evenodd\" stroke=\"#33414e\" stroke-width=\"%s\" "
            "stroke-linejoin=\"round\" stroke-linecap=\"round\">\n",
            taut_digits_of(round_up(STROKE_WIDTH * p->pixel)).text);
}

static taut_status add(void *state, const taut_writing *to, const taut_map *map,
                       taut_error *error) {
    (void)state, (void)error;
    picture p = {.file = to->file, .map = map, .columns = &to->columns};
    if (map->z.count || map->m.count)
        taut_warn_of_loss(&to->output, "Z or M values");
    start_picture(&p);
    for (size_t feature = 0;
         feature < map->features.count && !ferror(p.file) && !taut_is_cancelled(); feature++)
        put_feature(&p, feature);
    fputs("</g>\n</svg>\n", p.file);
    return TAUT_OK;
}

static const taut_column_rules COLUMNS = {.ignores_case = true};

const taut_format_writer TAUT_SVG_WRITER = {
    .needs_whole_map = true, .columns = &COLUMNS, .add = add};
