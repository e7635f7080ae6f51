#include "contour/block.h"

#include "base/error.h"

enum { SUMMARY, FRAGMENTS, ROW_ENDS, POINTS, MARKS, FATES };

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

taut_status taut_block_save(const taut_contour_job *job, uint64_t number, taut_block *block,
                            taut_error *error) {
    const taut_blob blob = {.sections = {[SUMMARY] = {&block->summary, sizeof block->summary},
                                         [FRAGMENTS] = TAUT_SECTION(block->fragments),
                                         [ROW_ENDS] = TAUT_SECTION(block->row_ends),
                                         [POINTS] = TAUT_SECTION(block->points),
                                         [MARKS] = {block->marks, block->points.count},
                                         [FATES] = {block->fates, block->points.count}}};
    return taut_scratch_save(&job->scheduler.scratch, (taut_blob_name){TAUT_BLOCKS, number}, &blob,
                             error);
}

taut_status taut_block_load(const taut_contour_job *job, uint64_t number, taut_block *block,
                            taut_error *error) {
    taut_blob blob;
    const taut_status status = taut_scratch_load(
        &job->scheduler.scratch, (taut_blob_name){TAUT_BLOCKS, number}, &blob, error);
    *block = (taut_block){.storage = blob.storage};
    TAUT_TRY(status);
    const taut_section *const s = blob.sections;
    *block = (taut_block){*(const taut_block_summary *)s[SUMMARY].bytes,
                          {s[FRAGMENTS].bytes, s[FRAGMENTS].size / sizeof(taut_fragment), 0},
                          {s[ROW_ENDS].bytes, s[ROW_ENDS].size / sizeof(uint32_t), 0},
                          {s[POINTS].bytes, s[POINTS].size / sizeof(taut_point), 0},
                          s[MARKS].bytes,
                          s[FATES].bytes,
                          blob.storage};
    return TAUT_OK;
}
