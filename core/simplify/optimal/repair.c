// Douglas-Peucker bounds only the Hausdorff error. Links that double back too far are split, and
// then, as Saalfeld does, so are the links that cover a restored vertex.
#include "simplify/optimal/measure.h"
#include "simplify/optimal/steps.h"

#include <string.h>

typedef struct {
    const taut_simplify_plan *plan;
    const taut_links *links; // As they were when the round began.
    bool *kept;
    taut_indices restored; // In this round.
    taut_probe probe;
} repairer;

// This is not Douglas-Peucker: the link is split to make it shorter, whether or not any vertex is
// far from it. So the split is always in the middle half, which bounds the recursion at 75 calls.
static bool split(repairer *r, uint32_t from, uint32_t to, double tolerance) {
    const taut_point *const points = r->plan->topology->points;
    const uint32_t margin = (to - from + 3) / 4, first = from + margin;
    const taut_farthest farthest = taut_metric_farthest(&r->plan->metric, points[from], points[to],
                                                        points + first, to - margin - first + 1);
    const uint32_t vertex = first + (uint32_t)farthest.index;
    r->kept[vertex] = true;
    return TAUT_PUSH(r->restored, vertex) &&
           (taut_shortcut_fits(r->plan, from, vertex, tolerance) ||
            split(r, from, vertex, tolerance)) &&
           (taut_shortcut_fits(r->plan, vertex, to, tolerance) || split(r, vertex, to, tolerance));
}

static bool split_link(repairer *r, const taut_link *link) {
    return split(r, link->from, link->to, r->plan->tolerances[link->owner]);
}

static bool split_misfits(repairer *r) {
    for (size_t i = 0; i < r->links->list.count; i++) {
        const taut_link *const link = &r->links->list.items[i];
        if (!taut_shortcut_fits(r->plan, link->from, link->to, r->plan->tolerances[link->owner]) &&
            !split_link(r, link))
            return false;
    }
    return true;
}

static bool split_blocked(repairer *r) {
    for (size_t i = 0; i < r->links->list.count; i++) {
        const taut_link *const link = &r->links->list.items[i];
        r->probe.first = link->from;
        r->probe.last = link->to;
        r->probe.work = INT64_MAX;
        if (taut_link_is_shortcut(link) && !taut_probe_link(&r->probe, link) &&
            (r->probe.out_of_memory || !split_link(r, link)))
            return false;
    }
    return true;
}

// Among nested lines each split causes the next, which would otherwise take a round apiece.
static bool follow_splits(repairer *r) {
    const taut_point *const points = r->plan->topology->points;
    for (size_t i = 0; i < r->restored.count; i++) {
        const taut_point p = points[r->restored.items[i]];
        TAUT_EACH_NEAR (item, &r->links->index, taut_box_at(p)) {
            const taut_link *const link = &r->links->list.items[*item];
            if (taut_box_holds(link->box, p) &&
                !memchr(r->kept + link->from + 1, true, link->to - link->from - 1) &&
                taut_link_covers(points, link, p) && !split_link(r, link))
                return false;
        }
    }
    return true;
}

bool taut_optimal_repair(const taut_simplify_plan *plan, taut_obstacles *obstacles, bool *kept) {
    repairer r = {plan, &obstacles->links, kept, .probe.obstacles = obstacles};
    bool ok = taut_obstacles_update(obstacles, kept, plan->threads) && split_misfits(&r);
    while (ok && r.restored.count) {
        r.restored.count = 0;
        ok = taut_obstacles_update(obstacles, kept, plan->threads) && split_blocked(&r) &&
             follow_splits(&r);
    }
    taut_sequence_free(&r.probe.sequence);
    taut_free(r.restored.items);
    return ok;
}
