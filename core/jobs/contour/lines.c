// The passes that trace and simplify a grid's lines, and the blobs in which they leave them.
#include "contour/seams.h"
#include "contour/trace.h"
#include "jobs/contour/heights.h"
#include "jobs/contour/passes.h"
#include "taut/error.h"

static const char LINES[] = "lines", SEAMS[] = "seams";

enum { SUMMARY, FRAGMENTS, ROW_ENDS, POINTS, MARKS, STATES }; // The sections of a chunk's blob.
enum { DEVIATION = 4 }; // In a corner's blob, after the changes for its four chunks.

static taut_status save_chunk(const taut_contour_job *job, uint64_t number, taut_chunk *chunk,
                              taut_error *error) {
    const taut_blob blob = {.sections = {[SUMMARY] = {&chunk->summary, sizeof chunk->summary},
                                         [FRAGMENTS] = TAUT_SECTION(chunk->fragments),
                                         [ROW_ENDS] = TAUT_SECTION(chunk->row_ends),
                                         [POINTS] = TAUT_SECTION(chunk->points),
                                         [MARKS] = {chunk->marks, chunk->points.count},
                                         [STATES] = {chunk->states, chunk->points.count}}};
    return taut_scratch_save(&job->scheduler.scratch, (taut_blob_name){LINES, number}, &blob,
                             error);
}

static taut_status load_chunk(const taut_contour_job *job, uint64_t number, taut_chunk *chunk,
                              taut_error *error) {
    taut_blob blob;
    const taut_status status =
        taut_scratch_load(&job->scheduler.scratch, (taut_blob_name){LINES, number}, &blob, error);
    *chunk = (taut_chunk){.storage = blob.storage};
    TAUT_TRY(status);
    const taut_section *const s = blob.sections;
    *chunk = (taut_chunk){*(const taut_chunk_summary *)s[SUMMARY].bytes,
                          {s[FRAGMENTS].bytes, s[FRAGMENTS].size / sizeof(taut_fragment), 0},
                          {s[ROW_ENDS].bytes, s[ROW_ENDS].size / sizeof(uint32_t), 0},
                          {s[POINTS].bytes, s[POINTS].size / sizeof(taut_point), 0},
                          s[MARKS].bytes,
                          s[STATES].bytes,
                          blob.storage};
    return TAUT_OK;
}
static taut_status trace_chunk(const void *context, taut_blob_name name, taut_error *error) {
    const taut_contour_job *const job = context;
    taut_patch patch = taut_patch_round(job, name.number, 1, 2);
    taut_chunk chunk = {0};
    taut_status status = taut_patch_load(job, &patch, 0, error);
    if (status == TAUT_OK)
        status = taut_trace_patch(&job->plan, &patch, &chunk, error);
    if (status == TAUT_OK && !job->plan.is_raw &&
        !taut_simplify_chunk(&(taut_ground){&job->plan, .patch = &patch}, &chunk))
        status = taut_out_of_memory(error);
    if (status == TAUT_OK)
        status = save_chunk(job, name.number, &chunk, error);
    taut_chunk_free(&chunk);
    taut_free(patch.heights);
    return status;
}

taut_status taut_trace_chunks(taut_contour_job *job, taut_error *error) {
    const taut_pass pass = {
        LINES,       "tracing",     taut_shares_of(job).tracing, taut_chunk_count(job),
        trace_chunk, .context = job};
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
            TAUT_TRY(load_chunk(job, row * job->across + column, &corner->chunks[slot], error));
        count += corner->chunks[slot].points.count;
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
            (taut_section){corner->changes[slot], corner->chunks[slot].points.count};
    return taut_scratch_save(&job->scheduler.scratch, name, &blob, error);
}

static taut_status mend_corner(const void *job, taut_blob_name name, taut_error *error) {
    taut_seam_corner corner = {0};
    taut_patch patch = {0};
    const taut_status status = mend(job, &corner, &patch, name, error);
    for (size_t slot = 0; slot < 4; slot++) {
        taut_chunk_free(&corner.chunks[slot]);
        taut_free(corner.changes[slot]);
    }
    taut_free(patch.heights);
    return status;
}

static bool has_seams(const taut_contour_job *job) {
    return !job->plan.is_raw && taut_chunk_count(job) > 1;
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

static taut_status apply_changes(const taut_contour_job *job, uint64_t number, taut_chunk *chunk,
                                 uint8_t *changes, taut_error *error) {
    const taut_scratch *const scratch = &job->scheduler.scratch;
    for (uint32_t slot = 0; slot < 4; slot++) {
        const uint64_t x = number % job->across + 1 - slot % 2,
                       y = number / job->across + 1 - slot / 2;
        const taut_blob_name name = {SEAMS, y * (job->across + 1) + x};
        double deviation;
        TAUT_TRY(taut_scratch_peek(scratch, name, slot, 0,
                                   (taut_section){changes, chunk->points.count}, NULL, error));
        TAUT_TRY(taut_scratch_peek(scratch, name, DEVIATION, 0,
                                   (taut_section){&deviation, sizeof deviation}, NULL, error));
        chunk->summary.deviation = taut_max(chunk->summary.deviation, deviation);
        for (size_t i = 0; i < chunk->points.count; i++)
            chunk->states[i] = changes[i] == TAUT_UNCHANGED ? chunk->states[i] : changes[i];
    }
    taut_chunk_compact(chunk);
    return TAUT_OK;
}

taut_status taut_load_finished_chunk(const taut_contour_job *job, uint64_t number,
                                     taut_chunk *chunk, taut_error *error) {
    TAUT_TRY(load_chunk(job, number, chunk, error));
    if (!has_seams(job) || !chunk->points.count)
        return TAUT_OK;
    uint8_t *const changes = taut_allocate_raw(chunk->points.count, 1);
    const taut_status status =
        changes ? apply_changes(job, number, chunk, changes, error) : taut_out_of_memory(error);
    taut_free(changes);
    return status;
}
