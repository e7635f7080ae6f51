// The text format of the ACM SIGSPATIAL GIS Cup 2014.
#ifndef TAUT_IO_GISCUP_GISCUP_H
#define TAUT_IO_GISCUP_GISCUP_H

#include <stdbool.h>

// The fields that hold a record's number and the name of its coordinate system.
#define TAUT_GISCUP_ID "id"
#define TAUT_GISCUP_SRS_NAME "srsName"

// Judges an ordinary file by how it starts.
bool taut_is_giscup(const char *path);

#endif
