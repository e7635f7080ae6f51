// One view's simplification of a map. Each frame takes these steps:
//
//   taut_frame_select(frame, &view, &options, &error);
//   ... with options.stencil, the loop in taut/stencil.h ...
//   taut_frame_find_paths(frame, &error);
//   taut_frame_certify(frame, &error);
//   taut_frame_draw(frame, &drawing, &error);
//
// A step out of order is TAUT_ERROR_ARGUMENT; selecting is always allowed. Keep one taut_frame for
// a whole flight: it remembers what it has tested, by place on the map.
#ifndef TAUT_FRAME_H
#define TAUT_FRAME_H

#include "taut/view.h"

TAUT_BEGIN_DECLS

typedef struct taut_frame taut_frame;

typedef struct taut_frame_options {
    taut_tolerance_fn *tolerance; // NULL for one pixel.
    void *tolerance_context;      // Must last until the next selection.
    bool keep_specks;             // Nothing becomes a dot.
    bool stencil;                 // Take a shortcut only once it has passed the stencil test.
    // After the blocks of the stencil test, hand out the diagram of the whole view, in batches that
    // have no shortcuts. Slower; for showing it.
    bool whole_diagram;
    // NULL, or one for each layer. What only hidden layers have is not drawn, but still holds the
    // other lines in place. Must last until the next selection.
    const bool *hidden_layers;
} taut_frame_options;

taut_frame_options taut_frame_defaults(void);

taut_status taut_frame_create(const taut_lod *lod, taut_frame **frame, taut_error *error);
void taut_frame_free(taut_frame *frame);

// Drops all that was kept from earlier frames. The next step must be a selection.
void taut_frame_forget(taut_frame *frame);

// Finds the visible pieces, and gives each a tolerance and a pixel grid.
taut_status taut_frame_select(taut_frame *frame, const taut_view *view,
                              const taut_frame_options *options, taut_error *error);

// Takes each piece's shortest path over its surviving shortcuts. A piece whose stencil test is
// still to come stays at its tier.
taut_status taut_frame_find_paths(taut_frame *frame, taut_error *error);

// Restores vertices until exact tests prove that the frame holds the guarantee.
taut_status taut_frame_certify(taut_frame *frame, taut_error *error);

// Belongs to the frame, and lasts until its next selection.
typedef struct taut_drawing {
    taut_points vertices;   // In map coordinates. Strips may run off the screen.
    const uint32_t *starts; // Strip i is vertices starts[i] up to starts[i + 1], that one left out.
    size_t strip_count;
    taut_points dots;   // Specks, as the centres of screen pixels; at most one a pixel.
    taut_points points; // Point features and control points, on screen; at most one a pixel.
    // What each of those is. A dot or point that stands for several names one of them.
    const uint32_t *vertex_numbers; // See taut_topology_part_vertices.
    const taut_chain_id *strip_chains, *dot_chains;
    const uint32_t *point_indices; // Into taut_topology_points.
} taut_drawing;

taut_status taut_frame_draw(taut_frame *frame, taut_drawing *drawing, taut_error *error);

// The pixels of a row from `start` up to `end` whose middles are in one polygon feature.
typedef struct taut_span {
    uint32_t row, start, end;
    uint32_t layer, feature; // Where several overlap, the last.
} taut_span;

typedef struct taut_spans {
    const taut_span *items; // By row, and then from left to right.
    size_t count;
} taut_spans;

// Fills the polygons exactly as far as the lines that taut_frame_draw has just given. The spans
// last until the frame's next selection.
taut_status taut_frame_fill(taut_frame *frame, taut_spans *spans, taut_error *error);

typedef enum taut_frame_listing {
    TAUT_LIST_TIER = 0,   // The segments that the pieces start from, which need no test.
    TAUT_LIST_CANDIDATES, // The shortcuts above those that are within tolerance.
    TAUT_LIST_CULLED,     // Those of them that the stencil test rejected.
    TAUT_LIST_PATHS,      // The segments of the shortest paths, before certification.
    TAUT_LIST_RESTORED,   // The vertices that certification put back.
} taut_frame_listing;

// Lists what a certified frame's steps worked on, in map coordinates, two points to a segment. The
// points last until the next listing.
taut_status taut_frame_list(taut_frame *frame, taut_frame_listing listing, taut_points *points,
                            taut_error *error);

// Makes a new map of every feature of a layer, as the certified frame has it: coarse but valid off
// screen, and without specks unless they were kept. Attributes, Z and M carry over.
taut_status taut_frame_export(taut_frame *frame, size_t layer, taut_map **map, taut_error *error);

// Counts since the last selection.
typedef struct taut_frame_stats {
    size_t pieces;
    size_t blocks_pending; // A measure of what still waits for the stencil test; 0 once it is done.
    size_t shortcuts_tested, shortcuts_culled;
    size_t
        chains_uncoloured; // Times that a chain in the whole diagram found no free stencil value.
    size_t vertices_restored;
} taut_frame_stats;

taut_frame_stats taut_frame_statistics(const taut_frame *frame);

TAUT_END_DECLS

#endif
