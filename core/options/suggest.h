// Guessing what a mistyped name was meant to be.
#ifndef TAUT_OPTIONS_SUGGEST_H
#define TAUT_OPTIONS_SUGGEST_H

#include <stddef.h>

// Start with zeros but for what was typed, of which `length` bytes count.
typedef struct {
    const char *typed;
    size_t length;
    const char *best; // NULL while no name is near enough.
    size_t distance;
} suggestion;

// Borrows the name.
void suggestion_offer(suggestion *guess, const char *name);

#endif
