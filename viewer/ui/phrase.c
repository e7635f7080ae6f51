#include "ui/phrase.h"

#include <stdarg.h>
#include <stdio.h>

phrase phrase_of(const char *format, ...) {
    phrase p;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(p.text, sizeof p.text, format, arguments);
    va_end(arguments);
    return p;
}
