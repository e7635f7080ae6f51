#include "contour/relief/basins.h"

enum { RECENT_BITS = 12 };

static void mark_limits(const taut_basins *b) {
    const uint32_t columns = b->patch.columns, rows = b->patch.rows;
    const size_t count = (size_t)columns * rows;
    const float sign = b->is_upside_down ? -1 : 1, missing = -sign * INFINITY;
    float *const z = b->patch.heights;
    for (size_t i = 0; i < count; i++)
        z[i] = isnan(z[i]) ? missing : sign * z[i] + 0;
    for (size_t column = 0; column < columns; column++) {
        z[column] = b->is_shared[0] ? INFINITY : missing;
        z[count - 1 - column] = b->is_shared[2] ? INFINITY : missing;
    }
    for (size_t first = 0; first < count; first += columns) {
        z[first + columns - 1] = b->is_shared[1] ? INFINITY : z[first + columns - 1];
        z[first] = b->is_shared[3] ? INFINITY : z[first];
    }
}

// Sets each sample's step to its lowest neighbour, or 0 if it is lower than all. Among equals the
// earlier is the lower, so that a flat runs off to one corner. Inlined for each count of
// neighbours, so that the loop can be vectorised.
__attribute__((always_inline)) static inline void point_downhill(const float *restrict z,
                                                                 int32_t *restrict steps,
                                                                 int32_t columns, int32_t count,
                                                                 int32_t pairs) {
    const int32_t later[] = {1, columns, columns - 1, columns + 1};
    for (int32_t at = columns + 1; at < count - columns - 1; at++) {
        float lowest = z[at];
        int32_t step = 0;
#pragma GCC unroll 8
        for (int32_t i = 0; i < 2 * pairs; i++) {
            const int32_t offset = i < pairs ? later[i] : -later[i - pairs];
            const float other = z[at + offset];
            const int32_t is_lower = -(i < pairs ? other < lowest : other <= lowest);
            step = (offset & is_lower) | (step & ~is_lower);
            lowest = other < lowest ? other : lowest;
        }
        steps[at] = step;
    }
}

static bool add_basin(taut_basins *b, uint32_t column, uint32_t row, bool is_open) {
    const taut_patch *const patch = &b->patch;
    const size_t at = (size_t)row * patch->columns + column;
    const uint64_t place = (uint64_t)(patch->row + row) << 32 | (uint64_t)(patch->column + column);
    b->labels[at] = (uint32_t)b->graph.basins.count;
    return TAUT_PUSH(b->graph.basins, (taut_basin){place, patch->heights[at], is_open});
}

static bool label_bottoms(taut_basins *b, const int32_t *steps) {
    const uint32_t columns = b->patch.columns, rows = b->patch.rows;
    for (uint32_t row = 1; row < rows - 1; row++) {
        const bool is_shared =
            (row == 1 && b->is_shared[0]) || (row == rows - 2 && b->is_shared[2]);
        const uint32_t left = b->is_shared[3] ? 1 : 0, right = b->is_shared[1] ? columns - 2 : 0;
        for (uint32_t column = 1, at = row * columns + 1; column < columns - 1; column++, at++) {
            const bool is_open = is_shared || column == left || column == right;
            if (isinf(b->patch.heights[at]))
                continue;
            b->labels[at] = TAUT_NONE;
            if ((is_open || !steps[at]) && !add_basin(b, column, row, is_open))
                return false;
        }
    }
    return true;
}

// Two sweeps, to and fro, join up the steps so that nearly all end at a bottom. Following each
// sample's own way down would be slower, for its branches.
static void label_slopes(uint32_t *labels, int32_t *steps, int32_t count) {
    int32_t *const ends = steps;
    for (int32_t at = 0; at < count; at++)
        ends[at] = at + (labels[at] == TAUT_NONE ? steps[at] : 0);
    for (int32_t at = 0; at < count; at++)
        ends[at] = ends[ends[at]];
    for (int32_t at = count; at-- > 0;)
        ends[at] = ends[ends[at]];
    for (int32_t at = 0; at < count; at++) {
        int32_t end = ends[ends[ends[at]]];
        while (labels[end] == TAUT_NONE)
            end = ends[end] = ends[ends[end]];
        labels[at] = labels[end];
    }
}

bool taut_basins_find(taut_basins *b) {
    const int32_t columns = (int32_t)b->patch.columns, count = columns * (int32_t)b->patch.rows;
    int32_t *const steps = taut_allocate((size_t)count, sizeof *steps);
    b->labels = taut_allocate((size_t)count, sizeof *b->labels); // All TAUT_DRAIN.
    bool ok = taut_basin_graph_start(&b->graph) && steps && b->labels;
    if (ok) {
        mark_limits(b);
        if (b->is_upside_down)
            point_downhill(b->patch.heights, steps, columns, count, 2);
        else
            point_downhill(b->patch.heights, steps, columns, count, 4);
        ok = label_bottoms(b, steps);
    }
    if (ok)
        label_slopes(b->labels, steps, count);
    taut_free(steps);
    return ok;
}

// Two basins meet along a whole ridge. Most repeats are caught by remembering recent pairs.
static inline void offer(taut_spillways *spillways, uint32_t *recent, uint32_t a, uint32_t b,
                         float height) {
    const uint32_t from = a < b ? a : b, to = a ^ b ^ from;
    uint32_t *const slot = &recent[(from * 0x9E3779B1U + to) * 0x85EBCA6BU >> (32 - RECENT_BITS)];
    taut_spillway *const known = &spillways->items[*slot];
    if (known->from == from && known->to == to) {
        known->height = height < known->height ? height : known->height;
    } else {
        *slot = (uint32_t)spillways->count;
        spillways->items[spillways->count++] = (taut_spillway){from, to, height};
    }
}

bool taut_basins_connect(taut_basins *b) {
    const uint32_t columns = b->patch.columns, count = columns * b->patch.rows;
    const uint32_t later[] = {1, columns, columns - 1, columns + 1};
    const uint32_t *const labels = b->labels;
    const float *const z = b->patch.heights;
    taut_spillways *const spillways = &b->graph.spillways;
    uint32_t recent[1 << RECENT_BITS] = {0};
    uint32_t *const ridges = taut_allocate_raw(columns, sizeof *ridges);
    bool ok = ridges && TAUT_PUSH(*spillways, (taut_spillway){TAUT_DRAIN, TAUT_DRAIN, 0});
    for (uint32_t first = 0; ok && first + columns < count; first += columns)
        for (size_t i = 0; ok && i < (b->is_upside_down ? 2U : 4U); i++) {
            // Listed without a branch, since none could be predicted.
            uint32_t found = 0;
            for (uint32_t at = first; at < first + columns - 1 + (i == 2); at++) {
                ridges[found] = at;
                found += labels[at] != labels[at + later[i]];
            }
            ok = TAUT_RESERVE(*spillways, found);
            for (uint32_t k = 0; ok && k < found; k++) {
                const uint32_t at = ridges[k], other = at + later[i];
                const float height = z[at] > z[other] ? z[at] : z[other];
                if (height < INFINITY)
                    offer(spillways, recent, labels[at], labels[other], height);
            }
        }
    taut_free(ridges);
    return ok;
}

void taut_basins_free(taut_basins *basins) {
    TAUT_FREE(basins->patch.heights, basins->labels);
    taut_basin_graph_free(&basins->graph);
}
