// Pairs the rings and lines within each feature, and reports those that are left over as lost.
// Tools reorder, reverse and round them, so a part is known by a vertex that only it has, or
// failing that by having the most similar box.
#include "check/checker.h"

#include "check/nearest.h"
#include "taut/hash.h"

typedef struct {
    const taut_checker *checker;
    const taut_box *boxes; // Of the feature's original paths.
    uint32_t first;        // The first of those paths.
    taut_box wanted;
    bool closed;
    uint32_t best;
    double difference;
} likeness;

static part_origin find_anchor(const taut_checker *checker, uint32_t number) {
    const mesh_path path = checker->after.paths.items[number];
    for (uint32_t i = path.first; i < path.first + path.count; i++) {
        const uint32_t was = taut_mesh_sole_path(&checker->before, checker->after.points[i]);
        if (was != TAUT_NONE && checker->before.paths.items[was].feature == path.feature &&
            taut_mesh_sole_path(&checker->after, checker->after.points[i]) == number)
            return (part_origin){was, i};
    }
    return (part_origin){TAUT_NONE, TAUT_NONE};
}

static double least_difference(const void *context, taut_box box) {
    const taut_box wanted = ((const likeness *)context)->wanted;
    return distance_outside(wanted.x0, box.x0, box.x1) +
           distance_outside(wanted.x1, box.x0, box.x1) +
           distance_outside(wanted.y0, box.y0, box.y1) +
           distance_outside(wanted.y1, box.y0, box.y1);
}

static double try_path(void *context, uint32_t item) {
    likeness *const search = context;
    const taut_mesh *const before = &search->checker->before;
    const uint32_t path = search->first + item;
    const taut_box a = search->wanted, b = search->boxes[item];
    const double difference =
        fabs(a.x0 - b.x0) + fabs(a.x1 - b.x1) + fabs(a.y0 - b.y0) + fabs(a.y1 - b.y1);
    if (difference < search->difference && search->checker->successors[path] == TAUT_NONE &&
        mesh_path_is_closed(before, &before->paths.items[path]) == search->closed) {
        search->difference = difference;
        search->best = path;
    }
    return search->difference;
}

static bool pair_by_boxes(const taut_checker *checker, taut_feature was, taut_feature now) {
    taut_box *const boxes = taut_allocate(was.part_count, sizeof *boxes);
    if (!boxes)
        return false;
    uint32_t unpaired[2] = {0, 0}; // Open and closed.
    for (uint32_t i = 0; i < was.part_count; i++) {
        const mesh_path *const path = &checker->before.paths.items[was.first_part + i];
        boxes[i] = mesh_path_box(&checker->before, path);
        unpaired[mesh_path_is_closed(&checker->before, path)] +=
            checker->successors[was.first_part + i] == TAUT_NONE;
    }
    taut_index index;
    const bool ok =
        taut_index_build(&index, taut_box_items(boxes, sizeof *boxes), was.part_count, 1);
    uint32_t next = 0; // Most tools keep the order, and a good first guess spares the search.
    for (uint32_t p = now.first_part; ok && p < now.first_part + now.part_count; p++) {
        const mesh_path *const path = &checker->after.paths.items[p];
        const bool closed = mesh_path_is_closed(&checker->after, path);
        if (checker->origins[p].path != TAUT_NONE || !unpaired[closed])
            continue;
        likeness search = {checker, boxes,     was.first_part, mesh_path_box(&checker->after, path),
                           closed,  TAUT_NONE, INFINITY};
        nearest_search(&index, try_path(&search, next), least_difference, try_path, &search);
        next = (search.best - was.first_part + 1) % was.part_count;
        checker->origins[p].path = search.best;
        checker->successors[search.best] = p;
        unpaired[closed]--;
    }
    taut_index_free(&index);
    taut_free(boxes);
    return ok;
}

static bool pair_the_rest(const taut_checker *checker) {
    const taut_check *const check = checker->check;
    for (size_t feature = 0; feature < check->simplified->features.count; feature++) {
        const taut_feature now = check->simplified->features.items[feature];
        bool is_done = true;
        for (uint32_t i = 0; i < now.part_count; i++)
            is_done &= checker->origins[now.first_part + i].path != TAUT_NONE;
        if (!is_done &&
            !pair_by_boxes(checker, check->original->features.items[checker->numbers[feature]],
                           now))
            return false;
    }
    return true;
}

// False for a ring that only goes out and back along its own edges.
static bool has_body(const taut_mesh *mesh, const mesh_path *path) {
    uint64_t odd_edges = 0;
    for (uint32_t i = path->first; i < path->first + path->count; i++)
        if (mesh->edge_after[i] != TAUT_NONE)
            odd_edges ^= taut_hash_pair(mesh->edge_after[i], 1);
    return odd_edges != 0;
}

static bool report_losses(const taut_checker *checker) {
    for (size_t p = 0; p < checker->before.paths.count; p++) {
        const mesh_path *const path = &checker->before.paths.items[p];
        const bool closed = mesh_path_is_closed(&checker->before, path);
        const uint32_t successor = checker->successors[p];
        const bool is_lost = successor == TAUT_NONE ||
                             (closed && has_body(&checker->before, path) &&
                              !has_body(&checker->after, &checker->after.paths.items[successor]));
        if (is_lost && !TAUT_PUSH(checker->check->faults,
                                  path_fault(closed ? TAUT_FAULT_LOST_RING : TAUT_FAULT_LOST_LINE,
                                             &checker->before, path)))
            return false;
    }
    return true;
}

bool taut_checker_parts(taut_checker *checker) {
    const uint32_t had = (uint32_t)checker->before.paths.count,
                   has = (uint32_t)checker->after.paths.count;
    checker->successors = taut_allocate(had, sizeof *checker->successors);
    checker->origins = taut_allocate(has, sizeof *checker->origins);
    if (!checker->successors || !checker->origins)
        return false;
#pragma omp parallel for num_threads(checker->threads) if (has > 64) schedule(dynamic, 64)
    for (uint32_t p = 0; p < has; p++)
        checker->origins[p] = find_anchor(checker, p);
    for (uint32_t p = 0; p < had; p++)
        checker->successors[p] = TAUT_NONE;
    for (uint32_t p = 0; p < has; p++)
        if (checker->origins[p].path != TAUT_NONE)
            checker->successors[checker->origins[p].path] = p;
    return pair_the_rest(checker) && report_losses(checker);
}
