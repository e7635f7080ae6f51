// The fixed path of `taut bench`: from the first view down into the densest part of the map,
// across, tilted and turned, and back.
#ifndef TAUT_VIEWER_APP_FLIGHT_H
#define TAUT_VIEWER_APP_FLIGHT_H

#include "taut/taut.h"

typedef struct {
    taut_view home;
    taut_point densest, across; // Where the descent ends, and where the low pass does.
} flight;

// `box` is what `home` shows.
flight flight_plan(const taut_topology *topology, const taut_view *home, taut_box box);

// `progress` runs from 0 to 1.
taut_view flight_view(const flight *plan, double progress);

#endif
