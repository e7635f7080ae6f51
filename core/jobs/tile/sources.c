// The lead reads the sources, once, and every process gets the plan.
#include "io/crs.h"
#include "io/reader.h"
#include "jobs/tile/intake.h"
#include "taut/error.h"

#include <stdio.h>

static const taut_blob_name PLAN = {"intake", 0};

typedef struct {
    taut_intake *intake;
    const taut_tile_source *source;
    bool has_started;
} reader;

// Every position of a layer of control points is a point of its own.
static taut_status add_part(const reader *r, taut_part part, taut_error *error) {
    taut_intake *const intake = r->intake;
    const bool is_scattered = r->source->role == TAUT_LAYER_CONTROL_POINTS;
    intake->facts.kind = (uint8_t)(is_scattered ? TAUT_PART_POINT : part.kind);
    intake->facts.shell = intake->facts.kind == TAUT_PART_HOLE ? intake->facts.shell + 1 : 0;
    for (size_t done = 0, count = is_scattered ? 1 : part.count; done < part.count; done += count) {
        TAUT_TRY(taut_intake_start_part(intake, count, error));
        TAUT_TRY(taut_intake_add_points(intake, part.points + done, count, error));
    }
    return TAUT_OK;
}

static taut_status add_features(const reader *r, const taut_map *map, const char **values,
                                taut_error *error) {
    for (size_t feature = 0; feature < map->features.count; feature++) {
        const size_t count = taut_map_part_count(map, feature);
        const taut_part first = count ? taut_map_part(map, feature, 0) : (taut_part){0};
        for (size_t i = 0; i < count; i++)
            TAUT_TRY(add_part(r, taut_map_part(map, feature, i), error));
        taut_map_values(map, feature, values);
        TAUT_TRY(taut_intake_end_feature(
            r->intake,
            (taut_feature_row){values, .multiple = map->features.items[feature].multiple,
                               .z = first.z, .m = first.m},
            error));
    }
    return TAUT_OK;
}

// taut_map_reconcile for a batch, which must not change and does not last. Sets `moved` to a copy
// if the batch may have to move, and else to NULL.
static taut_status reconcile(taut_intake *intake, const taut_map *batch, taut_map **moved,
                             taut_error *error) {
    taut_crs common = intake->frame ? taut_map_crs(intake->frame) : (taut_crs){0};
    *moved = NULL;
    if (!taut_crs_is_known(common) && taut_crs_is_known(taut_map_crs(batch))) {
        taut_map_free(intake->frame);
        return taut_map_create_like(batch, &intake->frame, error);
    }
    if (!taut_map_may_move(batch, common))
        return TAUT_OK;
    TAUT_TRY(taut_map_create_like(batch, moved, error));
    TAUT_TRY(taut_map_append(*moved, batch, error));
    return taut_error_prefix(error, taut_map_reconcile(*moved, &common, NULL, error), batch->name);
}

static taut_status take_batch(void *context, const taut_map *batch, double done,
                              taut_error *error) {
    reader *const r = context;
    const taut_tile_job *const job = r->intake->job;
    const char **const values = taut_allocate(batch->fields.count, sizeof *values);
    taut_map *moved = NULL;
    taut_status status =
        values ? reconcile(r->intake, batch, &moved, error) : taut_out_of_memory(error);
    if (status == TAUT_OK && !r->has_started && r->source->role == TAUT_LAYER_MAP)
        status = taut_check_layer(job, moved ? moved : batch, error);
    if (status == TAUT_OK && !r->has_started)
        status = taut_write_layer_start(r->intake->writer, moved ? moved : batch, r->source->role,
                                        error);
    r->has_started = true;
    if (status == TAUT_OK)
        status = add_features(r, moved ? moved : batch, values, error);
    taut_map_free(moved);
    free((void *)values);
    if (!job->plan.has_contours)
        taut_scheduler_report(&job->scheduler, "reading",
                              TAUT_SHARE_OF_INTAKE * (r->intake->facts.layer + done) /
                                  (double)job->tiler->sources.count);
    return status;
}

static taut_status take_in_layer(taut_intake *intake, size_t layer, taut_error *error) {
    const taut_tiler *const tiler = intake->job->tiler;
    reader r = {intake, &tiler->sources.items[layer], false};
    const taut_read_options reading = {r.source->layer, tiler->options.warn,
                                       tiler->options.context};
    intake->facts.layer = (uint16_t)layer;
    intake->facts.feature = 0;
    TAUT_TRY(r.source->map
                 ? take_batch(&r, r.source->map, 1, error)
                 : taut_read_features(r.source->path, &reading,
                                      &(taut_read_plan){.take = take_batch, tiler->chunk_size, &r},
                                      NULL, error));
    return taut_write_layer_end(intake->writer, error);
}

static taut_status take_in_layers(taut_intake *intake, taut_error *error) {
    taut_tile_job *const job = intake->job;
    for (size_t layer = job->plan.has_contours; layer < job->tiler->sources.count; layer++)
        TAUT_TRY(take_in_layer(intake, layer, error));
    TAUT_TRY(taut_intake_flush(intake, error));
    taut_plan_tiers(intake, &job->plan);
    return TAUT_OK;
}

static taut_status take_in(taut_tile_job *job, taut_intake *intake, taut_error *error) {
    const taut_tile_source *const first = job->tiler->sources.items;
    taut_status status = TAUT_OK;
    if (taut_scheduler_is_lead(&job->scheduler)) {
        const taut_scratch_path tables = taut_scratch_path_of(&job->scheduler.scratch, TAUT_TABLES);
        remove(tables.text);
        status =
            taut_error_prefix(error, taut_tile_writer_open(tables.text, &intake->writer, error),
                              job->scheduler.scratch.folder);
    }
    status = taut_scheduler_agree(&job->scheduler, status, error);
    if (status == TAUT_OK && first->terrain)
        status = taut_take_in_terrain(job, intake->writer ? intake : NULL, first, error);
    if (status == TAUT_OK && intake->writer)
        status = take_in_layers(intake, error);
    const taut_status closed = taut_tile_writer_close(intake->writer, status, error);
    if (status == TAUT_OK)
        status = taut_error_prefix(error, closed, job->scheduler.scratch.folder);
    if (status == TAUT_OK && intake->writer)
        status =
            taut_scratch_save(&job->scheduler.scratch, PLAN,
                              &(taut_blob){.sections = {{&job->plan, sizeof job->plan}}}, error);
    return taut_scheduler_agree(&job->scheduler, status, error);
}

taut_status taut_take_in_sources(taut_tile_job *job, taut_error *error) {
    if (!taut_scheduler_has(&job->scheduler, PLAN)) {
        taut_intake intake = {job, .feature_box = TAUT_EMPTY_BOX, .bounds = TAUT_EMPTY_BOX};
        const taut_status status = take_in(job, &intake, error);
        taut_runs_free(&intake.chunk);
        taut_map_free(intake.frame);
        TAUT_TRY(status);
    }
    job->scheduler.done = TAUT_SHARE_OF_INTAKE;
    const taut_section plan = {&job->plan, sizeof job->plan};
    return taut_scheduler_agree(
        &job->scheduler, taut_scratch_peek(&job->scheduler.scratch, PLAN, 0, 0, plan, NULL, error),
        error);
}
