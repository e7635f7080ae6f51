// The lead reads the sources, once, and every process gets the plan.
#include "io/crs.h"
#include "io/reader.h"
#include "jobs/tile/ingest.h"
#include "taut/error.h"

#include <stdio.h>

static const taut_blob_name PLAN = {"ingest", 0};

typedef struct {
    taut_ingest *ingest;
    const taut_tile_source *source;
    bool has_started;
} reader;

// Every position of a layer of control points is a point of its own.
static taut_status add_part(const reader *r, taut_part part, taut_error *error) {
    taut_ingest *const ingest = r->ingest;
    const bool is_scattered = r->source->role == TAUT_LAYER_CONTROL_POINTS;
    ingest->facts.kind = (uint8_t)(is_scattered ? TAUT_PART_POINT : part.kind);
    ingest->facts.shell = ingest->facts.kind == TAUT_PART_HOLE ? ingest->facts.shell + 1 : 0;
    for (size_t done = 0, count = is_scattered ? 1 : part.count; done < part.count; done += count) {
        TAUT_TRY(taut_ingest_start_part(ingest, count, error));
        TAUT_TRY(taut_ingest_add_points(ingest, part.points + done, count, error));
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
        TAUT_TRY(taut_ingest_end_feature(
            r->ingest,
            (taut_feature_row){values, .multiple = map->features.items[feature].multiple,
                               .z = first.z, .m = first.m},
            error));
    }
    return TAUT_OK;
}

// taut_map_reconcile for a batch, which must not change and does not last. Sets `moved` to a copy
// if the batch may have to move, and else to NULL.
static taut_status reconcile(taut_ingest *ingest, const taut_map *batch, taut_map **moved,
                             taut_error *error) {
    taut_crs common = ingest->frame ? taut_map_crs(ingest->frame) : (taut_crs){0};
    *moved = NULL;
    if (!taut_crs_is_known(common) && taut_crs_is_known(taut_map_crs(batch))) {
        taut_map_free(ingest->frame);
        return taut_map_create_like(batch, &ingest->frame, error);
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
    const taut_tile_job *const job = r->ingest->job;
    const char **const values = taut_allocate(batch->fields.count, sizeof *values);
    taut_map *moved = NULL;
    taut_status status =
        values ? reconcile(r->ingest, batch, &moved, error) : taut_out_of_memory(error);
    if (status == TAUT_OK && !r->has_started && r->source->role == TAUT_LAYER_MAP)
        status = taut_check_layer(job, moved ? moved : batch, error);
    if (status == TAUT_OK && !r->has_started)
        status = taut_write_layer_start(r->ingest->writer, moved ? moved : batch, r->source->role,
                                        error);
    r->has_started = true;
    if (status == TAUT_OK)
        status = add_features(r, moved ? moved : batch, values, error);
    taut_map_free(moved);
    free((void *)values);
    if (!job->plan.has_contours)
        taut_scheduler_report(&job->scheduler, "reading",
                              TAUT_SHARE_OF_INGEST * (r->ingest->facts.layer + done) /
                                  (double)job->tiler->sources.count);
    return status;
}

static taut_status ingest_layer(taut_ingest *ingest, size_t layer, taut_error *error) {
    const taut_tiler *const tiler = ingest->job->tiler;
    reader r = {ingest, &tiler->sources.items[layer], false};
    const taut_read_options reading = {r.source->layer, tiler->options.warn,
                                       tiler->options.context};
    ingest->facts.layer = (uint16_t)layer;
    ingest->facts.feature = 0;
    TAUT_TRY(r.source->map
                 ? take_batch(&r, r.source->map, 1, error)
                 : taut_read_features(r.source->path, &reading,
                                      &(taut_read_plan){.take = take_batch, tiler->batch_size, &r},
                                      NULL, error));
    return taut_write_layer_end(ingest->writer, error);
}

static taut_status ingest_layers(taut_ingest *ingest, taut_error *error) {
    taut_tile_job *const job = ingest->job;
    for (size_t layer = job->plan.has_contours; layer < job->tiler->sources.count; layer++)
        TAUT_TRY(ingest_layer(ingest, layer, error));
    TAUT_TRY(taut_ingest_flush(ingest, error));
    taut_plan_tiers(ingest, &job->plan);
    return TAUT_OK;
}

static taut_status ingest_all(taut_tile_job *job, taut_ingest *ingest, taut_error *error) {
    const taut_tile_source *const first = job->tiler->sources.items;
    taut_status status = TAUT_OK;
    if (taut_scheduler_is_lead(&job->scheduler)) {
        const taut_scratch_path tables = taut_scratch_path_of(&job->scheduler.scratch, TAUT_TABLES);
        remove(tables.text);
        status =
            taut_error_prefix(error, taut_tile_writer_open(tables.text, &ingest->writer, error),
                              job->scheduler.scratch.folder);
    }
    status = taut_scheduler_agree(&job->scheduler, status, error);
    if (status == TAUT_OK && first->terrain)
        status = taut_ingest_terrain(job, ingest->writer ? ingest : NULL, first, error);
    if (status == TAUT_OK && ingest->writer)
        status = ingest_layers(ingest, error);
    const taut_status closed = taut_tile_writer_close(ingest->writer, status, error);
    if (status == TAUT_OK)
        status = taut_error_prefix(error, closed, job->scheduler.scratch.folder);
    if (status == TAUT_OK && ingest->writer)
        status =
            taut_scratch_save(&job->scheduler.scratch, PLAN,
                              &(taut_blob){.sections = {{&job->plan, sizeof job->plan}}}, error);
    return taut_scheduler_agree(&job->scheduler, status, error);
}

taut_status taut_ingest_sources(taut_tile_job *job, taut_error *error) {
    if (!taut_scheduler_has(&job->scheduler, PLAN)) {
        taut_ingest ingest = {job, .feature_box = TAUT_EMPTY_BOX, .bounds = TAUT_EMPTY_BOX};
        const taut_status status = ingest_all(job, &ingest, error);
        taut_runs_free(&ingest.batch);
        taut_map_free(ingest.frame);
        TAUT_TRY(status);
    }
    job->scheduler.done = TAUT_SHARE_OF_INGEST;
    const taut_section plan = {&job->plan, sizeof job->plan};
    return taut_scheduler_agree(
        &job->scheduler, taut_scratch_peek(&job->scheduler.scratch, PLAN, 0, 0, plan, NULL, error),
        error);
}
