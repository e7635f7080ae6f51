#include "app/actions.h"

#include "app/compare/views.h"
#include "app/internal.h"
#include "taut/box.h"

static const double LENS_RADIUS = 120, ARROW_PIXELS = 80;
static const double FINEST_OCTAVE = -4, OCTAVES = 10; // The slider runs from 1/16 px to 64.

static double tolerance_unit(const app *a) {
    return a->settings.detail.in_pixels ? 1 : a->settings.view.pixel_size;
}

double tolerance_share(const app *a) {
    return taut_clamp(
        (log2(a->settings.detail.tolerance / tolerance_unit(a)) - FINEST_OCTAVE) / OCTAVES, 0, 1);
}

static void slide_tolerance(app *a, action_input input) {
    a->settings.detail.tolerance =
        tolerance_unit(a) * exp2(FINEST_OCTAVE + OCTAVES * taut_clamp(input.share, 0, 1));
}

static void step_tolerance(app *a, action_input input) {
    slide_tolerance(
        a, (action_input){.share = tolerance_share(a) + (input.index == 1 ? -0.5 : 0.5) / OCTAVES});
}

static void slide_divider(app *a, action_input input) {
    a->divider = taut_clamp(input.share, 0.02, 0.98);
}

static void refocus(app *a, action_input input) {
    (void)input;
    if (!a->selected.exists && a->has_focus)
        app_show_message(a, false, phrase_of("Click a feature to give it eight times the detail."));
    if (a->selected.exists)
        scene_focus_on(a->scene, a->selected);
}

void select_feature(app *a, feature_ref feature) {
    a->selected = feature;
    a->first_attribute = 0;
    if (feature.exists && a->has_focus)
        refocus(a, (action_input){0});
}

static void go_to_match(app *a, action_input input) {
    const feature_ref found = a->search.matches[input.index].feature;
    const taut_box box = scene_feature_box(a->scene, found);
    a->is_searching = false;
    select_feature(a, found);
    // A point has no size of its own.
    if (!taut_box_is_empty(box))
        app_fly_to(a, taut_box_pad(box, taut_box_longer_side(box) > 0
                                            ? taut_box_longer_side(box) / 2
                                            : taut_box_longer_side(app_bounds(a)) / 200));
}

static void start_search(app *a, action_input input) {
    (void)input;
    a->is_searching = true;
    a->search = (search){0};
    app_search(a);
}

static void toggle_layer(app *a, action_input input) {
    if ((size_t)input.index < a->scene->in.map_count)
        a->scene->hidden[input.index] ^= true;
    a->hovered = (feature_ref){0};
}

static taut_point middle_of(const app *a) {
    return (taut_point){a->settings.view.width / 2.0, a->settings.view.height / 2.0};
}

static void pan(app *a, action_input input) {
    static const taut_point ways[] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    const double step = ARROW_PIXELS * a->target.scale;
    pan_view(&a->settings.view, middle_of(a),
             (taut_point){middle_of(a).x + step * ways[input.index].x,
                          middle_of(a).y + step * ways[input.index].y});
    keep_near(&a->settings.view, app_bounds(a));
    a->hovered = (feature_ref){0};
}

static void zoom(app *a, action_input input) {
    motion_zoom(&a->motion, middle_of(a), input.index ? 0.5 : 2);
}

static void fit(app *a, action_input input) {
    (void)input;
    app_fly_to(a, app_bounds(a));
}

static void recolour(app *a, action_input input) {
    (void)input;
    a->needs_colours = true;
}

static void next_colour_field(app *a, action_input input) {
    a->colour_field = scene_next_field(a->scene, a->colour_field);
    recolour(a, input);
}

static void next_label_field(app *a, action_input input) {
    (void)input;
    a->label_field = scene_next_field(a->scene, a->label_field);
}

static void next_engine(app *a, action_input input) {
    (void)input;
    a->settings.engine = (engine_id)((a->settings.engine + 1) % ENGINE_COUNT);
}

static void next_metric(app *a, action_input input) {
    (void)input;
    a->metric = (taut_metric)((a->metric + 1) % LOD_PLAIN);
}

static void next_step(app *a, action_input input) {
    a->show = (show_id)((a->show + (input.index ? SHOW_COUNT - 1 : 1)) % SHOW_COUNT);
}

static void place_lens(app *a, action_input input) {
    (void)input;
    a->settings.detail.lens =
        taut_box_holds(app_map_area(a), a->ui.pointer) ? a->ui.pointer : middle_of(a);
    a->settings.detail.lens_radius = a->lens_follows ? LENS_RADIUS * a->target.scale : 0;
}

static void play_tour(app *a, action_input input) {
    (void)input;
    tour_start(a);
}

static void save(app *a, action_input input) {
    save_picture(a, input.index ? ".svg" : ".png");
}

static void write_map(app *a, action_input input) {
    (void)input;
    save_map(a);
}

static void print(app *a, action_input input) {
    (void)input;
    print_command(a);
}

static void dismiss(app *a, action_input input) {
    (void)input;
    if (!a->shows_help) {
        a->selected = (feature_ref){0};
        a->show = SHOW_RESULT;
    }
    a->shows_help = false;
}

static void next_view(app *a, action_input input) {
    (void)input;
    a->comparison->mode = (compare_mode)((a->comparison->mode + 1) % COMPARE_MODE_COUNT);
}

static void choose_file(app *a, action_input input) {
    comparison_choose_file(a->comparison, (size_t)input.index + 1);
}

static void step_fault(app *a, action_input input) {
    fly_to_fault(a, comparison_step(a->comparison, input.index == 0));
}

static void choose_kind(app *a, action_input input) {
    comparison_choose_kind(a->comparison, (taut_fault_kind)input.index);
    step_fault(a, (action_input){0});
}

static const char *colour_field(const app *a) {
    return a->colour_field ? a->colour_field : "neighbours";
}
static const char *label_field(const app *a) {
    return a->label_field ? a->label_field : "none";
}
static const char *engine_name(const app *a) {
    return ENGINE_NAMES[a->settings.engine];
}
static const char *metric_name(const app *a) {
    return METRIC_NAMES[a->metric];
}
static const char *step_name(const app *a) {
    return SHOW_NAMES[a->show];
}
static const char *view_name(const app *a) {
    return COMPARE_MODE_NAMES[a->comparison->mode];
}

static const char LOOK[] = "LOOK", METHOD[] = "METHOD", MORE[] = "MORE";

enum { OPEN = EXPLORING | COMPARING };

#define FLAG(member) .flag = offsetof(app, member)
#define DIGITS                                                                                     \
    { '1', '2', '3', '4', '5', '6', '7', '8', '9' }

// clang-format off
const action ACTIONS[] = {
    [ACTION_TOLERANCE] = {EXPLORING, .run = slide_tolerance},
    [ACTION_DIVIDER] = {OPEN, .run = slide_divider},
    [ACTION_MATCH] = {EXPLORING, .run = go_to_match},
    [ACTION_FAULT_KIND] = {COMPARING, .run = choose_kind},
    [ACTION_LAYER] = {EXPLORING, "1 to 9", DIGITS, "show or hide a layer", .run = toggle_layer},
    [ACTION_FILE] = {COMPARING, "1 to 9", DIGITS, "choose a simplified file", .run = choose_file},
    {OPEN, "drag, arrows", {KEY_LEFT, KEY_RIGHT, KEY_UP, KEY_DOWN}, "pan", .run = pan},
    {OPEN, "wheel", .help = "zoom at the cursor"},
    {OPEN, "PgUp, PgDn", {KEY_PAGE_UP, KEY_PAGE_DOWN}, "zoom at the centre", .run = zoom},
    {OPEN, "right-drag", .help = "tilt and turn"},
    {EXPLORING, "click", .help = "show a feature's attributes"},
    {ALWAYS, "drop a file", .help = "open it beside the others"},
    {EXPLORING, "+, -", {'+', '-', '='}, "raise or lower the tolerance", .run = step_tolerance},
    {COMPARING, "n, p", {'n', 'p'}, "fly to the next or previous fault", LOOK, "Next fault",
     .run = step_fault},
    {COMPARING, "v", {'v'}, "overlay, swipe, blink or side by side", LOOK, "View",
     .run = next_view, .value = view_name},
    {EXPLORING, "b", {'b'}, "fill the polygons and shade the terrain", LOOK, "Fills", FLAG(has_fills)},
    {EXPLORING, "v", {'v'}, "show the vertices", LOOK, "Vertices", FLAG(shows_vertices)},
    {COMPARING, "o", {'o'}, "show the vertices", LOOK, "Vertices", FLAG(shows_vertices)},
    {OPEN, "r", {'r'}, "show the slope ladders", LOOK, "Ladders", FLAG(shows_ladders)},
    {WITH_CONTOURS, "n", {'n'}, "show the heights on contours", LOOK, "Heights", FLAG(shows_heights)},
    {ALWAYS, "d", {'d'}, "dark or light", LOOK, "Dark", FLAG(is_dark), recolour},
    {EXPLORING, "c", {'c'}, "colour by the next field", LOOK, "Colour by",
     .run = next_colour_field, .value = colour_field},
    {EXPLORING, "t", {'t'}, "label by the next field", LOOK, "Labels",
     .run = next_label_field, .value = label_field},
    {EXPLORING, "s, Shift+s", {'s', 'S'}, "next or previous step of the frame", METHOD, "Step",
     .run = next_step, .value = step_name},
    {EXPLORING, "e", {'e'}, "next engine", METHOD, "Engine",
     .run = next_engine, .value = engine_name},
    {EXPLORING, "m", {'m'}, "next metric", METHOD, "Metric",
     .run = next_metric, .value = metric_name},
    {EXPLORING, "l", {'l'}, "a lens of detail under the cursor", METHOD, "Lens",
     FLAG(lens_follows), place_lens},
    {EXPLORING, "o", {'o'}, "more detail for the clicked feature", METHOD, "Focus on a feature",
     FLAG(has_focus), refocus},
    {EXPLORING, "x", {'x'}, "split the screen with the original", METHOD, "Split with the original",
     FLAG(is_split)},
    {EXPLORING, "p", {'p'}, "plain Douglas-Peucker, faults marked", METHOD, "Plain Douglas-Peucker",
     FLAG(is_plain)},
    {EXPLORING, "g", {'g'}, "chart the time for each step", METHOD, "Time for each step",
     FLAG(shows_chart)},
    {EXPLORING, "T", {'T'}, "play the tour; any key stops it", METHOD, "Play the tour",
     .run = play_tour},
    {EXPLORING, "/", {'/'}, "find a feature and fly there", MORE, "Find", .run = start_search},
    {OPEN, "f", {'f', KEY_HOME}, "fit the whole map", MORE, "Fit the map", .run = fit},
    {OPEN, "i, Shift+i", {'i', 'I'}, "save the picture as PNG or SVG", MORE, "Save the picture",
     .run = save},
    {EXPLORING, "w", {'w'}, "save the map at this tolerance", MORE, "Save the map",
     .run = write_map},
    {OPEN, "k", {'k'}, "print the command for this view", MORE, "Print the command", .run = print},
    {ALWAYS, "Tab", {KEY_TAB}, "show or hide the panel", FLAG(has_panel)},
    {ALWAYS, "?", {'?', 'h'}, "this help", FLAG(shows_help)},
    {ALWAYS, "Escape", {KEY_ESCAPE}, "close the help or the attributes", .run = dismiss},
    {ALWAYS, "q", {'q'}, "quit", FLAG(wants_to_close)},
};
// clang-format on

const int32_t ACTION_COUNT = TAUT_COUNT_OF(ACTIONS);

bool action_applies(const app *a, const action *entry) {
    return entry->modes & (ALWAYS | (a->scene ? EXPLORING : 0U) | (a->comparison ? COMPARING : 0U) |
                           (a->scene && a->scene->contours.chains ? WITH_CONTOURS : 0U));
}

bool action_is_on(const app *a, const action *entry) {
    return entry->flag && *(const bool *)((const char *)a + entry->flag);
}

void action_run(app *a, int32_t number, action_input input) {
    const action *const entry = &ACTIONS[number];
    if (!action_applies(a, entry))
        return;
    if (entry->flag)
        *(bool *)((char *)a + entry->flag) ^= true;
    if (entry->run)
        entry->run(a, input);
}
