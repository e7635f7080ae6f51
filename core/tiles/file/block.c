#include "tiles/file/block.h"

#include "map/map.h"
#include "taut/error.h"

enum { IS_DEPRESSION = 8, POINT_BYTES = 2 * sizeof(double) };

void taut_tile_block_free(taut_tile_block *block) {
    taut_runs_free(&block->runs);
    taut_free(block->dots.items);
    *block = (taut_tile_block){0};
}

// Each coordinate's bits less those of the one before, and then all first bytes, all second bytes
// and so on. The high bytes are nearly all 0, and a grid's coordinates repeat whole.
static void encode_points(const taut_point *points, size_t count, taut_bytes *bytes) {
    const size_t start = bytes->count;
    taut_bytes_add(bytes, NULL, count * POINT_BYTES);
    uint64_t before[2] = {0}, bits[2];
    for (size_t i = 0; !bytes->failed && i < count; i++) {
        memcpy(bits, &points[i], sizeof bits);
        for (size_t axis = 0; axis < 2; axis++) {
            const uint64_t number = taut_zigzag(bits[axis] - before[axis]);
            for (size_t byte = 0; byte < 8; byte++)
                bytes->items[start + (2 * byte + axis) * count + i] = (uint8_t)(number >> 8 * byte);
            before[axis] = bits[axis];
        }
    }
}

static void decode_points(const uint8_t *planes, size_t count, taut_point *points) {
    uint64_t bits[2] = {0};
    for (size_t i = 0; i < count; i++) {
        for (size_t axis = 0; axis < 2; axis++) {
            uint64_t number = 0;
            for (size_t byte = 0; byte < 8; byte++)
                number |= (uint64_t)planes[(2 * byte + axis) * count + i] << 8 * byte;
            bits[axis] += taut_unzigzag(number);
        }
        memcpy(&points[i], bits, sizeof bits);
    }
}

static void encode_run(const taut_run *run, taut_part_facts *before, taut_bytes *bytes) {
    const taut_part_facts *const facts = &run->facts;
    taut_pack_number(bytes, facts->part - before->part);
    taut_pack_number(bytes, facts->kind + (facts->is_depression ? IS_DEPRESSION : 0U));
    taut_pack_number(bytes, run->count);
    before->part = facts->part;
    if (facts->kind == TAUT_RUN_DETAIL)
        return;
    const uint64_t numbers[] = {facts->layer, taut_zigzag(facts->feature - before->feature),
                                facts->last,  facts->offset,
                                facts->shell, facts->level};
    for (size_t i = 0; i < TAUT_COUNT_OF(numbers); i++)
        taut_pack_number(bytes, numbers[i]);
    before->feature = facts->feature;
}

static void decode_run(taut_unpacker *in, taut_part_facts *before, uint32_t room, taut_run *run) {
    taut_part_facts *const facts = &run->facts;
    *facts = (taut_part_facts){before->part += taut_unpack_number(in, UINT64_MAX - before->part),
                               .last = 0};
    const uint64_t kind = taut_unpack_number(in, IS_DEPRESSION + TAUT_RUN_DETAIL);
    facts->kind = kind % IS_DEPRESSION;
    facts->is_depression = kind >= IS_DEPRESSION;
    run->count = (uint32_t)taut_unpack_number(in, room);
    in->failed |= !run->count || facts->kind > TAUT_RUN_DETAIL;
    if (facts->kind == TAUT_RUN_DETAIL)
        return;
    facts->layer = (uint16_t)taut_unpack_number(in, TAUT_MOST_LAYERS - 1);
    facts->feature = before->feature += taut_unzigzag(taut_unpack_number(in, UINT64_MAX));
    uint32_t *const numbers[] = {&facts->last, &facts->offset, &facts->shell, &facts->level};
    for (size_t i = 0; i < TAUT_COUNT_OF(numbers); i++)
        *numbers[i] = (uint32_t)taut_unpack_number(in, TAUT_NONE - 1);
}

// The first as it is, and then the gaps less one.
static void encode_ascending(const uint32_t *numbers, size_t count, taut_bytes *bytes) {
    for (size_t i = 0; i < count; i++)
        taut_pack_number(bytes, i ? numbers[i] - numbers[i - 1] - 1 : numbers[i]);
}

static void decode_ascending(taut_unpacker *in, size_t count, uint32_t *numbers) {
    for (uint64_t i = 0, least = 0; i < count; least = numbers[i++] + (uint64_t)1) {
        const uint64_t number = least + taut_unpack_number(in, TAUT_NONE);
        in->failed |= number >= TAUT_NONE;
        numbers[i] = (uint32_t)number;
    }
}

void taut_encode_block(const taut_tile_block *block, uint32_t tier, uint64_t square,
                       taut_bytes *bytes) {
    const taut_runs *const all = &block->runs;
    const uint64_t head[] = {tier, square, all->runs.count, all->points.count, block->dots.count};
    taut_part_facts before = {0};
    bytes->count = 0;
    for (size_t i = 0; i < TAUT_COUNT_OF(head); i++)
        taut_pack_number(bytes, head[i]);
    for (size_t i = 0; i < all->runs.count; i++)
        encode_run(&all->runs.items[i], &before, bytes);
    for (size_t i = 0; i < all->runs.count; i++)
        encode_ascending(all->indices.items + all->runs.items[i].first, all->runs.items[i].count,
                         bytes);
    encode_ascending(block->dots.items, block->dots.count, bytes);
    encode_points(all->points.items, all->points.count, bytes);
}

taut_status taut_decode_block(const taut_bytes *bytes, uint32_t tier, const taut_block_entry *entry,
                              taut_tile_block *block, taut_error *error) {
    taut_unpacker in = {bytes->items, bytes->items + bytes->count, false};
    taut_runs *const all = &block->runs;
    *block = (taut_tile_block){0};
    const bool is_in_place = taut_unpack_number(&in, UINT64_MAX) == tier &&
                             taut_unpack_number(&in, UINT64_MAX) == entry->square;
    const size_t runs = taut_unpack_number(&in, bytes->count / POINT_BYTES),
                 count = taut_unpack_number(&in, bytes->count / POINT_BYTES),
                 dots = taut_unpack_number(&in, bytes->count);
    if (in.failed || !is_in_place || count + dots != entry->size)
        return TAUT_ERROR_INPUT;
    if (!TAUT_RESERVE(all->runs, runs + 1) || !TAUT_RESERVE(all->points, count + 1) ||
        !TAUT_RESERVE(all->indices, count + 1) || !TAUT_RESERVE(block->dots, dots + 1))
        return taut_out_of_memory(error);
    taut_part_facts before = {0};
    for (; all->runs.count < runs; all->runs.count++) {
        taut_run *const run = &all->runs.items[all->runs.count];
        run->first = (uint32_t)all->points.count;
        decode_run(&in, &before, (uint32_t)(count - all->points.count), run);
        all->points.count += run->count;
    }
    for (size_t i = 0; i < runs; i++)
        decode_ascending(&in, all->runs.items[i].count,
                         all->indices.items + all->runs.items[i].first);
    decode_ascending(&in, block->dots.count = dots, block->dots.items);
    if (in.failed || all->points.count != count ||
        (size_t)(in.end - in.next) != count * POINT_BYTES)
        return TAUT_ERROR_INPUT;
    all->indices.count = count;
    decode_points(in.next, count, all->points.items);
    return taut_check_coordinates(all->points.items, count, NULL);
}

static void encode_head(taut_directory_head head, taut_bytes *bytes) {
    taut_pack_number(bytes, head.tier);
    taut_pack_number(bytes, head.pyramid.top);
    taut_pack_number(bytes, head.pyramid.block_octaves);
    taut_pack_number(bytes, taut_zigzag((uint64_t)(int64_t)head.pyramid.exponent));
    taut_pack_number(bytes, head.level_step);
}

void taut_encode_directory(const taut_directory *directory, taut_directory_head head,
                           taut_bytes *bytes) {
    taut_block_entry before = {0};
    bytes->count = 0;
    encode_head(head, bytes);
    taut_pack_number(bytes, directory->count);
    for (size_t i = 0; i < directory->count; before = directory->items[i++]) {
        const taut_block_entry entry = directory->items[i];
        taut_pack_number(bytes, entry.square - before.square);
        taut_pack_number(bytes, taut_zigzag(entry.id - before.id));
        taut_pack_number(bytes, entry.size);
        taut_pack_number(bytes, entry.omits);
    }
}

taut_status taut_decode_directory(const taut_bytes *bytes, taut_directory_head head,
                                  taut_directory *directory, taut_error *error) {
    taut_unpacker in = {bytes->items, bytes->items + bytes->count, false};
    const bool agrees = taut_unpack_number(&in, UINT64_MAX) == head.tier &&
                        taut_unpack_number(&in, UINT64_MAX) == head.pyramid.top &&
                        taut_unpack_number(&in, UINT64_MAX) == head.pyramid.block_octaves &&
                        taut_unzigzag(taut_unpack_number(&in, UINT64_MAX)) ==
                            (uint64_t)(int64_t)head.pyramid.exponent &&
                        taut_unpack_number(&in, UINT64_MAX) == head.level_step;
    const size_t count = taut_unpack_number(&in, bytes->count / 4);
    if (!agrees || in.failed)
        return TAUT_ERROR_INPUT;
    if (!TAUT_RESERVE(*directory, count + 1))
        return taut_out_of_memory(error);
    taut_block_entry entry = {0};
    for (size_t i = 0; i < count; i++) {
        const uint64_t gap = taut_unpack_number(&in, UINT64_MAX - entry.square);
        entry.square += gap;
        entry.id += taut_unzigzag(taut_unpack_number(&in, UINT64_MAX));
        entry.size = (uint32_t)taut_unpack_number(&in, TAUT_MOST_BLOCK_SIZE);
        entry.omits = (uint32_t)taut_unpack_number(&in, TAUT_NONE);
        in.failed |= !gap;
        directory->items[i] = entry;
    }
    directory->count = in.failed || in.next != in.end ? 0 : count;
    return in.failed || in.next != in.end ? TAUT_ERROR_INPUT : TAUT_OK;
}
