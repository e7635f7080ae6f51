// Takes the parts of a map onto the grid of a zoom. What is straight in the map is bent as
// Mercator bends it, and what passes the antimeridian comes out at the other side.
#ifndef TAUT_IO_PMTILES_PROJECTOR_H
#define TAUT_IO_PMTILES_PROJECTOR_H

#include "io/pmtiles/georeference.h"
#include "io/pmtiles/primitives.h"

// Set the first members, and leave zeros in the rest.
typedef struct {
    taut_mercator *mercator; // Borrowed, as is the georeference.
    const taut_georeference *georeference;
    taut_box window; // In map units. Nothing outside it is projected.
    double width;    // Of the world, in steps of the grid.
    taut_box box;    // In those steps. Nothing outside it is kept.

    bool has_lost_points; // Some vertex was beyond the world's edge, or had no place at all.
    taut_primitives pieces;
    taut_path vertices, path;
} taut_projector;

void taut_projector_free(taut_projector *projector);

// Adds the primitives that a part gives. False when memory runs out.
bool taut_project_part(taut_projector *projector, const taut_part *part, taut_primitive_tag tag,
                       taut_primitives *primitives);

#endif
