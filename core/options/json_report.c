#include "options/json_report.h"

#include "taut/text.h"

#include <math.h>

static void start_member(json_report *report, const char *key) {
    fputs(report->needs_comma ? ", " : "", stdout);
    if (key)
        printf("\"%s\": ", key);
    report->needs_comma = true;
}

void json_open(json_report *report, const char *key, char bracket) {
    start_member(report, key);
    putchar(bracket);
    *report = (json_report){report->depth + 1, false};
}

void json_close(json_report *report, char bracket) {
    *report = (json_report){report->depth - 1, true};
    printf("%c%s", bracket, report->depth ? "" : "\n");
}

void json_count(json_report *report, const char *key, size_t count) {
    start_member(report, key);
    printf("%zu", count);
}

void json_number(json_report *report, const char *key, double number) {
    start_member(report, key);
    fputs(isfinite(number) ? taut_digits_of(number).text : "null", stdout);
}

void json_rounded(json_report *report, const char *key, double number) {
    json_number(report, key, round(number * 1000) / 1000);
}

void json_text(json_report *report, const char *key, const char *text) {
    start_member(report, key);
    taut_put_json_string(stdout, text);
}

void json_flag(json_report *report, const char *key, bool flag) {
    start_member(report, key);
    fputs(flag ? "true" : "false", stdout);
}

void json_box(json_report *report, const char *key, taut_box box) {
    if (box.x0 > box.x1) {
        json_text(report, key, NULL);
        return;
    }
    const double sides[] = {box.x0, box.y0, box.x1, box.y1};
    json_open(report, key, '[');
    for (size_t i = 0; i < 4; i++)
        json_number(report, NULL, sides[i]);
    json_close(report, ']');
}
