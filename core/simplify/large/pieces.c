#include "simplify/large/pieces.h"

#include "base/error.h"

#include <string.h>
#include <unistd.h>

static void add_piece(taut_pieces *pieces, uint32_t leaf, const taut_point *points, uint64_t first,
                      size_t count) {
    taut_bytes *const bytes = &pieces->by_leaf[leaf].pending;
    taut_bytes_add(bytes, &(taut_piece){first, count}, sizeof(taut_piece));
    pieces->by_leaf[leaf].size += sizeof(taut_piece) + count * sizeof *points;
    if (!pieces->held)
        taut_bytes_add(bytes, points, count * sizeof *points);
}

static bool cut_part(taut_pieces *pieces, const taut_point *points, uint64_t first, size_t count) {
    taut_slices stretches = {0};
    pieces->crossed.count = 0;
    bool ok = taut_slice_line(pieces->leaves, points, (taut_slice){.count = (uint32_t)count},
                              &pieces->crossed);
    for (size_t i = 0; ok && i < pieces->crossed.count; i++) {
        stretches.count = 0;
        ok = taut_cut_line(pieces->leaves, points, pieces->crossed.items[i], &stretches);
        for (size_t k = 0; ok && k < stretches.count; k++)
            add_piece(pieces, (uint32_t)pieces->crossed.items[i].cell,
                      points + stretches.items[k].first, first + stretches.items[k].first,
                      stretches.items[k].count);
    }
    free(stretches.items);
    return ok;
}

static taut_status flush(taut_pieces *pieces, taut_leaf_pieces *leaf, taut_error *error) {
    const taut_extent extent = {pieces->size, leaf->pending.count};
    taut_bytes_add(&leaf->pending, &leaf->last, sizeof leaf->last);
    if (leaf->pending.failed)
        return taut_out_of_memory(error);
    TAUT_TRY(taut_scratch_write(pieces->scratch, pieces->file, pieces->size,
                                TAUT_SECTION(leaf->pending), error));
    pieces->size += leaf->pending.count;
    free(leaf->pending.items);
    *leaf = (taut_leaf_pieces){extent, .size = leaf->size};
    return TAUT_OK;
}

taut_status taut_pieces_add(taut_pieces *pieces, const taut_map *batch, uint64_t first_point,
                            taut_error *error) {
    const size_t leaf_count = pieces->leaves->tree.count;
    if (!pieces->by_leaf) {
        if (!(pieces->by_leaf = taut_allocate(leaf_count, sizeof *pieces->by_leaf)))
            return taut_out_of_memory(error);
        if (!pieces->held)
            TAUT_TRY(taut_scratch_open_file(pieces->scratch, &pieces->file, error));
    }
    for (size_t i = 0; i < batch->parts.count; i++) {
        const taut_stored_part part = batch->parts.items[i];
        if (!cut_part(pieces, batch->points.items + part.first, first_point + part.first,
                      part.count))
            return taut_out_of_memory(error);
    }
    for (taut_leaf_pieces *leaf = pieces->by_leaf; leaf < pieces->by_leaf + leaf_count; leaf++)
        if (leaf->pending.failed)
            return taut_out_of_memory(error);
        else if (leaf->pending.count && !pieces->held)
            TAUT_TRY(flush(pieces, leaf, error));
    return TAUT_OK;
}

static void fill_from_map(const taut_point *points, const taut_bytes *headers, uint8_t *bytes) {
    for (size_t at = 0; at < headers->count; at += sizeof(taut_piece)) {
        taut_piece *const piece = (void *)bytes;
        memcpy(piece, headers->items + at, sizeof *piece);
        memcpy(piece->points, points + piece->first, piece->count * sizeof *points);
        bytes += taut_piece_size(piece);
    }
}

taut_status taut_pieces_load(const taut_pieces *pieces, size_t leaf, uint8_t *bytes,
                             taut_error *error) {
    if (pieces->held) {
        fill_from_map(pieces->held, &pieces->by_leaf[leaf].pending, bytes);
        return TAUT_OK;
    }
    taut_extent extent = pieces->by_leaf[leaf].last;
    for (uint64_t end = pieces->by_leaf[leaf].size; end;) {
        end -= extent.size;
        TAUT_TRY(taut_scratch_read(pieces->scratch, pieces->file, extent.offset,
                                   (taut_section){bytes + end, extent.size}, error));
        TAUT_TRY(taut_scratch_read(pieces->scratch, pieces->file, extent.offset + extent.size,
                                   (taut_section){&extent, sizeof extent}, error));
    }
    return TAUT_OK;
}

void taut_pieces_free(taut_pieces *pieces) {
    for (size_t leaf = 0; pieces->by_leaf && leaf < pieces->leaves->tree.count; leaf++)
        free(pieces->by_leaf[leaf].pending.items);
    free(pieces->by_leaf);
    free(pieces->crossed.items);
    if (pieces->file >= 0)
        close(pieces->file);
}
