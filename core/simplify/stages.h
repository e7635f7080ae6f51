// The stages before and after a method. Those that make maps write one for each layer of the
// topology, which the caller frees even after a failure.
#ifndef TAUT_SIMPLIFY_STAGES_H
#define TAUT_SIMPLIFY_STAGES_H

#include "simplify/plan.h"

// The layers' metric for this length.
taut_scaled_metric taut_metric_of(const taut_topology *topology, taut_length length);

// Returns a new array with each chain's tolerance, or NULL when memory runs out.
double *taut_chain_tolerances(const taut_topology *topology, const taut_simplify_options *options);

// Likewise, but 0 only for the chains of features that are themselves locked. Snapping and dropping
// use this, since neither a locked outer border nor a tolerance of 0 forbids them.
double *taut_chain_locks(const taut_topology *topology, const taut_simplify_options *options);

typedef taut_status taut_stage_fn(const taut_topology *topology,
                                  const taut_simplify_options *options, taut_map **results,
                                  taut_simplify_report *report, taut_error *error);

// Snapping takes two stages: vertices onto vertices, and then into the segments that pass them.
taut_stage_fn taut_snap_vertices, taut_snap_segments, taut_drop_small_rings, taut_round_coordinates;

// Warns if much of the kept borders runs twice, at most a hair apart. False when memory runs out.
bool taut_warn_of_near_borders(const taut_simplify_plan *plan, const bool *kept);

#endif
