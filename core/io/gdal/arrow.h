// Reads a layer through GDAL's Arrow stream, which gives columns of values and well-known binary
// without making an object of each feature.
#ifndef TAUT_IO_GDAL_ARROW_H
#define TAUT_IO_GDAL_ARROW_H

#include "io/gdal/geometry.h"

// Adds all the layer's features to the reader's map, which has the layer's fields.
//
// Adds none, and yet succeeds, if the driver has no stream of its own, if the stream would change a
// value, or if anything is wrong with the file. Reading feature by feature then tells the place.
taut_status taut_gdal_read_arrow(OGRLayerH layer, taut_geometry_reader *reader, taut_error *error);

#endif
