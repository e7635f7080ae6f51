#include "model/tiles/request.h"

#include "model/scene.h"
#include "model/view.h"
#include "taut/box.h"

// An excerpt for a moving view has a coarse margin this many views wide, so that a jump stays
// inside it.
static const double MARGIN_VIEWS = 1.5, MARGIN_COARSENESS = 8;
// Its lens is this much wider, and if it is tilted it is this much finer.
static const double LENS_SLACK = 1.4, TILT_SLACK = 0.85;
// Contours have the levels that suit the farthest ground, up to this many times the centre's depth.
static const double FARTHEST_LEVELS = 16;
static const double SPARE_PIXELS = 2;
static const double LEAST_REACH = 0.1;

bool is_same_contents(excerpt_contents a, excerpt_contents b) {
    return a.colour_field == b.colour_field && a.label_field == b.label_field &&
           a.lod_kind == b.lod_kind && a.has_ladders == b.has_ladders;
}

bool is_same_request(const excerpt_request *a, const excerpt_request *b) {
    return is_same_view(&a->view, &b->view) && is_same_detail(&a->detail, &b->detail) &&
           a->focus.x0 == b->focus.x0 && a->focus.y0 == b->focus.y0 && a->focus.x1 == b->focus.x1 &&
           a->focus.y1 == b->focus.y1 && a->keep_specks == b->keep_specks &&
           a->shows_original == b->shows_original && a->scope == b->scope && a->reach == b->reach &&
           is_same_contents(a->contents, b->contents);
}

excerpt_request overview_request(const tile_source *source, const view_arguments *args,
                                 excerpt_contents contents) {
    return (excerpt_request){.view = taut_view_fit(with_border(source->bounds),
                                                   (uint32_t)args->size.values[0],
                                                   (uint32_t)args->size.values[1]),
                             .detail = taut_detail_defaults(),
                             .focus = TAUT_EMPTY_BOX,
                             .scope = SCOPE_OVERVIEW,
                             .contents = contents};
}

static taut_box clamped(taut_box box, taut_box bounds) {
    return taut_box_is_empty(bounds) ? box : taut_box_clamp(box, bounds);
}

// A side beyond the edge of the map goes to infinity, so that panning past it needs no new excerpt.
static taut_box opened(taut_box window, taut_box bounds) {
    return (taut_box){window.x0 < bounds.x0 ? -INFINITY : window.x0,
                      window.y0 < bounds.y0 ? -INFINITY : window.y0,
                      window.x1 > bounds.x1 ? INFINITY : window.x1,
                      window.y1 > bounds.y1 ? INFINITY : window.y1};
}

// With no lens or focus.
static double plain_share(const excerpt_request *request, double pixel_size) {
    taut_detail plain = request->detail;
    plain.lens_radius = 0;
    plain.focus = NULL;
    const taut_piece piece = {.pixel_size = pixel_size};
    return excerpt_share(taut_detail_tolerance(&plain, &piece), &piece);
}

// A place on the map has its largest pixels at a corner of what shows of it.
static double coarsest_in_view(const excerpt_request *request, taut_box bounds) {
    const taut_box seen = clamped(visible_box(&request->view), bounds);
    double pixel_size = 0;
    for (uint32_t corner = 0; corner < 4; corner++) {
        const taut_point p = {corner & 1 ? seen.x1 : seen.x0, corner & 2 ? seen.y1 : seen.y0};
        taut_piece piece;
        taut_view_piece(&request->view, taut_box_at(p), &piece);
        pixel_size = taut_max(pixel_size, piece.pixel_size);
    }
    return plain_share(request, pixel_size);
}

static double finer(void *context, taut_box whole_box) {
    const request_context *const c = context;
    const excerpt_request *const request = c->request;
    const taut_box box = clamped(whole_box, c->bounds);
    taut_piece near, piece;
    if (!taut_view_piece(&request->view, taut_box_pad(box, c->pad), &near))
        return c->beyond;
    double share = plain_share(request, near.pixel_size);
    share *= request->reach > 0 && request->view.tilt > 0 ? TILT_SLACK : 1;
    if (request->shows_original)
        share = taut_min(share, REFERENCE_PIXELS * near.pixel_size);
    // The lens and the focus are many times as dense, so they get a much smaller margin.
    if (taut_view_piece(&request->view, taut_box_pad(box, SPARE_PIXELS * request->view.pixel_size),
                        &piece)) {
        taut_detail detail = request->detail;
        detail.focus = &(const bool){true};
        detail.lens_radius *= request->reach > 0 ? LENS_SLACK : 1;
        piece.chain = taut_box_overlaps(box, request->focus) ? 0 : TAUT_ANY_CHAIN;
        share = taut_min(share, excerpt_share(taut_detail_tolerance(&detail, &piece), &piece));
    }
    return taut_max(share, request->least);
}

taut_excerpt_options request_options(const excerpt_request *request, const tile_source *source,
                                     request_context *context) {
    const taut_view *const view = &request->view;
    const double size = taut_max(view->width, view->height) * view->pixel_size,
                 coarsest = coarsest_in_view(request, source->bounds);
    taut_excerpt_options options = taut_excerpt_defaults();
    options.memory = request->contents.has_ladders ? source->memory / 2 : source->memory;
    options.tolerance = coarsest;
    if (request->scope == SCOPE_OVERVIEW) {
        options.memory = source->memory / 2;
        return options;
    }
    *context = (request_context){request, source->bounds,
                                 request->reach * size + SPARE_PIXELS * view->pixel_size, INFINITY};
    // The levels are those of the coarsest place, and specks cost as much out of view as in it.
    const bool has_margin = request->reach > 0 && !source->has_contours && !request->keep_specks;
    if (source->has_contours)
        options.tolerance =
            taut_min(coarsest, plain_share(request, FARTHEST_LEVELS * view->pixel_size));
    else
        options.tolerance = MARGIN_COARSENESS * taut_max(coarsest, view->pixel_size / 2);
    if (request->scope == SCOPE_EVERY_FEATURE)
        context->beyond = taut_max(
            coarsest,
            plain_share(request,
                        taut_view_fit(source->bounds, view->width, view->height).pixel_size));
    else
        options.window = opened(taut_box_pad(visible_box(view), has_margin ? MARGIN_VIEWS * size
                                                                           : request->reach * size),
                                source->bounds);
    if (request->scope == SCOPE_EVERY_FEATURE && !source->has_contours)
        options.tolerance = context->beyond;
    options.tolerance = taut_max(options.tolerance, request->least);
    options.every_feature = request->scope == SCOPE_EVERY_FEATURE;
    options.keep_specks = request->keep_specks;
    options.finer = finer;
    options.context = context;
    return options;
}

// A failure here is met again, and reported, when the excerpt is made.
static taut_excerpt_summary plan_of(const excerpt_request *request, const tile_source *source) {
    request_context context;
    const taut_excerpt_options options = request_options(request, source, &context);
    taut_excerpt_summary plan;
    return taut_tiles_plan_excerpt(source->blocks, &options, &plan, NULL) == TAUT_OK
               ? plan
               : (taut_excerpt_summary){0};
}

bool is_beyond_memory(const excerpt_request *request, const tile_source *source) {
    return plan_of(request, source).is_short_of_memory;
}

void fit_request(excerpt_request *request, const tile_source *source, double most_reach) {
    request->reach = LEAST_REACH;
    const taut_excerpt_summary narrowest = plan_of(request, source);
    if (narrowest.is_short_of_memory)
        request->least = taut_tiles_tier(source->blocks, narrowest.finest_tier)->tolerance;
    request->reach = most_reach;
    while (request->reach > LEAST_REACH && is_beyond_memory(request, source))
        request->reach = taut_max(request->reach - LEAST_REACH / 2, LEAST_REACH);
}

size_t request_tier(const excerpt_request *request, const tile_source *source) {
    const double coarsest = coarsest_in_view(request, source->bounds);
    size_t tier = taut_tiles_tier_count(source->table) - 1;
    while (tier && taut_tiles_tier(source->table, tier)->tolerance > coarsest)
        tier--;
    return tier;
}
