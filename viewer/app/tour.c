// A tour of the method, as a function of time, so that the window and `render` show the same.
#include "app/internal.h"
#include "taut/box.h"

typedef struct {
    double seconds;
    // The values at its end. They move there from those of the stop before.
    bool is_close;
    double tilt, tolerance;
    const char *caption; // NULL where the step that is shown has its own caption.
    show_id show;
    taut_metric metric;
    bool vertices, lens, focus, split, plain, chart;
} stop;

// clang-format off
static const stop STOPS[] = {
    {1.5, false, 0, 1, .caption = "taut simplifies a map anew for every frame, and never breaks it"},
    {2.5, true, 0, 1, "Detail follows the zoom", .chart = true},
    {3, true, 0, 9, "Raise the tolerance: borders stay shared, and towns stay on their side",
     .vertices = true},
    {2, true, 0, 9, .plain = true},
    {2, true, 0, 9, "The original beside it", .split = true},
    {2, true, 0, 9, .show = SHOW_CANDIDATES},
    {2, true, 0, 9, .show = SHOW_VORONOI},
    {1.5, true, 0, 9, "The same in the Manhattan metric",
     .show = SHOW_VORONOI, .metric = TAUT_METRIC_MANHATTAN},
    {1.5, true, 0, 9, "And in the Chebyshev metric",
     .show = SHOW_VORONOI, .metric = TAUT_METRIC_CHEBYSHEV},
    {2, true, 0, 9, .show = SHOW_CULLED},
    {2, true, 0, 9, .show = SHOW_PATH},
    {2, true, 0, 9, .show = SHOW_RESTORED},
    {2.5, true, 0, 9, "A lens gives each piece of line its own tolerance", .lens = true},
    {1.5, true, 0, 9, "So does a focus on one feature", .focus = true},
    {2.5, true, 62, 3, .caption = "In a tilted view, far is coarser"},
    {2, false, 0, 1, .caption = "taut view FILE opens your own"},
};
// clang-format on

double tour_length(void) {
    double seconds = 0;
    for (size_t i = 0; i < TAUT_COUNT_OF(STOPS); i++)
        seconds += STOPS[i].seconds;
    return seconds;
}

static void set_switches(app *a, const stop *s) {
    a->caption = s->caption;
    a->show = s->show;
    a->metric = s->metric;
    a->shows_vertices = s->vertices;
    a->has_focus = s->focus;
    a->is_split = s->split;
    a->is_plain = s->plain;
    a->shows_chart = s->chart;
    a->lens_follows = false;
    a->settings.detail.lens_radius = s->lens ? a->settings.view.height / 4.0 : 0;
}

// Near enough to see single vertices, whatever the size of the map.
static double close_zoom(const app *a) {
    return taut_clamp(sqrt((double)scene_vertex_count(a->scene) / 300), 1.5, 32);
}

// The roomiest feature near the middle of the close view.
static feature_ref feature_to_focus(const app *a) {
    const taut_box near =
        taut_box_pad(taut_box_at(a->tour_route.densest),
                     a->tour_route.home.pixel_size * a->tour_route.home.height / close_zoom(a) / 3);
    const scene *const s = whole_scene(a);
    for (const anchor *spot = s->anchors.items; spot < s->anchors.items + s->anchors.count; spot++)
        if (taut_box_holds(near, spot->at))
            return scene_in_file(s, (feature_ref){true, spot->layer, spot->feature});
    return (feature_ref){0};
}

void tour_start(app *a) {
    app_lay_out(a);
    const taut_view home = taut_view_fit(a->home, a->settings.view.width, a->settings.view.height);
    a->tour_route = flight_plan(whole_scene(a)->in.topology, &home, a->home);
    a->tour_feature = feature_to_focus(a);
    if (a->tour_feature.exists)
        scene_focus_on(a->scene, a->tour_feature);
    a->is_touring = true;
    a->tour_time = 0;
    a->motion = (motion){0};
    a->selected = (feature_ref){0};
    a->settings.engine = ENGINE_STENCIL;
    a->settings.detail.in_pixels = true;
    tour_apply(a);
}

void tour_stop(app *a) {
    set_switches(a, &(stop){0});
    a->hovered = (feature_ref){0};
    a->is_touring = false;
}

static taut_view view_at(const app *a, const stop *s) {
    taut_view view = taut_view_fit(a->home, a->settings.view.width, a->settings.view.height);
    view.centre = s->is_close ? a->tour_route.densest : view.centre;
    view.pixel_size /= s->is_close ? close_zoom(a) : 1;
    view.tilt = s->tilt;
    return view;
}

void tour_apply(app *a) {
    double time = fmod(a->tour_time, tour_length());
    size_t i = 0;
    for (; i + 1 < TAUT_COUNT_OF(STOPS) && time >= STOPS[i].seconds; i++)
        time -= STOPS[i].seconds;
    const stop *const now = &STOPS[i], *const before = &STOPS[i ? i - 1 : 0];
    const double share = time / now->seconds;
    const taut_view from = view_at(a, before), to = view_at(a, now);
    a->settings.view = view_between(&from, &to, share);
    a->settings.detail.tolerance =
        before->tolerance * pow(now->tolerance / before->tolerance, share);
    a->settings.detail.lens = (taut_point){to.width * (0.25 + 0.5 * share), to.height / 2.0};
    a->hovered = now->focus ? a->tour_feature : (feature_ref){0};
    set_switches(a, now);
}
