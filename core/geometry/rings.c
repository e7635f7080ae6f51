// Each ring has a probe point, which waits for the smallest ring round it. A ring tests all the
// waiting probes in its box together, by their rays. So a coast with 100,000 lakes is not walked
// 100,000 times, and a ring deep inside others is tested once.
#include "geometry/rings.h"

#include "base/array.h"
#include "geometry/rays.h"
#include "geometry/swept.h"
#include "taut/index.h"

// With no more probes or edges than these, testing every pair is quicker than sorting the rays.
enum { FEW_PROBES = 16, FEW_EDGES = 64 };

typedef struct {
    taut_box box;
    double area;
    uint32_t number;
    uint32_t place;  // In the index.
    uint32_t parent; // Among the sorted rings, or TAUT_NONE.
    bool is_waiting;
} ring;

typedef struct {
    TAUT_ARRAY(taut_point) points;
    taut_indices rings;
    TAUT_ARRAY(uint64_t) are_inside; // The keys of their rays: 1 or 0.
} probe_list;

typedef struct {
    const taut_point *points;
    const uint32_t *starts;
    ring *rings; // The largest first.
    taut_index index;
    uint32_t *waiting; // For each node of the index, how many rings below it are.
    probe_list probes;
} nest;

double taut_ring_area(const taut_point *points, size_t count) {
    double twice = 0;
    for (size_t i = 2; i < count; i++)
        twice += (points[i - 1].x - points[0].x) * (points[i].y - points[0].y) -
                 (points[i - 1].y - points[0].y) * (points[i].x - points[0].x);
    return twice / 2;
}

bool taut_ring_holds(const taut_point *points, size_t count, taut_point p) {
    const taut_winding winding = count ? taut_loop_winding(points, count, p) : (taut_winding){0};
    return winding.touches || winding.turns % 2;
}

// The middle of an edge, because a hole may touch its shell at a vertex.
static taut_point probe_of(const taut_point *points, uint32_t count) {
    uint32_t next = 0;
    while (next + 1 < count && taut_point_equal(points[0], points[next]))
        next++;
    return taut_box_centre(taut_box_add(taut_box_at(points[0]), points[next]));
}

static int largest_first(const void *left, const void *right) {
    const ring *const a = left, *const b = right;
    return a->area != b->area ? (a->area < b->area) - (a->area > b->area)
                              : (a->number > b->number) - (a->number < b->number);
}

static bool add_probe(probe_list *probes, taut_point at, uint32_t number) {
    return TAUT_PUSH(probes->points, at) && TAUT_PUSH(probes->rings, number) &&
           TAUT_PUSH(probes->are_inside, 0);
}

static bool cast_rays(const taut_point *points, uint32_t count, const probe_list *probes) {
    const taut_point *const starts = probes->points.items;
    const uint32_t probe_count = (uint32_t)probes->points.count;
    if (!probe_count)
        return true;
    const taut_point closing[] = {points[count - 1], points[0]};
    if (probe_count <= FEW_PROBES || count <= FEW_EDGES) {
        for (uint32_t p = 0; p < probe_count; p++)
            probes->are_inside.items[p] =
                taut_ray_is_odd(starts[p], points, count) != taut_ray_is_odd(starts[p], closing, 2);
        return true;
    }
    taut_rays rays;
    const bool ok = taut_rays_start(&rays, starts, probes->are_inside.items, probe_count) &&
                    taut_rays_add(&rays, points, count, 1) && taut_rays_add(&rays, closing, 2, 1) &&
                    taut_rays_finish(&rays);
    taut_rays_free(&rays);
    return ok;
}

static uint32_t size_of(const nest *n, const ring *r) {
    return n->starts[r->number + 1] - n->starts[r->number];
}

static const taut_point *points_of(const nest *n, const ring *r) {
    return n->points + n->starts[r->number];
}

static void set_waiting(const nest *n, ring *r, bool is_waiting) {
    r->is_waiting = is_waiting;
    for (uint32_t height = 0, node = r->place / TAUT_INDEX_LEAF; height < n->index.depth;
         height++, node /= TAUT_INDEX_FAN)
        n->waiting[n->index.height_start[height] + node] += is_waiting ? 1 : UINT32_MAX;
}

// Lists the smaller waiting rings whose boxes lie in that of `outer`.
static bool list_probes(nest *n, const ring *outer) {
    taut_search search;
    taut_index_node node;
    n->probes.points.count = n->probes.rings.count = n->probes.are_inside.count = 0;
    for (taut_search_start(&search, &n->index, outer->box); taut_search_next(&search, &node);) {
        if (!n->waiting[n->index.height_start[node.height] + node.position])
            continue;
        if (node.height) {
            taut_search_enter(&search, node);
            continue;
        }
        for (taut_item_run run = taut_index_items(&n->index, node); run.first < run.end;
             run.first++) {
            const ring *const r = &n->rings[*run.first];
            if (r->is_waiting && r->area < outer->area && taut_box_covers(outer->box, r->box) &&
                !add_probe(&n->probes, probe_of(points_of(n, r), size_of(n, r)), *run.first))
                return false;
        }
    }
    return true;
}

static bool sort_rings(nest *n, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        ring *const r = &n->rings[i];
        *r = (ring){.number = i, .parent = TAUT_NONE};
        if (size_of(n, r))
            r->box = taut_box_of(points_of(n, r), size_of(n, r));
        r->area = fabs(taut_ring_area(points_of(n, r), size_of(n, r)));
    }
    qsort(n->rings, count, sizeof(ring), largest_first);
    if (!taut_index_build(&n->index, taut_box_items(n->rings, sizeof(ring)), count, 1))
        return false;
    for (uint32_t place = 0; place < count; place++)
        n->rings[n->index.order[place]].place = place;
    n->waiting =
        taut_allocate((size_t)n->index.height_start[n->index.depth - 1] + 1, sizeof *n->waiting);
    return n->waiting != NULL;
}

static bool find_parents(nest *n, uint32_t count) {
    for (uint32_t i = count; i-- > 0;) {
        ring *const outer = &n->rings[i];
        if (!list_probes(n, outer) ||
            !cast_rays(points_of(n, outer), size_of(n, outer), &n->probes))
            return false;
        for (size_t p = 0; p < n->probes.rings.count; p++)
            if (n->probes.are_inside.items[p]) {
                ring *const inner = &n->rings[n->probes.rings.items[p]];
                inner->parent = i;
                set_waiting(n, inner, false);
            }
        if (size_of(n, outer))
            set_waiting(n, outer, true);
    }
    return true;
}

bool taut_nest_rings(const taut_point *points, const uint32_t *starts, uint32_t count,
                     uint32_t *shell_of) {
    for (uint32_t i = 0; i < count; i++)
        shell_of[i] = i;
    if (count < 2)
        return true;
    nest n = {points, starts, .rings = taut_allocate(count, sizeof(ring))};
    const bool ok = n.rings && sort_rings(&n, count) && find_parents(&n, count);
    // A ring's parent is larger, so its role is settled first.
    for (uint32_t i = 0; ok && i < count; i++) {
        if (n.rings[i].parent == TAUT_NONE)
            continue;
        const uint32_t outer = n.rings[n.rings[i].parent].number;
        if (shell_of[outer] == outer)
            shell_of[n.rings[i].number] = outer;
    }
    taut_index_free(&n.index);
    TAUT_FREE(n.rings, n.waiting, n.probes.points.items, n.probes.rings.items,
              n.probes.are_inside.items);
    return ok;
}
