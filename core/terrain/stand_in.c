// A grid in memory that stands in for a raster, such as a coarser reading of it.
#include "taut/error.h"
#include "terrain/terrain.h"

#include <string.h>

taut_status taut_terrain_blank_map(const taut_terrain *terrain, taut_map **map, taut_error *error) {
    const taut_crs crs = taut_terrain_crs(terrain);
    TAUT_TRY(taut_map_create(taut_terrain_name(terrain), map, error));
    return taut_map_set_crs(*map, &crs, error);
}

static taut_status relabel(taut_terrain *terrain, const taut_terrain *model,
                           const taut_raster_grid *grid, taut_error *error) {
    taut_free(terrain->display_name);
    terrain->display_name = strdup(model->display_name);
    if (!terrain->display_name)
        return taut_out_of_memory(error);
    taut_map_free(terrain->label);
    TAUT_TRY(taut_terrain_blank_map(model, &terrain->label, error));
    return taut_terrain_set_grid(terrain, grid, error);
}

taut_status taut_terrain_stand_in(const taut_terrain *model, const taut_raster_grid *grid,
                                  const float *heights, taut_terrain **terrain, taut_error *error) {
    TAUT_TRY(taut_terrain_from_grid(grid, heights, terrain, error));
    return taut_terrain_finish(terrain, relabel(*terrain, model, grid, error));
}
