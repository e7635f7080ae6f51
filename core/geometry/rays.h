// Casts a ray to the right from each of many points at once, and gives each the exclusive or of the
// keys of the segments that it crosses. A ray passes just above a vertex at its own height, and
// starts just right of a segment that its point is on.
#ifndef TAUT_GEOMETRY_RAYS_H
#define TAUT_GEOMETRY_RAYS_H

#include "base/array.h"
#include "taut/index.h"

// A segment, as the rays that start wholly to its left see it.
typedef struct {
    uint64_t key;
    uint32_t low, high; // It spans the rays of these rows, `high` left out.
    uint32_t earlier;   // In its column, plus one.
} ray_barrier;

typedef struct {
    double value;
    uint32_t ray;
} ray_coordinate;

typedef struct {
    const taut_point *starts;
    uint32_t count;
    uint64_t *keys;
    ray_coordinate *by_x, *by_y;
    taut_index index;
    uint64_t *changes;      // For each place in the index, a key for all rays from there on.
    uint32_t *last_barrier; // For each count of rays to the left, the last barrier there, plus one.
    TAUT_ARRAY(ray_barrier) barriers;
} taut_rays;

// These return false when memory runs out. Free the rays either way. `keys` has an entry for each
// start, which is combined with the result and is complete once the rays are finished.
bool taut_rays_start(taut_rays *rays, const taut_point *starts, uint64_t *keys, uint32_t count);
bool taut_rays_add(taut_rays *rays, const taut_point *line, uint32_t count, uint64_t key);
bool taut_rays_finish(taut_rays *rays);
void taut_rays_free(taut_rays *rays);

// Whether one ray crosses one line an odd number of times.
bool taut_ray_is_odd(taut_point start, const taut_point *line, uint32_t count);

#endif
