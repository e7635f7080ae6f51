// The message of a build without GDAL for what it cannot do.
#ifndef TAUT_IO_NO_GDAL_NEEDS_GDAL_H
#define TAUT_IO_NO_GDAL_NEEDS_GDAL_H

#include "taut/error.h"

// `what` is the subject of a sentence, and `remedy` another way than a build with GDAL.
static inline taut_status taut_needs_gdal(taut_error *error, taut_status status, const char *what,
                                          const char *remedy) {
    return TAUT_FAIL(
        error, status,
        "%s needs GDAL, which this taut was built without; %s, or build it with -DTAUT_GDAL=ON",
        what, remedy);
}

#endif
