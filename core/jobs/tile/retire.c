// What a tier no longer shows: parts that have become specks, points in a crowd, and for contours
// small relief and levels. The top tier shows nothing, so its blocks hold all that is left.
#include "jobs/tile/district.h"

// In tolerances. A tier is shown at 2 to 4 of those a pixel.
static const double SPECK = 2, SMALL_RELIEF = 24;

static bool shows_level_later(const taut_tile_plan *plan, uint32_t tier, uint32_t level) {
    for (; tier < plan->pyramid.top; tier++)
        if ((plan->first_level_number + level) % plan->tiers[tier].level_step == 0)
            return true;
    return false;
}

static bool is_contour(const taut_district *d, const taut_part_facts *facts) {
    return d->job->plan.has_contours && facts->layer == 0;
}

static bool is_too_slight(const taut_district *d, const taut_part_facts *facts) {
    const taut_tile_plan *const plan = &d->job->plan;
    const double tolerance = taut_pyramid_tolerance(plan->pyramid, d->tier);
    if (is_contour(d, facts))
        return facts->extent <= SMALL_RELIEF * tolerance ||
               !shows_level_later(plan, d->tier, facts->level);
    return facts->kind != TAUT_PART_POINT && facts->extent <= SPECK * tolerance;
}

// A run's first vertex, by the square of a dot that it is in.
typedef struct {
    uint32_t place, dot, run;
} spot;

typedef TAUT_ARRAY(spot) spots;

static int by_dot(const void *left, const void *right) {
    const spot *const a = left, *const b = right;
    if (a->place != b->place || a->dot != b->dot)
        return a->place < b->place || (a->place == b->place && a->dot < b->dot) ? -1 : 1;
    return (a->run > b->run) - (a->run < b->run);
}

// The squares of this tier's dots are twice as wide as those in its blocks, which `mask` allows
// for.
static bool add_spot(const taut_district *d, uint32_t run, uint32_t mask, spots *all) {
    const taut_run *const r = &d->before->runs.items[run];
    const taut_point p = d->before->points.items[r->first];
    const taut_square square = taut_square_at(&d->blocks, p);
    const taut_box box = taut_square_box(&d->blocks, square);
    const double scale = 1 / taut_pyramid_tolerance(d->job->plan.pyramid, d->tier),
                 last = d->blocks.side * scale - 1;
    const uint32_t column = (uint32_t)taut_clamp((p.x - box.x0) * scale, 0, last),
                   row = (uint32_t)taut_clamp((p.y - box.y0) * scale, 0, last),
                   place = taut_place_in_district(d, taut_square_key(square));
    return place == TAUT_NONE ||
           TAUT_PUSH(*all, (spot){place,
                                  ((uint32_t)r->facts.layer * TAUT_BLOCK_DOTS + (row & mask)) *
                                          TAUT_BLOCK_DOTS +
                                      (column & mask),
                                  run});
}

static void sort_spots(spots *all) {
    TAUT_SORT(*all, by_dot);
}

static bool is_repeat(const spots *all, size_t i) {
    return i && all->items[i].place == all->items[i - 1].place &&
           all->items[i].dot == all->items[i - 1].dot;
}

// The first in each square stays.
static void thin_crowd(taut_district *d, spots *points, bool *leaves) {
    if (points->count <= d->job->tiler->crowd_size)
        return;
    sort_spots(points);
    for (size_t i = 0; i < points->count; i++)
        if (is_repeat(points, i)) {
            leaves[points->items[i].run] = true;
            d->omits[points->items[i].place] |= TAUT_OMITS_POINTS;
        }
}

static bool pass_on_dots(taut_district *d, spots *old, spots *fresh) {
    sort_spots(old);
    sort_spots(fresh);
    for (size_t i = 0; i < old->count; i++)
        if (!is_repeat(old, i) && !TAUT_PUSH(d->lost[old->items[i].place].dots, old->items[i].dot))
            return false;
    for (size_t i = 0; d->tier < d->job->plan.pyramid.top && i < fresh->count; i++) {
        const taut_run *const run = &d->before->runs.items[fresh->items[i].run];
        const taut_part_facts dot = {UINT64_MAX, .layer = run->facts.layer, .kind = TAUT_RUN_DOT};
        if (!is_repeat(fresh, i) && !taut_runs_copy(d->after, &dot, d->before, run->first, 1))
            return false;
    }
    return true;
}

bool taut_retire_parts(taut_district *d, bool *leaves) {
    const bool is_top = d->tier == d->job->plan.pyramid.top;
    spots old = {0}, fresh = {0}, points = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < d->before->runs.count; i++) {
        const taut_run *const run = &d->before->runs.items[i];
        const bool is_dot = run->facts.kind == TAUT_RUN_DOT;
        leaves[i] = is_top || is_dot || is_too_slight(d, &run->facts);
        const bool is_speck =
            leaves[i] && !is_contour(d, &run->facts) && !d->before->indices.items[run->first];
        ok = (!is_dot || add_spot(d, i, ~0U, &old)) && (!is_speck || add_spot(d, i, ~1U, &fresh)) &&
             (leaves[i] || run->facts.kind != TAUT_PART_POINT || add_spot(d, i, ~1U, &points));
    }
    if (ok)
        thin_crowd(d, &points, leaves);
    ok = ok && pass_on_dots(d, &old, &fresh);
    TAUT_FREE(old.items, fresh.items, points.items);
    return ok;
}
