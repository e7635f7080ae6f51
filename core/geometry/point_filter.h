// A few hundred points in 16 bits a coordinate, to be filtered many at a time. Rounding keeps their
// order, so a point in a box always comes through, and one just outside it may.
#ifndef TAUT_GEOMETRY_POINT_FILTER_H
#define TAUT_GEOMETRY_POINT_FILTER_H

#include "taut/box.h"

enum { TAUT_POINT_FILTER_SIZE = 384 };

typedef struct {
    bool is_portable; // Does without the processor's wider vectors, with the same results.
    uint32_t count;
    uint32_t points[TAUT_POINT_FILTER_SIZE];
    // Set by taut_point_filter_load.
    taut_box window;
    double scale;
    uint32_t middle_number;
    int16_t x[TAUT_POINT_FILTER_SIZE], y[TAUT_POINT_FILTER_SIZE], number[TAUT_POINT_FILTER_SIZE];
} taut_point_filter;

// Takes the positions of the points whose numbers the caller has listed. Later boxes must lie in
// `window`. Skipping works for the numbers within 32,000 of `middle_number`.
void taut_point_filter_load(taut_point_filter *filter, const taut_point *positions, taut_box window,
                            uint32_t middle_number);

// Lists, in order, the points that may be in `box` and not numbered from `skip_first` to
// `skip_last`, and returns how many. `found` has room for all.
uint32_t taut_point_filter_select(const taut_point_filter *filter, const taut_box *box,
                                  uint32_t skip_first, uint32_t skip_last, uint32_t *found);

#endif
