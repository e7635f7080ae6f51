#include "jobs/tile/ingest.h"

#include "geometry/metric.h"
#include "jobs/tile/records.h"
#include "taut/error.h"

// A part with more points is never held whole, and so never counts as small.
static size_t longest_whole_part(const taut_ingest *ingest) {
    return ingest->job->tiler->batch_size / 2;
}

taut_status taut_ingest_flush(taut_ingest *ingest, taut_error *error) {
    taut_runs *const batch = &ingest->batch;
    if (batch->runs.count)
        TAUT_TRY(taut_save_runs(&ingest->job->scheduler.scratch,
                                (taut_blob_name){TAUT_BATCHES, ingest->job->plan.batch_count++},
                                batch, error));
    batch->runs.count = batch->points.count = batch->indices.count = 0;
    return TAUT_OK;
}

taut_status taut_ingest_start_part(taut_ingest *ingest, uint64_t point_count, taut_error *error) {
    if (point_count >= TAUT_NONE)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "a line has more than 4 billion points; split it");
    // A run's own bytes are those of about three vertices.
    if (ingest->batch.points.count + 3 * ingest->batch.runs.count >= longest_whole_part(ingest))
        TAUT_TRY(taut_ingest_flush(ingest, error));
    ingest->facts.last = (uint32_t)point_count - 1;
    ingest->facts.extent = INFINITY;
    ingest->next_index = 0;
    ingest->part_box = TAUT_EMPTY_BOX;
    return taut_runs_start(&ingest->batch, &ingest->facts) ? TAUT_OK : taut_out_of_memory(error);
}

static void measure(taut_ingest *ingest, taut_point a, taut_point b) {
    const double squared = (b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y);
    uint64_t bits;
    memcpy(&bits, &squared, sizeof bits);
    ingest->lengths[bits >> 52]++;
    ingest->length += sqrt(squared);
}

// The next batch starts with the last vertex again.
static taut_status split_part(taut_ingest *ingest, taut_error *error) {
    const taut_point last = ingest->batch.points.items[ingest->batch.points.count - 1];
    TAUT_TRY(taut_ingest_flush(ingest, error));
    return taut_runs_start(&ingest->batch, &ingest->facts) &&
                   taut_runs_extend(&ingest->batch, &last, &(uint32_t){ingest->next_index - 1}, 1)
               ? TAUT_OK
               : taut_out_of_memory(error);
}

taut_status taut_ingest_add_points(taut_ingest *ingest, const taut_point *points, size_t count,
                                   taut_error *error) {
    taut_runs *const batch = &ingest->batch;
    const size_t size = ingest->job->tiler->batch_size;
    if (!TAUT_RESERVE(batch->points, size + 1 - batch->points.count) ||
        !TAUT_RESERVE(batch->indices, size + 1 - batch->indices.count))
        return taut_out_of_memory(error);
    ingest->part_box = taut_box_join(ingest->part_box, taut_box_of(points, count));
    for (size_t i = 0; i < count; i++) {
        if (batch->points.count == size)
            TAUT_TRY(split_part(ingest, error));
        if (ingest->next_index)
            measure(ingest, batch->points.items[batch->points.count - 1], points[i]);
        batch->points.items[batch->points.count++] = points[i];
        batch->indices.items[batch->indices.count++] = ingest->next_index++;
        batch->runs.items[batch->runs.count - 1].count++;
    }
    if (!count || ingest->next_index <= ingest->facts.last)
        return TAUT_OK;
    if (ingest->next_index <= longest_whole_part(ingest))
        batch->runs.items[batch->runs.count - 1].facts.extent =
            taut_round_up(taut_box_diameter(TAUT_METRIC_EUCLIDEAN, ingest->part_box));
    ingest->feature_box = taut_box_join(ingest->feature_box, ingest->part_box);
    ingest->facts.part++;
    ingest->facts.offset += ingest->next_index;
    return TAUT_OK;
}

taut_status taut_ingest_end_feature(taut_ingest *ingest, taut_feature_row row, taut_error *error) {
    taut_tile_report *const report = &ingest->job->plan.report;
    row.box = ingest->feature_box;
    row.point_count = ingest->facts.offset;
    ingest->bounds = taut_box_join(ingest->bounds, row.box);
    ingest->feature_box = TAUT_EMPTY_BOX;
    ingest->facts.feature++;
    ingest->facts.offset = 0;
    report->features++;
    report->points += row.point_count;
    return taut_error_prefix(error, taut_write_feature(ingest->writer, &row, error),
                             ingest->job->scheduler.scratch.folder);
}
