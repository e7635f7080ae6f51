// Writes the one JSON object of --json to standard output. `key` is NULL at the top and in arrays.
#ifndef TAUT_OPTIONS_JSON_REPORT_H
#define TAUT_OPTIONS_JSON_REPORT_H

#include "taut/base.h"

// Starts as all zeros.
typedef struct {
    uint32_t depth;
    bool needs_comma;
} json_report;

void json_open(json_report *report, const char *key, char bracket);
void json_close(json_report *report, char bracket);
void json_count(json_report *report, const char *key, size_t count);
void json_number(json_report *report, const char *key, double number);  // null unless finite.
void json_rounded(json_report *report, const char *key, double number); // To three decimals.
void json_text(json_report *report, const char *key, const char *text); // null for NULL.
void json_flag(json_report *report, const char *key, bool flag);
void json_box(json_report *report, const char *key, taut_box box); // null if empty.

#endif
