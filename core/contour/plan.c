#include "contour/plan.h"

#include "taut/error.h"

#include <float.h>
#include <inttypes.h>

static const double USUAL_NUDGE = 0x1p-16, GREATEST_NUDGE = 0x1p-6;

taut_contour_options taut_contour_defaults(void) {
    return (taut_contour_options){.index_every = 5,
                                  .tolerance = {-1, false},
                                  .height_tolerance = -1,
                                  .vertices = TAUT_NO_BUDGET,
                                  .keep = -1,
                                  .memory = (size_t)1 << 30};
}

static bool has_budget(const taut_contour_options *options) {
    return options->vertices != TAUT_NO_BUDGET || options->keep >= 0;
}

taut_status taut_check_contour_options(const taut_terrain *terrain, const taut_contour_options *o,
                                       taut_error *error) {
    bool is_sound = o->interval >= 0 && isfinite(o->interval) && isfinite(o->base) &&
                    o->index_every && o->min_relief >= 0 && !isnan(o->tolerance.value) &&
                    !isnan(o->height_tolerance) && o->keep <= 1 && (o->levels || !o->level_count);
    for (size_t i = 0; is_sound && i < o->level_count; i++)
        is_sound = fabs(o->levels[i]) <= FLT_MAX;
    if (!is_sound)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "an option is out of range; see taut/contour.h");
    if (o->level_count > TAUT_MAX_LEVELS)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "list at most %d levels", TAUT_MAX_LEVELS);
    if (o->method != TAUT_METHOD_DP && o->method != TAUT_METHOD_HARMONY)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "only the methods dp and harmony keep a height tolerance; for another, "
                         "make contours with `tolerance` 0 and give them to taut simplify");
    if (has_budget(o) && o->method != TAUT_METHOD_HARMONY)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "contours take a budget only with `method` harmony; or give `tolerance`");
    if (o->tolerance.on_ground && taut_terrain_crs(terrain).metres_per_unit == 0)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "%s: its units are unknown, so metres mean nothing in it; give the "
                         "tolerance as a bare number in map units",
                         terrain->display_name);
    return TAUT_OK;
}

// The shorter side of a cell, or that of a square with the area of two average triangles.
static double spacing_of(const taut_terrain *terrain) {
    const taut_raster_grid *const grid = &terrain->grid;
    if (!terrain->is_tin)
        return taut_min(hypot(grid->column_step.x, grid->column_step.y),
                        hypot(grid->row_step.x, grid->row_step.y));
    double area = 0;
    for (uint32_t i = 0; i < terrain->tin.side_count / 3; i++)
        area += (terrain->tin.boxes[i].x1 - terrain->tin.boxes[i].x0) *
                (terrain->tin.boxes[i].y1 - terrain->tin.boxes[i].y0);
    return area > 0 ? sqrt(3 * area / terrain->tin.side_count) : 1;
}

// Crossings must stay apart once they are rounded to map coordinates. On edges that run along the
// axes they then stay in line too; elsewhere a line may pass one as near as the nudge squared.
static taut_status choose_nudge(taut_contour_plan *plan, taut_error *error) {
    const taut_terrain *const terrain = plan->terrain;
    const taut_box box = terrain->label->bounds;
    const double largest = taut_max(taut_max(-box.x0, box.x1), taut_max(-box.y0, box.y1)),
                 grain = taut_max(largest, 0) * DBL_EPSILON / spacing_of(terrain);
    const bool is_aligned =
        !terrain->is_tin && terrain->grid.column_step.y == 0 && terrain->grid.row_step.x == 0;
    plan->nudge = taut_max(USUAL_NUDGE, is_aligned ? 16 * grain : 4 * sqrt(grain));
    if (plan->nudge <= GREATEST_NUDGE)
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                     "cells of %g are too small for coordinates as large as %g; move it nearer to "
                     "the origin",
                     spacing_of(terrain), largest);
}

// To three digits, so that giving the number that was reported gives the same lines.
static double shortened(double value) {
    const double scale = pow(10, 2 - floor(log10(value)));
    return scale >= 1 ? round(value * scale) / scale : round(value * scale) * round(1 / scale);
}

static void choose_tolerances(taut_contour_plan *plan) {
    const taut_contour_options *const o = plan->options;
    const taut_crs crs = taut_terrain_crs(plan->terrain);
    taut_length tolerance = o->tolerance;
    if (tolerance.value < 0 && has_budget(o))
        tolerance = (taut_length){INFINITY, false};
    else if (tolerance.value < 0)
        tolerance = (taut_length){
            shortened(spacing_of(plan->terrain) * (crs.lonlat ? crs.metres_per_unit : 1)),
            crs.lonlat};
    plan->height_tolerance = o->height_tolerance >= 0 ? o->height_tolerance
                             : has_budget(o)          ? INFINITY
                                                      : plan->levels.interval / 4;
    plan->tolerance = tolerance.value;
    plan->metric = taut_metric_for(tolerance.on_ground, crs);
    plan->is_raw =
        plan->tolerance == 0 || plan->height_tolerance == 0 || o->method != TAUT_METHOD_DP;
    plan->report.tolerance = tolerance;
    plan->report.height_tolerance = plan->height_tolerance;
}

void taut_warn_of_nodata(const taut_contour_plan *plan, const taut_survey *survey) {
    static const double customary[] = {-9999, -32767, -32768, -99999, -999999};
    const taut_contour_options *const o = plan->options;
    if (survey->absurd)
        taut_warn(o->warn, o->context,
                  "%s: %" PRIu64 " %s not a number, or too large for a height; treated as nodata",
                  plan->terrain->display_name, survey->absurd,
                  survey->absurd > 1 ? "cells are" : "cell is");
    for (size_t i = 0; i < TAUT_COUNT_OF(customary); i++)
        if (survey->lowest == customary[i])
            taut_warn(o->warn, o->context,
                      "%s: its lowest height is %g; if that means nodata, declare it with "
                      "gdal_edit.py -a_nodata",
                      plan->terrain->display_name, survey->lowest);
}

taut_status taut_contour_plan_complete(taut_contour_plan *plan, const taut_survey *survey,
                                       int32_t threads, taut_error *error) {
    taut_contour_report *const report = &plan->report;
    report->cells = survey->cells;
    report->lowest = survey->cells ? survey->lowest : NAN;
    report->highest = survey->cells ? survey->highest : NAN;
    taut_status status =
        taut_levels_choose(plan->options, report->lowest, report->highest, &plan->levels, error);
    if (status == TAUT_OK)
        status = choose_nudge(plan, error);
    report->interval = plan->levels.interval;
    choose_tolerances(plan);
    const taut_map *const points = plan->options->control_points;
    if (status == TAUT_OK && points &&
        !taut_index_build(&plan->control_points, taut_point_items(points->points.items),
                          (uint32_t)points->points.count, threads))
        status = taut_out_of_memory(error);
    return taut_error_prefix(error, status, plan->terrain->display_name);
}

void taut_contour_plan_free(taut_contour_plan *plan) {
    taut_levels_free(&plan->levels);
    taut_index_free(&plan->control_points);
}

void taut_explain_no_lines(const taut_contour_plan *plan) {
    const taut_contour_report *const report = &plan->report;
    const taut_raster_grid *const grid = taut_terrain_grid(plan->terrain);
    taut_error reason;
    if (!report->cells)
        taut_error_set(&reason, "it has no height at all, only nodata");
    else if (grid && (grid->columns < 2 || grid->rows < 2))
        taut_error_set(&reason, "it is %u by %u cells, and a contour needs at least 2 by 2",
                       grid->columns, grid->rows);
    else if (report->lowest == report->highest)
        taut_error_set(&reason, "all its heights are %g", report->lowest);
    else
        taut_error_set(&reason, "its heights are from %g to %g, and %s", report->lowest,
                       report->highest,
                       !plan->levels.count ? "no level lies between; choose other levels"
                       : report->cells_raised + report->cells_lowered
                           ? "no level cuts what `min_relief` leaves"
                           : "no level passes between neighbouring cells");
    taut_warn(plan->options->warn, plan->options->context, "%s: there are no contours: %s",
              plan->terrain->display_name, reason.message);
}
