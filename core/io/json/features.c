#include "io/json/features.h"

#include "io/shapes.h"
#include "taut/box.h"

#include <strings.h>

// What an object's members have said so far.
typedef struct {
    size_t line;
    taut_json_type type;
    bool is_spelt_feature; // In that letter case.
    bool has_coordinates, has_geometries, has_properties;
} object;

taut_json_type taut_json_type_of(taut_json_scanner *s) {
    static const char *const names[] = {"",
                                        "Point",
                                        "LineString",
                                        "Polygon",
                                        "MultiPoint",
                                        "MultiLineString",
                                        "MultiPolygon",
                                        "GeometryCollection",
                                        "Feature",
                                        "FeatureCollection",
                                        "Topology"};
    taut_json_type type = TAUT_JSON_POINT;
    if (s->kind == TAUT_JSON_NULL)
        return TAUT_JSON_UNTYPED;
    while (type < TAUT_JSON_OTHER_TYPE &&
           (s->kind != TAUT_JSON_STRING || strcasecmp(s->text, names[type]) != 0))
        type++;
    taut_json_skip(s);
    return type;
}

static taut_feature *last_feature(const taut_json_features *f) {
    return &f->reader->map->features.items[f->reader->map->features.count - 1];
}

static taut_status add_part(taut_json_features *f, taut_part_kind kind, size_t first, size_t count,
                            taut_error *error) {
    const taut_json_coordinates *const c = &f->coordinates;
    if (!count)
        return TAUT_OK;
    const taut_part part = {kind, count, c->points.items + first,
                            c->found.has_z ? c->z.items + first : NULL, NULL};
    f->has_open_ring |=
        taut_part_is_ring(kind) && !taut_point_equal(part.points[0], part.points[count - 1]);
    return taut_map_add_part(f->reader->map, &part, error);
}

static taut_status add_parts(taut_json_features *f, taut_json_type type, taut_error *error) {
    const taut_json_coordinates *const c = &f->coordinates;
    const bool is_multiple = type >= TAUT_JSON_MULTIPOINT;
    const taut_part_kind kind =
        (taut_part_kind)(type - (is_multiple ? TAUT_JSON_MULTIPOINT : TAUT_JSON_POINT));
    TAUT_TRY(taut_json_coordinates_check(c, 1 + (uint32_t)kind + is_multiple, error));
    f->has_z |= c->found.has_z;
    for (size_t i = 0; kind == TAUT_PART_POINT && i < c->points.count; i++)
        TAUT_TRY(add_part(f, kind, i, 1, error));
    for (size_t i = 0; kind != TAUT_PART_POINT && i < c->paths.count; i++) {
        const taut_json_path path = c->paths.items[i];
        TAUT_TRY(add_part(f, kind == TAUT_PART_SHELL && !path.is_first ? TAUT_PART_HOLE : kind,
                          path.first, path.count, error));
    }
    return TAUT_OK;
}

// Coordinates that are empty or all null are a common way to say that there is no geometry.
static taut_status end_geometry(taut_json_features *f, const object *o, taut_error *error) {
    const bool has_values = o->has_coordinates && f->coordinates.found.has_values;
    const bool is_simple = o->type >= TAUT_JSON_POINT && o->type <= TAUT_JSON_MULTIPOLYGON;
    taut_status status = TAUT_OK;
    if (o->type > TAUT_JSON_GEOMETRIES || (has_values && !is_simple))
        status = taut_json_malformed(f->arcs ? "its type is not one that TopoJSON has"
                                             : "the type of a geometry is not one that GeoJSON has",
                                     error);
    else if (is_simple && !o->has_coordinates)
        status = taut_json_malformed("a geometry has no coordinates", error);
    else if (has_values)
        status = add_parts(f, o->type, error);
    if (status != TAUT_OK)
        f->scanner.line = o->line;
    last_feature(f)->multiple |= o->type >= TAUT_JSON_MULTIPOINT && last_feature(f)->part_count;
    return status;
}

static bool is_geometry_member(const taut_json_features *f) {
    const taut_json_scanner *const s = &f->scanner;
    return !strcasecmp(s->key, "coordinates") || taut_json_key_is(s, "geometries") ||
           (f->arcs && taut_json_key_is(s, "arcs"));
}

static taut_status read_geometry(taut_json_features *f, taut_json_type *type, taut_error *error);

static taut_status read_geometry_member(taut_json_features *f, object *o, taut_error *error) {
    taut_json_scanner *const s = &f->scanner;
    if (taut_json_key_is(s, "geometries")) {
        o->has_geometries = true;
        taut_json_type type;
        if (s->kind != TAUT_JSON_ARRAY)
            return read_geometry(f, &type, error);
        while (taut_json_next(s))
            TAUT_TRY(read_geometry(f, &type, error));
        return TAUT_OK;
    }
    taut_json_arcs *const arcs = taut_json_key_is(s, "arcs") ? f->arcs : NULL;
    o->has_coordinates = true;
    TAUT_TRY(taut_json_coordinates_read(&f->coordinates, s, arcs, error));
    if (f->arcs && !arcs)
        taut_json_coordinates_transform(&f->coordinates, f->arcs);
    return TAUT_OK;
}

// The scanner limits how deep collections may nest. Some programs write no geometry as "" or [].
static taut_status read_geometry(taut_json_features *f, taut_json_type *type, taut_error *error) {
    taut_json_scanner *const s = &f->scanner;
    object o = {.line = s->line};
    *type = TAUT_JSON_UNTYPED;
    if (s->kind != TAUT_JSON_OBJECT)
        return (s->kind == TAUT_JSON_ARRAY ? taut_json_next(s)
                                           : s->kind == TAUT_JSON_STRING && s->length)
                   ? taut_json_malformed("a geometry is not an object", error)
                   : TAUT_OK;
    while (taut_json_next(s))
        if (!strcasecmp(s->key, "type"))
            o.type = taut_json_type_of(s);
        else if (is_geometry_member(f))
            TAUT_TRY(read_geometry_member(f, &o, error));
        else
            taut_json_skip(s);
    TAUT_TRY(taut_json_status(s, error));
    *type = o.type;
    return end_geometry(f, &o, error);
}

static void note_geometry_type(taut_json_features *f, taut_json_type type) {
    if (type != TAUT_JSON_UNTYPED && type != f->geometry_type)
        f->geometry_type = f->geometry_type == TAUT_JSON_UNTYPED ? type : TAUT_JSON_OTHER_TYPE;
}

static void read_properties(taut_json_features *f) {
    f->properties.members.count = 0;
    if (f->scanner.kind != TAUT_JSON_OBJECT)
        taut_json_skip(&f->scanner);
    else
        while (taut_json_next(&f->scanner))
            taut_json_properties_add(&f->properties, &f->scanner);
}

// A GeoJSON feature with no "properties" has its other members as such.
static taut_status read_feature_member(taut_json_features *f, object *o, taut_error *error) {
    taut_json_scanner *const s = &f->scanner;
    if (!strcasecmp(s->key, "type")) {
        o->is_spelt_feature = s->kind == TAUT_JSON_STRING && !strcmp(s->text, "Feature");
        o->type = taut_json_type_of(s);
    } else if (!strcasecmp(s->key, "properties")) {
        o->has_properties = true;
        read_properties(f);
    } else if (!strcasecmp(s->key, "id")) {
        f->properties.id.count = 0;
        taut_json_store_value(s, &f->properties.id);
    } else if (!f->arcs && !strcasecmp(s->key, "geometry")) {
        taut_json_type type;
        TAUT_TRY(read_geometry(f, &type, error));
        note_geometry_type(f, type);
    } else if (o->type != TAUT_JSON_FEATURE && is_geometry_member(f)) {
        return read_geometry_member(f, o, error);
    } else if (f->arcs || o->has_properties || taut_json_key_is(s, "bbox") ||
               taut_json_key_is(s, "center") || taut_json_key_is(s, "centroid")) {
        taut_json_skip(s);
    } else {
        taut_json_properties_add(&f->properties, s);
    }
    return TAUT_OK;
}

static taut_status begin_feature(taut_json_features *f, taut_error *error) {
    f->properties.members.count = f->properties.id.count = 0;
    f->is_in_feature = true;
    return taut_map_add_feature(f->reader->map, NULL, error);
}

static taut_status end_feature(taut_json_features *f, const object *o, bool is_geometry,
                               taut_error *error) {
    if (is_geometry) {
        TAUT_TRY(end_geometry(f, o, error));
        note_geometry_type(f, o->type);
    }
    if (is_geometry && !o->has_properties)
        f->properties.members.count = 0;
    taut_zero_missing_heights(f->reader->map);
    TAUT_TRY(taut_json_properties_end_row(&f->properties, f->count++, f->reader->map, error));
    f->is_in_feature = false;
    return taut_reader_end_feature(f->reader);
}

static taut_status read_listed_feature(taut_json_features *f, taut_error *error) {
    taut_json_scanner *const s = &f->scanner;
    object o = {.line = s->line};
    TAUT_TRY(begin_feature(f, error));
    const bool is_object = s->kind == TAUT_JSON_OBJECT;
    while (is_object && taut_json_next(s))
        TAUT_TRY(read_feature_member(f, &o, error));
    TAUT_TRY(taut_json_status(s, error));
    const bool has_content = o.has_properties || o.has_coordinates || o.has_geometries;
    if (is_object && (f->arcs || o.is_spelt_feature || !has_content))
        return end_feature(f, &o, f->arcs, error);
    s->line = o.line;
    return taut_json_malformed(f->arcs
                                   ? "a geometry is not an object"
                                   : "all in the list of features must have \"type\": \"Feature\"",
                               error);
}

// The outermost object was begun as a feature, since its type may come last.
static taut_status become_collection(taut_json_features *f, taut_error *error) {
    if (f->is_collection)
        return TAUT_OK;
    if (f->count || last_feature(f)->part_count)
        return taut_json_malformed("a collection of features must be alone in its file", error);
    f->reader->map->features.count = f->reader->map->text.count = 0;
    f->is_collection = true;
    f->is_in_feature = false;
    return TAUT_OK;
}

taut_status taut_json_read_outermost(taut_json_features *f, taut_error *error) {
    taut_json_scanner *const s = &f->scanner;
    const taut_json_type collection = f->arcs ? TAUT_JSON_GEOMETRIES : TAUT_JSON_FEATURES;
    object o = {.line = s->line};
    bool has_list = false;
    f->is_collection = false;
    TAUT_TRY(begin_feature(f, error));
    while (taut_json_next(s)) {
        if (s->kind == TAUT_JSON_ARRAY && o.type != TAUT_JSON_FEATURE &&
            !strcasecmp(s->key, f->arcs ? "geometries" : "features")) {
            has_list = true;
            TAUT_TRY(become_collection(f, error));
            while (taut_json_next(s))
                TAUT_TRY(s->kind == TAUT_JSON_NULL ? TAUT_OK : read_listed_feature(f, error));
        } else if (!f->arcs && taut_json_key_is(s, "crs")) {
            TAUT_TRY(taut_json_read_crs(f, error));
        } else if (f->is_collection) {
            taut_json_skip(s);
        } else {
            TAUT_TRY(read_feature_member(f, &o, error));
            TAUT_TRY(o.type == collection ? become_collection(f, error) : TAUT_OK);
        }
    }
    TAUT_TRY(taut_json_status(s, error));
    if (!f->is_collection)
        return end_feature(f, &o, f->arcs || o.type != TAUT_JSON_FEATURE, error);
    return has_list || f->arcs
               ? TAUT_OK
               : TAUT_FAIL(error, TAUT_ERROR_INPUT,
                           "the collection has no list of features; copy or export it again");
}
