#include "model/diagram.h"

#include "gl/stencil/voronoi.h"
#include "model/view.h"
#include "taut/box.h"

bool diagram_is_of(const diagram *d, const taut_view *view, const taut_detail *detail) {
    return is_same_view(&d->view, view) && is_same_detail(&d->detail, detail);
}

bool diagram_begin(diagram *d, const taut_view *view, const taut_detail *detail) {
    const size_t count = (size_t)view->width * view->height;
    if (!TAUT_RESERVE(d->chains, count))
        return false;
    d->view = *view;
    d->detail = *detail;
    for (size_t i = 0; i < count; i++)
        d->chains.items[i] = NO_REGION;
    return true;
}

void diagram_free(diagram *d) {
    free(d->chains.items);
    free(d->atlas.items);
    *d = (diagram){0};
}

// One block of the atlas.
typedef struct {
    taut_stencil_block place;
    const uint32_t *pixels; // Depth above the stencil's byte, in rows as wide as the atlas.
    taut_chain_id chains[BLOCK_SIDE][BLOCK_SIDE];
} block;

// A value means one chain only within a patch.
static void name_region(block *b, taut_stencil_line site, taut_chain_id chain) {
    for (size_t y = site.patch_y; y < site.patch_y + site.patch_side; y++)
        for (size_t x = site.patch_x; x < site.patch_x + site.patch_side; x++)
            if ((uint8_t)b->pixels[y * ATLAS_WIDTH + x] == site.value)
                b->chains[y][x] = site.value == TAUT_STENCIL_SHARED ? TAUT_ANY_CHAIN : chain;
}

// The pixels that a block may cover.
static taut_box block_on_screen(const taut_view *view, taut_stencil_block place) {
    const double side = BLOCK_SIDE * place.pixel_size;
    taut_piece piece;
    taut_view_piece(
        view,
        (taut_box){place.origin.x, place.origin.y, place.origin.x + side, place.origin.y + side},
        &piece);
    return taut_box_clamp(piece.on_screen, (taut_box){0, 0, view->width, view->height});
}

// The tolerance differs from pixel to pixel under a tilt or a lens, so the regions are cut off
// here.
static void copy_row(diagram *d, const block *b, uint32_t y, taut_box on_screen) {
    // A row of the screen is a straight line on the map, and evenly spaced.
    const taut_point first = taut_view_to_map(&d->view, (taut_point){0.5, y + 0.5}),
                     second = taut_view_to_map(&d->view, (taut_point){1.5, y + 0.5});
    const double scale = 1 / b->place.pixel_size,
                 distance_of_depth = b->place.pixel_size * VORONOI_DEPTH_RANGE / (1 << 24);
    taut_piece piece;
    taut_view_piece(&d->view, taut_box_at(first), &piece);
    for (uint32_t x = (uint32_t)on_screen.x0; x < on_screen.x1; x++) {
        const taut_point p = {first.x + x * (second.x - first.x),
                              first.y + x * (second.y - first.y)};
        const double u = (p.x - b->place.origin.x) * scale, v = (p.y - b->place.origin.y) * scale;
        if (!(u >= 0 && u < BLOCK_SIDE && v >= 0 && v < BLOCK_SIDE))
            continue;
        const uint32_t pixel = b->pixels[(size_t)v * ATLAS_WIDTH + (size_t)u];
        piece.box = taut_box_at(p);
        piece.on_screen = taut_box_at((taut_point){x + 0.5, y + 0.5});
        if ((uint8_t)pixel &&
            (pixel >> 8) * distance_of_depth <= taut_detail_tolerance(&d->detail, &piece))
            d->chains.items[(size_t)y * d->view.width + x] = b->chains[(size_t)v][(size_t)u];
    }
}

bool diagram_read(diagram *d, const taut_stencil_batch *batch, const taut_chain_id *site_chains) {
    const uint32_t rows = atlas_corner((uint32_t)batch->block_count - 1).y + BLOCK_SIDE;
    if (!TAUT_RESERVE(d->atlas, (size_t)ATLAS_WIDTH * rows))
        return false;
    glReadPixels(0, 0, ATLAS_WIDTH, (GLsizei)rows, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8,
                 d->atlas.items);
    block b = {0};
    for (uint32_t i = 0, site = 0; i < batch->block_count; i++) {
        const atlas_pixel corner = atlas_corner(i);
        b.place = batch->blocks[i];
        b.pixels = d->atlas.items + (size_t)corner.y * ATLAS_WIDTH + corner.x;
        for (; site < batch->site_count && batch->sites[site].block == i; site++)
            name_region(&b, batch->sites[site], site_chains[site]);
        const taut_box box = block_on_screen(&d->view, b.place);
        for (uint32_t y = (uint32_t)box.y0; y < box.y1; y++)
            copy_row(d, &b, y, box);
    }
    return true;
}
