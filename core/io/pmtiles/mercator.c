#include "io/pmtiles/mercator.h"

#include "taut/box.h"
#include "taut/error.h"

static const double PI = 3.14159265358979323846;

// Far enough beyond the world's edge that no tile's buffer reaches what is flattened there.
static const double LAST_LATITUDE = 89;

taut_status taut_mercator_create(const taut_map *model, taut_mercator **mercator,
                                 taut_error *error) {
    *mercator = NULL;
    const taut_crs crs = taut_map_crs(model);
    if (!crs.wkt || (model->degrees && !crs.lonlat))
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "%s: %s, so it has no place on a web map; give it the right coordinate "
                         "system with ogr2ogr -a_srs or gdal_translate -a_srs, or write a .taut",
                         model->name,
                         crs.wkt ? "its coordinates are not the degrees that it says they are"
                                 : "its coordinate system is unknown");
    return taut_error_prefix(error, taut_to_lonlat_create(model, mercator, error), model->name);
}

static taut_point world_point(double longitude, double latitude) {
    const double angle = taut_clamp(latitude, -LAST_LATITUDE, LAST_LATITUDE) * PI / 180;
    return (taut_point){rint((longitude / 360 + 0.5) * 0x1p48) * 0x1p-48,
                        0.5 - atanh(sin(angle)) / (2 * PI)};
}

void taut_mercator_project(taut_mercator *mercator, const taut_point *from, taut_point *to,
                           size_t count) {
    taut_to_lonlat_apply(mercator, from, to, count);
    for (size_t i = 0; i < count; i++)
        to[i] = isfinite(to[i].x) && isfinite(to[i].y) ? world_point(to[i].x, to[i].y)
                                                       : (taut_point){NAN, NAN};
}

taut_point taut_mercator_degrees(taut_point point) {
    return (taut_point){360 * point.x - 180, atan(sinh(PI * (1 - 2 * point.y))) * 180 / PI};
}
