// Joins what the first pass has left raw round one corner into stretches, and simplifies those.
#include "contour/seams.h"

#include "contour/simplify.h"

// Pending segments of one fragment, one after another, that are in the corner chunk.
typedef struct {
    uint32_t slot, fragment; // A slot is one of the four chunks, counted row by row.
    uint32_t first, last;
    uint32_t entry, exit; // Ports, where it goes on in another slot; else TAUT_NONE.
    bool is_taken;
} run;

typedef struct {
    uint32_t slot, vertex;
} origin;

typedef struct {
    const taut_chunk *chunks;
    uint8_t **changes;
    TAUT_ARRAY(run) runs; // By slot, and then by entry.
    // The stretches' vertices, and then all others.
    taut_point *points;
    uint8_t *states;
    origin *origins;
    uint32_t count;
    taut_raw_stretches stretches;
} corner_chunk;

// The quarter of a slot's chunk that the corner chunk has.
static uint8_t quarter_of(uint32_t slot) {
    return (uint8_t)(8 >> slot);
}

static bool is_pending_in(const taut_chunk *chunk, uint32_t vertex, uint8_t quarter) {
    const uint32_t common = chunk->marks[vertex] & chunk->marks[vertex + 1] & TAUT_QUARTERS;
    return chunk->marks[vertex] & TAUT_PENDING && common == quarter;
}

static bool find_runs(corner_chunk *c, uint32_t slot) {
    const taut_chunk *const chunk = &c->chunks[slot];
    for (uint32_t i = 0; i < chunk->fragments.count; i++) {
        const taut_fragment *const f = &chunk->fragments.items[i];
        const uint32_t end = f->first + f->count - 1;
        for (uint32_t first = f->first, last; taut_meets_seam(f) && first < end; first = last + 1) {
            for (last = first; last < end && is_pending_in(chunk, last, quarter_of(slot));)
                last++;
            if (last > first &&
                !TAUT_PUSH(c->runs,
                           (run){slot, i, first, last, first == f->first ? f->entry : TAUT_NONE,
                                 last == end ? f->exit : TAUT_NONE, false}))
                return false;
        }
    }
    return true;
}

static int by_entry(const void *left, const void *right) {
    const run *const a = left, *const b = right;
    if (a->slot != b->slot)
        return a->slot < b->slot ? -1 : 1;
    return (a->entry > b->entry) - (a->entry < b->entry);
}

static int by_entry_and_start(const void *left, const void *right) {
    const run *const a = left, *const b = right;
    const int order = by_entry(a, b);
    return order ? order : (a->first > b->first) - (a->first < b->first);
}

static run *run_after(const corner_chunk *c, const run *r) {
    const run key = {r->slot ^ (taut_port_side(r->exit) % 2 ? 1 : 2),
                     .entry = taut_facing_port(r->exit)};
    return r->exit == TAUT_NONE ? NULL
                                : bsearch(&key, c->runs.items, c->runs.count, sizeof key, by_entry);
}

static void add_vertex(corner_chunk *c, origin from) {
    const taut_chunk *const chunk = &c->chunks[from.slot];
    c->points[c->count] = chunk->points.items[from.vertex];
    c->states[c->count] = c->changes[from.slot][from.vertex] = chunk->states[from.vertex];
    c->origins[c->count++] = from;
}

// Which side of the corner chunk a vertex is on, or TAUT_NONE.
static uint32_t border_of(const corner_chunk *c, origin at) {
    const uint32_t others =
        (c->chunks[at.slot].marks[at.vertex] & TAUT_QUARTERS) ^ quarter_of(at.slot);
    if (!others)
        return TAUT_NONE;
    return others == quarter_of(at.slot ^ 1) ? at.slot % 2 : 2 + at.slot / 2;
}

static void reverse(corner_chunk *c, uint32_t first, uint32_t end) {
    for (; first + 1 < end; first++, end--) {
        const origin spare = c->origins[first];
        c->origins[first] = c->origins[end - 1];
        c->origins[end - 1] = spare;
    }
}

// Starts the ring at its least point, as if it had been traced whole, and closes it.
static void close_ring(corner_chunk *c, uint32_t first) {
    const uint32_t end = c->count;
    uint32_t least = first;
    for (uint32_t i = first; i < end; i++)
        least = taut_point_compare(c->points[i], c->points[least]) < 0 ? i : least;
    reverse(c, first, least);
    reverse(c, least, end);
    reverse(c, first, end);
    for (c->count = first; c->count < end;)
        add_vertex(c, c->origins[c->count]);
    add_vertex(c, c->origins[first]);
}

static bool add_stretch(corner_chunk *c, run *start) {
    taut_raw_stretch raw = {c->count,
                            .level = c->chunks[start->slot].fragments.items[start->fragment].level};
    const run *last = start;
    for (run *r = start; r && !r->is_taken; r = run_after(c, r)) {
        for (uint32_t vertex = r->first; vertex < r->last + (r->exit == TAUT_NONE); vertex++)
            add_vertex(c, (origin){r->slot, vertex});
        r->is_taken = true;
        last = r;
    }
    const uint32_t border = border_of(c, c->origins[raw.first]);
    if (last->exit != TAUT_NONE) {
        close_ring(c, raw.first);
        raw.least_inner = 2;
    } else {
        // The rest of a ring may be, or become, a single segment between the same two vertices.
        raw.least_inner =
            (last != start && last->slot == start->slot && last->fragment == start->fragment) ||
            (border != TAUT_NONE && border == border_of(c, c->origins[c->count - 1]));
    }
    raw.last = c->count - 1;
    return raw.last - raw.first < 2 || TAUT_PUSH(c->stretches, raw);
}

static bool gather(corner_chunk *c) {
    TAUT_SORT(c->runs, by_entry_and_start);
    // Open stretches are joined first. The runs that are left over form rings.
    for (uint32_t rings = 0; rings < 2; rings++)
        for (size_t i = 0; i < c->runs.count; i++) {
            run *const r = &c->runs.items[i];
            if (!r->is_taken && (rings || r->entry == TAUT_NONE) && !add_stretch(c, r))
                return false;
        }
    for (uint32_t slot = 0; slot < 4; slot++)
        for (uint32_t vertex = 0; vertex < c->chunks[slot].points.count; vertex++)
            if (c->chunks[slot].marks[vertex] & quarter_of(slot) &&
                c->chunks[slot].states[vertex] != TAUT_REPEATED &&
                c->changes[slot][vertex] == TAUT_UNCHANGED)
                add_vertex(c, (origin){slot, vertex});
    return true;
}

static bool prepare(corner_chunk *c) {
    size_t total = 0;
    for (uint32_t slot = 0; slot < 4; slot++) {
        const taut_chunk *const chunk = &c->chunks[slot];
        c->changes[slot] = taut_allocate_raw(chunk->points.count, 1);
        if (!c->changes[slot] || !find_runs(c, slot))
            return false;
        for (size_t i = 0; i < chunk->points.count; i++) {
            c->changes[slot][i] = TAUT_UNCHANGED;
            total += (chunk->marks[i] & quarter_of(slot)) != 0;
        }
    }
    c->points = taut_allocate_raw(total + 1, sizeof *c->points);
    c->states = taut_allocate_raw(total + 1, 1);
    c->origins = taut_allocate_raw(total + 1, sizeof *c->origins);
    return c->points && c->states && c->origins && gather(c);
}

bool taut_simplify_seams(const taut_ground *ground, taut_seam_corner *corner) {
    corner_chunk c = {corner->chunks, .changes = corner->changes};
    const bool ok =
        prepare(&c) &&
        taut_simplify_stretches(&(taut_contour_vertices){*ground, c.points, c.states, c.count},
                                &c.stretches, &corner->deviation);
    for (uint32_t i = 0; ok && i < c.count; i++)
        c.changes[c.origins[i].slot][c.origins[i].vertex] = c.states[i];
    TAUT_FREE(c.runs.items, c.points, c.states, c.origins, c.stretches.items);
    return ok;
}
