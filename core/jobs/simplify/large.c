// Read and sample, cut into cells, simplify each, and write what is kept.
#include "jobs/simplify/large.h"

#include "base/threads.h"
#include "io/reader.h"
#include "io/writer.h"
#include "jobs/job.h"
#include "jobs/simplify/cells.h"
#include "jobs/simplify/spool.h"
#include "taut/error.h"
#include "topology/topology.h"

#include <string.h>
#include <unistd.h>

enum {
    SAMPLES_A_CELL = 256,
    BATCHES_A_CELL = 4,
    OUTBOXES = 16,      // An outbox is sent once it takes a sixteenth of the memory.
    COPIES_OF_HELD = 4, // Room for the map, for the result, and for the cells.
    LEAST_MEMORY_TO_HOLD = sizeof(taut_point) * COPIES_OF_HELD * TAUT_LARGE_MAP,
};

// Of the time. Writing takes the rest.
static const double SHARE_OF_READING = 0.15, SHARE_OF_CUTTING = 0.05, SHARE_OF_CELLS = 0.7;

typedef struct {
    const taut_large_job *large;
    taut_scheduler scheduler;
    taut_spool spool;
    size_t stride; // Between samples.
    TAUT_ARRAY(taut_point) samples;
    taut_cell_work cells;
    taut_outbox outbox;
    TAUT_ARRAY(bool) goes;
    taut_map *kept;
} run;

static bool add_samples(run *r, const taut_map *batch) {
    bool ok = true;
    for (uint64_t i = r->samples.count * r->stride - r->spool.point_count;
         ok && i < batch->points.count; i += r->stride)
        ok = TAUT_PUSH(r->samples, batch->points.items[i]);
    return ok;
}

static taut_status take_batch(void *context, const taut_map *batch, double done,
                              taut_error *error) {
    run *const r = context;
    taut_scheduler_report(&r->scheduler, "reading", SHARE_OF_READING * done);
    return add_samples(r, batch) ? taut_spool_add(&r->spool, batch, error)
                                 : taut_out_of_memory(error);
}

// A map that fits is held, which saves reading it twice and writing it to scratch twice.
static taut_status read_input(run *r, taut_error *error) {
    const taut_job *const job = &r->large->job;
    const taut_read_options reading = taut_job_read_options(job);
    taut_map *whole = NULL;
    const taut_read_plan plan = {.max_bytes = r->scheduler.memory / COPIES_OF_HELD,
                                 take_batch,
                                 r->large->cell_points / BATCHES_A_CELL,
                                 r};
    TAUT_TRY(taut_read_features(job->inputs[0], &reading, &plan,
                                r->scheduler.memory >= LEAST_MEMORY_TO_HOLD ? &whole : NULL,
                                error));
    if (!whole)
        return TAUT_OK;
    const bool is_sampled = add_samples(r, whole);
    r->cells.held = whole->points.items;
    r->scheduler.memory -=
        (size_t)taut_min((double)taut_map_bytes(whole), (double)r->scheduler.memory / 2);
    TAUT_TRY(taut_spool_hold(&r->spool, whole, error));
    return is_sampled ? TAUT_OK : taut_out_of_memory(error);
}

static taut_status cut(run *r, taut_error *error) {
    taut_shuffle *const shuffle = &r->cells.shuffle;
    r->cells.model = r->spool.model;
    if (!taut_partition_by_samples(&r->cells.partition, r->spool.model->bounds, r->samples.items,
                                   r->samples.count, r->large->cell_points / r->stride))
        return taut_out_of_memory(error);
    r->scheduler.done = SHARE_OF_READING;
    for (size_t i = 0, count = r->spool.batches.count; i < count; i++) {
        TAUT_TRY(taut_spool_load(&r->spool, i, error));
        if (!taut_add_to_cells(&r->cells, r->spool.batch, r->spool.batches.items[i].first_point,
                               &r->outbox))
            return taut_out_of_memory(error);
        const size_t size = r->outbox.records.count + r->outbox.routes.count * sizeof(taut_route);
        if (size > r->scheduler.memory / OUTBOXES || i + 1 == count)
            TAUT_TRY(taut_outbox_send(&r->outbox, &r->scheduler.scratch,
                                      (taut_blob_name){shuffle->senders, shuffle->sender_count++},
                                      error));
        taut_scheduler_report(&r->scheduler, "cutting",
                              SHARE_OF_CUTTING * (double)i / (double)count);
    }
    taut_spool_unload(&r->spool);
    taut_outbox_free(&r->outbox);
    r->scheduler.done += SHARE_OF_CUTTING;
    return taut_shuffle_plan(shuffle, &r->scheduler, error);
}

static taut_status simplify_cells(run *r, taut_simplify_report *report, taut_error *error) {
    const taut_scratch *const scratch = &r->scheduler.scratch;
    TAUT_TRY(taut_scratch_open_file(scratch, &r->cells.dropped, error));
    // The hole before this byte reads as false.
    TAUT_TRY(taut_scratch_write(scratch, r->cells.dropped, r->spool.point_count,
                                (taut_section){&(bool){false}, 1}, error));
    const taut_pass pass = {"cell",
                            "simplifying",
                            SHARE_OF_CELLS,
                            r->cells.shuffle.bundle_count,
                            taut_simplify_cell,
                            .context = &r->cells};
    TAUT_TRY(taut_scheduler_run(&r->scheduler, &pass, error));
    *report = (taut_simplify_report){.budget = TAUT_NO_BUDGET,
                                     .on_ground = r->large->tolerance.on_ground};
    for (uint64_t cell = 0; cell < pass.count; cell++) {
        taut_simplify_report own;
        TAUT_TRY(taut_scratch_peek(scratch, (taut_blob_name){pass.kind, cell}, 0, 0,
                                   (taut_section){&own, sizeof own}, NULL, error));
        report->vertices_in += own.vertices_in;
        report->vertices_out += own.vertices_out;
        report->max_deviation = taut_max(report->max_deviation, own.max_deviation);
    }
    return TAUT_OK;
}

static taut_status load_kept(run *r, size_t index, taut_error *error) {
    const taut_spooled_batch *const entry = &r->spool.batches.items[index];
    taut_scheduler_report(&r->scheduler, "writing", 0);
    TAUT_TRY(taut_spool_load(&r->spool, index, error));
    if (!TAUT_RESERVE(r->goes, entry->points))
        return taut_out_of_memory(error);
    TAUT_TRY(taut_scratch_read(&r->scheduler.scratch, r->cells.dropped, entry->first_point,
                               (taut_section){r->goes.items, entry->points}, error));
    taut_map_free(r->kept);
    r->kept = NULL;
    return taut_map_filter(r->spool.batch, r->goes.items, &r->kept, error);
}

static taut_status write_kept(run *r, taut_writer *writer, taut_error *error) {
    for (size_t i = 0; taut_writer_needs_survey(writer) && i < r->spool.batches.count; i++) {
        TAUT_TRY(load_kept(r, i, error));
        TAUT_TRY(taut_writer_survey(writer, r->kept, error));
    }
    for (size_t i = 0; i < r->spool.batches.count; i++) {
        TAUT_TRY(load_kept(r, i, error));
        TAUT_TRY(taut_writer_add(writer, r->kept, error));
    }
    return TAUT_OK;
}

static taut_status run_passes(run *r, taut_simplify_report *report, taut_error *error) {
    const taut_job *const job = &r->large->job;
    TAUT_TRY(read_input(r, error));
    const taut_inputs inputs = {&r->spool.model, 1, .points = r->large->control_points};
    TAUT_TRY(taut_inputs_align(job, NULL, &inputs, error));
    TAUT_TRY(cut(r, error));
    TAUT_TRY(simplify_cells(r, report, error));
    const taut_write_options writing = taut_job_write_options(job);
    taut_writer *writer;
    TAUT_TRY(taut_writer_open(&(taut_write_plan){r->spool.model, .memory = SIZE_MAX}, job->output,
                              &writing, &writer, error));
    return taut_writer_close(writer, write_kept(r, writer, error), error);
}

taut_status taut_simplify_large(const taut_large_job *large, taut_simplify_report *report,
                                taut_error *error) {
    const taut_job *const job = &large->job;
    TAUT_TRY(taut_check_memory_cap(taut_job_memory(job), error));
    run r = {large,
             {.threads = taut_thread_count(job->threads),
              .memory = taut_working_memory(taut_job_memory(job)),
              .progress = job->progress,
              .context = job->context},
             {&r.scheduler.scratch, .file = -1},
             (large->cell_points + SAMPLES_A_CELL - 1) / SAMPLES_A_CELL,
             .cells = {large, .shuffle.senders = "records", .dropped = -1}};
    const taut_scratch_plan plan = {strcmp(job->output, "-") ? job->output : NULL,
                                    .temp = job->temp};
    taut_status status = taut_scheduler_start(&r.scheduler, &plan, error);
    if (status == TAUT_OK)
        status = run_passes(&r, report, error);
    taut_spool_free(&r.spool);
    taut_outbox_free(&r.outbox);
    taut_free(r.cells.partition.tree.items);
    taut_map_free(r.kept);
    TAUT_FREE(r.samples.items, r.goes.items);
    if (r.cells.dropped >= 0)
        close(r.cells.dropped);
    return taut_scheduler_finish(&r.scheduler, status, error);
}
