// Works only by projecting samples of the map. The inverse projection is never used, since most
// coordinate systems give nonsense for places far from their own area.
#include "io/pmtiles/georeference.h"

enum {
    SCALE_SAMPLES = 64, // Each way.
    CELL_SAMPLES = 3,
    LEAST_DEPTH = 6, // Of a cell that is small enough to be judged by its samples.
    VOID_DEPTH = 12, // Of a cell that is taken as off the Earth if its samples are.
    MOST_DEPTH = 80,
    CELLS_A_TARGET = 8, // Each way.
};

static const double LATITUDE_70 = 0.2762; // From the equator, on the world.

// The larger singular value of the projection's derivative. NaN where it has none.
static double scale_at(taut_mercator *mercator, taut_point p, double step, taut_point *place) {
    const taut_point from[] = {p, {p.x + step, p.y}, {p.x, p.y + step}};
    taut_point to[3];
    taut_mercator_project(mercator, from, to, 3);
    *place = to[0];
    const double a = taut_nearest_turn(to[1], to[0]).x - to[0].x, b = to[1].y - to[0].y,
                 c = taut_nearest_turn(to[2], to[0]).x - to[0].x, d = to[2].y - to[0].y;
    return (hypot(a + d, b - c) + hypot(a - d, b + c)) / 2 / step;
}

bool taut_georeference_measure(taut_mercator *mercator, taut_box bounds,
                               taut_georeference *georeference) {
    const taut_point centre = taut_box_centre(bounds);
    const double size =
        taut_max(taut_box_longer_side(bounds), 1e-6 * (1 + fabs(centre.x) + fabs(centre.y)));
    double temperate = 0, polar = 0;
    for (uint32_t row = 0; row <= SCALE_SAMPLES; row++)
        for (uint32_t column = 0; column <= SCALE_SAMPLES; column++) {
            const taut_point p = {bounds.x0 + (bounds.x1 - bounds.x0) * column / SCALE_SAMPLES,
                                  bounds.y0 + (bounds.y1 - bounds.y0) * row / SCALE_SAMPLES};
            taut_point place;
            const double scale = scale_at(mercator, p, size / 1024, &place);
            if (fabs(place.y - 0.5) <= LATITUDE_70)
                temperate = fmax(temperate, scale);
            else if (fabs(place.y - 0.5) <= 0.5)
                polar = fmax(polar, scale);
        }
    *georeference = (taut_georeference){taut_box_pad(bounds, size * 1e-9),
                                        .scale = temperate > 0 ? temperate : polar};
    taut_mercator_project(mercator, &centre, &georeference->centre, 1);
    georeference->centre.x -= floor(georeference->centre.x);
    return georeference->scale > 0;
}

typedef struct {
    const taut_georeference *georeference;
    taut_mercator *mercator;
    taut_box target;
    taut_windows *windows;
} search;

// A box on the world that holds the cell. Empty if no sample of it has a place.
static taut_box image_of(const search *s, taut_box cell) {
    taut_point points[CELL_SAMPLES * CELL_SAMPLES], *next = points;
    for (uint32_t row = 0; row < CELL_SAMPLES; row++)
        for (uint32_t column = 0; column < CELL_SAMPLES; column++)
            *next++ = (taut_point){cell.x0 + (cell.x1 - cell.x0) * column / (CELL_SAMPLES - 1),
                                   cell.y0 + (cell.y1 - cell.y0) * row / (CELL_SAMPLES - 1)};
    taut_mercator_project(s->mercator, points, points, TAUT_COUNT_OF(points));
    taut_box image = TAUT_EMPTY_BOX;
    bool is_whole = true;
    for (size_t i = 0; i < TAUT_COUNT_OF(points); i++)
        if (isnan(points[i].x))
            is_whole = false;
        else if (taut_box_is_empty(image))
            image = taut_box_at(points[i]);
        else
            image = taut_box_add(image, taut_nearest_turn(points[i], taut_box_centre(image)));
    if (taut_box_is_empty(image))
        return image;
    if (image.x1 - image.x0 > 0.25) // It may hold a pole.
        return (taut_box){0, image.y0 < 0.5 ? -1 : image.y0, 1, image.y1 > 0.5 ? 2 : image.y1};
    const double side = taut_box_longer_side(image);
    return taut_box_pad(
        image, is_whole ? side / 8 : side + taut_box_longer_side(cell) * s->georeference->scale);
}

// Windows that overlap in x become one, so only the two ends of a world map stay apart.
static bool add_window(taut_windows *windows, taut_box cell) {
    size_t kept = 0;
    for (size_t i = 0; i < windows->count; i++)
        if (windows->items[i].x0 <= cell.x1 && cell.x0 <= windows->items[i].x1)
            cell = taut_box_join(cell, windows->items[i]);
        else
            windows->items[kept++] = windows->items[i];
    windows->count = kept;
    return TAUT_PUSH(*windows, cell);
}

// Recurses at most MOST_DEPTH deep.
static bool search_cell(const search *s, taut_box cell, uint32_t depth) {
    for (size_t i = 0; i < s->windows->count; i++)
        if (taut_box_covers(s->windows->items[i], cell))
            return true;
    const taut_box image = depth < LEAST_DEPTH ? TAUT_EMPTY_BOX : image_of(s, cell);
    if (!taut_box_is_empty(image)) {
        const double turn = ceil(s->target.x0 - image.x1), side = taut_box_longer_side(s->target);
        const taut_box moved = {image.x0 + turn, image.y0, image.x1 + turn, image.y1};
        if (!taut_box_overlaps(moved, s->target))
            return true;
        // The last two tests end the search along a tear in the projection.
        if (taut_box_covers(s->target, moved) ||
            taut_box_longer_side(image) < side / CELLS_A_TARGET || depth == MOST_DEPTH ||
            taut_box_longer_side(cell) * s->georeference->scale < side / 1024)
            return add_window(s->windows, cell);
    } else if (depth >= VOID_DEPTH) {
        return true;
    }
    const taut_point middle = taut_box_centre(cell);
    taut_box low = cell, high = cell;
    if (cell.x1 - cell.x0 > cell.y1 - cell.y0)
        low.x1 = high.x0 = middle.x;
    else
        low.y1 = high.y0 = middle.y;
    return search_cell(s, low, depth + 1) && search_cell(s, high, depth + 1);
}

bool taut_georeference_windows(const taut_georeference *georeference, taut_mercator *mercator,
                               taut_box target, taut_windows *windows) {
    windows->count = 0;
    return search_cell(&(search){georeference, mercator, target, windows}, georeference->bounds, 0);
}
