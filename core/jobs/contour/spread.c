// The pass that measures how steep the ground is.
#include "jobs/contour/heights.h"
#include "jobs/contour/passes.h"
#include "taut/error.h"

static const char SPREADS[] = "spread";

static taut_status measure_chunk(const void *context, taut_blob_name name, taut_error *error) {
    const taut_contour_job *const job = context;
    const uint32_t widest = 1 << (TAUT_SPREAD_OCTAVES - 1);
    taut_patch patch = taut_patch_round(job, name.number, 0, 0);
    patch.columns = patch.rows = (job->plan.side + widest - 1) / widest * widest + widest + 1;
    double spreads[TAUT_SPREAD_OCTAVES];
    taut_status status = taut_patch_load(job, &patch, 0, error);
    if (status == TAUT_OK)
        status =
            taut_spread_of_patch(&patch, spreads)
                ? taut_scratch_save(&job->scheduler.scratch, name,
                                    &(taut_blob){.sections = {{spreads, sizeof spreads}}}, error)
                : taut_out_of_memory(error);
    taut_free(patch.heights);
    return status;
}

taut_status taut_measure_spread(taut_contour_job *job, taut_error *error) {
    const taut_raster_grid *const grid = &job->plan.terrain->grid;
    taut_height_spread *const spread = &job->plan.spread;
    spread->whole = job->plan.report.cells ? job->plan.report.highest - job->plan.report.lowest : 0;
    spread->cells_a_unit = INFINITY;
    if (job->plan.terrain->is_tin)
        return TAUT_OK;
    spread->cells_a_unit = taut_max(hypot(grid->row_step.x, grid->row_step.y),
                                    hypot(grid->column_step.x, grid->column_step.y)) /
                           fabs(taut_cell_area(grid));
    const taut_pass pass = {SPREADS, "measuring slopes", .count = taut_chunk_count(job),
                            measure_chunk, job};
    TAUT_TRY(taut_scheduler_run(&job->scheduler, &pass, error));
    taut_status status = TAUT_OK;
    for (uint64_t chunk = 0;
         status == TAUT_OK && taut_scheduler_is_lead(&job->scheduler) && chunk < pass.count;
         chunk++) {
        double spreads[TAUT_SPREAD_OCTAVES] = {0};
        status = taut_scratch_peek(&job->scheduler.scratch, (taut_blob_name){SPREADS, chunk}, 0, 0,
                                   (taut_section){spreads, sizeof spreads}, NULL, error);
        for (size_t i = 0; i < TAUT_SPREAD_OCTAVES; i++)
            spread->by_octave[i] = taut_max(spread->by_octave[i], spreads[i]);
    }
    return taut_scheduler_agree(&job->scheduler, status, error);
}
