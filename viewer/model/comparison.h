// An original map and simplified versions of it, from any tool, with what the checker found.
#ifndef TAUT_VIEWER_MODEL_COMPARISON_H
#define TAUT_VIEWER_MODEL_COMPARISON_H

#include "model/scene.h"

enum { DEVIATION_BINS = 24 };

typedef enum {
    COMPARE_OVERLAY,
    COMPARE_SWIPE,
    COMPARE_BLINK,
    COMPARE_SIDE_BY_SIDE,
    COMPARE_MODE_COUNT
} compare_mode;

// Each file is ranked by itself, so that what is drawn is its own geometry and faults.
typedef struct {
    taut_map *pins; // Control points that keep its crossing segments whole.
    taut_topology *topology;
    taut_lod *lod;
    map_frame shown;
    size_t vertex_count;
    taut_check *check; // For the original, of it alone.

    // The rest is for the simplified files only.
    uint8_t *deviations; // For each of the original's vertices, in 255ths of the greatest.
    size_t histogram[DEVIATION_BINS];
    taut_indices faults; // New before old, and worst first.
} compared_file;

typedef struct {
    taut_inputs in;
    compared_file *files;  // The original first.
    size_t count, current; // The current one is simplified.
    bool on_ground;        // Deviations are in metres.
    compare_mode mode;
    double blink_phase;   // The original shows below 1.
    taut_fault_kind kind; // Stepping keeps to it. TAUT_FAULT_KIND_COUNT for all.
    size_t position;      // In the current file's `faults`; SIZE_MAX before the first step.
    colour *inks;         // For the original's vertices: its deviations from `inked_file`.
    const compared_file *inked_file;
    const theme *inked_theme;
} comparison;

// Needs no OpenGL, and may run on another thread.
taut_status comparison_load(const view_arguments *args, progress_sink progress, comparison **loaded,
                            taut_error *error);
void comparison_free(comparison *c);

taut_box comparison_bounds(const comparison *c);

// NULL without --harmony.
const taut_harmony_measures *comparison_harmony(const comparison *c, size_t file);

void comparison_choose_file(comparison *c, size_t file);

// Choosing the same kind again goes back to all.
void comparison_choose_kind(comparison *c, taut_fault_kind kind);

// Goes round. NULL if there is no fault to step to.
const taut_fault *comparison_step(comparison *c, bool forwards);

// NULL before the first step.
const taut_fault *comparison_fault(const comparison *c);

colour deviation_colour(double share, const theme *colours);
const colour *comparison_inks(comparison *c, size_t file, const theme *colours);

#endif
