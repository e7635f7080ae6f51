#include "jobs/simplify/spool.h"

#include "taut/error.h"

#include <unistd.h>

#define RESIZE(array, size)                                                                        \
    ((array).count = 0, TAUT_RESERVE(array, size) && ((array).count = (size), true))

static taut_status copy_model(const taut_map *batch, taut_map **model, taut_error *error) {
    taut_map bare = *batch;
    bare.features.count = bare.text.count = 0;
    TAUT_TRY(taut_map_reshape(&bare, NULL, NULL, model, error));
    (*model)->bounds = batch->bounds;
    return TAUT_OK;
}

// Writes or reads the map's arrays, and moves `offset` past them.
static taut_status transfer(const taut_spool *spool, const taut_map *map, bool is_writing,
                            uint64_t *offset, taut_error *error) {
    const taut_section arrays[] = {TAUT_SECTION(map->points),   TAUT_SECTION(map->z),
                                   TAUT_SECTION(map->m),        TAUT_SECTION(map->parts),
                                   TAUT_SECTION(map->features), TAUT_SECTION(map->text)};
    for (size_t i = 0; i < TAUT_COUNT_OF(arrays); *offset += arrays[i++].size)
        TAUT_TRY((is_writing ? taut_scratch_write : taut_scratch_read)(spool->scratch, spool->file,
                                                                       *offset, arrays[i], error));
    return TAUT_OK;
}

static taut_status add_entry(taut_spool *spool, const taut_map *batch, taut_error *error) {
    const taut_spooled_batch entry = {
        spool->size,    spool->point_count, batch->points.count,   batch->z.count,
        batch->m.count, batch->parts.count, batch->features.count, batch->text.count};
    if (!TAUT_PUSH(spool->batches, entry))
        return taut_out_of_memory(error);
    spool->point_count += entry.points;
    return spool->model ? TAUT_OK : copy_model(batch, &spool->model, error);
}

taut_status taut_spool_add(taut_spool *spool, const taut_map *batch, taut_error *error) {
    if (spool->file < 0)
        TAUT_TRY(taut_scratch_open_file(spool->scratch, &spool->file, error));
    TAUT_TRY(add_entry(spool, batch, error));
    return transfer(spool, batch, true, &spool->size, error);
}

taut_status taut_spool_hold(taut_spool *spool, taut_map *whole, taut_error *error) {
    spool->batch = whole;
    spool->is_held = true;
    return add_entry(spool, whole, error);
}

taut_status taut_spool_load(taut_spool *spool, size_t index, taut_error *error) {
    if (spool->is_held)
        return TAUT_OK;
    taut_spooled_batch entry = spool->batches.items[index];
    if (!spool->batch)
        TAUT_TRY(copy_model(spool->model, &spool->batch, error));
    taut_map *const map = spool->batch;
    if (!RESIZE(map->points, entry.points) || !RESIZE(map->z, entry.z) ||
        !RESIZE(map->m, entry.m) || !RESIZE(map->parts, entry.parts) ||
        !RESIZE(map->features, entry.features) || !RESIZE(map->text, entry.text))
        return taut_out_of_memory(error);
    return transfer(spool, map, false, &entry.offset, error);
}

void taut_spool_unload(taut_spool *spool) {
    if (spool->is_held)
        return;
    taut_map_free(spool->batch);
    spool->batch = NULL;
}

void taut_spool_free(taut_spool *spool) {
    if (spool->file >= 0)
        close(spool->file);
    taut_free(spool->batches.items);
    taut_map_free(spool->model);
    taut_map_free(spool->batch);
}
