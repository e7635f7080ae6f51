// How a taut_terrain is stored. A grid's cells stay with their source until they are read.
#ifndef TAUT_TERRAIN_TERRAIN_H
#define TAUT_TERRAIN_TERRAIN_H

#include "map/map.h"
#include "taut/terrain.h"
#include "terrain/tin.h"

// No terrain is this high or deep, but the numbers that files use for nodata are.
#define TAUT_ABSURD_HEIGHT 1e19

// What a read asks for. `heights` starts as all NaN, and its rows are ceil(columns / step) long.
typedef struct {
    taut_cells cells;
    uint32_t step;
    float *heights;
    uint64_t absurd_count; // The read adds the cells that have no height, though no mask says so.
} taut_reading;

typedef struct {
    taut_status (*read)(void *state, taut_reading *reading, taut_error *error); // Any thread.
    // NULL, or caps what is kept between reads, and returns the cap that held before.
    size_t (*cap_cache)(size_t bytes);
    void (*close)(void *state); // May be NULL.
    void *state;
    uint32_t stripe;    // Reading fewer columns than this at a time repeats work.
    size_t read_memory; // That one read may need beside its result.
} taut_raster_source;

struct taut_terrain {
    taut_map *label;      // Has the name, the coordinate system and the bounds, and no feature.
    char *display_name;   // What messages call it.
    uint64_t fingerprint; // Changes if the heights may have.
    taut_raster_grid grid;
    taut_raster_source source;
    bool is_tin;
    taut_tin tin;
};

// The caller fills in the rest. Free it with taut_terrain_free whatever this returns.
taut_status taut_terrain_create(const char *display_name, taut_terrain **terrain,
                                taut_error *error);

// Checks the grid, and sets it and the bounds.
taut_status taut_terrain_set_grid(taut_terrain *terrain, const taut_raster_grid *grid,
                                  taut_error *error);

// Passes `status` on, and after a failure frees the terrain and sets it to NULL.
taut_status taut_terrain_finish(taut_terrain **terrain, taut_status status);

// taut_terrain_read without its checks. Threads may call it at once.
taut_status taut_terrain_fill(const taut_terrain *terrain, taut_reading *reading,
                              taut_error *error);

// Positions on a grid count cells, and a cell's middle has whole numbers.
static inline taut_point taut_grid_to_map(const taut_raster_grid *grid, double column, double row) {
    const double u = column + 0.5, v = row + 0.5;
    return (taut_point){grid->corner.x + (u * grid->column_step.x + v * grid->row_step.x),
                        grid->corner.y + (u * grid->column_step.y + v * grid->row_step.y)};
}

// Of a cell. Negative for the usual raster, whose columns run east and whose rows run south.
static inline double taut_cell_area(const taut_raster_grid *grid) {
    return grid->column_step.x * grid->row_step.y - grid->column_step.y * grid->row_step.x;
}

static inline taut_point taut_map_to_grid(const taut_raster_grid *grid, taut_point p) {
    const double x = p.x - grid->corner.x, y = p.y - grid->corner.y, area = taut_cell_area(grid);
    return (taut_point){(x * grid->row_step.y - y * grid->row_step.x) / area - 0.5,
                        (y * grid->column_step.x - x * grid->column_step.y) / area - 0.5};
}

#endif
