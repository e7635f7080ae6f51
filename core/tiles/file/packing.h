// The bytes of a tile file's blobs: numbers of varying length, in a zstd frame with a checksum.
#ifndef TAUT_TILES_FILE_PACKING_H
#define TAUT_TILES_FILE_PACKING_H

#include "base/bytes.h"

void taut_pack_number(taut_bytes *bytes, uint64_t value);

// Differences wrap round, and the small ones of either sign become small numbers.
static inline uint64_t taut_zigzag(uint64_t difference) {
    return difference << 1 ^ (0 - (difference >> 63));
}

static inline uint64_t taut_unzigzag(uint64_t number) {
    return number >> 1 ^ (0 - (number & 1));
}

typedef struct {
    const uint8_t *next, *end;
    bool failed; // Then all reads give 0.
} taut_unpacker;

// A number above `most` is a failure too.
uint64_t taut_unpack_number(taut_unpacker *in, uint64_t most);

// Starts as all zeros, and keeps what is slow to make between frames.
typedef struct {
    void *compressor, *decompressor;
    taut_bytes plain;
} taut_packer;

void taut_packer_free(taut_packer *packer);

// Appends `packer->plain` to `packed` as one frame. False when memory runs out.
bool taut_compress(taut_packer *packer, taut_bytes *packed);

// Fills `packer->plain`, with at most `most` bytes. TAUT_ERROR_INPUT, with no message, for damage.
taut_status taut_decompress(taut_packer *packer, const void *packed, size_t size, size_t most,
                            taut_error *error);

#endif
