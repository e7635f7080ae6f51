#include "model/search.h"

#include <ctype.h>
#include <string.h>

enum { MAX_VALUE = 512, FIRST_ACCENTED = 0xC0, FIELDS_IN_A_RANK = 1 << 16 };

// The plain letter for each of U+00C0 to U+017F.
static const char PLAIN_LETTERS[] = "aaaaaaaceeeeiiiidnooooo*ouuuuyts"
                                    "aaaaaaaceeeeiiiidnooooo/ouuuuyty"
                                    "aaaaaaccccccccddddeeeeeeeeeegggg"
                                    "gggghhhhiiiiiiiiiiiijjkkklllllll"
                                    "lllnnnnnnnnnoooooooorrrrrrssssss"
                                    "ssttttttuuuuuuuuuuuuwwyyyzzzzzzs";

// Greek and Cyrillic capitals have their small letters a fixed step on.
static uint32_t small_letter(uint32_t code) {
    return (code >= 0x391 && code <= 0x3A9) || (code >= 0x410 && code <= 0x42F) ? code + 0x20
                                                                                : code;
}

static void fold(const char *text, char folded[MAX_VALUE]) {
    size_t length = 0;
    for (const uint8_t *c = (const uint8_t *)text; *c && length + 2 < MAX_VALUE; c++) {
        if (c[0] >> 5 != 6 || c[1] >> 6 != 2) {
            folded[length++] = (char)(*c < 0x80 ? tolower(*c) : *c);
            continue;
        }
        const uint32_t code = small_letter((c[0] & 0x1FU) << 6 | (c[1] & 0x3FU));
        c++;
        if (code - FIRST_ACCENTED < sizeof PLAIN_LETTERS - 1) {
            folded[length++] = PLAIN_LETTERS[code - FIRST_ACCENTED];
        } else {
            folded[length++] = (char)(0xC0 | code >> 6);
            folded[length++] = (char)(0x80 | (code & 0x3F));
        }
    }
    folded[length] = '\0';
}

static void keep_if_good(search *s, match found) {
    size_t at = s->count < MAX_MATCHES ? s->count++ : MAX_MATCHES;
    for (; at > 0 && s->matches[at - 1].score > found.score; at--)
        if (at < MAX_MATCHES)
            s->matches[at] = s->matches[at - 1];
    if (at < MAX_MATCHES)
        s->matches[at] = found;
    s->total++;
}

static void try_field(match *best, uint32_t field, const char *value, const char *wanted) {
    char folded[MAX_VALUE];
    fold(value ? value : "", folded);
    const char *const at = strstr(folded, wanted);
    const uint32_t score =
        (at == folded ? strcmp(folded, wanted) != 0 : 2U) * FIELDS_IN_A_RANK + field;
    if (at && score < best->score)
        *best = (match){best->feature, field, score};
}

void search_offer(search *s, feature_ref feature, const char *const *values, size_t count) {
    char wanted[MAX_VALUE];
    fold(s->query, wanted);
    match best = {feature, 0, UINT32_MAX};
    for (uint32_t field = 0; field < count; field++)
        try_field(&best, field, values[field], wanted);
    if (best.score != UINT32_MAX)
        keep_if_good(s, best);
}

void search_run(search *s, const scene *in) {
    char wanted[MAX_VALUE];
    fold(s->query, wanted);
    s->count = s->total = 0;
    for (uint32_t layer = 0; *wanted && layer < in->in.map_count; layer++) {
        // A tiled layer's model has no features.
        const taut_map *const map = scene_schema(in, layer);
        for (uint32_t feature = 0; !in->hidden[layer] && feature < taut_map_feature_count(map);
             feature++) {
            match best = {{true, layer, feature}, 0, UINT32_MAX};
            for (uint32_t field = 0; field < taut_map_field_count(map); field++)
                try_field(&best, field, taut_map_value(map, feature, field), wanted);
            if (best.score != UINT32_MAX)
                keep_if_good(s, best);
        }
    }
}
