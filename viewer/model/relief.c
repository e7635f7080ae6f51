#include "model/relief.h"

#include "options/levels.h"
#include "options/messages.h"
#include "taut/array.h"
#include "taut/box.h"

enum { BAND_ROWS = 64 }; // Rows of the raster that are read between two reports of progress.
// GDAL's default cache, a twentieth of all memory, is of no use to a single pass.
enum { CACHE_BYTES = 128 << 20 };

typedef struct {
    uint32_t step;
    taut_raster_grid grid;
    float *heights;
} reading;

static uint32_t cells_along(uint32_t side, uint32_t step) {
    return (side - 1) / step + 1;
}

static taut_point grid_place(const taut_raster_grid *grid, double column, double row) {
    return (taut_point){grid->corner.x + column * grid->column_step.x + row * grid->row_step.x,
                        grid->corner.y + column * grid->column_step.y + row * grid->row_step.y};
}

// Each height that is read stays where it is, in the middle of a larger cell.
static taut_raster_grid coarser_grid(const taut_raster_grid *grid, uint32_t step) {
    return (taut_raster_grid){cells_along(grid->columns, step),
                              cells_along(grid->rows, step),
                              grid_place(grid, (1.0 - step) / 2, (1.0 - step) / 2),
                              {step * grid->column_step.x, step * grid->column_step.y},
                              {step * grid->row_step.x, step * grid->row_step.y}};
}

static uint32_t step_for_cells(const taut_raster_grid *grid, double most) {
    uint32_t step = (uint32_t)taut_max(sqrt((double)grid->columns * grid->rows / most), 1);
    while ((double)cells_along(grid->columns, step) * cells_along(grid->rows, step) > most)
        step++;
    return step;
}

static taut_status read_heights(const taut_terrain *terrain, progress_sink progress, reading *r,
                                taut_error *error) {
    const taut_raster_grid *const whole = taut_terrain_grid(terrain);
    r->grid = coarser_grid(whole, r->step);
    free(r->heights);
    r->heights = taut_allocate((size_t)r->grid.columns * r->grid.rows, sizeof *r->heights);
    if (!r->heights)
        return taut_out_of_memory(error);
    for (uint32_t row = 0; row < r->grid.rows; row += BAND_ROWS) {
        const uint32_t rows = r->grid.rows - row < BAND_ROWS ? r->grid.rows - row : BAND_ROWS;
        const taut_cells band = {0, row * r->step, whole->columns, (rows - 1) * r->step + 1};
        report_progress(progress, "reading the terrain", (double)row / r->grid.rows);
        TAUT_TRY(taut_terrain_read(terrain, band, r->step,
                                   r->heights + (size_t)row * r->grid.columns, error));
    }
    return TAUT_OK;
}

// How many levels are below the height, plus a constant that cancels in differences. The list must
// be sorted.
static double levels_below(const taut_contour_options *options, double interval, double height) {
    if (!options->level_count)
        return floor((height - options->base) / interval);
    size_t low = 0, high = options->level_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (options->levels[middle] < height)
            low = middle + 1;
        else
            high = middle;
    }
    return (double)low;
}

// A raw contour has a vertex wherever its level lies between two neighbouring heights.
static double estimate_vertices(const reading *r, const taut_contour_options *options) {
    enum { ROW_STRIDE = 7, USUAL_LEVELS = 40 };
    const size_t columns = r->grid.columns;
    double lowest = INFINITY, highest = -INFINITY, count = 0;
    for (size_t i = 0; i < columns * r->grid.rows; i++)
        if (!isnan(r->heights[i])) {
            lowest = taut_min(lowest, r->heights[i]);
            highest = taut_max(highest, r->heights[i]);
        }
    const double interval =
        options->interval > 0 ? options->interval : (highest - lowest) / USUAL_LEVELS;
    // Too many levels are for taut_contour to refuse; no coarser reading would help.
    if (!(highest > lowest) || (highest - lowest) / interval > TAUT_MAX_LEVELS)
        return 0;
    for (size_t row = 0; row + 1 < r->grid.rows; row += ROW_STRIDE)
        for (size_t i = row * columns; i + 1 < (row + 1) * columns; i++)
            for (size_t side = 0; side < 2; side++) {
                const float here = r->heights[i], next = r->heights[i + (side ? columns : 1)];
                if (!isnan(here) && !isnan(next))
                    count += fabs(levels_below(options, interval, here) -
                                  levels_below(options, interval, next));
            }
    return ROW_STRIDE * count;
}

static taut_status read_within_limits(const taut_terrain *terrain,
                                      const taut_contour_options *options, relief_limits limits,
                                      progress_sink progress, reading *r, taut_error *error) {
    r->step = step_for_cells(taut_terrain_grid(terrain), limits.cells);
    for (;;) {
        TAUT_TRY(read_heights(terrain, progress, r, error));
        const double excess = estimate_vertices(r, options) / limits.vertices;
        if (excess <= 1 || r->grid.columns <= 2 || r->grid.rows <= 2)
            return TAUT_OK;
        // Vertices fall with the step on smooth ground, and with its square on noise.
        r->step = (uint32_t)ceil(r->step * taut_min(sqrt(excess), 2));
    }
}

static taut_status make_net(const taut_terrain *terrain, const taut_raster_grid *grid,
                            taut_map **mesh, taut_error *error) {
    taut_point nodes[RELIEF_MESH][RELIEF_MESH];
    for (uint32_t row = 0; row < RELIEF_MESH; row++)
        for (uint32_t column = 0; column < RELIEF_MESH; column++)
            nodes[row][column] =
                grid_place(grid, 0.5 + (grid->columns - 1.0) * column / (RELIEF_MESH - 1),
                           0.5 + (grid->rows - 1.0) * row / (RELIEF_MESH - 1));
    const taut_part line = {TAUT_PART_LINE, sizeof nodes / sizeof **nodes, *nodes, NULL, NULL};
    TAUT_TRY(taut_terrain_blank_map(terrain, mesh, error));
    TAUT_TRY(taut_map_add_feature(*mesh, NULL, error));
    return taut_map_add_part(*mesh, &line, error);
}

static taut_status trace(const taut_terrain *terrain, const reading *heights,
                         const taut_contour_options *options, relief *r, taut_map **contours,
                         taut_error *error) {
    taut_terrain *in_memory;
    taut_contour_report report;
    TAUT_TRY(taut_terrain_stand_in(terrain, &heights->grid, heights->heights, &in_memory, error));
    const taut_status status = taut_contour(in_memory, options, contours, &report, error);
    taut_terrain_free(in_memory);
    TAUT_TRY(status);
    r->interval = options->level_count ? 0 : report.interval;
    return make_net(terrain, &heights->grid, &r->mesh, error);
}

static void warn_of_step(const taut_terrain *terrain, uint32_t step) {
    const taut_raster_grid *const grid = taut_terrain_grid(terrain);
    taut_warn(print_warning, NULL,
              "%s: its contours would not fit in memory, so these are of one row and column in %u "
              "of its %u by %u; `taut contour` uses every cell",
              taut_terrain_name(terrain), step, grid->columns, grid->rows);
}

taut_status relief_make(const taut_terrain *terrain, const view_arguments *args,
                        relief_limits limits, progress_sink progress, relief *r,
                        taut_map **contours, taut_error *error) {
    taut_contour_options options = taut_contour_defaults();
    options.tolerance = (taut_length){0};
    options.height_tolerance = 0;
    options.threads = args->common.threads;
    options.progress = progress.report;
    options.context = progress.context;
    options.warn = print_warning;
    reading heights = {0};
    taut_status status = read_contour_levels(&args->levels, &options, error);
    if (status == TAUT_OK) {
        taut_doubles_sort((double *)options.levels, options.level_count);
        const size_t cache = taut_terrain_cap_cache(terrain, CACHE_BYTES);
        status = read_within_limits(terrain, &options, limits, progress, &heights, error);
        taut_terrain_cap_cache(terrain, cache);
    }
    if (status == TAUT_OK)
        status = trace(terrain, &heights, &options, r, contours, error);
    if (status == TAUT_OK) {
        r->step = heights.step;
        r->columns = heights.grid.columns;
        r->rows = heights.grid.rows;
        r->texels = shade_heights(&heights.grid, heights.heights, taut_terrain_crs(terrain).lonlat);
        status = r->texels ? TAUT_OK : taut_out_of_memory(error);
    }
    if (status == TAUT_OK && r->step > 1)
        warn_of_step(terrain, r->step);
    free(heights.heights);
    free((void *)options.levels);
    return status;
}

void relief_free(relief *r) {
    free(r->texels);
    taut_map_free(r->mesh);
}
