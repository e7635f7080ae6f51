#include "contour/spread.h"

double taut_spread_within(const taut_height_spread *spread, double distance) {
    for (int32_t octave = 0; distance > 0 && octave < TAUT_SPREAD_OCTAVES; octave++)
        if (distance * spread->cells_a_unit <= ldexp(1, octave))
            return taut_min(spread->by_octave[octave], spread->whole);
    return distance > 0 ? spread->whole : 0;
}

// Makes each value the least or greatest of itself and its three later neighbours, or of every
// `step`th such. NaN counts only where there is nothing else.
static void widen(float *lows, float *highs, size_t stride, size_t columns, size_t rows,
                  size_t step) {
    for (size_t y = 0; y * step + 1 < rows; y++)
        for (size_t x = 0; x * step + 1 < columns; x++) {
            const size_t at = step * (y * stride + x),
                         others[] = {at + 1, at + stride, at + stride + 1};
            float low = lows[at], high = highs[at];
            for (size_t i = 0; i < 3; i++) {
                low = lows[others[i]] < low ? lows[others[i]] : low;
                high = highs[others[i]] > high ? highs[others[i]] : high;
            }
            lows[y * stride + x] = low;
            highs[y * stride + x] = high;
        }
}

// Two points that are at most a square apart lie in a group of two by two squares.
static double widest_group(const float *lows, const float *highs, size_t stride, size_t side) {
    double widest = 0;
    for (size_t y = 0; y + 1 < side; y++)
        for (size_t at = y * stride; at + 1 < y * stride + side; at++) {
            const double low = taut_min(taut_min(lows[at], lows[at + 1]),
                                        taut_min(lows[at + stride], lows[at + stride + 1])),
                         high = taut_max(taut_max(highs[at], highs[at + 1]),
                                         taut_max(highs[at + stride], highs[at + stride + 1]));
            widest = taut_max(widest, high - low);
        }
    return widest;
}

bool taut_spread_of_patch(const taut_patch *patch, double spreads[TAUT_SPREAD_OCTAVES]) {
    const size_t count = (size_t)patch->columns * patch->rows;
    float *const lows = patch->heights, *const highs = taut_allocate(count, sizeof *highs);
    if (!highs)
        return false;
    for (size_t i = 0; i < count; i++) {
        highs[i] = isnan(lows[i]) ? -INFINITY : lows[i];
        lows[i] = isnan(lows[i]) ? INFINITY : lows[i];
    }
    for (size_t octave = 0, side = patch->columns - 1; octave < TAUT_SPREAD_OCTAVES; octave++) {
        widen(lows, highs, patch->columns, side + !octave, side + !octave, octave ? 2 : 1);
        side /= octave ? 2 : 1;
        spreads[octave] = widest_group(lows, highs, patch->columns, side);
    }
    taut_free(highs);
    return true;
}
