// Simplifies a metatile as an ordinary map. Lines are cut where they leave a block, and the
// segments between blocks stay, so nothing that a block changes reaches outside its square.
#include "jobs/tile/metatile.h"
#include "simplify/keep.h"
#include "taut/error.h"

#include <string.h>

typedef struct {
    taut_metatile *metatile;
    taut_slices stretches; // Each is a feature of `lines`.
    taut_map *lines, *points;
    taut_kept_points kept; // Of the points of `lines`.
    taut_slices slices;
    uint64_t part_at_end; // The part of the last run of `after`, or UINT64_MAX.
} thinner;

static taut_status add_point(thinner *t, const taut_point *point, taut_error *error) {
    return taut_map_add_part(t->points, &(taut_part){TAUT_PART_POINT, 1, .points = point}, error);
}

// A stretch's ends must stay. A closed or one-point stretch has no fixed ends, so a control point
// pins its first point.
static taut_status add_stretch(thinner *t, taut_slice s, taut_error *error) {
    const taut_point *const points = t->metatile->before->points.items + s.first;
    TAUT_TRY(taut_map_add_feature(t->lines, NULL, error));
    if (s.count == 1 || taut_point_equal(points[0], points[s.count - 1]))
        TAUT_TRY(add_point(t, points, error));
    return s.count == 1
               ? TAUT_OK
               : taut_map_add_part(t->lines,
                                   &(taut_part){TAUT_PART_LINE, s.count, .points = points}, error);
}

static bool stays_in_block(const void *context, size_t feature, taut_point from, taut_point to) {
    const thinner *const t = context;
    const uint64_t block = t->stretches.items[feature].cell;
    return taut_cell_at(&t->metatile->blocks, from) == block &&
           taut_cell_at(&t->metatile->blocks, to) == block;
}

static taut_status simplify(thinner *t, taut_error *error) {
    const taut_tile_job *const job = t->metatile->job;
    const uint32_t tier = t->metatile->tier;
    taut_simplify_options options = taut_simplify_defaults();
    options.method = job->tiler->options.method;
    options.harmony = job->tiler->options.harmony;
    // The errors of the tiers add up.
    options.tolerance.value = taut_pyramid_tolerance(job->plan.pyramid, tier) -
                              taut_pyramid_tolerance(job->plan.pyramid, tier - 1);
    options.control_points = t->points;
    options.threads = 1;
    return taut_keep_points(t->lines, &options, &(taut_segment_rule){stays_in_block, t}, &t->kept,
                            &(taut_simplify_report){0}, error);
}

// Starts a run of `after` at the stretch's first vertex, unless the last ends there.
static bool resume_run(thinner *t, const taut_slice *s) {
    taut_metatile *const m = t->metatile;
    const taut_part_facts *const facts = &m->before->runs.items[s->line].facts;
    const bool goes_on =
        t->part_at_end == facts->part &&
        m->after->indices.items[m->after->indices.count - 1] == m->before->indices.items[s->first];
    t->part_at_end = facts->part;
    return goes_on || taut_runs_copy(m->after, facts, m->before, s->first, 1);
}

// Once a line loses anything, it loses its repeated points too. Its two ends stay.
static void drop_repeats(const taut_point *points, uint32_t count, bool *stays) {
    if (!memchr(stays, false, count))
        return;
    for (uint32_t i = 1; i + 1 < count; i++)
        stays[i] &= !taut_point_equal(points[i], points[i - 1]);
    for (uint32_t i = count - 2; i && taut_point_equal(points[i], points[count - 1]); i--)
        stays[i] = false;
}

// What stays goes on to the next tier. The block gets the vertices that go, and the old positions
// of those that move.
static bool keep_stretch(thinner *t, size_t feature) {
    taut_metatile *const m = t->metatile;
    const taut_slice *const s = &t->stretches.items[feature];
    const uint32_t place = taut_place_in_metatile(m, s->cell);
    if (place == TAUT_NONE)
        return true;
    const taut_point *const old = m->before->points.items + s->first;
    const uint32_t *const indices = m->before->indices.items + s->first;
    bool ok = resume_run(t, s), has_detail = false;
    if (s->count <= 2 || !t->kept.stays)
        return ok && taut_runs_extend(m->after, old + 1, indices + 1, s->count - 1);
    const uint32_t first =
        t->lines->parts.items[t->lines->features.items[feature].first_part].first;
    const taut_point *const now = t->kept.positions ? t->kept.positions + first : old;
    bool *const stays = t->kept.stays + first;
    const taut_part_facts detail = {m->before->runs.items[s->line].facts.part,
                                    .kind = TAUT_RUN_DETAIL};
    drop_repeats(old, s->count, stays);
    for (uint32_t i = 1, next = 1; ok && i < s->count; i++) {
        if (!stays[i])
            continue;
        const uint32_t lost_count = i - next + !taut_point_equal(old[i], now[i]);
        if (lost_count) {
            taut_runs *const lost = &m->lost[place].runs;
            ok = (has_detail || taut_runs_start(lost, &detail)) &&
                 taut_runs_extend(lost, old + next, indices + next, lost_count);
            has_detail = true;
        }
        ok = ok && taut_runs_extend(m->after, now + i, indices + i, 1);
        next = i + 1;
    }
    return ok;
}

static bool keep_coarse_runs(thinner *t, uint32_t run) {
    taut_metatile *const m = t->metatile;
    const taut_part_facts *const facts = &m->before->runs.items[run].facts;
    const bool is_speck =
        facts->kind != TAUT_PART_POINT && !(m->job->plan.has_contours && !facts->layer);
    t->slices.count = 0;
    bool ok =
        facts->kind == TAUT_RUN_DOT || taut_slice_line(&m->blocks, m->before->points.items,
                                                       taut_whole_run(m->before, run), &t->slices);
    for (size_t i = 0; ok && i < t->slices.count; i++) {
        const taut_slice slice = t->slices.items[i];
        const uint32_t place = taut_place_in_metatile(m, slice.cell);
        if (place == TAUT_NONE)
            continue;
        m->omits[place] |= is_speck ? TAUT_OMITS_SPECKS : 0;
        ok = taut_runs_copy(&m->lost[place].runs, facts, m->before, slice.first, slice.count);
    }
    return ok;
}

static taut_status thin(thinner *t, const bool *is_omitted, taut_error *error) {
    const taut_runs *const before = t->metatile->before;
    const uint32_t count = (uint32_t)before->runs.count;
    TAUT_TRY(taut_map_create("metatile", &t->lines, error));
    t->lines->degrees =
        t->metatile->job->plan.is_in_degrees; // So a cut through the world stays shut.
    TAUT_TRY(taut_map_create("points", &t->points, error));
    TAUT_TRY(taut_map_add_feature(t->points, NULL, error));
    for (uint32_t run = 0; run < count; run++)
        if (!is_omitted[run] && !taut_cut_line(&t->metatile->blocks, before->points.items,
                                               taut_whole_run(before, run), &t->stretches))
            return taut_out_of_memory(error);
    for (size_t i = 0; i < t->stretches.count; i++)
        TAUT_TRY(add_stretch(t, t->stretches.items[i], error));
    if (t->lines->points.count > 2 * t->lines->parts.count)
        TAUT_TRY(simplify(t, error));
    for (size_t run = 0, next = 0; run < count; run++) {
        if (is_omitted[run] && !keep_coarse_runs(t, (uint32_t)run))
            return taut_out_of_memory(error);
        for (; next < t->stretches.count && t->stretches.items[next].line == run; next++)
            if (!keep_stretch(t, next))
                return taut_out_of_memory(error);
    }
    return TAUT_OK;
}

taut_status taut_thin_metatile(taut_metatile *metatile, const bool *is_omitted, taut_error *error) {
    thinner t = {metatile, .part_at_end = UINT64_MAX};
    const taut_status status = thin(&t, is_omitted, error);
    taut_map_free(t.lines);
    taut_map_free(t.points);
    TAUT_FREE(t.kept.stays, t.kept.positions, t.stretches.items, t.slices.items);
    return status;
}
