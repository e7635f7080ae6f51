// How a taut_frame is stored.
//
// Selection walks down the pieces. One that is too coarse is opened: it keeps all its own vertices
// and hands over to its visible children. The others are the leaves, which get a path.
#ifndef TAUT_FRAME_FRAME_H
#define TAUT_FRAME_FRAME_H

#include "frame/camera.h"
#include "frame/fill.h"
#include "frame/verdicts.h"

typedef enum { TAUT_STEP_NONE, TAUT_STEP_SELECTED, TAUT_STEP_PATHS, TAUT_STEP_CERTIFIED } taut_step;

// Only `present_in` depends on the view.
typedef struct {
    uint16_t present_in;     // The last frame that kept it.
    uint16_t tested, culled; // Its shortcut, with a bit for each grid; see taut_verdict_bit.
    uint8_t clear_below;     // In the tiers below this, it lies in no triangle but its ancestors'.
    bool is_touched;         // It is listed in the frame's `touched`.
} taut_vertex_state;

// What earlier frames found out about a piece.
typedef struct {
    // The rest is valid only if the generation is the frame's, and the next two are the leaf's.
    uint32_t generation;
    taut_grid grid;
    int16_t octave;
    bool is_tested, has_culled; // Of its candidates.
    // Its latest path, which holds for tolerances from `least` up to but without `limit`.
    float least, limit;
    float lowest_kept;   // The lowest level on it.
    uint64_t path_nodes; // One bit for each of the piece's vertices.
} taut_piece_state;

typedef struct {
    taut_candidates candidates;
    taut_chain_id chain;
    double tolerance;
    bool heeds_stencil;
    uint32_t path_end; // In `paths`, where it follows the leaf before.
} taut_leaf;

typedef TAUT_ARRAY(taut_point) taut_point_list;

// Places on screen, and what is at each.
typedef struct {
    taut_point_list places;
    taut_indices names;
} taut_plot;

// One bit a pixel.
typedef TAUT_ARRAY(uint64_t) taut_pixel_mask;

struct taut_frame {
    const taut_lod *lod;
    taut_step step;
    taut_frame_options options;
    taut_camera camera;
    taut_frame_stats stats;

    // Kept between frames.
    uint16_t number;
    taut_vertex_state *states;
    taut_indices touched; // The vertices whose state is not blank.
    taut_piece_state *piece_states;
    uint32_t generation;

    // Selection.
    TAUT_ARRAY(taut_leaf) leaves; // Each chain's together, in order along it.
    TAUT_ARRAY(taut_piece_id) opened, unseen;
    uint16_t *walked_in; // For each chain, the last frame that walked its pieces.
    double ceiling;      // No vertex that is left out on screen has a higher level.
    taut_plot dots;
    taut_pixel_mask taken;

    taut_stencil_work test;

    // Paths and certification.
    taut_indices paths, search, suspects, restored;
    taut_indices passed_over; // Vertices with a culled shortcut, which a longer one leaves out.

    // Drawing.
    taut_point_list vertices, listed;
    taut_indices starts, vertex_numbers, strip_chains;
    taut_plot points;
    taut_filler filler;
};

static inline const taut_tier_piece *taut_piece_at(const taut_lod *lod, taut_piece_id id) {
    return &lod->tiers[id.tier].pieces.items[id.piece];
}

static inline const uint32_t *taut_piece_vertices(const taut_lod *lod, taut_piece_id id) {
    return lod->tiers[id.tier].vertices.items + taut_piece_at(lod, id)->first;
}

// Vertices in order along a chain.
typedef struct {
    const uint32_t *vertices;
    uint32_t count;
} taut_nodes;

// What a piece's path may go through: its vertices in the tier that needs no test on this grid.
static inline taut_nodes taut_piece_nodes(const taut_lod *lod, taut_piece_id id, taut_grid grid) {
    const double untested = taut_untested_level(grid);
    const taut_tier_piece *first = taut_piece_at(lod, id), *last = first;
    const uint32_t base = first->below > untested ? taut_tier_within(lod, untested) : id.tier;
    for (; id.tier > base; id.tier--) {
        const taut_tier_piece *const finer = lod->tiers[id.tier - 1].pieces.items;
        first = &finer[first->first_child];
        last = &finer[last->first_child + last->child_count - 1];
    }
    return (taut_nodes){lod->tiers[id.tier].vertices.items + first->first,
                        last->first + last->count - first->first};
}

static inline taut_piece_state *taut_leaf_state(taut_frame *frame, const taut_leaf *leaf) {
    const taut_candidates c = leaf->candidates;
    const taut_grid grid = leaf->heeds_stencil ? c.grid : INT16_MAX;
    taut_piece_state *const state =
        &frame->piece_states[frame->lod->tiers[c.id.tier].first_piece + c.id.piece];
    if (state->generation != frame->generation || state->grid != grid || state->octave != c.octave)
        *state = (taut_piece_state){frame->generation, grid, c.octave,
                                    .is_tested = !leaf->heeds_stencil};
    return state;
}

static inline bool taut_leaf_culls(const taut_frame *frame, const taut_leaf *leaf,
                                   uint32_t vertex) {
    return frame->states[vertex].culled &
           taut_verdict_bit(leaf->candidates.grid, frame->lod->ranks[vertex].level);
}

// The tolerance function's answer, in map units.
static inline double taut_frame_tolerance(const taut_frame *frame, const taut_piece *piece) {
    const taut_frame_options *const options = &frame->options;
    const double tolerance = options->tolerance
                                 ? options->tolerance(options->tolerance_context, piece)
                                 : piece->pixel_size;
    return tolerance > 0 ? tolerance : 0;
}

static inline bool taut_frame_has_vertex(const taut_frame *frame, uint32_t vertex) {
    return frame->states[vertex].present_in == frame->number ||
           frame->lod->tier_of[vertex] == TAUT_ALWAYS;
}

// Call before changing a vertex's verdicts or `clear_below`. False when memory runs out.
static inline bool taut_frame_touch(taut_frame *frame, uint32_t vertex) {
    taut_vertex_state *const state = &frame->states[vertex];
    state->is_touched = state->is_touched || TAUT_PUSH(frame->touched, vertex);
    return state->is_touched;
}

// Fails unless the frame has just taken step `expected`.
taut_status taut_frame_expect(const taut_frame *frame, taut_step expected, const char *function,
                              taut_error *error);

// Ends a step: moves on to `reached`, or if memory ran out, back to before the selection.
taut_status taut_frame_finish(taut_frame *frame, bool ok, taut_step reached, taut_error *error);

static inline bool taut_frame_hides(const taut_frame *frame, taut_owners owners) {
    for (size_t i = 0; frame->options.hidden_layers && i < owners.count; i++)
        if (!frame->options.hidden_layers[owners.items[i].layer])
            return false;
    return frame->options.hidden_layers && owners.count;
}

// Whether the selection shows the chain as a dot.
bool taut_frame_is_speck(const taut_frame *frame, taut_chain_id chain);

// Queues the leaves that still need verdicts. False when memory runs out.
bool taut_frame_queue_tests(taut_frame *frame);

// Queues the blocks of the whole diagram. False when memory runs out.
bool taut_frame_queue_diagram(taut_frame *frame);

// Takes the latest batch's answers as complete, unless it is held.
void taut_frame_settle_batch(taut_frame *frame);

// Notes in `state` whether all the candidates have their verdicts, and whether any is culled.
void taut_frame_review(taut_frame *frame, taut_candidates candidates, taut_piece_state *state);

// Certifies the parts off screen too. False when memory runs out.
bool taut_frame_certify_everywhere(taut_frame *frame);

// Empties the mask for the frame's view. False when memory runs out.
bool taut_frame_clear_pixels(taut_frame *frame);

// Adds the place on screen of a map position to `plot`, unless it is off screen or its pixel was
// taken since the mask was last emptied. False when memory runs out.
bool taut_frame_plot(taut_frame *frame, taut_point position, bool snap, uint32_t name,
                     taut_plot *plot);

#endif
