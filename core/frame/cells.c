#include "frame/cells.h"

enum {
    SIDE = TAUT_STENCIL_BLOCK_SIDE,
    CELLS_ACROSS = SIDE / TAUT_CELL_SIDE,
    FIRST_REACH = 128, // Sites are looked for this far away, and then farther if none is near.
};

static uint32_t cell_at(double pixel) {
    return (uint32_t)taut_clamp(pixel / TAUT_CELL_SIDE, 0, CELLS_ACROSS - 1);
}

static taut_cell_set cells_of(taut_box box) {
    const uint64_t one_row = (2U << cell_at(box.x1)) - (1U << cell_at(box.x0));
    const uint64_t rows =
        (UINT64_MAX >> 8 * (7 - cell_at(box.y1))) & (UINT64_MAX << 8 * cell_at(box.y0));
    return one_row * 0x0101010101010101U & rows;
}

taut_cell_set taut_cells_along(taut_stencil_line line) {
    const double x = line.x1 - line.x0, y = line.y1 - line.y0;
    const uint32_t steps = (uint32_t)(taut_min(fabs(x), fabs(y)) / 2) + 1;
    // A pixel's centre is within 5/8 of the line, and half a pixel inside its cell.
    const double slack = 1.0 / 8;
    taut_cell_set cells = 0;
    taut_point from = {line.x0, line.y0};
    for (uint32_t i = 1; i <= steps; i++) {
        const taut_point to = {line.x0 + x * i / steps, line.y0 + y * i / steps};
        cells |= cells_of(taut_box_pad(taut_box_add(taut_box_at(from), to), slack));
        from = to;
    }
    return cells;
}

static taut_box box_of_cells(taut_cell_set cells) {
    uint64_t columns = cells | cells >> 32;
    columns |= columns >> 16;
    columns = (columns | columns >> 8) & 0xFF;
    const int32_t first_row = __builtin_ctzll(cells) / CELLS_ACROSS,
                  end_row = CELLS_ACROSS - __builtin_clzll(cells) / CELLS_ACROSS;
    return (taut_box){TAUT_CELL_SIDE * __builtin_ctzll(columns), TAUT_CELL_SIDE * first_row,
                      TAUT_CELL_SIDE * (64 - __builtin_clzll(columns)), TAUT_CELL_SIDE * end_row};
}

typedef struct {
    taut_cell_sites *found;
    const taut_cell_request *request;
    float distortion;
    uint64_t has_point[2 * SIDE][2]; // For each pixel up to half a block outside this one.
} finder;

// A pixel's first point stands for any others.
static bool is_repeated_point(finder *f, taut_point p) {
    const double x = p.x + SIDE / 2.0, y = p.y + SIDE / 2.0;
    if (!(x >= 0 && x < 2 * SIDE && y >= 0 && y < 2 * SIDE))
        return false;
    uint64_t *const word = &f->has_point[(size_t)y][(size_t)x / 64];
    const uint64_t bit = UINT64_C(1) << (size_t)x % 64;
    const bool is_repeated = *word & bit;
    *word |= bit;
    return is_repeated;
}

static bool add_site(void *context, taut_point from, taut_point to, taut_chain_id chain) {
    finder *const f = context;
    taut_point a = taut_in_block(f->request->block, from), b = taut_in_block(f->request->block, to);
    if (!taut_box_clip(taut_box_pad((taut_box){0}, TAUT_FARTHEST_SITE), &a, &b) ||
        (chain == TAUT_NONE && is_repeated_point(f, a)))
        return true;
    a = (taut_point){taut_snap_to_subpixel(a.x), taut_snap_to_subpixel(a.y)};
    b = (taut_point){taut_snap_to_subpixel(b.x), taut_snap_to_subpixel(b.y)};
    return TAUT_PUSH(f->found->sites, taut_site_of(a, b, chain));
}

// A square of the block's pixels.
typedef struct {
    uint32_t x, y, side;
} square;

// From its middle to the centre of a corner pixel, rounded up.
static float half_diagonal(square s) {
    return 0.7072F * (float)(s.side - 1);
}

// How far from the middle of a square a site can be, and still come within the margin of being
// nearest to one of its pixels.
static float farthest_that_matters(const finder *f, square s, float nearest) {
    const float slack = half_diagonal(s);
    return (nearest + slack + TAUT_STENCIL_MARGIN) * f->distortion + slack;
}

static bool gather_sites(finder *f, const taut_lod *lod) {
    const taut_stencil_block block = f->request->block;
    const taut_box cells = box_of_cells(f->request->cells);
    const double needed = f->request->reach * f->distortion;
    for (uint32_t limit = FIRST_REACH;; limit *= 2) {
        const taut_box box = taut_box_pad(cells, taut_min(needed, limit));
        const taut_box on_map = {
            block.origin.x + box.x0 * block.pixel_size, block.origin.y + box.y0 * block.pixel_size,
            block.origin.x + box.x1 * block.pixel_size, block.origin.y + box.y1 * block.pixel_size};
        f->found->sites.count = 0;
        memset(f->has_point, 0, sizeof f->has_point);
        if (!taut_visit_sites(lod, f->request->grid, on_map, TAUT_NONE, add_site, f))
            return false;
        if (needed <= limit)
            return true;
        float nearest = INFINITY;
        for (size_t i = 0; i < f->found->sites.count; i++)
            nearest = fminf(nearest, taut_site_distance_squared(&f->found->sites.items[i],
                                                                SIDE / 2.0F, SIDE / 2.0F));
        if (farthest_that_matters(f, (square){0, 0, SIDE}, sqrtf(nearest)) + SIDE / 2.0 <= limit)
            return true;
    }
}

// Gives the cell the sites from `first` to the top of the stack.
static bool finish_cell(finder *f, square s, size_t first, uint32_t nearest_site, float nearest) {
    taut_cell_sites *const found = f->found;
    const uint32_t cell = s.y / TAUT_CELL_SIDE * CELLS_ACROSS + s.x / TAUT_CELL_SIDE;
    const taut_chain_id chain = found->sites.items[nearest_site].chain;
    bool is_sole = true;
    for (size_t i = first; i < found->kept.count; i++)
        is_sole &= found->sites.items[found->kept.items[i]].chain == chain;
    if (is_sole && (nearest + half_diagonal(s)) * f->distortion <= f->request->stand_in_reach)
        return TAUT_PUSH(found->patches, (taut_patch){nearest_site, cell});
    if (!TAUT_RESERVE(found->patches, found->kept.count - first))
        return false;
    for (size_t i = first; i < found->kept.count; i++)
        found->patches.items[found->patches.count++] = (taut_patch){found->kept.items[i], cell};
    return true;
}

static bool split(finder *f, square s, size_t first);

// Pushes those of the sites from `first` to the top of the stack that matter in the square, works
// the square, and pops them.
static bool narrow(finder *f, square s, size_t first) {
    taut_cell_sites *const found = f->found;
    const size_t end = found->kept.count, count = end - first;
    if (!TAUT_RESERVE(found->kept, count))
        return false;
    uint32_t *const kept = found->kept.items;
    float *const distances = found->distances.items;
    const float x = (float)s.x + (float)s.side / 2, y = (float)s.y + (float)s.side / 2;
    float least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        distances[i] = taut_site_distance_squared(&found->sites.items[kept[first + i]], x, y);
        least = distances[i] < least ? distances[i] : least;
    }
    const float nearest = sqrtf(least), limit = farthest_that_matters(f, s, nearest);
    if (nearest - half_diagonal(s) > f->request->reach * f->distortion)
        return true;
    uint32_t nearest_site = 0;
    size_t top = end;
    for (size_t i = 0; i < count; i++) {
        kept[top] = kept[first + i];
        top += distances[i] <= limit * limit;
        nearest_site = distances[i] == least ? kept[first + i] : nearest_site;
    }
    found->kept.count = top;
    const bool ok =
        s.side == TAUT_CELL_SIDE ? finish_cell(f, s, end, nearest_site, nearest) : split(f, s, end);
    found->kept.count = end;
    return ok;
}

static bool split(finder *f, square s, size_t first) {
    bool ok = true;
    for (uint32_t i = 0, side = s.side / 2; ok && i < 4; i++) {
        const square quarter = {s.x + i % 2 * side, s.y + i / 2 * side, side};
        const taut_box pixels = {quarter.x, quarter.y, quarter.x + side - 1, quarter.y + side - 1};
        ok = !(cells_of(pixels) & f->request->cells) || narrow(f, quarter, first);
    }
    return ok;
}

bool taut_find_cell_sites(taut_cell_sites *found, const taut_lod *lod,
                          const taut_cell_request *request) {
    finder f = {.found = found,
                .request = request,
                .distortion = (float)taut_metric_distortion(lod->metric)};
    found->patches.count = found->kept.count = 0;
    if (!gather_sites(&f, lod) || !TAUT_RESERVE(found->kept, found->sites.count) ||
        !TAUT_RESERVE(found->distances, found->sites.count))
        return false;
    for (; found->kept.count < found->sites.count; found->kept.count++)
        found->kept.items[found->kept.count] = (uint32_t)found->kept.count;
    return !found->sites.count || split(&f, (square){0, 0, SIDE}, 0);
}

void taut_cell_sites_free(taut_cell_sites *found) {
    TAUT_FREE(found->sites.items, found->patches.items, found->kept.items, found->distances.items);
}
