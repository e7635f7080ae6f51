// Keeps an excerpt of the open tile file on screen that suits the view, and says what it is.
#ifndef TAUT_VIEWER_APP_STREAMING_H
#define TAUT_VIEWER_APP_STREAMING_H

#include "app/worker.h"
#include "model/search.h"

// A search of the file, on a thread of its own.
typedef struct {
    worker worker;
    const tile_source *source;
    taut_tiles *tiles; // NULL until the first search.
    TAUT_ARRAY(bool) hidden;
    atomic_bool is_ended;
    pthread_mutex_t lock;
    search found; // So far. Under the lock while the worker runs.
} tile_search;

// All zeros while no tile file is open. Otherwise the app's scene is one of the two here.
typedef struct {
    tile_source *source;
    scene *overview, *detail;
    excerpt_request examined; // The last that was found to be met, or was handed to the worker.
    bool has_examined;
    bool is_held_back; // Memory is too short for that request.
    bool wants_every_feature;
    taut_error last_error;
    size_t excerpt_count, blocks_read;
    tile_search *search;
} streaming;

// Starts afresh with the query, which may be empty, and ends the search before it.
bool tile_search_start(streaming *tiles, const search *query, void (*wake)(void));

// Brings `s` up to date. True if it changed. The search's failure is left in `error`.
bool tile_search_collect(streaming *tiles, search *s, taut_error *error);

static inline bool tile_search_is_running(const streaming *tiles) {
    return tiles->search && tiles->search->worker.is_busy;
}

void tile_search_free(tile_search *t);

#endif
