// Measures how well a frame keeps to the Voronoi regions of the original chains, from coordinates
// alone. It shares only the spatial index with the library.
#ifndef TESTS_COMPLIANCE_H
#define TESTS_COMPLIANCE_H

#include "taut/taut.h"

typedef struct {
    size_t vertices, shortcuts;
    // Those with a point on screen that is over two pixels nearer to another chain than to its own,
    // and so over a pixel beyond the border of its region.
    size_t trespassing;
} compliance;

compliance compliance_of(const taut_topology *topology, const taut_drawing *drawing,
                         const taut_view *view);

#endif
