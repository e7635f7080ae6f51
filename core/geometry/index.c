#include "taut/index.h"

#include "base/array.h"
#include "geometry/hilbert.h"

_Static_assert(TAUT_INDEX_FAN == 4, "taut_index_items shifts by two bits for each step up");

static uint32_t groups_of(uint32_t count, uint32_t size) {
    return count / size + (count % size != 0);
}

// Sets where the nodes of each height start, and returns the number of boxes. They are padded to
// whole families, so that entering a node needs no bounds check.
static uint32_t lay_out(taut_index *index) {
    uint32_t total = 0, nodes = groups_of(index->count, TAUT_INDEX_LEAF);
    index->depth = 0;
    for (bool at_root = false; !at_root; nodes = groups_of(nodes, TAUT_INDEX_FAN)) {
        index->height_start[index->depth++] = total;
        total += groups_of(nodes, TAUT_INDEX_FAN) * TAUT_INDEX_FAN;
        at_root = nodes <= 1;
    }
    return total;
}

static taut_box leaf_box(const taut_index *index, taut_items items, uint32_t leaf) {
    taut_box box = TAUT_EMPTY_BOX;
    const size_t first = (size_t)leaf * TAUT_INDEX_LEAF;
    for (size_t i = first; i < first + TAUT_INDEX_LEAF && i < index->count; i++)
        box = taut_box_join(box, taut_item_box(items, index->order[i]));
    return box;
}

void taut_index_repack(taut_index *index, taut_items items, int32_t threads) {
    const uint32_t total = lay_out(index);
    const uint32_t leaves = index->depth > 1 ? index->height_start[1] : total;
#pragma omp parallel for num_threads(threads) if (leaves > 4096)
    for (uint32_t leaf = 0; leaf < leaves; leaf++)
        index->boxes[leaf] = leaf_box(index, items, leaf);
    for (uint32_t i = leaves; i < total; i++)
        index->boxes[i] = TAUT_EMPTY_BOX;
    for (uint32_t height = 1; height < index->depth; height++) {
        const uint32_t below = index->height_start[height - 1], start = index->height_start[height];
        for (uint32_t child = below; child < start; child++) {
            taut_box *const parent = &index->boxes[start + (child - below) / TAUT_INDEX_FAN];
            *parent = taut_box_join(*parent, index->boxes[child]);
        }
    }
}

bool taut_index_build(taut_index *index, taut_items items, uint32_t count, int32_t threads) {
    *index = (taut_index){.count = count, .order = taut_allocate(count, sizeof *index->order)};
    if (!index->order || !taut_hilbert_sort(items, index->order, count, threads))
        return false;
    index->boxes = taut_allocate(lay_out(index), sizeof *index->boxes);
    if (!index->boxes)
        return false;
    taut_index_repack(index, items, threads);
    return true;
}

void taut_index_free(taut_index *index) {
    TAUT_FREE(index->order, index->boxes);
    *index = (taut_index){0};
}
