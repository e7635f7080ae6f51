#include "io/zip/deflate64.h"

#include <string.h>

enum { LONGEST_CODE = 15, QUICK_BITS = 10, LITERALS = 288, DISTANCES = 32, END_OF_BLOCK = 256 };
enum { STORED, FIXED, DYNAMIC };

// A canonical Huffman code.
typedef struct {
    uint16_t quick[1 << QUICK_BITS]; // By the next bits: a symbol times 16 plus its length, or 0.
    uint16_t counts[LONGEST_CODE + 1], symbols[LITERALS];
} code_table;

typedef struct {
    const uint8_t *in;
    size_t in_size, in_at; // Past the end, zeros are read.
    uint64_t bits;
    uint32_t bit_count;
    uint8_t *out;
    size_t size, at;
    code_table literals, distances;
} inflater;

static inline void refill(inflater *z) {
    for (; z->bit_count <= 56; z->bit_count += 8, z->in_at++)
        z->bits |= (uint64_t)(z->in_at < z->in_size ? z->in[z->in_at] : 0) << z->bit_count;
}

static inline uint32_t take(inflater *z, uint32_t count) {
    if (z->bit_count < count)
        refill(z);
    const uint32_t value = (uint32_t)z->bits & ((1U << count) - 1);
    z->bits >>= count;
    z->bit_count -= count;
    return value;
}

static bool has_overrun(const inflater *z) {
    return z->in_at - z->bit_count / 8 > z->in_size;
}

// False if the lengths ask for more codes than there are.
static bool build(code_table *table, const uint8_t *lengths, uint32_t count) {
    memset(table, 0, sizeof *table);
    for (uint32_t length = 1, code = 0, listed = 0; length <= LONGEST_CODE; length++, code *= 2)
        for (uint32_t symbol = 0; symbol < count; symbol++) {
            if (lengths[symbol] != length)
                continue;
            if (code >> length)
                return false;
            uint32_t reversed = 0;
            for (uint32_t bit = 0; bit < length; bit++)
                reversed |= (code >> bit & 1) << (length - 1 - bit);
            for (; length <= QUICK_BITS && reversed < 1 << QUICK_BITS; reversed += 1U << length)
                table->quick[reversed] = (uint16_t)(symbol << 4 | length);
            table->symbols[listed++] = (uint16_t)symbol;
            table->counts[length]++;
            code++;
        }
    return true;
}

// UINT32_MAX if the bits are no symbol's.
static inline uint32_t next_symbol(inflater *z, const code_table *table) {
    if (z->bit_count < LONGEST_CODE)
        refill(z);
    const uint32_t known = table->quick[z->bits & ((1 << QUICK_BITS) - 1)];
    if (known) {
        take(z, known & 15);
        return known >> 4;
    }
    for (uint32_t length = 1, rank = 0, before = 0; length <= LONGEST_CODE; length++) {
        rank = 2 * rank + take(z, 1); // Among the codes of this length.
        if (rank < table->counts[length])
            return table->symbols[before + rank];
        rank -= table->counts[length];
        before += table->counts[length];
    }
    return UINT32_MAX;
}

static bool use_fixed_codes(inflater *z) {
    uint8_t lengths[LITERALS];
    memset(lengths, 5, DISTANCES);
    build(&z->distances, lengths, DISTANCES);
    for (uint32_t symbol = 0; symbol < LITERALS; symbol++)
        lengths[symbol] = symbol < 144 || symbol >= 280 ? 8 : symbol < 256 ? 9 : 7;
    return build(&z->literals, lengths, LITERALS);
}

static bool read_codes(inflater *z) {
    static const uint8_t order[] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                    11, 4,  12, 3, 13, 2, 14, 1, 15};
    uint8_t lengths[LITERALS + DISTANCES] = {0};
    const uint32_t literals = 257 + take(z, 5), total = literals + 1 + take(z, 5);
    for (uint32_t i = 0, count = 4 + take(z, 4); i < count; i++)
        lengths[order[i]] = (uint8_t)take(z, 3);
    if (!build(&z->literals, lengths, sizeof order))
        return false;
    for (uint32_t at = 0; at < total;) {
        const uint32_t symbol = next_symbol(z, &z->literals);
        if (symbol < 16) {
            lengths[at++] = (uint8_t)symbol;
            continue;
        }
        const uint32_t run = symbol == 18 ? 11 + take(z, 7) : 3 + take(z, symbol == 17 ? 3 : 2);
        if (symbol > 18 || run > total - at || (symbol == 16 && !at))
            return false;
        memset(lengths + at, symbol == 16 ? lengths[at - 1] : 0, run);
        at += run;
    }
    return build(&z->literals, lengths, literals) &&
           build(&z->distances, lengths + literals, total - literals);
}

// A length or a distance is a symbol that gives its range, and then bits that give its place in
// that range. There are 2^`step` symbols each time the amount doubles.
static inline size_t read_amount(inflater *z, uint32_t symbol, uint32_t step) {
    if (symbol < 2U << step)
        return symbol;
    const uint32_t extra = (symbol >> step) - 1, first = 1U << step;
    return ((first | (symbol & (first - 1))) << extra) + take(z, extra);
}

static bool read_symbols(inflater *z) {
    enum { LONGEST = 285 };
    for (uint32_t symbol; (symbol = next_symbol(z, &z->literals)) != END_OF_BLOCK;) {
        if (symbol > LONGEST || z->at == z->size || has_overrun(z))
            return false;
        if (symbol < END_OF_BLOCK) {
            z->out[z->at++] = (uint8_t)symbol;
            continue;
        }
        const size_t length =
            3 + (symbol < LONGEST ? read_amount(z, symbol - END_OF_BLOCK - 1, 2) : take(z, 16));
        symbol = next_symbol(z, &z->distances);
        const size_t distance = symbol < DISTANCES ? 1 + read_amount(z, symbol, 1) : SIZE_MAX;
        if (distance > z->at || length > z->size - z->at)
            return false;
        uint8_t *const to = z->out + z->at;
        const uint8_t *const from = to - distance;
        for (size_t i = 0; i < length; i++) // They may overlap, to repeat.
            to[i] = from[i];
        z->at += length;
    }
    return true;
}

static bool copy_stored(inflater *z) {
    take(z, z->bit_count % 8);
    const size_t length = take(z, 16);
    if ((length ^ take(z, 16)) != 0xFFFF || has_overrun(z))
        return false;
    z->in_at -= z->bit_count / 8;
    z->bits = z->bit_count = 0;
    if (length > z->in_size - z->in_at || length > z->size - z->at)
        return false;
    memcpy(z->out + z->at, z->in + z->in_at, length);
    z->at += length;
    z->in_at += length;
    return true;
}

bool taut_inflate64(const uint8_t *packed, size_t packed_size, uint8_t *out, size_t size) {
    inflater z = {packed, packed_size, .size = size};
    z.out = out;
    for (bool is_last = false; !is_last;) {
        is_last = take(&z, 1);
        const uint32_t type = take(&z, 2);
        const bool has_codes =
            (type == FIXED && use_fixed_codes(&z)) || (type == DYNAMIC && read_codes(&z));
        if (!(type == STORED ? copy_stored(&z) : has_codes && read_symbols(&z)) || has_overrun(&z))
            return false;
    }
    return z.at == size;
}
