// The nested arrays that hold a geometry's positions. They may come before the type that gives them
// their meaning, so they are read first and judged afterwards.
#ifndef TAUT_IO_JSON_COORDINATES_H
#define TAUT_IO_JSON_COORDINATES_H

#include "io/json/scanner.h"

// An array of positions.
typedef struct {
    size_t first, count;
    bool is_first; // In the array round it, which makes it a polygon's shell.
} taut_json_path;

// All zeros is empty.
typedef struct {
    TAUT_ARRAY(taut_point) points;
    TAUT_ARRAY(double) z; // NaN where a position has none.
    TAUT_ARRAY(taut_json_path) paths;
    struct taut_json_nesting {
        uint32_t depth;       // Of the arrays round its numbers.
        uint32_t empty_depth; // Of its deepest empty array.
        bool has_values, has_z, is_uneven, lacks_number;
    } found;
    bool has_fourth_number; // In anything that has been read.
} taut_json_coordinates;

// TopoJSON's arcs, each a path.
typedef struct {
    taut_json_coordinates all;
    bool is_quantised;
    taut_point scale, shift;
    uint64_t used; // Positions, counting each use of an arc.
} taut_json_arcs;

// Reads the scanner's current value in place of what was there. With `arcs`, the innermost arrays
// hold the numbers of arcs, and each becomes a path.
taut_status taut_json_coordinates_read(taut_json_coordinates *c, taut_json_scanner *s,
                                       taut_json_arcs *arcs, taut_error *error);

// Fails unless all the numbers are in whole positions, inside `depth` arrays.
taut_status taut_json_coordinates_check(const taut_json_coordinates *c, uint32_t depth,
                                        taut_error *error);

// Applies the transform of the arcs, if they have one.
void taut_json_coordinates_transform(taut_json_coordinates *c, const taut_json_arcs *arcs);

void taut_json_coordinates_free(taut_json_coordinates *c);

taut_status taut_json_malformed(const char *fault, taut_error *error);

#endif
