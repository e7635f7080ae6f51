#include "io/write_format.h"

#include "base/text.h"
#include "taut/file.h"

// The first is for standard output.
static const taut_file_format FORMATS[] = {
    {".geojson", "GeoJSON", &TAUT_GEOJSON_WRITER, &TAUT_GEOJSON_WRITER},
    {".json", "GeoJSON", &TAUT_GEOJSON_WRITER, &TAUT_GEOJSON_WRITER},
    {".topojson", "TopoJSON", &TAUT_TOPOJSON_WRITER, NULL},
    {".shp", "a shapefile", &TAUT_SHAPEFILE_WRITER, &TAUT_SHAPEFILE_WRITER},
    {".fgb", "FlatGeobuf", &TAUT_FLATGEOBUF_WRITER, &TAUT_FLATGEOBUF_WRITER},
    {".gpkg", "a GeoPackage", &TAUT_GDAL_WRITER, &TAUT_GEOPACKAGE_LINE_WRITER},
    {".svg", "SVG", &TAUT_SVG_WRITER, NULL},
    {".txt", "GIS Cup text", &TAUT_GISCUP_WRITER, NULL},
    {NULL, "this format", &TAUT_GDAL_WRITER, NULL},
};

taut_status taut_find_format(const char *path, const taut_file_format **format, taut_error *error) {
    *format = FORMATS;
    while (strcmp(path, "-") != 0 && (*format)->extension &&
           !taut_path_has_extension(path, (*format)->extension))
        ++*format;
    if ((*format)->extension || taut_gdal_can_write(path))
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                     "%s: the extension names no map format that can be written; use .shp, "
                     ".geojson, .topojson, .gpkg, .fgb, .svg or .txt",
                     path);
}

taut_status taut_map_check_format(const char *path, taut_error *error) {
    const taut_file_format *format;
    return taut_find_format(path, &format, error);
}
