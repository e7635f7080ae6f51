// Marching squares, for all levels at once.
#include "contour/trace.h"

#include "contour/crossings.h"
#include "taut/error.h"

enum { RIGHTWARD, DOWNWARD };

// Positions count the patch's samples, so the chunk's own run from 1 to `last_x` and `last_y`.
typedef struct {
    const taut_contour_plan *plan;
    const taut_patch *patch;
    uint32_t stride, last_x, last_y;
    uint32_t *bands;
    // For this row and the one before: the first crossing on the edge from each sample, each way.
    uint32_t *firsts[2][2];
    uint32_t *busy; // Room for a row's columns.
    taut_crossings crossings;
} tracer;

static bool is_solid(const tracer *t, uint32_t x, uint32_t y) {
    const float *const z = t->patch->heights + (size_t)y * t->stride + x;
    return !isnan(z[0] + z[1] + z[t->stride] + z[t->stride + 1]);
}

static bool is_own(const tracer *t, uint32_t x, uint32_t y) {
    return x >= 1 && y >= 1 && x < t->last_x && y < t->last_y;
}

static bool is_tie_above(const float *z, int64_t stride) {
    const int64_t around[] = {-stride, 1, stride, -1};
    for (size_t i = 0; i < 4; i++) {
        const int64_t one = around[i], next = around[(i + 1) % 4];
        // A higher neighbour counts only across a cell that is there.
        if (!isnan(z[one] + z[next] + z[one + next]) &&
            (z[one] > *z || z[next] > *z || (z[one] >= *z && z[next] >= *z && z[one + next] >= *z)))
            return true;
    }
    return false;
}

// A sample with no height gets the band before it, and so has few edges to look at.
static void classify_samples(const tracer *t) {
    const taut_levels levels = t->plan->levels;
    for (uint32_t y = 1, band = 0; y <= t->last_y; y++)
        for (uint32_t x = 1, at = y * t->stride + 1; x <= t->last_x; x++, at++) {
            const float *const z = t->patch->heights + at;
            if (!isnan(*z)) {
                band = taut_levels_below(&levels, *z);
                if (levels.steps[band] == *z && !is_tie_above(z, t->stride))
                    band--;
            }
            t->bands[at] = band;
        }
}

// The cells beside the edge from (x, y) are that at (x, y), and that before it on the other axis.
static inline bool has_edge(const tracer *t, uint32_t x, uint32_t y, uint32_t way) {
    const uint32_t other_x = x - (way == DOWNWARD), other_y = y - (way == RIGHTWARD);
    return (is_own(t, x, y) && is_solid(t, x, y)) ||
           (is_own(t, other_x, other_y) && is_solid(t, other_x, other_y));
}

// Lists in `busy` the columns of a row whose samples differ in band from one of two others.
static uint32_t find_busy(const tracer *t, uint32_t y, uint32_t end, uint32_t one, uint32_t other) {
    const uint32_t *const bands = t->bands + (size_t)y * t->stride;
    uint32_t count = 0;
    for (uint32_t x = 1; x < end; x++) {
        t->busy[count] = x;
        count += ((bands[x] ^ bands[x + one]) | (bands[x] ^ bands[x + other])) != 0;
    }
    return count;
}

// An upper bound on the number of crossings.
static uint64_t count_crossings(const tracer *t) {
    const float *const z = t->patch->heights;
    uint64_t total = 0;
    for (uint32_t y = 1; y <= t->last_y; y++) {
        const uint32_t first = y * t->stride + 1, down = y < t->last_y ? t->stride : 0;
        uint32_t in_row = 0;
        for (size_t at = first; at < first + t->last_x - 1; at++)
            in_row += taut_crossings_between(t->bands[at], t->bands[at + 1]) *
                      (uint32_t)!isnan(z[at + 1]);
        for (size_t at = first; at < first + t->last_x; at++)
            in_row += taut_crossings_between(t->bands[at], t->bands[at + down]) *
                      (uint32_t)!isnan(z[at] + z[at + down]);
        total += in_row;
    }
    return total;
}

static inline uint32_t port_of(const tracer *t, uint32_t x, uint32_t y, uint32_t way) {
    const uint32_t other_x = x - (way == DOWNWARD), other_y = y - (way == RIGHTWARD);
    if (is_own(t, x, y) == is_own(t, other_x, other_y) || !is_solid(t, x, y) ||
        !is_solid(t, other_x, other_y))
        return TAUT_NONE;
    const uint32_t side = way == RIGHTWARD ? (y == 1 ? 0 : 2) : (x == 1 ? 3 : 1);
    return side << TAUT_PORT_SIDE_SHIFT | ((way == RIGHTWARD ? x : y) - 1) << TAUT_PORT_EDGE_SHIFT;
}

static uint8_t quarters_of(const tracer *t, uint32_t x, uint32_t y, uint32_t way) {
    const uint32_t middle = t->plan->side / 2 + 1;
    const uint32_t halves = (x + (way == RIGHTWARD) <= middle ? 1U : 0) | (x >= middle ? 2U : 0);
    return (uint8_t)((y + (way == DOWNWARD) <= middle ? halves : 0) |
                     (y >= middle ? halves << 2 : 0));
}

static inline taut_status cross_edge(tracer *t, uint32_t x, uint32_t y, uint32_t way,
                                     uint32_t *approach, taut_error *error) {
    const uint32_t at = y * t->stride + x, end = at + (way == DOWNWARD ? t->stride : 1);
    const taut_sample from = {t->patch->heights[at], t->bands[at]},
                      to = {t->patch->heights[end], t->bands[end]};
    const uint32_t count = taut_crossings_between(from.band, to.band);
    t->firsts[y % 2][way][x] = t->crossings.count;
    if (!count || !has_edge(t, x, y, way))
        return TAUT_OK;
    const double column = (double)(t->patch->column + x), row = (double)(t->patch->row + y);
    if (count > 1)
        TAUT_TRY(taut_check_crossings(t->plan, count, taut_grid_to_map(t->patch->grid, column, row),
                                      error));
    const uint32_t port = port_of(t, x, y, way);
    double share = 0;
    for (uint32_t i = 0; i < count; i++) {
        taut_crossing *const c =
            taut_cross_edge(t->plan, &t->crossings, from, to, i, &share, approach);
        c->point = way == RIGHTWARD ? taut_grid_to_map(t->patch->grid, column + share, row)
                                    : taut_grid_to_map(t->patch->grid, column, row + share);
        c->port = port | c->level;
        c->quarters = quarters_of(t, x, y, way);
    }
    return TAUT_OK;
}

// The path along the row, with a branch down from each sample.
static taut_status cross_row(tracer *t, uint32_t y, uint32_t *approach, taut_error *error) {
    const uint32_t down = y < t->last_y ? t->stride : 0,
                   count = find_busy(t, y, t->last_x, 1, down);
    *approach = TAUT_UNCROSSED + y - 1;
    t->busy[count] = t->last_x;
    for (uint32_t i = 0; i <= count; i++) {
        uint32_t branch = *approach;
        if (down)
            TAUT_TRY(cross_edge(t, t->busy[i], y, DOWNWARD, &branch, error));
        if (i < count)
            TAUT_TRY(cross_edge(t, t->busy[i], y, RIGHTWARD, approach, error));
    }
    return TAUT_OK;
}

static void link_cell(const tracer *t, uint32_t x, uint32_t y, bool is_mirrored) {
    const uint32_t *const at = t->bands + (size_t)y * t->stride + x;
    const uint32_t bands[] = {at[0], at[1], at[t->stride + 1], at[t->stride]};
    const uint32_t starts[] = {bands[0], bands[1], bands[3], bands[0]}; // Of the sides' edges.
    const uint32_t firsts[] = {t->firsts[y % 2][RIGHTWARD][x], t->firsts[y % 2][DOWNWARD][x + 1],
                               t->firsts[(y + 1) % 2][RIGHTWARD][x], t->firsts[y % 2][DOWNWARD][x]};
    uint32_t low = bands[0], high = bands[0];
    for (size_t i = 1; i < 4; i++) {
        low = bands[i] < low ? bands[i] : low;
        high = bands[i] > high ? bands[i] : high;
    }
    for (uint32_t level = low; level < high; level++) {
        uint32_t highs = 0;
        for (uint32_t i = 0; i < 4; i++)
            highs |= (uint32_t)(bands[i] > level) << i;
        for (uint32_t entries = taut_entry_sides(highs); entries; entries &= entries - 1) {
            const uint32_t side = (uint32_t)__builtin_ctz(entries),
                           exit = taut_exit_side(highs, side);
            const uint32_t from = firsts[side] + taut_crossing_at(starts[side], level),
                           to = firsts[exit] + taut_crossing_at(starts[exit], level);
            taut_link_crossings(&t->crossings, is_mirrored ? to : from, is_mirrored ? from : to);
        }
    }
}

static void link_row(const tracer *t, uint32_t y) {
    const bool is_mirrored = taut_cell_area(t->patch->grid) > 0;
    const uint32_t *const top = t->bands + (size_t)y * t->stride, *const bottom = top + t->stride;
    uint32_t count = 0;
    for (uint32_t x = 1; x < t->last_x; x++) {
        t->busy[count] = x;
        count += ((top[x] ^ top[x + 1]) | (top[x] ^ bottom[x]) | (top[x] ^ bottom[x + 1])) != 0;
    }
    for (uint32_t i = 0; i < count; i++)
        if (is_solid(t, t->busy[i], y))
            link_cell(t, t->busy[i], y, is_mirrored);
}

static taut_status trace(tracer *t, taut_chunk *chunk, taut_error *error) {
    classify_samples(t);
    const uint64_t count = count_crossings(t);
    TAUT_TRY(taut_crossings_reserve(t->plan, count, &t->crossings, error));
    if (!TAUT_RESERVE(chunk->row_ends, t->last_y))
        return taut_out_of_memory(error);
    for (uint32_t y = 1; y <= t->last_y; y++) {
        TAUT_TRY(cross_row(t, y, &chunk->row_ends.items[chunk->row_ends.count++], error));
        if (y > 1)
            link_row(t, y - 1);
    }
    return taut_collect_fragments(&t->crossings, chunk) ? TAUT_OK : taut_out_of_memory(error);
}

taut_status taut_trace_patch(const taut_contour_plan *plan, const taut_patch *patch,
                             taut_chunk *chunk, taut_error *error) {
    const size_t stride = patch->columns, size = stride * (patch->rows + 5) * sizeof(uint32_t);
    *chunk = (taut_chunk){0};
    tracer t = {plan,
                patch,
                patch->columns,
                patch->columns - 2,
                patch->rows - 2,
                .bands = taut_allocate(size, 1)};
    if (!t.bands)
        return taut_out_of_memory(error);
    t.busy = t.bands + stride * patch->rows;
    for (size_t i = 0; i < 4; i++)
        t.firsts[i / 2][i % 2] = t.busy + (i + 1) * stride;
    const taut_status status = trace(&t, chunk, error);
    taut_free(t.bands);
    taut_crossings_free(&t.crossings);
    return status;
}
