#include "io/pmtiles/archive.h"

#include "base/fingerprint.h"
#include "io/pmtiles/gzip.h"
#include "io/pmtiles/protobuf.h"
#include "taut/error.h"

#include <math.h>

enum {
    HEADER_SIZE = 127,
    FIRST_REQUEST = 16384, // Holds the header and the root directory.
    LEAST_LEAF = 4096,     // Entries.
    LONGEST_RUN = INT32_MAX,
    KNOWN_SLOTS = 1 << 15,
    LARGEST_KNOWN = 1 << 14, // Tiles that repeat are the insides of polygons, and so small.
    PAGE_MEMORY = 1 << 19,
    VERSION = 3,
    COMPRESSION_GZIP = 2,
    TYPE_MVT = 1,
};

struct taut_known_content {
    uint64_t print;
    taut_content content;
};

taut_archive taut_archive_of(const taut_scratch *scratch) {
    return (taut_archive){.data = taut_paged_array_of(scratch, 1, PAGE_MEMORY),
                          .entries = taut_paged_array_of(scratch, sizeof(taut_entry), PAGE_MEMORY)};
}

void taut_archive_free(taut_archive *archive) {
    taut_paged_array_free(&archive->data);
    taut_paged_array_free(&archive->entries);
    free(archive->known);
}

taut_status taut_archive_store(taut_archive *archive, taut_section tile, taut_content *content,
                               taut_error *error) {
    if (!archive->known && !(archive->known = taut_allocate(KNOWN_SLOTS, sizeof *archive->known)))
        return taut_out_of_memory(error);
    *content = (taut_content){archive->data.count, (uint32_t)tile.size};
    if (tile.size <= LARGEST_KNOWN) {
        const uint64_t print = taut_fingerprint(0, tile.bytes, tile.size);
        struct taut_known_content *const known = &archive->known[print % KNOWN_SLOTS];
        if (known->print == print && known->content.size == tile.size) {
            uint8_t stored[LARGEST_KNOWN];
            TAUT_TRY(taut_paged_array_get(&archive->data, known->content.offset, tile.size, stored,
                                          error));
            if (!memcmp(stored, tile.bytes, tile.size)) {
                *content = known->content;
                return TAUT_OK;
            }
        }
        *known = (struct taut_known_content){print, *content};
    }
    archive->content_count++;
    return taut_paged_array_append(&archive->data, tile.bytes, tile.size, error);
}

static taut_status end_run(taut_archive *archive, taut_error *error) {
    if (archive->last.run)
        TAUT_TRY(taut_paged_array_append(&archive->entries, &archive->last, 1, error));
    archive->last.run = 0;
    return TAUT_OK;
}

taut_status taut_archive_place(taut_archive *archive, uint64_t id, uint64_t count,
                               taut_content content, taut_error *error) {
    taut_entry *const last = &archive->last;
    archive->tile_count += count;
    for (const uint64_t end = id + count; id < end; id = last->id + last->run) {
        if (!last->run || last->run == LONGEST_RUN || last->id + last->run != id ||
            last->offset != content.offset) {
            TAUT_TRY(end_run(archive, error));
            *last = (taut_entry){id, content.offset, content.size, 0};
        }
        last->run = end - last->id < LONGEST_RUN ? (uint32_t)(end - last->id) : LONGEST_RUN;
    }
    return TAUT_OK;
}

typedef TAUT_ARRAY(taut_entry) entry_list;

// What comes between the header and the data, and room to make it in.
typedef struct {
    taut_bytes root, metadata, plain, leaf;
    taut_paged_array leaves;
    entry_list entries, pointers;
} front_matter;

static taut_status pack_directory(const entry_list *list, taut_bytes *plain, taut_bytes *packed,
                                  taut_error *error) {
    const taut_entry *const entries = list->items;
    if (!entries)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "an archive needs a tile");
    taut_add_varint(plain, list->count);
    for (size_t i = 0; i < list->count; i++)
        taut_add_varint(plain, entries[i].id - (i ? entries[i - 1].id : 0));
    for (size_t i = 0; i < list->count; i++)
        taut_add_varint(plain, entries[i].run);
    for (size_t i = 0; i < list->count; i++)
        taut_add_varint(plain, entries[i].size);
    for (size_t i = 0; i < list->count; i++) {
        const bool follows = i && entries[i].offset == entries[i - 1].offset + entries[i - 1].size;
        taut_add_varint(plain, follows ? 0 : entries[i].offset + 1);
    }
    packed->count = 0;
    return taut_gzip(plain, packed) ? TAUT_OK : taut_out_of_memory(error);
}

// Packs at most `most` of the archive's entries.
static taut_status pack_entries(taut_archive *archive, uint64_t first, size_t most,
                                front_matter *front, taut_bytes *packed, taut_error *error) {
    const uint64_t left = archive->entries.count - first;
    const size_t count = left < most ? (size_t)left : most;
    front->entries.count = 0;
    if (!TAUT_RESERVE(front->entries, count))
        return taut_out_of_memory(error);
    front->entries.count = count;
    TAUT_TRY(taut_paged_array_get(&archive->entries, first, count, front->entries.items, error));
    return pack_directory(&front->entries, &front->plain, packed, error);
}

static taut_status pack_leaves(taut_archive *archive, size_t leaf_size, front_matter *front,
                               taut_error *error) {
    taut_paged_array_free(&front->leaves);
    front->leaves = taut_paged_array_of(archive->data.scratch, 1, PAGE_MEMORY);
    front->pointers.count = 0;
    for (uint64_t first = 0; first < archive->entries.count; first += leaf_size) {
        taut_entry pointer;
        TAUT_TRY(taut_paged_array_get(&archive->entries, first, 1, &pointer, error));
        TAUT_TRY(pack_entries(archive, first, leaf_size, front, &front->leaf, error));
        pointer = (taut_entry){pointer.id, front->leaves.count, (uint32_t)front->leaf.count, 0};
        if (!TAUT_PUSH(front->pointers, pointer))
            return taut_out_of_memory(error);
        TAUT_TRY(
            taut_paged_array_append(&front->leaves, front->leaf.items, front->leaf.count, error));
    }
    return pack_directory(&front->pointers, &front->plain, &front->root, error);
}

// The root holds all the entries if it can, and else points to the smallest leaves that let it fit.
static taut_status pack_directories(taut_archive *archive, front_matter *front, taut_error *error) {
    if (archive->entries.count <= FIRST_REQUEST)
        TAUT_TRY(pack_entries(archive, 0, FIRST_REQUEST, front, &front->root, error));
    for (size_t leaf_size = LEAST_LEAF;
         !front->root.count || HEADER_SIZE + front->root.count >= FIRST_REQUEST; leaf_size *= 2)
        TAUT_TRY(pack_leaves(archive, leaf_size, front, error));
    return TAUT_OK;
}

static void add_position(taut_bytes *header, double longitude, double latitude) {
    taut_bytes_add_integer(header, (uint64_t)llround(longitude * 1e7), 4);
    taut_bytes_add_integer(header, (uint64_t)llround(latitude * 1e7), 4);
}

// Returns the size of the file.
static uint64_t add_header(taut_bytes *header, const taut_archive *archive,
                           const front_matter *front, const taut_archive_summary *summary) {
    taut_bytes_add(header, "PMTiles", 7);
    taut_bytes_add_integer(header, VERSION, 1);
    const uint64_t sections[] = {front->root.count, front->metadata.count, front->leaves.count,
                                 archive->data.count};
    uint64_t offset = HEADER_SIZE;
    for (size_t i = 0; i < TAUT_COUNT_OF(sections); offset += sections[i++]) {
        taut_bytes_add_integer(header, offset, 8);
        taut_bytes_add_integer(header, sections[i], 8);
    }
    taut_bytes_add_integer(header, archive->tile_count, 8);
    taut_bytes_add_integer(header, archive->entries.count, 8);
    taut_bytes_add_integer(header, archive->content_count, 8);
    const uint8_t is_clustered = 1,
                  kinds[] = {is_clustered, COMPRESSION_GZIP, COMPRESSION_GZIP, TYPE_MVT};
    taut_bytes_add(header, kinds, sizeof kinds);
    taut_bytes_add_integer(header, summary->least_zoom, 1);
    taut_bytes_add_integer(header, summary->most_zoom, 1);
    add_position(header, summary->bounds.x0, summary->bounds.y0);
    add_position(header, summary->bounds.x1, summary->bounds.y1);
    taut_bytes_add_integer(header, summary->centre_zoom, 1);
    add_position(header, summary->centre.x, summary->centre.y);
    return offset;
}

static taut_status put_paged_array(FILE *file, taut_paged_array *array, taut_error *error) {
    uint8_t chunk[1 << 14];
    for (uint64_t done = 0; done < array->count; done += sizeof chunk) {
        const uint64_t left = array->count - done;
        const size_t size = left < sizeof chunk ? (size_t)left : sizeof chunk;
        TAUT_TRY(taut_paged_array_get(array, done, size, chunk, error));
        if (fwrite(chunk, 1, size, file) != size)
            return taut_write_failed(error);
    }
    return TAUT_OK;
}

static taut_status put_sections(taut_archive *archive, const taut_archive_summary *summary,
                                front_matter *front, FILE *file, uint64_t *size,
                                taut_error *error) {
    TAUT_TRY(end_run(archive, error));
    TAUT_TRY(pack_directories(archive, front, error));
    taut_bytes_add(&front->plain, summary->metadata, strlen(summary->metadata));
    if (!taut_gzip(&front->plain, &front->metadata))
        return taut_out_of_memory(error);
    *size = add_header(&front->plain, archive, front, summary);
    TAUT_TRY(taut_put_bytes(file, &front->plain, error));
    TAUT_TRY(taut_put_bytes(file, &front->root, error));
    TAUT_TRY(taut_put_bytes(file, &front->metadata, error));
    TAUT_TRY(put_paged_array(file, &front->leaves, error));
    return put_paged_array(file, &archive->data, error);
}

taut_status taut_archive_write(taut_archive *archive, const taut_archive_summary *summary,
                               FILE *file, uint64_t *size, taut_error *error) {
    front_matter front = {.leaves = taut_paged_array_of(archive->data.scratch, 1, PAGE_MEMORY)};
    const taut_status status = put_sections(archive, summary, &front, file, size, error);
    TAUT_FREE(front.root.items, front.metadata.items, front.plain.items, front.leaf.items,
              front.entries.items, front.pointers.items);
    taut_paged_array_free(&front.leaves);
    return status;
}
