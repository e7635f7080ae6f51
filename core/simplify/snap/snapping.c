#include "simplify/snap/snapping.h"

#include "base/threads.h"
#include "topology/positions.h"

bool taut_snapping_start(taut_snapping *s, const taut_topology *topology,
                         const taut_simplify_options *options) {
    const int32_t threads = taut_thread_count(options->threads);
    *s = (taut_snapping){.topology = topology,
                         .metric = taut_metric_of(topology, options->snap),
                         .distance = options->snap.value,
                         .first_at = taut_first_occurrences(topology->points,
                                                            topology->chain_vertex_count, threads)};
    s->next_copy = taut_allocate(topology->chain_vertex_count, sizeof *s->next_copy);
    s->locks = taut_chain_locks(topology, options);
    if (!s->first_at || !s->next_copy || !s->locks)
        return false;
    for (uint32_t vertex = 0; vertex < topology->chain_vertex_count; vertex++) {
        s->next_copy[vertex] =
            s->first_at[vertex] == vertex ? TAUT_NONE : s->next_copy[s->first_at[vertex]];
        if (s->first_at[vertex] != vertex)
            s->next_copy[s->first_at[vertex]] = vertex;
    }
    return taut_segments_build(&s->segments, topology, topology->chain_vertex_count, 0, threads);
}

void taut_snapping_free(taut_snapping *s) {
    TAUT_FREE(s->first_at, s->next_copy, s->locks, s->near.items);
    taut_segments_free(&s->segments);
}

static int by_chain_and_distance(const void *left, const void *right) {
    const taut_neighbour *const a = left, *const b = right;
    if (a->chain != b->chain)
        return a->chain < b->chain ? -1 : 1;
    return a->distance != b->distance ? (a->distance > b->distance) - (a->distance < b->distance)
                                      : (a->item > b->item) - (a->item < b->item);
}

// Whether the chain already has a polygon on both sides, in a layer that has `other` too. It then
// has no twin there to look for.
static bool is_settled_against(const taut_snapping *s, taut_chain_id chain, taut_chain_id other) {
    const taut_owners own = taut_owners_at(s->topology, chain),
                      others = taut_owners_at(s->topology, other);
    for (size_t i = 1; i < own.count; i++)
        for (size_t k = 0; own.items[i].is_ring && own.items[i - 1].is_ring &&
                           own.items[i].layer == own.items[i - 1].layer && k < others.count;
             k++)
            if (others.items[k].layer == own.items[i].layer)
                return true;
    return false;
}

bool taut_find_neighbours(taut_snapping *s, uint32_t vertex, bool segments) {
    const taut_point p = s->topology->points[vertex];
    const double y = s->distance / s->metric.scale,
                 x = y / taut_metric_x_scale(&s->metric, taut_box_at(p));
    taut_search search;
    taut_item_run run;
    s->near.count = 0;
    for (taut_search_start(&search, &s->segments.index,
                           (taut_box){p.x - x, p.y - y, p.x + x, p.y + y});
         taut_search_next_leaf(&search, &run);)
        for (; run.first < run.end; run.first++) {
            const uint32_t item = *run.first, chain = s->segments.chain_of[item];
            if (chain == s->segments.chain_of[vertex] ||
                (segments && !taut_starts_segment(&s->segments, item)) ||
                !taut_box_overlaps(s->segments.boxes[item], search.box))
                continue;
            const taut_neighbour found = {chain, item,
                                          taut_snapping_gap(s, vertex, item, item + segments)};
            const taut_chain_id own = s->segments.chain_of[vertex];
            if (found.distance <= s->distance && !is_settled_against(s, chain, own) &&
                !is_settled_against(s, own, chain) && !TAUT_PUSH(s->near, found))
                return false;
        }
    TAUT_SORT(s->near, by_chain_and_distance);
    size_t kept = 0;
    for (size_t i = 0; i < s->near.count; i++)
        if (!kept || s->near.items[i].chain != s->near.items[kept - 1].chain)
            s->near.items[kept++] = s->near.items[i];
    s->near.count = kept;
    return true;
}
