// Guesses where a moving view will be, so that its stencil test can start early.
//
// A view that zooms onto another pixel grid needs the whole screen tested at once. With a guess,
// that work is shared among the frames before.
#ifndef TAUT_VIEWER_MODEL_PREFETCH_H
#define TAUT_VIEWER_MODEL_PREFETCH_H

#include "taut/view.h"

// A guess is made once in this many frames, for twice as many ahead.
enum { PREFETCH_FRAMES = 5 };

// Start with all zeros.
typedef struct {
    taut_view last;
    uint32_t frames_to_wait;
} prefetch;

// Call once a frame. True, with the guess, when one is due and the view is moving smoothly.
bool predict_view(prefetch *f, const taut_view *view, taut_view *coming);

#endif
