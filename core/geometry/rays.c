// A ray that starts in a segment's box is tested against it. All rays to the left of the box cross
// it if they are at its height, and a sweep with a Fenwick tree settles those together. So the
// work does not grow with the number of lines that each ray crosses.
#include "geometry/rays.h"

#include "geometry/predicates.h"

// Past this many nodes the segment is long, and testing which side a node is on pays.
enum { CHEAP_NODES = 32 };

typedef struct {
    taut_point low, high;
    taut_box box;
} rising_segment;

static rising_segment rising(taut_point a, taut_point b) {
    return (rising_segment){a.y < b.y ? a : b, a.y < b.y ? b : a, taut_box_add(taut_box_at(a), b)};
}

static bool crosses(taut_point start, taut_point a, taut_point b) {
    const taut_point low = a.y < b.y ? a : b, high = a.y < b.y ? b : a;
    return low.y <= start.y && start.y < high.y && taut_orient(low, high, start) > 0;
}

bool taut_ray_is_odd(taut_point start, const taut_point *line, uint32_t count) {
    bool is_odd = false;
    for (uint32_t i = 1; i < count; i++)
        is_odd ^= crosses(start, line[i - 1], line[i]);
    return is_odd;
}

static int ascending(const void *left, const void *right) {
    const ray_coordinate *const a = left, *const b = right;
    return (a->value > b->value) - (a->value < b->value);
}

// How many of the sorted values are less than `value`. Tries `guess` first.
static uint32_t count_below(const ray_coordinate *sorted, uint32_t count, double value,
                            uint32_t guess) {
    uint32_t low = 0, high = count;
    if (guess == count || sorted[guess].value >= value)
        high = guess;
    if (guess == 0 || sorted[guess - 1].value < value)
        low = guess;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (sorted[middle].value < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool taut_rays_start(taut_rays *rays, const taut_point *starts, uint64_t *keys, uint32_t count) {
    *rays = (taut_rays){.starts = starts,
                        .count = count,
                        .by_x = taut_allocate(count, sizeof(ray_coordinate)),
                        .by_y = taut_allocate(count, sizeof(ray_coordinate)),
                        .changes = taut_allocate((size_t)count + 1, sizeof(uint64_t)),
                        .last_barrier = taut_allocate((size_t)count + 1, sizeof(uint32_t))};
    rays->keys = keys;
    if (!rays->by_x || !rays->by_y || !rays->changes || !rays->last_barrier)
        return false;
    for (uint32_t i = 0; i < count; i++) {
        rays->by_x[i] = (ray_coordinate){starts[i].x, i};
        rays->by_y[i] = (ray_coordinate){starts[i].y, i};
    }
    qsort(rays->by_x, count, sizeof(ray_coordinate), ascending);
    qsort(rays->by_y, count, sizeof(ray_coordinate), ascending);
    return taut_index_build(&rays->index, taut_point_items(starts), count, 1);
}

// Deals with all of a node's rays at once, if they start on one side of the segment.
static bool settle_node(const taut_rays *rays, taut_index_node node, rising_segment up,
                        uint64_t key) {
    const taut_box box = taut_index_box(&rays->index, node);
    const bool leans_right = up.low.x < up.high.x;
    if (taut_orient(up.low, up.high, (taut_point){box.x0, leans_right ? box.y1 : box.y0}) <= 0)
        return true;
    if (!taut_box_covers(up.box, box) ||
        !crosses((taut_point){box.x1, leans_right ? box.y0 : box.y1}, up.low, up.high) ||
        box.y1 == up.high.y)
        return false;
    const taut_item_run run = taut_index_items(&rays->index, node);
    rays->changes[run.first - rays->index.order] ^= key;
    rays->changes[run.end - rays->index.order] ^= key;
    return true;
}

static void test_rays_in_box(const taut_rays *rays, rising_segment up, uint64_t key) {
    taut_search search;
    taut_index_node node;
    taut_search_start(&search, &rays->index, up.box);
    for (uint32_t seen = 0; taut_search_next(&search, &node); seen++) {
        if (seen > CHEAP_NODES && settle_node(rays, node, up, key))
            continue;
        if (node.height) {
            taut_search_enter(&search, node);
            continue;
        }
        for (taut_item_run run = taut_index_items(&rays->index, node); run.first < run.end;
             run.first++)
            if (taut_box_holds(search.box, rays->starts[*run.first]) &&
                crosses(rays->starts[*run.first], up.low, up.high))
                rays->keys[*run.first] ^= key;
    }
}

bool taut_rays_add(taut_rays *rays, const taut_point *line, uint32_t count, uint64_t key) {
    uint32_t from = count_below(rays->by_y, rays->count, line[0].y, 0), column = 0;
    for (uint32_t i = 1; i < count; i++) {
        const uint32_t to = count_below(rays->by_y, rays->count, line[i].y, from);
        if (to == from)
            continue;
        const rising_segment up = rising(line[i - 1], line[i]);
        column = count_below(rays->by_x, rays->count, up.box.x0, column);
        if (column < rays->count && rays->by_x[column].value < up.box.x1)
            test_rays_in_box(rays, up, key);
        if (!TAUT_PUSH(rays->barriers,
                       (ray_barrier){key, from < to ? from : to, from < to ? to : from,
                                     rays->last_barrier[column]}))
            return false;
        rays->last_barrier[column] = (uint32_t)rays->barriers.count;
        from = to;
    }
    return true;
}

// Applies the key to every row from this one up.
static void toggle_from(uint64_t *tree, uint32_t count, uint32_t row, uint64_t key) {
    for (size_t i = row; i < count; i |= i + 1)
        tree[i] ^= key;
}

bool taut_rays_finish(taut_rays *rays) {
    uint64_t *const tree = taut_allocate(rays->count, sizeof *tree);
    if (!tree)
        return false;
    uint64_t key = 0;
    for (uint32_t place = 0; place < rays->count; place++) {
        key ^= rays->changes[place];
        rays->keys[rays->index.order[place]] ^= key;
    }
    for (uint32_t column = rays->count; column > 0; column--) {
        for (uint32_t link = rays->last_barrier[column]; link;) {
            const ray_barrier barrier = rays->barriers.items[link - 1];
            toggle_from(tree, rays->count, barrier.low, barrier.key);
            toggle_from(tree, rays->count, barrier.high, barrier.key);
            link = barrier.earlier;
        }
        const uint32_t ray = rays->by_x[column - 1].ray;
        const uint32_t row = count_below(rays->by_y, rays->count, rays->starts[ray].y, 0);
        for (uint32_t end = row + 1; end; end &= end - 1)
            rays->keys[ray] ^= tree[end - 1];
    }
    taut_free(tree);
    return true;
}

void taut_rays_free(taut_rays *rays) {
    TAUT_FREE(rays->by_x, rays->by_y, rays->changes, rays->last_barrier, rays->barriers.items);
    taut_index_free(&rays->index);
}
