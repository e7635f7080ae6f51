#include "terrain/tin.h"

#include "geometry/predicates.h"
#include "taut/error.h"
#include "terrain/terrain.h"

// A corner as the map has it, and later a side by the numbers of its ends.
typedef struct {
    taut_point key;
    float height;
    uint32_t side, feature;
} entry;

typedef TAUT_ARRAY(entry) entries;

static int by_key(const void *first, const void *second) {
    const entry *const a = first, *const b = second;
    const int32_t order = taut_point_compare(a->key, b->key);
    return order ? order : (a->side > b->side) - (a->side < b->side);
}

static taut_status add_triangle(entries *corners, taut_part part, size_t feature,
                                taut_error *error) {
    if (part.kind != TAUT_PART_SHELL || part.count != 4)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "this is not a triangle; give a raster, or a layer of triangles with "
                         "heights");
    const int32_t turn = taut_orient(part.points[0], part.points[1], part.points[2]);
    for (size_t i = 0; turn && i < 3; i++) {
        const size_t at = turn > 0 ? i : 2 - i;
        if (!part.z || !(fabs(part.z[at]) < TAUT_ABSURD_HEIGHT))
            return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                             "a corner has no height; export the triangles with Z values");
        if (!TAUT_PUSH(*corners, (entry){part.points[at], (float)part.z[at],
                                         (uint32_t)corners->count, (uint32_t)feature}))
            return taut_out_of_memory(error);
    }
    return TAUT_OK;
}

static taut_status number_corners(taut_tin *tin, entry *corners, taut_error *error) {
    qsort(corners, tin->side_count, sizeof *corners, by_key);
    for (uint32_t i = 0; i < tin->side_count; i++) {
        const entry corner = corners[i];
        if (!i || !taut_point_equal(corner.key, corners[i - 1].key)) {
            tin->points[tin->point_count] = corner.key;
            tin->heights[tin->point_count++] = corner.height;
        } else if (corner.height != corners[i - 1].height) {
            return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                             "features %u and %u give (%.12g, %.12g) the heights %g and %g; a "
                             "terrain has one height at each place, so mend one",
                             corners[i - 1].feature + 1, corner.feature + 1, corner.key.x,
                             corner.key.y, corners[i - 1].height, corner.height);
        }
        tin->corners[corner.side] = tin->point_count - 1;
    }
    return TAUT_OK;
}

static taut_status pair_sides(taut_tin *tin, entry *sides, taut_error *error) {
    for (uint32_t i = 0; i < tin->side_count; i++) {
        const double from = tin->corners[sides[i].side],
                     to = tin->corners[taut_next_side(sides[i].side)];
        sides[i].key = (taut_point){taut_min(from, to), taut_max(from, to)};
        tin->twins[i] = TAUT_NONE;
    }
    qsort(sides, tin->side_count, sizeof *sides, by_key);
    for (uint32_t i = 1; i < tin->side_count; i++) {
        const entry a = sides[i - 1], b = sides[i];
        if (!taut_point_equal(a.key, b.key))
            continue;
        if (tin->twins[a.side] != TAUT_NONE || tin->corners[a.side] == tin->corners[b.side])
            return TAUT_FAIL(
                error, TAUT_ERROR_INPUT,
                "feature %u: the triangle overlaps another on one of its sides; remove "
                "repeated or folded triangles",
                b.feature + 1);
        tin->twins[a.side] = b.side;
        tin->twins[b.side] = a.side;
    }
    return TAUT_OK;
}

static taut_status build(const taut_map *map, entries *found, taut_tin *tin, taut_error *error) {
    if (!TAUT_RESERVE(*found, 1))
        return taut_out_of_memory(error);
    for (size_t feature = 0; feature < map->features.count; feature++)
        for (size_t i = 0; i < taut_map_part_count(map, feature); i++)
            TAUT_TRY(taut_error_at(
                error, add_triangle(found, taut_map_part(map, feature, i), feature, error),
                "feature", feature));
    const uint32_t count = (uint32_t)found->count;
    *tin = (taut_tin){.points = taut_allocate(count, sizeof *tin->points),
                      .heights = taut_allocate(count, sizeof *tin->heights),
                      .side_count = count,
                      .corners = taut_allocate(count, sizeof *tin->corners),
                      .twins = taut_allocate(count, sizeof *tin->twins),
                      .boxes = taut_allocate(count / 3, sizeof *tin->boxes)};
    if (!tin->points || !tin->heights || !tin->corners || !tin->twins || !tin->boxes)
        return taut_out_of_memory(error);
    for (size_t i = 0; i < count; i += 3)
        tin->boxes[i / 3] =
            taut_triangle_of(found->items[i].key, found->items[i + 1].key, found->items[i + 2].key)
                .box;
    TAUT_TRY(number_corners(tin, found->items, error));
    TAUT_TRY(pair_sides(tin, found->items, error));
    return taut_index_build(&tin->index, taut_box_items(tin->boxes, sizeof *tin->boxes), count / 3,
                            1)
               ? TAUT_OK
               : taut_out_of_memory(error);
}

taut_status taut_tin_build(const taut_map *map, taut_tin *tin, taut_error *error) {
    entries found = {0};
    *tin = (taut_tin){0};
    const taut_status status = build(map, &found, tin, error);
    taut_free(found.items);
    return status;
}

void taut_tin_free(taut_tin *tin) {
    TAUT_FREE(tin->points, tin->heights, tin->corners, tin->twins, tin->boxes);
    taut_index_free(&tin->index);
}
