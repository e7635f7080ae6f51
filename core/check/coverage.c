// Reports gaps and overlaps. As with crossings, a set of features has as many new ones as it has
// more than before. But a sound simplification of a dirty map does change its regions: they merge
// where crossings vanish, and trade corners where one slides past another. So a region is never
// new if its vertices were on such regions before, or if old crossings alone made it.
#include "check/checker.h"

typedef struct {
    taut_point at;
    region_kind kind;
    double area; // Of its region.
} border_vertex;

typedef struct {
    const taut_checker *checker;
    const taut_regions *before, *after;
    border_vertex *borders; // The vertices of `before`, sorted.
} comparison;

// Regions of one class and key, from `first` up to `end`.
typedef struct {
    size_t first, end;
    size_t tangled, slivers;
} family;

static int compare_families(const region *a, const region *b) {
    const int order = (a->kind == REGION_OVERLAP) - (b->kind == REGION_OVERLAP);
    return order ? order : (a->key > b->key) - (a->key < b->key);
}

static int smallest_first(const void *left, const void *right) {
    const region *const a = left, *const b = right;
    if (compare_families(a, b))
        return compare_families(a, b);
    return a->area != b->area ? (a->area > b->area) - (a->area < b->area)
                              : taut_point_compare(a->at, b->at);
}

static int by_position(const void *left, const void *right) {
    const border_vertex *const a = left, *const b = right;
    return a->kind != b->kind ? (a->kind > b->kind) - (a->kind < b->kind)
                              : taut_point_compare(a->at, b->at);
}

static bool list_borders(comparison *c) {
    c->borders = taut_allocate(c->before->vertices.count, sizeof *c->borders);
    if (!c->borders)
        return false;
    for (size_t r = 0; r < c->before->list.count; r++) {
        const region *const old = &c->before->list.items[r];
        for (size_t i = old->first_vertex; i < old->first_vertex + old->vertex_count; i++)
            c->borders[i] = (border_vertex){c->before->vertices.items[i], old->kind, old->area};
    }
    qsort(c->borders, c->before->vertices.count, sizeof *c->borders, by_position);
    return true;
}

static const border_vertex *was_on(const comparison *c, size_t vertex, region_kind kind) {
    const border_vertex wanted = {c->after->vertices.items[vertex], kind, 0};
    return bsearch(&wanted, c->borders, c->before->vertices.count, sizeof wanted, by_position);
}

// A junction on its border does not make a region new, since an old crossing may have slid onto
// one.
static bool keeps_to_old_borders(const comparison *c, const region *r) {
    bool is_known = false;
    for (size_t i = r->first_vertex; i < r->first_vertex + r->vertex_count; i++) {
        if (r->kind == REGION_OVERLAP ? was_on(c, i, REGION_OVERLAP) != NULL
                                      : was_on(c, i, REGION_LAKE) || was_on(c, i, REGION_SLIVER))
            is_known = true;
        else if (taut_mesh_sole_path(&c->checker->after, c->after->vertices.items[i]) != TAUT_NONE)
            return false;
    }
    return is_known;
}

static bool touches_old_sliver(const comparison *c, const region *r) {
    for (size_t i = r->first_vertex; i < r->first_vertex + r->vertex_count; i++)
        if (was_on(c, i, REGION_SLIVER))
            return true;
    return false;
}

static bool is_old_tangle(const region *r) {
    return r->has_crossing && !r->has_new_crossing;
}

// The family of `member` in sorted regions, looking from `from` on.
static family family_of(const taut_regions *regions, const region *member, size_t from) {
    const region *const list = regions->list.items;
    while (from < regions->list.count && compare_families(&list[from], member) < 0)
        from++;
    family found = {from, from, 0, 0};
    for (; found.end < regions->list.count && !compare_families(&list[found.end], member);
         found.end++) {
        found.tangled += is_old_tangle(&list[found.end]);
        found.slivers += list[found.end].kind == REGION_SLIVER;
    }
    return found;
}

static taut_fault_kind fault_kind_of(const region *r) {
    return r->kind == REGION_OVERLAP ? TAUT_FAULT_OVERLAP : TAUT_FAULT_GAP;
}

static bool report(const taut_checker *checker, const region *r, bool is_new) {
    const size_t lesser = r->features[1] < r->features[0];
    return TAUT_PUSH(checker->check->faults,
                     (taut_fault){fault_kind_of(r), is_new, r->at, r->box, r->area,
                                  r->features[lesser], r->features[!lesser]});
}

// A sliver that opens onto an old lake makes one region with it. Only the change is the fault.
static region without_old_lake(const comparison *c, region r) {
    double lake = 0;
    size_t inland = r.first_vertex;
    for (size_t i = r.first_vertex; i < r.first_vertex + r.vertex_count; i++) {
        const border_vertex *const border = was_on(c, i, REGION_LAKE);
        if (!border)
            inland = i;
        else if (border->area < 2 * r.area)
            lake = taut_max(lake, border->area);
    }
    if (r.kind != REGION_OVERLAP && 2 * lake > r.area) {
        r.area = fabs(r.area - lake);
        r.at = c->after->vertices.items[inland];
    }
    return r;
}

static bool report_family(const comparison *c, family old, family now) {
    const size_t extra_tangles = now.tangled > old.tangled ? now.tangled - old.tangled : 0;
    const size_t had = old.end - old.first, has = now.end - now.first - extra_tangles;
    size_t surplus = has > had ? has - had : 0;
    for (size_t i = now.first; i < now.end; i++) {
        const region *const r = &c->after->list.items[i];
        if (r->features[1] == TAUT_NONE)
            continue;
        const bool is_new = surplus && !is_old_tangle(r) && !keeps_to_old_borders(c, r);
        surplus -= is_new;
        // A lake that has only grown thin is still a lake.
        const bool is_old_fault = r->kind == REGION_OVERLAP ||
                                  (r->kind == REGION_SLIVER &&
                                   (old.slivers || is_old_tangle(r) || touches_old_sliver(c, r)));
        const region shown = is_new ? without_old_lake(c, *r) : *r;
        if ((is_new || is_old_fault) && !report(c->checker, &shown, is_new))
            return false;
    }
    return true;
}

static void sort_regions(taut_regions *regions) {
    TAUT_SORT(regions->list, smallest_first);
}

static bool report_changes(comparison *c) {
    bool ok = list_borders(c);
    for (family old = {0}, now = {0}; ok && now.end < c->after->list.count;) {
        const region *const member = &c->after->list.items[now.end];
        old = family_of(c->before, member, old.end);
        now = family_of(c->after, member, now.end);
        ok = report_family(c, old, now);
    }
    return ok;
}

bool taut_checker_coverage(taut_checker *checker) {
    taut_check *const check = checker->check;
    for (size_t i = 0; i < checker->regions_before.list.count; i++) {
        const region *const r = &checker->regions_before.list.items[i];
        if (r->kind == REGION_LAKE)
            continue;
        check->tallies[fault_kind_of(r)].in_original++;
        if (!check->simplified && !report(checker, r, false))
            return false;
    }
    if (!check->simplified)
        return true;
    sort_regions(&checker->regions_before);
    sort_regions(&checker->regions_after);
    comparison c = {checker, &checker->regions_before, &checker->regions_after, NULL};
    const bool ok = report_changes(&c);
    taut_free(c.borders);
    return ok;
}
