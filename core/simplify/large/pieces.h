// The map's parts, cut where they leave a leaf and sorted by leaf into a scratch file.
#ifndef TAUT_SIMPLIFY_LARGE_PIECES_H
#define TAUT_SIMPLIFY_LARGE_PIECES_H

#include "base/batch/scratch.h"
#include "geometry/partition.h"
#include "io/bytes.h"
#include "map/map.h"

// A stretch of a part inside the leaf, or one segment that is not wholly inside it.
typedef struct {
    uint64_t first; // Its first point's place in the whole map.
    uint64_t count;
    taut_point points[];
} taut_piece;

static inline size_t taut_piece_size(const taut_piece *piece) {
    return sizeof *piece + piece->count * sizeof *piece->points;
}

typedef struct {
    uint64_t offset, size;
} taut_extent;

// Each batch adds one extent to a leaf that it meets, which ends by naming the one before.
typedef struct {
    taut_extent last;
    uint64_t size;      // Of all its pieces.
    taut_bytes pending; // From the current batch.
} taut_leaf_pieces;

// Start with the scratch, the leaves, a file of -1 and otherwise zeros.
typedef struct {
    const taut_scratch *scratch;
    const taut_partition *leaves;
    int file;
    uint64_t size;
    taut_leaf_pieces *by_leaf;
    taut_slices crossed;
    // NULL, or the whole map's points. Then pieces stay pending, without their points, and there is
    // no file.
    const taut_point *held;
} taut_pieces;

taut_status taut_pieces_add(taut_pieces *pieces, const taut_map *batch, uint64_t first_point,
                            taut_error *error);

// Fills `bytes` with the leaf's pieces, end to end. Any thread may call this.
taut_status taut_pieces_load(const taut_pieces *pieces, size_t leaf, uint8_t *bytes,
                             taut_error *error);

void taut_pieces_free(taut_pieces *pieces);

#endif
