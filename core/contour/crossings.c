#include "contour/crossings.h"

#include "taut/error.h"

#include <string.h>

taut_status taut_check_crossings(const taut_contour_plan *plan, uint32_t count, taut_point near,
                                 taut_error *error) {
    if ((count + 1) * plan->nudge <= 1)
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                     "%s: near (%.10g, %.10g): %u levels between two samples are too many to keep "
                     "apart; raise `interval`, or declare the nodata value",
                     plan->terrain->display_name, near.x, near.y, count);
}

taut_status taut_crossings_reserve(const taut_contour_plan *plan, uint64_t count,
                                   taut_crossings *all, taut_error *error) {
    if (count >= TAUT_UNCROSSED / 2)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "%s: the contours are too dense, with %.3g vertices in one part; raise "
                         "`interval`",
                         plan->terrain->display_name, (double)count);
    all->items = taut_allocate_raw(count + 1, sizeof *all->items);
    all->next = taut_allocate_raw(2 * count + 1, sizeof *all->next);
    if (!all->items || !all->next)
        return taut_out_of_memory(error);
    all->previous = all->next + count;
    memset(all->next, 0xFF, 2 * count * sizeof *all->next);
    return TAUT_OK;
}

void taut_crossings_free(taut_crossings *all) {
    TAUT_FREE(all->items, all->next);
}

// Turns a place that counts crossings into one that counts fragments. Once a crossing is collected,
// it is its own `next`, and its `previous` is its fragment.
static uint32_t in_fragments(const taut_crossings *all, uint32_t place) {
    return place >= TAUT_UNCROSSED ? place : 2 * all->previous[place / 2] + place % 2;
}

// Lists a line's crossings in `path`, from its start, and returns where that is. `path` has room
// for all crossings on either side. A ring starts at its least point, which is a corner that no
// simplification would want to cut.
static const uint32_t *list_line(const taut_crossings *all, uint32_t member, uint32_t *path,
                                 uint32_t *count) {
    uint32_t *start = path, *end = path, at = member;
    do {
        *end++ = at;
        at = all->next[at];
    } while (at != TAUT_NONE && at != member);
    if (at == member) {
        uint32_t *least = path;
        for (uint32_t *other = path; other < end; other++)
            if (taut_point_compare(all->items[*other].point, all->items[*least].point) < 0)
                least = other;
        start -= end - least;
        memcpy(start, least, (size_t)(end - least) * sizeof *path);
        end = least;
    } else {
        for (at = all->previous[member]; at != TAUT_NONE; at = all->previous[at])
            *--start = at;
    }
    *count = (uint32_t)(end - start);
    return start;
}

static bool collect_fragment(const taut_crossings *all, uint32_t member, uint32_t *path,
                             taut_chunk *chunk) {
    const taut_crossing *const items = all->items;
    uint32_t count;
    const uint32_t *const line = list_line(all, member, path, &count);
    const taut_crossing *const start = &items[line[0]], *const last = &items[line[count - 1]];
    const bool is_ring = all->next[line[count - 1]] != TAUT_NONE,
               repeats = is_ring || last->port != TAUT_NONE;
    const uint32_t first = (uint32_t)chunk->points.count, number = (uint32_t)chunk->fragments.count;
    taut_point *const points = chunk->points.items + first;
    uint8_t *const marks = chunk->marks + first;
    for (uint32_t i = 0; i < count; i++) {
        points[i] = items[line[i]].point;
        marks[i] = items[line[i]].quarters;
        all->next[line[i]] = line[i];
        all->previous[line[i]] = number;
    }
    if (is_ring) {
        points[count] = points[0];
        marks[count++] = marks[0];
    }
    chunk->states[first + count - 1] = repeats ? TAUT_REPEATED : TAUT_KEPT_FOR_TOPOLOGY;
    chunk->summary.raw_count += count - repeats;
    chunk->points.count += count;
    return TAUT_PUSH(chunk->fragments,
                     (taut_fragment){first, count, start->level, start->port, last->port,
                                     in_fragments(all, items[member].approach),
                                     items[member].is_uphill, is_ring});
}

bool taut_collect_fragments(const taut_crossings *all, taut_chunk *chunk) {
    const size_t most = all->count + all->count / 3 + 1; // A ring has at least three.
    chunk->marks = taut_allocate(most, 1);
    chunk->states = taut_allocate(most, 1);
    uint32_t *const path = taut_allocate_raw(2 * (size_t)all->count + 1, sizeof *path);
    bool ok = path && chunk->marks && chunk->states && TAUT_RESERVE(chunk->points, most);
    for (uint32_t i = 0; ok && i < all->count; i++)
        ok = all->next[i] == i || collect_fragment(all, i, path + all->count, chunk);
    for (size_t i = 0; ok && i < chunk->row_ends.count; i++)
        chunk->row_ends.items[i] = in_fragments(all, chunk->row_ends.items[i]);
    taut_free(path);
    return ok;
}
