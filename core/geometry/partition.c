#include "geometry/partition.h"

#include "geometry/predicates.h"

static int by_x(const void *a, const void *b) {
    return taut_point_compare(*(const taut_point *)a, *(const taut_point *)b);
}

static int by_y(const void *a, const void *b) {
    const taut_point *const p = a, *const q = b;
    return taut_point_compare((taut_point){p->y, p->x}, (taut_point){q->y, q->x});
}

static double along(taut_point point, bool is_wide) {
    return is_wide ? point.x : point.y;
}

// Sorts samples that differ on the axis, and finds the first of the upper side. Equal coordinates
// stay together, and neither side is empty.
static size_t halve(taut_point *samples, size_t count, bool is_wide) {
    qsort(samples, count, sizeof *samples, is_wide ? by_x : by_y);
    const double median = along(samples[count / 2], is_wide);
    size_t at = 1;
    while (along(samples[at], is_wide) < median ||
           along(samples[at], is_wide) == along(samples[0], is_wide))
        at++;
    return at;
}

static bool split(taut_partition *p, uint32_t node, taut_point *samples, size_t count,
                  size_t most) {
    const taut_box spread = taut_box_of(samples, count);
    if (count <= most || taut_box_longer_side(spread) == 0)
        return true;
    const bool is_wide = spread.x1 - spread.x0 >= spread.y1 - spread.y0;
    const size_t at = halve(samples, count, is_wide);
    taut_box lower = p->tree.items[node].box, upper = lower;
    if (is_wide)
        lower.x1 = upper.x0 = samples[at].x;
    else
        lower.y1 = upper.y0 = samples[at].y;
    const uint32_t first = p->tree.items[node].children = (uint32_t)p->tree.count;
    return TAUT_PUSH(p->tree, (taut_partition_node){lower, 0}) &&
           TAUT_PUSH(p->tree, (taut_partition_node){upper, 0}) &&
           split(p, first, samples, at, most) &&
           split(p, first + 1, samples + at, count - at, most);
}

bool taut_partition_by_samples(taut_partition *partition, taut_box bounds, taut_point *samples,
                               size_t count, size_t most) {
    bounds.x1 += 1 + fabs(bounds.x1);
    bounds.y1 += 1 + fabs(bounds.y1);
    *partition = (taut_partition){0};
    return TAUT_PUSH(partition->tree, (taut_partition_node){bounds, 0}) &&
           split(partition, 0, samples, count, most);
}

// The first point from `start` on that is outside `cell`, or else `end`.
static uint32_t leave_cell(const taut_partition *partition, const taut_point *points, uint64_t cell,
                           uint32_t start, uint32_t end) {
    const taut_partition_node *const tree = partition->tree.items;
    while (start < end && (tree ? taut_cell_holds(tree[cell].box, points[start])
                                : taut_cell_at(partition, points[start]) == cell))
        start++;
    return start;
}

// A segment on its way from one cell to another.
typedef struct {
    const taut_partition *partition;
    taut_point a, b;
    uint64_t from, to;
    taut_slice slice;
    taut_slices *slices;
} passage;

static bool pass_cell(passage *p, uint64_t cell) {
    p->slice.cell = cell;
    return cell == p->from || cell == p->to || TAUT_PUSH(*p->slices, p->slice);
}

static bool pass_leaves(passage *p, uint32_t index) {
    const taut_partition_node node = p->partition->tree.items[index];
    const taut_triangle segment = taut_triangle_of(p->a, p->b, p->b);
    if (!taut_box_overlaps(node.box, segment.box) || taut_triangle_misses(&segment, node.box))
        return true;
    return node.children ? pass_leaves(p, node.children) && pass_leaves(p, node.children + 1)
                         : pass_cell(p, index);
}

// A column at a time, with some slack for rounding.
static bool pass_squares(passage *p) {
    const taut_partition *const grid = p->partition;
    const taut_point left = p->a.x < p->b.x ? p->a : p->b, right = p->a.x < p->b.x ? p->b : p->a;
    const int32_t first = taut_square_at(grid, left).column,
                  last = taut_square_at(grid, right).column;
    const double slope = (right.y - left.y) / (right.x - left.x), low = taut_min(left.y, right.y),
                 high = taut_max(left.y, right.y),
                 slack = 8 * DBL_EPSILON * (fabs(low) + fabs(high) + fabs(slope) * grid->side);
    for (int32_t column = first; column <= last; column++) {
        const taut_box box = taut_square_box(grid, (taut_square){column, 0});
        const double enter = column == first ? left.y : left.y + slope * (box.x0 - left.x),
                     leave = column == last ? right.y : left.y + slope * (box.x1 - left.x),
                     bottom = taut_max(taut_min(enter, leave) - slack, low),
                     top = taut_min(taut_max(enter, leave) + slack, high);
        for (int32_t row = taut_grid_step(grid, bottom - grid->origin.y);
             row <= taut_grid_step(grid, top - grid->origin.y); row++)
            if (!pass_cell(p, taut_square_key((taut_square){column, row})))
                return false;
    }
    return true;
}

bool taut_slice_line(const taut_partition *partition, const taut_point *points, taut_slice line,
                     taut_slices *slices) {
    const uint32_t end = line.first + line.count;
    uint64_t cell = taut_cell_at(partition, points[line.first]);
    for (uint32_t start = line.first, next = start;; start = next - 1) {
        next = leave_cell(partition, points, cell, next + 1, end);
        if (!TAUT_PUSH(*slices, (taut_slice){cell, line.line, start, next - start + (next < end)}))
            return false;
        if (next == end)
            return true;
        passage p = {partition,
                     points[next - 1],
                     points[next],
                     cell,
                     taut_cell_at(partition, points[next]),
                     {0, line.line, next - 1, 2},
                     slices};
        if (!(partition->tree.items ? pass_leaves(&p, 0) : pass_squares(&p)))
            return false;
        cell = p.to;
    }
}

bool taut_cut_line(const taut_partition *partition, const taut_point *points, taut_slice line,
                   taut_slices *slices) {
    for (uint32_t start = line.first, end = start + line.count, next; start < end; start = next) {
        const uint64_t cell = taut_cell_at(partition, points[start]);
        next = leave_cell(partition, points, cell, start + 1, end);
        if (((next - start > 1 || line.count == 1) &&
             !TAUT_PUSH(*slices, (taut_slice){cell, line.line, start, next - start})) ||
            (next < end && !TAUT_PUSH(*slices, (taut_slice){cell, line.line, next - 1, 2})))
            return false;
    }
    return true;
}
