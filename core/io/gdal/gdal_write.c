// Writes a GeoPackage, or any other format that GDAL can create.
#include "base/cancel.h"
#include "base/text.h"
#include "io/crs.h"
#include "io/gdal/session.h"
#include "io/gdal/values.h"
#include "io/shapes.h"
#include "io/write_format.h"
#include "taut/error.h"

#include <cpl_string.h>
#include <ogr_srs_api.h>
#include <string.h>

typedef struct {
    bool is_geopackage, is_in_transaction;
    taut_gdal_session session;
    GDALDriverH driver;
    GDALDatasetH dataset;
    OGRLayerH layer;
    int first_field; // Some formats have fields of their own before ours.
} writer;

// So that every run gives the same bytes: a fixed time of last change, and an index that is built
// in one way however many cores there are.
static const char *const SETTINGS[] = {"OGR_CURRENT_DATE", "2000-01-01T00:00:00.000Z",
                                       "OGR_GPKG_ALLOW_THREADED_RTREE", "NO", NULL};

static const OGRwkbGeometryType SINGLE_TYPES[] = {wkbPoint, wkbLineString, wkbPolygon,
                                                  wkbLinearRing};

static GDALDriverH driver_for(const char *path) {
    const char *const extension = taut_path_extension(path);
    taut_gdal_load_drivers();
    if (taut_path_has_extension(path, ".gpkg"))
        return GDALGetDriverByName("GPKG");
    for (int i = 0; *extension && i < GDALGetDriverCount(); i++) {
        GDALDriverH driver = GDALGetDriver(i);
        const char *const own = GDALGetMetadataItem(driver, GDAL_DMD_EXTENSION, NULL);
        if (own && EQUAL(own, extension + 1) &&
            GDALGetMetadataItem(driver, GDAL_DCAP_VECTOR, NULL) &&
            GDALGetMetadataItem(driver, GDAL_DCAP_CREATE, NULL) &&
            !GDALGetMetadataItem(driver, GDAL_DCAP_RASTER, NULL))
            return driver;
    }
    return NULL;
}

taut_status taut_gdal_check_format(const char *path, taut_error *error) {
    return driver_for(path)
               ? TAUT_OK
               : TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                           "the extension names no map format that can be written; use .shp, "
                           ".geojson, .topojson, .gpkg, .fgb, .svg or .txt");
}

static OGRwkbGeometryType type_of(taut_shape shape) {
    if (shape.mixed)
        return wkbGeometryCollection;
    return shape.multiple ? OGR_GT_GetCollection(SINGLE_TYPES[shape.kind])
                          : SINGLE_TYPES[shape.kind];
}

static void reverse(OGRGeometryH ring, const taut_part *part) {
    for (size_t i = 0; i < part->count; i++) {
        const size_t from = part->count - 1 - i;
        const taut_point p = part->points[from];
        if (part->z && part->m)
            OGR_G_SetPointZM(ring, (int)i, p.x, p.y, part->z[from], part->m[from]);
        else if (part->z)
            OGR_G_SetPoint(ring, (int)i, p.x, p.y, part->z[from]);
        else if (part->m)
            OGR_G_SetPointM(ring, (int)i, p.x, p.y, part->m[from]);
        else
            OGR_G_SetPoint_2D(ring, (int)i, p.x, p.y);
    }
}

// Rings run as the simple-features standard has them.
static OGRGeometryH path_of(const taut_part *part) {
    OGRGeometryH path = OGR_G_CreateGeometry(
        SINGLE_TYPES[taut_part_is_ring(part->kind) ? TAUT_PART_HOLE : part->kind]);
    OGR_G_SetPointsZM(path, (int)part->count, &part->points->x, sizeof(taut_point),
                      &part->points->y, sizeof(taut_point), part->z, sizeof(double), part->m,
                      sizeof(double));
    if (taut_part_needs_reversing(part, TAUT_ANTICLOCKWISE))
        reverse(path, part);
    return path;
}

static OGRGeometryH geometry_of(const taut_map *map, size_t feature, bool force_multiple) {
    taut_shape shape = taut_map_shape(map, feature);
    shape.multiple |= force_multiple;
    OGRGeometryH all =
        shape.members && shape.multiple ? OGR_G_CreateGeometry(type_of(shape)) : NULL;
    for (size_t next = 0, count = taut_map_part_count(map, feature); next < count;) {
        taut_part part = taut_map_part(map, feature, next++);
        OGRGeometryH member = path_of(&part);
        if (part.kind == TAUT_PART_SHELL) {
            OGRGeometryH shell = member;
            member = OGR_G_CreateGeometry(wkbPolygon);
            OGR_G_AddGeometryDirectly(member, shell);
            for (;
                 next < count && (part = taut_map_part(map, feature, next)).kind == TAUT_PART_HOLE;
                 next++)
                OGR_G_AddGeometryDirectly(member, path_of(&part));
        }
        if (!all)
            return member;
        OGR_G_AddGeometryDirectly(all, member);
    }
    return all;
}

// GDAL would label a GeoPackage with no coordinate system as geographic, and one with the WGS 84
// of a .prj as a system of its own.
static OGRSpatialReferenceH reference_of(const writer *w, const taut_map *model) {
    const char *const wkt = model->wkt;
    if (!wkt)
        return w->is_geopackage ? OSRNewSpatialReference("LOCAL_CS[\"" TAUT_UNDEFINED_CRS "\"]")
                                : NULL;
    OGRSpatialReferenceH reference = OSRNewSpatialReference(wkt);
    if (reference && model->degrees && taut_crs_epsg_code(wkt) == TAUT_EPSG_WGS84)
        OSRImportFromEPSG(reference, TAUT_EPSG_WGS84);
    if (reference)
        OSRSetAxisMappingStrategy(reference, OAMS_TRADITIONAL_GIS_ORDER);
    return reference;
}

// A GeoPackage's own columns give way to fields of the same name.
static char **name_own_column(char **options, const char *option, const char *usual,
                              const taut_columns *columns) {
    char name[32];
    snprintf(name, sizeof name, "%s", usual);
    for (uint32_t number = 1; taut_columns_have_name(columns, name, true); number++)
        snprintf(name, sizeof name, "%s_%u", usual, number);
    return CSLSetNameValue(options, option, name);
}

// A table's name may not start with punctuation, nor as those of the GeoPackage's own tables do.
static bool is_table_name(const char *name) {
    return *name && !strchr(" `~!@#$%^&*()+-={}|[]\\:\";'<>?,./", *name) &&
           !STARTS_WITH_CI(name, "gpkg") && !STARTS_WITH_CI(name, "sqlite_") &&
           !STARTS_WITH_CI(name, "rtree_");
}

static OGRLayerH create_layer(const writer *w, const taut_writing *to, const char *name) {
    char **options = NULL;
    if (w->is_geopackage) {
        options = name_own_column(options, "FID", "fid", &to->columns);
        options = name_own_column(options, "GEOMETRY_NAME", "geom", &to->columns);
    } else if (EQUAL(GDALGetDriverShortName(w->driver), "CSV")) {
        options = CSLSetNameValue(options, "GEOMETRY", "AS_WKT"); // Or it would get no geometry.
    }
    const OGRwkbGeometryType type =
        to->shape.mixed || !to->shape.members ? wkbUnknown : type_of(to->shape);
    OGRSpatialReferenceH reference = reference_of(w, to->model);
    OGRLayerH layer = GDALDatasetCreateLayer(
        w->dataset, name, reference, OGR_GT_SetModifier(type, to->has_z, to->has_m), options);
    if (reference)
        OSRRelease(reference);
    CSLDestroy(options);
    return layer;
}

// Returns the number of the first, or -1 on failure.
static int create_fields(const taut_columns *columns, OGRLayerH layer) {
    const int first = OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer));
    for (size_t i = 0; i < columns->count; i++) {
        taut_field field = columns->items[i].field;
        if (columns->items[i].longest > (size_t)field.width)
            field.width = field.decimals = 0;
        OGRFieldDefnH definition = taut_gdal_definition(&field);
        const bool created = OGR_L_CreateField(layer, definition, true) == OGRERR_NONE;
        OGR_Fld_Destroy(definition);
        if (!created)
            return -1;
    }
    const int total = OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer));
    return total == first + (int)columns->count ? first : -1;
}

static taut_status end_session(writer *w, bool ok, taut_error *error) {
    taut_gdal_end(&w->session);
    if (ok && !w->session.failed)
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                     "cannot write (%s); check the free space, or use .geojson or .fgb",
                     w->session.failure.message);
}

static taut_status start(void *state, const taut_writing *to, taut_error *error) {
    writer *const w = state;
    const taut_output *const output = &to->output;
    char *const name =
        taut_format(is_table_name(to->model->name) ? "%s" : "layer_%s", to->model->name);
    if (!name)
        return taut_out_of_memory(error);
    *w = (writer){taut_path_has_extension(output->path, ".gpkg"),
                  .session = {.warn = output->warn,
                              .warn_context = output->warn_context,
                              .path = output->path,
                              .alias = output->scratch_path,
                              .settings = SETTINGS,
                              .failure = {"the format cannot hold this map"}},
                  .driver = driver_for(output->path)};
    taut_gdal_begin(&w->session);
    w->dataset =
        w->driver ? GDALCreate(w->driver, output->scratch_path, 0, 0, 0, GDT_Unknown, NULL) : NULL;
    w->layer = w->dataset ? create_layer(w, to, name) : NULL;
    w->first_field = w->layer ? create_fields(&to->columns, w->layer) : -1;
    w->is_in_transaction = w->first_field >= 0 &&
                           GDALDatasetTestCapability(w->dataset, ODsCTransactions) &&
                           GDALDatasetStartTransaction(w->dataset, false) == OGRERR_NONE;
    free(name);
    return end_session(w, w->first_field >= 0, error);
}

static taut_status add(void *state, const taut_writing *to, const taut_map *batch,
                       taut_error *error) {
    writer *const w = state;
    const taut_columns *const columns = &to->columns;
    bool ok = true;
    taut_gdal_begin(&w->session);
    for (size_t feature = 0; ok && feature < batch->features.count && !taut_is_cancelled();
         feature++) {
        OGRFeatureH row = OGR_F_Create(OGR_L_GetLayerDefn(w->layer));
        taut_map_values(batch, feature, columns->values);
        for (size_t i = 0; i < columns->count; i++)
            taut_gdal_set_value(row, w->first_field + (int)i, columns->items[i].field.type,
                                columns->values[i]);
        OGR_F_SetGeometryDirectly(
            row, geometry_of(batch, feature, to->shape.multiple && !to->shape.mixed));
        ok = OGR_L_CreateFeature(w->layer, row) == OGRERR_NONE;
        OGR_F_Destroy(row);
    }
    return end_session(w, ok, error);
}

// Some drivers do not notice a full disk, but do report a file that is cut off.
static void read_back(GDALDriverH driver, const char *path) {
    const char *const only[] = {GDALGetDriverShortName(driver), NULL};
    GDALDatasetH source = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_READONLY, only, NULL, NULL);
    if (!source)
        return;
    for (OGRFeatureH row; (row = GDALDatasetGetNextFeature(source, NULL, NULL, NULL, NULL));)
        OGR_F_Destroy(row);
    GDALClose(source);
}

static taut_status finish(void *state, const taut_writing *to, taut_error *error) {
    writer *const w = state;
    taut_gdal_begin(&w->session);
    const bool ok =
        !w->is_in_transaction || GDALDatasetCommitTransaction(w->dataset) == OGRERR_NONE;
    GDALClose(w->dataset);
    w->dataset = NULL;
    if (ok && !w->is_geopackage)
        read_back(w->driver, to->output.scratch_path);
    return end_session(w, ok, error);
}

static taut_status close_writer(void *state, taut_status status, taut_error *error) {
    (void)error;
    writer *const w = state;
    taut_gdal_begin(&w->session);
    if (w->dataset)
        GDALClose(w->dataset);
    taut_gdal_end(&w->session);
    return status;
}

const taut_column_rules TAUT_GDAL_COLUMNS = {
    .ignores_case = true, .is_typed = true, .is_binary = true};

const taut_format_writer TAUT_GDAL_WRITER = {
    sizeof(writer), .opens_file = true, .columns = &TAUT_GDAL_COLUMNS, .start = start,
    .add = add,     .finish = finish,   .close = close_writer};
