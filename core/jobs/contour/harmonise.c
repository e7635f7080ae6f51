#include "jobs/contour/harmonise.h"

#include "contour/collector.h"
#include "contour/fields.h"
#include "jobs/contour/assemble.h"
#include "jobs/contour/heights.h"
#include "simplify/keep.h"
#include "taut/error.h"

typedef struct {
    taut_ground ground;
    uint32_t *levels; // Of each feature.
} height_rule;

static bool keeps_height(const void *context, size_t feature, taut_point from, taut_point to) {
    const height_rule *const rule = context;
    return taut_ground_allows(&rule->ground, rule->levels[feature], from, to);
}

static taut_status simplify(taut_contour_job *job, const taut_ground *ground, const taut_map *raw,
                            taut_map **result, taut_error *error) {
    height_rule rule = {*ground, taut_allocate(raw->features.count, sizeof *rule.levels)};
    if (!rule.levels)
        return taut_out_of_memory(error);
    rule.ground.has_new_vertices = true;
    for (size_t feature = 0; feature < raw->features.count; feature++)
        rule.levels[feature] =
            taut_level_named(&job->plan, taut_map_value(raw, feature, TAUT_ELEVATION));
    const taut_contour_options *const o = job->plan.options;
    taut_simplify_options options = taut_simplify_defaults();
    options.method = TAUT_METHOD_HARMONY;
    options.harmony = o->harmony;
    options.tolerance = job->plan.report.tolerance;
    options.vertices = o->vertices;
    options.keep = o->keep;
    options.control_points = o->control_points;
    options.threads = o->threads;
    options.warn = o->warn;
    options.context = o->context;
    taut_simplify_report done = {0};
    const taut_status status = taut_simplify_ruled(
        raw, &options, &(taut_segment_rule){keeps_height, &rule}, result, &done, error);
    job->plan.report.vertices_out = done.vertices_out;
    job->plan.report.max_deviation = done.max_deviation;
    job->plan.report.budget_outcome = done.budget_outcome;
    taut_free(rule.levels);
    return status;
}

static taut_status write_lines(const taut_map *map, const taut_line_sink *sink, taut_error *error) {
    for (size_t feature = 0; feature < map->features.count; feature++) {
        const taut_part line = taut_map_part(map, feature, 0);
        const char *values[TAUT_CONTOUR_FIELDS];
        taut_map_values(map, feature, values);
        TAUT_TRY(sink->begin(sink->context, values, line.count, error));
        TAUT_TRY(sink->add(sink->context, line.points, line.count, error));
    }
    return TAUT_OK;
}

static taut_status write_map(const taut_contour_job *job, const taut_map *map,
                             const taut_line_sink *sink, taut_error *error) {
    taut_contour_fields fields;
    taut_status status = taut_contour_fields_make(&job->plan, &fields, error);
    if (status == TAUT_OK)
        status = sink->open(sink->context, &fields, job->scheduler.memory / 3, error);
    if (status == TAUT_OK)
        status = sink->close(sink->context, write_lines(map, sink, error), error);
    taut_contour_fields_free(&fields);
    return status;
}

static taut_status harmonise(taut_contour_job *job, const taut_ground *ground,
                             const taut_chunk *whole, taut_map **result, taut_error *error) {
    taut_collector raw = {0};
    const taut_line_sink collecting = taut_collect_lines(&raw);
    TAUT_TRY(taut_assemble_lines(job, whole, &collecting, error));
    taut_scheduler_report(&job->scheduler, "collapsing ladders", 0);
    const taut_status status = simplify(job, ground, raw.map, result, error);
    taut_map_free(raw.map);
    return status;
}

taut_status taut_harmonise(taut_contour_job *job, const taut_ground *ground,
                           const taut_chunk *whole, const taut_line_sink *sink, taut_error *error) {
    taut_map *result = NULL;
    taut_status status = harmonise(job, ground, whole, &result, error);
    if (status == TAUT_OK)
        status = write_map(job, result, sink, error);
    taut_map_free(result);
    return status;
}

taut_status taut_harmonise_grid(taut_contour_job *job, const taut_line_sink *sink,
                                taut_error *error) {
    const taut_raster_grid *const grid = &job->plan.terrain->grid;
    taut_patch patch = {grid, -1, -1, grid->columns + 2, grid->rows + 2, NULL};
    taut_map *result = NULL;
    taut_memory_cap cap;
    taut_cap_begin(&cap, job->scheduler.memory);
    taut_status status = taut_patch_load(job, &patch, 0, error);
    if (status == TAUT_OK)
        status = harmonise(job, &(taut_ground){&job->plan, .patch = &patch}, NULL, &result, error);
    taut_free(patch.heights);
    if (taut_cap_end(&cap, status, error) != TAUT_OK && cap.has_refused)
        taut_error_set(error,
                       "%s: harmony holds all the raw lines in memory, and they do not fit; "
                       "raise `memory`, or use a larger `interval` or `method` dp",
                       job->plan.terrain->display_name);
    if (status == TAUT_OK)
        status = write_map(job, result, sink, error);
    taut_map_free(result);
    return status;
}
