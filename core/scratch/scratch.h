// A job's scratch folder: a store of blobs, each named by a kind and a number.
//
// A blob appears whole or not at all. So one that exists marks finished work, which is all that
// resuming needs, and processes on a shared file system need no locks.
#ifndef TAUT_SCRATCH_SCRATCH_H
#define TAUT_SCRATCH_SCRATCH_H

#include "taut/base.h"

enum { TAUT_BLOB_SECTIONS = 8, TAUT_SCRATCH_PATH = 4000 };

typedef struct {
    char folder[TAUT_SCRATCH_PATH]; // Empty if there is none.
    int lock;                       // A descriptor, or -1.
} taut_scratch;

typedef struct {
    const char *kind;
    uint64_t number;
} taut_blob_name;

typedef struct {
    void *bytes;
    size_t size;
} taut_section;

#define TAUT_SECTION(array) ((taut_section){(array).items, (array).count * sizeof *(array).items})

typedef struct {
    taut_section sections[TAUT_BLOB_SECTIONS];
    void *storage; // Of a blob that was loaded. Free it when done.
} taut_blob;

// Where a job keeps its scratch, and whether it may use what is there.
typedef struct {
    const char *output;   // The job's result; NULL for a folder that no later run will look for.
    const char *temp;     // NULL for the folder of `output`, or if there is none, the system's.
    uint64_t fingerprint; // Of all that the result depends on.
    bool resume;
} taut_scratch_plan;

// Makes and locks the folder. Call taut_scratch_close whatever this returns.
taut_status taut_scratch_open(taut_scratch *scratch, const taut_scratch_plan *plan, bool *resumed,
                              taut_error *error);
void taut_scratch_close(taut_scratch *scratch, bool keep);

bool taut_scratch_has(const taut_scratch *scratch, taut_blob_name name);
taut_status taut_scratch_save(const taut_scratch *scratch, taut_blob_name name,
                              const taut_blob *blob, taut_error *error);

taut_status taut_scratch_load(const taut_scratch *scratch, taut_blob_name name, taut_blob *blob,
                              taut_error *error);

// Fills `part` from `offset` on in one section. `is_empty`, unless NULL, is set if that section has
// no bytes at all, and nothing is read then.
taut_status taut_scratch_peek(const taut_scratch *scratch, taut_blob_name name, size_t section,
                              size_t offset, taut_section part, bool *is_empty, taut_error *error);

void taut_scratch_remove(const taut_scratch *scratch, taut_blob_name name);

// Deletes the blobs of a kind that are numbered below `count`.
void taut_scratch_drop(const taut_scratch *scratch, const char *kind, uint64_t count);

typedef struct {
    char text[TAUT_SCRATCH_PATH + 80];
} taut_scratch_path;

// For a file that is not a blob. It goes with the folder.
taut_scratch_path taut_scratch_path_of(const taut_scratch *scratch, const char *name);

// Opens a file with no name, for reading and writing.
taut_status taut_scratch_open_file(const taut_scratch *scratch, int *file, taut_error *error);

// All of `part`, at `offset` in the file.
taut_status taut_scratch_write(const taut_scratch *scratch, int file, uint64_t offset,
                               taut_section part, taut_error *error);
taut_status taut_scratch_read(const taut_scratch *scratch, int file, uint64_t offset,
                              taut_section part, taut_error *error);

#endif
