// What all writers share: the file as the user knows it, and telling them what it cannot hold.
#ifndef TAUT_IO_OUTPUT_H
#define TAUT_IO_OUTPUT_H

#include "map/map.h"
#include "taut/error.h"

typedef struct {
    const char *path;         // For messages.
    const char *scratch_path; // What is being written: a new file in a folder of its own.
    const char *format;       // As the subject of a sentence: "GeoJSON", "a shapefile".
    taut_warning_fn *warn;
    void *warn_context;
} taut_output;

// Puts the path in front.
TAUT_PRINTF(2) void taut_output_warn(const taut_output *output, const char *format, ...);

// Warns that the format has no place for `what`, which a GeoPackage does hold.
void taut_warn_of_loss(const taut_output *output, const char *what);

// For formats that name a coordinate system by code. 0 if the map has none, or with a warning, if
// it has one with no code.
int32_t taut_output_epsg_code(const taut_map *map, const taut_output *output);

#endif
