// The work here is in the grid's pixels, with the shortcut along the x axis and its middle at 0.
#include "frame/clearance.h"

#include "frame/sites.h"

enum { MAX_SITES = 64 };

// With less clearance than this many pixels, a point of the shortcut is left to the rasteriser.
static const float LEAST_CLEARANCE = 1;

typedef struct {
    taut_site items[MAX_SITES];
    size_t count;
} site_list;

typedef struct {
    taut_chain_id chain;
    taut_point middle, direction; // On the map. The direction is scaled from map units to pixels.
    // A rival is a site of another chain within `radius` of the axis up to `half_length`.
    double half_length, radius;
    site_list rivals, own;
} surroundings;

static taut_point in_pixels(const surroundings *s, taut_point p) {
    const double x = p.x - s->middle.x, y = p.y - s->middle.y;
    return (taut_point){x * s->direction.x + y * s->direction.y,
                        y * s->direction.x - x * s->direction.y};
}

static bool clip_round_axis(const surroundings *s, double radius, taut_point *a, taut_point *b) {
    return taut_box_clip(taut_box_pad((taut_box){-s->half_length, 0, s->half_length, 0}, radius), a,
                         b);
}

// These two end the search when their list is full.
static bool add_rival(void *context, taut_point from, taut_point to, taut_chain_id chain) {
    surroundings *const s = context;
    taut_point a = in_pixels(s, from), b = in_pixels(s, to);
    if (!clip_round_axis(s, s->radius, &a, &b))
        return true;
    const taut_site site = taut_site_of(a, b, chain);
    const bool is_beyond_an_end =
        taut_min(a.x, b.x) > s->half_length || taut_max(a.x, b.x) < -s->half_length;
    if (!is_beyond_an_end || taut_site_distance_squared(&site, (float)copysign(s->half_length, a.x),
                                                        0) < s->radius * s->radius)
        s->rivals.items[s->rivals.count++] = site;
    return s->rivals.count < MAX_SITES;
}

static bool add_own(void *context, taut_point from, taut_point to, taut_chain_id chain) {
    surroundings *const s = context;
    taut_point a = in_pixels(s, from), b = in_pixels(s, to);
    if (chain == s->chain && clip_round_axis(s, s->radius + TAUT_STENCIL_MARGIN, &a, &b))
        s->own.items[s->own.count++] = taut_site_of(a, b, chain);
    return s->own.count < MAX_SITES;
}

static float distance_to(const site_list *sites, float x) {
    float least = FLT_MAX;
    for (size_t i = 0; i < sites->count; i++) {
        const float square = taut_site_distance_squared(&sites->items[i], x, 0);
        least = square < least ? square : least;
    }
    return sqrtf(least);
}

// Goes along the axis from `x` towards `end` for as long as there is clearance, and returns where
// it stopped. A step changes each distance by no more than its length, so half the clearance is
// safe.
static float end_of_clearance(const surroundings *s, float x, float end) {
    const float way = end > x ? 1 : -1;
    while ((end - x) * way > 0) {
        const float clearance =
            distance_to(&s->rivals, x) + TAUT_STENCIL_MARGIN - distance_to(&s->own, x);
        if (clearance < LEAST_CLEARANCE)
            return x;
        x += way * clearance / 2;
    }
    return end;
}

// A point of the shortcut is no farther from its own chain than its level, nor than the nearer end.
// The discs of that radius, less the margin, make a capsule that a rival has to enter.
bool taut_find_doubtful_stretch(const taut_lod *lod, taut_grid grid, taut_chain_id chain,
                                uint32_t vertex, taut_stretch *stretch) {
    const taut_rank rank = lod->ranks[vertex];
    const taut_point a = lod->topology->points[rank.before], b = lod->topology->points[rank.after];
    const double pixel = taut_grid_pixel(grid);
    const taut_point half = {(b.x - a.x) / 2, (b.y - a.y) / 2};
    const double to_end = taut_norm(lod->metric, half.x, half.y) / pixel,
                 reach = taut_min(rank.level / pixel, to_end);
    if (reach <= TAUT_STENCIL_MARGIN)
        return false;
    const double length = taut_norm(TAUT_METRIC_EUCLIDEAN, half.x, half.y) / pixel,
                 share = 1 - reach / to_end;
    surroundings s;
    s.chain = chain;
    s.middle = (taut_point){a.x + half.x, a.y + half.y};
    s.direction = (taut_point){half.x / pixel / length / pixel, half.y / pixel / length / pixel};
    s.half_length = share * length;
    s.radius = (reach - TAUT_STENCIL_MARGIN) * taut_metric_distortion(lod->metric);
    s.rivals.count = s.own.count = 0;
    const double width = share * fabs(half.x), height = share * fabs(half.y);
    const taut_box box = taut_box_pad((taut_box){s.middle.x - width, s.middle.y - height,
                                                 s.middle.x + width, s.middle.y + height},
                                      s.radius * pixel);
    const bool has_all_rivals = taut_visit_sites(lod, grid, box, chain, add_rival, &s);
    if (!s.rivals.count)
        return false;

    double last = length * (1 - TAUT_STENCIL_MARGIN / to_end), first = -last;
    if (has_all_rivals && lod->metric == TAUT_METRIC_EUCLIDEAN && length <= TAUT_LONGEST_RENDERED) {
        taut_visit_sites(lod, grid, taut_box_pad(box, TAUT_STENCIL_MARGIN * pixel), TAUT_NONE,
                         add_own, &s);
        const float start = end_of_clearance(&s, (float)first, (float)last);
        if (start == (float)last)
            return false;
        // A pixel more at each end, since a rasteriser may draw nothing for a shorter line.
        first = start - 1;
        last = end_of_clearance(&s, (float)last, start) + 1;
    }
    *stretch =
        (taut_stretch){{s.middle.x + half.x * first / length, s.middle.y + half.y * first / length},
                       {s.middle.x + half.x * last / length, s.middle.y + half.y * last / length},
                       reach};
    return true;
}
