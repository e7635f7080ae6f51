// The container: version 3 of PMTiles, clustered, with everything compressed by gzip.
// It takes a few megabytes however many tiles there are; the rest waits in scratch files.
#ifndef TAUT_IO_PMTILES_ARCHIVE_H
#define TAUT_IO_PMTILES_ARCHIVE_H

#include "io/stream.h"
#include "scratch/paged_array.h"

// Where a tile's bytes are in the archive's data.
typedef struct {
    uint64_t offset;
    uint32_t size;
} taut_content;

typedef struct {
    uint64_t id, offset;
    uint32_t size, run; // A run of 0 points to a leaf directory.
} taut_entry;

typedef struct {
    taut_paged_array data, entries;
    taut_entry last; // Not yet among the entries, since its run may grow.
    uint64_t tile_count, content_count;
    struct taut_known_content *known;
} taut_archive;

// Free the archive when done, after a failure too.
taut_archive taut_archive_of(const taut_scratch *scratch);
void taut_archive_free(taut_archive *archive);

// Stores a compressed tile, unless it is small and was stored lately. Place it before the next.
taut_status taut_archive_store(taut_archive *archive, taut_section tile, taut_content *content,
                               taut_error *error);

// Gives the content to `count` tiles from `id` on. Ids must rise from call to call.
taut_status taut_archive_place(taut_archive *archive, uint64_t id, uint64_t count,
                               taut_content content, taut_error *error);

typedef struct {
    uint32_t least_zoom, most_zoom, centre_zoom;
    taut_box bounds; // Longitudes and latitudes.
    taut_point centre;
    char *metadata; // JSON.
} taut_archive_summary;

// The archive must have a tile, and takes no more after this.
taut_status taut_archive_write(taut_archive *archive, const taut_archive_summary *summary,
                               FILE *file, uint64_t *size, taut_error *error);

#endif
