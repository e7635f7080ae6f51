// The map of `view` and `render`, as the switches have it.
#include "app/internal.h"
#include "options/messages.h"
#include "taut/box.h"

static const double MARKER_DIAMETER = 13;

static phrase step_caption(const app *a) {
    const taut_frame_stats *const stats = &a->report.stats;
    switch (a->show) {
    case SHOW_CANDIDATES:
        return phrase_of(
            "1 of 5, candidates: the shortcuts within tolerance (blue), over the tier that "
            "the frame starts from (grey)");
    case SHOW_VORONOI:
        return phrase_of("2 of 5, the ε-Voronoi diagram, read from the stencil buffer: each pixel "
                         "belongs to the nearest chain");
    case SHOW_CULLED:
        return phrase_of(
            a->settings.engine == ENGINE_STENCIL
                ? "3 of 5, culled: the shortcuts that leave their own chain's region (orange)"
                : "3 of 5, culled: none, since this engine skips the stencil test");
    case SHOW_PATH:
        return phrase_of("4 of 5, the shortest path over the shortcuts that survive (blue)");
    default:
        return phrase_of(
            "5 of 5, certified: exact tests put back %s %s (orange) that the paths had "
            "jumped or crossed",
            grouped(stats->vertices_restored).text,
            stats->vertices_restored == 1 ? "vertex" : "vertices");
    }
}

static phrase plain_caption(const app *a) {
    return phrase_of("Plain Douglas-Peucker, with no care for topology: %s %s on screen",
                     grouped(a->crossings).text, a->crossings == 1 ? "crossing" : "crossings");
}

static void choose_look(app *a) {
    scene *const s = a->scene;
    map_style *const style = &a->settings.style;
    style->show = a->show;
    style->hidden_layers = s->hidden;
    style->feature_colours =
        a->has_fills || a->colour_field ? (const colour *const *)s->colours : NULL;
    style->fills = a->has_fills;
    style->is_pickable = a->is_interactive && style->smooth;
    style->hovered = scene_in_maps(s, a->hovered);
    style->selected = scene_in_maps(s, a->selected);
    style->show_vertices = a->shows_vertices;
    style->contours = s->contours.chains ? &s->contours : NULL;
    style->reliefs = s->reliefs.items;
    style->relief_count = a->has_fills ? s->reliefs.count : 0;
    style->ladders = a->shows_ladders ? app_ladders(a) : (ladder_list){0};
    a->settings.detail.focus = a->has_focus ? s->focus : NULL;
    a->settings.excerpt_error = excerpt_error(a);
    a->settings.place = (pane){.from = a->is_split ? a->divider : 0};
}

// The checker finds them, in a map made of the lines on screen.
static taut_status mark_crossings(app *a, taut_error *error) {
    const taut_drawing *const drawing = &a->scene->main.drawing;
    taut_map *lines;
    taut_check *check = NULL;
    taut_status status = taut_map_create("frame", &lines, error);
    for (size_t i = 0; status == TAUT_OK && i < drawing->strip_count; i++) {
        const taut_part strip = {TAUT_PART_LINE, drawing->starts[i + 1] - drawing->starts[i],
                                 drawing->vertices.items + drawing->starts[i], NULL, NULL};
        status = taut_map_add_feature(lines, NULL, error);
        status = status == TAUT_OK ? taut_map_add_part(lines, &strip, error) : status;
    }
    status = status == TAUT_OK ? taut_check_run(lines, NULL, NULL, &check, error) : status;
    a->ui.canvas.clip.x0 = a->settings.place.from * a->settings.view.width;
    for (size_t i = 0; status == TAUT_OK && i < taut_check_fault_count(check); i++)
        a->crossings +=
            draw_marker(a, &a->settings.view, (taut_point){0, 0}, taut_check_fault(check, i)->at,
                        MARKER_DIAMETER, a->ui.theme->warning);
    a->ui.canvas.clip.x0 = 0;
    taut_check_free(check);
    taut_map_free(lines);
    return status;
}

static taut_status draw_reference(app *a, taut_error *error) {
    scene *const s = a->scene;
    frame_settings settings = a->settings;
    frame_report report;
    s->reference.lod = s->main.lod;
    settings.engine = s->main.lod ? ENGINE_EXACT : ENGINE_NONE;
    settings.detail = taut_detail_defaults();
    settings.detail.tolerance = REFERENCE_PIXELS;
    settings.excerpt_error = 0;
    settings.style.show = SHOW_RESULT;
    settings.before_painting = NULL;
    settings.place = (pane){.to = a->divider};
    return renderer_frame(&a->renderer, &s->reference, &settings, &report, error);
}

static taut_status make_gaps(void *context, taut_error *error) {
    app *const a = context;
    TAUT_TRY(place_heights(a, error));
    a->settings.style.gaps = a->gaps.items;
    a->settings.style.gap_count = a->gaps.count;
    return TAUT_OK;
}

static taut_status draw_main(app *a, taut_error *error) {
    scene *const s = a->scene;
    const engine_id engine = a->settings.engine;
    a->settings.before_painting = make_gaps;
    a->settings.context = a;
    if (engine != ENGINE_NONE && a->show == SHOW_VORONOI)
        a->settings.engine = ENGINE_STENCIL;
    else if (engine != ENGINE_NONE && s->main.lod == s->lods[LOD_PLAIN])
        a->settings.engine = ENGINE_EXACT;
    const taut_status status =
        renderer_frame(&a->renderer, &s->main, &a->settings, &a->report, error);
    a->settings.engine = engine;
    for (size_t step = 0; step < STEP_COUNT; step++)
        a->history[a->frame_count % CHART_FRAMES][step] = (float)(1000 * a->report.seconds[step]);
    a->frame_count++;
    return status;
}

static void draw_label(void *c, taut_point left, const char *text, type_style style) {
    canvas_text(c, left, text, style);
}

static void draw_lettering(app *a, bool has_labels) {
    for (size_t i = 0; i < a->heights.count; i++)
        canvas_turned_text(&a->ui.canvas, a->heights.items[i].at, a->heights.items[i].way,
                           a->heights.items[i].text.text, height_style(a));
    if (has_labels)
        place_labels(a, draw_label, &a->ui.canvas);
}

taut_status draw_explored_map(app *a, taut_error *error) {
    scene *const s = a->scene;
    if (a->needs_colours && !scene_recolour(s, shown_contents(a).colour_field, a->ui.theme))
        return taut_out_of_memory(error);
    a->needs_colours = false;
    choose_look(a);
    TAUT_TRY(draw_main(a, error));
    if (a->is_split)
        TAUT_TRY(draw_reference(a, error));

    const bool is_simplified = a->settings.engine != ENGINE_NONE,
               is_result = a->show == SHOW_RESULT || !is_simplified,
               is_plain = is_result && is_simplified && s->main.lod == s->lods[LOD_PLAIN];
    draw_lettering(a, is_result && a->label_field);
    a->crossings = 0;
    if (is_plain)
        TAUT_TRY(mark_crossings(a, error));
    if (a->is_split)
        draw_divider(a, "Original", phrase_of("Simplified to %s", describe_tolerance(a).text).text);
    if (!a->caption && (is_plain || !is_result))
        draw_caption(a, (is_plain ? plain_caption(a) : step_caption(a)).text);
    if (is_result && is_simplified && s->legend.count)
        draw_legend(a);
    return TAUT_OK;
}
