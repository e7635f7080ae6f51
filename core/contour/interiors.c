// Simplifies all of a block that is not next to a seam.
#include "contour/seams.h"

#include "contour/strands.h"

// How many segments from `end` towards `other` are in one quarter of the block.
static uint32_t reach_of(const taut_block *block, uint32_t end, uint32_t other) {
    uint32_t at = end;
    for (uint8_t common = block->marks[end] & TAUT_QUARTERS; at != other;) {
        const uint32_t next = at < other ? at + 1 : at - 1;
        common &= block->marks[next];
        if (!common)
            break;
        at = next;
    }
    return at < end ? end - at : at - end;
}

static void leave_pending(const taut_block *block, uint32_t first, uint32_t last) {
    for (uint32_t i = first; i < last; i++)
        block->marks[i] |= TAUT_PENDING;
}

// The part of a fragment that this pass simplifies. From a seam up to the first vertex that would
// stay anyway is left, and so is all of a fragment that the next pass will have whole.
static taut_strand strand_of(const taut_strand_field *field, const taut_block *block,
                             const taut_fragment *fragment) {
    const taut_strand whole = {fragment->first, fragment->first + fragment->count - 1,
                               fragment->level, fragment->is_ring ? 2 : 0};
    if (!taut_is_jointed(fragment))
        return whole;
    taut_strand inner = whole;
    const uint32_t reach = reach_of(block, whole.first, whole.last);
    if (reach == whole.last - whole.first)
        inner.first = inner.last;
    if (inner.first < inner.last && fragment->entry != TAUT_NONE)
        inner.first = taut_vertex_next_to(field, whole.level, whole.first, whole.last, reach);
    if (inner.first < inner.last && fragment->exit != TAUT_NONE)
        inner.last = taut_vertex_next_to(field, whole.level, whole.last, whole.first,
                                         reach_of(block, whole.last, whole.first));
    if (inner.first >= inner.last)
        inner.first = inner.last = whole.last;
    leave_pending(block, whole.first, inner.first);
    leave_pending(block, inner.last, whole.last);
    return inner;
}

bool taut_simplify_block(const taut_ground *ground, taut_block *block) {
    const taut_strand_field field = {*ground, block->points.items, block->fates,
                                     (uint32_t)block->points.count};
    taut_strands strands = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < block->fragments.count; i++) {
        const taut_strand strand = strand_of(&field, block, &block->fragments.items[i]);
        ok = strand.last - strand.first < 2 || TAUT_PUSH(strands, strand);
    }
    ok = ok && taut_simplify_strands(&field, &strands, &block->summary.deviation);
    taut_free(strands.items);
    taut_block_compact(block);
    return ok;
}
