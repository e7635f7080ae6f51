// Reads GeoJSON (RFC 7946), sequences of its features (RFC 8142, or one a line) and TopoJSON 1.0.
#include "base/text.h"
#include "io/crs.h"
#include "io/input.h"
#include "io/json/features.h"
#include "io/layers.h"

#include <inttypes.h>
#include <strings.h>

typedef enum { UNDECIDED, GEOJSON, TOPOJSON, OTHER } dialect;

// Esri's JSON has a list of "features" too, but theirs have "attributes".
static dialect dialect_of_features(taut_json_scanner *s) {
    if (!taut_json_next(s))
        return UNDECIDED;
    for (const bool is_object = s->kind == TAUT_JSON_OBJECT; is_object && taut_json_next(s);
         taut_json_skip(s))
        if (taut_json_key_is(s, "attributes") || taut_json_key_is(s, "type") ||
            taut_json_key_is(s, "properties"))
            return *s->key == 'a' ? OTHER : GEOJSON;
    return GEOJSON;
}

// Goes through the outermost object up to the first member that tells.
static dialect dialect_of(taut_json_scanner *s) {
    dialect found = UNDECIDED;
    if (!taut_json_next(s) || s->kind != TAUT_JSON_OBJECT)
        return OTHER;
    while (found == UNDECIDED && taut_json_next(s)) {
        if (!strcasecmp(s->key, "type")) {
            const taut_json_type type = taut_json_type_of(s);
            found = type == TAUT_JSON_TOPOLOGY     ? TOPOJSON
                    : type == TAUT_JSON_OTHER_TYPE ? OTHER
                                                   : GEOJSON;
        } else if (taut_json_key_is(s, "features") && s->kind == TAUT_JSON_ARRAY) {
            found = dialect_of_features(s);
        } else if (taut_json_key_is(s, "arcs")) {
            found = TOPOJSON;
        } else if (taut_json_key_is(s, "geometryType")) {
            found = OTHER;
        } else {
            taut_json_skip(s);
        }
    }
    return found;
}

// Looks for the name at any depth, which the scanner limits.
static taut_status find_crs(taut_json_scanner *s, taut_error *name, taut_error *error) {
    while (taut_json_next(s)) {
        const bool is_string = s->kind == TAUT_JSON_STRING;
        if (is_string && (taut_json_key_is(s, "href") || taut_json_key_is(s, "url")) &&
            strstr(s->text, "://"))
            return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                             "it refers to the network (%.120s) for its coordinate system, and "
                             "taut follows no links; give the system's name there",
                             s->text);
        if (is_string && (taut_json_key_is(s, "name") || taut_json_key_is(s, "urn") ||
                          taut_json_key_is(s, "href")))
            taut_error_set(name, "%s", s->text);
        else if ((is_string || s->kind == TAUT_JSON_INTEGER) && taut_json_key_is(s, "code"))
            taut_error_set(name, "EPSG:%.*s", (int)s->length, s->text);
        else if (s->kind == TAUT_JSON_OBJECT)
            TAUT_TRY(find_crs(s, name, error));
        else
            taut_json_skip(s);
    }
    return TAUT_OK;
}

taut_status taut_json_read_crs(taut_json_features *f, taut_error *error) {
    taut_error name = {""};
    if (f->scanner.kind == TAUT_JSON_OBJECT)
        TAUT_TRY(find_crs(&f->scanner, &name, error));
    else
        taut_json_skip(&f->scanner);
    if (*name.message && *f->crs.message && strcmp(name.message, f->crs.message) != 0)
        return TAUT_FAIL(
            error, TAUT_ERROR_INPUT,
            "the \"crs\" differs from that above; put all features in one coordinate system");
    f->crs = *name.message ? name : f->crs;
    return TAUT_OK;
}

// WGS 84 has a code of its own with heights, which is used if all the geometries are of one type.
static taut_status set_crs(const taut_json_features *f, bool is_sequence, taut_error *error) {
    const char *name = f->crs.message;
    if (!*name)
        name = f->has_z && !is_sequence && f->geometry_type != TAUT_JSON_OTHER_TYPE ? "EPSG:4979"
                                                                                    : "WGS84";
    else if (strlen(name) >= 5 && !strcmp(name + strlen(name) - 5, "CRS84"))
        name = "EPSG:4326";
    const taut_status status = taut_crs_from_name(name, f->reader->map, error);
    if (status != TAUT_ERROR_INPUT)
        return status;
    taut_reader_warn(f->reader,
                     "the \"crs\" \"%.80s\" is not understood, so the coordinate system is unknown",
                     name);
    return TAUT_OK;
}

static taut_status read_transform(taut_json_features *f, taut_error *error) {
    taut_json_scanner *const s = &f->scanner;
    taut_json_coordinates *const pair = &f->coordinates;
    uint32_t found = 0;
    for (const bool is_object = s->kind == TAUT_JSON_OBJECT; is_object && taut_json_next(s);) {
        const bool is_scale = taut_json_key_is(s, "scale"),
                   is_shift = taut_json_key_is(s, "translate");
        TAUT_TRY(taut_json_coordinates_read(pair, s, NULL, error));
        if ((is_scale || is_shift) && taut_json_coordinates_check(pair, 1, NULL) == TAUT_OK) {
            *(is_scale ? &f->arcs->scale : &f->arcs->shift) = *pair->points.items;
            found |= is_scale ? 1 : 2;
        }
    }
    TAUT_TRY(taut_json_status(s, error));
    f->arcs->is_quantised = true;
    return found == 3 ? TAUT_OK
                      : taut_json_malformed("the transform lacks its scale or translation", error);
}

// In a quantised arc, each position is the step from the one before.
static void decode_arcs(taut_json_arcs *arcs) {
    taut_point *const points = arcs->all.points.items;
    for (size_t arc = 0; arcs->is_quantised && arc < arcs->all.paths.count; arc++) {
        const taut_json_path path = arcs->all.paths.items[arc];
        for (size_t i = path.first + 1; i < path.first + path.count; i++)
            points[i] = (taut_point){points[i - 1].x + points[i].x, points[i - 1].y + points[i].y};
    }
    taut_json_coordinates_transform(&arcs->all, arcs);
}

// The arcs may come after the objects that use them. So this only notes where each object is.
static taut_status read_topology(taut_json_features *f, taut_layer_choice *choice,
                                 taut_json_place *place, taut_error *error) {
    taut_json_scanner *const s = &f->scanner;
    taut_json_coordinates *const arcs = &f->arcs->all;
    taut_json_next(s);
    while (taut_json_next(s)) {
        if (taut_json_key_is(s, "arcs")) {
            TAUT_TRY(taut_json_coordinates_read(arcs, s, NULL, error));
            TAUT_TRY(arcs->found.has_values || arcs->found.depth
                         ? taut_json_coordinates_check(arcs, 3, error)
                         : TAUT_OK);
        } else if (taut_json_key_is(s, "transform") && s->kind != TAUT_JSON_NULL) {
            TAUT_TRY(read_transform(f, error));
        } else if (taut_json_key_is(s, "crs")) {
            TAUT_TRY(taut_json_read_crs(f, error));
        } else if (taut_json_key_is(s, "objects") && s->kind == TAUT_JSON_OBJECT) {
            for (; taut_json_next(s); taut_json_skip(s))
                if (s->kind == TAUT_JSON_OBJECT && taut_layer_offer(choice, s->key, strlen(s->key)))
                    *place = taut_json_here(s);
        } else {
            taut_json_skip(s);
        }
    }
    decode_arcs(f->arcs);
    return taut_json_next(s) ? taut_json_malformed("there is more after the topology", error)
                             : taut_json_status(s, error);
}

static taut_status read_objects(taut_json_features *f, taut_json_place place, taut_error *error) {
    taut_json_scanner *const s = &f->scanner;
    taut_json_seek(s, place);
    f->count = 0;
    f->is_collection = false;
    if (f->arcs) {
        f->arcs->used = 0;
        return taut_json_next(s) ? taut_json_read_outermost(f, error) : taut_json_status(s, error);
    }
    while (taut_json_next(s)) {
        if (f->is_collection || s->kind != TAUT_JSON_OBJECT)
            return taut_json_malformed("what follows the map is not a part of it", error);
        TAUT_TRY(taut_json_read_outermost(f, error));
    }
    return taut_json_status(s, error);
}

static taut_status with_place(const taut_json_features *f, taut_status status, taut_error *error) {
    char place[64];
    snprintf(place, sizeof place, f->is_in_feature ? "line %zu, feature %" PRIu64 : "line %zu",
             f->scanner.line + 1, f->count + 1);
    return taut_error_prefix(error, status, place);
}

static taut_status read_map(taut_json_features *f, taut_error *error) {
    taut_json_place place = f->scanner.start;
    if (f->arcs) {
        taut_layer_choice choice = {.wanted = f->reader->options.layer};
        taut_json_seek(&f->scanner, place);
        TAUT_TRY(with_place(f, read_topology(f, &choice, &place, error), error));
        TAUT_TRY(taut_layer_settle(&choice, error));
    }
    TAUT_TRY(with_place(f, read_objects(f, place, error), error));
    TAUT_TRY(taut_json_properties_settle(&f->properties, f->reader->map, error));
    TAUT_TRY(set_crs(f, !f->is_collection && f->count > 1, error));
    if (f->has_open_ring)
        taut_reader_warn(f->reader, "Non closed ring detected.");
    if (f->coordinates.has_fourth_number && !f->arcs)
        taut_reader_warn(
            f->reader,
            "GeoJSON defines only x, y and z, so a position's further numbers are left out");
    return taut_reader_rewind(f->reader) ? with_place(f, read_objects(f, place, error), error)
                                         : TAUT_OK;
}

taut_status taut_json_read(taut_reader *reader, const char *name, taut_error *error) {
    FILE *const file = taut_input_open(name);
    if (!file)
        return taut_read_failed(error);
    taut_json_arcs arcs = {0};
    taut_json_features f = {.reader = reader};
    taut_json_open(&f.scanner, file);
    const dialect found = dialect_of(&f.scanner);
    const bool is_broken =
        f.scanner.status == TAUT_ERROR_MEMORY || (f.scanner.status != TAUT_OK && found != OTHER);
    f.arcs = found == TOPOJSON ? &arcs : NULL;
    const taut_status status =
        is_broken ? with_place(&f, taut_json_status(&f.scanner, error), error)
        : found == GEOJSON || found == TOPOJSON ? read_map(&f, error)
                                                : taut_gdal_read(reader, name, error);
    taut_json_close(&f.scanner);
    taut_json_coordinates_free(&f.coordinates);
    taut_json_coordinates_free(&arcs.all);
    taut_json_properties_free(&f.properties);
    fclose(file);
    return status;
}
