// Reads one layer of any vector format through GDAL.
#include "base/text.h"
#include "io/dates.h"
#include "io/gdal/arrow.h"
#include "io/gdal/services.h"
#include "io/gdal/session.h"
#include "io/gdal/values.h"
#include "io/layers.h"
#include "io/memory_files.h"
#include "io/read_format.h"
#include "taut/error.h"

#include <cpl_string.h>
#include <string.h>
#include <sys/stat.h>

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
    taut_reader *from;
    const char *name;
    // Its Arrow stream is no quicker, and prints errors from a thread that no session covers.
    bool is_geopackage;
    char **values;    // One for each field.
    bool *has_times;  // For each field: whether any value is not a midnight.
    size_t count;     // Features so far.
    bool has_own_ids; // That do not just count the rows from 1.
} layer_reader;

// The map may have a last field for ids and, when the file is read again, dates in place of times.
static bool load_value(layer_reader *r, OGRFeatureH feature, int field) {
    char **const value = &r->values[field];
    *value = NULL;
    if (field == OGR_F_GetFieldCount(feature))
        return (*value = taut_gdal_integer(OGR_F_GetFID(feature)));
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

static taut_status add_feature(layer_reader *r, OGRFeatureH feature, taut_error *error) {
    const size_t field_count = r->map->fields.count;
    r->has_own_ids |= OGR_F_GetFID(feature) != (GIntBig)r->count + 1;
    bool ok = true;
    for (size_t field = 0; field < field_count; field++)
        ok = load_value(r, feature, (int)field) && ok;
    taut_status status = ok ? taut_map_add_feature(r->map, (const char *const *)r->values, error)
                            : taut_out_of_memory(error);
    taut_free_all((void *const *)r->values, field_count);
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    return status == TAUT_OK && geometry ? taut_geometry_add(&r->geometry, geometry, error)
                                         : status;
}

static taut_status add_features(layer_reader *r, OGRLayerH layer, taut_error *error) {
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
        TAUT_TRY(taut_reader_end_feature(r->from));
    }
}

// The Arrow stream gives thousands of features at once, however large they are. So it serves only
// where the whole file may be in memory.
static bool may_hold_file(const layer_reader *r) {
    const taut_read_plan *const plan = &r->from->plan;
    struct stat about = {0};
    return r->from->is_whole && (taut_is_in_memory(r->name) || stat(r->name, &about) == 0) &&
           (!plan->max_points ||
            (uint64_t)about.st_size / sizeof(taut_point) <= plan->max_points) &&
           (!plan->max_bytes || (uint64_t)about.st_size <= plan->max_bytes);
}

// GDAL keeps a table's key apart from its fields, but people join tables on it. So `key`, unless it
// is empty, names a last field.
static taut_status read_layer(layer_reader *r, OGRLayerH layer, const char *key,
                              taut_error *error) {
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
    for (int i = 0; i < OGR_FD_GetFieldCount(fields); i++) {
        const taut_field field = taut_gdal_field(OGR_FD_GetFieldDefn(fields, i));
        TAUT_TRY(taut_map_add_field(r->map, &field, error));
    }
    if (*key)
        TAUT_TRY(taut_map_add_field(r->map, &(taut_field){.name = key, .type = TAUT_FIELD_INTEGER},
                                    error));
    if (OGR_FD_GetGeomFieldCount(fields) > 1)
        taut_reader_warn(r->from, "of its %d geometry columns, only the first is read",
                         OGR_FD_GetGeomFieldCount(fields));
    if (OGR_L_GetSpatialRef(layer))
        TAUT_TRY(taut_gdal_set_crs(OGR_L_GetSpatialRef(layer), r->map, error));
    r->values = taut_allocate(r->map->fields.count, sizeof *r->values);
    r->has_times = taut_allocate(r->map->fields.count, sizeof *r->has_times);
    if (!r->values || !r->has_times)
        return taut_out_of_memory(error);
    if (!r->is_geopackage && may_hold_file(r))
        TAUT_TRY(taut_gdal_read_arrow(layer, &r->geometry, error));
    r->count = r->map->features.count;
    return r->count ? taut_reader_end_feature(r->from) : add_features(r, layer, error);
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

static taut_status read_passes(layer_reader *r, const char *driver, OGRLayerH layer,
                               taut_error *error) {
    r->is_geopackage = EQUAL(driver, "GPKG");
    const char *const column = r->is_geopackage ? OGR_L_GetFIDColumn(layer) : "";
    const char *const key =
        OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), column) < 0 ? column : "";
    TAUT_TRY(read_layer(r, layer, key, error));
    if (*key && !r->has_own_ids)
        taut_map_drop_last_field(r->map);
    // This driver takes a cut between features for the end of the file.
    if (EQUAL(driver, "FlatGeobuf") && OGR_L_GetFeatureCount(layer, false) > (GIntBig)r->count)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the file is cut off after feature %zu; copy or export it again",
                         r->count);
    if (EQUAL(driver, "FlatGeobuf"))
        taut_map_restore_dates(r->map, r->has_times);
    if (!taut_reader_rewind(r->from))
        return TAUT_OK;
    r->session.warn = NULL;
    OGR_L_ResetReading(layer);
    return add_features(r, layer, error);
}

static taut_status refuse_format(const char *name, taut_error *error) {
    if (taut_gdal_is_raster(name))
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "this is a raster, not a vector map; `taut contour` makes lines of it");
    return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                     "this is not a vector map in a known format, or it is cut off; give a "
                     "shapefile, GeoJSON, GeoPackage or the like");
}

static taut_status read_source(layer_reader *r, const char *name, taut_error *error) {
    GDALDatasetH source = taut_gdal_open(name, GDAL_OF_VECTOR, NULL);
    if (!source)
        return r->session.failed ? taut_gdal_read_failed(&r->session, error)
                                 : refuse_format(name, error);
    OGRLayerH layer = NULL;
    taut_status status = pick_layer(source, r->from->options.layer, &layer, error);
    if (status == TAUT_OK)
        status = read_passes(r, GDALGetDriverShortName(GDALGetDatasetDriver(source)), layer, error);
    GDALClose(source);
    return status;
}

taut_status taut_gdal_read(taut_reader *reader, const char *name, taut_error *error) {
    layer_reader r = {.map = reader->map,
                      .from = reader,
                      .name = name,
                      .geometry = {.map = reader->map},
                      .session = {.warn = reader->options.warn,
                                  .warn_context = reader->options.warn_context,
                                  .path = reader->path,
                                  .alias = name == reader->path ? NULL : name,
                                  .settings = SETTINGS}};
    taut_gdal_load_drivers();
    taut_gdal_begin(&r.session);
    const taut_status status = read_source(&r, name, error);
    taut_gdal_end(&r.session);
    taut_geometry_reader_free(&r.geometry);
    free((void *)r.values);
    free(r.has_times);
    return status;
}
