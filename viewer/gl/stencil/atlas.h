// The off-screen picture of the stencil test. A batch's blocks, from any tiers and any places, are
// packed into it side by side, so one readback serves them all.
#ifndef TAUT_VIEWER_GL_STENCIL_ATLAS_H
#define TAUT_VIEWER_GL_STENCIL_ATLAS_H

#include "gl/gl.h"
#include "taut/array.h"
#include "taut/taut.h"

enum {
    BLOCK_SIDE = TAUT_STENCIL_BLOCK_SIDE,
    ATLAS_COLUMNS = 16,
    ATLAS_BLOCKS = 512,
    ATLAS_WIDTH = ATLAS_COLUMNS * BLOCK_SIDE,
    ATLAS_HEIGHT = ATLAS_BLOCKS / ATLAS_COLUMNS * BLOCK_SIDE,
    STENCIL_VALUES = 256,
};

typedef struct {
    uint32_t x, y;
} atlas_pixel;

// Where a block's lower left corner is.
static inline atlas_pixel atlas_corner(uint32_t block) {
    return (atlas_pixel){block % ATLAS_COLUMNS * BLOCK_SIDE, block / ATLAS_COLUMNS * BLOCK_SIDE};
}

typedef struct {
    uint32_t x, y, width, height;
} atlas_region;

// A rectangle that holds the blocks from `first` to `last`.
atlas_region atlas_region_of(uint32_t first, uint32_t last);

// Makes it what is drawn in and read from.
void atlas_bind(const gl_target *atlas);

// Clears these buffers of the bound atlas, in the region only.
void atlas_clear(atlas_region region, GLbitfield buffers);

// The stencil's reference value is set for a whole draw call, so lines are drawn value by value.
// Fills `order` with the lines' numbers, sorted stably by value. False when memory runs out.
bool sort_by_value(const taut_stencil_line *lines, size_t count, taut_indices *order);

// Where the run of equal values that starts at order->items[first] ends.
size_t value_run_end(const taut_stencil_line *lines, const taut_indices *order, size_t first);

#endif
