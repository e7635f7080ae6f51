#include "contour/block.h"

void taut_block_free(taut_block *block) {
    if (!block->storage)
        TAUT_FREE(block->fragments.items, block->row_ends.items, block->points.items, block->marks,
                  block->fates);
    taut_free(block->storage);
}

void taut_block_compact(taut_block *block) {
    uint32_t kept = 0;
    for (size_t i = 0; i < block->fragments.count; i++) {
        taut_fragment *const fragment = &block->fragments.items[i];
        const uint32_t first = kept, end = fragment->first + fragment->count;
        for (uint32_t vertex = fragment->first; vertex < end; vertex++) {
            block->points.items[kept] = block->points.items[vertex];
            block->marks[kept] = block->marks[vertex];
            block->fates[kept] = block->fates[vertex];
            kept += block->fates[vertex] != TAUT_DROPPED;
        }
        fragment->first = first;
        fragment->count = kept - first;
    }
    block->points.count = kept;
}
