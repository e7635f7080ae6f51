// The places where a vertex lies on another segment without being one of its ends.
//
// A shortcut between two points of one segment would run along it, and yet its triangle may be
// empty. The segment cannot go while a vertex lies on it, so such a shortcut is barred for good.
#ifndef TAUT_LOD_TOUCHES_H
#define TAUT_LOD_TOUCHES_H

#include "taut/index.h"
#include "topology/topology.h"

typedef struct {
    uint32_t vertex;
    uint32_t segment; // From this vertex to the next.
} taut_touch;

typedef struct {
    TAUT_ARRAY(taut_touch) list; // By vertex.
    bool *is_touching;           // For each vertex of a chain.
} taut_touches;

// `index` is over the topology's points. False when memory runs out; free the result either way.
bool taut_touches_find(const taut_topology *topology, const taut_index *index, int32_t threads,
                       taut_touches *touches);
void taut_touches_free(taut_touches *touches);

// Whether one of the two vertices touches a segment on which the other lies too.
bool taut_touches_bar(const taut_touches *touches, const taut_point *points, uint32_t a,
                      uint32_t b);

#endif
