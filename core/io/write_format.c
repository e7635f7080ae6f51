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
    {".svg", "SVG", &TAUT_SVG_WRITER, NULL},
    {".txt", "GIS Cup text", &TAUT_GISCUP_WRITER, NULL},
#ifdef TAUT_GDAL
    {".gpkg", "a GeoPackage", &TAUT_GDAL_WRITER, &TAUT_GEOPACKAGE_LINE_WRITER},
    {NULL, "this format", &TAUT_GDAL_WRITER, NULL},
#else
    {".csv", "CSV", &TAUT_CSV_WRITER, NULL},
    {NULL, NULL, NULL, NULL},
#endif
};

taut_status taut_find_format(const char *path, const taut_file_format **format, taut_error *error) {
    *format = FORMATS;
    while (strcmp(path, "-") != 0 && (*format)->extension &&
           !taut_path_has_extension(path, (*format)->extension))
        ++*format;
    return (*format)->extension
               ? TAUT_OK
               : taut_error_prefix(error, taut_gdal_check_format(path, error), path);
}

taut_status taut_map_check_format(const char *path, taut_error *error) {
    const taut_file_format *format;
    return taut_find_format(path, &format, error);
}
