// What a view asks of a tile file.
//
// The excerpt gets half the tolerance, but at most half a pixel, since its dots are twice that far
// apart. The frame gets the rest.
#ifndef TAUT_VIEWER_MODEL_TILES_REQUEST_H
#define TAUT_VIEWER_MODEL_TILES_REQUEST_H

#include "model/tiles/source.h"

static const double REFERENCE_PIXELS = 1.0 / 8; // The original, as far as a screen can tell.

// What an excerpt of a tile file may use of a piece's tolerance. The frame has the rest.
static inline double excerpt_share(double tolerance, const taut_piece *piece) {
    return (tolerance < piece->pixel_size ? tolerance : piece->pixel_size) / 2;
}

// What an excerpt's scene has besides its lines. The names are the source's, or NULL.
typedef struct {
    const char *colour_field, *label_field;
    uint32_t lod_kind;
    bool has_ladders;
} excerpt_contents;

typedef enum {
    SCOPE_VIEW,
    SCOPE_OVERVIEW,      // The whole file, evenly, as the view's pixels need it.
    SCOPE_EVERY_FEATURE, // The view, and the rest as in the overview.
} request_scope;

typedef struct {
    taut_view view;
    taut_detail detail; // Its focus is not used.
    taut_box focus;     // Empty for none.
    bool keep_specks;
    bool shows_original; // Beside the simplified map.
    request_scope scope;
    double reach; // How far round the view is as fine as the view, as a share of its size.
    excerpt_contents contents;
    double least; // The finest tolerance to ask for, if memory is too short for all; else 0.
} excerpt_request;

bool is_same_contents(excerpt_contents a, excerpt_contents b);
bool is_same_request(const excerpt_request *a, const excerpt_request *b);

excerpt_request overview_request(const tile_source *source, const view_arguments *args,
                                 excerpt_contents contents);

// The context of a request's tolerance function.
typedef struct {
    const excerpt_request *request;
    taut_box bounds;
    double pad, beyond; // In map units: round the view, and the tolerance past that.
} request_context;

// They borrow `request` and `context`, which this fills in. They name no fields.
taut_excerpt_options request_options(const excerpt_request *request, const tile_source *source,
                                     request_context *context);

bool is_beyond_memory(const excerpt_request *request, const tile_source *source);

// A view that moves needs some reach, or every frame would need a new excerpt. So this sets `least`
// to what fits in memory with a small reach, and then `reach` to as much of `most_reach` as fits.
void fit_request(excerpt_request *request, const tile_source *source, double most_reach);

// The coarsest tier that the request allows anywhere in its view.
size_t request_tier(const excerpt_request *request, const tile_source *source);

#endif
