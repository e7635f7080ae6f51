#include "io/gdal/mercator.h"

#include "base/error.h"
#include "geometry/box.h"
#include "io/crs.h"
#include "io/gdal/session.h"

#include <ogr_srs_api.h>

enum { BATCH = 256 };

static const double PI = 3.14159265358979323846;

// Far enough beyond the world's edge that no tile's buffer reaches what is flattened there.
static const double LAST_LATITUDE = 89;

struct taut_mercator {
    OGRCoordinateTransformationH to_degrees;
    double pole; // The largest y that the map's system allows.
};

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
    taut_mercator *const m = taut_allocate(1, sizeof *m);
    if (!m)
        return taut_out_of_memory(error);
    taut_gdal_session session = {0};
    taut_gdal_begin(&session);
    OGRSpatialReferenceH source = OSRNewSpatialReference(crs.wkt),
                         target = OSRNewSpatialReference(NULL);
    if (source && OSRImportFromEPSG(target, TAUT_EPSG_WGS84) == OGRERR_NONE) {
        OSRSetAxisMappingStrategy(source, OAMS_TRADITIONAL_GIS_ORDER);
        OSRSetAxisMappingStrategy(target, OAMS_TRADITIONAL_GIS_ORDER);
        m->to_degrees = OCTNewCoordinateTransformation(source, target);
        m->pole = crs.lonlat ? PI / 2 / OSRGetAngularUnits(source, NULL) : INFINITY;
    }
    if (source)
        OSRRelease(source);
    OSRRelease(target);
    taut_gdal_end(&session);
    if (!m->to_degrees) {
        free(m);
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "%s: there is no way from %s to the Earth of a web map; write a .taut",
                         model->name, crs.name);
    }
    *mercator = m;
    return TAUT_OK;
}

void taut_mercator_free(taut_mercator *mercator) {
    if (mercator)
        OCTDestroyCoordinateTransformation(mercator->to_degrees);
    free(mercator);
}

static taut_point world_point(double longitude, double latitude) {
    const double angle = taut_clamp(latitude, -LAST_LATITUDE, LAST_LATITUDE) * PI / 180;
    return (taut_point){rint((longitude / 360 + 0.5) * 0x1p48) * 0x1p-48,
                        0.5 - atanh(sin(angle)) / (2 * PI)};
}

void taut_mercator_project(taut_mercator *mercator, const taut_point *from, taut_point *to,
                           size_t count) {
    taut_gdal_session session = {0};
    taut_gdal_begin(&session);
    for (size_t first = 0; first < count; first += BATCH) {
        double x[BATCH], y[BATCH];
        int placed[BATCH];
        const size_t size = count - first < BATCH ? count - first : BATCH;
        for (size_t i = 0; i < size; i++) {
            x[i] = from[first + i].x;
            y[i] = taut_clamp(from[first + i].y, -mercator->pole, mercator->pole);
            placed[i] = false;
        }
        OCTTransformEx(mercator->to_degrees, (int)size, x, y, NULL, placed);
        for (size_t i = 0; i < size; i++)
            to[first + i] = placed[i] && isfinite(x[i]) && isfinite(y[i]) ? world_point(x[i], y[i])
                                                                          : (taut_point){NAN, NAN};
    }
    taut_gdal_end(&session);
}

taut_point taut_mercator_degrees(taut_point point) {
    return (taut_point){360 * point.x - 180, atan(sinh(PI * (1 - 2 * point.y))) * 180 / PI};
}
