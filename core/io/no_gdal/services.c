// Takes the place of GDAL's formats in a build that has none.
#include "io/gdal/services.h"

#include "io/no_gdal/needs_gdal.h"
#include "io/read_format.h"
#include "io/write_format.h"

taut_status taut_gdal_read(taut_reader *reader, const char *name, taut_error *error) {
    (void)reader, (void)name;
    return taut_needs_gdal(
        error, TAUT_ERROR_INPUT,
        "this is no shapefile, GeoJSON, TopoJSON or CSV, and reading any other format",
        "give one of those");
}

taut_status taut_gdal_check_format(const char *path, taut_error *error) {
    (void)path;
    return taut_needs_gdal(error, TAUT_ERROR_OUTPUT, "writing this format",
                           "use .shp, .geojson, .topojson, .csv, .fgb, .svg or .txt");
}

taut_status taut_gdal_add_wkt(taut_map *map, const char *text, taut_error *error) {
    (void)map, (void)text;
    return taut_needs_gdal(error, TAUT_ERROR_INPUT, "reading a curve or a surface",
                           "export it as lines or polygons");
}

taut_status taut_gdal_open_mosaic(const char *const *paths, size_t count,
                                  const taut_read_options *options, taut_terrain *terrain,
                                  taut_error *error) {
    (void)count, (void)options, (void)terrain;
    return taut_error_prefix(
        error,
        taut_needs_gdal(error, TAUT_ERROR_INPUT, "reading a raster", "give a map of triangles"),
        *paths);
}

bool taut_gdal_is_raster(const char *path) {
    (void)path;
    return false;
}

// Only GDAL could connect, or open a file in memory by itself, so these three have nothing to do.
void taut_forbid_network(void) {
}

void taut_gdal_share_file(const char *path, void *bytes, size_t size) {
    (void)path, (void)bytes, (void)size;
}

void taut_gdal_forget_folder(const char *path) {
    (void)path;
}
