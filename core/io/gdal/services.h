// What other readers and writers need from GDAL, without its types.
#ifndef TAUT_IO_GDAL_SERVICES_H
#define TAUT_IO_GDAL_SERVICES_H

#include "map/map.h"

// taut_map_add_wkt for curves and surfaces.
taut_status taut_gdal_add_wkt(taut_map *map, const char *text, taut_error *error);

#endif
