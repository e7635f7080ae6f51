#include "io/shapes.h"

#include "geometry/rings.h"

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
