// The work that a frame hands to a rasteriser: the compliance test of Mustafa, Koutsofios,
// Krishnan and Venkatasubramanian. The library has no OpenGL, so the caller does the drawing:
//
//   while (taut_frame_next_batch(frame, 512, &batch, &error) == TAUT_OK && batch.block_count) {
//       in each block, give every pixel within batch.reach of a site the nearest site's value;
//       call taut_frame_cull for each shortcut that covers a pixel without its own value;
//   }
//
// The loop may stop early, and a later frame goes on with it. No answer can make a frame invalid.
#ifndef TAUT_STENCIL_H
#define TAUT_STENCIL_H

#include "taut/frame.h"

TAUT_BEGIN_DECLS

// Stencil value 0 is no site's. Chains that can be nearest to the same pixels get different values
// from 1 to 254. The last value is shared by the sites that have no shortcut to test.
#define TAUT_STENCIL_SHARED 255

#define TAUT_STENCIL_BLOCK_SIDE 64 // Pixels.

// A shortcut may cover a pixel of another value if a site of its own is less than this many pixels
// farther away than the nearest. A rasteriser that does not allow for that keeps more vertices.
#define TAUT_STENCIL_MARGIN 1.75F

// A square of a pixel grid that is fixed to the map, and finer than the screen.
typedef struct taut_stencil_block {
    taut_point origin; // The map position of its lower left corner.
    double pixel_size; // Map units.
} taut_stencil_block;

// A segment in the pixels of its block, y up. Shortcuts lie inside the block. Sites may reach
// beyond it, and a control point is one of length zero.
typedef struct taut_stencil_line {
    float x0, y0, x1, y1;
    uint32_t block;
    uint8_t value;
    // For a site: a square of the block's pixels, 16 a side at most, in which to render it. A site
    // comes once for each of its patches, and cannot affect a shortcut outside them.
    uint8_t patch_x, patch_y, patch_side;
} taut_stencil_line;

// Belongs to the frame, and lasts until the next call that takes it, unless it is held.
typedef struct taut_stencil_batch {
    float reach; // The diagram's epsilon, in pixels.
    taut_metric metric;
    const taut_stencil_block *blocks;
    const taut_stencil_line *sites, *shortcuts;
    size_t block_count, site_count, shortcut_count;
} taut_stencil_batch;

// Gives up to `max_blocks` untested blocks in which chains come within reach of each other; none
// once the frame is fully tested. Their shortcuts count as compliant unless culled.
taut_status taut_frame_next_batch(taut_frame *frame, size_t max_blocks, taut_stencil_batch *batch,
                                  taut_error *error);

// Rejects a shortcut of the latest batch, by its index there, for this frame and later ones.
void taut_frame_cull(taut_frame *frame, size_t shortcut);

// For each site of the latest batch, its chain; TAUT_ANY_CHAIN for a point, or what fits in a
// pixel.
const taut_chain_id *taut_frame_site_chains(const taut_frame *frame);

// For a rasteriser that answers later, as a graphics card does. A held batch lasts through any
// number of frames, in which its shortcuts count as untested, and taut_frame_cull may be called at
// any step. Until it is released, even after taut_frame_forget, taut_frame_next_batch fails and
// leaves its `batch` as it is. On release, what was not culled is compliant.
void taut_frame_hold_batch(taut_frame *frame);
void taut_frame_release_batch(taut_frame *frame);

// Call between frames. Shares the test of a view that is expected among the next `frames` frames,
// after their own blocks. It changes no frame's result. A view that is out of range is passed over.
taut_status taut_frame_prefetch(taut_frame *frame, const taut_view *view,
                                const taut_frame_options *options, size_t frames,
                                taut_error *error);

// Another name for taut_frame_prefetch.
taut_status taut_frame_foresee(taut_frame *frame, const taut_view *view,
                               const taut_frame_options *options, size_t frames, taut_error *error);

TAUT_END_DECLS

#endif
