#include "frame/sites.h"

typedef struct {
    const taut_lod *lod;
    uint32_t tier;
    double pixel;
    taut_box box;
    taut_chain_id skipped;
    taut_site_fn *visit;
    void *context;
} site_search;

// Visits the piece's lines as the search's tier has them. The piece may be of a finer tier.
static bool visit_piece(const site_search *s, const taut_tier *tier, const taut_tier_piece *piece) {
    if (piece->chain == s->skipped || !taut_box_overlaps(piece->box, s->box))
        return true;
    const taut_point *const points = s->lod->topology->points;
    const uint32_t *const vertices = tier->vertices.items + piece->first;
    const bool is_finer = tier != &s->lod->tiers[s->tier];
    taut_point from = points[vertices[0]];
    for (uint32_t i = 1; i < piece->count; i++) {
        if (is_finer && s->lod->tier_of[vertices[i]] < s->tier)
            continue;
        const taut_point to = points[vertices[i]];
        if (taut_box_overlaps(taut_box_add(taut_box_at(from), to), s->box) &&
            !s->visit(s->context, from, to, piece->chain))
            return false;
        from = to;
    }
    return true;
}

static bool visit_tier(const site_search *s) {
    const taut_tier *const tier = &s->lod->tiers[s->tier];
    taut_search search;
    taut_item_run run;
    for (taut_search_start(&search, &tier->index, s->box); taut_search_next_leaf(&search, &run);)
        for (; run.first < run.end; run.first++)
            if (!visit_piece(s, tier, &tier->pieces.items[*run.first]))
                return false;
    return true;
}

static bool visit_dot(const site_search *s, taut_box box) {
    const taut_point centre = taut_box_centre(box);
    return !taut_box_holds(s->box, centre) || s->visit(s->context, centre, centre, TAUT_NONE);
}

// A chain whose top tier is finer than the search's is down to the vertices that always stay.
static bool visit_settled_chain(const site_search *s, taut_chain_id chain) {
    const taut_chain_root *const root = &s->lod->roots[chain];
    if (root->top_tier >= s->tier || !taut_box_overlaps(root->box, s->box))
        return true;
    if (taut_box_longer_side(root->box) <= s->pixel)
        return visit_dot(s, root->box);
    const taut_tier *const tier = &s->lod->tiers[root->top_tier];
    bool goes_on = true;
    for (uint32_t i = 0; goes_on && i < root->piece_count; i++)
        goes_on = visit_piece(s, tier, &tier->pieces.items[root->first_piece + i]);
    return goes_on;
}

static bool visit_point(const site_search *s, uint32_t point) {
    return visit_dot(s, taut_box_at(taut_topology_points(s->lod->topology).items[point]));
}

// A node of the index that fits in a pixel is one dot, however many items are below it.
static inline bool visit_indexed(const site_search *s, const taut_index *index,
                                 bool (*visit_item)(const site_search *, uint32_t)) {
    taut_search search;
    taut_index_node node;
    bool goes_on = true;
    for (taut_search_start(&search, index, s->box); goes_on && taut_search_next(&search, &node);) {
        const taut_box box = taut_index_box(index, node);
        if (taut_box_longer_side(box) <= s->pixel)
            goes_on = visit_dot(s, box);
        else if (node.height)
            taut_search_enter(&search, node);
        else
            for (taut_item_run run = taut_index_items(index, node); goes_on && run.first < run.end;
                 run.first++)
                goes_on = visit_item(s, *run.first);
    }
    return goes_on;
}

bool taut_visit_sites(const taut_lod *lod, taut_grid grid, taut_box box, taut_chain_id skipped,
                      taut_site_fn *visit, void *context) {
    const double pixel = taut_grid_pixel(grid);
    const site_search s = {lod, taut_tier_within(lod, pixel), pixel, box, skipped, visit, context};
    return visit_tier(&s) && visit_indexed(&s, &lod->chain_index, visit_settled_chain) &&
           visit_indexed(&s, &lod->point_index, visit_point);
}
