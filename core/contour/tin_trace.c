// Marching triangles. The paths that find the nesting are a breadth-first tree of the sides.
#include "contour/crossings.h"
#include "contour/trace.h"
#include "geometry/rings.h"
#include "taut/error.h"

#include <string.h>

typedef struct {
    const taut_contour_plan *plan;
    const taut_tin *tin;
    const float *heights;
    uint32_t *bands, *places;      // For each corner. Its place is TAUT_NONE until it is reached.
    uint32_t *side_starts, *sides; // The sides that start at each corner.
    uint32_t *firsts, *origins; // For each side: its first crossing, and the corner nearest that.
    uint32_t *queue;            // The corners that have been reached.
    uint32_t queued;
    taut_crossings crossings;
} tracer;

static void classify_corners(const tracer *t) {
    const taut_levels *const levels = &t->plan->levels;
    for (uint32_t corner = 0; corner < t->tin->point_count; corner++) {
        const float z = t->heights[corner];
        const uint32_t band = taut_levels_below(levels, z);
        bool is_above = levels->steps[band] != z;
        for (uint32_t i = t->side_starts[corner]; i < t->side_starts[corner + 1]; i++) {
            const uint32_t next = taut_next_side(t->sides[i]);
            const float a = t->heights[t->tin->corners[next]],
                        b = t->heights[t->tin->corners[taut_next_side(next)]];
            is_above |= a > z || b > z || (a == z && b == z);
        }
        t->bands[corner] = band - !is_above;
    }
}

static void list_sides(const tracer *t) {
    for (uint32_t side = 0; side < t->tin->side_count; side++)
        t->side_starts[t->tin->corners[side]]++;
    for (uint32_t corner = 0; corner < t->tin->point_count; corner++)
        t->side_starts[corner + 1] += t->side_starts[corner];
    for (uint32_t side = t->tin->side_count; side-- > 0;)
        t->sides[--t->side_starts[t->tin->corners[side]]] = side;
}

static taut_status cross_side(tracer *t, uint32_t side, uint32_t from, uint32_t to,
                              taut_error *error) {
    if (t->origins[side] != TAUT_NONE)
        return TAUT_OK;
    const uint32_t twin = t->tin->twins[side] == TAUT_NONE ? side : t->tin->twins[side];
    t->origins[side] = t->origins[twin] = from;
    t->firsts[side] = t->firsts[twin] = t->crossings.count;
    const taut_point a = t->tin->points[from], b = t->tin->points[to];
    const uint32_t count = taut_crossings_between(t->bands[from], t->bands[to]);
    TAUT_TRY(taut_check_crossings(t->plan, count, a, error));
    uint32_t place = t->places[from];
    double share = 0;
    for (uint32_t i = 0; i < count; i++) {
        taut_crossing *const crossing =
            taut_cross_edge(t->plan, &t->crossings, (taut_sample){t->heights[from], t->bands[from]},
                            (taut_sample){t->heights[to], t->bands[to]}, i, &share, &place);
        crossing->point = (taut_point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
    }
    if (t->places[to] == TAUT_NONE) {
        t->places[to] = place;
        t->queue[t->queued++] = to;
    }
    return TAUT_OK;
}

// Corners are in order of x, so each connected part is entered from outside it, and after any that
// surrounds it.
static taut_status cross_sides(tracer *t, taut_error *error) {
    for (uint32_t root = 0, done = 0; root < t->tin->point_count; root++) {
        if (t->places[root] != TAUT_NONE)
            continue;
        t->places[root] = TAUT_UNCROSSED + root;
        for (t->queue[t->queued++] = root; done < t->queued; done++) {
            const uint32_t corner = t->queue[done];
            for (uint32_t i = t->side_starts[corner]; i < t->side_starts[corner + 1]; i++) {
                const uint32_t next = taut_next_side(t->sides[i]), last = taut_next_side(next);
                TAUT_TRY(cross_side(t, t->sides[i], corner, t->tin->corners[next], error));
                TAUT_TRY(cross_side(t, last, corner, t->tin->corners[last], error));
            }
        }
    }
    return TAUT_OK;
}

static uint32_t crossing_on(const tracer *t, uint32_t side, uint32_t level) {
    return t->firsts[side] + taut_crossing_at(t->bands[t->origins[side]], level);
}

// A contour enters by the side that runs downhill.
static void link_triangles(const tracer *t) {
    const uint32_t *const corners = t->tin->corners;
    for (uint32_t side = 0; side < t->tin->side_count; side++) {
        const uint32_t next = taut_next_side(side), last = taut_next_side(next);
        for (uint32_t level = t->bands[corners[next]]; level < t->bands[corners[side]]; level++)
            taut_link_crossings(
                &t->crossings, crossing_on(t, side, level),
                crossing_on(t, t->bands[corners[last]] > level ? next : last, level));
    }
}

// A part may be an island in a hole of another, and so inside its rings. The innermost is the last.
static uint32_t place_of_root(const taut_chunk *chunk, const taut_index *index, taut_point root,
                              uint32_t end) {
    uint32_t place = TAUT_UNCROSSED;
    TAUT_EACH_NEAR (item, index, taut_box_at(root)) {
        const taut_fragment *const ring = &chunk->fragments.items[*item];
        if (*item < end && ring->is_ring && (place == TAUT_UNCROSSED || *item > place / 2) &&
            taut_ring_holds(chunk->points.items + ring->first, ring->count, root))
            place = 2 * *item + ring->is_uphill;
    }
    return place;
}

static bool place_roots(const taut_tin *tin, taut_chunk *chunk) {
    const uint32_t count = (uint32_t)chunk->fragments.count;
    taut_fragment *const fragments = chunk->fragments.items;
    taut_box *const boxes = taut_allocate(count, sizeof *boxes);
    taut_index index = {0};
    for (uint32_t i = 0; boxes && i < count; i++)
        boxes[i] = taut_box_of(chunk->points.items + fragments[i].first, fragments[i].count);
    const bool ok =
        boxes && taut_index_build(&index, taut_box_items(boxes, sizeof *boxes), count, 1);
    for (uint32_t i = 0, root = TAUT_NONE, place = 0; ok && i < count; i++) {
        if (fragments[i].approach < TAUT_UNCROSSED)
            continue;
        if (root != fragments[i].approach - TAUT_UNCROSSED) {
            root = fragments[i].approach - TAUT_UNCROSSED;
            place = place_of_root(chunk, &index, tin->points[root], i);
        }
        fragments[i].approach = place;
    }
    taut_index_free(&index);
    taut_free(boxes);
    return ok;
}

static taut_status trace(tracer *t, taut_chunk *chunk, taut_error *error) {
    const taut_tin *const tin = t->tin;
    list_sides(t);
    classify_corners(t);
    uint64_t count = 0;
    for (uint32_t side = 0; side < tin->side_count; side++)
        if (side < tin->twins[side])
            count += taut_crossings_between(t->bands[tin->corners[side]],
                                            t->bands[tin->corners[taut_next_side(side)]]);
    TAUT_TRY(taut_crossings_reserve(t->plan, count, &t->crossings, error));
    memset(t->places, 0xFF, tin->point_count * sizeof *t->places);
    memset(t->origins, 0xFF, tin->side_count * sizeof *t->origins);
    TAUT_TRY(cross_sides(t, error));
    link_triangles(t);
    return taut_collect_fragments(&t->crossings, chunk) && place_roots(tin, chunk)
               ? TAUT_OK
               : taut_out_of_memory(error);
}

taut_status taut_trace_tin(const taut_contour_plan *plan, const float *heights, taut_chunk *chunk,
                           taut_error *error) {
    const taut_tin *const tin = &plan->terrain->tin;
    const size_t corners = tin->point_count + (size_t)1, sides = tin->side_count;
    uint32_t *const all = taut_allocate(4 * corners + 3 * sides, sizeof *all);
    *chunk = (taut_chunk){0};
    if (!all)
        return taut_out_of_memory(error);
    tracer t = {plan,
                tin,
                heights,
                .bands = all,
                .places = all + corners,
                .queue = all + 2 * corners,
                .side_starts = all + 3 * corners,
                .sides = all + 4 * corners,
                .firsts = all + 4 * corners + sides,
                .origins = all + 4 * corners + 2 * sides};
    const taut_status status = trace(&t, chunk, error);
    taut_free(all);
    taut_crossings_free(&t.crossings);
    return status;
}
