// The features that get more detail. They are looked up in the file, as an excerpt may lack them.
#include "model/tiles/source.h"
#include "taut/box.h"
#include "taut/error.h"
#include "taut/text.h"

#include <string.h>
#include <strings.h>

typedef struct {
    tile_source *source;
    const char *field, *value;
    size_t field_length;
    bool failed; // Memory ran out.
} lookup;

static bool add(focus_list *focus, feature_ref feature, taut_box box) {
    focus->box = taut_box_join(focus->box, box);
    return TAUT_PUSH(focus->features, feature);
}

bool source_add_focus(tile_source *source, feature_ref feature) {
    const taut_tile_row *const row =
        source->layers.items[feature.layer].is_tiled ? source_row(source, feature) : NULL;
    return add(&source->focus, feature, row ? row->box : TAUT_EMPTY_BOX);
}

// Numbers match by value, as a table may store 7 as 7.000.
static bool is_wanted(const lookup *l, const char *value) {
    double a, b;
    const char *const after_a = value ? taut_parse_number(value, &a) : NULL, *const after_b =
                                                                                 taut_parse_number(
                                                                                     l->value, &b);
    return after_a && after_b && !*after_a && !*after_b ? a == b
                                                        : value && !strcasecmp(value, l->value);
}

static bool hear_row(void *context, const taut_tile_row *row) {
    lookup *const l = context;
    const uint32_t layer = row ? source_layer_of(l->source, row->layer) : TAUT_NONE;
    size_t field;
    if (layer != TAUT_NONE &&
        taut_map_find_field(l->source->layers.items[layer].model, l->field, l->field_length,
                            &field) &&
        is_wanted(l, row->values[field]))
        l->failed |=
            !add(&l->source->focus, (feature_ref){true, layer, (uint32_t)row->feature}, row->box);
    return !l->failed;
}

static void look_in_others(lookup *l) {
    for (uint32_t layer = 0; layer < l->source->layers.count; layer++) {
        const taut_map *const map = l->source->layers.items[layer].model;
        size_t field;
        if (!taut_map_find_field(map, l->field, l->field_length, &field))
            continue;
        for (uint32_t feature = 0; feature < taut_map_feature_count(map); feature++)
            l->failed |= is_wanted(l, taut_map_value(map, feature, field)) &&
                         !source_add_focus(l->source, (feature_ref){true, layer, feature});
    }
}

static taut_status look_up(lookup *l, const char *value, size_t length, taut_error *error) {
    char *const copy = strndup(value, length);
    if (!copy)
        return taut_out_of_memory(error);
    l->value = copy;
    look_in_others(l);
    const taut_status status = taut_tiles_search(l->source->blocks, copy, hear_row, l, error);
    free(copy);
    return l->failed ? taut_out_of_memory(error) : status;
}

static taut_status match_number(tile_source *source, const char *query, taut_error *error) {
    char *end;
    const size_t layer = strtoul(query + 1, &end, 10) - 1,
                 feature = *end == '=' ? strtoul(end + 1, &end, 10) - 1 : SIZE_MAX;
    if (*end || layer >= source->layers.count ||
        feature >= source->layers.items[layer].feature_count)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "--focus: there is no %s; give #LAYER=FEATURE, both counted from 1",
                         query);
    return source_add_focus(source, (feature_ref){true, (uint32_t)layer, (uint32_t)feature})
               ? TAUT_OK
               : taut_out_of_memory(error);
}

taut_status source_match_focus(tile_source *source, const char *query, taut_error *error) {
    lookup l = {source, query, .field_length = strcspn(query, "=")};
    if (!query[l.field_length])
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "--focus takes a field and values, such as name=Texas,Ohio, not \"%s\"",
                         query);
    if (*query == '#')
        return match_number(source, query, error);
    const char *list = query + l.field_length + 1;
    if (strchr(list, ',')) // A name with a comma in it matches as a whole.
        TAUT_TRY(look_up(&l, list, strlen(list), error));
    for (size_t length; *list; list += length + (list[length] == ',')) {
        list += strspn(list, " ");
        length = strcspn(list, ",");
        TAUT_TRY(look_up(&l, list, length, error));
    }
    return source->focus.features.count
               ? TAUT_OK
               : TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                           "--focus: no feature has %s; check the spelling, and the fields that "
                           "`taut info` lists",
                           query);
}
