#include "io/shapes.h"

#include "geometry/rings.h"

#include <math.h>

bool taut_part_needs_reversing(const taut_part *part, taut_winding shells) {
    if (!taut_part_is_ring(part->kind))
        return false;
    const double area = taut_ring_area(part->points, part->count);
    return (part->kind == TAUT_PART_SHELL) == (shells == TAUT_CLOCKWISE) ? area > 0 : area < 0;
}

size_t taut_member_end(const taut_map *map, size_t feature, size_t first) {
    const size_t count = taut_map_part_count(map, feature);
    size_t end = first + 1;
    while (end < count && taut_map_part(map, feature, end).kind == TAUT_PART_HOLE)
        end++;
    return end;
}

void taut_zero_missing_heights(taut_map *map) {
    const taut_feature *const feature = &map->features.items[map->features.count - 1];
    const size_t first =
        feature->part_count ? map->parts.items[feature->first_part].first : SIZE_MAX;
    bool has_heights = false;
    for (size_t i = first; !has_heights && i < map->z.count; i++)
        has_heights = !isnan(map->z.items[i]);
    for (size_t i = first; has_heights && i < map->z.count; i++)
        map->z.items[i] = isnan(map->z.items[i]) ? 0 : map->z.items[i];
}
