// Directories and blocks, read when they are first needed.
#include "taut/error.h"
#include "tiles/file/tiles.h"

#include <inttypes.h>
#include <sqlite3.h>

enum { MOST_BYTES_AN_ITEM = 96, MOST_DIRECTORY_BYTES = 1 << 30 };

// Unpacks the blob that the statement gives for `key`. TAUT_ERROR_INPUT has no message.
static taut_status unpack(taut_tiles *tiles, sqlite3_stmt *statement, uint64_t key, size_t most,
                          taut_error *error) {
    sqlite3_bind_int64(statement, 1, (int64_t)key);
    const int code = taut_tiles_step(tiles, statement);
    const void *const packed = code == SQLITE_ROW ? sqlite3_column_blob(statement, 0) : NULL;
    taut_status status = TAUT_ERROR_INPUT;
    if (sqlite3_errcode(tiles->database) == SQLITE_NOMEM)
        status = taut_out_of_memory(error);
    else if (packed)
        status = taut_decompress(&tiles->packer, packed, (size_t)sqlite3_column_bytes(statement, 0),
                                 most, error);
    sqlite3_reset(statement);
    return status;
}

taut_status taut_tiles_load_directory(taut_tiles *tiles, uint32_t tier, taut_error *error) {
    taut_block_tier *const blocks = &tiles->blocks[tier];
    if (blocks->is_chosen)
        return TAUT_OK;
    sqlite3_stmt *query;
    TAUT_TRY(
        taut_tiles_prepare(tiles, &query, error, "SELECT directory FROM tiers WHERE tier = ?"));
    taut_status status = unpack(tiles, query, tier - 1, MOST_DIRECTORY_BYTES, error);
    sqlite3_finalize(query);
    blocks->directory.count = 0;
    if (status == TAUT_OK)
        status = taut_decode_directory(
            &tiles->packer.plain,
            (taut_directory_head){tiles->pyramid, tier, tiles->tiers[tier - 1].level_step},
            &blocks->directory, error);
    if (status == TAUT_ERROR_INPUT) {
        taut_error what;
        taut_error_set(&what, "the directory of the blocks of tier %u", tier);
        return taut_tiles_damaged(tiles, what.message, error);
    }
    TAUT_TRY(status);
    taut_free((void *)blocks->cached);
    blocks->cached = taut_allocate(blocks->directory.count, sizeof(taut_cached_block *));
    blocks->is_chosen =
        blocks->cached ? taut_allocate(blocks->directory.count, sizeof(bool)) : NULL;
    return blocks->is_chosen ? TAUT_OK : taut_out_of_memory(error);
}

static bool names_what_exists(const taut_tiles *tiles, const taut_tile_block *block) {
    for (size_t i = 0; i < block->runs.runs.count; i++) {
        const taut_run *const run = &block->runs.runs.items[i];
        const taut_part_facts *const facts = &run->facts;
        if (facts->kind == TAUT_RUN_DETAIL)
            continue;
        if (facts->layer >= tiles->layers.count ||
            block->runs.indices.items[run->first + run->count - 1] > facts->last ||
            (facts->kind == TAUT_PART_POINT && facts->last))
            return false;
        const taut_tile_layer *const layer = &tiles->layers.items[facts->layer].about;
        if (facts->feature >= layer->feature_count ||
            (layer->role == TAUT_LAYER_CONTOURS && facts->level >= tiles->levels.count))
            return false;
    }
    return !block->dots.count ||
           block->dots.items[block->dots.count - 1] >> 2 * TAUT_BLOCK_OCTAVES < tiles->layers.count;
}

static taut_status read_block(taut_tiles *tiles, taut_block_id id, taut_tile_block *block,
                              taut_error *error) {
    const taut_block_entry *const entry = &tiles->blocks[id.tier].directory.items[id.entry];
    if (!tiles->get_block)
        TAUT_TRY(taut_tiles_prepare(tiles, &tiles->get_block, error,
                                    "SELECT data FROM blocks WHERE id = ?"));
    taut_status status = unpack(tiles, tiles->get_block, entry->id,
                                (entry->size + (size_t)1) * MOST_BYTES_AN_ITEM, error);
    if (status == TAUT_OK)
        status = taut_decode_block(&tiles->packer.plain, id.tier, entry, block, error);
    if (status == TAUT_OK ? names_what_exists(tiles, block) : status != TAUT_ERROR_INPUT)
        return status;
    const taut_partition grid = taut_tier_grid(tiles->pyramid, id.tier, 0);
    const taut_point middle =
        taut_box_centre(taut_square_box(&grid, taut_square_of(entry->square)));
    taut_error what;
    taut_error_set(&what, "block %" PRIu64 ", of tier %u round (%.8g, %.8g),", entry->id, id.tier,
                   middle.x, middle.y);
    return taut_tiles_damaged(tiles, what.message, error);
}

static size_t bytes_of(const taut_cached_block *cached) {
    const taut_runs *const runs = &cached->block.runs;
    return sizeof *cached + runs->runs.capacity * sizeof(taut_run) +
           runs->points.capacity * sizeof(taut_point) +
           (runs->indices.capacity + cached->block.dots.capacity) * sizeof(uint32_t);
}

taut_status taut_tiles_load_block(taut_tiles *tiles, taut_block_id id,
                                  const taut_tile_block **block, size_t *reads, taut_error *error) {
    taut_cached_block **const slot = &tiles->blocks[id.tier].cached[id.entry];
    if (!*slot) {
        taut_cached_block *const cached = taut_allocate(1, sizeof *cached);
        if (!cached)
            return taut_out_of_memory(error);
        taut_status status = read_block(tiles, id, &cached->block, error);
        if (status == TAUT_OK && !TAUT_PUSH(tiles->cache, id))
            status = taut_out_of_memory(error);
        if (status != TAUT_OK) {
            taut_tile_block_free(&cached->block);
            taut_free(cached);
            return status;
        }
        *slot = cached;
        tiles->cached_bytes += bytes_of(cached);
        ++*reads;
    }
    (*slot)->used_in = tiles->excerpt_count;
    *block = &(*slot)->block;
    return TAUT_OK;
}

// Each pass over the cache halves the age up to which a block may stay.
void taut_tiles_trim_cache(taut_tiles *tiles, size_t bytes) {
    for (uint64_t age = 256; tiles->cached_bytes > bytes; age /= 2) {
        size_t kept = 0;
        for (size_t i = 0; i < tiles->cache.count; i++) {
            const taut_block_id id = tiles->cache.items[i];
            taut_cached_block **const slot = &tiles->blocks[id.tier].cached[id.entry];
            if (tiles->cached_bytes <= bytes || tiles->excerpt_count - (*slot)->used_in < age) {
                tiles->cache.items[kept++] = id;
                continue;
            }
            tiles->cached_bytes -= bytes_of(*slot);
            taut_tile_block_free(&(*slot)->block);
            taut_free(*slot);
            *slot = NULL;
        }
        tiles->cache.count = kept;
    }
}
