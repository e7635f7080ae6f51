// Measures how far each vertex is from its feature in the other map, and how areas changed.
// Each feature gets an index of its own, so that no search wades through its neighbours.
#include "check/checker.h"

#include "check/nearest.h"
#include "geometry/rings.h"
#include "geometry/scaled_metric.h"

#include <float.h>

enum { FEW_SEGMENTS = 24 }; // Quicker to try than to index.

typedef struct {
    double distance;
    taut_point at;
    bool strays;
} extreme;

// One of the two maps.
typedef struct {
    const taut_mesh *mesh;
    float *deviations; // For each point.
    bool *is_shared;   // For each point: it is known to be a vertex of the other map's feature.
    extreme *worst;    // For each path.
} side;

typedef struct taut_deviation_state {
    taut_scaled_metric metric;
    double tolerance;
    side sides[2];
} deviation_state;

// A feature's segments. A point is a segment of no length.
typedef struct {
    TAUT_ARRAY(mesh_edge) edges;
    TAUT_ARRAY(taut_box) boxes;
    taut_index index;
    uint32_t last; // The one that was nearest last time.
} target;

static bool build_target(target *t, const taut_mesh *mesh, taut_feature feature) {
    for (uint32_t p = 0; p < feature.part_count; p++) {
        const mesh_path path = mesh->paths.items[feature.first_part + p];
        const uint32_t step = path.count > 1;
        for (uint32_t i = path.first; i + step < path.first + path.count; i++)
            if (!TAUT_PUSH(t->edges, (mesh_edge){i, i + step}) ||
                !TAUT_PUSH(t->boxes, taut_box_of(mesh->points + i, 1 + step)))
                return false;
    }
    return t->edges.count <= FEW_SEGMENTS ||
           taut_index_build(&t->index, taut_box_items(t->boxes.items, sizeof(taut_box)),
                            (uint32_t)t->edges.count, 1);
}

static void measure_path(const deviation_state *g, const side *from, const side *to,
                         uint32_t number, target *t) {
    const mesh_path path = from->mesh->paths.items[number];
    extreme *const worst = &from->worst[number];
    nearest_edge search = {.points = to->mesh->points, .edges = t->edges.items, .item = t->last};
    for (uint32_t i = path.first; i < path.first + path.count; i++) {
        if (!t->edges.count)
            from->deviations[i] = NAN;
        if (!t->edges.count || from->is_shared[i])
            continue;
        const taut_point p = search.from = from->mesh->points[i];
        search.x_scale = taut_metric_x_scale(&g->metric, taut_box_at(p));
        taut_find_nearest_edge(&search, t->index.count ? &t->index : NULL,
                               (uint32_t)t->edges.count);
        const mesh_edge edge = t->edges.items[search.item];
        const taut_point a = search.points[edge.a], b = search.points[edge.b];
        to->is_shared[edge.a] |= taut_point_equal(p, a);
        to->is_shared[edge.b] |= taut_point_equal(p, b);
        const double distance = sqrt(search.squared) * g->metric.scale;
        // A vertex at exactly the tolerance must not fail by the rounding of this measurement.
        const double rounding =
            8 * DBL_EPSILON * (fabs(a.x - b.x) + fabs(a.y - b.y) + sqrt(search.squared));
        worst->strays |= distance - rounding * g->metric.scale > g->tolerance;
        from->deviations[i] = (float)distance;
        if (distance > worst->distance)
            *worst = (extreme){distance, p, worst->strays};
    }
    t->last = search.item;
}

static bool is_all_shared(const side *s, taut_feature feature) {
    for (uint32_t p = 0; p < feature.part_count; p++) {
        const mesh_path path = s->mesh->paths.items[feature.first_part + p];
        bool *const is_shared = s->is_shared + path.first;
        if (mesh_path_is_closed(s->mesh, &path))
            is_shared[0] = is_shared[path.count - 1] = is_shared[0] || is_shared[path.count - 1];
        for (uint32_t i = 0; i < path.count; i++)
            if (!is_shared[i])
                return false;
    }
    return true;
}

static double area_of(const taut_mesh *mesh, taut_feature feature) {
    double area = 0;
    for (uint32_t p = 0; p < feature.part_count; p++) {
        const mesh_path path = mesh->paths.items[feature.first_part + p];
        if (taut_part_is_ring(path.kind))
            area += fabs(taut_ring_area(mesh->points + path.first, path.count)) *
                    (path.kind == TAUT_PART_HOLE ? -1 : 1);
    }
    return area;
}

bool taut_checker_measure_feature(const taut_checker *checker, size_t feature) {
    const deviation_state *const g = checker->deviation_state;
    const taut_check *const check = checker->check;
    taut_feature_change *const change = &check->changes[feature];
    const taut_feature forms[] = {check->original->features.items[feature],
                                  change->partner == TAUT_NO_FEATURE
                                      ? (taut_feature){0}
                                      : check->simplified->features.items[change->partner]};
    change->area_before = area_of(g->sides[0].mesh, forms[0]);
    change->area_after = area_of(g->sides[1].mesh, forms[1]);
    bool ok = true;
    for (size_t s = 0; ok && s < 2; s++) {
        const side *const from = &g->sides[s], *const to = &g->sides[!s];
        if (is_all_shared(from, forms[s]))
            continue;
        target t = {0};
        ok = build_target(&t, to->mesh, forms[!s]);
        for (uint32_t i = 0; ok && i < forms[s].part_count; i++) {
            const uint32_t path = forms[s].first_part + i;
            measure_path(g, from, to, path, &t);
            change->deviation = taut_max(change->deviation, from->worst[path].distance);
        }
        TAUT_FREE(t.edges.items, t.boxes.items);
        taut_index_free(&t.index);
    }
    if (!forms[0].part_count || !forms[1].part_count)
        change->deviation = NAN;
    return ok;
}

static void summarise(const deviation_state *g, taut_check *check) {
    taut_check_summary *const summary = &check->summary;
    for (size_t feature = 0; feature < check->original->features.count; feature++) {
        const taut_feature_change change = check->changes[feature];
        summary->area_before += change.area_before;
        summary->area_after += change.area_after;
        summary->area_shifted += fabs(change.area_after - change.area_before);
    }
    for (const side *s = g->sides; s < g->sides + 2; s++)
        for (size_t p = 0; p < s->mesh->paths.count; p++)
            if (s->worst[p].distance > summary->max_deviation) {
                summary->max_deviation = s->worst[p].distance;
                summary->max_deviation_at = s->worst[p].at;
            }
}

// One fault for each simplified path. A path that is gone has been reported as lost.
static bool report_strays(const deviation_state *g, const taut_checker *checker) {
    for (size_t p = 0; p < checker->after.paths.count; p++) {
        const uint32_t origin = checker->origins[p].path;
        extreme worst = g->sides[1].worst[p];
        if (origin != TAUT_NONE && g->sides[0].worst[origin].strays &&
            (!worst.strays || g->sides[0].worst[origin].distance > worst.distance))
            worst = g->sides[0].worst[origin];
        const taut_box box = taut_box_pad(taut_box_at(worst.at), worst.distance / g->metric.scale);
        if (worst.strays &&
            !TAUT_PUSH(checker->check->faults,
                       (taut_fault){TAUT_FAULT_STRAY, true, worst.at, box, worst.distance,
                                    checker->after.paths.items[p].feature, TAUT_NO_FEATURE}))
            return false;
    }
    return true;
}

static side side_of(const taut_mesh *mesh) {
    return (side){mesh, taut_allocate(mesh->point_count, sizeof(float)),
                  taut_allocate(mesh->point_count, sizeof(bool)),
                  taut_allocate(mesh->paths.count, sizeof(extreme))};
}

bool taut_checker_make_deviation_state(taut_checker *checker) {
    taut_check *const check = checker->check;
    const taut_length tolerance = checker->options.tolerance;
    deviation_state *const g = checker->deviation_state = taut_allocate(1, sizeof *g);
    if (!g)
        return false;
    *g = (deviation_state){taut_metric_for(tolerance.on_ground, taut_map_crs(check->original)),
                           tolerance.value,
                           {side_of(&checker->before), side_of(&checker->after)}};
    check->original_deviations = g->sides[0].deviations;
    check->simplified_deviations = g->sides[1].deviations;
    bool ok = true;
    for (size_t s = 0; s < 2; s++)
        ok = ok && g->sides[s].deviations && g->sides[s].is_shared && g->sides[s].worst;
    return ok;
}

bool taut_checker_deviation(taut_checker *checker) {
    summarise(checker->deviation_state, checker->check);
    return report_strays(checker->deviation_state, checker);
}

void taut_deviation_state_free(deviation_state *g) {
    for (size_t s = 0; g && s < 2; s++) {
        TAUT_FREE(g->sides[s].is_shared, g->sides[s].worst);
    }
    taut_free(g);
}
