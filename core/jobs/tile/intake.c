#include "jobs/tile/intake.h"

#include "geometry/metric.h"
#include "jobs/tile/records.h"
#include "taut/error.h"

// A part with more points is never held whole, and so never counts as small.
static size_t longest_whole_part(const taut_intake *intake) {
    return intake->job->tiler->chunk_size / 2;
}

taut_status taut_intake_flush(taut_intake *intake, taut_error *error) {
    taut_runs *const chunk = &intake->chunk;
    if (chunk->runs.count)
        TAUT_TRY(taut_save_runs(&intake->job->scheduler.scratch,
                                (taut_blob_name){TAUT_CHUNKS, intake->job->plan.chunk_count++},
                                chunk, error));
    chunk->runs.count = chunk->points.count = chunk->indices.count = 0;
    return TAUT_OK;
}

taut_status taut_intake_start_part(taut_intake *intake, uint64_t point_count, taut_error *error) {
    if (point_count >= TAUT_NONE)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "a line has more than 4 billion points; split it");
    // A run's own bytes are those of about three vertices.
    if (intake->chunk.points.count + 3 * intake->chunk.runs.count >= longest_whole_part(intake))
        TAUT_TRY(taut_intake_flush(intake, error));
    intake->facts.last = (uint32_t)point_count - 1;
    intake->facts.extent = INFINITY;
    intake->next_index = 0;
    intake->part_box = TAUT_EMPTY_BOX;
    return taut_runs_start(&intake->chunk, &intake->facts) ? TAUT_OK : taut_out_of_memory(error);
}

static void measure(taut_intake *intake, taut_point a, taut_point b) {
    const double squared = (b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y);
    uint64_t bits;
    memcpy(&bits, &squared, sizeof bits);
    intake->lengths[bits >> 52]++;
    intake->length += sqrt(squared);
}

// The next chunk starts with the last vertex again.
static taut_status split_part(taut_intake *intake, taut_error *error) {
    const taut_point last = intake->chunk.points.items[intake->chunk.points.count - 1];
    TAUT_TRY(taut_intake_flush(intake, error));
    return taut_runs_start(&intake->chunk, &intake->facts) &&
                   taut_runs_extend(&intake->chunk, &last, &(uint32_t){intake->next_index - 1}, 1)
               ? TAUT_OK
               : taut_out_of_memory(error);
}

taut_status taut_intake_add_points(taut_intake *intake, const taut_point *points, size_t count,
                                   taut_error *error) {
    taut_runs *const chunk = &intake->chunk;
    const size_t size = intake->job->tiler->chunk_size;
    if (!TAUT_RESERVE(chunk->points, size + 1 - chunk->points.count) ||
        !TAUT_RESERVE(chunk->indices, size + 1 - chunk->indices.count))
        return taut_out_of_memory(error);
    intake->part_box = taut_box_join(intake->part_box, taut_box_of(points, count));
    for (size_t i = 0; i < count; i++) {
        if (chunk->points.count == size)
            TAUT_TRY(split_part(intake, error));
        if (intake->next_index)
            measure(intake, chunk->points.items[chunk->points.count - 1], points[i]);
        chunk->points.items[chunk->points.count++] = points[i];
        chunk->indices.items[chunk->indices.count++] = intake->next_index++;
        chunk->runs.items[chunk->runs.count - 1].count++;
    }
    if (!count || intake->next_index <= intake->facts.last)
        return TAUT_OK;
    if (intake->next_index <= longest_whole_part(intake))
        chunk->runs.items[chunk->runs.count - 1].facts.extent =
            taut_round_up(taut_box_diameter(TAUT_METRIC_EUCLIDEAN, intake->part_box));
    intake->feature_box = taut_box_join(intake->feature_box, intake->part_box);
    intake->facts.part++;
    intake->facts.offset += intake->next_index;
    return TAUT_OK;
}

taut_status taut_intake_end_feature(taut_intake *intake, taut_feature_row row, taut_error *error) {
    taut_tile_report *const report = &intake->job->plan.report;
    row.box = intake->feature_box;
    row.point_count = intake->facts.offset;
    intake->bounds = taut_box_join(intake->bounds, row.box);
    intake->feature_box = TAUT_EMPTY_BOX;
    intake->facts.feature++;
    intake->facts.offset = 0;
    report->features++;
    report->points += row.point_count;
    return taut_error_prefix(error, taut_write_feature(intake->writer, &row, error),
                             intake->job->scheduler.scratch.folder);
}
