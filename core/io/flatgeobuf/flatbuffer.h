// As much of FlatBuffers as writing FlatGeobuf takes.
//
// A buffer is laid out from the front: a table first, then whatever it points to. Each function
// that adds an object is given its `link`, the place of the offset that must lead to it.
#ifndef TAUT_IO_FLATGEOBUF_FLATBUFFER_H
#define TAUT_IO_FLATGEOBUF_FLATBUFFER_H

#include "base/bytes.h"

enum { TAUT_FLAT_LINK = 4 }; // The size of a slot that points to a string, vector or table.

// One field of a table, at its place in the schema.
typedef struct {
    size_t size;    // In bytes; 0 leaves the field out.
    uint64_t value; // Of a scalar.
    size_t at;      // Set by taut_flat_table: the link for the field's object.
} taut_flat_slot;

// Empties the buffer, and returns the link to its root table.
size_t taut_flat_begin(taut_bytes *buffer);

// Fills in the size that starts the buffer. False if it is too large for the format. The items of
// a last vector of doubles may be left for the caller to write after it.
bool taut_flat_end(taut_bytes *buffer, uint64_t doubles_to_come);

void taut_flat_table(taut_bytes *buffer, size_t link, taut_flat_slot *slots, size_t count);
void taut_flat_string(taut_bytes *buffer, size_t link, const char *text);

// Starts a vector, whose items the caller adds next.
void taut_flat_vector(taut_bytes *buffer, size_t link, size_t count, size_t item_size);

// Adds a vector of tables, and returns the link for the first. The others follow it.
size_t taut_flat_links(taut_bytes *buffer, size_t link, size_t count);

#endif
