// Searches all rows of a tile file on a thread and a connection of its own, while matches show.
#include "app/streaming.h"

#include "taut/error.h"

static bool hear_row(void *context, const taut_tile_row *row) {
    tile_search *const t = context;
    const uint32_t layer = row ? source_layer_of(t->source, row->layer) : TAUT_NONE;
    if (layer != TAUT_NONE && !t->hidden.items[layer]) {
        pthread_mutex_lock(&t->lock);
        search_offer(&t->found, (feature_ref){true, layer, (uint32_t)row->feature}, row->values,
                     taut_map_field_count(t->source->layers.items[layer].model));
        pthread_mutex_unlock(&t->lock);
    }
    return !t->is_ended;
}

static taut_status run(void *context, progress_sink progress, taut_error *error) {
    tile_search *const t = context;
    (void)progress;
    if (!t->tiles) {
        taut_tiles *tiles;
        const taut_status status = source_connect(t->source, &tiles, error);
        if (status != TAUT_OK) {
            taut_tiles_free(tiles);
            return status;
        }
        t->tiles = tiles;
    }
    return taut_tiles_search(t->tiles, t->found.query, hear_row, t, error);
}

// The search checks for cancellation every few thousand rows, so this is no long wait.
static void end(tile_search *t) {
    t->is_ended = true;
    worker_wait(&t->worker);
    worker_collect(&t->worker);
}

bool tile_search_start(streaming *tiles, const search *query, void (*wake)(void)) {
    if (!tiles->search && (tiles->search = taut_allocate(1, sizeof *tiles->search)))
        pthread_mutex_init(&tiles->search->lock, NULL);
    tile_search *const t = tiles->search;
    if (!t)
        return false;
    end(t);
    if (!*query->query)
        return true;
    t->hidden.count = 0;
    for (size_t layer = 0; layer < tiles->source->layers.count; layer++)
        if (!TAUT_PUSH(t->hidden, tiles->overview->hidden[layer]))
            return false;
    t->source = tiles->source;
    t->found = *query;
    t->is_ended = false;
    t->worker.wake = wake;
    worker_start(&t->worker, run, t);
    return true;
}

bool tile_search_collect(streaming *tiles, search *s, taut_error *error) {
    tile_search *const t = tiles->search;
    if (!tile_search_is_running(tiles))
        return false;
    const bool has_ended = worker_collect(&t->worker);
    const size_t before = s->total;
    pthread_mutex_lock(&t->lock);
    *s = t->found;
    pthread_mutex_unlock(&t->lock);
    if (has_ended && t->worker.status != TAUT_OK)
        *error = t->worker.error;
    return has_ended || s->total != before;
}

void tile_search_free(tile_search *t) {
    if (!t)
        return;
    end(t);
    pthread_mutex_destroy(&t->lock);
    taut_tiles_free(t->tiles);
    free(t->hidden.items);
    free(t);
}
