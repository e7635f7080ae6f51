#include "simplify/shortest/sequence.h"

void taut_sequence_free(taut_sequence *sequence) {
    TAUT_FREE(sequence->obstacles.items, sequence->symbols.items);
}

static int by_position(const void *left, const void *right) {
    return taut_point_compare(*(const taut_point *)left, *(const taut_point *)right);
}

void taut_sequence_start(taut_sequence *sequence) {
    taut_point *const obstacles = sequence->obstacles.items;
    TAUT_SORT(sequence->obstacles, by_position);
    size_t distinct = 0;
    for (size_t i = 0; i < sequence->obstacles.count; i++)
        if (!distinct || !taut_point_equal(obstacles[distinct - 1], obstacles[i]))
            obstacles[distinct++] = obstacles[i];
    sequence->obstacles.count = distinct;
    sequence->symbols.count = 0;
}

static uint32_t obstacles_before(const taut_sequence *sequence, taut_point p) {
    uint32_t low = 0, high = (uint32_t)sequence->obstacles.count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (taut_point_compare(sequence->obstacles.items[middle], p) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool cross(taut_sequence *sequence, taut_point a, taut_point b, uint32_t obstacle) {
    const taut_symbol symbol = {obstacle, taut_orient(a, b, sequence->obstacles.items[obstacle])};
    const size_t count = sequence->symbols.count;
    sequence->crossings++;
    if (!count || !taut_symbols_cancel(sequence->symbols.items[count - 1], symbol))
        return TAUT_PUSH(sequence->symbols, symbol);
    sequence->symbols.count--;
    return true;
}

bool taut_sequence_trace(taut_sequence *sequence, const taut_point *path, size_t count) {
    const taut_point *const obstacles = sequence->obstacles.items;
    const size_t total = sequence->obstacles.count;
    uint32_t before = obstacles_before(sequence, path[0]);
    for (size_t i = 1; i < count; i++) {
        const taut_point a = path[i - 1], b = path[i];
        while (before && taut_point_compare(obstacles[before - 1], b) >= 0)
            if (!cross(sequence, a, b, --before))
                return false;
        if (taut_point_compare(a, b) >= 0)
            continue;
        for (; before < total && taut_point_compare(obstacles[before], b) < 0; before++)
            if (!taut_point_equal(obstacles[before], a) && !cross(sequence, a, b, before))
                return false;
        if (before < total && taut_point_equal(obstacles[before], b) &&
            !cross(sequence, a, b, before))
            return false;
    }
    return true;
}
