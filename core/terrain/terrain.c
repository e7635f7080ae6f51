#include "terrain/terrain.h"

#include "base/fingerprint.h"
#include "base/text.h"
#include "taut/box.h"
#include "taut/error.h"

#include <string.h>

taut_status taut_terrain_create(const char *display_name, taut_terrain **terrain,
                                taut_error *error) {
    *terrain = taut_allocate(1, sizeof **terrain);
    if (!*terrain || !((*terrain)->display_name = strdup(display_name)))
        return taut_out_of_memory(error);
    const char *const name = taut_path_name(display_name);
    char stem[256];
    snprintf(stem, sizeof stem, "%.*s", (int)(taut_path_extension(name) - name), name);
    return taut_map_create(stem, &(*terrain)->label, error);
}

taut_status taut_terrain_finish(taut_terrain **terrain, taut_status status) {
    if (status != TAUT_OK) {
        taut_terrain_free(*terrain);
        *terrain = NULL;
    }
    return status;
}

void taut_terrain_free(taut_terrain *terrain) {
    if (!terrain)
        return;
    if (terrain->source.close)
        terrain->source.close(terrain->source.state);
    taut_tin_free(&terrain->tin);
    taut_map_free(terrain->label);
    TAUT_FREE(terrain->display_name, terrain);
}

taut_status taut_terrain_set_grid(taut_terrain *terrain, const taut_raster_grid *grid,
                                  taut_error *error) {
    const double right = grid->columns - 0.5, bottom = grid->rows - 0.5;
    const taut_point corners[] = {grid->corner, taut_grid_to_map(grid, right, -0.5),
                                  taut_grid_to_map(grid, -0.5, bottom),
                                  taut_grid_to_map(grid, right, bottom)};
    if (!grid->columns || !grid->rows || grid->columns > INT32_MAX || grid->rows > INT32_MAX ||
        !(fabs(taut_cell_area(grid)) > 1e-60) ||
        taut_check_coordinates(corners, TAUT_COUNT_OF(corners), NULL) != TAUT_OK)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "%s: its cells have no usable size or place; set them with gdal_edit.py "
                         "-a_ullr",
                         terrain->display_name);
    terrain->grid = *grid;
    terrain->label->bounds = taut_box_of(corners, TAUT_COUNT_OF(corners));
    terrain->fingerprint = taut_fingerprint(terrain->fingerprint, grid, sizeof *grid);
    return TAUT_OK;
}

typedef struct {
    const float *heights;
    uint32_t columns;
} array_source;

static taut_status read_array(void *state, taut_reading *reading, taut_error *error) {
    (void)error;
    const array_source *const array = state;
    const taut_cells cells = reading->cells;
    float *next = reading->heights;
    for (size_t row = 0; row < cells.rows; row += reading->step)
        for (size_t column = 0; column < cells.columns; column += reading->step, next++) {
            const float z =
                array->heights[(cells.row + row) * array->columns + cells.column + column];
            *next = fabsf(z) < TAUT_ABSURD_HEIGHT ? z : NAN;
            reading->absurd_count += fabsf(z) >= TAUT_ABSURD_HEIGHT;
        }
    return TAUT_OK;
}

static taut_status borrow_grid(taut_terrain *terrain, const taut_raster_grid *grid,
                               const float *heights, taut_error *error) {
    TAUT_TRY(taut_terrain_set_grid(terrain, grid, error));
    array_source *const array = taut_allocate(1, sizeof *array);
    if (!array)
        return taut_out_of_memory(error);
    *array = (array_source){heights, grid->columns};
    terrain->source = (taut_raster_source){read_array, .close = free, .state = array};
    terrain->fingerprint = taut_fingerprint(terrain->fingerprint, heights,
                                            (size_t)grid->columns * grid->rows * sizeof *heights);
    return TAUT_OK;
}

taut_status taut_terrain_from_grid(const taut_raster_grid *grid, const float *heights,
                                   taut_terrain **terrain, taut_error *error) {
    const taut_status status = taut_terrain_create("terrain", terrain, error);
    return taut_terrain_finish(
        terrain, status == TAUT_OK ? borrow_grid(*terrain, grid, heights, error) : status);
}

static taut_status copy_triangles(taut_terrain *terrain, const taut_map *map, taut_error *error) {
    const taut_crs crs = taut_map_crs(map);
    terrain->is_tin = true;
    terrain->label->bounds = map->bounds;
    terrain->fingerprint = taut_fingerprint(
        taut_fingerprint(0, map->points.items, map->points.count * sizeof(taut_point)),
        map->z.items, map->z.count * sizeof(double));
    TAUT_TRY(taut_map_set_crs(terrain->label, &crs, error));
    return taut_tin_build(map, &terrain->tin, error);
}

taut_status taut_terrain_from_triangles(const taut_map *map, taut_terrain **terrain,
                                        taut_error *error) {
    const taut_status status = taut_terrain_create(map->name, terrain, error);
    return taut_terrain_finish(terrain,
                               status == TAUT_OK ? copy_triangles(*terrain, map, error) : status);
}

const char *taut_terrain_name(const taut_terrain *terrain) {
    return taut_map_name(terrain->label);
}

taut_crs taut_terrain_crs(const taut_terrain *terrain) {
    return taut_map_crs(terrain->label);
}

taut_box taut_terrain_bounds(const taut_terrain *terrain) {
    return taut_map_bounds(terrain->label);
}

const taut_raster_grid *taut_terrain_grid(const taut_terrain *terrain) {
    return terrain->is_tin ? NULL : &terrain->grid;
}

size_t taut_terrain_cap_cache(const taut_terrain *terrain, size_t bytes) {
    return terrain->source.cap_cache ? terrain->source.cap_cache(bytes) : bytes;
}

taut_status taut_terrain_fill(const taut_terrain *terrain, taut_reading *reading,
                              taut_error *error) {
    const size_t step = reading->step, count = ((reading->cells.columns + step - 1) / step) *
                                               ((reading->cells.rows + step - 1) / step);
    for (size_t i = 0; i < count; i++)
        reading->heights[i] = NAN;
    return count ? terrain->source.read(terrain->source.state, reading, error) : TAUT_OK;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the reading writes to `heights`.
taut_status taut_terrain_read(const taut_terrain *terrain, taut_cells cells, uint32_t step,
                              float *heights, taut_error *error) {
    if (terrain->is_tin || !step ||
        (uint64_t)cells.column + cells.columns > terrain->grid.columns ||
        (uint64_t)cells.row + cells.rows > terrain->grid.rows)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "%s: ask for cells inside its grid, with a step of 1 or more",
                         terrain->display_name);
    return taut_terrain_fill(terrain, &(taut_reading){cells, step, heights, 0}, error);
}
