// The feature writer. It writes every format, and takes a map in batches or line by line, so that
// the map may be larger than memory. The file's bytes do not depend on the size of the batches.
//
// In batches: open, survey every batch, add every batch, close.
// Line by line: open with `is_lines`, begin each line and add its points, close.
#ifndef TAUT_IO_WRITER_H
#define TAUT_IO_WRITER_H

#include "io/staging.h"
#include "taut/file.h"

typedef struct taut_writer taut_writer;

typedef struct {
    const taut_map *model; // Gives the name, the coordinate system and the fields.
    // The bytes that the writer may use. A format that needs more fails, and says so. A GeoPackage
    // takes 4 MB, and most others 512 kB. TopoJSON, SVG and GIS Cup text hold the whole map.
    size_t memory;
    // The features come line by line, with no survey. Every value must suit its field's type, width
    // and decimals. A shapefile's columns are as wide as the fields say, or else wide enough for
    // any value.
    bool is_lines;
    // For a set of files that appear together: the caller ends this after closing the writer.
    // If NULL, closing puts the file in place.
    taut_staging *staging;
} taut_write_plan;

// The path and options are those of taut_map_write. Borrows the path and the model. After a failure
// there is no writer.
taut_status taut_writer_open(const taut_write_plan *plan, const char *path,
                             const taut_write_options *options, taut_writer **writer,
                             taut_error *error);

// Most formats must know the kinds of geometry and the widths of values before the first feature.
// Where this is false the survey may be left out.
bool taut_writer_needs_survey(const taut_writer *writer);

// A batch has the model's fields, and may be the model itself. Batches that have points agree on
// whether they have Z and M.
taut_status taut_writer_survey(taut_writer *writer, const taut_map *batch, taut_error *error);
taut_status taut_writer_add(taut_writer *writer, const taut_map *batch, taut_error *error);

// Starts a feature of one line, whose `point_count` points then come in any number of calls.
taut_status taut_writer_begin_line(taut_writer *writer, const char *const *values,
                                   uint64_t point_count, taut_error *error);
taut_status taut_writer_add_points(taut_writer *writer, const taut_point *points, size_t count,
                                   taut_error *error);

// Frees the writer. If `status` is TAUT_OK the file appears; if not, it is returned and no file
// does. After any failure, this is the only call left. `writer` may be NULL.
taut_status taut_writer_close(taut_writer *writer, taut_status status, taut_error *error);

#endif
