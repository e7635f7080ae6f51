#include "contour/loops.h"

#include "geometry/swept.h"

enum { POINTS_A_BUCKET = 3 };

static uint32_t column_of(const taut_buckets *o, double x) {
    return (uint32_t)((x - o->origin.x) * o->scale.x);
}

static uint32_t row_of(const taut_buckets *o, double y) {
    return (uint32_t)((y - o->origin.y) * o->scale.y);
}

static uint32_t bucket_of(const taut_buckets *o, taut_point p) {
    return row_of(o, p.y) * o->columns + column_of(o, p.x);
}

bool taut_buckets_build(taut_buckets *o, const taut_contour_job *job, const taut_point *points,
                        const uint8_t *fates, uint32_t count) {
    const taut_box box = count ? taut_box_of(points, count) : taut_box_at((taut_point){0, 0});
    const double width = taut_max(box.x1 - box.x0, 1e-100),
                 height = taut_max(box.y1 - box.y0, 1e-100),
                 buckets = 1 + (double)count / POINTS_A_BUCKET;
    const uint32_t columns = (uint32_t)taut_clamp(sqrt(buckets * width / height), 1, buckets),
                   rows = (uint32_t)(buckets / columns);
    *o = (taut_buckets){points,
                        fates,
                        job,
                        {box.x0, box.y0},
                        {(columns - 0.5) / width, (rows - 0.5) / height},
                        columns,
                        rows,
                        taut_allocate((size_t)columns * rows + 1, sizeof(uint32_t)),
                        malloc((count + (size_t)1) * sizeof(uint32_t))};
    if (!o->starts || !o->order)
        return false;
    for (uint32_t i = 0; i < count; i++)
        o->starts[bucket_of(o, points[i])]++;
    for (uint32_t bucket = 0; bucket < columns * rows; bucket++)
        o->starts[bucket + 1] += o->starts[bucket];
    for (uint32_t i = count; i-- > 0;)
        o->order[--o->starts[bucket_of(o, points[i])]] = i;
    return true;
}

void taut_buckets_free(taut_buckets *buckets) {
    free(buckets->starts);
    free(buckets->order);
}

// The loop lies in this box, and in a strip along the shortcut.
typedef struct {
    uint32_t first, last;
    taut_point from, step;
    taut_box box;
    double least, most; // Offsets.
} loop;

static double offset_of(const loop *l, taut_point p) {
    return l->step.x * (p.y - l->from.y) - l->step.y * (p.x - l->from.x);
}

static loop loop_of(const taut_buckets *o, uint32_t first, uint32_t last) {
    const taut_point from = o->points[first], to = o->points[last];
    loop l = {
        first, last, from, {to.x - from.x, to.y - from.y}, taut_box_add(taut_box_at(from), to),
        0,     0};
    for (uint32_t i = first + 1; i < last; i++) {
        const taut_point p = o->points[o->fates[i] == TAUT_DROPPED ? first : i];
        const double offset = offset_of(&l, p);
        l.box = taut_box_add(l.box, p);
        l.least = taut_min(l.least, offset);
        l.most = taut_max(l.most, offset);
    }
    const double side = taut_box_longer_side(l.box), rounding = 64 * DBL_EPSILON * side * side;
    l.least -= rounding;
    l.most += rounding;
    return l;
}

static inline bool may_hold(const loop *l, taut_point p) {
    const double offset = offset_of(l, p);
    return taut_box_holds(l->box, p) & (offset >= l->least) & (offset <= l->most);
}

static bool holds(const taut_buckets *o, const loop *l, taut_point p) {
    taut_point a = o->points[l->last];
    if (taut_point_equal(p, a) || taut_point_equal(p, l->from))
        return false;
    taut_winding winding = {0};
    for (uint32_t i = l->first; i <= l->last; i++)
        if (o->fates[i] != TAUT_DROPPED) {
            taut_wind(&winding, a, o->points[i], p);
            a = o->points[i];
        }
    return taut_is_swept(winding);
}

static bool holds_control_point(const taut_buckets *o, const loop *l) {
    const taut_point *const points = o->job->options->control_points->points.items;
    taut_search search;
    taut_search_start(&search, &o->job->control_points, l->box);
    for (taut_item_run run; taut_search_next_leaf(&search, &run);)
        for (const uint32_t *item = run.first; item < run.end; item++)
            if (may_hold(l, points[*item]) && holds(o, l, points[*item]))
                return true;
    return false;
}

bool taut_loop_is_empty(const taut_buckets *o, uint32_t first, uint32_t last) {
    const loop l = loop_of(o, first, last);
    const uint32_t left = column_of(o, l.box.x0), right = column_of(o, l.box.x1);
    for (uint32_t row = row_of(o, l.box.y0), top = row_of(o, l.box.y1); row <= top; row++) {
        const uint32_t *const starts = o->starts + (size_t)row * o->columns;
        for (uint32_t i = starts[left], end = starts[right + 1]; i < end; i++) {
            const uint32_t vertex = o->order[i];
            const bool is_other =
                (vertex - first > last - first) & (o->fates[vertex] != TAUT_DROPPED);
            if (is_other & may_hold(&l, o->points[vertex]) && holds(o, &l, o->points[vertex]))
                return false;
        }
    }
    return !o->job->control_points.count || !holds_control_point(o, &l);
}
