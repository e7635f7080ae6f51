// A line of text that is passed by value, so that messages need no freeing.
#ifndef TAUT_VIEWER_UI_PHRASE_H
#define TAUT_VIEWER_UI_PHRASE_H

#include "taut/error.h"

typedef struct {
    char text[512];
} phrase;

#define NO_PHRASE ((phrase){""})

// As printf. What does not fit is cut off.
TAUT_PRINTF(1) phrase phrase_of(const char *format, ...);

#endif
