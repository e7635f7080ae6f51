#include "geometry/point_filter.h"

#include "base/cpu.h"

// The window spans 0 to REACH. What lies beyond it is held at one more than that, or at -1.
enum { LANES = 32, REACH = 32000 };

_Static_assert(TAUT_POINT_FILTER_SIZE % LANES == 0, "the last lanes are padded");

typedef struct {
    int16_t x0, y0, x1, y1, skip_first, skip_last;
} query;

static int16_t held(double offset) {
    return (int16_t)taut_clamp(offset, -1, REACH + 1);
}

// Numbers are below 2^31.
static int16_t number_of(const taut_point_filter *filter, uint32_t point) {
    const int32_t offset = (int32_t)(point - filter->middle_number);
    return (int16_t)(offset < INT16_MIN ? INT16_MIN : offset > INT16_MAX ? INT16_MAX : offset);
}

static void load_portably(taut_point_filter *filter, const taut_point *positions, size_t first) {
    for (size_t i = first; i < filter->count; i++) {
        const taut_point p = positions[filter->points[i]];
        filter->x[i] = held((p.x - filter->window.x0) * filter->scale);
        filter->y[i] = held((p.y - filter->window.y0) * filter->scale);
        filter->number[i] = number_of(filter, filter->points[i]);
    }
}

// A number far from the middle is clamped to a value outside every range that is skipped.
__attribute__((always_inline)) static inline query query_of(const taut_point_filter *filter,
                                                            const taut_box *box,
                                                            uint32_t skip_first,
                                                            uint32_t skip_last) {
    const taut_box window = filter->window;
    const int16_t first = number_of(filter, skip_first), last = number_of(filter, skip_last);
    return (query){(int16_t)((box->x0 - window.x0) * filter->scale),
                   (int16_t)((box->y0 - window.y0) * filter->scale),
                   (int16_t)((box->x1 - window.x0) * filter->scale),
                   (int16_t)((box->y1 - window.y0) * filter->scale),
                   (int16_t)(first < -REACH ? -REACH : first),
                   (int16_t)(last > REACH ? REACH : last)};
}

static uint32_t select_portably(const taut_point_filter *filter, const taut_box *box,
                                uint32_t skip_first, uint32_t skip_last, uint32_t *found) {
    const query q = query_of(filter, box, skip_first, skip_last);
    uint32_t count = 0;
    for (size_t first = 0; first < filter->count; first += LANES) {
        const int16_t *const x = filter->x + first, *const y = filter->y + first;
        const int16_t *const number = filter->number + first;
        uint16_t passes[LANES], any = 0;
#pragma omp simd reduction(| : any)
        for (size_t i = 0; i < LANES; i++) {
            passes[i] =
                (uint16_t)((x[i] >= q.x0) & (x[i] <= q.x1) & (y[i] >= q.y0) & (y[i] <= q.y1) &
                           ((number[i] < q.skip_first) | (number[i] > q.skip_last)));
            any |= passes[i];
        }
        for (size_t i = 0; any && i < LANES; i++)
            if (passes[i])
                found[count++] = filter->points[first + i];
    }
    return count;
}

#ifdef TAUT_AVX2
TAUT_AVX2 static inline __m128i held_lanes(__m256d offsets) {
    return _mm256_cvttpd_epi32(
        _mm256_min_pd(_mm256_max_pd(offsets, _mm256_set1_pd(-1)), _mm256_set1_pd(REACH + 1)));
}

// Loads four points at a time, and returns how many that makes.
TAUT_AVX2 static size_t load_with_avx2(taut_point_filter *filter, const taut_point *positions) {
    const size_t count = filter->count & ~3U;
    const double x0 = filter->window.x0, y0 = filter->window.y0, scale = filter->scale;
    const __m128i middle = _mm_set1_epi32((int32_t)filter->middle_number);
    for (size_t i = 0; i < count; i += 4) {
        const uint32_t *const points = filter->points + i;
        const __m256d even = _mm256_loadu2_m128d(&positions[points[2]].x, &positions[points[0]].x),
                      odd = _mm256_loadu2_m128d(&positions[points[3]].x, &positions[points[1]].x);
        const __m128i both =
            _mm_packs_epi32(held_lanes((_mm256_unpacklo_pd(even, odd) - x0) * scale),
                            held_lanes((_mm256_unpackhi_pd(even, odd) - y0) * scale));
        const __m128i numbers = _mm_sub_epi32(_mm_loadu_si128((const __m128i *)points), middle);
        _mm_storeu_si64(filter->x + i, both);
        _mm_storeu_si64(filter->y + i, _mm_unpackhi_epi64(both, both));
        _mm_storeu_si64(filter->number + i, _mm_packs_epi32(numbers, numbers));
    }
    return count;
}

// All ones in the lanes of the 16 values that are not from `low` to `high`.
TAUT_AVX2 static inline __m256i outside(const int16_t *values, int16_t low, int16_t high) {
    const __m256i v = _mm256_loadu_si256((const __m256i *)values);
    return _mm256_cmpgt_epi16(_mm256_set1_epi16(low), v) |
           _mm256_cmpgt_epi16(v, _mm256_set1_epi16(high));
}

TAUT_AVX2 static inline __m256i passing(const taut_point_filter *filter, size_t first, query q) {
    return outside(filter->number + first, q.skip_first, q.skip_last) &
           ~(outside(filter->x + first, q.x0, q.x1) | outside(filter->y + first, q.y0, q.y1));
}

TAUT_AVX2 static uint32_t select_with_avx2(const taut_point_filter *filter, const taut_box *box,
                                           uint32_t skip_first, uint32_t skip_last,
                                           uint32_t *found) {
    const query q = query_of(filter, box, skip_first, skip_last);
    const size_t total = filter->count;
    uint32_t count = 0;
    for (size_t first = 0; first < total; first += LANES) {
        const __m256i packed =
            _mm256_packs_epi16(passing(filter, first, q), passing(filter, first + LANES / 2, q));
        // Packing interleaves the halves of its arguments, and this undoes that.
        for (uint32_t bits = (uint32_t)_mm256_movemask_epi8(_mm256_permute4x64_epi64(packed, 0xD8));
             bits; bits &= bits - 1)
            found[count++] = filter->points[first + (size_t)__builtin_ctz(bits)];
    }
    return count;
}
#endif

void taut_point_filter_load(taut_point_filter *filter, const taut_point *positions, taut_box window,
                            uint32_t middle_number) {
    const double side = taut_box_longer_side(window);
    filter->window = window;
    filter->scale = side > 0 ? REACH / side : 0;
    filter->middle_number = middle_number;
    size_t loaded = 0;
#ifdef TAUT_AVX2
    if (!filter->is_portable && taut_has_avx2())
        loaded = load_with_avx2(filter, positions);
#endif
    load_portably(filter, positions, loaded);
    for (size_t i = filter->count; i % LANES; i++)
        filter->x[i] = -1;
}

uint32_t taut_point_filter_select(const taut_point_filter *filter, const taut_box *box,
                                  uint32_t skip_first, uint32_t skip_last, uint32_t *found) {
#ifdef TAUT_AVX2
    if (!filter->is_portable && taut_has_avx2())
        return select_with_avx2(filter, box, skip_first, skip_last, found);
#endif
    return select_portably(filter, box, skip_first, skip_last, found);
}
