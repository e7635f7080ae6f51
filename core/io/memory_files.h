// Files in memory, under names that both GDAL and taut_input_open can open.
#ifndef TAUT_IO_MEMORY_FILES_H
#define TAUT_IO_MEMORY_FILES_H

#include "base/array.h"
#include "taut/base.h"

typedef struct {
    char *path;
    void *bytes;
    size_t size;
} taut_memory_file;

// All zeros is empty. Must not move, since its address makes its name. It serves the thread that
// fills it, which frees its folders in the reverse order of their first use.
typedef struct taut_memory_folder {
    taut_memory_file *items;
    size_t count, capacity;
    struct taut_memory_folder *outer; // That this thread began earlier.
} taut_memory_folder;

// Takes over `bytes`, even on failure. `*path` lasts as long as the folder.
taut_status taut_memory_folder_add(taut_memory_folder *folder, const char *name, void *bytes,
                                   size_t size, const char **path, taut_error *error);
void taut_memory_folder_free(taut_memory_folder *folder);

bool taut_is_in_memory(const char *path);

// NULL if there is no such file.
const taut_memory_file *taut_memory_file_named(const char *path);

#endif
