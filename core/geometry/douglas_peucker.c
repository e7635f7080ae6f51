// Douglas-Peucker splits at the farthest vertex. On staircases, zigzags and spirals that is next to
// an end every time, which makes the work quadratic and the tree a list. So after a few lopsided
// splits in a row we take the farthest vertex of the middle half instead.
#include "geometry/douglas_peucker.h"

enum {
    SHORT_STRETCH = 32, // Too short for a lopsided split to matter.
    LOPSIDED = 8,       // A split is lopsided when one side has less than an eighth.
    PATIENCE = 4,       // Lopsided splits allowed, beyond one for each fair split.
};

taut_split taut_split_stretch(const taut_point *points, const taut_scaled_metric *metric,
                              taut_stretch stretch) {
    const taut_point *const own = points + stretch.before;
    const uint32_t length = stretch.after - stretch.before;
    const taut_farthest farthest =
        taut_metric_farthest(metric, own[0], own[length], own + 1, length - 1);
    uint32_t offset = 1 + (uint32_t)farthest.index, lopsided = stretch.lopsided;
    if (farthest.distance == 0) {
        offset = length / 2;
    } else if (length <= SHORT_STRETCH ||
               (offset >= length / LOPSIDED && length - offset >= length / LOPSIDED)) {
        lopsided -= lopsided > 0;
    } else if (lopsided < PATIENCE) {
        lopsided++;
    } else {
        offset = length / 4;
        offset +=
            (uint32_t)taut_metric_farthest(metric, own[0], own[length], own + offset, length / 2)
                .index;
    }
    return (taut_split){stretch,
                        {stretch.before, stretch.before + offset, lopsided},
                        {stretch.before + offset, stretch.after, lopsided},
                        farthest.distance};
}
