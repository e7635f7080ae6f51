// Finding the map among the files of a zip or a folder. `layer` picks among several.
#ifndef TAUT_IO_PACKAGE_H
#define TAUT_IO_PACKAGE_H

#include "io/memory_files.h"

// Unpacks the map, from any folder of the zip, with the files that go with it. They may take at
// most `*room` bytes, which shrinks by that. Free `*member`, its path in `folder`.
taut_status taut_unpack_map(const char *zip_name, const char *layer, taut_memory_folder *folder,
                            uint64_t *room, char **member, taut_error *error);

// Free `*member`. It is NULL if the folder has no map of its own, as when it is a geodatabase.
taut_status taut_find_map_in_folder(const char *path, const char *layer, char **member,
                                    taut_error *error);

#endif
