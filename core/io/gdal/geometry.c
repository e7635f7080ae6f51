#include "io/gdal/geometry.h"

#include "io/csv/wkt.h"
#include "io/gdal/services.h"
#include "io/gdal/session.h"
#include "taut/error.h"

#include <string.h>

static taut_status add_path(taut_geometry_reader *r, OGRGeometryH path, taut_part_kind kind,
                            taut_error *error) {
    const size_t count = (size_t)OGR_G_GetPointCount(path);
    if (!count)
        return TAUT_OK;
    if (!TAUT_RESERVE(r->points, count) || !TAUT_RESERVE(r->z, count) || !TAUT_RESERVE(r->m, count))
        return taut_out_of_memory(error);
    double *const z = OGR_G_Is3D(path) ? r->z.items : NULL, *const m = OGR_G_IsMeasured(path)
                                                                           ? r->m.items
                                                                           : NULL;
    OGR_G_GetPointsZM(path, &r->points.items->x, sizeof(taut_point), &r->points.items->y,
                      sizeof(taut_point), z, sizeof *z, m, sizeof *m);
    return taut_map_add_part(r->map, &(taut_part){kind, count, r->points.items, z, m}, error);
}

// GDAL limits how deep collections may nest.
static taut_status add_geometry(taut_geometry_reader *r, OGRGeometryH geometry, taut_error *error) {
    const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (OGR_G_IsEmpty(geometry))
        return TAUT_OK;
    if (type == wkbPoint || type == wkbLineString)
        return add_path(r, geometry, type == wkbPoint ? TAUT_PART_POINT : TAUT_PART_LINE, error);
    const bool is_polygon = type == wkbPolygon || type == wkbTriangle;
    r->map->features.items[r->map->features.count - 1].multiple |= !is_polygon;
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++) {
        OGRGeometryH member = OGR_G_GetGeometryRef(geometry, i);
        TAUT_TRY(is_polygon ? add_path(r, member, i ? TAUT_PART_HOLE : TAUT_PART_SHELL, error)
                            : add_geometry(r, member, error));
    }
    return TAUT_OK;
}

taut_status taut_geometry_add(taut_geometry_reader *reader, OGRGeometryH geometry,
                              taut_error *error) {
    if (!OGR_G_HasCurveGeometry(geometry, false))
        return add_geometry(reader, geometry, error);
    OGRGeometryH straightened = OGR_G_GetLinearGeometry(geometry, 0, NULL);
    const taut_status status =
        straightened ? add_geometry(reader, straightened, error) : taut_out_of_memory(error);
    OGR_G_DestroyGeometry(straightened);
    return status;
}

void taut_geometry_reader_free(taut_geometry_reader *reader) {
    free(reader->points.items);
    free(reader->z.items);
    free(reader->m.items);
}

taut_status taut_gdal_add_wkt(taut_map *map, const char *text, taut_error *error) {
    taut_gdal_session session = {0};
    taut_geometry_reader reader = {.map = map};
    taut_gdal_begin(&session);
    char *rest = (char *)text;
    OGRGeometryH geometry = NULL;
    const taut_status status =
        OGR_G_CreateFromWkt(&rest, NULL, &geometry) == OGRERR_NONE && !rest[strspn(rest, " ")]
            ? taut_geometry_add(&reader, geometry, error)
            : taut_wkt_refuse(text, error);
    OGR_G_DestroyGeometry(geometry);
    taut_gdal_end(&session);
    taut_geometry_reader_free(&reader);
    return status;
}
