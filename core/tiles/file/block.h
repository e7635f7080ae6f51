// A block of a tile file: what its tier leaves out in its square, and the dots of the tier below.
#ifndef TAUT_TILES_FILE_BLOCK_H
#define TAUT_TILES_FILE_BLOCK_H

#include "tiles/file/packing.h"
#include "tiles/runs.h"

enum { TAUT_OMITS_SPECKS = 1, TAUT_OMITS_POINTS = 2 };

enum { TAUT_MOST_LAYERS = 4096, TAUT_MOST_BLOCK_SIZE = 1 << 28 };

// A block as its tier's directory lists it.
typedef struct {
    uint64_t square; // Its key.
    uint64_t id;     // Of its row. While building, its size in bytes.
    uint32_t size;   // Vertices and dots.
    uint32_t omits;
} taut_block_entry;

typedef TAUT_ARRAY(taut_block_entry) taut_directory;

// A run is either a detail, or a coarse run: all that is left of its part, as far as that meets the
// square.
typedef struct {
    taut_runs runs;    // By part.
    taut_indices dots; // Ascending: (layer * 512 + row) * 512 + column.
} taut_tile_block;

void taut_tile_block_free(taut_tile_block *block);

// Lays the block out in `bytes`.
void taut_encode_block(const taut_tile_block *block, uint32_t tier, uint64_t square,
                       taut_bytes *bytes);

// TAUT_ERROR_INPUT, with no message, unless the bytes are the block that the entry describes. Free
// it either way.
taut_status taut_decode_block(const taut_bytes *bytes, uint32_t tier, const taut_block_entry *entry,
                              taut_tile_block *block, taut_error *error);

// What a directory repeats of the file's tables, to put it under a checksum.
typedef struct {
    taut_pyramid pyramid;
    uint32_t tier, level_step; // The step of the tier below.
} taut_directory_head;

// The entries are in the order of their squares.
void taut_encode_directory(const taut_directory *directory, taut_directory_head head,
                           taut_bytes *bytes);
taut_status taut_decode_directory(const taut_bytes *bytes, taut_directory_head head,
                                  taut_directory *directory, taut_error *error);

#endif
