// Walks a segment over the grid, in place of the paper's constraint contours.
//
// In a cell, the ground below any height is convex, and so is the ground above it except in a
// saddle. So it is enough to look where the segment enters and leaves each cell.
#include "contour/patch.h"

#include "taut/box.h"

static const double SLIVER = 1e-7; // Cells. A shorter stretch is an effect of rounding.

static const taut_point CORNERS[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};

typedef struct {
    double z[4];
} cell;

static uint32_t corners_above(const cell *c, double height) {
    return (uint32_t)(c->z[0] >= height) | (uint32_t)(c->z[1] >= height) << 1 |
           (uint32_t)(c->z[2] >= height) << 2 | (uint32_t)(c->z[3] >= height) << 3;
}

static taut_point crossing_on(const cell *c, uint32_t side, double height) {
    const uint32_t next = (side + 1) % 4;
    const double t = (height - c->z[side]) / (c->z[next] - c->z[side]);
    return (taut_point){CORNERS[side].x + t * (CORNERS[next].x - CORNERS[side].x),
                        CORNERS[side].y + t * (CORNERS[next].y - CORNERS[side].y)};
}

static bool is_above(const cell *c, double height, taut_point p) {
    const uint32_t highs = corners_above(c, height);
    for (uint32_t side = 0; side < 4; side++)
        if (taut_entry_sides(highs) >> side & 1) {
            const taut_point a = crossing_on(c, side, height),
                             b = crossing_on(c, taut_exit_side(highs, side), height);
            if ((b.x - a.x) * (p.y - a.y) < (b.y - a.y) * (p.x - a.x))
                return true;
        }
    return highs == 15;
}

static bool holds_point(const cell *c, taut_height_range range, taut_point p) {
    return is_above(c, range.low, p) && !is_above(c, range.high, p);
}

static bool holds_point_on_side(const cell *c, taut_height_range range, taut_point p) {
    const double top = c->z[0] + p.x * (c->z[1] - c->z[0]),
                 bottom = c->z[3] + p.x * (c->z[2] - c->z[3]), z = top + p.y * (bottom - top);
    return z >= range.low && z <= range.high;
}

static bool crosses_saddle(const cell *c, double height, taut_point a, taut_point b) {
    const uint32_t highs = corners_above(c, height);
    return (highs == 5 && (a.x + a.y < 1) != (b.x + b.y < 1)) ||
           (highs == 10 && (a.x < a.y) != (b.x < b.y));
}

// The parameters at which a segment meets the grid lines across one axis.
typedef struct {
    double next, step;
} stride;

static stride stride_of(double start, double change) {
    if (change == 0)
        return (stride){INFINITY, 0};
    const double step = 1 / fabs(change), within = start - (int32_t)start;
    return (stride){(change > 0 ? 1 - within : within) * step, step};
}

static bool place_in(const taut_patch *patch, taut_point *p) {
    *p = taut_map_to_grid(patch->grid, *p);
    *p = (taut_point){p->x - (double)patch->column, p->y - (double)patch->row};
    return p->x >= 0 && p->y >= 0 && p->x < patch->columns - 1 && p->y < patch->rows - 1;
}

bool taut_patch_keeps_to(const taut_patch *patch, taut_height_range range, taut_point from,
                         taut_point to, bool ends_are_known) {
    if (!place_in(patch, &from) || !place_in(patch, &to))
        return false;
    const double dx = to.x - from.x, dy = to.y - from.y, sliver = SLIVER / (fabs(dx) + fabs(dy));
    if (sliver >= 0.25)
        return false;
    stride x = stride_of(from.x, dx), y = stride_of(from.y, dy);
    double end = 0;
    while (end < 1) {
        const double start = end;
        do {
            stride *const nearer = x.next < y.next ? &x : &y;
            end = nearer->next;
            nearer->next += nearer->step;
        } while (end < start + sliver);
        end = end > 1 - sliver ? 1 : end;
        const double middle = (start + end) / 2;
        const int32_t column = (int32_t)(from.x + middle * dx),
                      row = (int32_t)(from.y + middle * dy);
        const float *const z = patch->heights + (size_t)row * patch->columns + column;
        const cell c = {{z[0], z[1], z[patch->columns + 1], z[patch->columns]}};
        const taut_point a = {from.x + start * dx - column, from.y + start * dy - row},
                         b = {from.x + end * dx - column, from.y + end * dy - row};
        if (isnan(c.z[0] + c.z[1] + c.z[2] + c.z[3]) ||
            (end < 1 && !holds_point_on_side(&c, range, b)) || crosses_saddle(&c, range.low, a, b))
            return false;
        if (!ends_are_known && ((start == 0 && !holds_point(&c, range, a)) ||
                                (end == 1 && !holds_point(&c, range, b))))
            return false;
    }
    return true;
}
