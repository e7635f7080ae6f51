// Runs a check's steps, and hands out the result. It has its own mesh, and its own tests of sides
// and crossings, on purpose: no fault is found through chains, rankings or geometry/swept.h, so a
// mistake in a simplifier is not repeated here.
#include "check/checker.h"

#include "base/cancel.h"
#include "base/threads.h"
#include "taut/error.h"

const char *taut_fault_name(taut_fault_kind kind) {
    static const char *const names[TAUT_FAULT_KIND_COUNT] = {
        "crossing", "gap", "overlap", "jump", "moved point", "lost ring", "lost line", "stray"};
    return names[kind];
}

taut_check_options taut_check_defaults(void) {
    return (taut_check_options){.tolerance = {INFINITY, false}};
}

static int in_listed_order(const void *left, const void *right) {
    const taut_fault *const a = left, *const b = right;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    if (a->is_new != b->is_new)
        return a->is_new ? -1 : 1;
    if (a->size != b->size)
        return a->size > b->size ? -1 : 1;
    if (a->feature != b->feature)
        return a->feature < b->feature ? -1 : 1;
    if (a->other_feature != b->other_feature)
        return a->other_feature < b->other_feature ? -1 : 1;
    return taut_point_compare(a->at, b->at);
}

static void tally_faults(taut_check *check) {
    TAUT_SORT(check->faults, in_listed_order);
    check->summary.passed = true;
    for (size_t i = 0; i < check->faults.count; i++) {
        const taut_fault *const fault = &check->faults.items[i];
        check->tallies[fault->kind].count++;
        check->tallies[fault->kind].new_count += fault->is_new;
        check->summary.passed &= check->simplified && !fault->is_new;
    }
    for (size_t kind = 1; kind < TAUT_FAULT_KIND_COUNT; kind++)
        check->tallies[kind].first =
            check->tallies[kind - 1].first + check->tallies[kind - 1].count;
}

static taut_status check_tolerance(const taut_map *map, taut_length tolerance, taut_error *error) {
    if (!(tolerance.value >= 0))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "the tolerance must be 0 or more, not %g",
                         tolerance.value);
    if (tolerance.on_ground && taut_map_crs(map).metres_per_unit == 0)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "%s: its units are unknown, so metres mean nothing in it; give the "
                         "tolerance in map units",
                         map->name);
    return TAUT_OK;
}

// Work that one thread does from start to end. The long jobs go first, and the features fill in.
enum { REGIONS_BEFORE, REGIONS_AFTER, SIDES, FIRST_FEATURE };

static bool run_job(taut_checker *checker, size_t job) {
    const size_t features = checker->check->original->features.count;
    switch (job) {
    case REGIONS_BEFORE:
        return taut_regions_find(&checker->regions_before, NULL, features);
    case REGIONS_AFTER:
        return taut_regions_find(&checker->regions_after, checker->newly_crossed, features);
    case SIDES:
        return taut_checker_sides(checker);
    default:
        return taut_checker_measure_feature(checker, job - FIRST_FEATURE);
    }
}

static bool compare_maps(taut_checker *checker) {
    if (!taut_regions_prepare(&checker->regions_after, &checker->after, checker->threads) ||
        !taut_checker_parts(checker) || !taut_checker_make_deviation_state(checker))
        return false;
    const size_t jobs = FIRST_FEATURE + checker->check->original->features.count;
    taut_cancellation *const cancellation = taut_current_cancellation();
    bool ok = true;
#pragma omp parallel for num_threads(checker->threads) if (checker->before.point_count >= MESH_FEW_POINTS) schedule(dynamic) reduction(&& : ok)
    for (size_t job = 0; job < jobs; job++)
        ok = ok && !taut_has_come(cancellation) && run_job(checker, job);
    return ok && taut_checker_deviation(checker);
}

static taut_status run_steps(taut_checker *checker, taut_error *error) {
    taut_check *const check = checker->check;
    const taut_map *const simplified = check->simplified;
    if (simplified) {
        TAUT_TRY(check_tolerance(check->original, checker->options.tolerance, error));
        TAUT_TRY(taut_checker_pair_features(checker, error));
    }
    bool ok = taut_mesh_of_map(&checker->before, check->original, NULL, checker->threads);
    if (ok && simplified)
        ok = taut_mesh_of_map(&checker->after, simplified, checker->numbers, checker->threads);
    ok = ok && taut_checker_crossings(checker) &&
         taut_regions_prepare(&checker->regions_before, &checker->before, checker->threads) &&
         (simplified ? compare_maps(checker) : run_job(checker, REGIONS_BEFORE)) &&
         taut_checker_coverage(checker);
    if (ok && checker->options.harmony)
        ok = taut_checker_harmony(checker);
    if (!ok)
        return taut_out_of_memory(error);
    tally_faults(check);
    return TAUT_OK;
}

taut_status taut_check_run(const taut_map *original, const taut_map *simplified,
                           const taut_check_options *options, taut_check **check,
                           taut_error *error) {
    *check = taut_allocate(1, sizeof **check);
    if (!*check)
        return taut_out_of_memory(error);
    (*check)->original = original;
    (*check)->simplified = simplified;
    taut_checker checker = {.check = *check, .options = options ? *options : taut_check_defaults()};
    checker.threads = taut_thread_count(checker.options.threads);
    const taut_status status = run_steps(&checker, error);
    taut_mesh_free(&checker.before);
    taut_mesh_free(&checker.after);
    taut_regions_free(&checker.regions_before);
    taut_regions_free(&checker.regions_after);
    taut_deviation_state_free(checker.deviation_state);
    TAUT_FREE(checker.numbers, checker.newly_crossed, checker.origins, checker.successors);
    if (status != TAUT_OK) {
        taut_check_free(*check);
        *check = NULL;
    }
    return status;
}

void taut_check_free(taut_check *check) {
    if (!check)
        return;
    TAUT_FREE(check->faults.items, check->changes, check->original_deviations,
              check->simplified_deviations, check);
}

const taut_check_summary *taut_check_summarise(const taut_check *check) {
    return &check->summary;
}

const taut_fault_tally *taut_check_tally(const taut_check *check, taut_fault_kind kind) {
    return &check->tallies[kind];
}

size_t taut_check_fault_count(const taut_check *check) {
    return check->faults.count;
}

const taut_fault *taut_check_fault(const taut_check *check, size_t index) {
    return &check->faults.items[index];
}

const taut_feature_change *taut_check_feature(const taut_check *check, size_t feature) {
    return check->simplified ? &check->changes[feature] : NULL;
}

const float *taut_check_deviations(const taut_check *check, const taut_map *map, size_t feature,
                                   size_t part) {
    if (!check->simplified)
        return NULL;
    return (map == check->original ? check->original_deviations : check->simplified_deviations) +
           map->parts.items[map->features.items[feature].first_part + part].first;
}
