// The passes that trace and simplify a grid's lines, and the blobs in which they leave them.
#include "base/error.h"
#include "contour/seams.h"
#include "contour/trace.h"
#include "jobs/contour/passes.h"
#include "jobs/contour/sheets.h"

static const char LINES[] = "lines", SEAMS[] = "seams";

enum { SUMMARY, FRAGMENTS, ROW_ENDS, POINTS, MARKS, FATES }; // The sections of a block's blob.
enum { DEVIATION = 4 }; // In a corner's blob, after the verdicts for its four blocks.

static taut_status save_block(const taut_contour_job *job, uint64_t number, taut_block *block,
                              taut_error *error) {
    const taut_blob blob = {.sections = {[SUMMARY] = {&block->summary, sizeof block->summary},
                                         [FRAGMENTS] = TAUT_SECTION(block->fragments),
                                         [ROW_ENDS] = TAUT_SECTION(block->row_ends),
                                         [POINTS] = TAUT_SECTION(block->points),
                                         [MARKS] = {block->marks, block->points.count},
                                         [FATES] = {block->fates, block->points.count}}};
    return taut_scratch_save(&job->scheduler.scratch, (taut_blob_name){LINES, number}, &blob,
                             error);
}

static taut_status load_block(const taut_contour_job *job, uint64_t number, taut_block *block,
                              taut_error *error) {
    taut_blob blob;
    const taut_status status =
        taut_scratch_load(&job->scheduler.scratch, (taut_blob_name){LINES, number}, &blob, error);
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
static taut_status trace_block(const void *context, taut_blob_name name, taut_error *error) {
    const taut_contour_job *const job = context;
    taut_patch patch = taut_patch_round(job, name.number, 1, 2);
    taut_block block = {0};
    taut_status status = taut_patch_load(job, &patch, 0, error);
    if (status == TAUT_OK)
        status = taut_trace_patch(&job->plan, &patch, &block, error);
    if (status == TAUT_OK && !job->plan.is_raw &&
        !taut_simplify_block(&(taut_ground){&job->plan, .patch = &patch}, &block))
        status = taut_out_of_memory(error);
    if (status == TAUT_OK)
        status = save_block(job, name.number, &block, error);
    taut_block_free(&block);
    taut_free(patch.heights);
    return status;
}

taut_status taut_trace_blocks(taut_contour_job *job, taut_error *error) {
    const taut_pass pass = {
        LINES,       "tracing",     taut_shares_of(job).tracing, taut_block_count(job),
        trace_block, .context = job};
    return taut_scheduler_run(&job->scheduler, &pass, error);
}
static taut_status mend(const taut_contour_job *job, taut_seam_corner *corner, taut_patch *patch,
                        taut_blob_name name, taut_error *error) {
    const uint64_t x = name.number % (job->across + 1), y = name.number / (job->across + 1);
    const uint32_t side = job->plan.side;
    size_t count = 0;
    for (uint32_t slot = 0; slot < 4; slot++) {
        const uint64_t column = x + slot % 2 - 1, row = y + slot / 2 - 1; // May wrap round.
        if (column < job->across && row < job->down)
            TAUT_TRY(load_block(job, row * job->across + column, &corner->blocks[slot], error));
        count += corner->blocks[slot].points.count;
    }
    *patch = (taut_patch){&job->plan.terrain->grid,
                          (int64_t)(x * side) - side / 2 - 1,
                          (int64_t)(y * side) - side / 2 - 1,
                          side + 3,
                          side + 3,
                          NULL};
    if (count)
        TAUT_TRY(taut_patch_load(job, patch, 0, error));
    if (!taut_simplify_seams(&(taut_ground){&job->plan, .patch = patch}, corner))
        return taut_out_of_memory(error);
    taut_blob blob = {.sections[DEVIATION] = {&corner->deviation, sizeof corner->deviation}};
    for (size_t slot = 0; slot < 4; slot++)
        blob.sections[slot] =
            (taut_section){corner->verdicts[slot], corner->blocks[slot].points.count};
    return taut_scratch_save(&job->scheduler.scratch, name, &blob, error);
}

static taut_status mend_corner(const void *job, taut_blob_name name, taut_error *error) {
    taut_seam_corner corner = {0};
    taut_patch patch = {0};
    const taut_status status = mend(job, &corner, &patch, name, error);
    for (size_t slot = 0; slot < 4; slot++) {
        taut_block_free(&corner.blocks[slot]);
        taut_free(corner.verdicts[slot]);
    }
    taut_free(patch.heights);
    return status;
}

static bool has_seams(const taut_contour_job *job) {
    return !job->plan.is_raw && taut_block_count(job) > 1;
}

taut_status taut_mend_seams(taut_contour_job *job, taut_error *error) {
    const taut_pass pass = {SEAMS,
                            "mending seams",
                            taut_shares_of(job).seams,
                            has_seams(job) ? (job->across + (uint64_t)1) * (job->down + 1) : 0,
                            mend_corner,
                            .context = job};
    return taut_scheduler_run(&job->scheduler, &pass, error);
}

static taut_status apply_verdicts(const taut_contour_job *job, uint64_t number, taut_block *block,
                                  uint8_t *verdicts, taut_error *error) {
    const taut_scratch *const scratch = &job->scheduler.scratch;
    for (uint32_t slot = 0; slot < 4; slot++) {
        const uint64_t x = number % job->across + 1 - slot % 2,
                       y = number / job->across + 1 - slot / 2;
        const taut_blob_name name = {SEAMS, y * (job->across + 1) + x};
        double deviation;
        TAUT_TRY(taut_scratch_peek(scratch, name, slot, 0,
                                   (taut_section){verdicts, block->points.count}, NULL, error));
        TAUT_TRY(taut_scratch_peek(scratch, name, DEVIATION, 0,
                                   (taut_section){&deviation, sizeof deviation}, NULL, error));
        block->summary.deviation = taut_max(block->summary.deviation, deviation);
        for (size_t i = 0; i < block->points.count; i++)
            block->fates[i] = verdicts[i] == TAUT_UNCHANGED ? block->fates[i] : verdicts[i];
    }
    taut_block_compact(block);
    return TAUT_OK;
}

taut_status taut_load_finished_block(const taut_contour_job *job, uint64_t number,
                                     taut_block *block, taut_error *error) {
    TAUT_TRY(load_block(job, number, block, error));
    if (!has_seams(job) || !block->points.count)
        return TAUT_OK;
    uint8_t *const verdicts = taut_allocate_raw(block->points.count, 1);
    const taut_status status =
        verdicts ? apply_verdicts(job, number, block, verdicts, error) : taut_out_of_memory(error);
    taut_free(verdicts);
    return status;
}
