// A partition of the plane into rectangular cells, which can be worked on independently: a cell is
// convex, so a shortcut between two of its points stays inside it.
//
// The cells are the squares of a grid wherever their places must not depend on the data, or cost
// nothing to find. Where each must fit in memory however the points are spread, they are the leaves
// of a k-d tree. A cell has its least sides but not its greatest, so each point is in exactly one.
#ifndef TAUT_GEOMETRY_PARTITION_H
#define TAUT_GEOMETRY_PARTITION_H

#include "base/array.h"
#include "taut/box.h"

typedef struct {
    taut_box box;
    uint32_t children; // The first of two nodes, or 0 for a leaf.
} taut_partition_node;

typedef struct {
    taut_point origin; // Of the grid.
    double side, per_unit;
    TAUT_ARRAY(taut_partition_node) tree; // Empty for a grid. Free its items when done.
} taut_partition;

// An infinite side makes the whole plane one cell.
static inline taut_partition taut_grid_of(taut_point origin, double side) {
    return (taut_partition){origin, side, .per_unit = 1 / side};
}

// Splits the bounds until no cell has over `most` of the samples, unless they coincide. Reorders
// the samples. Ask only about points within the bounds. False when memory runs out.
bool taut_partition_by_samples(taut_partition *partition, taut_box bounds, taut_point *samples,
                               size_t count, size_t most);

// A cell of a grid.
typedef struct {
    int32_t column, row;
} taut_square;

static inline int32_t taut_grid_step(const taut_partition *grid, double from_origin) {
    const double steps = taut_clamp(from_origin * grid->per_unit, -0x1p30, 0x1p30);
    const int32_t truncated = (int32_t)steps;
    return truncated - (steps < truncated);
}

static inline taut_square taut_square_at(const taut_partition *grid, taut_point p) {
    return (taut_square){taut_grid_step(grid, p.x - grid->origin.x),
                         taut_grid_step(grid, p.y - grid->origin.y)};
}

static inline taut_box taut_square_box(const taut_partition *grid, taut_square s) {
    const taut_point o = grid->origin;
    return (taut_box){o.x + s.column * grid->side, o.y + s.row * grid->side,
                      o.x + (s.column + 1.0) * grid->side, o.y + (s.row + 1.0) * grid->side};
}

// A cell goes by a key. Those of squares are ordered by row, and then by column.
static inline uint64_t taut_square_key(taut_square s) {
    return (uint64_t)((uint32_t)s.row ^ 0x80000000U) << 32 | ((uint32_t)s.column ^ 0x80000000U);
}

static inline taut_square taut_square_of(uint64_t key) {
    return (taut_square){(int32_t)((uint32_t)key ^ 0x80000000U),
                         (int32_t)((uint32_t)(key >> 32) ^ 0x80000000U)};
}

static inline bool taut_cell_holds(taut_box cell, taut_point p) {
    return p.x >= cell.x0 && p.x < cell.x1 && p.y >= cell.y0 && p.y < cell.y1;
}

static inline uint64_t taut_cell_at(const taut_partition *partition, taut_point p) {
    const taut_partition_node *const tree = partition->tree.items;
    if (!tree)
        return taut_square_key(taut_square_at(partition, p));
    uint32_t node = 0;
    while (tree[node].children)
        node = tree[node].children + !taut_cell_holds(tree[tree[node].children].box, p);
    return node;
}

// Whether the box reaches into more than one cell.
static inline bool taut_partition_cuts(const taut_partition *partition, taut_box box) {
    return taut_cell_at(partition, (taut_point){box.x0, box.y0}) !=
           taut_cell_at(partition, (taut_point){box.x1, box.y1});
}

// Consecutive points of a line.
typedef struct {
    uint64_t cell;
    uint32_t line; // The caller's number for it.
    uint32_t first, count;
} taut_slice;

typedef TAUT_ARRAY(taut_slice) taut_slices;

// These two append to `slices`, ignore the cell of `line`, and are false when memory runs out.

// Gives each cell all the segments that meet it, so that it sees whatever is in its way. A segment
// may also be listed for a square that it only passes closely.
bool taut_slice_line(const taut_partition *partition, const taut_point *points, taut_slice line,
                     taut_slices *slices);

// Cuts the line into stretches that lie in one cell, and the single segments between them. Each
// gets the cell of its first point. Simplifying those changes nothing outside their cells.
bool taut_cut_line(const taut_partition *partition, const taut_point *points, taut_slice line,
                   taut_slices *slices);

#endif
