// Pairs the features of two maps, by their order or by a field.
#include "check/checker.h"

#include "taut/error.h"

#include <string.h>
#include <strings.h>

typedef struct {
    const char *text;
    size_t length;
    uint32_t feature;
} identity;

// One format's 7 is another's 7.000. Comparing as doubles would confuse long integers.
static size_t significant_length(const char *text, taut_field_type type) {
    size_t length = strlen(text);
    if (type != TAUT_FIELD_REAL || !strchr(text, '.') || strpbrk(text, "eE"))
        return length;
    while (text[length - 1] == '0')
        length--;
    return length - (text[length - 1] == '.');
}

static int by_text(const void *left, const void *right) {
    const identity *const a = left, *const b = right;
    return a->length != b->length ? (a->length > b->length) - (a->length < b->length)
                                  : memcmp(a->text, b->text, a->length);
}

static int by_text_and_order(const void *left, const void *right) {
    const identity *const a = left, *const b = right;
    return by_text(a, b) ? by_text(a, b) : (a->feature > b->feature) - (a->feature < b->feature);
}

// Fills `list`, sorted.
static taut_status list_identities(const taut_map *map, const char *name, identity *list,
                                   taut_error *error) {
    const size_t count = map->features.count;
    size_t field = 0;
    while (field < map->fields.count && strcasecmp(map->fields.items[field].name, name) != 0)
        field++;
    if (count && field == map->fields.count)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "%s: no field \"%s\" to pair features by; `taut info` lists the fields",
                         map->name, name);
    for (uint32_t feature = 0; feature < count; feature++) {
        const char *const text = taut_map_value(map, feature, field);
        if (!text)
            return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                             "%s: feature %u: its %s is empty; pair by a field that all have",
                             map->name, feature + 1, name);
        list[feature] =
            (identity){text, significant_length(text, map->fields.items[field].type), feature};
    }
    qsort(list, count, sizeof *list, by_text_and_order);
    for (size_t i = 1; i < count; i++)
        if (!by_text(&list[i - 1], &list[i]))
            return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                             "%s: features %u and %u both have the %s \"%.200s\"; pair by a field "
                             "whose values are unique",
                             map->name, list[i - 1].feature + 1, list[i].feature + 1, name,
                             list[i].text);
    return TAUT_OK;
}

static taut_status match_identities(const taut_checker *checker, identity *before, identity *after,
                                    taut_error *error) {
    const taut_map *const original = checker->check->original, *const simplified =
                                                                   checker->check->simplified;
    const char *const name = checker->options.id_field;
    TAUT_TRY(list_identities(original, name, before, error));
    TAUT_TRY(list_identities(simplified, name, after, error));
    for (size_t i = 0; i < simplified->features.count; i++) {
        const identity *const match =
            bsearch(&after[i], before, original->features.count, sizeof *before, by_text);
        if (!match)
            return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                             "%s: feature %u: its %s \"%.200s\" is not in %s; give the original "
                             "first, and pair by a field that both share",
                             simplified->name, after[i].feature + 1, name, after[i].text,
                             original->name);
        checker->numbers[after[i].feature] = match->feature;
    }
    return TAUT_OK;
}

static taut_status pair_by_field(const taut_checker *checker, taut_error *error) {
    identity *const before =
        taut_allocate(checker->check->original->features.count, sizeof *before);
    identity *const after =
        taut_allocate(checker->check->simplified->features.count, sizeof *after);
    const taut_status status = before && after ? match_identities(checker, before, after, error)
                                               : taut_out_of_memory(error);
    TAUT_FREE(before, after);
    return status;
}

taut_status taut_checker_pair_features(taut_checker *checker, taut_error *error) {
    taut_check *const check = checker->check;
    const size_t had = check->original->features.count, has = check->simplified->features.count;
    if (!checker->options.id_field && had != has)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "%s has %zu feature%s but %s has %zu, so they cannot be paired by order; "
                         "name a field that identifies them with `id_field`",
                         check->original->name, had, had == 1 ? "" : "s", check->simplified->name,
                         has);
    checker->numbers = taut_allocate(has, sizeof *checker->numbers);
    check->changes = taut_allocate(had, sizeof *check->changes);
    if (!checker->numbers || !check->changes)
        return taut_out_of_memory(error);
    for (uint32_t feature = 0; feature < has; feature++)
        checker->numbers[feature] = feature;
    if (checker->options.id_field)
        TAUT_TRY(pair_by_field(checker, error));
    for (size_t feature = 0; feature < had; feature++)
        check->changes[feature].partner = TAUT_NO_FEATURE;
    for (size_t feature = 0; feature < has; feature++)
        check->changes[checker->numbers[feature]].partner = feature;
    return TAUT_OK;
}
