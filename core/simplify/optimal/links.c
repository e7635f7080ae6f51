#include "simplify/optimal/links.h"

#include "geometry/swept.h"

bool taut_links_add(taut_links *links, const taut_point *points, const bool *kept, uint32_t first,
                    uint32_t last, uint32_t owner) {
    for (uint32_t from = first, to = first + 1; to <= last; to++) {
        if (to < last && !kept[to])
            continue;
        taut_link link = taut_link_of(points, from, to);
        link.owner = owner;
        if (!TAUT_PUSH(links->list, link))
            return false;
        from = to;
    }
    return true;
}

bool taut_links_index(taut_links *links, int32_t threads) {
    return taut_index_build(&links->index, taut_box_items(links->list.items, sizeof(taut_link)),
                            (uint32_t)links->list.count, threads);
}

bool taut_links_overlap(const taut_links *links, taut_box box) {
    TAUT_EACH_NEAR (item, &links->index, box)
        if (taut_box_overlaps(links->list.items[*item].box, box))
            return true;
    return false;
}

void taut_links_free(taut_links *links) {
    taut_free(links->list.items);
    taut_index_free(&links->index);
    *links = (taut_links){0};
}

bool taut_link_covers(const taut_point *points, const taut_link *link, taut_point p) {
    return taut_link_is_shortcut(link) && taut_box_holds(link->box, p) &&
           !taut_point_equal(p, points[link->from]) && !taut_point_equal(p, points[link->to]) &&
           taut_is_swept(taut_loop_winding(points + link->from, link->to - link->from + 1, p));
}

static bool runs_along(const taut_point *points, const taut_link *link, const taut_link *other) {
    return taut_link_is_shortcut(link) && taut_runs_along(points[link->from], points[link->to],
                                                          points[other->from], points[other->to]);
}

bool taut_links_run_together(const taut_point *points, const taut_link *a, const taut_link *b) {
    return runs_along(points, a, b) || runs_along(points, b, a);
}

bool taut_links_conflict(const taut_point *points, const taut_link *a, const taut_link *b) {
    return taut_box_overlaps(a->box, b->box) &&
           (taut_link_covers(points, a, points[b->from]) ||
            taut_link_covers(points, a, points[b->to]) ||
            taut_link_covers(points, b, points[a->from]) ||
            taut_link_covers(points, b, points[a->to]) || taut_links_run_together(points, a, b));
}
