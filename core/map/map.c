// A map's life, its coordinate system and its geometry.
#include "map/map.h"

#include "taut/box.h"
#include "taut/error.h"

#include <string.h>

static const double LARGEST_COORDINATE = 1e30, SMALLEST_COORDINATE = 1e-100;

taut_status taut_map_create(const char *name, taut_map **map, taut_error *error) {
    *map = taut_allocate(1, sizeof **map);
    if (*map && ((*map)->name = strdup(name))) {
        (*map)->bounds = TAUT_EMPTY_BOX;
        return TAUT_OK;
    }
    taut_free(*map);
    *map = NULL;
    return taut_out_of_memory(error);
}

void taut_map_free(taut_map *map) {
    if (!map)
        return;
    for (size_t i = 0; i < map->fields.count; i++)
        taut_free((char *)map->fields.items[i].name);
    TAUT_FREE(map->name, map->wkt, map->crs_name, map->points.items, map->z.items, map->m.items,
              map->parts.items, map->features.items, map->fields.items, map->text.items, map);
}

void taut_map_clear(taut_map *map) {
    map->points.count = map->z.count = map->m.count = 0;
    map->parts.count = map->features.count = map->text.count = 0;
    map->bounds = TAUT_EMPTY_BOX;
}

taut_status taut_map_set_crs(taut_map *map, const taut_crs *crs, taut_error *error) {
    TAUT_FREE(map->wkt, map->crs_name);
    map->wkt = crs->wkt ? strdup(crs->wkt) : NULL;
    map->crs_name = crs->wkt ? strdup(crs->name) : NULL;
    map->degrees = crs->lonlat;
    map->metres_per_unit = crs->metres_per_unit;
    return crs->wkt && !(map->wkt && map->crs_name) ? taut_out_of_memory(error) : TAUT_OK;
}

taut_crs taut_map_crs(const taut_map *map) {
    // Longitudes may run from 0 to 360, and real files overshoot the poles by rounding.
    const bool in_range = taut_box_covers((taut_box){-361, -91, 361, 91}, map->bounds);
    const bool mislabelled = map->degrees && !in_range;
    return (taut_crs){map->wkt, map->crs_name, map->degrees && in_range,
                      mislabelled ? 0 : map->metres_per_unit};
}

// Also turns -0 into 0, so that equal points have equal bits.
static double tidy(double coordinate) {
    return fabs(coordinate) < SMALLEST_COORDINATE ? 0 : coordinate;
}

taut_status taut_check_coordinates(const taut_point *points, size_t count, taut_error *error) {
    for (size_t i = 0; i < count; i++)
        if (!(fabs(points[i].x) <= LARGEST_COORDINATE && fabs(points[i].y) <= LARGEST_COORDINATE))
            return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                             "(%g, %g) is not a usable coordinate; mend or remove that point",
                             points[i].x, points[i].y);
    return TAUT_OK;
}

static taut_status check_part(const taut_map *map, const taut_part *part, taut_error *error) {
    if (!map->features.count)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "add a feature before its parts");
    if (part->kind == TAUT_PART_POINT && part->count > 1)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "add each point as a part of its own");
    const bool follows_ring = map->features.items[map->features.count - 1].part_count &&
                              taut_part_is_ring(map->parts.items[map->parts.count - 1].kind);
    if (part->kind == TAUT_PART_HOLE && !follows_ring)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "a hole has no outer ring; add one before it");
    if (part->count >= TAUT_MAX_POINTS - map->points.count)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "more than %u points; split the map",
                         TAUT_MAX_POINTS);
    return taut_check_coordinates(part->points, part->count, error);
}

static bool reserve_ordinates(struct taut_ordinates *all, const double *added, size_t total) {
    return (!added && !all->count) || TAUT_RESERVE(*all, total - all->count);
}

// Points that came before the first Z or M, or come without one, get NaN.
static void append_ordinates(struct taut_ordinates *all, const double *added, size_t added_count,
                             taut_stored_part part) {
    if (!added && !all->count)
        return;
    while (all->count < part.first)
        all->items[all->count++] = NAN;
    for (size_t i = 0; i < part.count; i++)
        all->items[all->count++] = added ? added[i < added_count ? i : 0] : NAN;
}

taut_status taut_map_add_part(taut_map *map, const taut_part *part, taut_error *error) {
    if (!part->count)
        return TAUT_OK;
    TAUT_TRY(check_part(map, part, error));
    const size_t room = part->count + 1, total = map->points.count + room;
    if (!TAUT_RESERVE(map->points, room) || !TAUT_RESERVE(map->parts, 1) ||
        !reserve_ordinates(&map->z, part->z, total) || !reserve_ordinates(&map->m, part->m, total))
        return taut_out_of_memory(error);

    taut_stored_part stored = {(uint32_t)map->points.count, (uint32_t)part->count, part->kind};
    taut_point *const points = map->points.items + stored.first;
    for (size_t i = 0; i < part->count; i++)
        points[i] = (taut_point){tidy(part->points[i].x), tidy(part->points[i].y)};
    if (taut_part_is_ring(part->kind) && !taut_point_equal(points[0], points[part->count - 1]))
        points[stored.count++] = points[0];
    append_ordinates(&map->z, part->z, part->count, stored);
    append_ordinates(&map->m, part->m, part->count, stored);
    map->bounds = taut_box_join(map->bounds, taut_box_of(points, stored.count));
    map->points.count += stored.count;
    map->parts.items[map->parts.count++] = stored;
    map->features.items[map->features.count - 1].part_count++;
    return TAUT_OK;
}

void taut_map_set_points(taut_map *map, const taut_point *points) {
    for (size_t i = 0; i < map->points.count; i++)
        map->points.items[i] = (taut_point){tidy(points[i].x), tidy(points[i].y)};
    map->bounds = taut_box_of(map->points.items, map->points.count);
}

const char *taut_map_name(const taut_map *map) {
    return map->name;
}

taut_box taut_map_bounds(const taut_map *map) {
    return map->bounds;
}

size_t taut_map_feature_count(const taut_map *map) {
    return map->features.count;
}

size_t taut_map_point_count(const taut_map *map) {
    return map->points.count;
}

size_t taut_map_part_count(const taut_map *map, size_t feature) {
    return map->features.items[feature].part_count;
}

taut_part taut_map_part(const taut_map *map, size_t feature, size_t part) {
    const taut_stored_part stored =
        map->parts.items[map->features.items[feature].first_part + part];
    return (taut_part){stored.kind, stored.count, map->points.items + stored.first,
                       map->z.count ? map->z.items + stored.first : NULL,
                       map->m.count ? map->m.items + stored.first : NULL};
}

taut_shape taut_map_shape(const taut_map *map, size_t feature) {
    const taut_feature *const stored = &map->features.items[feature];
    taut_shape shape = {0};
    for (uint32_t i = 0; i < stored->part_count; i++) {
        const taut_part_kind kind = map->parts.items[stored->first_part + i].kind;
        if (kind == TAUT_PART_HOLE)
            continue;
        if (!shape.members++)
            shape.kind = kind;
        shape.mixed |= kind != shape.kind;
    }
    shape.multiple = stored->multiple || shape.members > 1;
    return shape;
}
