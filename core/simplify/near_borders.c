// Looks for borders that were meant to be one. It looks at the result, which is small, and where
// twin lines still run side by side because each held the other back.
#include "simplify/stages.h"
#include "taut/error.h"
#include "taut/index.h"

enum { MAX_SAMPLES = 4096 };

static const double HAIR = 1e-3;          // Of a segment's length.
static const double TELLING_SHARE = 0.01; // Of the segments.
// Of the largest coordinate. A point that was computed to lie on a segment is measured within this.
static const double ROUNDING = 16 * DBL_EPSILON;

typedef struct {
    taut_box box;
    uint32_t from, to;
    taut_chain_id chain;
} segment;

typedef TAUT_ARRAY(segment) segment_list;

// What the sampled segments have beside them.
typedef struct {
    size_t samples;
    size_t apart, overlapping; // Twins with a gap, and those with none beyond rounding.
    double gap_sum;            // Of the first kind.
    double rounding;           // The most among the second.
} twin_tally;

static bool list_segments(const taut_topology *topology, const bool *kept, segment_list *list) {
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++)
        for (uint32_t from = taut_chain_first(topology, chain), to = from + 1;
             to <= taut_chain_last(topology, chain); to++) {
            if (!kept[to])
                continue;
            if (!TAUT_PUSH(*list, (segment){taut_box_add(taut_box_at(topology->points[from]),
                                                         topology->points[to]),
                                            from, to, chain}))
                return false;
            from = to;
        }
    return true;
}

static void count_twin(twin_tally *tally, double distance, taut_box both) {
    const double rounding =
        ROUNDING * taut_max(taut_max(-both.x0, both.x1), taut_max(-both.y0, both.y1));
    if (distance > rounding) {
        tally->apart++;
        tally->gap_sum += distance;
    } else {
        tally->overlapping++;
        tally->rounding = taut_max(tally->rounding, rounding);
    }
}

// A twin is a segment of another chain within a hair of both this one's quarter points.
static void look_for_twin(const taut_point *points, const segment_list *list,
                          const taut_index *index, segment s, twin_tally *tally) {
    const taut_point a = points[s.from], b = points[s.to];
    const taut_point probes[] = {{(3 * a.x + b.x) / 4, (3 * a.y + b.y) / 4},
                                 {(a.x + 3 * b.x) / 4, (a.y + 3 * b.y) / 4}};
    const double hair = HAIR * taut_box_longer_side(s.box);
    TAUT_EACH_NEAR (item, index, taut_box_pad(taut_box_at(probes[0]), hair)) {
        const segment other = list->items[*item];
        const double distance = taut_farthest_from(TAUT_METRIC_EUCLIDEAN, 1, points[other.from],
                                                   points[other.to], probes, 2)
                                    .distance;
        if (other.chain != s.chain && distance <= hair) {
            count_twin(tally, distance, taut_box_join(s.box, other.box));
            return;
        }
    }
}

static bool is_telling(size_t twins, size_t samples) {
    return twins > 1 && (double)twins > TELLING_SHARE * (double)samples;
}

// A snap that closes the gaps joins the overlapping borders too, so one warning is enough.
static void warn(const taut_simplify_options *options, const twin_tally *tally) {
    if (is_telling(tally->apart, tally->samples))
        taut_warn(options->warn, options->context,
                  "some borders run twice, about %.1g apart, and hold each other back; to join "
                  "them, give `snap` a larger distance than that",
                  tally->gap_sum / (double)tally->apart);
    else if (is_telling(tally->overlapping, tally->samples))
        taut_warn(options->warn, options->context,
                  "some borders lie on each other without sharing their vertices, and hold each "
                  "other back; to join them, give `snap` %g",
                  pow(10, ceil(log10(tally->rounding))));
}

bool taut_warn_of_near_borders(const taut_simplify_plan *plan, const bool *kept) {
    segment_list list = {0};
    taut_index index = {0};
    const bool ok = list_segments(plan->topology, kept, &list) &&
                    taut_index_build(&index, taut_box_items(list.items, sizeof(segment)),
                                     (uint32_t)list.count, plan->threads);
    twin_tally tally = {0};
    for (size_t i = 0; ok && i < list.count; i += 1 + list.count / MAX_SAMPLES, tally.samples++)
        look_for_twin(plan->topology->points, &list, &index, list.items[i], &tally);
    warn(plan->options, &tally);
    taut_index_free(&index);
    taut_free(list.items);
    return ok;
}
