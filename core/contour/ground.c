#include "contour/ground.h"

#include "geometry/sweep.h"

// Narrowed by what heights lose as floats, and by what finding a point on the ground loses.
static taut_height_range range_of(const taut_contour_plan *plan, uint32_t level) {
    const double height = plan->levels.heights[level],
                 reach = taut_min(plan->height_tolerance, 4 * TAUT_ABSURD_HEIGHT) * (1 - 0x1p-16) -
                         fabs(height) * 0x1p-23;
    return (taut_height_range){height - reach, height + reach};
}

static double twice_area(taut_point a, taut_point b, taut_point c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

// Adds to `covered` the share of the segment that lies over the triangle.
static bool triangle_keeps_to(const taut_ground *ground, uint32_t triangle, taut_height_range range,
                              taut_point from, taut_point to, double *covered) {
    const taut_tin *const tin = &ground->plan->terrain->tin;
    double enter = 0, leave = 1, heights[2] = {0}, area = 0;
    for (uint32_t side = 3 * triangle; side < 3 * triangle + 3; side++) {
        const uint32_t next = taut_next_side(side), apex = tin->corners[taut_next_side(next)];
        // From the lesser corner, so that the triangle's twin gets just the opposite numbers.
        const bool is_forward = tin->corners[side] < tin->corners[next];
        const taut_point a = tin->points[tin->corners[is_forward ? side : next]],
                         b = tin->points[tin->corners[is_forward ? next : side]];
        const double sign = is_forward ? 1 : -1, start = sign * twice_area(a, b, from),
                     end = sign * twice_area(a, b, to);
        if ((start < 0 && end < 0) || (start == 0 && end == 0 && !is_forward))
            return true;
        if (start < 0)
            enter = taut_max(enter, start / (start - end));
        if (end < 0)
            leave = taut_min(leave, start / (start - end));
        heights[0] += start * ground->tin_heights[apex];
        heights[1] += end * ground->tin_heights[apex];
        area += start;
    }
    if (enter >= leave)
        return true;
    *covered += leave - enter;
    const double first = (heights[0] + enter * (heights[1] - heights[0])) / area,
                 last = (heights[0] + leave * (heights[1] - heights[0])) / area;
    return first >= range.low && first <= range.high && last >= range.low && last <= range.high;
}

static bool tin_keeps_to(const taut_ground *ground, taut_height_range range, taut_point from,
                         taut_point to) {
    const taut_tin *const tin = &ground->plan->terrain->tin;
    const taut_triangle segment = taut_triangle_of(from, to, to);
    double covered = 0;
    taut_search search;
    taut_search_start(&search, &tin->index, segment.box);
    for (taut_item_run run; taut_search_next_leaf_in(&search, &segment, &run);)
        for (const uint32_t *item = run.first; item < run.end; item++)
            if (taut_box_overlaps(tin->boxes[*item], segment.box) &&
                !triangle_keeps_to(ground, *item, range, from, to, &covered))
                return false;
    return covered > 1 - 1e-7;
}

bool taut_ground_allows(const taut_ground *ground, uint32_t level, taut_point from, taut_point to) {
    const taut_height_range range = range_of(ground->plan, level);
    return range.low < range.high &&
           (ground->patch
                ? taut_patch_keeps_to(ground->patch, range, from, to, !ground->has_new_vertices)
                : tin_keeps_to(ground, range, from, to));
}
