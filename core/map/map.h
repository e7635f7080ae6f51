// How a taut_map is stored: flat arrays, each item pointing at where its run starts in the next.
#ifndef TAUT_MAP_MAP_H
#define TAUT_MAP_MAP_H

#include "base/array.h"
#include "taut/map.h"

// Keeps every index, and every sum of two, within 32 bits.
#define TAUT_MAX_POINTS 2000000000U

// As many as a spreadsheet has columns. Every feature takes a byte for each.
enum { TAUT_MAX_FIELDS = 16384 };

typedef struct {
    uint32_t first, count; // Points.
    taut_part_kind kind;
} taut_stored_part;

typedef struct {
    uint32_t first_part, part_count;
    size_t values; // Into `text`: for each field, 0 for no value, or 1 and a C string.
    bool multiple; // The file called it a multi-geometry, even if it has one member.
} taut_feature;

struct taut_map {
    char *name, *wkt, *crs_name;
    bool degrees; // What the coordinate system says, whatever the coordinates are.
    double metres_per_unit;
    taut_box bounds;
    TAUT_ARRAY(taut_point) points;
    struct taut_ordinates {
        double *items;
        size_t count, capacity; // Empty, or as long as `points`.
    } z, m;
    TAUT_ARRAY(taut_stored_part) parts;
    TAUT_ARRAY(taut_feature) features;
    TAUT_ARRAY(taut_field) fields;
    TAUT_ARRAY(char) text;
};

// What its arrays hold.
static inline size_t taut_map_bytes(const taut_map *map) {
    return map->points.count * sizeof(taut_point) + (map->z.count + map->m.count) * sizeof(double) +
           map->parts.count * sizeof(taut_stored_part) +
           map->features.count * sizeof(taut_feature) + map->text.count;
}

// The test that taut_map_add_part applies.
taut_status taut_check_coordinates(const taut_point *points, size_t count, taut_error *error);

// Copies the strings. `crs->lonlat` is what the label says.
taut_status taut_map_set_crs(taut_map *map, const taut_crs *crs, taut_error *error);

// Adds to the last feature of `map` the parts that stand for those of `feature` in `source`.
typedef taut_status taut_add_parts_fn(void *context, const taut_map *source, size_t feature,
                                      taut_map *map, taut_error *error);

// A new map with the name, coordinate system, features and attributes of `source`, and the parts
// that `add_parts` gives. On failure there is no map.
taut_status taut_map_reshape(const taut_map *source, taut_add_parts_fn *add_parts, void *context,
                             taut_map **map, taut_error *error);

// A new map with the name, coordinate system and fields of `model`, and no features. On failure
// there is no map.
taut_status taut_map_create_like(const taut_map *model, taut_map **map, taut_error *error);

// Copies every feature of `source`, which has the same fields, to the end of `map`.
taut_status taut_map_append(taut_map *map, const taut_map *source, taut_error *error);

// Removes every feature, and keeps the memory for more.
void taut_map_clear(taut_map *map);

// Moves every point. The new ones must have passed taut_check_coordinates.
void taut_map_set_points(taut_map *map, const taut_point *points);

// Fills values[field] for every field, in one pass.
void taut_map_values(const taut_map *map, size_t feature, const char **values);

void taut_map_drop_last_field(taut_map *map);

// Cuts each value of the field that is longer than `length` bytes.
void taut_map_shorten_values(taut_map *map, size_t field, size_t length);

// The simple-features type that holds a feature's parts.
typedef struct {
    size_t members;      // Points, lines and polygons; 0 for no geometry.
    taut_part_kind kind; // Of the first.
    bool mixed;          // A geometry collection.
    bool multiple;
} taut_shape;

taut_shape taut_map_shape(const taut_map *map, size_t feature);

// The type of a layer that holds features of both types.
static inline taut_shape taut_shape_join(taut_shape a, taut_shape b) {
    if (!a.members || !b.members)
        return b.members ? b : a;
    return (taut_shape){a.members, a.kind, a.mixed || b.mixed || a.kind != b.kind,
                        a.multiple || b.multiple};
}

static inline bool taut_part_is_ring(taut_part_kind kind) {
    return kind == TAUT_PART_SHELL || kind == TAUT_PART_HOLE;
}

#endif
