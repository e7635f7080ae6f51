// Telling whether data has changed. No defence against changes made to deceive.
#ifndef TAUT_BASE_FINGERPRINT_H
#define TAUT_BASE_FINGERPRINT_H

#include "taut/hash.h"

#include <sys/stat.h>

// By its size and the time of its last change.
static inline uint64_t taut_fingerprint_file(uint64_t print, const char *path) {
    struct stat about;
    if (stat(path, &about) != 0)
        return print;
    const int64_t facts[] = {about.st_size, about.st_mtim.tv_sec, about.st_mtim.tv_nsec};
    return taut_fingerprint(print, facts, sizeof facts);
}

#endif
