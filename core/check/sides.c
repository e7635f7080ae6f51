// Reports the points, rings and lines that changed sides. A feature's old and new borders together
// form closed loops, so they have passed over a point if a ray from it crosses them an odd number
// of times. A ring or line is tested at one vertex, against everything but itself.
#include "check/checker.h"

#include "check/cover.h"
#include "check/nearest.h"
#include "geometry/rays.h"

typedef struct {
    TAUT_ARRAY(taut_point) before, after;
    TAUT_ARRAY(uint64_t) keys;
    taut_indices paths; // In the simplified map; TAUT_NONE for a control point.
} probe_list;

// From each old end of a line to the new one, which differs if it was rounded.
typedef struct {
    taut_point start[2], end[2];
} joints;

static mesh_segment ends_of(const taut_mesh *mesh, const mesh_path *path) {
    return (mesh_segment){mesh->points[path->first], mesh->points[path->first + path->count - 1]};
}

static double distance(taut_point a, taut_point b) {
    return hypot(a.x - b.x, a.y - b.y);
}

static joints joints_of(const taut_checker *checker, const mesh_path *was, const mesh_path *now) {
    const mesh_segment from = ends_of(&checker->before, was), to = ends_of(&checker->after, now);
    const bool reversed = distance(from.a, to.b) + distance(from.b, to.a) <
                          distance(from.a, to.a) + distance(from.b, to.b);
    return (joints){{from.a, reversed ? to.b : to.a}, {from.b, reversed ? to.a : to.b}};
}

static bool is_odd(const taut_mesh *mesh, const mesh_path *path, taut_point at, bool rings_only) {
    return (!rings_only || mesh_path_is_closed(mesh, path)) &&
           taut_ray_is_odd(at, mesh->points + path->first, path->count);
}

// What a path adds to the rays from its own vertex. Starting with this cancels it.
static uint64_t own_key(const taut_checker *checker, uint32_t number, mesh_segment move) {
    const mesh_path *const was = &checker->before.paths.items[checker->origins[number].path];
    const mesh_path *const now = &checker->after.paths.items[number];
    const bool has_moved = !taut_point_equal(move.a, move.b);
    const joints ends = joints_of(checker, was, now);
    const bool by_joints = !has_moved && taut_ray_is_odd(move.a, ends.start, 2) !=
                                             taut_ray_is_odd(move.a, ends.end, 2);
    const bool by_forms = is_odd(&checker->before, was, move.a, has_moved) !=
                          is_odd(&checker->after, now, move.b, has_moved);
    return by_joints != by_forms ? feature_key(now->feature) : 0;
}

static bool add_probe(probe_list *probes, mesh_segment move, uint64_t key, uint32_t path) {
    return TAUT_PUSH(probes->before, move.a) && TAUT_PUSH(probes->after, move.b) &&
           TAUT_PUSH(probes->keys, key) && TAUT_PUSH(probes->paths, path);
}

// For a path with no anchor: a vertex that touches nothing, and the one that it came from.
static bool find_moved_vertex(const taut_checker *checker, uint32_t number, mesh_segment *move) {
    const mesh_path now = checker->after.paths.items[number],
                    was = checker->before.paths.items[checker->origins[number].path];
    const bool is_point = now.kind == TAUT_PART_POINT;
    for (uint32_t i = now.first; i < now.first + now.count; i++) {
        nearest_edge search = {.points = checker->before.points + was.first,
                               .from = checker->after.points[i],
                               .x_scale = 1};
        if (!is_point && !taut_mesh_is_clear(&checker->after, number, search.from))
            continue;
        taut_find_nearest_edge(&search, NULL, was.count);
        *move = (mesh_segment){search.points[search.item], search.from};
        return is_point ||
               taut_mesh_is_clear(&checker->before, checker->origins[number].path, move->a);
    }
    return false;
}

// An open line has sides only for a point that stays put, so the others are listed apart.
static bool list_probes(const taut_checker *checker, probe_list *still, probe_list *shifted) {
    for (uint32_t p = 0; p < checker->after.paths.count; p++) {
        const part_origin origin = checker->origins[p];
        mesh_segment move;
        if (origin.anchor != TAUT_NONE)
            move.a = move.b = checker->after.points[origin.anchor];
        else if (origin.path == TAUT_NONE || !find_moved_vertex(checker, p, &move))
            continue;
        if (!add_probe(taut_point_equal(move.a, move.b) ? still : shifted, move,
                       own_key(checker, p, move), p))
            return false;
    }
    const taut_map *const controls = checker->options.control_points;
    for (size_t i = 0; controls && i < controls->points.count; i++) {
        const taut_point at = controls->points.items[i];
        if (!add_probe(still, (mesh_segment){at, at}, 0, TAUT_NONE))
            return false;
    }
    return true;
}

static bool add_path(taut_rays *rays, const taut_mesh *mesh, const mesh_path *path) {
    return taut_rays_add(rays, mesh->points + path->first, path->count, feature_key(path->feature));
}

static bool add_rings(taut_rays *rays, const taut_mesh *mesh) {
    for (size_t p = 0; p < mesh->paths.count; p++)
        if (mesh_path_is_closed(mesh, &mesh->paths.items[p]) &&
            !add_path(rays, mesh, &mesh->paths.items[p]))
            return false;
    return true;
}

static bool are_equal(const taut_point *a, const taut_point *b, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (!taut_point_equal(a[i], b[i]))
            return false;
    return true;
}

// Adds an open line's two forms, joined at their ends. Equal forms would cancel.
static bool add_loop(taut_rays *rays, const taut_checker *checker, const mesh_path *was,
                     const mesh_path *now) {
    if (was->count == now->count && was->kind == now->kind &&
        are_equal(checker->before.points + was->first, checker->after.points + now->first,
                  was->count))
        return true;
    const joints ends = joints_of(checker, was, now);
    const uint64_t key = feature_key(was->feature);
    return (mesh_path_is_closed(&checker->before, was) || add_path(rays, &checker->before, was)) &&
           (mesh_path_is_closed(&checker->after, now) || add_path(rays, &checker->after, now)) &&
           taut_rays_add(rays, ends.start, 2, key) && taut_rays_add(rays, ends.end, 2, key);
}

static bool cast_still(const taut_checker *checker, probe_list *probes) {
    taut_rays rays;
    bool ok = taut_rays_start(&rays, probes->before.items, probes->keys.items,
                              (uint32_t)probes->paths.count) &&
              add_rings(&rays, &checker->before) && add_rings(&rays, &checker->after);
    for (size_t p = 0; ok && p < checker->before.paths.count; p++)
        if (checker->successors[p] != TAUT_NONE)
            ok = add_loop(&rays, checker, &checker->before.paths.items[p],
                          &checker->after.paths.items[checker->successors[p]]);
    ok = ok && taut_rays_finish(&rays);
    taut_rays_free(&rays);
    return ok;
}

static bool cast_at_rings(const taut_mesh *mesh, const taut_point *starts, probe_list *probes) {
    taut_rays rays;
    const bool ok =
        taut_rays_start(&rays, starts, probes->keys.items, (uint32_t)probes->paths.count) &&
        add_rings(&rays, mesh) && taut_rays_finish(&rays);
    taut_rays_free(&rays);
    return ok;
}

// A probe that is a point feature or a control point.
typedef struct {
    mesh_segment move;
    uint64_t key;
    size_t feature;
} point_probe;

static int by_position(const void *left, const void *right) {
    const point_probe *const a = left, *const b = right;
    const int32_t order = taut_point_compare(a->move.a, b->move.a);
    return order ? order : taut_point_compare(a->move.b, b->move.b);
}

static double distance_to_lines(const taut_mesh *mesh, taut_point at) {
    nearest_edge search = {mesh->points, mesh->edges, at, .x_scale = 1};
    if (mesh->edge_count)
        taut_find_nearest_edge(&search, &mesh->index, mesh->edge_count);
    return sqrt(search.squared);
}

// The points all have one old position and one new, so they share the searches among the lines.
static bool report_pile(const taut_checker *checker, const point_probe *pile, size_t count) {
    const taut_point at = pile->move.b;
    // For a point, being on a line is a side of its own, about which a ray says nothing.
    const bool was_on = taut_mesh_touches(&checker->before, pile->move.a),
               is_on = taut_mesh_touches(&checker->after, at);
    double size = -1;
    for (const point_probe *point = pile; point < pile + count; point++) {
        if (was_on || is_on ? was_on == is_on : !point->key)
            continue;
        if (size < 0)
            size = distance_to_lines(&checker->after, at);
        if (!TAUT_PUSH(checker->check->faults,
                       (taut_fault){.kind = TAUT_FAULT_MOVED_POINT,
                                    .is_new = true,
                                    .at = at,
                                    .box = taut_box_pad(taut_box_at(at), size),
                                    .size = size,
                                    .feature = point->feature,
                                    .other_feature = TAUT_NO_FEATURE}))
            return false;
    }
    return true;
}

static bool report_points(const taut_checker *checker, point_probe *points, size_t count) {
    if (count)
        qsort(points, count, sizeof *points, by_position);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && by_position(points + first, points + end) == 0)
            end++;
        if (!report_pile(checker, points + first, end - first))
            return false;
    }
    return true;
}

static bool report_jump(const taut_checker *checker, const mesh_path *path, taut_point at) {
    taut_fault fault = path_fault(TAUT_FAULT_JUMP, &checker->after, path);
    fault.at = at;
    return TAUT_PUSH(checker->check->faults, fault);
}

static bool report(const taut_checker *checker, const probe_list *probes) {
    TAUT_ARRAY(point_probe) points = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < probes->paths.count; i++) {
        const uint32_t number = probes->paths.items[i];
        const mesh_path *const path =
            number == TAUT_NONE ? NULL : &checker->after.paths.items[number];
        const mesh_segment move = {probes->before.items[i], probes->after.items[i]};
        if (!path || path->kind == TAUT_PART_POINT)
            ok = TAUT_PUSH(points, (point_probe){move, probes->keys.items[i],
                                                 path ? path->feature : TAUT_NO_FEATURE});
        else if (probes->keys.items[i])
            ok = report_jump(checker, path, move.b);
    }
    ok = ok && report_points(checker, points.items, points.count);
    taut_free(points.items);
    return ok;
}

static void free_probes(probe_list *probes) {
    TAUT_FREE(probes->before.items, probes->after.items, probes->keys.items, probes->paths.items);
}

bool taut_checker_sides(taut_checker *checker) {
    probe_list still = {0}, shifted = {0};
    bool ok = list_probes(checker, &still, &shifted);
    if (ok && still.paths.count)
        ok = cast_still(checker, &still) && report(checker, &still);
    if (ok && shifted.paths.count)
        ok = cast_at_rings(&checker->before, shifted.before.items, &shifted) &&
             cast_at_rings(&checker->after, shifted.after.items, &shifted) &&
             report(checker, &shifted);
    free_probes(&still);
    free_probes(&shifted);
    return ok;
}
