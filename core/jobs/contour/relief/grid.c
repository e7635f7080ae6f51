// The passes up and down the quadtree of regions.h: once for the pits, and once for the peaks.
#include "jobs/contour/heights.h"
#include "jobs/contour/passes.h"
#include "jobs/contour/relief/regions.h"
#include "taut/error.h"

#include <stdio.h>

taut_blob_kind taut_relief_kind(const taut_relief_stage *stage, const char *way, uint32_t number) {
    taut_blob_kind kind;
    snprintf(kind.text, sizeof kind.text, "%s-%s%u", stage->is_upside_down ? "peaks" : "pits", way,
             number);
    return kind;
}

taut_status taut_basins_of_chunk(const taut_relief_stage *stage, uint64_t chunk,
                                 taut_basins *basins, taut_error *error) {
    const taut_contour_job *const job = stage->job;
    const uint64_t x = chunk % job->across, y = chunk / job->across;
    *basins = (taut_basins){taut_patch_round(job, chunk, 1, 1), stage->is_upside_down,
                            .is_shared = {y > 0, x + 1 < job->across, y + 1 < job->down, x > 0}};
    basins->patch.columns += basins->is_shared[1];
    basins->patch.rows += basins->is_shared[2];
    TAUT_TRY(taut_patch_load(job, &basins->patch, 1, error));
    return taut_basins_find(basins) ? TAUT_OK : taut_out_of_memory(error);
}

static taut_status run_stage(taut_contour_job *job, const taut_relief_stage *s,
                             const char *kind_text, double share, taut_task_fn *task,
                             taut_error *error) {
    const taut_pass pass = {kind_text,
                            s->is_upside_down ? "removing peaks" : "removing pits",
                            share * taut_shares_of(job).relief / 2,
                            taut_regions_in(job->across, s->number) *
                                taut_regions_in(job->down, s->number),
                            task,
                            .context = s};
    return taut_scheduler_run(&job->scheduler, &pass, error);
}

static taut_status remove_pits(taut_contour_job *job, bool is_upside_down, const char *result,
                               taut_error *error) {
    taut_relief_stage s = {job, is_upside_down, 0, 0};
    while (taut_regions_in(job->across, s.top) * taut_regions_in(job->down, s.top) > 1)
        s.top++;
    TAUT_TRY(
        run_stage(job, &s, taut_relief_kind(&s, "up", 0).text, 0.65, taut_settle_chunk, error));
    for (s.number = 1; s.number <= s.top; s.number++)
        TAUT_TRY(run_stage(job, &s, taut_relief_kind(&s, "up", s.number).text, 0,
                           taut_settle_region, error));
    for (s.number = s.top; s.number > 0; s.number--)
        TAUT_TRY(run_stage(job, &s, taut_relief_kind(&s, "down", s.number).text, 0,
                           taut_flood_region, error));
    TAUT_TRY(run_stage(job, &s, result, 0.35, taut_flood_chunk, error));
    taut_scheduler_drop(&job->scheduler, job->heights, taut_chunk_count(job));
    taut_scheduler_drop(&job->scheduler, taut_relief_kind(&s, "up", 0).text, taut_chunk_count(job));
    job->heights = result;
    return TAUT_OK;
}

taut_status taut_remove_grid_relief(taut_contour_job *job, taut_error *error) {
    TAUT_TRY(remove_pits(job, false, "filled", error));
    return remove_pits(job, true, "levelled", error);
}
