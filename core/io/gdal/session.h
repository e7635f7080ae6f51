// Brackets each use of GDAL, so that its messages come to us and not to the terminal.
#ifndef TAUT_IO_GDAL_SESSION_H
#define TAUT_IO_GDAL_SESSION_H

#include "io/gdal/drivers.h"
#include "map/map.h"

#include <gdal.h>

#define TAUT_UNDEFINED_CRS "Undefined cartesian SRS"

typedef struct {
    bool failed;
    taut_error failure; // The first.
    uint32_t warning_count;
    taut_warning_fn *warn; // May be NULL.
    void *warn_context;
    const char *path;  // Starts each warning.
    const char *alias; // What GDAL calls that file, if that would mean nothing to the user.
    // GDAL's configuration options for the session: names and values in turn, and then NULL.
    const char *const *settings;
    char **old_settings;
    taut_error last_warning;
    bool is_out_of_memory, wants_network; // What the first failure was.
} taut_gdal_session;

// The session serves the calling thread until it ends.
void taut_gdal_begin(taut_gdal_session *session);
void taut_gdal_end(taut_gdal_session *session);

// The error for a session that has failed while reading.
taut_status taut_gdal_read_failed(const taut_gdal_session *session, taut_error *error);

// Opens an input as GDAL_OF_VECTOR or GDAL_OF_RASTER, so that nothing is written beside it.
// `drivers` is NULL for any.
GDALDatasetH taut_gdal_open(const char *name, unsigned kind, const char *const *drivers);

// For a code, a URN, a "+proj" string or WKT, with x first. NULL if the text is none of these.
OGRSpatialReferenceH taut_gdal_reference(const char *text);

taut_status taut_gdal_set_crs(OGRSpatialReferenceH reference, taut_map *map, taut_error *error);

#endif
