// A position is a junction where a line ends, turns straight back, or is passed twice between
// different neighbours. A ring with none gets its least point as one, which is on its convex hull
// and is the same however the ring was written.
#include "topology/junctions.h"

#include "taut/box.h"
#include "topology/positions.h"

#include <stdatomic.h>

// Replaces `visits` with the positions that a part runs through, without immediate repeats.
static bool list_visits(const taut_junctions *junctions, taut_stored_part part,
                        taut_indices *visits) {
    visits->count = 0;
    if (!TAUT_RESERVE(*visits, part.count))
        return false;
    uint32_t previous = TAUT_NONE;
    size_t count = 0;
    for (uint32_t i = part.first; i < part.first + part.count; i++) {
        const uint32_t position = junctions->position[i];
        visits->items[count] = position;
        count += position != previous;
        previous = position;
    }
    visits->count = count;
    return true;
}

// One bit for each edge of the world that the point is on.
static uint32_t world_edges(taut_point p) {
    const double slack = 1e-9; // Files write 179.99999999999997 for 180.
    return (uint32_t)(fabs(fabs(p.x) - 180) < slack) | (uint32_t)(fabs(fabs(p.y) - 90) < slack)
                                                           << 1;
}

// A map cut at the antimeridian or a pole goes on at the far side of the cut, so a line must keep
// the point where it leaves the cut.
static bool leaves_world_edge(const taut_point *points, uint32_t before, uint32_t at,
                              uint32_t after) {
    const uint32_t edges = world_edges(points[at]);
    if (!edges)
        return false;
    const bool same_side = (points[before].x > 0) == (points[after].x > 0);
    return (edges & world_edges(points[before]) & world_edges(points[after])) != edges ||
           (edges & 1 && !same_side);
}

// Threads may mark one position at once.
static void mark(bool *is_junction, uint32_t position) {
#pragma omp atomic write
    is_junction[position] = true;
}

// If a position is passed between two different pairs, some visit finds one that is not its own, in
// whatever order they come.
static void mark_part(const taut_paths *paths, const taut_indices *visits,
                      _Atomic uint64_t *neighbours, bool *is_junction) {
    const uint32_t *const at = visits->items;
    const size_t last = visits->count - 1;
    const bool closed = at[0] == at[last];
    if (!closed) {
        mark(is_junction, at[0]);
        mark(is_junction, at[last]);
    }
    for (size_t i = closed ? 0 : 1; i < last; i++) {
        const uint64_t before = at[i ? i - 1 : last - 1], after = at[i + 1];
        // Never 0, which means unvisited, unless the line turns back.
        const uint64_t pair = before < after ? before << 32 | after : after << 32 | before;
        const uint64_t other =
            atomic_exchange_explicit(&neighbours[at[i]], pair, memory_order_relaxed);
        if (before == after || (other && other != pair) ||
            (paths->lonlat &&
             leaves_world_edge(paths->points, (uint32_t)before, at[i], (uint32_t)after)))
            mark(is_junction, at[i]);
    }
}

static bool mark_parts(const taut_paths *paths, int32_t threads, taut_junctions *junctions) {
    _Atomic uint64_t *const neighbours = taut_allocate(paths->point_count, sizeof *neighbours);
    if (!neighbours)
        return false;
    bool ok = true;
#pragma omp parallel num_threads(threads) reduction(&& : ok)
    {
        taut_indices visits = {0};
#pragma omp for schedule(dynamic, 16)
        for (uint32_t part = 0; part < paths->part_count; part++) {
            ok = ok && list_visits(junctions, paths->parts[part], &visits);
            if (ok && visits.count > 1)
                mark_part(paths, &visits, neighbours, junctions->is_junction);
        }
        taut_free(visits.items);
    }
    taut_free(neighbours);
    return ok;
}

// The position of the part's least point, or TAUT_NONE if it has a junction or no length.
static uint32_t anchor_of(const taut_paths *paths, taut_stored_part part,
                          const taut_junctions *junctions) {
    uint32_t least = part.first;
    bool has_length = false;
    for (uint32_t i = part.first; i < part.first + part.count; i++) {
        if (junctions->is_junction[junctions->position[i]])
            return TAUT_NONE;
        has_length |= junctions->position[i] != junctions->position[part.first];
        if (taut_point_compare(paths->points[i], paths->points[least]) < 0)
            least = i;
    }
    return has_length ? junctions->position[least] : TAUT_NONE;
}

static bool anchor_rings(const taut_paths *paths, int32_t threads, taut_junctions *junctions) {
    uint32_t *const anchors = taut_allocate(paths->part_count, sizeof *anchors);
    if (!anchors)
        return false;
#pragma omp parallel for schedule(dynamic, 16) num_threads(threads)
    for (uint32_t part = 0; part < paths->part_count; part++)
        anchors[part] = anchor_of(paths, paths->parts[part], junctions);
    for (uint32_t part = 0; part < paths->part_count; part++)
        if (anchors[part] != TAUT_NONE)
            junctions->is_junction[anchors[part]] = true;
    taut_free(anchors);
    return true;
}

bool taut_junctions_find(const taut_paths *paths, int32_t threads, taut_junctions *junctions) {
    *junctions =
        (taut_junctions){taut_first_occurrences(paths->points, paths->point_count, threads),
                         taut_allocate(paths->point_count, sizeof(bool)), 0};
    if (!junctions->position || !junctions->is_junction || !mark_parts(paths, threads, junctions))
        return false;
    uint32_t distinct = 0;
#pragma omp parallel for num_threads(threads) reduction(+ : distinct)
    for (uint32_t i = 0; i < paths->point_count; i++)
        distinct += junctions->position[i] == i;
    junctions->distinct_count = distinct;
    return anchor_rings(paths, threads, junctions);
}

void taut_junctions_free(taut_junctions *junctions) {
    TAUT_FREE(junctions->position, junctions->is_junction);
}
