// The readers and writers behind taut/file.h.
//
// A reader fills an empty map. Its messages give the place and the remedy, and the caller puts the
// file's name in front.
#ifndef TAUT_IO_FORMATS_H
#define TAUT_IO_FORMATS_H

#include "base/error.h"
#include "io/batcher.h"
#include "taut/file.h"

#include <stdio.h>

// Opens `name`, which may be in memory. `path` is what the user gave, for warnings.
typedef taut_status taut_file_reader(const char *path, const char *name,
                                     const taut_read_options *options, taut_map *map,
                                     taut_error *error);
taut_file_reader taut_csv_read, taut_giscup_read, taut_shapefile_read;

// Likewise, but offers the features to `batcher`, which may be NULL, if the format allows.
typedef taut_status taut_batch_reader(const char *path, const char *name,
                                      const taut_read_options *options, taut_batcher *batcher,
                                      taut_map *map, taut_error *error);
taut_batch_reader taut_gdal_read, taut_shapefile_read_batches;

// Reads only the coordinate system, from any .prj beside the file.
taut_file_reader taut_prj_read;

// Makes new text, which the caller frees, of the one object or that which `layer` names.
taut_status taut_topojson_convert(const char *text, const char *layer, char **geojson,
                                  taut_error *error);

// The fields that hold a GIS Cup record's number and the name of its coordinate system.
#define TAUT_GISCUP_ID "id"
#define TAUT_GISCUP_SRS_NAME "srsName"

// Judges an ordinary file by how it starts.
bool taut_is_giscup(const char *path);

#endif
