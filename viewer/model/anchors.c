// A polygon's label goes in the middle of the widest stretch inside it, of a few level lines
// across.
#include "model/anchors.h"

#include "taut/measure.h"

typedef TAUT_ARRAY(double) crossing_list;

taut_part main_part(const taut_map *map, size_t feature) {
    const size_t count = taut_map_part_count(map, feature);
    taut_part best = count ? taut_map_part(map, feature, 0) : (taut_part){0};
    double largest = -1;
    for (size_t i = 0; count > 1 && i < count; i++) {
        const taut_part part = taut_map_part(map, feature, i);
        if (part.kind == TAUT_PART_HOLE || part.kind < best.kind)
            continue;
        const double size = part.kind == TAUT_PART_SHELL
                                ? fabs(taut_ring_area(part.points, part.count))
                                : taut_box_longer_side(taut_box_of(part.points, part.count));
        if (part.kind > best.kind || size > largest) {
            best = part;
            largest = size;
        }
    }
    return best;
}

// Of the shell and the holes that follow it.
static bool find_crossings(const taut_map *map, size_t feature, taut_part shell, double y,
                           crossing_list *xs) {
    bool is_in_polygon = false;
    xs->count = 0;
    for (size_t p = 0; p < taut_map_part_count(map, feature); p++) {
        const taut_part ring = taut_map_part(map, feature, p);
        is_in_polygon =
            ring.points == shell.points || (is_in_polygon && ring.kind == TAUT_PART_HOLE);
        for (const taut_point *a = ring.points; is_in_polygon && a + 1 < ring.points + ring.count;
             a++)
            if ((a->y > y) != (a[1].y > y) &&
                !TAUT_PUSH(*xs, a->x + (a[1].x - a->x) * (y - a->y) / (a[1].y - a->y)))
                return false;
    }
    taut_doubles_sort(xs->items, xs->count);
    return true;
}

static bool place_in_polygon(const taut_map *map, taut_part shell, crossing_list *xs, anchor *a) {
    static const double heights[] = {0.5, 0.4, 0.6, 0.28, 0.72};
    const taut_box box = taut_box_of(shell.points, shell.count);
    double best = 0;
    for (size_t h = 0; h < TAUT_COUNT_OF(heights); h++) {
        const double y = box.y0 + heights[h] * (box.y1 - box.y0);
        if (!find_crossings(map, a->feature, shell, y, xs))
            return false;
        for (size_t i = 0; i + 1 < xs->count; i += 2) {
            const double width = xs->items[i + 1] - xs->items[i],
                         merit = width * (1 - 1.5 * fabs(heights[h] - 0.5));
            if (merit > best) {
                best = merit;
                a->at = (taut_point){xs->items[i] + width / 2, y};
                a->room = taut_min(width, 4 * (box.y1 - box.y0));
            }
        }
    }
    return true;
}

static int most_room_first(const void *left, const void *right) {
    const anchor *const a = left, *const b = right;
    if (a->room != b->room)
        return a->room < b->room ? 1 : -1;
    return a->layer != b->layer ? (a->layer < b->layer) - (a->layer > b->layer)
                                : (a->feature > b->feature) - (a->feature < b->feature);
}

void sort_anchors(anchor_list *anchors) {
    if (anchors->count)
        qsort(anchors->items, anchors->count, sizeof(anchor), most_room_first);
}

bool find_anchors(const taut_inputs *in, anchor_list *anchors) {
    crossing_list xs = {0};
    bool ok = true;
    for (uint32_t layer = 0; layer < in->map_count; layer++)
        for (uint32_t feature = 0; ok && taut_map_field_count(in->maps[layer]) &&
                                   feature < taut_map_feature_count(in->maps[layer]);
             feature++) {
            const taut_part part = main_part(in->maps[layer], feature);
            if (!part.count)
                continue;
            const taut_point middle[] = {part.points[(part.count - 1) / 2],
                                         part.points[part.count / 2]};
            anchor a = {taut_box_centre(taut_box_of(middle, 2)),
                        taut_box_longer_side(taut_box_of(part.points, part.count)) / 2, layer,
                        feature};
            ok = (part.kind != TAUT_PART_SHELL ||
                  place_in_polygon(in->maps[layer], part, &xs, &a)) &&
                 TAUT_PUSH(*anchors, a);
        }
    free(xs.items);
    sort_anchors(anchors);
    return ok;
}
