// The passes that make the tiers, and copying their blocks to the file.
#include "jobs/tile/metatile.h"
#include "jobs/tile/records.h"
#include "taut/error.h"
#include "tiles/file/writer.h"

#include <stdio.h>

enum { ENTRIES, PACKED }; // The sections of a bundle's blocks.

typedef struct {
    char text[24];
} kind;

static kind kind_of(const char *what, uint32_t tier) {
    kind k;
    snprintf(k.text, sizeof k.text, "%s%u", what, tier);
    return k;
}

typedef struct {
    const taut_tile_job *job;
    uint32_t tier;
    taut_shuffle shuffle;
} tier_pass;

static taut_status sort_batch(const void *context, taut_blob_name name, taut_error *error) {
    const taut_tile_job *const job = context;
    const taut_partition metatiles = taut_tier_grid(job->plan.pyramid, 1, TAUT_METATILE_OCTAVES);
    taut_blob blob;
    taut_runs runs;
    taut_status status = taut_load_runs(
        &job->scheduler.scratch, (taut_blob_name){TAUT_BATCHES, name.number}, &blob, &runs, error);
    if (status == TAUT_OK)
        status = taut_send_runs(&job->scheduler.scratch, name, &runs, &metatiles, error);
    if (status == TAUT_OK)
        taut_scratch_remove(&job->scheduler.scratch, (taut_blob_name){TAUT_BATCHES, name.number});
    taut_free(blob.storage);
    return status;
}

// What the metatiles of a bundle come to.
typedef struct {
    const tier_pass *pass;
    taut_directory entries; // Until written, an entry's id is its block's size in `packed`.
    taut_bytes packed;
    taut_packer packer;
    taut_runs after;
} bundle_result;

static bool pack_blocks(const taut_metatile *m, bundle_result *result) {
    const taut_square outer = taut_square_of(m->square);
    const int32_t side = 1 << TAUT_METATILE_OCTAVES;
    bool ok = true;
    for (int32_t place = 0; ok && place < side * side; place++) {
        const taut_tile_block *const block = &m->lost[place];
        const size_t size = block->runs.points.count + block->dots.count,
                     start = result->packed.count;
        const uint64_t square = taut_square_key(
            (taut_square){outer.column * side + place % side, outer.row * side + place / side});
        if (!size)
            continue;
        taut_encode_block(block, m->tier, square, &result->packer.plain);
        ok = size <= TAUT_MOST_BLOCK_SIZE && taut_compress(&result->packer, &result->packed) &&
             TAUT_PUSH(result->entries, (taut_block_entry){square, result->packed.count - start,
                                                           (uint32_t)size, m->omits[place]});
    }
    return ok;
}

static taut_status make_tier(taut_metatile *m, bundle_result *result, taut_error *error) {
    bool *const is_omitted = taut_allocate(m->before->runs.count, sizeof *is_omitted);
    const taut_status status = is_omitted && taut_omit_parts(m, is_omitted)
                                   ? taut_thin_metatile(m, is_omitted, error)
                                   : taut_out_of_memory(error);
    taut_free(is_omitted);
    TAUT_TRY(status);
    return pack_blocks(m, result) ? TAUT_OK : taut_out_of_memory(error);
}

static taut_status work_metatile(void *context, uint64_t square, taut_records *records,
                                 taut_error *error) {
    bundle_result *const result = context;
    const tier_pass *const pass = result->pass;
    taut_runs before;
    taut_metatile m = {pass->job, pass->tier,
                       square,    taut_tier_grid(pass->job->plan.pyramid, pass->tier, 0),
                       &before,   .after = &result->after};
    const bool ok = taut_runs_of_records(records, &before);
    taut_free(records->items);
    records->items = NULL;
    const taut_status status = ok ? make_tier(&m, result, error) : taut_out_of_memory(error);
    for (size_t i = 0; i < TAUT_COUNT_OF(m.lost); i++)
        taut_tile_block_free(&m.lost[i]);
    taut_runs_free(&before);
    return status;
}

static taut_status work_bundle(const tier_pass *pass, taut_blob_name name, bundle_result *result,
                               taut_error *error) {
    const taut_scratch *const scratch = &pass->job->scheduler.scratch;
    TAUT_TRY(taut_shuffle_receive(&pass->shuffle, name.number, work_metatile, result, error));
    const taut_blob blocks = {
        .sections = {
            [ENTRIES] = TAUT_SECTION(result->entries), [PACKED] = TAUT_SECTION(result->packed)}};
    TAUT_TRY(taut_scratch_save(scratch,
                               (taut_blob_name){kind_of("blocks", pass->tier).text, name.number},
                               &blocks, error));
    const taut_partition next =
        taut_tier_grid(pass->job->plan.pyramid, pass->tier + 1, TAUT_METATILE_OCTAVES);
    return taut_send_runs(scratch, name, &result->after, &next, error);
}

static taut_status bundle_task(const void *pass, taut_blob_name name, taut_error *error) {
    bundle_result result = {.pass = pass};
    const taut_status status = work_bundle(pass, name, &result, error);
    taut_packer_free(&result.packer);
    taut_runs_free(&result.after);
    TAUT_FREE(result.entries.items, result.packed.items);
    return status;
}

taut_status taut_build_pyramid(taut_tile_job *job, taut_error *error) {
    uint64_t count = job->plan.batch_count;
    TAUT_TRY(
        taut_scheduler_run(&job->scheduler,
                           &(taut_pass){kind_of("tier", 0).text, "sorting", TAUT_SHARE_OF_SORTING,
                                        count, sort_batch, .context = job},
                           error));
    for (uint32_t tier = 1; tier <= job->plan.pyramid.top; tier++) {
        const kind senders = kind_of("tier", tier - 1);
        // A bundle has a small share of a batch's vertices.
        tier_pass pass = {job, tier, {senders.text, count, .bundle_size = job->tiler->batch_size}};
        TAUT_TRY(taut_shuffle_plan(&pass.shuffle, &job->scheduler, error));
        job->bundle_counts[tier] = pass.shuffle.bundle_count;
        TAUT_TRY(taut_scheduler_run(&job->scheduler,
                                    &(taut_pass){kind_of("tier", tier).text, "making tiers",
                                                 ldexp(TAUT_SHARE_OF_TIERS, -(int32_t)tier),
                                                 pass.shuffle.bundle_count, bundle_task,
                                                 .context = &pass},
                                    error));
        taut_scheduler_drop(&job->scheduler, pass.shuffle.senders, count);
        count = pass.shuffle.bundle_count;
    }
    return TAUT_OK;
}

static taut_status copy_blocks(const taut_blob *blob, uint32_t tier, taut_tile_writer *writer,
                               taut_directory *directory, taut_error *error) {
    const taut_block_entry *const entries = blob->sections[ENTRIES].bytes;
    const uint8_t *packed = blob->sections[PACKED].bytes;
    for (size_t i = 0; i < blob->sections[ENTRIES].size / sizeof *entries;
         packed += entries[i++].id) {
        taut_block_entry entry = entries[i];
        TAUT_TRY(
            taut_write_block(writer, tier, entry.square, packed, entries[i].id, &entry.id, error));
        if (!TAUT_PUSH(*directory, entry))
            return taut_out_of_memory(error);
    }
    return TAUT_OK;
}

// The coarse tiers come first, since every view needs those.
taut_status taut_write_pyramid(taut_tile_job *job, taut_tile_writer *writer, taut_error *error) {
    taut_directory directory = {0};
    taut_status status = TAUT_OK;
    for (uint32_t tier = job->plan.pyramid.top; status == TAUT_OK && tier; tier--) {
        directory.count = 0;
        for (uint64_t number = 0; status == TAUT_OK && number < job->bundle_counts[tier];
             number++) {
            taut_blob blob;
            status = taut_scratch_load(&job->scheduler.scratch,
                                       (taut_blob_name){kind_of("blocks", tier).text, number},
                                       &blob, error);
            if (status == TAUT_OK)
                status = copy_blocks(&blob, tier, writer, &directory, error);
            taut_free(blob.storage);
            taut_scheduler_report(&job->scheduler, "writing",
                                  ldexp(TAUT_SHARE_OF_WRITING *
                                            (1 + (double)number / (double)job->bundle_counts[tier]),
                                        -(int32_t)tier));
        }
        if (status == TAUT_OK)
            status = taut_write_tier(writer, job->plan.pyramid, tier - 1,
                                     &job->plan.tiers[tier - 1], &directory, error);
        job->plan.report.blocks += directory.count;
    }
    taut_free(directory.items);
    return status;
}
