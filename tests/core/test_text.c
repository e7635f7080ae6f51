#include "base/text.h"
#include "io/json/scanner.h"
#include "support/maps.h"
#include "taut/error.h"

TEST(numbers_are_written_as_briefly_as_is_exact) {
    const double values[] = {0,          10,        -0.5, 0.1,  0.00012,
                             123456.789, 0.1 + 0.2, 1e-7, 1e22, 179.99999999999997};
    const char *const texts[] = {"0",
                                 "10",
                                 "-0.5",
                                 "0.1",
                                 "0.00012",
                                 "123456.789",
                                 "0.30000000000000004",
                                 "1e-07",
                                 "1e+22",
                                 "179.99999999999997"};
    for (size_t i = 0; i < COUNT_OF(values); i++)
        assert_string_equal(taut_digits_of(values[i]).text, texts[i]);
}

TEST(every_number_reads_back_exactly) {
    dice d = {1};
    for (int trial = 0; trial < 100000; trial++) {
        const double digits = roll_between(&d, -1e9, 1e9);
        const double value = (trial % 2 ? round(digits) : digits) / pow(10, roll(&d, 24));
        double read;
        assert_string_equal(taut_parse_number(taut_digits_of(value).text, &read), "");
        assert_true(read == value);
    }
}

static void assert_digits_are_printfs(double value) {
    char expected[40];
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(expected, sizeof expected, "%.*g", precision, value);
        if (strtod(expected, NULL) == value)
            break;
    }
    assert_string_equal(taut_digits_of(value).text, expected);
}

TEST(the_digits_are_those_of_printf) {
    dice d = {2};
    for (int power = -20; power <= 55; power++) {
        const double edges[] = {ldexp(1, power), pow(10, power % 17)};
        for (size_t i = 0; i < COUNT_OF(edges); i++) {
            assert_digits_are_printfs(edges[i]);
            assert_digits_are_printfs(nextafter(edges[i], 0));
            assert_digits_are_printfs(nextafter(edges[i], INFINITY));
        }
        for (int trial = 0; trial < 1000; trial++) {
            const double bits = 1 + ldexp(roll(&d, 1 << 26), -26) + ldexp(roll(&d, 1 << 26), -52);
            assert_digits_are_printfs(ldexp(trial % 2 ? bits : -(float)bits, power));
        }
    }
}

TEST(only_finite_decimals_are_numbers) {
    const char *const texts[] = {"", "nan", "inf", "1e999", "-", "."};
    double value;
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_null(taut_parse_number(texts[i], &value));
    assert_string_equal(taut_parse_number("0x10", &value), "x10");
}

TEST(utf8_is_told_from_other_encodings) {
    assert_true(taut_is_utf8("México 國語 \xF0\x9F\x8C\x8D"));
    assert_false(taut_is_utf8("M\xE9xico"));
    assert_false(taut_is_utf8("\xC0\x80"));
    assert_false(taut_is_utf8("\xED\xA0\x80"));
    assert_false(taut_is_utf8("cut \xE5\x9C"));
}

TEST(a_message_cannot_steer_a_terminal) {
    taut_error_set(&test_error, "é%s",
                   "\033[2J\n\x7F|\xC2\x9B|\x9B|\xE2\x80\xAE\xE2\x80\xAC|\xE5\x9C");
    assert_string_equal(test_error.message, "é [2J  |  |?|      |??");
}

TEST(only_whole_arrays_and_objects_are_json) {
    assert_true(taut_is_json(" { \"a\": [1, -2.5e+3, true, null, \"\\u00e9\\n\"], \"b\": {} } "));
    const char *const texts[] = {"",          "1", "[1,]",    "[01]", "{\"a\"}", "[1],\"x\":[2]",
                                 "[\"\\x\"]", "[", "{\"a\":", "[\"\\"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        require(!taut_is_json(texts[i]), "%s passes", texts[i]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_written_as_briefly_as_is_exact),
        cmocka_unit_test(every_number_reads_back_exactly),
        cmocka_unit_test(the_digits_are_those_of_printf),
        cmocka_unit_test(only_finite_decimals_are_numbers),
        cmocka_unit_test(utf8_is_told_from_other_encodings),
        cmocka_unit_test(a_message_cannot_steer_a_terminal),
        cmocka_unit_test(only_whole_arrays_and_objects_are_json),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
