// Opens rasters, and fits them into one grid.
#include "io/gdal/services.h"

#include "base/fingerprint.h"
#include "base/text.h"
#include "io/gdal/mosaic.h"
#include "io/gdal/session.h"
#include "taut/error.h"

#include <cpl_string.h>
#include <ogr_srs_api.h>

static const double SLACK = 0.02; // Cells that a file's corner may be off the grid.

typedef struct {
    const taut_read_options *options;
    taut_terrain *terrain;
    taut_mosaic *mosaic;
    taut_raster_grid grid;          // The first file's, turned.
    OGRSpatialReferenceH reference; // The first that any file names.
} builder;

GDALDatasetH taut_open_raster_dataset(const char *name) {
    taut_gdal_load_drivers();
    return taut_gdal_open(name, GDAL_OF_RASTER, NULL);
}

// GDAL reads some zips as they are, and any zip of one file through its virtual file system.
static GDALDatasetH open_file(const char *path, char **name) {
    *name = strdup(path);
    GDALDatasetH dataset = *name ? taut_open_raster_dataset(*name) : NULL;
    if (dataset || !*name || !taut_path_has_extension(path, ".zip"))
        return dataset;
    free(*name);
    *name = taut_format("/vsizip/{%s}", path);
    return *name ? taut_open_raster_dataset(*name) : NULL;
}

bool taut_gdal_is_raster(const char *path) {
    taut_gdal_session session = {0};
    taut_gdal_begin(&session);
    char *name;
    GDALDatasetH dataset = open_file(path, &name);
    bool is_raster = dataset;
    if (dataset) {
        const char *const driver[] = {GDALGetDriverShortName(GDALGetDatasetDriver(dataset)), NULL};
        GDALDatasetH vectors = taut_gdal_open(name, GDAL_OF_VECTOR, driver);
        is_raster = !vectors || !GDALDatasetGetLayerCount(vectors);
        if (vectors)
            GDALClose(vectors);
        GDALClose(dataset);
    }
    free(name);
    taut_gdal_end(&session);
    return is_raster;
}

// A netCDF or a GeoPackage may hold several rasters, each named by the end of GDAL's name for it.
static taut_status choose_raster(GDALDatasetH *dataset, const char *layer, char **name,
                                 taut_error *error) {
    taut_error names = {""};
    for (char **entry = GDALGetMetadata(*dataset, "SUBDATASETS"); entry && *entry; entry++) {
        const char *const value = strstr(*entry, "_NAME="), *const own = strrchr(*entry, ':');
        if (!value || !own)
            continue;
        taut_error_set(&names, "%s%s%s", names.message, *names.message ? ", " : "", own + 1);
        if (!layer || !EQUAL(own + 1, layer))
            continue;
        free(*name);
        if (!(*name = strdup(value + strlen("_NAME="))))
            return taut_out_of_memory(error);
        GDALClose(*dataset);
        *dataset = taut_open_raster_dataset(*name);
        if (*dataset && GDALGetRasterCount(*dataset))
            return TAUT_OK;
        break;
    }
    if (!*names.message)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "it has no band of heights; export it again");
    return TAUT_FAIL(error, TAUT_ERROR_INPUT, "it holds several rasters; pick one with `layer`: %s",
                     names.message);
}

// Of the eight ways to run through the cells, that which is most nearly east and then south.
static taut_raster_grid turned(taut_raster_grid grid) {
    const taut_point a = grid.column_step, b = grid.row_step;
    if (fabs(b.x) * hypot(a.x, a.y) > fabs(a.x) * hypot(b.x, b.y))
        grid = (taut_raster_grid){grid.rows, grid.columns, grid.corner, b, a};
    if (grid.column_step.x < 0) {
        grid.corner = taut_grid_to_map(&grid, grid.columns - 0.5, -0.5);
        grid.column_step = (taut_point){-grid.column_step.x, 0 - grid.column_step.y};
    }
    if (taut_cell_area(&grid) > 0) {
        grid.corner = taut_grid_to_map(&grid, -0.5, grid.rows - 0.5);
        grid.row_step = (taut_point){0 - grid.row_step.x, -grid.row_step.y};
    }
    return grid;
}

static bool place_file(const taut_raster_grid *grid, const taut_raster_grid *own,
                       taut_raster_file *file) {
    const double x = own->columns, y = own->rows;
    const taut_point first = taut_map_to_grid(grid, taut_grid_to_map(own, 0, 0)),
                     right = taut_map_to_grid(grid, taut_grid_to_map(own, x, 0)),
                     below = taut_map_to_grid(grid, taut_grid_to_map(own, 0, y));
    const double places[2][3] = {{first.x, right.x, below.x}, {first.y, right.y, below.y}};
    double ends[2][2];
    for (size_t axis = 0; axis < 2; axis++) {
        const double *const at = places[axis];
        const double start = round(at[0]), along = round((at[1] - at[0]) / x),
                     down = round((at[2] - at[0]) / y);
        if (!(fabs(at[0] - start) < SLACK && fabs(at[1] - start - along * x) < SLACK &&
              fabs(at[2] - start - down * y) < SLACK && fabs(along) + fabs(down) == 1 &&
              fabs(start) < 1e15))
            return false;
        file->first[axis] = (int64_t)start;
        file->along[axis] = (int64_t)along;
        file->down[axis] = (int64_t)down;
        ends[0][axis] = start;
        ends[1][axis] = start + along * (x - 1) + down * (y - 1);
    }
    file->box = taut_box_add(taut_box_at((taut_point){ends[0][0], ends[0][1]}),
                             (taut_point){ends[1][0], ends[1][1]});
    return !file->along[0] != !file->along[1];
}

static taut_status match_crs(builder *b, GDALDatasetH dataset, taut_error *error) {
    OGRSpatialReferenceH reference = GDALGetSpatialRef(dataset);
    const char *const leniency[] = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", NULL};
    if (!reference || (b->reference && OSRIsSameEx(reference, b->reference, leniency)))
        return TAUT_OK;
    if (b->reference)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "it is in %s, but the files before it are in %s; reproject it with "
                         "gdalwarp -t_srs",
                         OSRGetName(reference), OSRGetName(b->reference));
    b->reference = OSRClone(reference);
    return taut_gdal_set_crs(reference, b->terrain->label, error);
}

// Side files and the sources of a virtual raster count too.
static uint64_t add_fingerprint(uint64_t print, GDALDatasetH dataset, const char *layer) {
    char **const paths = GDALGetFileList(dataset);
    for (char **path = paths; path && *path; path++)
        print = taut_fingerprint_file(print, *path);
    CSLDestroy(paths);
    return layer ? taut_fingerprint(print, layer, strlen(layer)) : print;
}

static void note_layout(taut_raster_source *source, GDALRasterBandH band, bool is_transposed) {
    int width, height;
    GDALGetBlockSize(band, &width, &height);
    const uint32_t stripe = (uint32_t)(is_transposed ? height : width);
    // A block as it is stored, as it is decoded, and its mask.
    const size_t block = (size_t)width * (size_t)height *
                         (2 * (size_t)GDALGetDataTypeSizeBytes(GDALGetRasterDataType(band)) + 1);
    const size_t memory = block + TAUT_RASTER_CHUNK * (sizeof(double) + 1);
    source->stripe = stripe > source->stripe ? stripe : source->stripe;
    source->read_memory = memory > source->read_memory ? memory : source->read_memory;
}

static taut_status fit_file(builder *b, GDALDatasetH dataset, taut_raster_file *file,
                            taut_error *error) {
    const bool is_first = b->mosaic->files.count == 1;
    double t[6];
    const bool is_placed = GDALGetGeoTransform(dataset, t) == CE_None;
    if (!is_placed && !is_first)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "it does not say where it lies; add its world file, or leave it out");
    if (!is_placed)
        taut_warn(b->options->warn, b->options->warn_context,
                  "%s: it does not say where it lies, so coordinates count its cells", file->path);
    if (is_first && GDALGetRasterCount(dataset) > 1)
        taut_warn(b->options->warn, b->options->warn_context,
                  "%s: it has %d bands, and the first is taken for the heights", file->path,
                  GDALGetRasterCount(dataset));
    const taut_raster_grid own = {(uint32_t)GDALGetRasterXSize(dataset),
                                  (uint32_t)GDALGetRasterYSize(dataset),
                                  {t[0], t[3]},
                                  {t[1], t[4]},
                                  {t[2], t[5]}};
    if (is_first)
        b->grid = turned(own);
    TAUT_TRY(match_crs(b, dataset, error));
    if (!place_file(&b->grid, &own, file))
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "%s",
                         is_first ? "its cells have no usable size or place; set them with "
                                    "gdal_edit.py -a_ullr"
                                  : "its cells do not line up with those of the first file; "
                                    "resample the files into one with gdalwarp or gdalbuildvrt");
    note_layout(&b->terrain->source, GDALGetRasterBand(dataset, 1), file->along[0] == 0);
    b->terrain->fingerprint = add_fingerprint(b->terrain->fingerprint, dataset, b->options->layer);
    return TAUT_OK;
}

static taut_status add_file(builder *b, const char *path, taut_error *error) {
    if (!TAUT_PUSH(b->mosaic->files, (taut_raster_file){0}))
        return taut_out_of_memory(error);
    taut_raster_file *const file = &b->mosaic->files.items[b->mosaic->files.count - 1];
    taut_gdal_session session = {.warn = b->options->warn,
                                 .warn_context = b->options->warn_context,
                                 .path = path,
                                 .failure = {"no format that GDAL knows"}};
    taut_gdal_begin(&session);
    GDALDatasetH dataset = open_file(path, &file->dataset);
    taut_status status = TAUT_OK;
    if (!file->dataset || !(file->path = strdup(path)))
        status = taut_out_of_memory(error);
    else if (!dataset)
        status = TAUT_FAIL(error, TAUT_ERROR_INPUT,
                           "this is not a raster that can be read (%s); check it with gdalinfo",
                           session.failure.message);
    else if (!GDALGetRasterCount(dataset))
        status = choose_raster(&dataset, b->options->layer, &file->dataset, error);
    if (status == TAUT_OK)
        status = fit_file(b, dataset, file, error);
    if (dataset)
        GDALClose(dataset);
    taut_gdal_end(&session);
    return taut_error_prefix(error, status, path);
}

// Moves the grid's corner to that of all the files.
static taut_status frame_files(builder *b, taut_error *error) {
    taut_raster_file *const files = b->mosaic->files.items;
    const size_t count = b->mosaic->files.count;
    taut_box all = TAUT_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        all = taut_box_join(all, files[i].box);
    if (taut_box_longer_side(all) >= INT32_MAX)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "%s: the files lie %.3g cells apart; check where each lies with gdalinfo",
                         b->terrain->display_name, taut_box_longer_side(all));
    for (size_t i = 0; i < count; i++) {
        const taut_box box = files[i].box;
        files[i].box =
            (taut_box){box.x0 - all.x0, box.y0 - all.y0, box.x1 - all.x0, box.y1 - all.y0};
        files[i].first[0] -= (int64_t)all.x0;
        files[i].first[1] -= (int64_t)all.y0;
    }
    b->grid.corner = taut_grid_to_map(&b->grid, all.x0 - 0.5, all.y0 - 0.5);
    b->grid.columns = (uint32_t)(all.x1 - all.x0) + 1;
    b->grid.rows = (uint32_t)(all.y1 - all.y0) + 1;
    if (!taut_index_build(&b->mosaic->index, taut_box_items(files, sizeof *files), (uint32_t)count,
                          1))
        return taut_out_of_memory(error);
    return taut_terrain_set_grid(b->terrain, &b->grid, error);
}

static size_t cap_cache(size_t bytes) {
    const GIntBig before = GDALGetCacheMax64();
    GDALSetCacheMax64((GIntBig)bytes);
    return (size_t)before;
}

static void close_mosaic(void *state) {
    taut_mosaic *const mosaic = state;
    for (size_t i = 0; i < mosaic->idle_count; i++)
        GDALClose(mosaic->idle[i].dataset);
    for (size_t i = 0; i < mosaic->files.count; i++) {
        free(mosaic->files.items[i].path);
        free(mosaic->files.items[i].dataset);
    }
    free(mosaic->files.items);
    taut_index_free(&mosaic->index);
    pthread_mutex_destroy(&mosaic->lock);
    free(mosaic);
}

taut_status taut_gdal_open_mosaic(const char *const *paths, size_t count,
                                  const taut_read_options *options, taut_terrain *terrain,
                                  taut_error *error) {
    builder b = {options, terrain, .mosaic = taut_allocate(1, sizeof(taut_mosaic))};
    if (!b.mosaic)
        return taut_out_of_memory(error);
    pthread_mutex_init(&b.mosaic->lock, NULL);
    terrain->source =
        (taut_raster_source){taut_mosaic_read, cap_cache, close_mosaic, .state = b.mosaic};
    taut_status status = TAUT_OK;
    for (size_t i = 0; status == TAUT_OK && i < count; i++)
        status = add_file(&b, paths[i], error);
    if (b.reference)
        OSRRelease(b.reference);
    return status == TAUT_OK ? frame_files(&b, error) : status;
}
