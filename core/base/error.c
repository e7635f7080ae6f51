#include "taut/error.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

// The controls of ASCII and Latin-1, and those that break a line or turn the direction of writing.
static bool is_control(const uint8_t *c) {
    return c[0] < ' ' || c[0] == 0x7F || (c[0] == 0xC2 && c[1] < 0xA0) ||
           (c[0] == 0xE2 && c[1] == 0x80 && c[2] >= 0xA8 && c[2] <= 0xAE) ||
           (c[0] == 0xE2 && c[1] == 0x81 && c[2] >= 0xA6 && c[2] <= 0xA9);
}

__attribute__((format(printf, 1, 0))) static taut_error one_line(const char *format,
                                                                 va_list arguments) {
    taut_error line;
    vsnprintf(line.message, sizeof line.message, format, arguments);
    for (char *c = line.message; *c;) {
        const size_t length = taut_utf8_length(c);
        if (!length)
            *c = '?';
        else if (is_control((const uint8_t *)c))
            memset(c, ' ', length);
        c += length ? length : 1;
    }
    return line;
}

void taut_error_set(taut_error *error, const char *format, ...) {
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    *error = one_line(format, arguments);
    va_end(arguments);
}

void taut_warn(taut_warning_fn *warn, void *context, const char *format, ...) {
    if (!warn)
        return;
    va_list arguments;
    va_start(arguments, format);
    const taut_error line = one_line(format, arguments);
    va_end(arguments);
    warn(context, line.message);
}
