#include "io/crs.h"
#include "io/gdal/session.h"
#include "taut/box.h"
#include "taut/error.h"

#include <ogr_srs_api.h>

enum { BATCH = 256 };

struct taut_to_lonlat {
    OGRCoordinateTransformationH transformation;
    double pole; // The largest y that the map's system allows.
};

taut_status taut_to_lonlat_create(const taut_map *model, taut_to_lonlat **how, taut_error *error) {
    taut_to_lonlat made = {0};
    taut_gdal_session session = {0};
    taut_gdal_begin(&session);
    OGRSpatialReferenceH source = taut_gdal_reference(model->wkt),
                         target = taut_gdal_reference("EPSG:4326");
    if (source && target)
        made = (taut_to_lonlat){OCTNewCoordinateTransformation(source, target),
                                model->degrees ? M_PI / 2 / OSRGetAngularUnits(source, NULL)
                                               : INFINITY};
    if (source)
        OSRRelease(source);
    if (target)
        OSRRelease(target);
    taut_gdal_end(&session);
    *how = made.transformation ? taut_allocate(1, sizeof made) : NULL;
    if (!made.transformation)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "there is no way from %s to the Earth of a web map; write a .taut",
                         model->crs_name);
    if (!*how) {
        OCTDestroyCoordinateTransformation(made.transformation);
        return taut_out_of_memory(error);
    }
    **how = made;
    return TAUT_OK;
}

void taut_to_lonlat_free(taut_to_lonlat *how) {
    if (how)
        OCTDestroyCoordinateTransformation(how->transformation);
    taut_free(how);
}

void taut_to_lonlat_apply(taut_to_lonlat *how, const taut_point *from, taut_point *to,
                          size_t count) {
    taut_gdal_session session = {0};
    taut_gdal_begin(&session);
    for (size_t first = 0; first < count; first += BATCH) {
        double x[BATCH], y[BATCH];
        int placed[BATCH];
        const size_t size = count - first < BATCH ? count - first : BATCH;
        for (size_t i = 0; i < size; i++) {
            x[i] = from[first + i].x;
            y[i] = taut_clamp(from[first + i].y, -how->pole, how->pole);
            placed[i] = false;
        }
        OCTTransformEx(how->transformation, (int)size, x, y, NULL, placed);
        for (size_t i = 0; i < size; i++)
            to[first + i] = placed[i] ? (taut_point){x[i], y[i]} : (taut_point){NAN, NAN};
    }
    taut_gdal_end(&session);
}
