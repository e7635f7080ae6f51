// A check's result, and the state that its steps share while it runs.
#ifndef TAUT_CHECK_CHECKER_H
#define TAUT_CHECK_CHECKER_H

#include "check/regions.h"
#include "taut/check.h"

struct taut_check {
    const taut_map *original, *simplified;
    taut_check_summary summary;
    taut_fault_tally tallies[TAUT_FAULT_KIND_COUNT];
    TAUT_ARRAY(taut_fault) faults;
    taut_feature_change *changes;                       // For each feature of the original.
    float *original_deviations, *simplified_deviations; // For each point.
    bool has_harmony;
    taut_harmony_measures original_harmony, simplified_harmony;
};

// How a part of the simplified map came about.
typedef struct {
    uint32_t path;   // In the original, or TAUT_NONE.
    uint32_t anchor; // A point that stayed put and is in no other path, or TAUT_NONE.
} part_origin;

typedef struct {
    taut_check *check;
    taut_check_options options;
    int32_t threads;
    taut_mesh before, after; // With one map, `after` stays empty.
    uint32_t *numbers;       // For each simplified feature, its number in the original.
    bool *newly_crossed;     // For each feature of the original.
    part_origin *origins;    // For each path of `after`.
    uint32_t *successors;    // For each path of `before`, one of `after`, or TAUT_NONE.
    taut_regions regions_before, regions_after;
    struct taut_deviation_state *deviation_state; // Measures deviation.
} taut_checker;

// Fills `numbers`, and the partner in each feature's change.
taut_status taut_checker_pair_features(taut_checker *checker, taut_error *error);

// The other steps, in order. Each returns false when memory runs out.
bool taut_checker_crossings(taut_checker *checker); // Fills `newly_crossed`.
bool taut_checker_parts(taut_checker *checker);     // Fills `origins` and `successors`.
bool taut_checker_make_deviation_state(taut_checker *checker);
// These two can run at once, with each other and with the search for regions.
bool taut_checker_sides(taut_checker *checker);
bool taut_checker_measure_feature(const taut_checker *checker, size_t feature);
bool taut_checker_coverage(taut_checker *checker);
bool taut_checker_deviation(taut_checker *checker);
bool taut_checker_harmony(taut_checker *checker);

void taut_deviation_state_free(struct taut_deviation_state *g);

// A new fault of a whole ring or line.
static inline taut_fault path_fault(taut_fault_kind kind, const taut_mesh *mesh,
                                    const mesh_path *path) {
    const taut_box box = mesh_path_box(mesh, path);
    return (taut_fault){.kind = kind,
                        .is_new = true,
                        .at = mesh->points[path->first],
                        .box = box,
                        .size = hypot(box.x1 - box.x0, box.y1 - box.y0),
                        .feature = path->feature,
                        .other_feature = TAUT_NO_FEATURE};
}

#endif
