// What a file format implements for the feature writer of io/writer.h.
#ifndef TAUT_IO_WRITE_FORMAT_H
#define TAUT_IO_WRITE_FORMAT_H

#include "io/columns.h"
#include "io/stream.h"

enum {
    TAUT_LINE_RUN = 2048,            // The most points that `add_points` is given at once.
    TAUT_STREAMING_MEMORY = 1 << 19, // Holds a few streams' buffers and that many points.
    TAUT_DATABASE_MEMORY = 4 << 20,
};

// The layer that is being written. The feature writer keeps this up to date.
typedef struct {
    const taut_map *model;
    taut_output output;
    FILE *file; // Locked during each step. NULL if the format opens the file itself.
    taut_columns columns;
    // A format with typed columns learns these from the survey. Lines come with no survey, and
    // their bounds grow as they are written.
    bool is_surveyed;
    taut_shape shape; // The one type that holds every feature.
    taut_box bounds;
    bool has_z, has_m;
    uint64_t surveyed, written; // Features.
    struct {
        uint64_t point_count, points_added;
        taut_box bounds; // Of the points added.
    } line;
} taut_writing;

// `state` starts as `state_size` zeros. A step may leave a write error on the file.
typedef taut_status taut_write_step(void *state, const taut_writing *to, taut_error *error);
typedef taut_status taut_batch_step(void *state, const taut_writing *to, const taut_map *batch,
                                    taut_error *error);

// The steps are in the order of their calls. Any that a format does not need is NULL.
typedef struct {
    size_t state_size;
    size_t memory; // The most that it uses, beside one feature.
    bool opens_file;
    bool needs_whole_map;             // So that `add` is called once.
    const taut_column_rules *columns; // NULL if the format has no table.
    taut_batch_step *survey;
    taut_write_step *start;
    taut_batch_step *add;
    // These three take the place of `add` for a line that comes in pieces.
    taut_status (*begin_line)(void *state, const taut_writing *to, const char *const *values,
                              taut_error *error);
    taut_status (*add_points)(void *state, const taut_writing *to, const taut_point *points,
                              size_t count, taut_error *error);
    taut_write_step *end_line;
    taut_write_step *finish;
    // Frees what the state holds, after any step. Returns `status`, or a failure to write.
    taut_status (*close)(void *state, taut_status status, taut_error *error);
} taut_format_writer;

extern const taut_format_writer TAUT_CSV_WRITER, TAUT_FLATGEOBUF_WRITER, TAUT_GDAL_WRITER,
    TAUT_GEOJSON_WRITER, TAUT_GEOPACKAGE_LINE_WRITER, TAUT_GISCUP_WRITER, TAUT_SHAPEFILE_WRITER,
    TAUT_SVG_WRITER, TAUT_TOPOJSON_WRITER;

extern const taut_column_rules TAUT_GDAL_COLUMNS;

typedef struct {
    const char *extension; // NULL for the formats that are left to GDAL.
    const char *name;      // As the subject of a sentence.
    const taut_format_writer *writer;
    const taut_format_writer *line_writer; // NULL if lines must be gathered into a map first.
} taut_file_format;

// The format that the extension of `path` names.
taut_status taut_find_format(const char *path, const taut_file_format **format, taut_error *error);

// Fails unless TAUT_GDAL_WRITER has a driver for the extension of `path`.
taut_status taut_gdal_check_format(const char *path, taut_error *error);

#endif
