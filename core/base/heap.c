// Four children to a node: half the depth of a binary heap, and they share a cache line.
#include "taut/heap.h"

enum { CHILDREN = 4 };

static uint64_t key_of(taut_heap_entry entry) {
    return (uint64_t)entry.major << 32 | entry.minor;
}

static void put(taut_heap *heap, size_t place, taut_heap_entry entry) {
    heap->entries.items[place] = entry;
    heap->place_after[entry.item] = (uint32_t)place + 1;
}

// Puts the entry in its place, starting from a free one.
static void settle(taut_heap *heap, size_t place, taut_heap_entry entry) {
    for (; place && key_of(entry) < key_of(heap->entries.items[(place - 1) / CHILDREN]);
         place = (place - 1) / CHILDREN)
        put(heap, place, heap->entries.items[(place - 1) / CHILDREN]);
    for (size_t first; (first = CHILDREN * place + 1) < heap->entries.count;) {
        size_t least = first;
        for (size_t child = first + 1; child < first + CHILDREN && child < heap->entries.count;
             child++)
            least = key_of(heap->entries.items[child]) < key_of(heap->entries.items[least]) ? child
                                                                                            : least;
        if (key_of(entry) <= key_of(heap->entries.items[least]))
            break;
        put(heap, place, heap->entries.items[least]);
        place = least;
    }
    put(heap, place, entry);
}

bool taut_heap_set(taut_heap *heap, taut_heap_entry entry) {
    const uint32_t place_after = heap->place_after[entry.item];
    if (!place_after && !TAUT_RESERVE(heap->entries, 1))
        return false;
    settle(heap, place_after ? place_after - 1 : heap->entries.count++, entry);
    return true;
}

taut_heap_entry taut_heap_pop(taut_heap *heap) {
    const taut_heap_entry least = heap->entries.items[0];
    heap->place_after[least.item] = 0;
    if (--heap->entries.count)
        settle(heap, 0, heap->entries.items[heap->entries.count]);
    return least;
}
