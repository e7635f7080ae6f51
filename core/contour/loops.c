#include "contour/loops.h"

#include "geometry/swept.h"

enum { POINTS_A_BUCKET = 3 };

static uint32_t bucket_of(const taut_buckets *o, taut_point p) {
    const taut_square square = taut_square_at(&o->grid, p);
    return (uint32_t)square.row * o->columns + (uint32_t)square.column;
}

bool taut_buckets_build(taut_buckets *o, const taut_contour_plan *plan, const taut_point *points,
                        const uint8_t *states, uint32_t count) {
    const taut_box box = count ? taut_box_of(points, count) : taut_box_at((taut_point){0, 0});
    const double buckets = 1 + (double)count / POINTS_A_BUCKET,
                 side = taut_max(sqrt((box.x1 - box.x0) * (box.y1 - box.y0) / buckets),
                                 taut_max(taut_box_longer_side(box) / buckets, 1e-100));
    const taut_partition grid = taut_grid_of((taut_point){box.x0, box.y0}, side);
    const taut_square last = taut_square_at(&grid, (taut_point){box.x1, box.y1});
    const uint32_t columns = (uint32_t)last.column + 1, rows = (uint32_t)last.row + 1;
    *o = (taut_buckets){points,
                        states,
                        plan,
                        grid,
                        columns,
                        taut_allocate((size_t)columns * rows + 1, sizeof(uint32_t)),
                        taut_allocate_raw(count + (size_t)1, sizeof(uint32_t))};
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
    TAUT_FREE(buckets->starts, buckets->order);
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
        const taut_point p = o->points[o->states[i] == TAUT_DROPPED ? first : i];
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
        if (o->states[i] != TAUT_DROPPED) {
            taut_wind(&winding, a, o->points[i], p);
            a = o->points[i];
        }
    return taut_is_swept(winding);
}

static bool holds_control_point(const taut_buckets *o, const loop *l) {
    const taut_point *const points = o->plan->options->control_points->points.items;
    TAUT_EACH_NEAR (item, &o->plan->control_points, l->box)
        if (may_hold(l, points[*item]) && holds(o, l, points[*item]))
            return true;
    return false;
}

bool taut_loop_is_empty(const taut_buckets *o, uint32_t first, uint32_t last) {
    const loop l = loop_of(o, first, last);
    const taut_square low = taut_square_at(&o->grid, (taut_point){l.box.x0, l.box.y0}),
                      high = taut_square_at(&o->grid, (taut_point){l.box.x1, l.box.y1});
    for (int32_t row = low.row; row <= high.row; row++) {
        const uint32_t *const starts = o->starts + (size_t)row * o->columns;
        for (uint32_t i = starts[low.column], end = starts[high.column + 1]; i < end; i++) {
            const uint32_t vertex = o->order[i];
            const bool is_other =
                (vertex - first > last - first) & (o->states[vertex] != TAUT_DROPPED);
            if (is_other & may_hold(&l, o->points[vertex]) && holds(o, &l, o->points[vertex]))
                return false;
        }
    }
    return !o->plan->control_points.count || !holds_control_point(o, &l);
}
