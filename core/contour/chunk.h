// The contours of one chunk of a grid, or of a whole TIN.
#ifndef TAUT_CONTOUR_CHUNK_H
#define TAUT_CONTOUR_CHUNK_H

#include "contour/plan.h"

// What has become of a raw vertex.
enum {
    TAUT_KEPT_FOR_TOPOLOGY = 0, // Also one that has not been tried.
    TAUT_KEPT_FOR_TOLERANCE,
    TAUT_KEPT_FOR_HEIGHT,
    TAUT_DROPPED,
    TAUT_REPEATED, // Closes a ring, or is the first vertex of the next fragment too.
};

// The marks of a vertex. The low four bits have one for each quarter of the chunk that it is in or
// on, row by row.
enum {
    TAUT_QUARTERS = 15,
    TAUT_PENDING = 16, // The segment to the next vertex is left raw for the pass over the seams.
};

// A port is where a line passes into the next chunk. Its bits hold that side of the chunk, the cell
// edge along that side, and the line's level.
enum { TAUT_PORT_SIDE_SHIFT = 29, TAUT_PORT_EDGE_SHIFT = 17 };

static inline uint32_t taut_port_side(uint32_t port) {
    return port >> TAUT_PORT_SIDE_SHIFT;
}

// The same place, as the next chunk has it.
static inline uint32_t taut_facing_port(uint32_t port) {
    return port ^ 2U << TAUT_PORT_SIDE_SHIFT;
}

// To find how lines nest, we follow paths from outside the terrain to every sample: in a grid,
// along the rows. A place on such a path is a number that says what the path has last crossed. It
// is twice that fragment's number, plus 1 if the crossing led uphill. If the path has crossed
// nothing in this chunk, it is TAUT_UNCROSSED plus the row by which the path came in.
#define TAUT_UNCROSSED 0x80000000U

// A line, or as much of it as runs through the chunk at a time.
typedef struct {
    uint32_t first, count; // Points.
    uint32_t level;
    uint32_t entry, exit; // Ports, or TAUT_NONE.
    uint32_t approach;    // The place just before a path first crosses it.
    uint16_t is_uphill;   // Whether that crossing leads uphill.
    uint16_t is_ring;
} taut_fragment;

// Whether it goes on in another chunk.
static inline bool taut_meets_seam(const taut_fragment *fragment) {
    return fragment->entry != TAUT_NONE || fragment->exit != TAUT_NONE;
}

typedef struct {
    uint64_t raw_count; // Of vertices, without repeats.
    double deviation;
} taut_chunk_summary;

// Fragments are in the order in which the paths first cross them, so `approach` looks back.
typedef struct {
    taut_chunk_summary summary;
    TAUT_ARRAY(taut_fragment) fragments;
    taut_indices row_ends; // Each path's place where it leaves the chunk.
    TAUT_ARRAY(taut_point) points;
    uint8_t *marks, *states;
    void *storage; // If not NULL, all the arrays are in this.
} taut_chunk;

void taut_chunk_free(taut_chunk *chunk);

// Closes up the dropped vertices.
void taut_chunk_compact(taut_chunk *chunk);

#endif
