#include "support/referee.h"
#include "support/screen.h"
#include "support/shapes.h"

static stage s;

static void select_at(double tolerance, bool whole_diagram) {
    s.settings.detail.tolerance = tolerance;
    s.settings.detail.in_pixels = false;
    const taut_frame_options options = {taut_detail_tolerance, &s.settings.detail,
                                        .keep_specks = true, .stencil = true,
                                        .whole_diagram = whole_diagram};
    assert_ok(renderer_prepare(&s.renderer, &s.shown, ENGINE_STENCIL, &test_error));
    assert_ok(taut_frame_select(s.shown.frame, &s.settings.view, &options, &test_error));
}

// Selects at this tolerance, and renders the first batch's diagram.
static taut_stencil_batch first_batch(double tolerance, bool whole_diagram, size_t max_blocks) {
    select_at(tolerance, whole_diagram);
    assert_ok(stencil_test_render(&s.renderer.stencil, s.shown.frame, max_blocks, &test_error));
    assert_true(s.renderer.stencil.batch.block_count > 0);
    return s.renderer.stencil.batch;
}

// Returns how many rounds that took.
static size_t finish_batch(void) {
    size_t rounds = 0;
    while (s.renderer.stencil.frame)
        assert_ok(stencil_test_cull(&s.renderer.stencil, &rounds, &test_error));
    return rounds;
}

static const uint8_t *stencil_of(uint32_t block) {
    static uint8_t values[BLOCK_SIDE * BLOCK_SIDE];
    const atlas_pixel corner = atlas_corner(block);
    glReadPixels((GLint)corner.x, (GLint)corner.y, BLOCK_SIDE, BLOCK_SIDE, GL_STENCIL_INDEX,
                 GL_UNSIGNED_BYTE, values);
    return values;
}

static bool is_in_patch(const taut_stencil_line *site, uint32_t pixel) {
    return pixel % BLOCK_SIDE - site->patch_x < site->patch_side &&
           pixel / BLOCK_SIDE - site->patch_y < site->patch_side;
}

// Every pixel of a patch must have the value of the nearest of all the block's sites, or 0 out of
// reach, but for ties.
static size_t compare_block(const taut_stencil_batch *batch, uint32_t block) {
    const uint8_t *const values = stencil_of(block);
    size_t claimed = 0;
    for (uint32_t pixel = 0; pixel < BLOCK_SIDE * BLOCK_SIDE; pixel++) {
        const taut_point centre = {pixel % BLOCK_SIDE + 0.5,
                                   floor((double)pixel / BLOCK_SIDE) + 0.5};
        double nearest = batch->reach, to_holder = values[pixel] ? INFINITY : batch->reach;
        bool is_rendered = false;
        for (const taut_stencil_line *site = batch->sites; site < batch->sites + batch->site_count;
             site++) {
            if (site->block != block)
                continue;
            const taut_point ends[] = {{site->x0, site->y0}, {site->x1, site->y1}};
            const double distance =
                distance_between((taut_points){&centre, 1}, (taut_points){ends, 2}, batch->metric);
            is_rendered |= is_in_patch(site, pixel);
            nearest = fmin(nearest, distance);
            to_holder = site->value == values[pixel] ? fmin(to_holder, distance) : to_holder;
        }
        if (is_rendered)
            assert_near(to_holder, nearest, 0.01);
        claimed += values[pixel] != 0;
    }
    return claimed;
}

TEST(the_diagram_matches_brute_force_in_every_metric) {
    size_t claimed = 0;
    for (uint64_t seed = 0; seed < 6; seed++) {
        dice d = {seed};
        stage_open(&s, model_of(random_grid_map(&d), NULL, (taut_metric)(seed % 3)));
        const taut_stencil_batch batch = first_batch(3, true, 12);
        for (uint32_t block = 0; block < batch.block_count; block++)
            claimed += compare_block(&batch, block);
        stage_close(&s);
    }
    assert_true(claimed > 5000);
}

// From the map's own coordinates this time. Returns how many of the pixels looked at have a chain.
static size_t compare_shown_diagram(taut_metric metric) {
    const taut_view *const view = &s.settings.view;
    size_t claimed = 0;
    for (uint32_t pixel = 0; pixel < view->width * view->height; pixel += 211) {
        const taut_point p =
            taut_view_to_map(view, (taut_point){pixel % view->width + 0.5,
                                                floor((double)pixel / view->width) + 0.5});
        const taut_chain_id shown = s.shown.diagram.chains.items[pixel];
        taut_piece piece;
        assert_true(taut_view_piece(view, (taut_box){p.x, p.y, p.x, p.y}, &piece));
        const double tolerance = taut_detail_tolerance(&s.settings.detail, &piece);
        double nearest = tolerance, to_shown = shown == NO_REGION ? tolerance : INFINITY;
        for (taut_chain_id chain = 0; chain < taut_topology_chain_count(s.model.topology);
             chain++) {
            const double distance = distance_between(
                (taut_points){&p, 1}, taut_topology_chain(s.model.topology, chain), metric);
            nearest = fmin(nearest, distance);
            to_shown = chain == shown ? distance : to_shown;
        }
        const taut_points points = taut_topology_points(s.model.topology);
        for (size_t i = 0; i < points.count; i++) {
            const taut_point ends[] = {points.items[i], points.items[i]};
            const double distance =
                distance_between((taut_points){&p, 1}, (taut_points){ends, 2}, metric);
            nearest = fmin(nearest, distance);
            to_shown = shown == TAUT_ANY_CHAIN ? fmin(to_shown, distance) : to_shown;
        }
        assert_near(to_shown, nearest, 2 * piece.pixel_size);
        claimed += shown < NO_REGION;
    }
    return claimed;
}

TEST(the_shown_diagram_is_as_fine_as_the_screen_at_any_tolerance) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        dice d = {seed};
        const taut_metric metric = (taut_metric)(seed / 2);
        stage_open(&s, model_of(random_clean_map(&d, 40), NULL, metric));
        s.settings.view.width = s.settings.view.height = 200;
        s.settings.view.pixel_size *= 2;
        s.settings.view.tilt = seed % 2 ? 50 : 0;
        s.settings.detail.tolerance = (const double[]){8, 64, 300}[seed % 3];
        s.settings.detail.lens = (taut_point){100, 100};
        s.settings.detail.lens_radius = seed == 1 ? 50 : 0;
        s.settings.style.show = SHOW_VORONOI;
        stage_draw(&s);
        assert_true(compare_shown_diagram(metric) > 20);
        s.settings.detail.tolerance /= 2; // The diagram that is kept will no longer do.
        stage_draw(&s);
        assert_true(compare_shown_diagram(metric) > 10);
        stage_close(&s);
    }
}

TEST(a_control_point_far_from_the_map_has_its_region_shown) {
    stage_open(&s, model_of(map_of("L 0 0, 1 1"), map_of("P 50 0"), 0));
    s.settings.view = (taut_view){100, 100, {50, 0}, 0.001, 0, 0};
    s.settings.detail.tolerance = 20;
    s.settings.style.show = SHOW_VORONOI;
    stage_draw(&s);
    assert_int_equal(s.shown.diagram.chains.items[50 * 100 + 60], TAUT_ANY_CHAIN);
    assert_int_equal(s.shown.diagram.chains.items[50 * 100 + 80], NO_REGION);
    stage_close(&s);
}

// A graphics card may take several frames over a batch, and no piece is started meanwhile.
TEST(prefetched_pieces_wait_for_their_turn) {
    stage_open(&s, sample_model());
    taut_frame *const frame = s.model.frame;
    const taut_frame_options options = {.stencil = true};
    taut_view elsewhere = s.settings.view;
    elsewhere.centre.y += 1000;
    taut_stencil_batch batch;
    assert_ok(taut_frame_prefetch(frame, &s.settings.view, &options, 5, &test_error));
    for (int i = 0; i < 5; i++)
        assert_ok(taut_frame_select(frame, &elsewhere, &options, &test_error));
    assert_true(taut_frame_statistics(frame).blocks_pending > 0);
    do
        assert_ok(taut_frame_next_batch(frame, ATLAS_BLOCKS, &batch, &test_error));
    while (batch.block_count);
    assert_ok(taut_frame_select(frame, &s.settings.view, &options, &test_error));
    assert_int_equal(taut_frame_statistics(frame).blocks_pending, 0);
    stage_close(&s);
}

// Returns the most shortcuts that one frame tested, once the zoom was under way.
static size_t zoom_in(bool prefetches, size_t vertices[], size_t frames) {
    stage_open(&s, sample_model());
    s.settings.prefetches = prefetches;
    size_t most = 0;
    for (size_t i = 0; i < frames; i++) {
        s.settings.view.pixel_size *= 0.98;
        stage_draw(&s);
        vertices[i] = s.report.vertices_drawn;
        if (i / 2 > PREFETCH_FRAMES && s.report.stats.shortcuts_tested > most)
            most = s.report.stats.shortcuts_tested;
    }
    stage_close(&s);
    return most;
}

TEST(looking_ahead_spreads_the_test_and_changes_no_frame) {
    size_t plain[60], prefetched[60];
    const size_t at_once = zoom_in(false, plain, COUNT_OF(plain));
    assert_true(2 * zoom_in(true, prefetched, COUNT_OF(prefetched)) < at_once);
    assert_memory_equal(plain, prefetched, sizeof plain);
}

// A pixel of the screen is a little over 1 map unit, so that of the grid is 1.
static void open_at_unit_pixels(taut_map *map, const char *points) {
    stage_open(&s, model_of(map, points ? map_of(points) : NULL, 0));
    s.settings.view.pixel_size = 1.25;
}

// Returns the stencil engine's report.
static frame_report assert_engines_give(const char *map, const char *points, double tolerance,
                                        const char *exact, const char *stencil) {
    open_at_unit_pixels(map_of(map), points);
    for (size_t i = 0; i < 2; i++) {
        taut_map *const cut = stage_cut(&s, i ? ENGINE_STENCIL : ENGINE_EXACT, tolerance);
        assert_string_equal(text_of(cut), i ? stencil : exact);
        assert_intact(s.model.map, cut, s.model.points);
        taut_map_free(cut);
    }
    const frame_report report = s.report;
    stage_close(&s);
    return report;
}

static const char *const ARCH_OVER_LINE = "L 0 0.5, 100 8.5, 200 0.5 | L 75 -2, 125 -2";

TEST(a_shortcut_that_enters_a_neighbours_region_is_culled_though_it_crosses_nothing) {
    // At the higher tolerances the shortcut is an edge of the tier, and none of its shortcuts.
    for (int tolerance = 8; tolerance <= 128; tolerance *= 2)
        assert_int_equal(assert_engines_give(ARCH_OVER_LINE, NULL, tolerance,
                                             "L 0 0.5, 200 0.5 | L 75 -2, 125 -2", ARCH_OVER_LINE)
                             .stats.shortcuts_culled,
                         1);
    const char *const cut = "L 0 0.5, 200 0.5 | L 75 -9, 125 -9";
    const frame_report farther =
        assert_engines_give("L 0 0.5, 100 8.5, 200 0.5 | L 75 -9, 125 -9", NULL, 8, cut, cut);
    assert_true(farther.stats.shortcuts_tested == 1 && farther.stats.shortcuts_culled == 0 &&
                farther.rounds == 0);
}

TEST(a_shortcut_may_pass_the_border_of_its_region_by_the_margin) {
    const char *const cut = "L 0 0.5, 200 0.5 | L 40 -2, 50 -2";
    const frame_report report =
        assert_engines_give("L 0 0.5, 100 8.5, 200 0.5 | L 40 -2, 50 -2", NULL, 8, cut, cut);
    assert_int_equal(report.rounds, 1);
}

TEST(a_control_point_has_a_region_too) {
    assert_engines_give("L 0 0.5, 100 8.5, 200 0.5", "P 100 -2", 8, "L 0 0.5, 200 0.5",
                        "L 0 0.5, 100 8.5, 200 0.5");
}

TEST(the_pixels_at_a_junction_belong_to_all_its_chains) {
    const char *const cut = "L 20 20, 120 20 | L 20 20, 20 120 | L 20 20, -55 -55";
    const frame_report report = assert_engines_give(
        "L 20 20, 70 13, 120 20 | L 20 20, 13 70, 20 120 | L 20 20, -55 -55", NULL, 8, cut, cut);
    assert_int_equal(report.stats.shortcuts_tested, 2);
}

// Two shortcuts run through the same pixels of the neighbour, so one hides the other.
TEST(a_hidden_shortcut_is_culled_in_a_later_round) {
    open_at_unit_pixels(map_of(ARCH_OVER_LINE), NULL);
    stencil_test *const test = &s.renderer.stencil;
    const taut_stencil_batch batch = first_batch(8, false, 1);
    const taut_stencil_line lines[] = {batch.shortcuts[0], batch.shortcuts[0]};
    test->batch.shortcuts = lines;
    test->batch.shortcut_count = 2;
    assert_ok(cull_begin(&test->cull, &test->batch, &test_error));
    assert_int_equal(finish_batch(), 2);
    assert_true(test->cull.culled_in.items[0] && test->cull.culled_in.items[1]);
    stage_close(&s);
}

// As on a graphics card, whose answer comes some frames later.
TEST(frames_go_on_while_a_batch_is_under_way) {
    open_at_unit_pixels(map_of(ARCH_OVER_LINE), NULL);
    first_batch(8, false, ATLAS_BLOCKS);
    size_t rounds = 0;
    assert_ok(stencil_test_cull(&s.renderer.stencil, &rounds, &test_error));
    map_frame other = {.topology = s.model.topology, .lod = s.model.lod};
    for (int frame = 0; frame < 2; frame++) {
        taut_stencil_batch next = s.renderer.stencil.batch;
        select_at(8, false);
        assert_int_equal(taut_frame_next_batch(s.shown.frame, 1, &next, &test_error),
                         TAUT_ERROR_ARGUMENT);
        assert_says("taut_frame_release_batch");
        assert_true(next.shortcut_count > 0);
        assert_ok(taut_frame_find_paths(s.shown.frame, &test_error));
        const taut_frame_stats stats = taut_frame_statistics(s.shown.frame);
        assert_true(stats.blocks_pending > 0 && stats.shortcuts_tested == 0);
        s.settings.engine = ENGINE_EXACT;
        assert_ok(renderer_frame(&s.renderer, &other, &s.settings, &s.report, &test_error));
    }
    map_frame_free(&other);
    glFinish();
    assert_false(stencil_test_would_wait(&s.renderer.stencil));
    stage_cut_is(&s, ENGINE_STENCIL, 8, ARCH_OVER_LINE);
    assert_int_equal(s.report.rounds, 1);
    stage_close(&s);
}

TEST(a_batch_under_way_outlasts_neither_its_frame_nor_what_that_knew) {
    open_at_unit_pixels(map_of(ARCH_OVER_LINE), NULL);
    first_batch(8, false, ATLAS_BLOCKS);
    map_frame_reset(&s.shown);
    assert_null(s.renderer.stencil.frame);
    first_batch(8, false, ATLAS_BLOCKS);
    taut_frame_forget(s.shown.frame);
    stage_cut_is(&s, ENGINE_STENCIL, 8, ARCH_OVER_LINE);
    stage_close(&s);
}

// One line doubles back under its own hump. The neighbour below has the lower hump's shortcut
// culled. The upper shortcut stays in its own chain's region and passes, but would cut through that
// hump.
TEST(the_certifier_catches_a_self_crossing_that_the_stencil_passes) {
    const char *const map =
        "L 0 1.9, 20 3.7, 40 1.9, 60 1.9, 60 -10, 40 -10, 40 0.5, 20 2.2, 2 0.5 | L 15 0.2, 25 0.2";
    stage_open(&s, model_of(map_of(map), NULL, 0));
    taut_map *cut = stage_cut(&s, ENGINE_EXACT, 2);
    assert_false(map_has_point(cut, 20, 3.7) || map_has_point(cut, 20, 2.2));
    taut_map_free(cut);
    cut = stage_cut(&s, ENGINE_STENCIL, 2);
    assert_true(s.report.stats.shortcuts_culled == 1 && s.report.stats.shortcuts_tested >= 2 &&
                s.report.stats.vertices_restored == 1);
    assert_true(map_has_point(cut, 20, 3.7) && map_has_point(cut, 20, 2.2));
    assert_intact(s.model.map, cut, NULL);
    taut_map_free(cut);
    cut = map_of("L 0 1.9, 60 1.9, 60 -10, 40 -10, 40 0.5, 20 2.2, 2 0.5 | L 15 0.2, 25 0.2");
    assert_string_equal(broken_rule(s.model.map, cut, NULL), "lines meet more often");
    taut_map_free(cut);
    stage_close(&s);
}

TEST(more_chains_in_a_block_than_the_stencil_has_values_are_all_tested) {
    taut_map *const map = map_of("P 32 6");
    for (int i = 0; i < 300; i++) {
        const taut_point arch[] = {{4, 10 + i / 1e3}, {32, 17.5 + i / 1e3}, {60, 10 + i / 1e3}};
        add_part(map, TAUT_PART_LINE, arch, 3);
    }
    open_at_unit_pixels(map, NULL);
    const taut_stencil_batch batch = first_batch(8, false, ATLAS_BLOCKS);
    assert_true(batch.block_count == 2 && batch.shortcut_count == 300);
    for (size_t i = 0; i < batch.shortcut_count; i++)
        assert_int_not_equal(batch.shortcuts[i].value, TAUT_STENCIL_SHARED);
    finish_batch();
    assert_int_equal(taut_frame_statistics(s.shown.frame).shortcuts_culled, 300);
    stage_close(&s);
}

// The tolerance spans many screens, and the line is a million pixels long.
TEST(a_huge_tolerance_tests_only_near_the_screen) {
    stage_open(&s, model_of(shape_map(SHAPE_STAIRCASE, 200000), NULL, TAUT_METRIC_EUCLIDEAN));
    s.settings.view.pixel_size /= 2000;
    s.settings.detail.tolerance = 1e6;
    stage_draw(&s);
    assert_in_range(s.report.stats.shortcuts_tested, 1, 20000);
    stage_close(&s);
}

TEST(stencil_frames_of_random_maps_hold_the_guarantee) {
    size_t culled = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        dice d = {seed};
        const taut_metric metric = (taut_metric)(seed % 3);
        stage_open(
            &s, model_of(seed % 2 ? random_grid_map(&d) : random_clean_map(&d, 100), NULL, metric));
        s.settings.view.pixel_size *= 2;
        for (int round = 0; round < 5; round++) {
            const double tolerance = exp2(roll_between(&d, -1, 4));
            taut_map *const cut = stage_cut(&s, ENGINE_STENCIL, tolerance);
            assert_intact(s.model.map, cut, NULL);
            assert_true(deviation_of(s.model.map, cut, metric) <= tolerance);
            culled += s.report.stats.shortcuts_culled;
            taut_map_free(cut);
        }
        stage_close(&s);
    }
    assert_true(culled > 500);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_diagram_matches_brute_force_in_every_metric),
        cmocka_unit_test(the_shown_diagram_is_as_fine_as_the_screen_at_any_tolerance),
        cmocka_unit_test(a_control_point_far_from_the_map_has_its_region_shown),
        cmocka_unit_test(prefetched_pieces_wait_for_their_turn),
        cmocka_unit_test(looking_ahead_spreads_the_test_and_changes_no_frame),
        cmocka_unit_test(
            a_shortcut_that_enters_a_neighbours_region_is_culled_though_it_crosses_nothing),
        cmocka_unit_test(a_shortcut_may_pass_the_border_of_its_region_by_the_margin),
        cmocka_unit_test(a_control_point_has_a_region_too),
        cmocka_unit_test(the_pixels_at_a_junction_belong_to_all_its_chains),
        cmocka_unit_test(a_hidden_shortcut_is_culled_in_a_later_round),
        cmocka_unit_test(frames_go_on_while_a_batch_is_under_way),
        cmocka_unit_test(a_batch_under_way_outlasts_neither_its_frame_nor_what_that_knew),
        cmocka_unit_test(the_certifier_catches_a_self_crossing_that_the_stencil_passes),
        cmocka_unit_test(more_chains_in_a_block_than_the_stencil_has_values_are_all_tested),
        cmocka_unit_test(a_huge_tolerance_tests_only_near_the_screen),
        cmocka_unit_test(stencil_frames_of_random_maps_hold_the_guarantee),
    };
    return cmocka_run_group_tests(tests, open_screen, close_screen);
}
