// Deflate64, which Windows uses for large files. It is Deflate (RFC 1951) with longer matches and
// distances, and is decoded here because zlib cannot read it.
#ifndef TAUT_IO_ZIP_DEFLATE64_H
#define TAUT_IO_ZIP_DEFLATE64_H

#include "taut/base.h"

// False unless `packed` is a whole stream that unpacks to exactly `size` bytes.
bool taut_inflate64(const uint8_t *packed, size_t packed_size, uint8_t *out, size_t size);

#endif
