#ifndef TAUT_IO_PMTILES_GZIP_H
#define TAUT_IO_PMTILES_GZIP_H

#include "base/bytes.h"

// Appends `plain`, compressed, to `packed`, and empties it. False if either is short of memory.
bool taut_gzip(taut_bytes *plain, taut_bytes *packed);

#endif
