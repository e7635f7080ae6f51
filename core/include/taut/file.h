// Reading and writing files.
//
// The first call that needs GDAL's drivers registers them all. Nothing else in the process changes
// unless you call taut_forbid_network. Without that, a file that GDAL reads can make it connect to
// any address, as far as your own settings of GDAL allow.
#ifndef TAUT_FILE_H
#define TAUT_FILE_H

#include "taut/map.h"

TAUT_BEGIN_DECLS

// Turns off GDAL's HTTP client, its remote file systems and its drivers for servers, so that no
// file can lead to a connection. This is for the whole process and for good, since GDAL opens some
// sources late and on threads of its own. GDAL is slow to start, so it takes effect only once the
// library has needed GDAL's drivers. Call it before other threads use GDAL.
void taut_forbid_network(void);

typedef struct taut_read_options {
    const char *layer; // Needed where the file has several; ignored where it has one.
    taut_warning_fn *warn;
    void *warn_context;
} taut_read_options;

taut_read_options taut_read_defaults(void);

// Reads a shapefile, GeoJSON, TopoJSON, CSV, GIS Cup text, any vector format that GDAL knows, or a
// zip or a folder with a map in it; "-" is GeoJSON, or another format of one file, on standard
// input. A file that cannot be read to its end is an error, never a smaller map.
taut_status taut_map_read(const char *path, const taut_read_options *options, taut_map **map,
                          taut_error *error);

typedef struct taut_write_options {
    bool replace; // Without it, an existing file is an error.
    taut_warning_fn *warn;
    void *warn_context;
} taut_write_options;

taut_write_options taut_write_defaults(void);

// Writes the format that the extension names; "-" is GeoJSON on standard output. The file appears
// whole or not at all, and what it cannot hold gets a warning or an error. These keep coordinates
// exactly and give the same bytes on every run: .shp, .geojson, .topojson, .gpkg, .fgb, .svg and
// .txt (GIS Cup). Other formats go through GDAL, which may round, and get a warning.
taut_status taut_map_write(const taut_map *map, const char *path, const taut_write_options *options,
                           taut_error *error);

// Writes `count` maps as a set: no file appears until all are complete.
taut_status taut_maps_write(const taut_map *const *maps, const char *const *paths, size_t count,
                            const taut_write_options *options, taut_error *error);

// Fails if taut_map_write knows no format by the extension of `path`.
taut_status taut_map_check_format(const char *path, taut_error *error);

// Writes `size` bytes, whole or not at all.
taut_status taut_file_write(const char *path, const void *bytes, size_t size,
                            const taut_write_options *options, taut_error *error);

// Fails as a write to `path` would if the file is in the way or its folder cannot be written.
// Call it before long work.
taut_status taut_file_check_output(const char *path, const taut_write_options *options,
                                   taut_error *error);

// For a program that is about to end, as on Ctrl-C: removes what any thread has half written. Every
// write then waits for ever, so none appears. Call it from a thread, not from a signal handler.
void taut_file_abandon_writes(void);

TAUT_END_DECLS

#endif
