// As much of the wire format of Protocol Buffers as tiles and directories need.
#ifndef TAUT_IO_PMTILES_PROTOBUF_H
#define TAUT_IO_PMTILES_PROTOBUF_H

#include "base/bytes.h"

enum { TAUT_WIRE_VARINT = 0, TAUT_WIRE_DOUBLE = 1, TAUT_WIRE_BYTES = 2 };

static inline void taut_add_varint(taut_bytes *bytes, uint64_t value) {
    bytes->failed = bytes->failed || !TAUT_RESERVE(*bytes, 10);
    if (bytes->failed || !bytes->items)
        return;
    for (; value >= 0x80; value >>= 7)
        bytes->items[bytes->count++] = (uint8_t)(value | 0x80);
    bytes->items[bytes->count++] = (uint8_t)value;
}

static inline uint64_t taut_zigzag(int64_t value) {
    return value < 0 ? ~((uint64_t)value << 1) : (uint64_t)value << 1;
}

static inline void taut_add_wire_key(taut_bytes *bytes, uint32_t field, uint32_t wire_type) {
    taut_add_varint(bytes, field << 3 | wire_type);
}

static inline void taut_add_wire_number(taut_bytes *bytes, uint32_t field, uint64_t value) {
    taut_add_wire_key(bytes, field, TAUT_WIRE_VARINT);
    taut_add_varint(bytes, value);
}

static inline void taut_add_wire_bytes(taut_bytes *bytes, uint32_t field, const void *source,
                                       size_t size) {
    taut_add_wire_key(bytes, field, TAUT_WIRE_BYTES);
    taut_add_varint(bytes, size);
    taut_bytes_add(bytes, source, size);
}

// Adds a message or a packed list, and empties it. If it ran out of memory, `bytes` fails too.
static inline void taut_move_wire_message(taut_bytes *bytes, uint32_t field, taut_bytes *message) {
    taut_add_wire_bytes(bytes, field, message->items, message->count);
    bytes->failed |= message->failed;
    message->count = 0;
}

#endif
