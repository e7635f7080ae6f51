// The tiles of a web map. At zoom z the world is 2^z tiles wide, and y runs south.
#ifndef TAUT_IO_PMTILES_GRID_H
#define TAUT_IO_PMTILES_GRID_H

#include "taut/box.h"

enum {
    TAUT_TILE_EXTENT = 4096, // Steps of the grid along a tile's side.
    TAUT_TILE_BUFFER = 64,   // How many more it has beyond each side.
    TAUT_TILE_PIXELS = 512,
};

// 2^depth tiles each way, which follow one another on their zoom's Hilbert curve.
typedef struct {
    uint64_t first; // Along that curve.
    uint32_t zoom, depth;
} taut_quad;

static inline uint64_t taut_quad_tiles(taut_quad square) {
    return (uint64_t)1 << 2 * square.depth;
}

// The number that PMTiles gives its first tile: all lower zooms come before.
static inline uint64_t taut_quad_id(taut_quad square) {
    return (((uint64_t)1 << 2 * square.zoom) - 1) / 3 + square.first;
}

// `quarter` counts from 0 to 3 along the curve.
static inline taut_quad taut_quad_quarter(taut_quad square, uint32_t quarter) {
    return (taut_quad){square.first + quarter * (taut_quad_tiles(square) / 4), square.zoom,
                       square.depth - 1};
}

// The same ground at the next zoom.
static inline taut_quad taut_quad_deeper(taut_quad square) {
    return (taut_quad){4 * square.first, square.zoom + 1, square.depth + 1};
}

// In steps of the grid.
static inline double taut_world_width(uint32_t zoom) {
    return ldexp(TAUT_TILE_EXTENT, (int)zoom);
}

// In steps of the grid, from the world's north-west corner.
static inline taut_box taut_quad_box(taut_quad square) {
    uint64_t x = 0, y = 0, along = square.first >> 2 * square.depth;
    for (uint64_t side = 1; side < (uint64_t)1 << (square.zoom - square.depth); side *= 2) {
        const uint64_t quarter = along % 4, old_x = x, old_y = y;
        x = quarter == 0   ? old_y
            : quarter == 3 ? 2 * side - 1 - old_y
                           : old_x + side * (quarter / 2);
        y = quarter == 0 ? old_x : quarter == 3 ? side - 1 - old_x : old_y + side;
        along /= 4;
    }
    const double size = taut_world_width(square.depth);
    return (taut_box){(double)x * size, (double)y * size, (double)(x + 1) * size,
                      (double)(y + 1) * size};
}

// A point of one tile's grid, buffer included. Nodes sort by x, then y.
typedef uint32_t taut_node;

static inline taut_node taut_node_at(int32_t x, int32_t y) {
    return (uint32_t)(x + TAUT_TILE_BUFFER) << 16 | (uint32_t)(y + TAUT_TILE_BUFFER);
}

static inline int32_t taut_node_x(taut_node node) {
    return (int32_t)(node >> 16) - TAUT_TILE_BUFFER;
}

static inline int32_t taut_node_y(taut_node node) {
    return (int32_t)(node & 0xFFFF) - TAUT_TILE_BUFFER;
}

#endif
