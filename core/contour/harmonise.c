#include "contour/harmonise.h"

#include "base/error.h"
#include "contour/assemble.h"
#include "contour/collector.h"
#include "contour/fields.h"
#include "contour/sheets.h"
#include "simplify/keep.h"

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
        rule.levels[feature] = taut_level_named(job, taut_map_value(raw, feature, TAUT_ELEVATION));
    const taut_contour_options *const o = job->options;
    taut_simplify_options options = taut_simplify_defaults();
    options.method = TAUT_METHOD_HARMONY;
    options.harmony = o->harmony;
    options.tolerance = job->report.tolerance;
    options.vertices = o->vertices;
    options.keep = o->keep;
    options.control_points = o->control_points;
    options.threads = o->threads;
    options.warn = o->warn;
    options.context = o->context;
    taut_simplify_report done = {0};
    const taut_status status = taut_simplify_ruled(
        raw, &options, &(taut_segment_rule){keeps_height, &rule}, result, &done, error);
    job->report.vertices_out = done.vertices_out;
    job->report.max_deviation = done.max_deviation;
    job->report.budget_outcome = done.budget_outcome;
    free(rule.levels);
    return status;
}

static taut_status pour_lines(const taut_map *map, const taut_line_sink *sink, taut_error *error) {
    for (size_t feature = 0; feature < map->features.count; feature++) {
        const taut_part line = taut_map_part(map, feature, 0);
        const char *values[TAUT_CONTOUR_FIELDS];
        taut_map_values(map, feature, values);
        TAUT_TRY(sink->begin(sink->context, values, line.count, error));
        TAUT_TRY(sink->add(sink->context, line.points, line.count, error));
    }
    return TAUT_OK;
}

static taut_status pour(const taut_contour_job *job, const taut_map *map,
                        const taut_line_sink *sink, taut_error *error) {
    taut_contour_fields fields;
    taut_status status = taut_contour_fields_make(job, &fields, error);
    if (status == TAUT_OK)
        status = sink->open(sink->context, &fields, job->scheduler.memory / 3, error);
    if (status == TAUT_OK)
        status = sink->close(sink->context, pour_lines(map, sink, error), error);
    taut_contour_fields_free(&fields);
    return status;
}

taut_status taut_harmonise(taut_contour_job *job, const taut_ground *ground,
                           const taut_block *whole, const taut_line_sink *sink, taut_error *error) {
    taut_collector raw = {0};
    const taut_line_sink collecting = taut_collect_lines(&raw);
    TAUT_TRY(taut_assemble_lines(job, whole, &collecting, error));
    taut_map *result = NULL;
    taut_scheduler_report(&job->scheduler, "collapsing ladders", 0);
    taut_status status = simplify(job, ground, raw.map, &result, error);
    taut_map_free(raw.map);
    if (status == TAUT_OK)
        status = pour(job, result, sink, error);
    taut_map_free(result);
    return status;
}

static taut_status check_size(const taut_contour_job *job, const taut_patch *patch,
                              taut_error *error) {
    size_t points = 0;
    for (uint64_t number = 0; number < taut_block_count(job); number++) {
        size_t room = job->scheduler.memory;
        taut_block block;
        const taut_status status = taut_block_load(job, number, &room, &block, error);
        points += block.points.count;
        taut_block_free(&block);
        TAUT_TRY(status);
    }
    const size_t needed =
        taut_harmony_memory(points) + (size_t)patch->columns * patch->rows * sizeof(float);
    if (needed <= job->scheduler.memory)
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_MEMORY,
                     "%s: harmony holds all %zu raw vertices in memory; raise --memory to %zuM, or "
                     "use a larger --interval or --method dp",
                     job->terrain->subject, points,
                     ((job->options->memory + (needed - job->scheduler.memory) / 3 * 4) >> 20) + 1);
}

taut_status taut_harmonise_grid(taut_contour_job *job, const taut_line_sink *sink,
                                taut_error *error) {
    const taut_raster_grid *const grid = &job->terrain->grid;
    taut_patch patch = {grid, -1, -1, grid->columns + 2, grid->rows + 2, NULL};
    size_t room = job->scheduler.memory;
    TAUT_TRY(check_size(job, &patch, error));
    taut_status status = taut_patch_load(job, &patch, 0, &room, error);
    if (status == TAUT_OK)
        status = taut_harmonise(job, &(taut_ground){job, .patch = &patch}, NULL, sink, error);
    free(patch.heights);
    return status;
}
