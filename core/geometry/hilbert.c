// A radix sort on Hilbert keys of 32 bits. Items that share a key are sorted again within their own
// bounds, so that a far outlier or a tight cluster does not spoil the order.
#include "geometry/hilbert.h"

#include "base/array.h"

#include <string.h>

enum { GRID = 1 << 16, BUCKETS = 256, FEW = 48, TIES_LEFT_ALONE = 4 * TAUT_INDEX_LEAF };

typedef struct {
    uint32_t key, item;
} keyed_item;

typedef struct {
    taut_items items;
    // For the curve's orientation and four bits each of x and y: eight bits of key, and above them
    // the next orientation.
    uint16_t steps[4][256];
} curve;

static uint16_t trace_step(uint32_t orientation, uint32_t x, uint32_t y) {
    uint32_t key = 0, swapped = orientation & 1, mirrored = orientation >> 1;
    for (uint32_t bit = 4; bit-- > 0;) {
        const uint32_t right = ((swapped ? y : x) >> bit & 1) ^ mirrored;
        const uint32_t up = ((swapped ? x : y) >> bit & 1) ^ mirrored;
        key = key << 2 | right << 1 | (right ^ up);
        swapped ^= !up;
        mirrored ^= right & !up;
    }
    return (uint16_t)((mirrored << 1 | swapped) << 8 | key);
}

static uint32_t key_of(const curve *path, uint32_t x, uint32_t y) {
    uint32_t key = 0, orientation = 0;
    for (int32_t shift = 12; shift >= 0; shift -= 4) {
        const uint32_t step = path->steps[orientation][(x >> shift & 15) << 4 | (y >> shift & 15)];
        key = key << 8 | (step & 255);
        orientation = step >> 8;
    }
    return key;
}

// False if all the centres are one point.
static bool assign_keys(const curve *path, keyed_item *run, size_t count, int32_t threads) {
    double x0 = INFINITY, y0 = INFINITY, x1 = -INFINITY, y1 = -INFINITY;
#pragma omp parallel for num_threads(threads) if (count > GRID) reduction(min                      \
                                                                          : x0, y0)                \
    reduction(max                                                                                  \
              : x1, y1)
    for (size_t i = 0; i < count; i++) {
        const taut_point p = taut_box_centre(taut_item_box(path->items, run[i].item));
        x0 = taut_min(x0, p.x), y0 = taut_min(y0, p.y);
        x1 = taut_max(x1, p.x), y1 = taut_max(y1, p.y);
    }
    const taut_box bounds = {x0, y0, x1, y1};
    if (!(taut_box_longer_side(bounds) > 0))
        return false;
    const double scale = (GRID - 1) / taut_box_longer_side(bounds);
#pragma omp parallel for num_threads(threads) if (count > GRID)
    for (size_t i = 0; i < count; i++) {
        const taut_point p = taut_box_centre(taut_item_box(path->items, run[i].item));
        run[i].key = key_of(path, (uint32_t)((p.x - bounds.x0) * scale),
                            (uint32_t)((p.y - bounds.y0) * scale));
    }
    return true;
}

static void insertion_sort(keyed_item *run, size_t count) {
    for (size_t i = 1; i < count; i++) {
        const keyed_item moving = run[i];
        size_t at = i;
        for (; at > 0 && run[at - 1].key > moving.key; at--)
            run[at] = run[at - 1];
        run[at] = moving;
    }
}

// Groups the run by one byte of the key. Bucket b then ends at ends[b].
static void distribute(keyed_item *run, keyed_item *spare, size_t count, int32_t shift,
                       uint32_t ends[BUCKETS]) {
    memset(ends, 0, BUCKETS * sizeof *ends);
    for (size_t i = 0; i < count; i++)
        ends[run[i].key >> shift & 255]++;
    for (uint32_t bucket = 0, start = 0; bucket < BUCKETS; bucket++) {
        const uint32_t size = ends[bucket];
        ends[bucket] = start;
        start += size;
    }
    for (size_t i = 0; i < count; i++)
        spare[ends[run[i].key >> shift & 255]++] = run[i];
    memcpy(run, spare, count * sizeof *run);
}

// Every four calls deep shrink the bounds 65,535 times, so the range of doubles limits the depth.
static void sort_run(const curve *path, keyed_item *run, keyed_item *spare, size_t count,
                     int32_t shift) {
    if (shift < 0) {
        if (count <= TIES_LEFT_ALONE || !assign_keys(path, run, count, 1))
            return;
        shift = 24;
    }
    if (count <= FEW) {
        insertion_sort(run, count);
        return;
    }
    uint32_t ends[BUCKETS];
    distribute(run, spare, count, shift, ends);
    for (uint32_t bucket = 0, start = 0; bucket < BUCKETS; start = ends[bucket++])
        if (ends[bucket] - start > 1)
            sort_run(path, run + start, spare + start, ends[bucket] - start, shift - 8);
}

static void sort_all(taut_items items, keyed_item *run, keyed_item *spare, uint32_t count,
                     int32_t threads) {
    curve path = {.items = items};
    for (uint32_t i = 0; i < 4 * 256; i++)
        path.steps[i >> 8][i & 255] = trace_step(i >> 8, i >> 4 & 15, i & 15);
    if (!assign_keys(&path, run, count, threads))
        return;
    uint32_t ends[BUCKETS];
    distribute(run, spare, count, 24, ends);
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (count > GRID)
    for (uint32_t bucket = 0; bucket < BUCKETS; bucket++) {
        const uint32_t start = bucket ? ends[bucket - 1] : 0;
        sort_run(&path, run + start, spare + start, ends[bucket] - start, 16);
    }
}

bool taut_hilbert_sort(taut_items items, uint32_t *order, uint32_t count, int32_t threads) {
    keyed_item *const run = taut_allocate(2 * (size_t)count, sizeof *run);
    if (!run)
        return false;
#pragma omp parallel for num_threads(threads) if (count > GRID)
    for (uint32_t i = 0; i < count; i++)
        run[i] = run[(size_t)count + i] = (keyed_item){0, i}; // Shares the page faults out too.
    if (count > TAUT_INDEX_LEAF)
        sort_all(items, run, run + count, count, threads);
#pragma omp parallel for num_threads(threads) if (count > GRID)
    for (uint32_t i = 0; i < count; i++)
        order[i] = run[i].item;
    taut_free(run);
    return true;
}
