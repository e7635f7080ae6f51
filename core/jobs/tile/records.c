#include "jobs/tile/records.h"

#include "taut/error.h"

#include <string.h>

enum { RUNS, POINTS, INDICES }; // The sections of a blob of runs.

taut_status taut_save_runs(const taut_scratch *scratch, taut_blob_name name, const taut_runs *runs,
                           taut_error *error) {
    const taut_blob blob = {.sections = {[RUNS] = TAUT_SECTION(runs->runs),
                                         [POINTS] = TAUT_SECTION(runs->points),
                                         [INDICES] = TAUT_SECTION(runs->indices)}};
    return taut_scratch_save(scratch, name, &blob, error);
}

taut_status taut_load_runs(const taut_scratch *scratch, taut_blob_name name, taut_blob *blob,
                           taut_runs *runs, taut_error *error) {
    TAUT_TRY(taut_scratch_load(scratch, name, blob, error));
    const taut_section *const s = blob->sections;
    *runs = (taut_runs){{s[RUNS].bytes, s[RUNS].size / sizeof(taut_run), 0},
                        {s[POINTS].bytes, s[POINTS].size / sizeof(taut_point), 0},
                        {s[INDICES].bytes, s[INDICES].size / sizeof(uint32_t), 0}};
    return TAUT_OK;
}

typedef struct {
    taut_part_facts facts;
    uint64_t count;
    taut_point points[]; // Their indices follow.
} record;

static size_t size_of(uint64_t count) {
    return sizeof(record) + count * sizeof(taut_point) + (count + count % 2) * sizeof(uint32_t);
}

static const uint32_t *indices_of(const record *r) {
    return (const uint32_t *)(r->points + r->count);
}

static bool add_record(taut_outbox *outbox, const taut_runs *runs, taut_slice slice) {
    record *const r = taut_outbox_add(outbox, slice.cell, size_of(slice.count));
    if (!r)
        return false;
    memset((char *)r + size_of(slice.count) - sizeof(uint32_t), 0,
           sizeof(uint32_t)); // Any padding.
    *r = (record){runs->runs.items[slice.line].facts, slice.count};
    memcpy(r->points, runs->points.items + slice.first, slice.count * sizeof(taut_point));
    memcpy(r->points + r->count, runs->indices.items + slice.first, slice.count * sizeof(uint32_t));
    return true;
}

taut_status taut_send_runs(const taut_scratch *scratch, taut_blob_name name, const taut_runs *runs,
                           const taut_partition *metatiles, taut_error *error) {
    taut_slices slices = {0};
    taut_outbox outbox = {0};
    bool ok = true;
    for (uint32_t run = 0; ok && run < runs->runs.count; run++)
        ok = taut_slice_line(metatiles, runs->points.items, taut_whole_run(runs, run), &slices);
    size_t size = 0;
    for (size_t i = 0; i < slices.count; i++)
        size += size_of(slices.items[i].count);
    ok = ok && TAUT_RESERVE(outbox.records, size);
    for (size_t i = 0; ok && i < slices.count; i++)
        ok = add_record(&outbox, runs, slices.items[i]);
    taut_free(slices.items);
    const taut_status status =
        ok ? taut_outbox_send(&outbox, scratch, name, error) : taut_out_of_memory(error);
    taut_outbox_free(&outbox);
    return status;
}

typedef struct {
    uint64_t part;
    uint32_t index;
    const record *record;
} run_key;

static int by_part(const void *left, const void *right) {
    const run_key *const a = left, *const b = right;
    if (a->part != b->part)
        return a->part < b->part ? -1 : 1;
    return a->index != b->index ? (a->index > b->index) - (a->index < b->index)
                                : (a->record > b->record) - (a->record < b->record);
}

bool taut_runs_of_records(const taut_records *records, taut_runs *runs) {
    TAUT_ARRAY(run_key) keys = {0};
    size_t points = 1;
    bool ok = true;
    *runs = (taut_runs){0};
    for (size_t at = 0; ok && at < records->count;) {
        const record *const r = (const void *)(records->items + at);
        ok = TAUT_PUSH(keys, (run_key){r->facts.part, *indices_of(r), r});
        points += r->count;
        at += size_of(r->count);
    }
    ok = ok && points < TAUT_NONE / 4 && TAUT_RESERVE(runs->points, points) &&
         TAUT_RESERVE(runs->indices, points);
    TAUT_SORT(keys, by_part);
    for (size_t i = 0; ok && i < keys.count; i++) {
        const record *const r = keys.items[i].record;
        const bool goes_on = i && r->count > 1 && r->facts.part == keys.items[i - 1].part &&
                             *indices_of(r) == runs->indices.items[runs->indices.count - 1];
        ok = (goes_on || taut_runs_start(runs, &r->facts)) &&
             taut_runs_extend(runs, r->points + goes_on, indices_of(r) + goes_on,
                              r->count - goes_on);
    }
    taut_free(keys.items);
    return ok;
}
