// How a map's features are drawn.
#ifndef TAUT_VIEWER_RENDER_STYLE_H
#define TAUT_VIEWER_RENDER_STYLE_H

#include "model/feature_ref.h"
#include "model/isolines.h"
#include "model/ladders.h"
#include "model/relief.h"
#include "model/theme.h"

// What the stencil and certifier did, shown in place of the finished map.
typedef enum {
    SHOW_RESULT,
    SHOW_CANDIDATES,
    SHOW_VORONOI,
    SHOW_CULLED,
    SHOW_PATH,
    SHOW_RESTORED,
    SHOW_COUNT
} show_id;

// Where contours break off for a label, in map coordinates.
typedef struct {
    taut_point corners[4]; // Anticlockwise.
    taut_box box;
} label_gap;

// All zeros, but for the theme, is plain lines on paper.
typedef struct {
    const theme *theme;
    bool smooth; // Anti-aliased lines.
    show_id show;
    const bool *hidden_layers;
    // NULL, or for each layer the colour of each feature. NO_COLOUR leaves one to the theme.
    const colour *const *feature_colours;
    bool fills;
    bool is_pickable; // Find the spans even with no fills.
    feature_ref hovered, selected;
    bool show_vertices, hide_control_points;

    // Contours and reliefs need `hidden_layers`.
    const isolines *contours; // NULL to draw them as any other lines.
    const label_gap *gaps;
    relief *reliefs;
    size_t gap_count, relief_count;
    ladder_list ladders; // Borrowed.

    bool no_paper;             // Draw over what is there.
    colour ink;                // In place of the theme's, unless NO_COLOUR.
    float extra_width;         // Of lines.
    const colour *vertex_inks; // NULL, or by vertex number: see stream_line.
} map_style;

// The last of the owners that is in a layer which shows.
feature_ref top_owner(const map_style *style, taut_owners owners);

colour own_colour(const map_style *style, uint32_t layer, uint32_t feature, colour otherwise);
colour fill_colour(const map_style *style, uint32_t layer, uint32_t feature);
colour line_colour(const map_style *style, taut_owners owners);
colour point_colour(const map_style *style, taut_owners owners);

// Receives a line in map coordinates.
typedef void line_fn(void *context, taut_points line, colour ink);

static inline taut_points strip_of(const taut_drawing *drawing, size_t strip) {
    return (taut_points){drawing->vertices.items + drawing->starts[strip],
                         drawing->starts[strip + 1] - drawing->starts[strip]};
}

static inline taut_point point_between(taut_point a, taut_point b, double share) {
    return (taut_point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

#endif
