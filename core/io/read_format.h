// What a file format implements for the feature reader of io/reader.h.
//
// A format adds its features to the reader's map, and calls taut_reader_end_feature after each.
// After the last, it settles the map's fields and coordinate system. If taut_reader_rewind then
// says so, it adds all the features once more. Its messages give the place and the remedy, and the
// feature reader puts the file's name in front.
#ifndef TAUT_IO_READ_FORMAT_H
#define TAUT_IO_READ_FORMAT_H

#include "io/reader.h"
#include "map/map.h"
#include "taut/error.h"

typedef struct {
    const char *path; // As the user gave it, for messages.
    taut_read_options options;
    taut_read_plan plan;
    taut_map *map;
    bool is_whole; // No feature has left the map, and it is within the plan's limits.
    bool is_rewound;
    // The rest is private to reader.c.
    uint64_t surveyed, handed; // Features that have left the map, in each pass.
    taut_box bounds;
    bool has_z, has_m;
    bool is_stopped;   // By the plan, and not by a fault of the file.
    taut_error reason; // From `take`.
} taut_reader;

// May empty the map.
taut_status taut_reader_end_feature(taut_reader *reader);

// If true, the map is empty, and warnings are off since they have all been given.
bool taut_reader_rewind(taut_reader *reader);

// Puts the path in front.
TAUT_PRINTF(2) void taut_reader_warn(const taut_reader *reader, const char *format, ...);

// `name` is the file to open, which may be one that was unpacked into memory.
typedef taut_status taut_format_reader(taut_reader *reader, const char *name, taut_error *error);
taut_format_reader taut_csv_read, taut_gdal_read, taut_giscup_read, taut_shapefile_read;

// GeoJSON, GeoJSON lines or TopoJSON. Leaves any other file to taut_gdal_read.
taut_format_reader taut_json_read;

// Works out what a file, a folder or "-" holds, and gives it to one of those above.
taut_format_reader taut_any_read;

// Reads only the coordinate system, from any .prj beside the file.
taut_format_reader taut_prj_read;

#endif
