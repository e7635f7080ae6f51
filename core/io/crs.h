// Coordinate systems, beyond taut/crs.h. A build with GDAL and one without each have their own of
// all but the first function.
#ifndef TAUT_IO_CRS_H
#define TAUT_IO_CRS_H

#include "map/map.h"
#include "taut/crs.h"

enum { TAUT_EPSG_WGS84 = 4326, TAUT_EPSG_WGS84_3D = 4979 };

// False if taut_map_reconcile is sure to leave the map as it is.
bool taut_map_may_move(const taut_map *map, taut_crs common);

// Whether it says where on the Earth its coordinates are.
bool taut_crs_is_known(taut_crs crs);

// Gives the map the coordinate system in the text of a .prj file. TAUT_ERROR_INPUT if there is
// none.
taut_status taut_crs_from_prj(const char *text, taut_map *map, taut_error *error);

// Likewise for a name such as "EPSG:3857", "urn:ogc:def:crs:EPSG::3857" or "WGS84".
taut_status taut_crs_from_name(const char *name, taut_map *map, taut_error *error);

// The text for a .prj file, which the caller frees. NULL if that form cannot describe the system.
taut_status taut_crs_to_prj(const char *wkt, char **prj, taut_error *error);

// 0 if the coordinate system has no EPSG code.
int32_t taut_crs_epsg_code(const char *wkt);

// Turns a map's coordinates into WGS 84's longitude and latitude. Serves one thread at a time.
typedef struct taut_to_lonlat taut_to_lonlat;

// The model has a coordinate system. Fails if that is not on the Earth.
taut_status taut_to_lonlat_create(const taut_map *model, taut_to_lonlat **how, taut_error *error);
void taut_to_lonlat_free(taut_to_lonlat *how);

// `to` may be `from`. A point that has no place on the Earth gets numbers that are not finite.
void taut_to_lonlat_apply(taut_to_lonlat *how, const taut_point *from, taut_point *to,
                          size_t count);

// As taut_map_reproject, but leaves the map alone unless a point moves more than `slack` in its own
// units. That is negative for any move. Sets `moved` if the map has.
taut_status taut_crs_transform(taut_map *map, const char *crs, double slack, bool *moved,
                               taut_error *error);

#endif
