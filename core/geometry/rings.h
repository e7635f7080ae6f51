// Which way rings run, and what lies inside them.
#ifndef TAUT_GEOMETRY_RINGS_H
#define TAUT_GEOMETRY_RINGS_H

#include "taut/measure.h"

// Whether the point is inside the ring or on it, exactly. The ring need not repeat its first point.
bool taut_ring_holds(const taut_point *points, size_t count, taut_point p);

// Ring i is points starts[i] up to starts[i + 1]. Sets shell_of[i] to i for a shell, and for a hole
// to its shell. Only containment counts, since files get the winding wrong: a ring directly inside
// a shell is a hole. False when memory runs out.
bool taut_nest_rings(const taut_point *points, const uint32_t *starts, uint32_t count,
                     uint32_t *shell_of);

#endif
