// Turns a field's values into colours and a legend. Numbers get classes of equal counts on a ramp.
// Anything else gets a colour for each value, the commonest first. The classes of a tile file come
// from a sample of its table, and so are the same for every excerpt.
#include "model/scene.h"
#include "taut/hash.h"
#include "taut/text.h"

#include <math.h>
#include <string.h>

enum { RAMP_CLASSES = 7 };

typedef struct {
    const char *text;
    double number;
    colour *target; // NULL for a row of a tile file's sample.
    bool is_polygon;
    size_t frequency; // Of its text.
    colour strong;    // Its class's colour, before it is paled for a fill.
} sample;

typedef TAUT_ARRAY(sample) sample_list;

// Fills are paler, so that the lines on them stay legible.
static colour toned(colour strong, const theme *t, bool is_polygon) {
    return is_polygon ? blend(strong, t->paper, t == &DARK_THEME ? 0.58 : 0.42)
                      : blend(strong, t->ink, 0.2);
}

static void add_class(legend *l, colour swatch, const char *text) {
    l->classes[l->count].swatch = swatch;
    snprintf(l->classes[l->count++].text, sizeof l->classes->text, "%s", text);
}

static int by_number(const void *left, const void *right) {
    const sample *const a = left, *const b = right;
    return (a->number > b->number) - (a->number < b->number);
}

static int by_frequency_and_text(const void *left, const void *right) {
    const sample *const a = left, *const b = right;
    return a->frequency != b->frequency
               ? (a->frequency < b->frequency) - (a->frequency > b->frequency)
               : strcmp(a->text, b->text);
}

static taut_digits brief(double number) {
    const double size = fabs(number), unit = size >= 1e15  ? 1
                                             : size >= 1e9 ? 1e9
                                             : size >= 1e6 ? 1e6
                                                           : 1;
    taut_digits digits;
    snprintf(digits.text, sizeof digits.text, unit > 1 ? "%.3g%s" : "%.6g%s", number / unit,
             unit == 1e9   ? " billion"
             : unit == 1e6 ? " million"
                           : "");
    return digits;
}

static void classify_numbers(sample_list samples, const theme *t, legend *l) {
    qsort(samples.items, samples.count, sizeof(sample), by_number);
    size_t ends[RAMP_CLASSES], classes = 0;
    for (size_t start = 0; start < samples.count; start = ends[classes++]) {
        size_t end =
            start + (samples.count - start + RAMP_CLASSES - classes - 1) / (RAMP_CLASSES - classes);
        while (end < samples.count && samples.items[end].number == samples.items[end - 1].number)
            end++;
        ends[classes] = end;
    }
    for (size_t i = 0, start = 0; i < classes; start = ends[i++]) {
        // Higher values get more contrast with the background.
        const double share = classes > 1 ? (double)i / (double)(classes - 1) : 0.5;
        const colour swatch =
            blend(ramp_colour(t == &DARK_THEME ? share : 1 - share), t->paper, 0.2);
        const double low = samples.items[start].number, high = samples.items[ends[i] - 1].number;
        char text[96];
        snprintf(text, sizeof text, low == high ? "%s" : "%s to %s", brief(low).text,
                 brief(high).text);
        add_class(l, swatch, text);
        for (size_t k = start; k < ends[i]; k++)
            samples.items[k].strong = swatch;
    }
}

static size_t run_end(sample_list samples, size_t start) {
    size_t end = start + 1;
    while (end < samples.count && strcmp(samples.items[end].text, samples.items[start].text) == 0)
        end++;
    return end;
}

static void classify_texts(sample_list samples, const theme *t, legend *l) {
    qsort(samples.items, samples.count, sizeof(sample), by_frequency_and_text);
    for (size_t start = 0, end; start < samples.count; start = end) {
        end = run_end(samples, start);
        for (size_t k = start; k < end; k++)
            samples.items[k].frequency = end - start;
    }
    qsort(samples.items, samples.count, sizeof(sample), by_frequency_and_text);
    uint32_t rank = 0;
    for (size_t start = 0, end; start < samples.count; start = end, rank++) {
        end = run_end(samples, start);
        for (size_t k = start; k < end; k++)
            samples.items[k].strong = category_colour(rank);
        if (rank < CATEGORY_COUNT)
            add_class(l, toned(category_colour(rank), t, samples.items[start].is_polygon),
                      samples.items[start].text);
        else
            l->unlisted++;
    }
}

// The values of a field, on their way to colours.
typedef struct {
    const theme *theme;
    sample_list samples; // Those that make the classes.
    sample_list others;  // An excerpt's features, which are put in classes but do not shape them.
    bool has_blanks;
} ballot;

// Colours a feature that has no value, and lists any other.
static bool list_value(ballot *p, sample_list *list, sample found, taut_field_type type) {
    const bool is_numeric = type == TAUT_FIELD_INTEGER || type == TAUT_FIELD_REAL;
    found.number = NAN;
    if (found.text && (!is_numeric || taut_parse_number(found.text, &found.number)))
        return TAUT_PUSH(*list, found);
    if (found.target)
        *found.target = p->theme->rule;
    p->has_blanks |= list == &p->samples;
    return true;
}

static bool list_layer(ballot *p, scene *s, size_t layer, size_t field) {
    const taut_map *const map = s->in.maps[layer];
    const taut_map *const rows = s->source ? s->samples[layer] : NULL;
    const taut_field_type type = taut_map_field(map, field).type;
    bool ok = true;
    for (size_t feature = 0; ok && feature < taut_map_feature_count(map); feature++)
        ok = list_value(p, rows ? &p->others : &p->samples,
                        (sample){taut_map_value(map, feature, field),
                                 .target = &s->colours[layer][feature],
                                 .is_polygon = s->categories[layer][feature] != NO_CATEGORY},
                        type);
    for (size_t row = 0; ok && rows && row < taut_map_feature_count(rows); row++)
        ok = list_value(p, &p->samples,
                        (sample){taut_map_value(rows, row, 0),
                                 .is_polygon = s->dots[layer].kind >= TAUT_PART_SHELL},
                        type);
    if (rows && taut_map_feature_count(rows) < s->source->layers.items[layer].feature_count)
        s->legend.sampled += taut_map_feature_count(rows);
    return ok;
}

static int by_text(const void *left, const void *right) {
    return strcmp(((const sample *)left)->text, ((const sample *)right)->text);
}

// The samples are in order of number, or of text. A number between two classes joins the higher.
static colour class_of(sample_list samples, bool are_numbers, const sample *other) {
    size_t low = 0, high = samples.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if ((are_numbers ? by_number : by_text)(&samples.items[middle], other) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    if (are_numbers)
        return samples.items[low < samples.count ? low : low - 1].strong;
    return low < samples.count && !by_text(&samples.items[low], other)
               ? samples.items[low].strong
               : category_colour((uint32_t)taut_fingerprint(0, other->text, strlen(other->text)));
}

static void paint(const sample *own, colour strong, bool are_numbers, const theme *t) {
    if (own->target)
        *own->target = are_numbers ? strong : toned(strong, t, own->is_polygon);
}

static void classify(const ballot *p, legend *l) {
    const sample_list samples = p->samples;
    bool are_numbers = samples.count;
    for (size_t i = 0; i < samples.count; i++)
        are_numbers &= !isnan(samples.items[i].number);
    if (samples.count)
        (are_numbers ? classify_numbers : classify_texts)(samples, p->theme, l);
    for (size_t i = 0; i < samples.count; i++)
        paint(&samples.items[i], samples.items[i].strong, are_numbers, p->theme);
    if (samples.count && p->others.count && !are_numbers)
        qsort(samples.items, samples.count, sizeof(sample), by_text);
    for (const sample *other = p->others.items; other < p->others.items + p->others.count; other++)
        paint(other, class_of(samples, are_numbers, other), are_numbers, p->theme);
    if (p->has_blanks)
        add_class(l, p->theme->rule, "no value");
}

bool scene_recolour(scene *s, const char *field, const theme *colours) {
    ballot p = {.theme = colours};
    bool ok = true;
    s->legend = (legend){0};
    for (size_t layer = 0, number; ok && layer < s->in.map_count; layer++) {
        for (size_t feature = 0; feature < taut_map_feature_count(s->in.maps[layer]); feature++) {
            const uint8_t category = s->categories[layer][feature];
            // Beside a legend, other layers' colours would be read as classes.
            s->colours[layer][feature] = category == NO_CATEGORY || field
                                             ? NO_COLOUR
                                             : toned(category_colour(category), colours, true);
        }
        if (field && taut_map_find_field(s->in.maps[layer], field, strlen(field), &number))
            ok = list_layer(&p, s, layer, number);
    }
    if (ok)
        classify(&p, &s->legend);
    free(p.samples.items);
    free(p.others.items);
    return ok;
}
