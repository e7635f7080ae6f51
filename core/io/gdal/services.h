// What other readers and writers need from GDAL, without its types.
#ifndef TAUT_IO_GDAL_SERVICES_H
#define TAUT_IO_GDAL_SERVICES_H

#include "map/map.h"

enum { TAUT_EPSG_WGS84 = 4326, TAUT_EPSG_WGS84_3D = 4979 };

// Gives the map the coordinate system in the text of a .prj file. TAUT_ERROR_INPUT if there is
// none.
taut_status taut_crs_from_prj(const char *text, taut_map *map, taut_error *error);

// Likewise for a name such as "EPSG:3857", "urn:ogc:def:crs:EPSG::3857" or "WGS84".
taut_status taut_crs_from_name(const char *name, taut_map *map, taut_error *error);

// The text for a .prj file, which the caller frees. NULL if that form cannot describe the system.
taut_status taut_crs_to_prj(const char *wkt, char **prj, taut_error *error);

// 0 if the coordinate system has no EPSG code.
int32_t taut_crs_epsg_code(const char *wkt);

// taut_map_add_wkt for curves and surfaces.
taut_status taut_gdal_add_wkt(taut_map *map, const char *text, taut_error *error);

#endif
