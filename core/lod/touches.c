#include "lod/touches.h"

#include "geometry/sweep.h"
#include "geometry/swept.h"

enum { STRIDE = 1 << 14 }; // Vertices that a thread takes at a time.

typedef struct {
    const taut_topology *topology;
    uint32_t segment;
    taut_touches *touches;
} finder;

static bool note_touch(void *context, uint32_t vertex) {
    const finder *const f = context;
    const taut_point *const points = f->topology->points;
    if (vertex >= f->topology->chain_vertex_count ||
        taut_point_equal(points[vertex], points[f->segment]) ||
        taut_point_equal(points[vertex], points[f->segment + 1]))
        return true;
    bool ok;
#pragma omp critical(taut_touches)
    ok = TAUT_PUSH(f->touches->list, (taut_touch){vertex, f->segment});
    return ok;
}

static bool search_stride(const taut_topology *topology, const taut_index *index, uint32_t first,
                          taut_touches *touches) {
    const taut_point *const points = topology->points;
    const uint32_t *next_start =
        topology->chain_starts +
        taut_lower_bound(topology->chain_starts, topology->chain_count, first + 1);
    finder f = {topology, first, touches};
    taut_sweep sweep;
    taut_sweep_start(&sweep, index, points, topology->point_count);
    for (; f.segment - first < STRIDE && f.segment + 1 < topology->chain_vertex_count;
         f.segment++) {
        const uint32_t a = f.segment, b = a + 1;
        if (b == *next_start) {
            next_start++;
            continue;
        }
        const taut_triangle segment = taut_triangle_of(points[a], points[b], points[b]);
        if (!taut_sweep_triangle(&sweep, &segment, a, b, note_touch, &f))
            return false;
    }
    return true;
}

static int by_vertex(const void *left, const void *right) {
    const taut_touch *const a = left, *const b = right;
    return (a->vertex > b->vertex) - (a->vertex < b->vertex);
}

bool taut_touches_find(const taut_topology *topology, const taut_index *index, int32_t threads,
                       taut_touches *touches) {
    *touches =
        (taut_touches){.is_touching = taut_allocate(topology->chain_vertex_count, sizeof(bool))};
    if (!touches->is_touching)
        return false;
    const uint32_t strides = topology->chain_vertex_count / STRIDE + 1;
    bool ok = true;
#pragma omp parallel for schedule(dynamic) num_threads(threads) reduction(&& : ok)
    for (uint32_t stride = 0; stride < strides; stride++)
        ok = ok && search_stride(topology, index, stride * STRIDE, touches);
    TAUT_SORT(touches->list, by_vertex);
    for (size_t i = 0; i < touches->list.count; i++)
        touches->is_touching[touches->list.items[i].vertex] = true;
    return ok;
}

void taut_touches_free(taut_touches *touches) {
    TAUT_FREE(touches->list.items, touches->is_touching);
}

static bool shares_a_touched_segment(const taut_touches *touches, const taut_point *points,
                                     uint32_t vertex, uint32_t other) {
    if (!touches->is_touching[vertex])
        return false;
    const taut_touch key = {vertex, 0}, *const all = touches->list.items;
    const taut_touch *touch = bsearch(&key, all, touches->list.count, sizeof key, by_vertex);
    while (touch > all && touch[-1].vertex == vertex)
        touch--;
    for (; touch < all + touches->list.count && touch->vertex == vertex; touch++)
        if (taut_runs_along(points[vertex], points[other], points[touch->segment],
                            points[touch->segment + 1]))
            return true;
    return false;
}

bool taut_touches_bar(const taut_touches *touches, const taut_point *points, uint32_t a,
                      uint32_t b) {
    return shares_a_touched_segment(touches, points, a, b) ||
           shares_a_touched_segment(touches, points, b, a);
}
