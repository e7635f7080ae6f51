// Plain homotopy lets one link pass an obstacle on the wrong side if another undoes that. Such a
// path may cross itself or its neighbours, so it is taken only if it meets nothing. The maps are
// small, and everything is compared with everything.
#include "base/cancel.h"
#include "geometry/swept.h"
#include "simplify/optimal/cancelling.h"
#include "simplify/optimal/steps.h"

#include <string.h>

typedef struct {
    taut_point points[TAUT_PLAIN_MAX_CHAIN];
    uint32_t count;
} line;

// `marks` starts at the chain's first vertex.
static void select_line(const taut_topology *topology, taut_chain_id chain, const bool *marks,
                        line *out) {
    const taut_points all = taut_topology_chain(topology, chain);
    out->count = 0;
    for (size_t i = 0; i < all.count; i++)
        if (marks[i])
            out->points[out->count++] = all.items[i];
}

static bool is_end(taut_points path, taut_point p) {
    return taut_point_equal(p, path.items[0]) || taut_point_equal(p, path.items[path.count - 1]);
}

static bool gather_obstacles(const taut_topology *topology, taut_chain_id chain, const bool *kept,
                             taut_sequence *sequence) {
    const taut_points path = taut_topology_chain(topology, chain);
    const taut_box box = taut_box_of(path.items, path.count);
    sequence->obstacles.count = 0;
    for (uint32_t i = 0; i < topology->point_count; i++) {
        const taut_point p = topology->points[i];
        const bool is_own = i - taut_chain_first(topology, chain) < path.count;
        if (!is_own && (i >= topology->chain_vertex_count || kept[i]) && taut_box_holds(box, p) &&
            !is_end(path, p) && !TAUT_PUSH(sequence->obstacles, p))
            return false;
    }
    taut_sequence_start(sequence);
    return true;
}

static bool lies_within(const taut_point *segment, taut_point p) {
    return taut_point_compare(segment[0], p) * taut_point_compare(segment[1], p) < 0 &&
           !taut_orient(segment[0], segment[1], p);
}

// Whether two segments have more in common than one end.
static bool meet(const taut_point *s, const taut_point *t) {
    return (is_end((taut_points){s, 2}, t[0]) && is_end((taut_points){s, 2}, t[1])) ||
           lies_within(s, t[0]) || lies_within(s, t[1]) || lies_within(t, s[0]) ||
           lies_within(t, s[1]) ||
           (taut_orient(s[0], s[1], t[0]) * taut_orient(s[0], s[1], t[1]) < 0 &&
            taut_orient(t[0], t[1], s[0]) * taut_orient(t[0], t[1], s[1]) < 0);
}

static bool lines_meet(const line *a, const line *b) {
    for (uint32_t i = 0; i + 1 < a->count; i++)
        for (uint32_t j = a == b ? i + 1 : 0; j + 1 < b->count; j++)
            if (meet(a->points + i, b->points + j))
                return true;
    return false;
}

// Whether going from `original` to `simplified` has swept over an inner vertex of `path`.
static bool sweeps_over(taut_points original, const line *simplified, const line *path) {
    for (uint32_t i = 1; i + 1 < path->count; i++) {
        const taut_winding was = taut_path_winding(original.items, original.count, path->points[i]),
                           is = taut_path_winding(simplified->points, simplified->count,
                                                  path->points[i]);
        if (was.touches || is.touches || was.turns != is.turns)
            return true;
    }
    return false;
}

// Which way the line goes round, when closed with a straight segment if it is open.
static int32_t winding_of(const line *l) {
    const uint32_t count = l->count - taut_point_equal(l->points[0], l->points[l->count - 1]);
    uint32_t least = 0;
    for (uint32_t i = 1; i < count; i++)
        if (taut_point_compare(l->points[i], l->points[least]) < 0)
            least = i;
    return taut_orient(l->points[least ? least - 1 : count - 1], l->points[least],
                       l->points[least + 1 < count ? least + 1 : 0]);
}

static bool keeps_guarantee(const taut_topology *topology, taut_chain_id chain, const bool *kept,
                            const line *present, const line *path) {
    // A face may have no obstacle in it, nor on its border, to keep it from turning inside out.
    bool bounds_face = taut_chain_is_closed(topology, chain);
    for (taut_chain_id other = 0; other < topology->chain_count; other++) {
        if (other == chain)
            continue;
        line neighbour;
        select_line(topology, other, kept + taut_chain_first(topology, other), &neighbour);
        if (lines_meet(path, &neighbour) ||
            sweeps_over(taut_topology_chain(topology, other), &neighbour, path))
            return false;
        const taut_points ends = {path->points, path->count};
        bounds_face |= neighbour.count == 2 && is_end(ends, neighbour.points[0]) &&
                       is_end(ends, neighbour.points[1]);
    }
    return !lines_meet(path, path) && (!bounds_face || winding_of(path) == winding_of(present));
}

static taut_plain_outcome loosen_chain(const taut_simplify_plan *plan, taut_chain_id chain,
                                       taut_sequence *sequence, bool *kept) {
    const taut_topology *const topology = plan->topology;
    bool *const own = kept + taut_chain_first(topology, chain);
    bool chosen[TAUT_PLAIN_MAX_CHAIN] = {false};
    line present, path;
    select_line(topology, chain, own, &present);
    if (plan->tolerances[chain] == 0 ||
        present.count <= (taut_chain_is_closed(topology, chain) ? 4 : 2))
        return TAUT_PLAIN_NONE;
    if (!gather_obstacles(topology, chain, kept, sequence))
        return TAUT_PLAIN_OUT_OF_MEMORY;
    const taut_plain_outcome outcome = taut_fewest_homotopic(plan, chain, sequence, chosen);
    select_line(topology, chain, chosen, &path);
    if (path.count >= 2 && path.count < present.count &&
        keeps_guarantee(topology, chain, kept, &present, &path))
        memcpy(own, chosen, taut_topology_chain(topology, chain).count);
    return outcome;
}

bool taut_optimal_loosen(const taut_simplify_plan *plan, bool *kept, size_t *skipped) {
    taut_sequence sequence = {0};
    bool ok = true;
    *skipped = 0;
    for (taut_chain_id chain = 0; ok && chain < plan->topology->chain_count; chain++) {
        const taut_plain_outcome outcome = loosen_chain(plan, chain, &sequence, kept);
        *skipped += outcome == TAUT_PLAIN_TOO_LARGE;
        ok = outcome != TAUT_PLAIN_OUT_OF_MEMORY && !taut_is_cancelled();
    }
    taut_sequence_free(&sequence);
    return ok;
}
