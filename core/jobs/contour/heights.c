#include "jobs/contour/heights.h"

#include "taut/error.h"

#include <stdio.h>
#include <string.h>

enum { SURVEY, HEIGHTS }; // A blob's sections. One that has no height at all stores none.

static const char RAW_HEIGHTS[] = "heights";

static int64_t lesser(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static int64_t greater(int64_t a, int64_t b) {
    return a > b ? a : b;
}

taut_cells taut_chunk_cells(const taut_contour_job *job, uint64_t chunk) {
    const taut_raster_grid *const grid = &job->plan.terrain->grid;
    const uint32_t column = (uint32_t)(chunk % job->across) * job->plan.side,
                   row = (uint32_t)(chunk / job->across) * job->plan.side;
    return (taut_cells){column, row, (uint32_t)lesser(job->plan.side, grid->columns - column),
                        (uint32_t)lesser(job->plan.side, grid->rows - row)};
}

taut_status taut_save_heights(const taut_contour_job *job, taut_blob_name name, const float *first,
                              size_t stride, taut_survey survey, taut_error *error) {
    const taut_cells cells = taut_chunk_cells(job, name.number);
    const size_t count = (size_t)cells.columns * cells.rows;
    float *const heights = taut_allocate_raw(count, sizeof *heights);
    if (!heights)
        return taut_out_of_memory(error);
    float lowest = INFINITY, highest = -INFINITY;
    for (size_t row = 0; row < cells.rows; row++)
        memcpy(heights + row * cells.columns, first + row * stride, cells.columns * sizeof *first);
    uint32_t missing = 0;
#pragma omp simd reduction(min : lowest) reduction(max : highest) reduction(+ : missing)
    for (size_t i = 0; i < count; i++) {
        lowest = heights[i] < lowest ? heights[i] : lowest;
        highest = heights[i] > highest ? heights[i] : highest;
        missing += isnan(heights[i]) ? 1 : 0;
    }
    survey.cells = count - missing;
    survey.lowest = lowest;
    survey.highest = highest;
    const taut_blob blob = {
        .sections = {[SURVEY] = {&survey, sizeof survey},
                     [HEIGHTS] = {heights, survey.cells ? count * sizeof *heights : 0}}};
    const taut_status status = taut_scratch_save(&job->scheduler.scratch, name, &blob, error);
    taut_free(heights);
    return status;
}

// A task reads `run` chunks side by side.
typedef struct {
    const taut_contour_job *job;
    uint32_t run, runs_in_row;
} import;

static size_t room_to_import(const taut_contour_job *job, size_t run) {
    return (run + 1) * job->plan.side * job->plan.side * sizeof(float) +
           job->plan.terrain->source.read_memory;
}

static taut_status import_run(const import *plan, uint64_t first, uint64_t last,
                              taut_reading *reading, taut_error *error) {
    const taut_contour_job *const job = plan->job;
    TAUT_TRY(taut_terrain_fill(job->plan.terrain, reading, error));
    for (uint64_t chunk = first; chunk <= last; chunk++) {
        const taut_survey survey = {.absurd = chunk == first ? reading->absurd_count : 0};
        TAUT_TRY(taut_save_heights(job, (taut_blob_name){RAW_HEIGHTS, chunk},
                                   reading->heights + (chunk - first) * job->plan.side,
                                   reading->cells.columns, survey, error));
    }
    return TAUT_OK;
}

static taut_status import_task(const void *context, taut_blob_name name, taut_error *error) {
    const import *const plan = context;
    const taut_contour_job *const job = plan->job;
    const uint64_t row = name.number / plan->runs_in_row * job->across,
                   start = name.number % plan->runs_in_row * plan->run,
                   end = (uint64_t)lesser((int64_t)start + plan->run, job->across);
    taut_reading reading = {taut_chunk_cells(job, row + start), .step = 1};
    const taut_cells last = taut_chunk_cells(job, row + end - 1);
    reading.cells.columns = last.column + last.columns - reading.cells.column;
    if (!taut_cap_charge(job->plan.terrain->source.read_memory))
        return taut_out_of_memory(error);
    reading.heights =
        taut_allocate_raw((size_t)reading.cells.columns * reading.cells.rows, sizeof(float));
    const taut_status status = reading.heights
                                   ? import_run(plan, row + start, row + end - 1, &reading, error)
                                   : taut_out_of_memory(error);
    taut_free(reading.heights);
    return status == TAUT_OK
               ? taut_scratch_save(&job->scheduler.scratch, name, &(taut_blob){0}, error)
               : status;
}

taut_status taut_import_heights(taut_contour_job *job, taut_error *error) {
    const taut_raster_source *const source = &job->plan.terrain->source;
    const size_t memory = job->scheduler.memory,
                 cache = (size_t)lesser((int64_t)memory / 4, 64 << 20);
    uint32_t run = (uint32_t)greater(
        1, lesser((source->stripe + job->plan.side - 1) / job->plan.side, job->across));
    while (run > 1 && room_to_import(job, run) > memory / 3)
        run = (run + 1) / 2;
    const import plan = {job, run, (job->across + run - 1) / run};
    // A resumed run may have another cap, and so other tasks, whose blobs need another kind. The
    // pass has one name all the same, so a finished one is not repeated.
    char kind[32];
    snprintf(kind, sizeof kind, "read%u", run);
    const taut_pass pass = {kind,
                            "reading",
                            taut_shares_of(job).reading,
                            (uint64_t)plan.runs_in_row * job->down,
                            import_task,
                            &plan,
                            "read"};
    const size_t usual_cache = taut_terrain_cap_cache(job->plan.terrain, cache);
    job->scheduler.memory -= cache;
    const taut_status status = taut_scheduler_run(&job->scheduler, &pass, error);
    job->scheduler.memory = memory;
    taut_terrain_cap_cache(job->plan.terrain, 0); // Empties it.
    taut_terrain_cap_cache(job->plan.terrain, usual_cache);
    job->heights = RAW_HEIGHTS;
    return status;
}

taut_status taut_chunk_survey(const taut_contour_job *job, uint64_t chunk, taut_survey *survey,
                              taut_error *error) {
    return taut_scratch_peek(&job->scheduler.scratch, (taut_blob_name){job->heights, chunk}, SURVEY,
                             0, (taut_section){survey, sizeof *survey}, NULL, error);
}

static taut_status survey_task(const void *context, taut_blob_name name, taut_error *error) {
    const taut_contour_job *const job = context;
    taut_survey all = {.lowest = INFINITY, .highest = -INFINITY}, one;
    for (uint64_t chunk = 0; chunk < taut_chunk_count(job); chunk++) {
        TAUT_TRY(taut_chunk_survey(job, chunk, &one, error));
        all = (taut_survey){all.cells + one.cells,
                            all.absurd + one.absurd,
                            all.raised + one.raised,
                            all.lowered + one.lowered,
                            taut_min(all.lowest, one.lowest),
                            taut_max(all.highest, one.highest)};
    }
    return taut_scratch_save(&job->scheduler.scratch, name,
                             &(taut_blob){.sections = {{&all, sizeof all}}}, error);
}

taut_status taut_survey_grid(taut_contour_job *job, taut_survey *survey, taut_error *error) {
    char kind[40];
    snprintf(kind, sizeof kind, "survey-%s", job->heights);
    const taut_pass pass = {kind, "surveying", .count = 1, .task = survey_task, .context = job};
    TAUT_TRY(taut_scheduler_run(&job->scheduler, &pass, error));
    const taut_status status =
        taut_scratch_peek(&job->scheduler.scratch, (taut_blob_name){kind, 0}, SURVEY, 0,
                          (taut_section){survey, sizeof *survey}, NULL, error);
    return taut_scheduler_agree(&job->scheduler, status, error);
}

taut_patch taut_patch_round(const taut_contour_job *job, uint64_t chunk, uint32_t before,
                            uint32_t after) {
    const taut_cells cells = taut_chunk_cells(job, chunk);
    return (taut_patch){&job->plan.terrain->grid,    (int64_t)cells.column - before,
                        (int64_t)cells.row - before, cells.columns + before + after,
                        cells.rows + before + after, NULL};
}

// The samples from (x0, y0) up to (x1, y1).
typedef struct {
    int64_t x0, y0, x1, y1;
} span;

static taut_status copy_chunk(const taut_contour_job *job, uint64_t chunk, span wanted,
                              const taut_patch *patch, float *buffer, taut_error *error) {
    const taut_cells cells = taut_chunk_cells(job, chunk);
    const span s = {greater(wanted.x0, cells.column), greater(wanted.y0, cells.row),
                    lesser(wanted.x1, cells.column + cells.columns),
                    lesser(wanted.y1, cells.row + cells.rows)};
    const size_t row_size = cells.columns * sizeof *buffer;
    bool is_empty;
    TAUT_TRY(taut_scratch_peek(&job->scheduler.scratch, (taut_blob_name){job->heights, chunk},
                               HEIGHTS, (size_t)(s.y0 - cells.row) * row_size,
                               (taut_section){buffer, (size_t)(s.y1 - s.y0) * row_size}, &is_empty,
                               error));
    for (int64_t y = s.y0; !is_empty && y < s.y1; y++)
        memcpy(patch->heights + (y - patch->row) * patch->columns + (s.x0 - patch->column),
               buffer + (y - s.y0) * cells.columns + (s.x0 - cells.column),
               (size_t)(s.x1 - s.x0) * sizeof *buffer);
    return TAUT_OK;
}

taut_status taut_patch_load(const taut_contour_job *job, taut_patch *patch, uint32_t margin,
                            taut_error *error) {
    const taut_cells largest = taut_chunk_cells(job, 0);
    const size_t count = (size_t)patch->columns * patch->rows;
    patch->heights = taut_allocate_raw(count, sizeof(float));
    float *const buffer = taut_allocate_raw((size_t)largest.columns * largest.rows, sizeof *buffer);
    taut_status status = patch->heights && buffer ? TAUT_OK : taut_out_of_memory(error);
    for (size_t i = 0; status == TAUT_OK && i < count; i++)
        patch->heights[i] = NAN;
    const span s = {greater(patch->column + margin, 0), greater(patch->row + margin, 0),
                    lesser(patch->column + patch->columns - margin, patch->grid->columns),
                    lesser(patch->row + patch->rows - margin, patch->grid->rows)};
    for (int64_t y = s.y0 / job->plan.side; s.y0 < s.y1 && y * job->plan.side < s.y1; y++)
        for (int64_t x = s.x0 / job->plan.side;
             status == TAUT_OK && s.x0 < s.x1 && x * job->plan.side < s.x1; x++)
            status = copy_chunk(job, (uint64_t)(y * job->across + x), s, patch, buffer, error);
    taut_free(buffer);
    return status;
}
