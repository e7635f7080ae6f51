// The ground's normals, for shaders/relief.frag to light. Slopes are scaled to a fixed mean, so a
// polder shows as well as the Alps, and the units of heights need not be known.
#include "model/relief.h"
#include "taut/array.h"
#include "taut/box.h"

static const double MEAN_SLOPE = 0.42;

// Along one axis, from the neighbours that have a height.
static double rise(float before, float here, float after) {
    if (isnan(before) || isnan(after))
        return isnan(after) ? (isnan(before) ? 0 : (double)here - before) : (double)after - here;
    return ((double)after - before) / 2;
}

// `shrink` is the length on the ground of a unit of x, in units of y.
static taut_point slope_at(const taut_raster_grid *grid, const float *heights, uint32_t column,
                           uint32_t row, double shrink) {
    const float *const at = heights + (size_t)row * grid->columns + column;
    const double across =
                     rise(column ? at[-1] : NAN, *at, column + 1 < grid->columns ? at[1] : NAN),
                 down = rise(row ? *(at - grid->columns) : NAN, *at,
                             row + 1 < grid->rows ? at[grid->columns] : NAN);
    const taut_point u = grid->column_step, v = grid->row_step;
    const double area = u.x * v.y - u.y * v.x;
    return (taut_point){(across * v.y - down * u.y) / (area * shrink),
                        (down * u.x - across * v.x) / area};
}

static double shrink_at(const taut_raster_grid *grid, uint32_t row, bool lonlat) {
    const double latitude = grid->corner.y + (row + 0.5) * grid->row_step.y;
    return lonlat ? taut_max(cos(latitude * M_PI / 180), 0.05) : 1;
}

typedef struct {
    double lowest, highest, mean_slope;
} survey;

// Level ground, such as a sea, is left out of the mean.
static survey survey_heights(const taut_raster_grid *grid, const float *heights, bool lonlat) {
    survey s = {INFINITY, -INFINITY, 0};
    double sloping = 0;
    for (uint32_t row = 0; row < grid->rows; row++) {
        const double shrink = shrink_at(grid, row, lonlat);
        for (uint32_t column = 0; column < grid->columns; column++) {
            const float height = heights[(size_t)row * grid->columns + column];
            if (isnan(height))
                continue;
            const taut_point slope = slope_at(grid, heights, column, row, shrink);
            s.lowest = taut_min(s.lowest, height);
            s.highest = taut_max(s.highest, height);
            s.mean_slope += sqrt(slope.x * slope.x + slope.y * slope.y);
            sloping += slope.x != 0 || slope.y != 0;
        }
    }
    s.mean_slope = sloping > 0 ? s.mean_slope / sloping : 1;
    return s;
}

static uint8_t byte_of(double share) {
    return (uint8_t)(UINT8_MAX * taut_clamp(share, 0, 1) + 0.5);
}

relief_texel *shade_heights(const taut_raster_grid *grid, const float *heights, bool lonlat) {
    relief_texel *const texels = taut_allocate((size_t)grid->columns * grid->rows, sizeof *texels);
    const survey s = survey_heights(grid, heights, lonlat);
    const double up = s.mean_slope / MEAN_SLOPE,
                 range = s.highest > s.lowest ? s.highest - s.lowest : 1;
    for (uint32_t row = 0; texels && row < grid->rows; row++) {
        const double shrink = shrink_at(grid, row, lonlat);
        for (uint32_t column = 0; column < grid->columns; column++) {
            const size_t cell = (size_t)row * grid->columns + column;
            if (isnan(heights[cell]))
                continue;
            const taut_point slope = slope_at(grid, heights, column, row, shrink);
            const double scale = 0.5 / sqrt(slope.x * slope.x + slope.y * slope.y + up * up);
            texels[cell] =
                (relief_texel){byte_of(0.5 - scale * slope.x), byte_of(0.5 - scale * slope.y),
                               byte_of((heights[cell] - s.lowest) / range), UINT8_MAX};
        }
    }
    return texels;
}
