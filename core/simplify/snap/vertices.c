// The first stage of snapping: vertices move onto the nearest vertices of other chains.
#include "simplify/snap/snapping.h"
#include "taut/error.h"

// Whether a neighbour along the vertex's chain would be a better match for `other`.
static bool has_better_match(const taut_snapping *s, uint32_t vertex, taut_neighbour other) {
    return (taut_starts_segment(&s->segments, vertex) &&
            taut_snapping_gap(s, other.item, vertex + 1, vertex + 1) < other.distance) ||
           (vertex && taut_starts_segment(&s->segments, vertex - 1) &&
            taut_snapping_gap(s, other.item, vertex - 1, vertex - 1) < other.distance);
}

static bool is_locked(const taut_snapping *s, uint32_t first) {
    for (uint32_t copy = first; copy != TAUT_NONE; copy = s->next_copy[copy])
        if (s->locks[s->segments.chain_of[copy]] == 0)
            return true;
    return false;
}

// Whether moving the position there would shrink one of its segments to nothing.
static bool would_collapse(const taut_snapping *s, const taut_point *at, uint32_t first,
                           taut_point target) {
    for (uint32_t copy = first; copy != TAUT_NONE; copy = s->next_copy[copy])
        if ((taut_starts_segment(&s->segments, copy) &&
             taut_point_equal(at[s->first_at[copy + 1]], target)) ||
            (copy && taut_starts_segment(&s->segments, copy - 1) &&
             taut_point_equal(at[s->first_at[copy - 1]], target)))
            return true;
    return false;
}

// The position stays, and draws in those that match it and have not had their turn.
static bool draw_in(taut_snapping *s, uint32_t vertex, bool *has_had_turn, taut_point *at,
                    size_t *moved) {
    has_had_turn[vertex] = true;
    if (!taut_find_neighbours(s, vertex, false))
        return false;
    for (size_t i = 0; i < s->near.count; i++) {
        const uint32_t other = s->first_at[s->near.items[i].item];
        if (!has_had_turn[other] && !is_locked(s, other) &&
            !has_better_match(s, vertex, s->near.items[i]) &&
            !would_collapse(s, at, other, at[vertex])) {
            at[other] = at[vertex];
            has_had_turn[other] = true;
            ++*moved;
        }
    }
    return true;
}

// Locked positions go first.
static bool gather_vertices(taut_snapping *s, taut_point *at, size_t *moved) {
    const uint32_t count = s->topology->chain_vertex_count;
    bool *const has_had_turn = taut_allocate(count, sizeof(bool));
    bool ok = has_had_turn;
    for (uint32_t point = 0; point < s->topology->point_count; point++)
        at[point] = s->topology->points[point];
    for (uint32_t pass = 0; pass < 2; pass++)
        for (uint32_t vertex = 0; ok && vertex < count; vertex++)
            if (s->first_at[vertex] == vertex && !has_had_turn[vertex] &&
                (pass || is_locked(s, vertex)))
                ok = draw_in(s, vertex, has_had_turn, at, moved);
    for (uint32_t vertex = 0; vertex < count; vertex++)
        at[vertex] = at[s->first_at[vertex]];
    taut_free(has_had_turn);
    return ok;
}

taut_status taut_snap_vertices(const taut_topology *topology, const taut_simplify_options *options,
                               taut_map **results, taut_simplify_report *report,
                               taut_error *error) {
    taut_snapping s;
    taut_point *const at = taut_allocate(topology->point_count, sizeof *at);
    const bool ok = taut_snapping_start(&s, topology, options) && at &&
                    gather_vertices(&s, at, &report->vertices_snapped);
    const taut_status status =
        ok ? taut_topology_export_all(topology, &(taut_selection){.positions = at}, results, error)
           : taut_out_of_memory(error);
    taut_snapping_free(&s);
    taut_free(at);
    return status;
}
