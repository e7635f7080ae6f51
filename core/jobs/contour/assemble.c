#include "jobs/contour/assemble.h"

#include "jobs/contour/passes.h"
#include "jobs/contour/stitching.h"
#include "taut/error.h"

#include <string.h>

typedef struct {
    taut_contour_job *job;
    const taut_line_sink *sink;
    taut_contour_fields fields;
    taut_stitching stitching;
    uint64_t next_at_seam;
    uint64_t *rings; // For each row's path: the ring that it is in as it enters the chunk, or 0.
    TAUT_ARRAY(taut_nesting) nestings; // Of the chunk's fragments.
} assembler;

static uint64_t ring_at(const assembler *a, uint32_t place) {
    if (place >= TAUT_UNCROSSED)
        return a->rings[place - TAUT_UNCROSSED];
    const taut_nesting *const crossed = &a->nestings.items[place / 2];
    return crossed->is_ring && crossed->is_hill == place % 2 ? crossed->id : crossed->parent;
}

static taut_status write_fragment(assembler *a, const taut_chunk *chunk, const taut_fragment *f,
                                  taut_nesting *nesting, taut_error *error) {
    *nesting = (taut_nesting){a->job->plan.report.lines + 1, ring_at(a, f->approach), f->is_ring,
                              f->is_uphill};
    if (!taut_meets_seam(f)) {
        a->job->plan.report.lines++;
        TAUT_TRY(taut_begin_contour(&a->fields, a->sink, f->level, nesting, f->count, error));
        return a->sink->add(a->sink->context, chunk->points.items + f->first, f->count, error);
    }
    taut_stitched_line line;
    TAUT_TRY(taut_stitching_claim(&a->stitching, a->next_at_seam++, *nesting, &line, error));
    *nesting = line.nesting;
    if (!line.is_new)
        return TAUT_OK;
    a->job->plan.report.lines++;
    TAUT_TRY(taut_begin_contour(&a->fields, a->sink, f->level, nesting, line.point_count, error));
    return taut_stitching_write(&a->stitching, &line, a->sink, error);
}

static void count_vertices(taut_contour_job *job, const taut_chunk *chunk) {
    uint64_t counts[TAUT_REPEATED + 1] = {0};
    for (size_t i = 0; i < chunk->points.count; i++)
        counts[chunk->states[i]]++;
    taut_contour_report *const report = &job->plan.report;
    report->vertices_in += chunk->summary.raw_count;
    report->vertices_out += chunk->points.count - counts[TAUT_REPEATED];
    report->max_deviation = taut_max(report->max_deviation, chunk->summary.deviation);
    if (job->plan.is_raw)
        return;
    report->kept_for_tolerance += counts[TAUT_KEPT_FOR_TOLERANCE];
    report->kept_for_height += counts[TAUT_KEPT_FOR_HEIGHT];
    report->kept_for_topology += counts[TAUT_KEPT_FOR_TOPOLOGY];
}

static taut_status write_chunk(assembler *a, const taut_chunk *chunk, taut_error *error) {
    if (!TAUT_RESERVE(a->nestings, chunk->fragments.count + 1))
        return taut_out_of_memory(error);
    for (size_t i = 0; i < chunk->fragments.count; i++)
        TAUT_TRY(
            write_fragment(a, chunk, &chunk->fragments.items[i], &a->nestings.items[i], error));
    for (size_t row = 0; row < chunk->row_ends.count; row++)
        a->rings[row] = ring_at(a, chunk->row_ends.items[row]);
    count_vertices(a->job, chunk);
    return TAUT_OK;
}

static taut_status write_chunks(assembler *a, size_t memory, taut_error *error) {
    const taut_contour_job *const job = a->job;
    taut_status status = taut_stitching_build(job, memory / 2, &a->stitching, error);
    for (uint64_t number = 0; status == TAUT_OK && number < taut_chunk_count(job); number++) {
        if (number % job->across == 0)
            memset(a->rings, 0, (job->plan.side + 1) * sizeof *a->rings);
        taut_chunk chunk;
        status = taut_load_finished_chunk(job, number, &chunk, error);
        if (status == TAUT_OK)
            status = write_chunk(a, &chunk, error);
        taut_chunk_free(&chunk);
        taut_scheduler_report(&job->scheduler, "writing",
                              taut_shares_of(job).writing / 4 *
                                  (1 + 3 * (double)number / (double)taut_chunk_count(job)));
    }
    taut_stitching_free(&a->stitching);
    return status;
}

taut_status taut_assemble_lines(taut_contour_job *job, const taut_chunk *whole,
                                const taut_line_sink *sink, taut_error *error) {
    const size_t for_sink = job->scheduler.memory / 3;
    assembler a = {job, sink, .rings = taut_allocate(job->plan.side + 1, sizeof *a.rings)};
    taut_status status = taut_contour_fields_make(&job->plan, &a.fields, error);
    if (status == TAUT_OK)
        status = a.rings ? sink->open(sink->context, &a.fields, for_sink, error)
                         : taut_out_of_memory(error);
    if (status == TAUT_OK) {
        status = whole ? write_chunk(&a, whole, error)
                       : write_chunks(&a, job->scheduler.memory - for_sink, error);
        status = sink->close(sink->context, status, error);
    }
    taut_contour_fields_free(&a.fields);
    TAUT_FREE(a.rings, a.nestings.items);
    return status;
}
