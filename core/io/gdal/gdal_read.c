// Reads one layer of any vector format through GDAL.
#include "base/error.h"
#include "base/text.h"
#include "io/dates.h"
#include "io/formats.h"
#include "io/gdal/geometry.h"
#include "io/gdal/ids.h"
#include "io/gdal/memory.h"
#include "io/gdal/raster.h"
#include "io/gdal/session.h"
#include "io/gdal/values.h"
#include "io/input.h"
#include "io/json/audit.h"
#include "io/layers.h"

#include <cpl_string.h>
#include <string.h>

// No limit on a feature's size but memory, no advice on GDAL's options for a ring that is open, and
// no note left beside a compressed file.
static const char *const SETTINGS[] = {"OGR_GEOJSON_MAX_OBJ_SIZE",
                                       "0",
                                       "OGR_GEOMETRY_ACCEPT_UNCLOSED_RING",
                                       "YES",
                                       "CPL_VSIL_GZIP_WRITE_PROPERTIES",
                                       "NO",
                                       NULL};

typedef struct {
    taut_map *map;
    taut_gdal_session session;
    taut_geometry_reader geometry;
    taut_batcher *batcher;
    char **values;    // One for each field, and room for an id.
    bool *has_times;  // For each field: whether any value is not a midnight.
    taut_ids ids;     // Of the features that are in the map.
    size_t count;     // Features so far.
    bool has_own_ids; // That do not just count the rows from 1.
} reader;

// When a file is read again, the map may have a last field for ids, and dates in place of times.
static bool load_value(reader *r, OGRFeatureH feature, int field) {
    char **const value = &r->values[field];
    *value = NULL;
    if (field == OGR_F_GetFieldCount(feature))
        return (*value = taut_format("%lld", OGR_F_GetFID(feature)));
    if (!OGR_F_IsFieldSetAndNotNull(feature, field))
        return true;
    if (!(*value = taut_gdal_value(feature, field)))
        return false;
    if (!taut_is_midnight(*value))
        r->has_times[field] = true;
    else if (r->map->fields.items[field].type == TAUT_FIELD_DATE)
        (*value)[TAUT_DATE_LENGTH] = '\0';
    return true;
}

static taut_status add_feature(reader *r, OGRFeatureH feature, taut_error *error) {
    const size_t field_count = r->map->fields.count;
    r->ids.count = r->map->features.count;
    r->has_own_ids |= OGR_F_GetFID(feature) != (GIntBig)r->count + 1;
    bool ok = TAUT_PUSH(r->ids, OGR_F_GetFID(feature));
    for (size_t field = 0; field < field_count; field++)
        ok = load_value(r, feature, (int)field) && ok;
    taut_status status = ok ? taut_map_add_feature(r->map, (const char *const *)r->values, error)
                            : taut_out_of_memory(error);
    taut_free_all((void *const *)r->values, field_count);
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    return status == TAUT_OK && geometry ? taut_geometry_add(&r->geometry, geometry, error)
                                         : status;
}

static taut_status add_features(reader *r, OGRLayerH layer, taut_error *error) {
    for (r->count = 0;; r->count++) {
        OGRFeatureH feature = OGR_L_GetNextFeature(layer);
        taut_status status = TAUT_OK;
        if (r->session.failed)
            status = taut_gdal_read_failed(&r->session, error);
        else if (feature)
            status = add_feature(r, feature, error);
        OGR_F_Destroy(feature);
        if (status != TAUT_OK || !feature)
            return taut_error_at(error, status, "feature", r->count);
        TAUT_TRY(taut_batcher_offer(r->batcher, r->map));
    }
}

static taut_status read_layer(reader *r, OGRLayerH layer, taut_error *error) {
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
    for (int i = 0; i < OGR_FD_GetFieldCount(fields); i++) {
        const taut_field field = taut_gdal_field(OGR_FD_GetFieldDefn(fields, i));
        TAUT_TRY(taut_map_add_field(r->map, &field, error));
    }
    if (OGR_FD_GetGeomFieldCount(fields) > 1)
        taut_warn(r->session.warn, r->session.warn_context,
                  "%s: of its %d geometry columns, only the first is read", r->session.path,
                  OGR_FD_GetGeomFieldCount(fields));
    if (OGR_L_GetSpatialRef(layer))
        TAUT_TRY(taut_gdal_set_crs(OGR_L_GetSpatialRef(layer), r->map, error));
    r->values = taut_allocate(r->map->fields.count + 1, sizeof *r->values);
    r->has_times = taut_allocate(r->map->fields.count, sizeof *r->has_times);
    return r->values && r->has_times ? add_features(r, layer, error) : taut_out_of_memory(error);
}

// Tables with no geometry, such as a GeoPackage's styles, do not count as layers.
static taut_status pick_layer(GDALDatasetH source, const char *wanted, OGRLayerH *picked,
                              taut_error *error) {
    taut_layer_choice choice = {.wanted = wanted};
    for (int i = 0; i < GDALDatasetGetLayerCount(source); i++) {
        OGRLayerH layer = GDALDatasetGetLayer(source, i);
        if (layer && OGR_L_GetGeomType(layer) != wkbNone &&
            taut_layer_offer(&choice, OGR_L_GetName(layer), strlen(OGR_L_GetName(layer))))
            *picked = layer;
    }
    return taut_layer_settle(&choice, error);
}

// Whether the first pass gathers all that the layer's fields depend on.
static bool can_batch(const char *driver, OGRLayerH layer) {
    return EQUAL(driver, "FlatGeobuf") ||
           (EQUAL(driver, "GPKG") &&
            OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), OGR_L_GetFIDColumn(layer)) < 0);
}

static taut_status read_again(reader *r, OGRLayerH layer, const char *key, taut_error *error) {
    if (*key && r->has_own_ids)
        TAUT_TRY(taut_map_add_field(r->map, &(taut_field){.name = key, .type = TAUT_FIELD_INTEGER},
                                    error));
    r->session.warn = NULL; // It has all been said.
    OGR_L_ResetReading(layer);
    return add_features(r, layer, error);
}

static taut_status finish_layer(reader *r, const char *driver, OGRLayerH layer, taut_error *error) {
    // This driver takes a cut between features for the end of the file.
    if (EQUAL(driver, "FlatGeobuf") && OGR_L_GetFeatureCount(layer, false) > (GIntBig)r->count)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the file is cut off after feature %zu; copy or export it again",
                         r->count);
    if (EQUAL(driver, "FlatGeobuf"))
        taut_map_restore_dates(r->map, r->has_times);
    if (EQUAL(driver, "GeoJSON")) {
        taut_map_find_dates(r->map);
        return taut_map_keep_ids(r->map, &r->ids, 0, "id", error);
    }
    const char *const key = EQUAL(driver, "GPKG") ? OGR_L_GetFIDColumn(layer) : "";
    if (taut_batcher_rewind(r->batcher, r->map))
        return read_again(r, layer, key, error);
    return *key ? taut_map_keep_ids(r->map, &r->ids, 1, key, error) : TAUT_OK;
}

static taut_status audit_geojson(const reader *r, const char *name, taut_error *error) {
    FILE *const file = taut_input_open(name);
    if (!file)
        return taut_read_failed(error);
    bool has_fourth_number;
    const taut_status status = taut_geojson_audit(file, &has_fourth_number, error);
    fclose(file);
    if (status == TAUT_OK && has_fourth_number && !r->map->m.count)
        taut_warn(
            r->session.warn, r->session.warn_context,
            "%s: GeoJSON defines only x, y and z, so a position's further numbers are left out",
            r->session.path);
    return status;
}

static taut_status refuse_format(const char *name, taut_error *error) {
    if (taut_gdal_is_raster(name))
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "this is a raster, not a vector map; `taut contour` makes lines of it");
    return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                     "this is not a vector map in a known format, or it is cut off; give a "
                     "shapefile, GeoJSON, GeoPackage or the like");
}

static taut_status read_source(reader *r, const char *name, bool is_converted, const char *wanted,
                               taut_error *error) {
    const char *const only_geojson[] = {"GeoJSON", NULL};
    GDALDatasetH source = taut_gdal_open(name, GDAL_OF_VECTOR, is_converted ? only_geojson : NULL);
    if (!source)
        return r->session.failed ? taut_gdal_read_failed(&r->session, error)
                                 : refuse_format(name, error);
    OGRLayerH layer = NULL;
    taut_status status = pick_layer(source, wanted, &layer, error);
    const char *const driver = GDALGetDriverShortName(GDALGetDatasetDriver(source));
    if (status == TAUT_OK && !can_batch(driver, layer))
        r->batcher = NULL;
    if (status == TAUT_OK)
        status = read_layer(r, layer, error);
    if (status == TAUT_OK && !is_converted && EQUAL(driver, "GeoJSON"))
        status = audit_geojson(r, name, error);
    if (status == TAUT_OK)
        status = finish_layer(r, driver, layer, error);
    GDALClose(source);
    return status;
}

// The driver looks only at the start of a file, where the type need not be.
static bool is_topojson(const char *name) {
    const char *const only_topojson[] = {"TopoJSON", NULL};
    return taut_path_has_extension(name, ".topojson") ||
           GDALIdentifyDriverEx(name, GDAL_OF_VECTOR, only_topojson, NULL);
}

static taut_status read_topojson(reader *r, const char *name, const char *wanted,
                                 taut_error *error) {
    char *text, *geojson;
    TAUT_TRY(taut_input_load_text(name, &text, NULL, error));
    taut_status status = taut_topojson_convert(text, wanted, &geojson, error);
    free(text);
    TAUT_TRY(status);
    taut_memory_folder folder = {0};
    const char *copy;
    status = taut_memory_folder_add(&folder, "features", geojson, strlen(geojson), &copy, error);
    r->session.alias = copy;
    if (status == TAUT_OK)
        status = read_source(r, copy, true, NULL, error);
    r->session.alias = NULL;
    taut_memory_folder_free(&folder);
    return status;
}

taut_status taut_gdal_read(const char *path, const char *name, const taut_read_options *options,
                           taut_batcher *batcher, taut_map *map, taut_error *error) {
    reader r = {.map = map,
                .batcher = batcher,
                .geometry = {.map = map},
                .session = {.warn = options->warn,
                            .warn_context = options->warn_context,
                            .path = path,
                            .settings = SETTINGS,
                            .alias = name == path ? NULL : name}};
    taut_gdal_load_drivers();
    taut_gdal_begin(&r.session);
    const taut_status status = is_topojson(name)
                                   ? read_topojson(&r, name, options->layer, error)
                                   : read_source(&r, name, false, options->layer, error);
    taut_gdal_end(&r.session);
    taut_geometry_reader_free(&r.geometry);
    free((void *)r.values);
    free(r.has_times);
    free(r.ids.items);
    return status;
}
