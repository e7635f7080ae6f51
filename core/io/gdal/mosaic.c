// Reads cells from the files of a mosaic.
#include "io/gdal/mosaic.h"

#include "io/gdal/session.h"
#include "taut/error.h"

#include <string.h>

// Of one file, the ends left out.
typedef struct {
    int64_t x0, y0, x1, y1;
} window;

typedef struct {
    const taut_raster_file *file;
    taut_reading *reading;
    GDALRasterBandH band, mask; // `mask` is NULL if every cell counts.
    double scale, offset;
    bool has_signed_bytes; // Before 3.7, GDAL reads them as unsigned, and does not mask `gap`.
    double gap;
    double *values;
    uint8_t *counts; // Whether each value does.
} reader;

static GDALDatasetH take_dataset(taut_mosaic *mosaic, uint32_t file) {
    GDALDatasetH dataset = NULL;
    pthread_mutex_lock(&mosaic->lock);
    for (size_t i = mosaic->idle_count; !dataset && i-- > 0;)
        if (mosaic->idle[i].file == file) {
            dataset = mosaic->idle[i].dataset;
            memmove(mosaic->idle + i, mosaic->idle + i + 1,
                    (--mosaic->idle_count - i) * sizeof *mosaic->idle);
        }
    pthread_mutex_unlock(&mosaic->lock);
    return dataset ? dataset : taut_open_raster_dataset(mosaic->files.items[file].dataset);
}

static void give_back(taut_mosaic *mosaic, taut_open_raster raster) {
    GDALDatasetH oldest = NULL;
    pthread_mutex_lock(&mosaic->lock);
    if (mosaic->idle_count == TAUT_IDLE_RASTERS) {
        oldest = mosaic->idle[0].dataset;
        memmove(mosaic->idle, mosaic->idle + 1, --mosaic->idle_count * sizeof *mosaic->idle);
    }
    mosaic->idle[mosaic->idle_count++] = raster;
    pthread_mutex_unlock(&mosaic->lock);
    if (oldest)
        GDALClose(oldest);
}

static int64_t least(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static taut_box box_of(taut_cells cells) {
    return (taut_box){cells.column, cells.row, cells.column + (cells.columns - 1.0),
                      cells.row + (cells.rows - 1.0)};
}

// The file's own cells that the reading covers.
static window window_of(const taut_raster_file *file, taut_cells cells) {
    const taut_box asked = box_of(cells);
    const double ends[2][2] = {
        {taut_max(asked.x0, file->box.x0), taut_max(asked.y0, file->box.y0)},
        {taut_min(asked.x1, file->box.x1), taut_min(asked.y1, file->box.y1)}};
    int64_t x[2], y[2];
    for (size_t i = 0; i < 2; i++) {
        const int64_t column = (int64_t)ends[i][0] - file->first[0],
                      row = (int64_t)ends[i][1] - file->first[1];
        x[i] = column * file->along[0] + row * file->along[1];
        y[i] = column * file->down[0] + row * file->down[1];
    }
    return (window){least(x[0], x[1]), least(y[0], y[1]), 1 - least(-x[0], -x[1]),
                    1 - least(-y[0], -y[1])};
}

// Where a file's cell is in the reading, before the step, on one axis.
static int64_t place_of(const reader *r, size_t axis, int64_t x, int64_t y) {
    return r->file->first[axis] + x * r->file->along[axis] + y * r->file->down[axis] -
           (axis ? r->reading->cells.row : r->reading->cells.column);
}

static bool is_row_wanted(const reader *r, int64_t y) {
    return place_of(r, r->file->down[1] != 0, 0, y) % r->reading->step == 0;
}

// `first` is where the row starts in `values`. Cells with no height leave what lies under them.
static void store_row(const reader *r, window w, int64_t y, size_t first) {
    const int64_t step = r->reading->step, width = (r->reading->cells.columns + step - 1) / step;
    int64_t x = w.x0;
    while (x < w.x1 && place_of(r, r->file->along[1] != 0, x, y) % step)
        x++;
    const int64_t stride = r->file->along[0] + r->file->along[1] * width;
    int64_t target = place_of(r, 1, x, y) / step * width + place_of(r, 0, x, y) / step;
    float *const heights = r->reading->heights;
    uint64_t absurd = 0;
    for (; x < w.x1; x += step, target += stride) {
        const size_t at = first + (size_t)(x - w.x0);
        const bool is_negative = r->has_signed_bytes && r->values[at] > INT8_MAX;
        const double value = r->values[at] - (is_negative ? 256 : 0),
                     z = value * r->scale + r->offset;
        if ((r->mask && !r->counts[at]) || (is_negative && value == r->gap))
            continue;
        if (fabs(z) < TAUT_ABSURD_HEIGHT)
            heights[target] = (float)z;
        else
            absurd++;
    }
    r->reading->absurd_count += absurd;
}

static bool read_chunk(const reader *r, window w) {
    while (w.y0 < w.y1 && !is_row_wanted(r, w.y0))
        w.y0++;
    if (w.y0 == w.y1)
        return true;
    const int x = (int)w.x0, y = (int)w.y0, width = (int)(w.x1 - w.x0), height = (int)(w.y1 - w.y0);
    if (GDALRasterIO(r->band, GF_Read, x, y, width, height, r->values, width, height, GDT_Float64,
                     0, 0) != CE_None ||
        (r->mask && GDALRasterIO(r->mask, GF_Read, x, y, width, height, r->counts, width, height,
                                 GDT_Byte, 0, 0) != CE_None))
        return false;
    for (int64_t row = w.y0; row < w.y1; row += r->reading->step)
        store_row(r, w, row, (size_t)((row - w.y0) * width));
    return true;
}

// Goes through the file's own blocks in their order, so that a small cache is enough.
static bool read_window(const reader *r, window w, window *failed) {
    int block_width, block_height;
    GDALGetBlockSize(r->band, &block_width, &block_height);
    const int64_t across = least(block_width < 256 ? 256 : block_width, TAUT_RASTER_CHUNK),
                  rows = TAUT_RASTER_CHUNK / least(across, w.x1 - w.x0),
                  down = block_height < rows ? rows / block_height * block_height : block_height;
    for (int64_t top = w.y0, bottom; top < w.y1; top = bottom) {
        bottom = least((top / down + 1) * down, w.y1);
        for (int64_t left = w.x0, right; left < w.x1; left = right) {
            right = least((left / across + 1) * across, w.x1);
            for (int64_t y = top; y < bottom; y += rows) {
                *failed = (window){left, y, right, least(y + rows, bottom)};
                if (!read_chunk(r, *failed))
                    return false;
            }
        }
    }
    return true;
}

static void describe_band(reader *r) {
    const char *const type = GDALGetMetadataItem(r->band, "PIXELTYPE", "IMAGE_STRUCTURE");
    int has_gap;
    const double gap = GDALGetRasterNoDataValue(r->band, &has_gap);
    r->mask = GDALGetMaskFlags(r->band) & GMF_ALL_VALID ? NULL : GDALGetMaskBand(r->band);
    r->scale = GDALGetRasterScale(r->band, NULL);
    r->offset = GDALGetRasterOffset(r->band, NULL);
    r->has_signed_bytes =
        GDALGetRasterDataType(r->band) == GDT_Byte && type && EQUAL(type, "SIGNEDBYTE");
    r->gap = has_gap ? gap : NAN;
}

static taut_status read_file(taut_mosaic *mosaic, uint32_t file, reader *r, taut_error *error) {
    taut_gdal_session session = {.failure = {"it has changed or gone"}};
    taut_gdal_begin(&session);
    r->file = &mosaic->files.items[file];
    window failed = {0};
    GDALDatasetH dataset = take_dataset(mosaic, file);
    r->band = dataset ? GDALGetRasterBand(dataset, 1) : NULL;
    if (r->band)
        describe_band(r);
    // A virtual raster reports a missing source, and then reads it as zeros.
    const bool ok = r->band && read_window(r, window_of(r->file, r->reading->cells), &failed) &&
                    !session.failed;
    if (dataset)
        give_back(mosaic, (taut_open_raster){file, dataset});
    taut_gdal_end(&session);
    if (ok)
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                     "%s: near column %lld, row %lld: cannot read it (%s); copy or export it again",
                     r->file->path, (long long)failed.x0, (long long)failed.y0,
                     session.failure.message);
}

static bool find_files(const taut_mosaic *mosaic, taut_cells cells, taut_indices *files) {
    taut_search search;
    taut_search_start(&search, &mosaic->index, box_of(cells));
    for (taut_item_run run; taut_search_next_leaf(&search, &run);)
        for (const uint32_t *file = run.first; file < run.end; file++)
            if (taut_box_overlaps(mosaic->files.items[*file].box, search.box) &&
                !TAUT_PUSH(*files, *file))
                return false;
    taut_indices_sort(files);
    return true;
}

taut_status taut_mosaic_read(void *mosaic, taut_reading *reading, taut_error *error) {
    taut_indices files = {0};
    reader r = {.reading = reading,
                .values = malloc(TAUT_RASTER_CHUNK * sizeof *r.values),
                .counts = malloc(TAUT_RASTER_CHUNK)};
    taut_status status = r.values && r.counts && find_files(mosaic, reading->cells, &files)
                             ? TAUT_OK
                             : taut_out_of_memory(error);
    for (size_t i = 0; status == TAUT_OK && i < files.count; i++)
        status = read_file(mosaic, files.items[i], &r, error);
    free(files.items);
    free(r.values);
    free(r.counts);
    return status;
}
