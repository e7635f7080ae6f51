#include "scratch/paged_array.h"

#include "base/array.h"
#include "taut/error.h"

#include <string.h>
#include <unistd.h>

enum { PAGE_BYTES = 8192, MOST_PAGES = 1 << 17 };

taut_paged_array taut_paged_array_of(const taut_scratch *scratch, size_t item_size, size_t memory) {
    const size_t pages = memory / (PAGE_BYTES + 2 * sizeof(taut_page)) + 1;
    return (taut_paged_array){scratch, item_size,
                              .page_count = pages < MOST_PAGES ? pages : MOST_PAGES, .file = -1};
}

// The slots that can be in use.
static size_t slots_used(const taut_paged_array *array) {
    const uint64_t pages = array->count * array->item_size / PAGE_BYTES + 1;
    return pages < array->page_count ? pages : array->page_count;
}

void taut_paged_array_free(taut_paged_array *array) {
    for (size_t i = 0; array->pages && i < slots_used(array); i++)
        taut_free(array->pages[i].bytes);
    taut_free(array->pages);
    if (array->file >= 0)
        close(array->file);
}

static taut_status swap_page(taut_paged_array *array, taut_page *page, uint64_t number, bool is_new,
                             taut_error *error) {
    const taut_section whole = {page->bytes, PAGE_BYTES};
    if (array->file < 0)
        TAUT_TRY(taut_scratch_open_file(array->scratch, &array->file, error));
    if (page->is_dirty)
        TAUT_TRY(taut_scratch_write(array->scratch, array->file, page->number * PAGE_BYTES, whole,
                                    error));
    *page = (taut_page){page->bytes, number, false};
    return is_new
               ? TAUT_OK
               : taut_scratch_read(array->scratch, array->file, number * PAGE_BYTES, whole, error);
}

// Copies from `source` into the array, or if that is NULL, out of it to `target`. The array had
// `old_size` bytes before.
static taut_status copy(taut_paged_array *array, uint64_t offset, size_t size,
                        const uint8_t *source, uint8_t *target, uint64_t old_size,
                        taut_error *error) {
    if (!array->pages && !(array->pages = taut_allocate(array->page_count, sizeof(taut_page))))
        return taut_out_of_memory(error);
    for (size_t done = 0, length; done < size; done += length) {
        const uint64_t number = (offset + done) / PAGE_BYTES;
        const size_t start = (offset + done) % PAGE_BYTES;
        taut_page *const page = &array->pages[number % array->page_count];
        if (!page->bytes)
            *page = (taut_page){taut_allocate(PAGE_BYTES, 1), number, false};
        if (!page->bytes)
            return taut_out_of_memory(error);
        if (page->number != number)
            TAUT_TRY(swap_page(array, page, number, number * PAGE_BYTES >= old_size, error));
        length = size - done < PAGE_BYTES - start ? size - done : PAGE_BYTES - start;
        if (source)
            memcpy(page->bytes + start, source + done, length);
        else if (target)
            memcpy(target + done, page->bytes + start, length);
        page->is_dirty |= source != NULL;
    }
    return TAUT_OK;
}

taut_status taut_paged_array_get(taut_paged_array *array, uint64_t first, size_t count, void *items,
                                 taut_error *error) {
    const size_t size = array->item_size;
    return copy(array, first * size, count * size, NULL, items, UINT64_MAX, error);
}

taut_status taut_paged_array_set(taut_paged_array *array, uint64_t index, const void *item,
                                 taut_error *error) {
    const size_t size = array->item_size;
    return copy(array, index * size, size, item, NULL, UINT64_MAX, error);
}

taut_status taut_paged_array_append(taut_paged_array *array, const void *items, size_t count,
                                    taut_error *error) {
    const uint64_t end = array->count * array->item_size;
    array->count += count;
    return copy(array, end, count * array->item_size, items, NULL, end, error);
}
