// Each stretch is a line, whose ends stay. Only a closed one has none, and that is either a whole
// part or held by the segment with which its part leaves the cell.
#include "jobs/simplify/cells.h"

#include "map/map.h"
#include "simplify/keep.h"
#include "taut/error.h"
#include "topology/positions.h"

#include <string.h>

typedef struct {
    uint64_t first; // Its first point's place in the whole map.
    uint64_t count;
    taut_point points[];
} record;

static size_t size_of(const taut_cell_work *work, uint64_t count) {
    return sizeof(record) + (work->held ? 0 : count * sizeof(taut_point));
}

bool taut_add_to_cells(const taut_cell_work *work, const taut_map *batch, uint64_t first_point,
                       taut_outbox *outbox) {
    taut_slices slices = {0};
    bool ok = true;
    for (size_t part = 0; ok && part < batch->parts.count; part++) {
        const taut_slice line = {.first = batch->parts.items[part].first,
                                 .count = batch->parts.items[part].count};
        slices.count = 0;
        ok = taut_slice_line(&work->partition, batch->points.items, line, &slices);
        for (size_t i = 0; ok && i < slices.count; i++) {
            const taut_slice slice = slices.items[i];
            const size_t size = size_of(work, slice.count);
            record *const r = taut_outbox_add(outbox, slice.cell, size);
            if (!(ok = r))
                break;
            *r = (record){first_point + slice.first, slice.count};
            memcpy(r->points, batch->points.items + slice.first, size - sizeof *r);
        }
    }
    taut_free(slices.items);
    return ok;
}

typedef struct {
    const taut_cell_work *work;
    taut_box box;
    taut_map *lines, *points;
    TAUT_ARRAY(uint64_t) firsts; // For each part of `lines`, as in a record.
    taut_slices stretches;
    TAUT_ARRAY(taut_point) outside;
    taut_kept_points kept;
    taut_simplify_report report;
} cell;

static taut_status add_lines(cell *c, const record *r, taut_error *error) {
    const taut_point *const all = c->work->held ? c->work->held + r->first : r->points;
    c->stretches.count = 0;
    if (!taut_cut_line(&c->work->partition, all, (taut_slice){.count = (uint32_t)r->count},
                       &c->stretches))
        return taut_out_of_memory(error);
    for (size_t i = 0; i < c->stretches.count; i++) {
        const taut_slice s = c->stretches.items[i];
        const taut_part line = {s.count > 1 ? TAUT_PART_LINE : TAUT_PART_POINT, s.count,
                                .points = all + s.first};
        bool ok = TAUT_PUSH(c->firsts, r->first + s.first);
        for (size_t end = 0; ok && s.count == 2 && end < 2; end++)
            ok = taut_cell_holds(c->box, line.points[end]) ||
                 TAUT_PUSH(c->outside, line.points[end]);
        TAUT_TRY(ok ? taut_map_add_feature(c->lines, NULL, error) : taut_out_of_memory(error));
        TAUT_TRY(taut_map_add_part(c->lines, &line, error));
    }
    return TAUT_OK;
}

static taut_status make_maps(cell *c, const taut_records *records, taut_error *error) {
    const taut_crs crs = taut_map_crs(c->work->model);
    TAUT_TRY(taut_map_create(c->work->model->name, &c->lines, error));
    TAUT_TRY(taut_map_set_crs(c->lines, &crs, error));
    if (!TAUT_RESERVE(c->lines->points, records->count / sizeof(taut_point)))
        return taut_out_of_memory(error);
    for (size_t at = 0; at < records->count;) {
        const record *const r = (const void *)(records->items + at);
        TAUT_TRY(add_lines(c, r, error));
        at += size_of(c->work, r->count);
    }
    const taut_map *const all = c->work->job->control_points;
    TAUT_TRY(taut_map_create("points", &c->points, error));
    TAUT_TRY(taut_map_add_feature(c->points, NULL, error));
    for (size_t i = 0; all && i < all->points.count; i++)
        if (taut_cell_holds(c->box, all->points.items[i]))
            TAUT_TRY(taut_map_add_part(
                c->points, &(taut_part){TAUT_PART_POINT, 1, .points = all->points.items + i},
                error));
    return TAUT_OK;
}

// Writes nothing for a part that loses nothing, since a segment between cells is in several.
static taut_status mark_dropped(const cell *c, size_t part, taut_error *error) {
    const taut_stored_part stored = c->lines->parts.items[part];
    bool *const flags = c->kept.stays + stored.first;
    if (!memchr(flags, false, stored.count))
        return TAUT_OK;
    for (size_t i = 0; i < stored.count; i++)
        flags[i] = !flags[i];
    return taut_scratch_write(c->work->shuffle.scratch, c->work->dropped, c->firsts.items[part],
                              (taut_section){flags, stored.count}, error);
}

// The far ends of segments are counted by their own cells.
static taut_status discount_outside(cell *c, taut_error *error) {
    if (!c->outside.count)
        return TAUT_OK;
    uint32_t *const first = taut_first_occurrences(c->outside.items, (uint32_t)c->outside.count, 1);
    if (!first)
        return taut_out_of_memory(error);
    for (uint32_t i = 0; i < c->outside.count; i++) {
        c->report.vertices_in -= first[i] == i;
        c->report.vertices_out -= first[i] == i;
    }
    taut_free(first);
    return TAUT_OK;
}

static taut_status simplify(void *context, uint64_t key, taut_records *records, taut_error *error) {
    cell *const c = context;
    c->box = c->work->partition.tree.items[key].box;
    TAUT_TRY(make_maps(c, records, error));
    taut_free(records->items);
    records->items = NULL;
    taut_simplify_options options = taut_simplify_defaults();
    options.tolerance = c->work->job->tolerance;
    options.control_points = c->points;
    options.threads = 1;
    TAUT_TRY(taut_keep_points(c->lines, &options, NULL, &c->kept, &c->report, error));
    for (size_t part = 0; part < c->firsts.count; part++)
        TAUT_TRY(mark_dropped(c, part, error));
    return discount_outside(c, error);
}

taut_status taut_simplify_cell(const void *context, taut_blob_name name, taut_error *error) {
    cell c = {.work = context};
    taut_status status = taut_shuffle_receive(&c.work->shuffle, name.number, simplify, &c, error);
    if (status == TAUT_OK)
        status = taut_scratch_save(c.work->shuffle.scratch, name,
                                   &(taut_blob){.sections = {{&c.report, sizeof c.report}}}, error);
    taut_map_free(c.lines);
    taut_map_free(c.points);
    TAUT_FREE(c.firsts.items, c.stretches.items, c.outside.items, c.kept.stays);
    return status;
}
