// Geometries in well-known text.
#ifndef TAUT_IO_CSV_WKT_H
#define TAUT_IO_CSV_WKT_H

#include "map/map.h"

// Adds the geometry to the map's last feature. Curves and surfaces need GDAL, which makes them
// straight segments.
taut_status taut_map_add_wkt(taut_map *map, const char *text, taut_error *error);

taut_status taut_wkt_refuse(const char *text, taut_error *error);

#endif
