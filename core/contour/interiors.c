// Simplifies all of a chunk that is not next to a seam.
#include "contour/seams.h"

#include "contour/simplify.h"

// How many segments from `end` towards `other` are in one quarter of the chunk.
static uint32_t reach_of(const taut_chunk *chunk, uint32_t end, uint32_t other) {
    uint32_t at = end;
    for (uint8_t common = chunk->marks[end] & TAUT_QUARTERS; at != other;) {
        const uint32_t next = at < other ? at + 1 : at - 1;
        common &= chunk->marks[next];
        if (!common)
            break;
        at = next;
    }
    return at < end ? end - at : at - end;
}

static void leave_pending(const taut_chunk *chunk, uint32_t first, uint32_t last) {
    for (uint32_t i = first; i < last; i++)
        chunk->marks[i] |= TAUT_PENDING;
}

// The part of a fragment that this pass simplifies. The next pass gets the part from a seam up to
// the first vertex that would stay anyway. It gets the whole fragment if that lies in one quarter.
static taut_raw_stretch interior_of(const taut_contour_vertices *vertices, const taut_chunk *chunk,
                                    const taut_fragment *fragment) {
    const taut_raw_stretch whole = {fragment->first, fragment->first + fragment->count - 1,
                                    fragment->level, fragment->is_ring ? 2 : 0};
    if (!taut_meets_seam(fragment))
        return whole;
    taut_raw_stretch inner = whole;
    const uint32_t reach = reach_of(chunk, whole.first, whole.last);
    if (reach == whole.last - whole.first)
        inner.first = inner.last;
    if (inner.first < inner.last && fragment->entry != TAUT_NONE)
        inner.first = taut_vertex_next_to(vertices, whole.level, whole.first, whole.last, reach);
    if (inner.first < inner.last && fragment->exit != TAUT_NONE)
        inner.last = taut_vertex_next_to(vertices, whole.level, whole.last, whole.first,
                                         reach_of(chunk, whole.last, whole.first));
    if (inner.first >= inner.last)
        inner.first = inner.last = whole.last;
    leave_pending(chunk, whole.first, inner.first);
    leave_pending(chunk, inner.last, whole.last);
    return inner;
}

bool taut_simplify_chunk(const taut_ground *ground, taut_chunk *chunk) {
    const taut_contour_vertices vertices = {*ground, chunk->points.items, chunk->states,
                                            (uint32_t)chunk->points.count};
    taut_raw_stretches stretches = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < chunk->fragments.count; i++) {
        const taut_raw_stretch raw = interior_of(&vertices, chunk, &chunk->fragments.items[i]);
        ok = raw.last - raw.first < 2 || TAUT_PUSH(stretches, raw);
    }
    ok = ok && taut_simplify_stretches(&vertices, &stretches, &chunk->summary.deviation);
    taut_free(stretches.items);
    taut_chunk_compact(chunk);
    return ok;
}
