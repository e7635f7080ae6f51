// The second stage of snapping: vertices are put into the segments of other chains that pass them.
#include "map/draft.h"
#include "simplify/snap/snapping.h"
#include "taut/error.h"

// A vertex to be put into the segment from `low` to `high`, the lesser end first.
typedef struct {
    taut_point low, high;
    double along;
    taut_point vertex;
} insertion;

typedef TAUT_ARRAY(insertion) insertion_list;

static insertion segment_key(taut_point a, taut_point b) {
    return taut_point_compare(a, b) < 0 ? (insertion){.low = a, .high = b}
                                        : (insertion){.low = b, .high = a};
}

static int by_segment(const void *left, const void *right) {
    const insertion *const a = left, *const b = right;
    const int32_t order = taut_point_compare(a->low, b->low);
    return order ? order : taut_point_compare(a->high, b->high);
}

static int along_segments(const void *left, const void *right) {
    const insertion *const a = left, *const b = right;
    const int order = by_segment(a, b);
    if (order || a->along == b->along)
        return order ? order : taut_point_compare(a->vertex, b->vertex);
    return a->along < b->along ? -1 : 1;
}

static bool find_insertions(taut_snapping *s, insertion_list *found) {
    const taut_point *const points = s->topology->points;
    for (uint32_t vertex = 0; vertex < s->topology->chain_vertex_count; vertex++) {
        if (s->first_at[vertex] != vertex)
            continue;
        if (!taut_find_neighbours(s, vertex, true))
            return false;
        for (size_t i = 0; i < s->near.count; i++) {
            insertion in =
                segment_key(points[s->near.items[i].item], points[s->near.items[i].item + 1]);
            const taut_point span = {in.high.x - in.low.x, in.high.y - in.low.y};
            in.vertex = points[vertex];
            in.along = ((in.vertex.x - in.low.x) * span.x + (in.vertex.y - in.low.y) * span.y) /
                       (span.x * span.x + span.y * span.y);
            if (s->locks[s->near.items[i].chain] != 0 && in.along > 0 && in.along < 1 &&
                !TAUT_PUSH(*found, in))
                return false;
        }
    }
    TAUT_SORT(*found, along_segments);
    return true;
}

// The insertions, and the part that is being rebuilt with them.
typedef struct {
    insertion_list insertions;
    taut_draft draft;
} inserter;

static bool add_insertions(inserter *s, const taut_part *part, size_t i) {
    const insertion key = segment_key(part->points[i], part->points[i + 1]);
    const insertion *const all = s->insertions.items;
    const size_t count = s->insertions.count;
    const insertion *first = count ? bsearch(&key, all, count, sizeof key, by_segment) : NULL;
    const insertion *last = first;
    if (!first)
        return true;
    while (first > all && by_segment(first - 1, &key) == 0)
        first--;
    while (last + 1 < all + count && by_segment(last + 1, &key) == 0)
        last++;
    const bool forwards = taut_point_equal(key.low, part->points[i]);
    bool ok = true;
    for (ptrdiff_t k = 0; ok && k <= last - first; k++)
        ok = forwards ? taut_draft_add(&s->draft, first[k].vertex, i, first[k].along)
                      : taut_draft_add(&s->draft, last[-k].vertex, i, 1 - last[-k].along);
    return ok;
}

static taut_status add_parts(void *context, const taut_map *source, size_t feature, taut_map *map,
                             taut_error *error) {
    inserter *const s = context;
    for (size_t p = 0; p < taut_map_part_count(source, feature); p++) {
        const taut_part part = taut_map_part(source, feature, p);
        taut_draft_start(&s->draft, part);
        for (size_t i = 0; i < part.count; i++)
            if (!taut_draft_add(&s->draft, part.points[i], i, 0) ||
                (i + 1 < part.count && !add_insertions(s, &part, i)))
                return taut_out_of_memory(error);
        const taut_part redrawn = taut_draft_part(&s->draft);
        TAUT_TRY(taut_map_add_part(map, &redrawn, error));
    }
    return TAUT_OK;
}

taut_status taut_snap_segments(const taut_topology *topology, const taut_simplify_options *options,
                               taut_map **results, taut_simplify_report *report,
                               taut_error *error) {
    taut_snapping snapping;
    inserter s = {0};
    const bool ok = taut_snapping_start(&snapping, topology, options) &&
                    find_insertions(&snapping, &s.insertions);
    taut_snapping_free(&snapping);
    report->vertices_snapped += s.insertions.count;
    taut_status status = ok ? TAUT_OK : taut_out_of_memory(error);
    for (size_t layer = 0; status == TAUT_OK && layer < topology->layer_count; layer++)
        status =
            taut_map_reshape(topology->layers[layer].map, add_parts, &s, &results[layer], error);
    taut_free(s.insertions.items);
    taut_draft_free(&s.draft);
    return status;
}
