// Rounds coordinates without changing the topology.
//
// A vertex slides to its rounded place, and its segments sweep a triangle each. It may do so if
// those hold no other point and its own path meets no other segment. If not, it tries again after
// its neighbours have moved, and then with one more digit.
#include "base/threads.h"
#include "geometry/meeting.h"
#include "geometry/sweep.h"
#include "simplify/segments.h"
#include "simplify/stages.h"
#include "taut/error.h"
#include "topology/positions.h"

enum { TRIES_A_DIGIT = 3, MAX_DIGITS = 17 };

typedef struct {
    const taut_topology *topology;
    taut_segments segments;
    taut_point *at;       // Where each point is now.
    uint32_t *next_copy;  // Points at one position move as one. TAUT_NONE ends their list.
    taut_indices waiting; // The first point of each position that has not been rounded.
} rounder;

// Dividing by 1000 gives the double that "0.123" reads as; multiplying by 0.001 may not.
static double rounded(double value, double step) {
    const double steps_in_one = round(1 / step);
    const bool is_fraction = step < 1 && fabs(steps_in_one * step - 1) < 1e-12;
    const double steps = round(is_fraction ? value * steps_in_one : value / step);
    if (fabs(steps) > 1e15) // The step is finer than the double.
        return value;
    return (is_fraction ? steps / steps_in_one : steps * step) + 0.0;
}

// The triangle is the pivot, the old place and the new place.
static bool is_in_the_way(const rounder *r, const taut_triangle *swept, uint32_t item) {
    const taut_point p = r->at[item];
    if (taut_point_equal(p, swept->b))
        return false;
    if (taut_point_equal(p, swept->c) ||
        (!taut_point_equal(p, swept->a) && taut_triangle_holds(swept, p)))
        return true;
    return taut_starts_segment(&r->segments, item) &&
           !taut_point_equal(r->at[item + 1], swept->b) &&
           taut_segments_meet(p, r->at[item + 1], swept->b, swept->c);
}

static bool is_clear(const rounder *r, taut_point pivot, taut_point from, taut_point to) {
    const taut_triangle swept = taut_triangle_of(pivot, from, to);
    taut_search search;
    taut_search_start(&search, &r->segments.index, swept.box);
    for (taut_item_run run; taut_search_next_leaf_in(&search, &swept, &run);)
        for (; run.first < run.end; run.first++)
            if (is_in_the_way(r, &swept, *run.first))
                return false;
    return true;
}

static bool try_move(rounder *r, uint32_t first, double step) {
    const taut_point from = r->at[first], to = {rounded(from.x, step), rounded(from.y, step)};
    if (taut_point_equal(from, to))
        return true;
    for (uint32_t copy = first; copy != TAUT_NONE; copy = r->next_copy[copy]) {
        const bool is_free = r->segments.chain_of[copy] == TAUT_NONE;
        if (copy >= r->topology->first_control_point || (is_free && !is_clear(r, from, from, to)) ||
            (taut_starts_segment(&r->segments, copy) && !is_clear(r, r->at[copy + 1], from, to)) ||
            (copy && taut_starts_segment(&r->segments, copy - 1) &&
             !is_clear(r, r->at[copy - 1], from, to)))
            return false;
    }
    for (uint32_t copy = first; copy != TAUT_NONE; copy = r->next_copy[copy])
        r->at[copy] = to;
    return true;
}

static void round_waiting(rounder *r, double step) {
    for (size_t tries = 0, before = SIZE_MAX; tries < TRIES_A_DIGIT && r->waiting.count < before;
         tries++) {
        before = r->waiting.count;
        r->waiting.count = 0;
        for (size_t i = 0; i < before; i++)
            if (!try_move(r, r->waiting.items[i], step))
                r->waiting.items[r->waiting.count++] = r->waiting.items[i];
    }
}

static bool list_positions(rounder *r, int32_t threads) {
    const taut_topology *const topology = r->topology;
    uint32_t *const first =
        taut_first_occurrences(topology->points, topology->point_count, threads);
    bool ok = first;
    for (uint32_t point = 0; ok && point < topology->point_count; point++) {
        r->at[point] = topology->points[point];
        r->next_copy[point] = TAUT_NONE;
        if (first[point] != point) {
            r->next_copy[point] = r->next_copy[first[point]];
            r->next_copy[first[point]] = point;
        } else if (point < topology->first_control_point) {
            ok = TAUT_PUSH(r->waiting, point);
        }
    }
    taut_free(first);
    return ok;
}

taut_status taut_round_coordinates(const taut_topology *topology,
                                   const taut_simplify_options *options, taut_map **results,
                                   taut_simplify_report *report, taut_error *error) {
    const int32_t threads = taut_thread_count(options->threads);
    const uint32_t count = topology->point_count;
    rounder r = {.topology = topology,
                 .at = taut_allocate(count, sizeof *r.at),
                 .next_copy = taut_allocate(count, sizeof *r.next_copy)};
    // No point moves by more than half a step either way, so with that margin the index stays true.
    const bool ok =
        r.at && r.next_copy && list_positions(&r, threads) &&
        taut_segments_build(&r.segments, topology, count, options->precision * 0.75, threads);
    double tens = 1;
    for (int32_t digits = 0; ok && digits <= MAX_DIGITS; digits++) {
        round_waiting(&r, options->precision / tens);
        if (digits == 0)
            report->vertices_with_more_digits = r.waiting.count;
        tens *= 10;
    }
    const taut_status status =
        ok ? taut_topology_export_all(topology, &(taut_selection){.positions = r.at}, results,
                                      error)
           : taut_out_of_memory(error);
    taut_segments_free(&r.segments);
    TAUT_FREE(r.at, r.next_copy, r.waiting.items);
    return status;
}
