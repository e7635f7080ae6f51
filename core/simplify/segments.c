#include "simplify/segments.h"

bool taut_segments_build(taut_segments *segments, const taut_topology *topology, uint32_t count,
                         double margin, int32_t threads) {
    *segments =
        (taut_segments){.boxes = taut_allocate(count, sizeof(taut_box)),
                        .chain_of = taut_allocate(count + (size_t)1, sizeof(taut_chain_id))};
    if (!segments->boxes || !segments->chain_of)
        return false;
    for (uint32_t point = 0, chain = 0; point <= count; point++) {
        const bool is_free = point >= topology->chain_vertex_count;
        chain += !is_free && point == topology->chain_starts[chain + 1];
        segments->chain_of[point] = is_free ? TAUT_NONE : chain;
    }
    for (uint32_t point = 0; point < count; point++)
        segments->boxes[point] = taut_box_pad(
            taut_box_of(topology->points + point, 1U + taut_starts_segment(segments, point)),
            margin);
    return taut_index_build(&segments->index, taut_box_items(segments->boxes, sizeof(taut_box)),
                            count, threads);
}

void taut_segments_free(taut_segments *segments) {
    TAUT_FREE(segments->boxes, segments->chain_of);
    taut_index_free(&segments->index);
}
