// Reads a job's files, and brings them to one coordinate system.
#include "io/reader.h"
#include "jobs/job.h"
#include "taut/array.h"
#include "taut/box.h"
#include "taut/crs.h"

taut_status taut_inputs_reconcile(const taut_job *job, const taut_reconcile_options *options,
                                  const taut_inputs *inputs, taut_crs *common, taut_error *error) {
    const taut_reconcile_options chosen = options ? *options : (taut_reconcile_options){0};
    const char *first = NULL; // The name of the map that gave the system.
    *common = (taut_crs){0};
    for (size_t i = 0; i < inputs->map_count; i++) {
        taut_map *const map = inputs->maps[i];
        const char *const path = job->inputs[i];
        bool moved = false;
        if (chosen.crs && !i)
            TAUT_TRY(taut_error_prefix(error, taut_map_reproject(map, chosen.crs, error), path));
        if (!(chosen.ignores_datum && common->lonlat && taut_map_crs(map).lonlat))
            TAUT_TRY(
                taut_error_prefix(error, taut_map_reconcile(map, common, &moved, error), path));
        if (moved && !chosen.is_silent)
            taut_warn(job->warn, job->context, "%s: it is reprojected to %s, the system of %s",
                      path, common->name, first);
        if (!first && common->wkt)
            first = taut_map_name(map);
    }
    if (!inputs->points)
        return TAUT_OK;
    taut_crs of_maps = *common; // Control points never give the maps a system.
    return taut_error_prefix(error, taut_map_reconcile(inputs->points, &of_maps, NULL, error),
                             job->points);
}

// Most often they are in other units, or have x and y the wrong way round.
static void warn_of_stray_points(const taut_job *job, const taut_inputs *inputs) {
    const taut_box points = taut_map_bounds(inputs->points);
    taut_box maps = TAUT_EMPTY_BOX;
    for (size_t i = 0; i < inputs->map_count; i++)
        maps = taut_box_join(maps, taut_map_bounds(inputs->maps[i]));
    if (!taut_box_is_empty(points) && !taut_box_is_empty(maps) &&
        !taut_box_overlaps(points, taut_box_pad(maps, taut_box_longer_side(maps))))
        taut_warn(
            job->warn, job->context,
            "%s: all its points lie far off the map; check their coordinate system, and which "
            "column is x",
            job->points);
}

taut_status taut_inputs_align(const taut_job *job, const taut_reconcile_options *options,
                              const taut_inputs *inputs, taut_error *error) {
    TAUT_TRY(taut_inputs_reconcile(job, options, inputs, &(taut_crs){0}, error));
    if (inputs->points)
        warn_of_stray_points(job, inputs);
    return TAUT_OK;
}

taut_status taut_inputs_read_within(const taut_job *job, const taut_reconcile_options *options,
                                    size_t max_points, taut_inputs *inputs, taut_error *error) {
    const taut_read_options reading = taut_job_read_options(job);
    *inputs = (taut_inputs){.maps = taut_allocate(job->input_count, sizeof(taut_map *))};
    if (!inputs->maps)
        return taut_out_of_memory(error);
    for (; inputs->map_count < job->input_count; inputs->map_count++) {
        taut_map **const map = &inputs->maps[inputs->map_count];
        TAUT_TRY(taut_read_features(job->inputs[inputs->map_count], &reading,
                                    &(taut_read_plan){.max_points = max_points}, map, error));
        if (!*map)
            break;
    }
    if (job->points)
        TAUT_TRY(taut_map_read(job->points, &reading, &inputs->points, error));
    return inputs->map_count == job->input_count ? taut_inputs_align(job, options, inputs, error)
                                                 : TAUT_OK;
}

taut_status taut_inputs_read(const taut_job *job, const taut_reconcile_options *options,
                             taut_inputs *inputs, taut_error *error) {
    return taut_inputs_read_within(job, options, 0, inputs, error);
}

taut_status taut_inputs_join(taut_inputs *inputs, uint32_t threads, taut_error *error) {
    return taut_topology_build((const taut_map *const *)inputs->maps, inputs->map_count,
                               &(taut_topology_options){inputs->points, threads}, &inputs->topology,
                               error);
}

taut_status taut_inputs_simplify(const taut_job *job, const taut_inputs *inputs,
                                 taut_simplify_options options, taut_inputs *results,
                                 taut_simplify_report *report, taut_error *error) {
    *results = (taut_inputs){.maps = taut_allocate(inputs->map_count, sizeof(taut_map *))};
    if (!results->maps)
        return taut_out_of_memory(error);
    results->map_count = inputs->map_count;
    options.control_points = inputs->points;
    options.threads = job->threads;
    options.progress = job->progress;
    options.warn = job->warn;
    options.context = job->context;
    return taut_simplify((const taut_map *const *)inputs->maps, inputs->map_count, &options,
                         results->maps, report, error);
}

void taut_inputs_free(taut_inputs *inputs) {
    if (!inputs)
        return;
    taut_topology_free(inputs->topology);
    taut_map_free(inputs->points);
    for (size_t i = 0; i < inputs->map_count; i++)
        taut_map_free(inputs->maps[i]);
    taut_free((void *)inputs->maps);
    *inputs = (taut_inputs){0};
}

taut_status taut_terrain_inputs_open(const taut_job *job, taut_terrain_inputs *inputs,
                                     taut_error *error) {
    const taut_read_options reading = taut_job_read_options(job);
    *inputs = (taut_terrain_inputs){0};
    TAUT_TRY(taut_terrain_open(job->inputs, job->input_count, &reading, &inputs->terrain, error));
    if (!job->points)
        return TAUT_OK;
    TAUT_TRY(taut_map_read(job->points, &reading, &inputs->points, error));
    taut_crs crs = taut_terrain_crs(inputs->terrain);
    return taut_error_prefix(error, taut_map_reconcile(inputs->points, &crs, NULL, error),
                             job->points);
}

void taut_terrain_inputs_free(taut_terrain_inputs *inputs) {
    taut_terrain_free(inputs->terrain);
    taut_map_free(inputs->points);
}
