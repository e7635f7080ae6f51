#include "io/pmtiles/mvt.h"

#include "base/fingerprint.h"
#include "base/text.h"
#include "io/pmtiles/protobuf.h"

#include <errno.h>

// The numbers of the fields in vector_tile.proto.
enum { TILE_LAYER = 3 };
enum { LAYER_NAME = 1, LAYER_FEATURE, LAYER_KEY, LAYER_VALUE, LAYER_EXTENT, LAYER_VERSION = 15 };
enum { FEATURE_ID = 1, FEATURE_TAGS, FEATURE_TYPE, FEATURE_GEOMETRY };
enum { VALUE_STRING = 1, VALUE_DOUBLE = 3, VALUE_UINT = 5, VALUE_SINT, VALUE_BOOL };

enum { MOVE_TO = 1, LINE_TO = 2, CLOSE_PATH = 7, VERSION = 2, LEAST_SLOTS = 64 };

// In a store, each value follows one of these. One of size 0 ends a feature.
typedef struct {
    uint32_t column, size;
} value_head;

struct taut_mvt_slot {
    const uint8_t *bytes; // NULL if the slot is free.
    uint32_t size, number;
};

void taut_mvt_layer_free(taut_mvt_layer *layer) {
    TAUT_FREE(layer->features.items, layer->values.items, layer->feature.items, layer->tags.items,
              layer->geometry.items, layer->slots);
}

static bool add_integer(taut_bytes *store, const char *text) {
    errno = 0;
    const int64_t value = strtoll(text, NULL, 10);
    if (errno == ERANGE)
        return false;
    taut_add_wire_number(store, value < 0 ? VALUE_SINT : VALUE_UINT,
                         value < 0 ? taut_zigzag(value) : (uint64_t)value);
    return true;
}

static bool add_real(taut_bytes *store, const char *text) {
    double value;
    const char *const rest = taut_parse_number(text, &value);
    if (!rest || *rest)
        return false;
    taut_add_wire_key(store, VALUE_DOUBLE, TAUT_WIRE_DOUBLE);
    taut_bytes_add_double(store, value);
    return true;
}

static bool add_typed(taut_bytes *store, taut_field_type type, const char *text) {
    if (type == TAUT_FIELD_INTEGER && *text && !text[taut_integer_length(text)])
        return add_integer(store, text);
    if (type == TAUT_FIELD_INTEGER || type == TAUT_FIELD_REAL)
        return add_real(store, text);
    if (type != TAUT_FIELD_BOOLEAN || (strcmp(text, "true") != 0 && strcmp(text, "false") != 0))
        return false;
    taut_add_wire_number(store, VALUE_BOOL, *text == 't');
    return true;
}

void taut_mvt_add_values(taut_bytes *store, const taut_columns *columns,
                         const char *const *values) {
    for (size_t i = 0; i < columns->count; i++) {
        if (!values[i])
            continue;
        const size_t start = store->count;
        taut_bytes_add(store, NULL, sizeof(value_head));
        if (!add_typed(store, columns->items[i].field.type, values[i]))
            taut_add_wire_bytes(store, VALUE_STRING, values[i], strlen(values[i]));
        const value_head head = {(uint32_t)i, (uint32_t)(store->count - start - sizeof head)};
        if (!store->failed && store->items)
            memcpy(store->items + start, &head, sizeof head);
    }
    taut_bytes_add(store, NULL, sizeof(value_head));
}

static void add_command(taut_mvt_layer *layer, uint32_t command, const taut_node *nodes,
                        size_t count) {
    taut_add_varint(&layer->geometry, count << 3 | command);
    for (size_t i = 0; i < count; layer->pen = nodes[i++]) {
        taut_add_varint(&layer->geometry,
                        taut_zigzag(taut_node_x(nodes[i]) - taut_node_x(layer->pen)));
        taut_add_varint(&layer->geometry,
                        taut_zigzag(taut_node_y(nodes[i]) - taut_node_y(layer->pen)));
    }
}

void taut_mvt_draw(taut_mvt_layer *layer, taut_mvt_type type, const taut_node *nodes,
                   size_t count) {
    if (!count)
        return;
    if (!layer->geometry.count)
        layer->pen = taut_node_at(0, 0);
    add_command(layer, MOVE_TO, nodes, type == TAUT_MVT_POINTS ? count : 1);
    if (type != TAUT_MVT_POINTS)
        add_command(layer, LINE_TO, nodes + 1, count - 1);
    if (type == TAUT_MVT_POLYGONS)
        taut_add_varint(&layer->geometry, 1 << 3 | CLOSE_PATH);
}

static struct taut_mvt_slot *slot_for(const taut_mvt_layer *layer, const uint8_t *bytes,
                                      uint32_t size) {
    for (uint64_t i = taut_fingerprint(0, bytes, size);; i++) {
        struct taut_mvt_slot *const slot = &layer->slots[i & (layer->slot_count - 1)];
        if (!slot->bytes || (slot->size == size && !memcmp(slot->bytes, bytes, size)))
            return slot;
    }
}

static bool grow_slots(taut_mvt_layer *layer) {
    struct taut_mvt_slot *const old = layer->slots;
    const uint32_t old_count = layer->slot_count, count = old_count ? 2 * old_count : LEAST_SLOTS;
    struct taut_mvt_slot *const slots = taut_allocate(count, sizeof *slots);
    if (!slots)
        return false;
    layer->slots = slots;
    layer->slot_count = count;
    for (uint32_t i = 0; i < old_count; i++)
        if (old[i].bytes)
            *slot_for(layer, old[i].bytes, old[i].size) = old[i];
    free(old);
    return true;
}

// A layer lists each value once.
static uint32_t number_of_value(taut_mvt_layer *layer, const uint8_t *bytes, uint32_t size) {
    if (2 * layer->value_count >= layer->slot_count && !grow_slots(layer)) {
        layer->values.failed = true;
        return 0;
    }
    struct taut_mvt_slot *const slot = slot_for(layer, bytes, size);
    if (!slot->bytes) {
        *slot = (struct taut_mvt_slot){bytes, size, layer->value_count++};
        taut_add_wire_bytes(&layer->values, LAYER_VALUE, bytes, size);
    }
    return slot->number;
}

static void add_tags(taut_mvt_layer *layer, const uint8_t *values) {
    value_head head;
    for (memcpy(&head, values, sizeof head); head.size; memcpy(&head, values, sizeof head)) {
        taut_add_varint(&layer->tags, head.column);
        taut_add_varint(&layer->tags, number_of_value(layer, values + sizeof head, head.size));
        values += sizeof head + head.size;
    }
    if (layer->tags.count || layer->tags.failed)
        taut_move_wire_message(&layer->feature, FEATURE_TAGS, &layer->tags);
}

void taut_mvt_end_feature(taut_mvt_layer *layer, taut_mvt_type type, uint64_t id,
                          const uint8_t *values) {
    if (!layer->geometry.count && !layer->geometry.failed)
        return;
    if (values) {
        taut_add_wire_number(&layer->feature, FEATURE_ID, id);
        add_tags(layer, values);
    }
    taut_add_wire_number(&layer->feature, FEATURE_TYPE, type);
    taut_move_wire_message(&layer->feature, FEATURE_GEOMETRY, &layer->geometry);
    taut_move_wire_message(&layer->features, LAYER_FEATURE, &layer->feature);
}

void taut_mvt_end_layer(taut_mvt_layer *layer, const char *name, const taut_columns *columns,
                        taut_bytes *tile) {
    tile->failed |= layer->features.failed || layer->values.failed;
    if (!layer->features.count)
        return;
    taut_bytes *const whole = &layer->feature;
    taut_add_wire_number(whole, LAYER_VERSION, VERSION);
    taut_add_wire_bytes(whole, LAYER_NAME, name, strlen(name));
    taut_add_wire_number(whole, LAYER_EXTENT, TAUT_TILE_EXTENT);
    for (size_t i = 0; columns && i < columns->count; i++) {
        const char *const key = columns->items[i].field.name;
        taut_add_wire_bytes(whole, LAYER_KEY, key, strlen(key));
    }
    taut_bytes_add(whole, layer->values.items, layer->values.count);
    taut_bytes_add(whole, layer->features.items, layer->features.count);
    taut_move_wire_message(tile, TILE_LAYER, whole);
    free(layer->slots);
    layer->slots = NULL;
    layer->features.count = layer->values.count = layer->slot_count = layer->value_count = 0;
}
