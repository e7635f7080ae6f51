#include "io/pmtiles/gzip.h"

#include <limits.h>
#include <zlib.h>

enum { GZIP_WRAPPER = 16, LEAST_WINDOW_BITS = 9, MEMORY_ZOOM_BELOW_WINDOW = 7 };

bool taut_gzip(taut_bytes *plain, taut_bytes *packed) {
    // Most tiles are tiny, and clearing full-sized tables would take longer than packing them.
    int bits = LEAST_WINDOW_BITS;
    while (bits < MAX_WBITS && (size_t)1 << bits < 2 * plain->count)
        bits++;
    z_stream stream = {0};
    if (plain->failed || packed->failed || plain->count > INT_MAX ||
        deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, bits + GZIP_WRAPPER,
                     bits - MEMORY_ZOOM_BELOW_WINDOW, Z_DEFAULT_STRATEGY) != Z_OK)
        return false;
    const size_t room = deflateBound(&stream, plain->count);
    bool ok = TAUT_RESERVE(*packed, room);
    if (ok) {
        stream.next_in = plain->items;
        stream.avail_in = (uInt)plain->count;
        stream.next_out = packed->items + packed->count;
        stream.avail_out = (uInt)room;
        ok = deflate(&stream, Z_FINISH) == Z_STREAM_END;
        packed->count += stream.total_out;
    }
    deflateEnd(&stream);
    plain->count = 0;
    return ok;
}
