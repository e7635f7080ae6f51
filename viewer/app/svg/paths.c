#include "app/svg/paths.h"

#include "taut/box.h"

#include <string.h>

bool svg_open(svg *s, const app *a) {
    const double turn = a->settings.view.turn * M_PI / 180;
    *s = (svg){.app = a,
               .style = &a->settings.style,
               .upright = a->settings.view,
               .turn = {cos(turn), sin(turn)}};
    s->upright.centre = (taut_point){0, 0};
    s->upright.turn = 0;
    s->box = visible_box(&s->upright);
    s->file = open_memstream(&s->text, &s->size);
    return s->file;
}

taut_status svg_close(svg *s, taut_status status, const char *path,
                      const taut_write_options *options, taut_error *error) {
    const bool failed = s->failed || ferror(s->file);
    if ((fclose(s->file) != 0 || failed) && status == TAUT_OK)
        status = taut_out_of_memory(error);
    if (status == TAUT_OK)
        status = taut_file_write(path, s->text, s->size, options, error);
    free(s->text);
    free(s->ring.items);
    free(s->spare.items);
    return status;
}

void svg_colour(const svg *s, const char *attribute, colour c) {
    fprintf(s->file, " %s=\"#%02x%02x%02x\"", attribute, c.red, c.green, c.blue);
}

void svg_take_pen(svg *s, colour ink, double width) {
    if (memcmp(&ink, &s->pen, sizeof ink) == 0)
        return;
    fputs(s->pen.alpha ? "\"/>\n" : "", s->file);
    s->pen = ink;
    if (!ink.alpha)
        return;
    fprintf(s->file, "<path fill=\"none\" stroke-width=\"%g\"", width * s->app->target.scale);
    svg_colour(s, "stroke", ink);
    if (ink.alpha < UINT8_MAX)
        fprintf(s->file, " stroke-opacity=\"%.2f\"", ink.alpha / 255.0);
    fputs(" d=\"", s->file);
}

static taut_point upright(const svg *s, taut_point p) {
    const double x = p.x - s->app->settings.view.centre.x, y = p.y - s->app->settings.view.centre.y;
    return (taut_point){s->turn.x * x - s->turn.y * y, s->turn.y * x + s->turn.x * y};
}

static void put_corner(const svg *s, const char *command, taut_point p) {
    taut_point pixel;
    if (taut_view_to_screen(&s->upright, p, &pixel))
        fprintf(s->file, "%s%.3f %.3f", command, pixel.x, pixel.y);
}

void svg_strip(const svg *s, const taut_point *points, size_t count) {
    bool joined = false;
    for (size_t i = 1; i < count; i++) {
        taut_point a = upright(s, points[i - 1]), b = upright(s, points[i]);
        const bool ends_inside = taut_box_holds(s->box, b);
        if (taut_box_clip(s->box, &a, &b)) {
            if (!joined)
                put_corner(s, "\nM", a);
            put_corner(s, "L", b);
        }
        joined = ends_inside;
    }
}

// Sutherland and Hodgman's clipping, by one side of the box.
static bool clip_ring(svg *s, uint32_t side) {
    const double limit = (const double[]){s->box.x0, s->box.y0, s->box.x1, s->box.y1}[side],
                 sign = side < 2 ? 1 : -1;
    s->spare.count = 0;
    for (size_t i = 0; i < s->ring.count; i++) {
        const taut_point a = s->ring.items[i], b = s->ring.items[(i + 1) % s->ring.count];
        const double from = sign * ((side % 2 ? a.y : a.x) - limit),
                     to = sign * ((side % 2 ? b.y : b.x) - limit);
        if ((from >= 0 && !TAUT_PUSH(s->spare, a)) ||
            ((from >= 0) != (to >= 0) &&
             !TAUT_PUSH(s->spare, (taut_point){a.x + (b.x - a.x) * from / (from - to),
                                               a.y + (b.y - a.y) * from / (from - to)})))
            return false;
    }
    const svg_points clipped = s->spare;
    s->spare = s->ring;
    s->ring = clipped;
    return true;
}

void svg_ring(svg *s, const taut_point *points, size_t count, colour fill) {
    s->ring.count = 0;
    for (size_t i = 0; i < count; i++)
        s->failed |= !TAUT_PUSH(s->ring, upright(s, points[i]));
    for (uint32_t side = 0; side < 4; side++)
        s->failed |= !clip_ring(s, side);
    if (s->ring.count && !s->is_filling) {
        fputs("<path", s->file);
        svg_colour(s, "fill", fill);
        fputs(" d=\"", s->file);
        s->is_filling = true;
    }
    for (size_t i = 0; i < s->ring.count; i++)
        put_corner(s, i ? "L" : "M", s->ring.items[i]);
}

void svg_end_fill(svg *s) {
    fputs(s->is_filling ? "\"/>\n" : "", s->file);
    s->is_filling = false;
}

// A line of no length shows as its caps.
void svg_mark(svg *s, taut_point pixel, colour ink, double diameter) {
    svg_take_pen(s, ink, diameter);
    fprintf(s->file, "\nM%.3f %.3fh0", pixel.x, pixel.y);
}
