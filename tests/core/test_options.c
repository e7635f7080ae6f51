// Options as people type them.
#include "options/messages.h"
#include "options/options.h"
#include "support/maps.h"

static command_line line;
static const taut_simplify_options *const simplify = &line.simplify.options.simplify;

static taut_status set_for(command_id command, const char *name, const char *text) {
    const option_spec *option = OPTIONS;
    while (strcmp(option->name, name) != 0 || !option->offsets[command])
        option++;
    line = arguments_defaults(command);
    return option_set(option, text, &line, &test_error);
}

static taut_status set(const char *name, const char *text) {
    return set_for(COMMAND_SIMPLIFY, name, text);
}

TEST(lengths_take_either_decimal_mark_and_common_units) {
    const struct {
        const char *text;
        double value;
        length_unit unit;
    } cases[] = {{"0,5", 0.5, UNIT_MAP},
                 {"0,125", 0.125, UNIT_MAP},
                 {"1.500", 1.5, UNIT_MAP},
                 {"1e-3", 0.001, UNIT_MAP},
                 {" 10\u00A0km ", 1e4, UNIT_METRES},
                 {"1 500,5 Metres", 1500.5, UNIT_METRES},
                 {"1,500.5m", 1500.5, UNIT_METRES},
                 {"50cm", 0.5, UNIT_METRES},
                 {"100 ft", 30.48, UNIT_METRES}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_ok(set("tolerance", cases[i].text));
        assert_near(simplify->tolerance.value, cases[i].value, 1e-12);
        assert_int_equal(simplify->tolerance.on_ground, cases[i].unit == UNIT_METRES);
        assert_ok(set_for(COMMAND_VIEW, "tolerance", cases[i].text));
        assert_int_equal(line.view.tolerance.unit, cases[i].unit);
    }
    assert_ok(set_for(COMMAND_VIEW, "tolerance", "2 Pixels"));
    assert_int_equal(line.view.tolerance.unit, UNIT_PIXELS);
    const char *const wrong[] = {"m", "5 furlongs", "1,5,5", "-1", "1e308km", "5 m m", "2px"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        require(set("tolerance", wrong[i]) == TAUT_ERROR_ARGUMENT, "%s passes", wrong[i]);
}

TEST(so_do_shares_counts_sizes_and_lists) {
    assert_ok(set("keep", "12,5 %"));
    assert_near(simplify->keep, 0.125, 0);
    assert_ok(set("vertices", "10,000"));
    assert_int_equal(simplify->vertices, 10000);
    assert_ok(set("vertices", "1.000.000"));
    assert_int_equal(simplify->vertices, 1000000);
    assert_ok(set("memory", "1,5 GB"));
    assert_int_equal(line.common.memory, 3 << 29);
    assert_ok(set_for(COMMAND_VIEW, "size", "640 \u00D7 480"));
    assert_near(line.view.size.values[1], 480, 0);
    const char *const boxes[] = {"-1.5,100,200,300", "-1.5 100 200 300", "-1,5; 100; 200; 300"};
    for (size_t i = 0; i < COUNT_OF(boxes); i++) {
        assert_ok(set_for(COMMAND_VIEW, "bbox", boxes[i]));
        assert_memory_equal(line.view.bbox.values, ((double[]){-1.5, 100, 200, 300}),
                            4 * sizeof(double));
    }
}

TEST(a_mark_that_could_be_either_is_refused) {
    assert_int_equal(set("tolerance", "1,500m"), TAUT_ERROR_ARGUMENT);
    assert_says("decimals or for thousands");
    assert_int_equal(set("vertices", "10.000"), TAUT_ERROR_ARGUMENT);
    assert_says("decimals or for thousands");
}

TEST(the_librarys_names_of_options_become_flags) {
    assert_string_equal(with_flags("a`b.shp: `min_relief`, `replace` or `id_field`").message,
                        "a`b.shp: --min-relief, --force or --id");
    const char *const other = "`taut info` lists `nothing` but `memory";
    assert_string_equal(with_flags(other).message, other);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lengths_take_either_decimal_mark_and_common_units),
        cmocka_unit_test(so_do_shares_counts_sizes_and_lists),
        cmocka_unit_test(a_mark_that_could_be_either_is_refused),
        cmocka_unit_test(the_librarys_names_of_options_become_flags),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
