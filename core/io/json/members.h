// What GeoJSON and TopoJSON write alike: positions, properties, the coordinate system, and how a
// geometry nests.
#ifndef TAUT_IO_JSON_MEMBERS_H
#define TAUT_IO_JSON_MEMBERS_H

#include "base/text.h"
#include "io/write_format.h"

#include <stdio.h>

typedef struct taut_json_writer taut_json_writer;
struct taut_json_writer {
    FILE *file; // Locked.
    const taut_map *map;
    const taut_columns *columns;
    const char *path_key; // The member that holds lines and rings.
    void (*put_path)(const taut_json_writer *writer, size_t feature, size_t part);
    const void *context;
    bool has_warned_of_m;
};

// Writes the start of the outer object: its type and any coordinate system, and a comma.
void taut_json_begin(taut_json_writer *writer, const taut_writing *to, const char *type);

// Makes `batch` the map that the functions below write from.
void taut_json_set_batch(taut_json_writer *writer, const taut_writing *to, const taut_map *batch);

enum { TAUT_JSON_POSITION_ROOM = 3 * TAUT_DIGITS_ROOM };

// Leaves out a `z` that is not finite. The first writes to memory, and returns the end.
char *taut_json_write_position(char *out, taut_point point, double z);
void taut_json_put_map_point(const taut_json_writer *writer, uint32_t point);

// These write members, without braces round them. The feature must have parts to have a geometry.
void taut_json_put_values(const taut_json_writer *writer, const char *const *values);
void taut_json_put_properties(const taut_json_writer *writer, size_t feature);
void taut_json_put_geometry(const taut_json_writer *writer, size_t feature);

#endif
