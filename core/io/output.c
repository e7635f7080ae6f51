#include "io/output.h"

#include "io/crs.h"

#include <stdarg.h>
#include <stdio.h>

void taut_output_warn(const taut_output *output, const char *format, ...) {
    taut_error text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.message, sizeof text.message, format, arguments);
    va_end(arguments);
    taut_warn(output->warn, output->warn_context, "%s: %s", output->path, text.message);
}

void taut_warn_of_loss(const taut_output *output, const char *what) {
    taut_output_warn(output, "%s has no place for %s; write .gpkg to keep them", output->format,
                     what);
}

int32_t taut_output_epsg_code(const taut_map *map, const taut_output *output) {
    const int32_t code = map->wkt ? taut_crs_epsg_code(map->wkt) : 0;
    if (map->wkt && !code)
        taut_output_warn(output,
                         "%s cannot name the coordinate system %s; write .gpkg or .shp to keep it",
                         output->format, map->crs_name);
    return code;
}
