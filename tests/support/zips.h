// Making zip files for tests.
#ifndef TESTS_ZIPS_H
#define TESTS_ZIPS_H

#include "base/bytes.h"

typedef struct {
    const char *name;
    taut_bytes content;
} zip_member;

typedef enum { ZIP_STORED, ZIP_DEFLATED, ZIP_64 } zip_style;

// Free the items of what these return.
taut_bytes zip_of(const zip_member *members, size_t count, zip_style style);
taut_bytes content_of(const char *path);

#endif
