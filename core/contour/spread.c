#include "contour/spread.h"

#include "base/error.h"
#include "contour/sheets.h"

static const char SPREADS[] = "spread";

double taut_spread_within(const taut_height_spread *spread, double distance) {
    for (int32_t octave = 0; distance > 0 && octave < TAUT_SPREAD_OCTAVES; octave++)
        if (distance * spread->cells_a_unit <= ldexp(1, octave))
            return taut_min(spread->by_octave[octave], spread->whole);
    return distance > 0 ? spread->whole : 0;
}

// Makes each value the least or greatest of itself and its three later neighbours, or of every
// `step`th such. NaN counts only where there is nothing else.
static void widen(float *lows, float *highs, size_t stride, size_t columns, size_t rows,
                  size_t step) {
    for (size_t y = 0; y * step + 1 < rows; y++)
        for (size_t x = 0; x * step + 1 < columns; x++) {
            const size_t at = step * (y * stride + x),
                         others[] = {at + 1, at + stride, at + stride + 1};
            float low = lows[at], high = highs[at];
            for (size_t i = 0; i < 3; i++) {
                low = lows[others[i]] < low ? lows[others[i]] : low;
                high = highs[others[i]] > high ? highs[others[i]] : high;
            }
            lows[y * stride + x] = low;
            highs[y * stride + x] = high;
        }
}

// Two points that are at most a square apart lie in a group of two by two squares.
static double widest_group(const float *lows, const float *highs, size_t stride, size_t side) {
    double widest = 0;
    for (size_t y = 0; y + 1 < side; y++)
        for (size_t at = y * stride; at + 1 < y * stride + side; at++) {
            const double low = taut_min(taut_min(lows[at], lows[at + 1]),
                                        taut_min(lows[at + stride], lows[at + stride + 1])),
                         high = taut_max(taut_max(highs[at], highs[at + 1]),
                                         taut_max(highs[at + stride], highs[at + stride + 1]));
            widest = taut_max(widest, high - low);
        }
    return widest;
}

static taut_status measure_block(const void *context, taut_blob_name name, taut_error *error) {
    const taut_contour_job *const job = context;
    const uint32_t widest = 1 << (TAUT_SPREAD_OCTAVES - 1);
    size_t side = (job->side + widest - 1) / widest * widest + widest;
    taut_patch patch = taut_patch_round(job, name.number, 0, 0);
    patch.columns = patch.rows = (uint32_t)side + 1;
    const size_t count = (size_t)patch.columns * patch.rows;
    taut_status status = taut_patch_load(job, &patch, 0, error);
    float *const lows = patch.heights, *const highs = taut_allocate(count, sizeof *highs);
    if (status == TAUT_OK && !highs)
        status = taut_out_of_memory(error);
    double spreads[TAUT_SPREAD_OCTAVES];
    for (size_t i = 0; status == TAUT_OK && i < count; i++) {
        highs[i] = isnan(lows[i]) ? -INFINITY : lows[i];
        lows[i] = isnan(lows[i]) ? INFINITY : lows[i];
    }
    for (size_t octave = 0; status == TAUT_OK && octave < TAUT_SPREAD_OCTAVES; octave++) {
        widen(lows, highs, patch.columns, side + !octave, side + !octave, octave ? 2 : 1);
        side /= octave ? 2 : 1;
        spreads[octave] = widest_group(lows, highs, patch.columns, side);
    }
    if (status == TAUT_OK)
        status = taut_scratch_save(&job->scheduler.scratch, name,
                                   &(taut_blob){.sections = {{spreads, sizeof spreads}}}, error);
    TAUT_FREE(lows, highs);
    return status;
}

taut_status taut_measure_spread(taut_contour_job *job, taut_error *error) {
    const taut_raster_grid *const grid = &job->terrain->grid;
    taut_height_spread *const spread = &job->spread;
    spread->whole = job->report.cells ? job->report.highest - job->report.lowest : 0;
    spread->cells_a_unit = INFINITY;
    if (job->terrain->is_tin)
        return TAUT_OK;
    spread->cells_a_unit = taut_max(hypot(grid->row_step.x, grid->row_step.y),
                                    hypot(grid->column_step.x, grid->column_step.y)) /
                           fabs(taut_cell_area(grid));
    const taut_pass pass = {SPREADS, "measuring slopes", .count = taut_block_count(job),
                            measure_block, job};
    TAUT_TRY(taut_scheduler_run(&job->scheduler, &pass, error));
    taut_status status = TAUT_OK;
    for (uint64_t block = 0;
         status == TAUT_OK && taut_scheduler_is_lead(&job->scheduler) && block < pass.count;
         block++) {
        double spreads[TAUT_SPREAD_OCTAVES] = {0};
        status = taut_scratch_peek(&job->scheduler.scratch, (taut_blob_name){SPREADS, block}, 0, 0,
                                   (taut_section){spreads, sizeof spreads}, NULL, error);
        for (size_t i = 0; i < TAUT_SPREAD_OCTAVES; i++)
            spread->by_octave[i] = taut_max(spread->by_octave[i], spreads[i]);
    }
    return taut_scheduler_agree(&job->scheduler, status, error);
}
