// Chooses the tiers from what the features turned out to be.
#include "jobs/tile/ingest.h"

enum {
    LEAST_TIERS = 4,
    FREE_CROSSINGS = 1000, // Of blocks by lines, beyond one for each point.
    MOST_OCTAVES = 31,     // Of the largest coordinate over the finest tolerance.
    LEAST_LEVELS = 2,      // That a tier of contours shows.
    LEAST_SPACING = 12,    // Between its lines, on average, in tolerances: about 4 pixels.
};

// A half or less of the median length of a segment. The first tier then drops a good part of the
// vertices, and a block holds some thousands. A map mostly of points is taken to be evenly spread.
static int32_t finest_exponent(const taut_ingest *ingest, double side) {
    const uint64_t points = ingest->job->plan.report.points;
    uint64_t segments = 0, shorter = 0;
    for (size_t i = 1; i < TAUT_LENGTH_OCTAVES; i++)
        segments += ingest->lengths[i];
    if (2 * segments < points || !segments)
        return ilogb(side / sqrt(1 + (double)points)) - 4;
    int32_t octave = 1;
    while (2 * (shorter += ingest->lengths[octave]) < segments)
        octave++;
    return (octave + 1) / 2 - TAUT_LENGTH_OCTAVES / 4 - 1;
}

// The top tier's blocks are about as wide as the map.
static taut_pyramid choose_pyramid(const taut_ingest *ingest) {
    const uint32_t octaves = ingest->job->tiler->block_octaves;
    const taut_box box =
        taut_box_is_empty(ingest->bounds) ? (taut_box){0, 0, 1, 1} : ingest->bounds;
    const double largest = taut_max(taut_max(taut_max(-box.x0, box.x1), taut_max(-box.y0, box.y1)),
                                    1e-60),
                 side = taut_max(taut_box_longer_side(box), largest * 0x1p-20);
    // A segment is handed to every metatile that it crosses, so long ones must not cross too many.
    const double least_side = taut_max(
        ingest->length / (FREE_CROSSINGS + (double)ingest->job->plan.report.points), 1e-90);
    const int32_t top = ilogb(side) + 3 - (int32_t)octaves;
    const int32_t exponent = (int32_t)taut_clamp(
        finest_exponent(ingest, side),
        taut_max(ilogb(largest) - MOST_OCTAVES, ilogb(least_side) - (int32_t)octaves),
        top + 1 - LEAST_TIERS);
    return (taut_pyramid){exponent, (uint32_t)(top - exponent + 1), octaves};
}

// The least of 1, 2, 5, 10, 20... that spaces the lines out, while some levels are left.
static uint32_t level_step_for(const taut_contour_facts *contours, double tolerance) {
    uint32_t step = 1;
    for (uint32_t turn = 0; step * contours->area < LEAST_SPACING * tolerance * contours->length;
         turn++) {
        const uint32_t next = turn % 3 == 1 ? step / 2 * 5 : 2 * step;
        if (next * LEAST_LEVELS > contours->level_count)
            break;
        step = next;
    }
    return step;
}

void taut_plan_tiers(const taut_ingest *ingest, taut_tile_plan *plan) {
    const taut_contour_facts *const contours = &ingest->contours;
    const taut_contour_report *const traced = &plan->report.contours;
    const double own = traced->tolerance.value == 0 ? 0 : traced->height_tolerance;
    plan->pyramid = choose_pyramid(ingest);
    plan->is_in_degrees = ingest->frame && ingest->frame->degrees;
    plan->report.tiers = plan->pyramid.top;
    for (uint32_t tier = 0; tier < plan->pyramid.top; tier++) {
        const double tolerance = taut_pyramid_tolerance(plan->pyramid, tier);
        plan->tiers[tier] = (taut_tile_tier){tolerance, NAN, NAN, 1};
        if (plan->has_contours)
            plan->tiers[tier] =
                (taut_tile_tier){tolerance, contours->tolerance + tolerance,
                                 taut_min(own + taut_spread_within(&contours->spread, tolerance),
                                          contours->spread.whole),
                                 level_step_for(contours, tolerance)};
    }
}
