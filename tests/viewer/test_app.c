// The app, driven by its events with no window.
#include "app/events.h"
#include "app/internal.h"
#include "options/options.h"
#include "support/screen.h"

#include <stdio.h>

static app a;

static void settle(void) {
    while (app_update_jobs(&a) || a.worker.is_busy)
        ;
    app_advance(&a, 10);
    assert_ok(app_draw(&a, &test_error));
}

static void start(command_id command, const char *const *paths, size_t count) {
    const view_arguments args = arguments_defaults(command).view;
    assert_ok(app_create(&a, &args, screen_surface(), &test_error));
    a.is_interactive = true;
    app_open(&a, paths, count);
    settle();
}

static void start_with_sample(void) {
    start(COMMAND_VIEW, (const char *const[]){SAMPLES "/provinces.shp", SAMPLES "/towns.shp"}, 2);
}

static const char *file_of(const char *path, const char *shapes) {
    taut_map *const map = map_of(shapes);
    assert_ok(taut_map_write(map, path, &(taut_write_options){.replace = true}, &test_error));
    taut_map_free(map);
    return path;
}

static void type(const char *keys) {
    while (*keys)
        app_key(&a, *keys++);
    settle();
}

static void point_at(double x, double y) {
    taut_point pixel;
    assert_true(taut_view_to_screen(&a.settings.view, (taut_point){x, y}, &pixel));
    app_pointer_moved(&a, pixel);
}

TEST(no_two_provinces_that_share_a_border_share_a_colour) {
    start_with_sample();
    size_t borders = 0;
    for (taut_chain_id chain = 0; chain < taut_topology_chain_count(a.scene->in.topology);
         chain++) {
        const taut_owners owners = taut_topology_chain_owners(a.scene->in.topology, chain);
        if (owners.count == 2 && owners.items[0].feature != owners.items[1].feature && ++borders)
            assert_memory_not_equal(&a.scene->colours[0][owners.items[0].feature],
                                    &a.scene->colours[0][owners.items[1].feature], sizeof(colour));
    }
    assert_true(borders > 10000);
    app_free(&a);
}

TEST(a_number_field_gets_classes_of_about_equal_counts) {
    start_with_sample();
    while (!a.colour_field || strcmp(a.colour_field, "pop_max") != 0)
        type("c");
    const legend *const l = &a.scene->legend;
    assert_int_equal(l->count, 7);
    for (size_t i = 0; i < l->count; i++) {
        size_t count = 0;
        for (size_t town = 0; town < 7322; town++)
            count += memcmp(&a.scene->colours[1][town], &l->classes[i].swatch, sizeof(colour)) == 0;
        assert_in_range(count, 1000, 1100);
    }
    app_free(&a);
}

static taut_box labels[2000];
static size_t label_count;

static void note_label(void *context, taut_point left, const char *text, type_style style) {
    const taut_box box = {left.x, left.y - style.size / 2,
                          left.x + canvas_text_width(context, text, style),
                          left.y + style.size / 2};
    assert_true(box.x1 > box.x0 && box.x0 >= 0 && box.x1 <= a.settings.view.width);
    for (const taut_box *other = labels; other < labels + label_count; other++)
        require(box.x1 <= other->x0 || other->x1 <= box.x0 || box.y1 <= other->y0 ||
                    other->y1 <= box.y0,
                "%s collides", text);
    labels[label_count++] = box;
}

TEST(labels_do_not_collide) {
    start_with_sample();
    type("t");
    for (int tilt = 0; tilt <= 60; tilt += 30) {
        a.settings.view = (taut_view){1, 1, {8, 48}, 0.012, tilt, tilt};
        settle();
        label_count = 0;
        place_labels(&a, note_label, &a.ui.canvas);
        assert_true(label_count > 10);
    }
    app_free(&a);
}

// Joined up, Arabic is narrower than its letters apart. Hebrew runs from the right.
TEST(text_is_shaped_and_ordered) {
    static line_picture word, apart;
    font *const f = font_open();
    assert_non_null(f);
    font_draw(f, "سسسس", 20, 0, &word);
    font_draw(f, "س", 20, 0, &apart);
    assert_true(word.width < 3.5 * apart.width);
    font_draw(f, "שי", 20, 0, &word);
    font_draw(f, "י", 20, 0, &apart);
    for (size_t y = 0; y < word.height; y++)
        assert_memory_equal(word.pixels[y], apart.pixels[y], apart.width - 1);
    font_draw(f, "北", 20, 0, &word);
    font_draw(f, "京", 20, 0, &apart);
    assert_memory_not_equal(word.pixels, apart.pixels,
                            word.height * sizeof word.pixels[0]); // Not two empty boxes.
    font_close(f);
}

TEST(search_ignores_case_and_accents_and_flies_there) {
    start_with_sample();
    type("/SAO PAULO");
    assert_true(a.search.count >= 2 && a.search.matches[0].feature.layer == 0);
    app_key(&a, KEY_ENTER);
    settle();
    assert_string_equal(feature_name(&a, a.selected).text, "São Paulo");
    assert_near(a.settings.view.centre.x, -48.6, 0.5);
    assert_near(a.settings.view.centre.y, -22.5, 0.5);
    app_free(&a);
}

TEST(points_and_lines_are_picked_before_the_polygons_under_them) {
    start(
        COMMAND_VIEW,
        (const char *const[]){file_of("app-land.geojson", "S 0 0, 9 0, 9 9, 0 9; H 6 6, 8 6, 8 8"),
                              file_of("app-road.geojson", "L 1 5, 5 5 | P 3 5")},
        2);
    point_at(2, 2);
    assert_true(is_feature(a.hovered, 0, 0));
    point_at(4.5, 5.05);
    assert_true(is_feature(a.hovered, 1, 0));
    point_at(3, 5);
    assert_true(is_feature(a.hovered, 1, 1));
    point_at(7.6, 6.4);
    assert_false(a.hovered.exists);
    type("2");
    point_at(3, 5);
    assert_true(is_feature(a.hovered, 0, 0));
    app_free(&a);
}

static void wake(void) {
}

TEST(dropped_files_load_in_the_background_and_a_bad_one_changes_nothing) {
    start(COMMAND_VIEW, (const char *const[]){file_of("app-land.geojson", "S 0 0, 9 0, 9 9")}, 1);
    a.shows_sample = true;
    a.worker.wake = wake;
    app_open(&a, (const char *const[]){"app-absent.shp"}, 1);
    settle();
    assert_true(a.message_is_error && strstr(a.message.text, "app-absent.shp: No such file") &&
                a.scene->in.map_count == 1);
    app_open(&a, (const char *const[]){file_of("app-road.geojson", "L 100 5, 105 5")}, 1);
    app_update_jobs(&a);
    app_open(&a, (const char *const[]){file_of("app-rail.geojson", "L 100 6, 105 6")}, 1);
    settle();
    assert_int_equal(a.scene->in.map_count, 2); // The sample has gone.
    assert_string_equal(taut_map_name(a.scene->in.maps[1]), "app-rail");
    assert_near(a.settings.view.centre.x, 102.5, 1e-9);
    app_free(&a);
}

TEST(a_drop_stops_the_tour_and_leaves_hidden_layers_hidden) {
    start(COMMAND_VIEW,
          (const char *const[]){file_of("app-land.geojson", "S 0 0, 9 0, 9 9"), "app-absent.shp",
                                file_of("app-road.geojson", "L 1 5, 5 5")},
          3);
    assert_true(a.message_is_error && a.scene->in.map_count == 2);
    type("1T");
    assert_true(a.is_touring);
    app_open(&a, (const char *const[]){file_of("app-rail.geojson", "L 1 6, 5 6")}, 1);
    settle();
    assert_true(!a.is_touring && a.scene->in.map_count == 3 && a.scene->hidden[0] &&
                !a.scene->hidden[2]);
    app_free(&a);
}

TEST(the_progress_card_names_the_job_that_runs) {
    start(COMMAND_VIEW, (const char *const[]){file_of("app-road.geojson", "L 1 5, 5 5")}, 1);
    type("m");
    assert_string_equal(describe_job(&a.job).text, "Ranking the vertices");
    type("r");
    assert_string_equal(describe_job(&a.job).text, "Finding the slope ladders");
    app_free(&a);
}

// They last until the next call.
static view_arguments printed_arguments(void) {
    static char line[1024], *words[64];
    FILE *const file = fmemopen(line, sizeof line, "w");
    write_command(&a, file);
    fclose(file);
    int count = 0, exit_code;
    for (char *word = strtok(line, " \n"); word; word = strtok(NULL, " \n"))
        words[count++] = word;
    command_line parsed;
    assert_true(arguments_parse(count, words, &parsed, &exit_code));
    return parsed.view;
}

TEST(the_printed_command_has_the_switches_of_either_window) {
    const char *const road = file_of("app-road.geojson", "L 1 5, 5 5");
    start(COMMAND_COMPARE, (const char *const[]){road, road}, 2);
    type("odrv");
    view_arguments args = printed_arguments();
    assert_true(args.show_vertices && args.theme && args.show_ladders &&
                args.mode == COMPARE_SWIPE);
    app_free(&a);
    start(COMMAND_VIEW, &road, 1);
    a.args.common.memory = 300 << 20;
    type("vdrbxp");
    args = printed_arguments();
    assert_true(args.show_vertices && args.theme && args.show_ladders && args.no_fill &&
                args.split && args.plain_dp);
    assert_int_equal(args.common.memory, a.args.common.memory);
    app_free(&a);
}

// The crossing is a thousandth of a pixel, and simplifying would take both its tips away.
TEST(a_comparison_draws_a_fault_however_small) {
    start(
        COMMAND_COMPARE,
        (const char *const[]){
            file_of("app-before.geojson", "L 0 0, 50 0, 100 0 | L 0 -0.002, 50 -0.001, 100 -0.002"),
            file_of("app-after.geojson", "L 0 0, 50 0, 100 0 | L 0 -0.002, 50 0.001, 100 -0.002")},
        2);
    assert_int_equal(a.comparison->files[0].shown.drawing.vertices.count, 4);
    assert_int_equal(a.comparison->files[1].shown.drawing.vertices.count, 6);
    app_free(&a);
}

// On a small surface too, where cards do not fit, and at twice the scale.
TEST(any_keys_in_any_order_draw) {
    const char *const files[] = {
        file_of("app-before.geojson", "S 0 0, 5 1, 9 0, 9 9, 0 9 | L 2 0.5, 7 0.6, 8 5 | P 5 0.8"),
        file_of("app-after.geojson", "S 0 0, 9 0, 9 9, 0 9 | L 2 0.5, 8 5 | ")};
    dice d = {1};
    for (uint32_t round = 0; round < 4; round++) {
        start(round % 2 ? COMMAND_COMPARE : COMMAND_VIEW, files, 2);
        a.target = (surface){a.target.framebuffer, round < 2 ? SCREEN_WIDTH : 90,
                             round < 2 ? SCREEN_HEIGHT : 30, round < 2 ? 2 : 1};
        for (int step = 0; step < 300; step++) {
            const action *const entry = &ACTIONS[roll(&d, (uint32_t)ACTION_COUNT)];
            if (entry->codes[0] && !strchr("iwk", entry->codes[0]))
                app_key(&a, entry->codes[roll(&d, 2)]);
            app_pointer_moved(
                &a, (taut_point){roll(&d, a.target.width - (a.has_panel && round < 2 ? 520 : 0)),
                                 roll(&d, a.target.height)});
            if (roll(&d, 3) == 0 && !ui_hit(&a.ui, a.ui.pointer))
                app_button(&a, roll(&d, 2), roll(&d, 2));
            app_wheel(&a, roll_between(&d, -2, 2));
            settle();
        }
        assert_true(a.scene || a.comparison);
        app_free(&a);
    }
}

TEST(the_manual_lists_every_key) {
    static char manual[1 << 16];
    FILE *const file = fopen(DOCS "/viewer.md", "r");
    assert_non_null(file);
    assert_true(fread(manual, 1, sizeof manual - 1, file) > 0);
    fclose(file);
    for (const action *entry = ACTIONS; entry < ACTIONS + ACTION_COUNT; entry++)
        require(!entry->keys ||
                    strstr(manual, phrase_of("| %s | %s |", entry->keys, entry->help).text),
                "docs/viewer.md lacks | %s | %s |", entry->keys, entry->help);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_two_provinces_that_share_a_border_share_a_colour),
        cmocka_unit_test(a_number_field_gets_classes_of_about_equal_counts),
        cmocka_unit_test(labels_do_not_collide),
        cmocka_unit_test(the_progress_card_names_the_job_that_runs),
        cmocka_unit_test(the_printed_command_has_the_switches_of_either_window),
        cmocka_unit_test(a_drop_stops_the_tour_and_leaves_hidden_layers_hidden),
        cmocka_unit_test(text_is_shaped_and_ordered),
        cmocka_unit_test(search_ignores_case_and_accents_and_flies_there),
        cmocka_unit_test(points_and_lines_are_picked_before_the_polygons_under_them),
        cmocka_unit_test(dropped_files_load_in_the_background_and_a_bad_one_changes_nothing),
        cmocka_unit_test(a_comparison_draws_a_fault_however_small),
        cmocka_unit_test(any_keys_in_any_order_draw),
        cmocka_unit_test(the_manual_lists_every_key),
    };
    return cmocka_run_group_tests(tests, open_screen, close_screen);
}
