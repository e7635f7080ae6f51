// What the rest of io needs from GDAL, without its types. A build without GDAL has io/no_gdal in
// place of this folder, which also gives io/crs.h and taut_gdal_read.
#ifndef TAUT_IO_GDAL_SERVICES_H
#define TAUT_IO_GDAL_SERVICES_H

#include "map/map.h"
#include "terrain/terrain.h"

// taut_map_add_wkt for curves and surfaces.
taut_status taut_gdal_add_wkt(taut_map *map, const char *text, taut_error *error);

// Lets GDAL open the bytes under this path, until the folder that holds it is forgotten.
void taut_gdal_share_file(const char *path, void *bytes, size_t size);
void taut_gdal_forget_folder(const char *path);

// Whether the file has a raster, and no vector layer.
bool taut_gdal_is_raster(const char *path);

// Gives a new terrain its grid, its coordinate system and its source.
taut_status taut_gdal_open_mosaic(const char *const *paths, size_t count,
                                  const taut_read_options *options, taut_terrain *terrain,
                                  taut_error *error);

#endif
