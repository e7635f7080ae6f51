#include "contour/chunk.h"

void taut_chunk_free(taut_chunk *chunk) {
    if (!chunk->storage)
        TAUT_FREE(chunk->fragments.items, chunk->row_ends.items, chunk->points.items, chunk->marks,
                  chunk->states);
    taut_free(chunk->storage);
}

void taut_chunk_compact(taut_chunk *chunk) {
    uint32_t kept = 0;
    for (size_t i = 0; i < chunk->fragments.count; i++) {
        taut_fragment *const fragment = &chunk->fragments.items[i];
        const uint32_t first = kept, end = fragment->first + fragment->count;
        for (uint32_t vertex = fragment->first; vertex < end; vertex++) {
            chunk->points.items[kept] = chunk->points.items[vertex];
            chunk->marks[kept] = chunk->marks[vertex];
            chunk->states[kept] = chunk->states[vertex];
            kept += chunk->states[vertex] != TAUT_DROPPED;
        }
        fragment->first = first;
        fragment->count = kept - first;
    }
    chunk->points.count = kept;
}
