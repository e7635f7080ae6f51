#include "base/text.h"
#include "io/gdal/services.h"
#include "taut/error.h"
#include "taut/tiles.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// So that GDAL, which is slow to start, is not asked about them.
static bool is_named_as_a_map(const char *path) {
    static const char *const extensions[] = {".shp",      ".geojson", ".json",
                                             ".topojson", ".fgb",     ".taut"};
    for (size_t i = 0; i < TAUT_COUNT_OF(extensions); i++)
        if (taut_path_has_extension(path, extensions[i]))
            return true;
    return false;
}

// Some rasters are folders. A pipe would be used up, and any other name might be an address.
static bool is_on_disk(const char *path) {
    struct stat about;
    errno = EINVAL;
    return stat(path, &about) == 0 && access(path, R_OK) == 0 &&
           (S_ISREG(about.st_mode) || S_ISDIR(about.st_mode));
}

bool taut_file_is_raster(const char *path) {
    return !is_named_as_a_map(path) && is_on_disk(path) && !taut_file_is_tiles(path) &&
           taut_gdal_is_raster(path);
}

static taut_status read_triangles(const char *path, const taut_read_options *options,
                                  taut_terrain **terrain, taut_error *error) {
    taut_map *map;
    TAUT_TRY(taut_map_read(path, options, &map, error));
    const taut_status status = taut_terrain_from_triangles(map, terrain, error);
    taut_map_free(map);
    return taut_error_prefix(error, status, path);
}

static bool is_named_as_a_raster(const char *path) {
    static const char *const extensions[] = {".tif", ".tiff", ".hgt", ".asc",
                                             ".img", ".nc",   ".dem"};
    for (size_t i = 0; i < TAUT_COUNT_OF(extensions); i++)
        if (taut_path_has_extension(path, extensions[i]))
            return true;
    return false;
}

taut_status taut_terrain_open(const char *const *paths, size_t count,
                              const taut_read_options *options, taut_terrain **terrain,
                              taut_error *error) {
    const taut_read_options chosen = options ? *options : taut_read_defaults();
    *terrain = NULL;
    if (!count)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "name at least one file of terrain");
    if (count == 1 && !is_named_as_a_raster(*paths) && !taut_file_is_raster(*paths))
        return read_triangles(*paths, &chosen, terrain, error);
    for (size_t i = 0; i < count; i++)
        if (!is_on_disk(paths[i]))
            return TAUT_FAIL(error, TAUT_ERROR_INPUT, "%s: %s; check the name and its permissions",
                             paths[i], strerror(errno));
    const taut_status status = taut_terrain_create(*paths, terrain, error);
    return taut_terrain_finish(
        terrain,
        status == TAUT_OK ? taut_gdal_open_mosaic(paths, count, &chosen, *terrain, error) : status);
}
