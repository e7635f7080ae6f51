// The error of a shortcut against the stretch that it replaces, by the plan's measure and metric.
#ifndef TAUT_SIMPLIFY_OPTIMAL_MEASURE_H
#define TAUT_SIMPLIFY_OPTIMAL_MEASURE_H

#include "simplify/plan.h"

bool taut_shortcut_fits(const taut_simplify_plan *plan, uint32_t from, uint32_t to,
                        double tolerance);

// The least tolerance that every shortcut between kept vertices fits.
double taut_worst_error(const taut_simplify_plan *plan, const bool *kept);

#endif
