// Moves a map to another coordinate system. Equal points stay equal, so shared borders stay shared.
#include "io/crs.h"
#include "io/gdal/session.h"
#include "taut/box.h"
#include "taut/error.h"

#include <ogr_srs_api.h>
#include <string.h>

enum { BATCH = 1024 };

// Mercator and its kin cannot show a pole, though world maps have points on it.
static const double LAST_LATITUDE = 89.9;

// Returns the first point that has no place, or `count`.
static size_t transform(OGRCoordinateTransformationH how, bool lonlat, const taut_point *from,
                        taut_point *to, size_t count) {
    for (size_t first = 0; first < count; first += BATCH) {
        double x[BATCH], y[BATCH];
        int placed[BATCH] = {0};
        const size_t size = count - first < BATCH ? count - first : BATCH;
        for (size_t i = 0; i < size; i++) {
            x[i] = from[first + i].x;
            y[i] = from[first + i].y;
        }
        OCTTransformEx(how, (int)size, x, y, NULL, placed);
        for (size_t i = 0; i < size; i++) {
            if (!placed[i] && lonlat) {
                x[i] = taut_clamp(from[first + i].x, -180, 180);
                y[i] = taut_clamp(from[first + i].y, -LAST_LATITUDE, LAST_LATITUDE);
                placed[i] = OCTTransform(how, 1, &x[i], &y[i], NULL);
            }
            to[first + i] = (taut_point){x[i], y[i]};
            if (!placed[i] || taut_check_coordinates(&to[first + i], 1, NULL) != TAUT_OK)
                return first + i;
        }
    }
    return count;
}

static bool moves_beyond(const taut_map *map, const taut_point *moved, double slack) {
    for (size_t i = 0; i < map->points.count; i++)
        if (fabs(moved[i].x - map->points.items[i].x) > slack ||
            fabs(moved[i].y - map->points.items[i].y) > slack)
            return true;
    return slack < 0;
}

// Leaves the map alone unless a point moves more than `slack`, in its units. Negative for always.
static taut_status move_points(taut_map *map, OGRSpatialReferenceH source,
                               OGRSpatialReferenceH target, double slack, bool *has_moved,
                               taut_error *error) {
    OGRCoordinateTransformationH how = OCTNewCoordinateTransformation(source, target);
    if (!how)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "there is no way from %s to %s; choose another `crs`", map->crs_name,
                         OSRGetName(target));
    const size_t count = map->points.count;
    taut_point *const moved = taut_allocate(count, sizeof *moved);
    const size_t failed = moved ? transform(how, map->degrees, map->points.items, moved, count) : 0;
    OCTDestroyCoordinateTransformation(how);
    taut_status status = moved ? TAUT_OK : taut_out_of_memory(error);
    if (moved && failed < count)
        status =
            TAUT_FAIL(error, TAUT_ERROR_INPUT, "(%g, %g) has no place in %s; choose another `crs`",
                      map->points.items[failed].x, map->points.items[failed].y, OSRGetName(target));
    *has_moved = status == TAUT_OK && moves_beyond(map, moved, slack);
    if (*has_moved)
        status = taut_gdal_set_crs(target, map, error);
    if (*has_moved && status == TAUT_OK)
        taut_map_set_points(map, moved);
    free(moved);
    return status;
}

taut_status taut_crs_transform(taut_map *map, const char *crs, double slack, bool *moved,
                               taut_error *error) {
    taut_gdal_session session = {0};
    taut_gdal_begin(&session);
    OGRSpatialReferenceH source = map->wkt ? taut_gdal_reference(map->wkt) : NULL,
                         target = taut_gdal_reference(crs);
    const char *const ignoring_axes[] = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                         "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS", NULL};
    taut_status status = TAUT_OK;
    if (!target)
        status = TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                           "\"%.60s\" is not a known coordinate system; give a code such as "
                           "EPSG:3857, a +proj string or WKT",
                           crs);
    else if (!source || (map->degrees && !taut_map_crs(map).lonlat))
        status = TAUT_FAIL(error, TAUT_ERROR_INPUT,
                           "its coordinate system is unknown, so it cannot be reprojected; give it "
                           "one with ogr2ogr -a_srs");
    else if (!OSRIsSameEx(source, target, ignoring_axes))
        status = move_points(map, source, target, slack, moved, error);
    if (source)
        OSRRelease(source);
    if (target)
        OSRRelease(target);
    taut_gdal_end(&session);
    return status;
}
