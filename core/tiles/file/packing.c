#include "tiles/file/packing.h"

#include "taut/error.h"

#include <zstd.h>
#include <zstd_errors.h>

enum { EFFORT = 1, DESCRIPTOR = 4, HAS_CHECKSUM = 4 }; // A frame's byte 4 has this bit.

void taut_pack_number(taut_bytes *bytes, uint64_t value) {
    bytes->failed = bytes->failed || !TAUT_RESERVE(*bytes, 10);
    if (bytes->failed || !bytes->items)
        return;
    for (; value >= 128; value >>= 7)
        bytes->items[bytes->count++] = (uint8_t)(value | 128);
    bytes->items[bytes->count++] = (uint8_t)value;
}

uint64_t taut_unpack_number(taut_unpacker *in, uint64_t most) {
    uint64_t value = 0;
    for (uint32_t shift = 0; !in->failed && in->next < in->end && shift < 64; shift += 7) {
        value |= (uint64_t)(*in->next & 127) << shift;
        if (*in->next++ < 128 && !(in->failed = value > most))
            return value;
    }
    in->failed = true;
    return 0;
}

void taut_packer_free(taut_packer *packer) {
    ZSTD_freeCCtx(packer->compressor);
    ZSTD_freeDCtx(packer->decompressor);
    taut_free(packer->plain.items);
}

bool taut_compress(taut_packer *packer, taut_bytes *packed) {
    const size_t room = ZSTD_compressBound(packer->plain.count);
    if (!packer->compressor && (packer->compressor = ZSTD_createCCtx())) {
        ZSTD_CCtx_setParameter(packer->compressor, ZSTD_c_compressionLevel, EFFORT);
        ZSTD_CCtx_setParameter(packer->compressor, ZSTD_c_checksumFlag, 1);
    }
    if (!packer->compressor || packer->plain.failed || !TAUT_RESERVE(*packed, room))
        return false;
    const size_t size = ZSTD_compress2(packer->compressor, packed->items + packed->count, room,
                                       packer->plain.items, packer->plain.count);
    packed->count += ZSTD_isError(size) ? 0 : size;
    return !ZSTD_isError(size);
}

taut_status taut_decompress(taut_packer *packer, const void *packed, size_t size, size_t most,
                            taut_error *error) {
    // Both "unknown" and "error" are larger than any size.
    const unsigned long long stated =
        size > DESCRIPTOR ? ZSTD_getFrameContentSize(packed, size) : 0;
    if (!stated || stated > most || !(((const uint8_t *)packed)[DESCRIPTOR] & HAS_CHECKSUM))
        return TAUT_ERROR_INPUT;
    packer->plain.count = 0;
    if ((!packer->decompressor && !(packer->decompressor = ZSTD_createDCtx())) ||
        !TAUT_RESERVE(packer->plain, stated))
        return taut_out_of_memory(error);
    const size_t made =
        ZSTD_decompressDCtx(packer->decompressor, packer->plain.items, stated, packed, size);
    if (ZSTD_getErrorCode(made) == ZSTD_error_memory_allocation)
        return taut_out_of_memory(error);
    packer->plain.count = made == stated ? made : 0;
    return made == stated ? TAUT_OK : TAUT_ERROR_INPUT;
}
