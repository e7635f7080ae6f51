// What a tier no longer shows: parts that have become specks, points in a crowd, and for contours
// small relief and levels. The top tier shows nothing, so its blocks hold all that is left.
#include "jobs/tile/metatile.h"

// In tolerances. A tier is shown at 2 to 4 of those a pixel.
static const double SPECK = 2, SMALL_RELIEF = 24;

static bool shows_level_later(const taut_tile_plan *plan, uint32_t tier, uint32_t level) {
    for (; tier < plan->pyramid.top; tier++)
        if ((plan->first_level_number + level) % plan->tiers[tier].level_step == 0)
            return true;
    return false;
}

static bool is_contour(const taut_metatile *m, const taut_part_facts *facts) {
    return m->job->plan.has_contours && facts->layer == 0;
}

static bool is_too_slight(const taut_metatile *m, const taut_part_facts *facts) {
    const taut_tile_plan *const plan = &m->job->plan;
    const double tolerance = taut_pyramid_tolerance(plan->pyramid, m->tier);
    if (is_contour(m, facts))
        return facts->extent <= SMALL_RELIEF * tolerance ||
               !shows_level_later(plan, m->tier, facts->level);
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
static bool add_spot(const taut_metatile *m, uint32_t run, uint32_t mask, spots *all) {
    const taut_run *const r = &m->before->runs.items[run];
    const taut_point p = m->before->points.items[r->first];
    const taut_square square = taut_square_at(&m->blocks, p);
    const taut_box box = taut_square_box(&m->blocks, square);
    const double scale = 1 / taut_pyramid_tolerance(m->job->plan.pyramid, m->tier),
                 last = m->blocks.side * scale - 1;
    const uint32_t column = (uint32_t)taut_clamp((p.x - box.x0) * scale, 0, last),
                   row = (uint32_t)taut_clamp((p.y - box.y0) * scale, 0, last),
                   place = taut_place_in_metatile(m, taut_square_key(square));
    return place == TAUT_NONE ||
           TAUT_PUSH(*all, (spot){place,
                                  ((uint32_t)r->facts.layer * TAUT_BLOCK_DOTS + (row & mask)) *
                                          TAUT_BLOCK_DOTS +
                                      (column & mask),
                                  run});
}

static bool is_repeat(const spots *all, size_t i) {
    return i && all->items[i].place == all->items[i - 1].place &&
           all->items[i].dot == all->items[i - 1].dot;
}

// The first in each square stays.
static void thin_crowd(taut_metatile *m, spots *points, bool *is_omitted) {
    if (points->count <= m->job->tiler->crowd_size)
        return;
    TAUT_SORT(*points, by_dot);
    for (size_t i = 0; i < points->count; i++)
        if (is_repeat(points, i)) {
            is_omitted[points->items[i].run] = true;
            m->omits[points->items[i].place] |= TAUT_OMITS_POINTS;
        }
}

static bool pass_on_dots(taut_metatile *m, spots *old, spots *fresh) {
    TAUT_SORT(*old, by_dot);
    TAUT_SORT(*fresh, by_dot);
    for (size_t i = 0; i < old->count; i++)
        if (!is_repeat(old, i) && !TAUT_PUSH(m->lost[old->items[i].place].dots, old->items[i].dot))
            return false;
    for (size_t i = 0; m->tier < m->job->plan.pyramid.top && i < fresh->count; i++) {
        const taut_run *const run = &m->before->runs.items[fresh->items[i].run];
        const taut_part_facts dot = {UINT64_MAX, .layer = run->facts.layer, .kind = TAUT_RUN_DOT};
        if (!is_repeat(fresh, i) && !taut_runs_copy(m->after, &dot, m->before, run->first, 1))
            return false;
    }
    return true;
}

bool taut_omit_parts(taut_metatile *m, bool *is_omitted) {
    const bool is_top = m->tier == m->job->plan.pyramid.top;
    spots old = {0}, fresh = {0}, points = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < m->before->runs.count; i++) {
        const taut_run *const run = &m->before->runs.items[i];
        const bool is_dot = run->facts.kind == TAUT_RUN_DOT;
        is_omitted[i] = is_top || is_dot || is_too_slight(m, &run->facts);
        const bool is_speck =
            is_omitted[i] && !is_contour(m, &run->facts) && !m->before->indices.items[run->first];
        ok = (!is_dot || add_spot(m, i, ~0U, &old)) && (!is_speck || add_spot(m, i, ~1U, &fresh)) &&
             (is_omitted[i] || run->facts.kind != TAUT_PART_POINT || add_spot(m, i, ~1U, &points));
    }
    if (ok)
        thin_crowd(m, &points, is_omitted);
    ok = ok && pass_on_dots(m, &old, &fresh);
    TAUT_FREE(old.items, fresh.items, points.items);
    return ok;
}
