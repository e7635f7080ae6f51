// The frame's side of steps 2 and 3: which shortcuts need the stencil test, and what it found.
#ifndef TAUT_FRAME_VERDICTS_H
#define TAUT_FRAME_VERDICTS_H

#include "frame/batch.h"

typedef struct {
    uint32_t tier, piece;
} taut_piece_id;

// The shortcuts of a piece that a leaf needs verdicts on: all those above the grid's untested level
// up to the power of two above the leaf's tolerance. So a zoom needs more only once in an octave.
typedef struct {
    taut_piece_id id;
    taut_grid grid;
    int16_t octave; // The tolerance is above 2^octave, and at most twice that.
} taut_candidates;

typedef TAUT_ARRAY(taut_candidates) taut_candidate_queue;

// Start with all zeros.
typedef struct {
    // For the selected view, and for one that is expected.
    taut_candidate_queue queue, prefetched;
    size_t queue_done;
    size_t prefetch_share; // How many of those fall due in each frame.
    size_t prefetch_due;   // They stay due until they are started, however many frames that takes.
    TAUT_ARRAY(taut_diagram_block) diagram_blocks;

    // Shortcuts that were taken from the queue together, and lie near another chain. They are
    // tested once all their blocks are, which may be in a later frame.
    TAUT_ARRAY(taut_grid_shortcut) awaited;
    taut_block_shortcuts in_blocks;
    size_t in_blocks_done;

    taut_batch batch;
    bool is_held; // See taut_frame_hold_batch.
} taut_stencil_work;

// Which bit of a vertex's verdicts is for this grid. None if its level needs no test there. Levels
// that are too high for a bit of their own share the last, and are culled untested.
static inline uint16_t taut_verdict_bit(taut_grid grid, float level) {
    const int32_t octaves = taut_exponent_below(level) - grid - 1;
    return (uint16_t)(octaves < 0 ? 0 : 1U << (octaves < 15 ? octaves : 15));
}

enum { TAUT_BEYOND_TESTING = 1 << 15 };

static inline size_t taut_pieces_waiting(const taut_stencil_work *work) {
    return work->queue.count - work->queue_done + work->prefetch_due;
}

void taut_stencil_work_free(taut_stencil_work *work);

#endif
