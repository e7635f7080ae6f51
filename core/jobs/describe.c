// The job that finds out what a file holds.
#include "jobs/job.h"
#include "taut/text.h"

#include <string.h>

enum { MOST_TILE_POINTS_READ = 20000000 };

static taut_status describe_map(const taut_job *job, taut_description *d, taut_error *error) {
    TAUT_TRY(taut_inputs_read(job, NULL, &d->inputs, error));
    const taut_map *const map = d->inputs.maps[0];
    for (size_t feature = 0; feature < taut_map_feature_count(map); feature++)
        for (size_t i = 0; i < taut_map_part_count(map, feature); i++) {
            const taut_part part = taut_map_part(map, feature, i);
            d->part_counts[part.kind]++;
            d->has_z |= part.z != NULL;
            d->has_m |= part.m != NULL;
        }
    taut_job_begin_stage(job, "finding shared borders");
    return taut_inputs_join(&d->inputs, job->threads, error);
}

static const char *layer_name(const taut_tiles *tiles, size_t layer) {
    return taut_map_name(taut_tiles_layer(tiles, layer)->model);
}

// For a name that no layer has, the reader says what to do.
static taut_status describe_tiles(taut_job job, bool reads_layer, taut_description *d,
                                  taut_error *error) {
    TAUT_TRY(taut_tiles_open(job.inputs[0], &d->tiles, error));
    job.layer = job.layer ? job.layer : layer_name(d->tiles, 0);
    for (size_t i = 0; i < taut_tiles_layer_count(d->tiles); i++)
        if (!strcmp(job.layer, layer_name(d->tiles, i))) {
            d->tile_layer = i;
            reads_layer &= taut_tiles_layer(d->tiles, i)->point_count <= MOST_TILE_POINTS_READ;
            break;
        }
    return reads_layer ? describe_map(&job, d, error) : TAUT_OK;
}

static taut_status describe(const taut_job *job, const taut_describe_options *options,
                            taut_description *d, taut_error *error) {
    TAUT_TRY(taut_job_check_paths(job, 1, false, error));
    const char *const path = job->inputs[0];
    const taut_read_options reading = taut_job_read_options(job);
    taut_job_begin_stage(job, "reading");
    if (taut_path_has_extension(path, ".taut") || taut_file_is_tiles(path))
        TAUT_TRY(describe_tiles(*job, options && options->reads_tile_layer, d, error));
    else if (taut_file_is_raster(path))
        TAUT_TRY(taut_terrain_open(&path, 1, &reading, &d->terrain, error));
    else
        TAUT_TRY(describe_map(job, d, error));
    return taut_check_cancellation(error);
}

taut_status taut_describe_file(const taut_job *job, const taut_describe_options *options,
                               taut_description *description, taut_error *error) {
    *description = (taut_description){0};
    taut_cancellation cancellation;
    taut_cancellation_begin(&cancellation, job->cancel, job->context);
    const taut_status status = describe(job, options, description, error);
    if (status != TAUT_OK)
        taut_description_free(description);
    return taut_cancellation_end(&cancellation, status, error);
}

void taut_description_free(taut_description *description) {
    if (!description)
        return;
    taut_tiles_free(description->tiles);
    taut_terrain_free(description->terrain);
    taut_inputs_free(&description->inputs);
    *description = (taut_description){0};
}
