// Removing the pits, and then the peaks, that are shallower than the options' `min_relief`.
#ifndef TAUT_CONTOUR_RELIEF_TIN_H
#define TAUT_CONTOUR_RELIEF_TIN_H

#include "contour/plan.h"

// `heights` starts as a copy of the TIN's.
taut_status taut_remove_tin_relief(taut_contour_plan *plan, float *heights, taut_error *error);

#endif
