// The app over a tile file, with its excerpts made in the background as in a window.
#include "app/events.h"
#include "app/internal.h"
#include "options/options.h"
#include "support/screen.h"
#include "taut/box.h"

#include <sqlite3.h>

static const char WORLD[] = "streaming.taut", DAMAGED[] = "streaming-damaged.taut";
static const taut_point TEXAS = {-99, 31};

static app a;

static void wake(void) {
}

static void settle(void) {
    app_advance(&a, 10);
    while (app_update_jobs(&a) || a.worker.is_busy || tile_search_is_running(&a.tiles))
        worker_wait(&a.worker);
    assert_ok(app_draw(&a, &test_error));
}

static void start(const char *path, const char *colour_field) {
    view_arguments args = arguments_defaults(COMMAND_VIEW).view;
    args.color_by = colour_field;
    args.label = "name";
    assert_ok(app_create(&a, &args, screen_surface(), &test_error));
    a.is_interactive = true;
    a.worker.wake = wake;
    app_open(&a, &path, 1);
    settle();
}

static void jump(taut_point centre, double pixel_size) {
    a.settings.view.centre = centre;
    a.settings.view.pixel_size = pixel_size;
}

static void look_at(taut_point centre, double pixel_size) {
    jump(centre, pixel_size);
    settle();
}

static feature_ref click_the_middle(void) {
    app_pointer_moved(&a, (taut_point){a.settings.view.width / 2.0, a.settings.view.height / 2.0});
    app_button(&a, false, true);
    app_button(&a, false, false);
    return a.selected;
}

static colour colour_of(feature_ref feature) {
    const feature_ref own = scene_in_maps(a.scene, feature);
    assert_true(own.exists);
    return a.scene->colours[own.layer][own.feature];
}

static taut_point label_position(feature_ref feature) {
    const feature_ref own = scene_in_maps(a.scene, feature);
    size_t i = 0;
    while (i < a.scene->anchors.count &&
           !is_feature(own, a.scene->anchors.items[i].layer, a.scene->anchors.items[i].feature))
        i++;
    assert_true(i < a.scene->anchors.count);
    return a.scene->anchors.items[i].at;
}

TEST(the_overview_stands_in_until_the_detail_comes) {
    start(WORLD, NULL);
    look_at(TEXAS, 0.01);
    assert_ptr_equal(a.scene, a.tiles.detail);
    const size_t made = a.tiles.excerpt_count;
    look_at((taut_point){TEXAS.x + 0.05, TEXAS.y}, 0.01);
    assert_int_equal(a.tiles.excerpt_count, made);
    jump((taut_point){10, 48}, 0.01);
    update_tiles(&a);
    assert_ptr_equal(a.scene, a.tiles.overview);
    settle();
    assert_ptr_equal(a.scene, a.tiles.detail);
    assert_int_equal(describe_tiles(&a).tier, 0);
    app_free(&a);
}

TEST(selection_colours_and_labels_outlast_an_excerpt) {
    start(WORLD, NULL);
    look_at(TEXAS, 0.05);
    const feature_ref texas = click_the_middle();
    const taut_point label = label_position(texas);
    static colour before[4556];
    for (uint32_t i = 0; i < taut_map_feature_count(a.scene->in.maps[0]); i++)
        before[scene_in_file(a.scene, (feature_ref){true, 0, i}).feature] = a.scene->colours[0][i];
    look_at((taut_point){10, 48}, 0.005);
    assert_false(a.settings.style.selected.exists);
    assert_string_equal(feature_name(&a, a.selected).text, "Texas");
    look_at((taut_point){-104, 30}, 0.005);
    assert_true(a.settings.style.selected.exists);
    assert_true(taut_point_equal(label_position(texas), label));
    for (uint32_t i = 0; i < taut_map_feature_count(a.scene->in.maps[0]); i++)
        assert_memory_equal(&a.scene->colours[0][i],
                            &before[scene_in_file(a.scene, (feature_ref){true, 0, i}).feature],
                            sizeof(colour));
    app_free(&a);
}

TEST(classes_are_those_of_the_whole_table) {
    const char *const fields[] = {"name", "pop_max"};
    for (size_t i = 0; i < TAUT_COUNT_OF(fields); i++) {
        start(WORLD, fields[i]);
        look_at(TEXAS, 0.02);
        const feature_ref town = scene_in_file(a.scene, (feature_ref){true, 1, 3});
        const colour streamed = colour_of(town);
        const legend classes = a.scene->legend;
        app_free(&a);

        view_arguments args = arguments_defaults(COMMAND_VIEW).view;
        args.common.files = (char *const[]){SAMPLES "/provinces.shp", SAMPLES "/towns.shp"};
        args.common.file_count = 2;
        scene *whole;
        assert_ok(scene_load(&args, (progress_sink){0}, &whole, &test_error));
        assert_true(scene_recolour(whole, fields[i], &LIGHT_THEME));
        assert_memory_equal(&whole->colours[1][town.feature], &streamed, sizeof streamed);
        assert_int_equal(whole->legend.count, classes.count);
        for (size_t k = 0; k < classes.count; k++)
            assert_string_equal(whole->legend.classes[k].text, classes.classes[k].text);
        scene_free(whole);
    }
}

TEST(search_finds_what_no_excerpt_has) {
    start(WORLD, NULL);
    look_at(TEXAS, 0.01);
    for (const char *key = "/TASMANIA"; *key; key++)
        app_key(&a, *key);
    settle();
    assert_true(a.search.count > 0);
    app_key(&a, KEY_ENTER);
    settle();
    assert_string_equal(feature_name(&a, a.selected).text, "Tasmania");
    assert_true(taut_box_holds((taut_box){140, -56, 160, -38}, a.settings.view.centre));
    app_free(&a);
}

TEST(any_keys_draw_while_excerpts_come_and_go) {
    start(WORLD, NULL);
    look_at(TEXAS, 0.1);
    click_the_middle();
    for (const char *key = "ocmtlxpres1sd/a"; *key; key++) {
        app_key(&a, *key);
        app_advance(&a, 0.1);
        assert_ok(app_draw(&a, &test_error));
    }
    settle();
    assert_true(is_same_contents(a.scene->request.contents, app_contents(&a)));
    assert_false(a.message_is_error);
    app_free(&a);
}

static void drop(const char *path) {
    app_key(&a, KEY_ESCAPE); // Clears the last message.
    app_open(&a, &path, 1);
    settle();
}

TEST(a_dropped_tile_file_replaces_the_sample) {
    start(SAMPLES "/provinces.shp", "name");
    a.shows_sample = true;
    drop(WORLD);
    assert_false(a.message_is_error);
    assert_true(a.tiles.source && a.args.common.file_count == 1 && a.scene->in.map_count == 2);
    assert_string_equal(a.scene->request.contents.colour_field, "name");
    look_at(TEXAS, 0.05);
    assert_string_equal(feature_name(&a, click_the_middle()).text, "Texas");
    app_free(&a);
}

TEST(a_dropped_tile_file_joins_other_maps_but_not_a_second_one) {
    start(SAMPLES "/towns.shp", NULL);
    app_key(&a, '1');
    look_at(TEXAS, 0.05);
    drop(WORLD);
    assert_false(a.message_is_error);
    assert_true(a.scene == a.tiles.detail && a.scene->in.map_count == 3);
    assert_true(a.scene->hidden[0] && !a.scene->hidden[1]);
    assert_string_equal(feature_name(&a, click_the_middle()).text, "Texas");
    drop(WORLD);
    assert_true(a.message_is_error && strstr(a.message.text, "one tile file shows at a time"));
    assert_true(a.scene->in.map_count == 3 && a.paths.count == 2);
    drop(SAMPLES "/towns.shp");
    assert_true(a.tiles.source && a.scene->in.map_count == 4 && a.scene->hidden[0]);
    assert_string_equal(a.message.text, "");
    app_free(&a);
}

TEST(the_view_follows_maps_that_move_to_a_dropped_tile_files_system) {
    static const char PROJECTED[] = "streaming-projected.fgb";
    taut_map *towns;
    assert_ok(taut_map_read(SAMPLES "/towns.shp", NULL, &towns, &test_error));
    assert_ok(taut_map_reproject(towns, "EPSG:3857", &test_error));
    assert_ok(
        taut_map_write(towns, PROJECTED, &(taut_write_options){.replace = true}, &test_error));
    taut_map_free(towns);
    start(PROJECTED, NULL);
    drop(WORLD);
    assert_true(a.tiles.source && taut_box_holds(view_bbox(&a.settings.view), TEXAS));
    assert_true(a.settings.view.pixel_size < 1);
    app_free(&a);
    remove(PROJECTED);
}

static bool write_tiles(const char *path) {
    taut_tiler *tiler = NULL;
    const taut_tile_options options = taut_tile_defaults();
    const bool ok =
        taut_tiler_create(&options, &tiler, NULL) == TAUT_OK &&
        taut_tiler_add_file(tiler, SAMPLES "/provinces.shp", NULL, TAUT_LAYER_MAP, NULL) ==
            TAUT_OK &&
        taut_tiler_add_file(tiler, SAMPLES "/towns.shp", NULL, TAUT_LAYER_MAP, NULL) == TAUT_OK &&
        taut_tiler_write(tiler, path, &(taut_write_options){.replace = true}, NULL, NULL) ==
            TAUT_OK;
    taut_tiler_free(tiler);
    return ok;
}

static void run_sql(const char *path, const char *sql) {
    sqlite3 *database;
    assert_int_equal(sqlite3_open(path, &database), SQLITE_OK);
    assert_int_equal(sqlite3_exec(database, sql, NULL, NULL, NULL), SQLITE_OK);
    sqlite3_close(database);
}

TEST(a_damaged_block_leaves_the_last_good_picture) {
    remove(DAMAGED);
    run_sql(WORLD, phrase_of("VACUUM INTO '%s'", DAMAGED).text);
    start(DAMAGED, NULL);
    const scene *const before = a.scene;
    run_sql(DAMAGED, "UPDATE blocks SET data = zeroblob(length(data))");
    look_at(TEXAS, 0.01);
    assert_non_null(strstr(a.message.text, "is damaged"));
    assert_ptr_equal(a.scene, before);
    assert_true(a.report.vertices_drawn > 0);
    app_free(&a);
    remove(DAMAGED);
}

static int set_up(void **state) {
    return write_tiles(WORLD) ? open_screen(state) : -1;
}

static int tear_down(void **state) {
    remove(WORLD);
    return close_screen(state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_overview_stands_in_until_the_detail_comes),
        cmocka_unit_test(selection_colours_and_labels_outlast_an_excerpt),
        cmocka_unit_test(classes_are_those_of_the_whole_table),
        cmocka_unit_test(search_finds_what_no_excerpt_has),
        cmocka_unit_test(any_keys_draw_while_excerpts_come_and_go),
        cmocka_unit_test(a_dropped_tile_file_replaces_the_sample),
        cmocka_unit_test(a_dropped_tile_file_joins_other_maps_but_not_a_second_one),
        cmocka_unit_test(the_view_follows_maps_that_move_to_a_dropped_tile_files_system),
        cmocka_unit_test(a_damaged_block_leaves_the_last_good_picture),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
