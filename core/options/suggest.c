#include "options/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

enum { LONGEST = 32 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool is_same(char typed, char letter) {
    return (typed == '_' ? '-' : tolower((unsigned char)typed)) == letter;
}

// The fewest letters to add, drop, change or swap with a neighbour (Damerau and Levenshtein).
static size_t edit_distance(const char *typed, size_t length, const char *name,
                            size_t name_length) {
    size_t edits[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= length; i++)
        for (size_t k = 0; k <= name_length; k++) {
            edits[i][k] = i + k;
            if (i && k)
                edits[i][k] = least(least(edits[i - 1][k], edits[i][k - 1]) + 1,
                                    edits[i - 1][k - 1] + !is_same(typed[i - 1], name[k - 1]));
            if (i > 1 && k > 1 && is_same(typed[i - 1], name[k - 2]) &&
                is_same(typed[i - 2], name[k - 1]))
                edits[i][k] = least(edits[i][k], edits[i - 2][k - 2] + 1);
        }
    return edits[length][name_length];
}

void suggestion_offer(suggestion *guess, const char *name) {
    if (!guess->length || guess->length > LONGEST || strlen(name) > LONGEST)
        return;
    const size_t distance = edit_distance(guess->typed, guess->length, name, strlen(name));
    const bool is_near = distance <= (guess->length + 1) / 3 && distance < guess->length;
    const bool is_start = !strncasecmp(guess->typed, name, guess->length);
    if ((is_near || is_start) && (!guess->best || distance < guess->distance)) {
        guess->best = name;
        guess->distance = distance;
    }
}
