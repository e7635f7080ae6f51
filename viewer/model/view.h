// Small questions about a view.
#ifndef TAUT_VIEWER_MODEL_VIEW_H
#define TAUT_VIEWER_MODEL_VIEW_H

#include "taut/view.h"

// A box of the map that holds everything on screen, with some pixels to spare.
taut_box visible_box(const taut_view *view);

bool is_same_view(const taut_view *a, const taut_view *b);

// The focus is not compared.
bool is_same_detail(const taut_detail *a, const taut_detail *b);

#endif
