// Draws the contours of a terrain, and takes them in as a layer.
#include "contour/fields.h"
#include "jobs/tile/ingest.h"
#include "taut/error.h"

typedef struct {
    const taut_tile_job *job;
    taut_ingest *ingest;
    const taut_contour_plan *contours;
    const char *values[TAUT_CONTOUR_FIELDS];
    taut_digits texts[TAUT_CONTOUR_FIELDS];
} feeder;

static taut_status open_layer(void *context, const taut_contour_fields *fields, size_t memory,
                              taut_error *error) {
    (void)memory;
    feeder *const f = context;
    const taut_contour_plan *const contours = f->contours = fields->plan;
    taut_ingest *const ingest = f->ingest;
    TAUT_TRY(taut_check_layer(f->job, fields->model, error));
    ingest->job->plan.has_contours = true;
    ingest->job->plan.first_level_number = contours->levels.first_number;
    ingest->facts.kind = TAUT_PART_LINE;
    TAUT_TRY(taut_write_layer_start(ingest->writer, fields->model, TAUT_LAYER_CONTOURS, error));
    for (uint32_t level = 0; level < contours->levels.count; level++)
        TAUT_TRY(taut_write_level(ingest->writer, level, contours->levels.first_number + level,
                                  fields->elevations[level].text,
                                  taut_is_index_level(contours, level), error));
    return taut_map_reshape(fields->model, NULL, NULL, &ingest->frame, error);
}

static taut_status begin_line(void *context, const char *const *values, uint64_t point_count,
                              taut_error *error) {
    feeder *const f = context;
    for (size_t i = 0; i < TAUT_CONTOUR_FIELDS; i++)
        f->values[i] =
            values[i] ? strcpy(f->texts[i].text, values[i]) : NULL; // NOLINT: they are digits.
    f->ingest->facts.level = taut_level_named(f->contours, values[TAUT_ELEVATION]);
    f->ingest->facts.is_depression = *values[TAUT_DEPRESSION] == 't';
    return taut_ingest_start_part(f->ingest, point_count, error);
}

static taut_status add_points(void *context, const taut_point *points, size_t count,
                              taut_error *error) {
    feeder *const f = context;
    TAUT_TRY(taut_ingest_add_points(f->ingest, points, count, error));
    return f->ingest->facts.offset
               ? taut_ingest_end_feature(f->ingest, (taut_feature_row){.values = f->values}, error)
               : TAUT_OK;
}

static taut_status close_layer(void *context, taut_status status, taut_error *error) {
    const feeder *const f = context;
    const taut_contour_plan *const contours = f->contours;
    const taut_box box = contours->terrain->label->bounds;
    // A degree of longitude may be worth less than the metric's scale.
    const double scale =
        contours->metric.scale *
        taut_metric_x_scale(&contours->metric,
                            taut_box_at((taut_point){0, taut_max(-box.y0, box.y1)}));
    f->ingest->contours = (taut_contour_facts){
        contours->levels.count,
        contours->terrain->is_tin
            ? (box.x1 - box.x0) * (box.y1 - box.y0)
            : (double)contours->report.cells * fabs(taut_cell_area(&contours->terrain->grid)),
        f->ingest->length, contours->is_raw ? 0 : contours->tolerance / scale, contours->spread};
    f->ingest->facts.level = f->ingest->facts.is_depression = 0;
    return status == TAUT_OK ? taut_write_layer_end(f->ingest->writer, error) : status;
}

static void report_progress(void *context, const char *stage, double done) {
    taut_scheduler_report(&((const feeder *)context)->job->scheduler, stage,
                          TAUT_SHARE_OF_INGEST * done);
}

static void pass_on_warning(void *context, const char *message) {
    const taut_tile_options *const options = &((const feeder *)context)->job->tiler->options;
    taut_warn(options->warn, options->context, "%s", message);
}

taut_status taut_ingest_terrain(const taut_tile_job *job, taut_ingest *ingest,
                                const taut_tile_source *source, taut_error *error) {
    const taut_tile_options *const own = &job->tiler->options;
    feeder f = {job, .ingest = ingest};
    taut_contour_options options = source->contours ? *source->contours : taut_contour_defaults();
    options.method = TAUT_METHOD_DP;
    options.memory = own->memory;
    options.threads = own->threads;
    options.temp = own->temp;
    options.resume = own->resume;
    options.team = own->team;
    options.progress = report_progress;
    options.warn = pass_on_warning;
    options.context = &f;
    const taut_line_sink sink = {open_layer,  begin_line, add_points,
                                 close_layer, &f,         .wants_spread = true};
    char name[TAUT_SCRATCH_PATH];
    snprintf(name, sizeof name, "%.3900s.contours", job->output);
    return taut_contour_run(source->terrain, &options, TAUT_CHUNK_SIDE, name, &sink,
                            ingest ? &ingest->job->plan.report.contours : NULL, error);
}
