#include "io/shapefile/code_page.h"

#include "base/array.h"
#include "base/text.h"
#include "io/encoding.h"
#include "taut/error.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { DOS = 437, WESTERN = 1252, LAST_WINDOWS = 1258, BEFORE_ISO_8859 = 28590, UTF_8 = 65001 };

// Each code page, and the dBASE language bytes that stand for it. 0 for any other byte.
static uint32_t number_for_language(uint32_t language) {
    static const struct {
        uint16_t number;
        uint8_t languages[11];
    } pages[] = {{437, {1, 9, 11, 13, 15, 17, 21, 24, 25, 27}},
                 {737, {106, 134}},
                 {850, {2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55}},
                 {852, {31, 34, 35, 64, 100, 135}},
                 {857, {107, 136}},
                 {860, {36}},
                 {861, {103}},
                 {863, {28, 108}},
                 {865, {8, 23, 102}},
                 {866, {38, 101}},
                 {874, {80, 124}},
                 {932, {19, 123}},
                 {936, {77, 122}},
                 {949, {78, 121}},
                 {950, {79, 120}},
                 {1250, {200}},
                 {1251, {201}},
                 {1253, {203}},
                 {1254, {202}},
                 {1255, {125}},
                 {1256, {126}},
                 {1257, {204}},
                 {10000, {4}},
                 {10007, {150}},
                 {10029, {151}}};
    for (size_t i = 0; language && i < TAUT_COUNT_OF(pages); i++)
        if (memchr(pages[i].languages, (int)language, sizeof pages[i].languages))
            return pages[i].number;
    return 0;
}

// For Windows' number of a code page. False if it is none.
static bool name_by_number(taut_code_page *page, uint32_t number) {
    static const struct {
        uint32_t number;
        const char *name;
    } names[] = {{10000, "MACINTOSH"}, {10007, "MACCYRILLIC"}, {10029, "MAC-CENTRALEUROPE"},
                 {20866, "KOI8-R"},    {21866, "KOI8-U"},      {51932, "EUC-JP"},
                 {51949, "EUC-KR"},    {54936, "GB18030"}};
    if (number >= DOS && number <= LAST_WINDOWS)
        snprintf(page->name, sizeof page->name, "CP%u", number);
    if (number > BEFORE_ISO_8859 && number <= BEFORE_ISO_8859 + 16)
        snprintf(page->name, sizeof page->name, "ISO-8859-%u", number - BEFORE_ISO_8859);
    for (size_t i = 0; i < TAUT_COUNT_OF(names); i++)
        if (names[i].number == number)
            snprintf(page->name, sizeof page->name, "%s", names[i].name);
    return *page->name;
}

static bool starts_with(const char *label, const char *start) {
    return !strncasecmp(label, start, strlen(start));
}

// A .cpg may say "UTF-8", "65001", "ANSI 1250", "88591", "Big5" and so on. "System", and "ANSI" or
// "OEM" alone, mean whatever the machine that wrote it used.
taut_code_page taut_code_page_of(const char *label, uint32_t language) {
    label = label ? label + strspn(label, "\xEF\xBB\xBF ") : "";
    const char *const iso = strstr(label, "8859");
    const uint32_t number = (uint32_t)strtoul(label + strcspn(label, "0123456789"), NULL, 10);
    const bool is_dos = starts_with(label, "OEM"),
               is_vague = !number &&
                          (is_dos || starts_with(label, "ANSI") || starts_with(label, "System"));
    taut_code_page page = {.is_stated = *label && !is_vague && !starts_with(label, "LDID/") &&
                                        !starts_with(label, "UTF") && number != UTF_8};
    if (!page.is_stated) {
        if (!name_by_number(&page, number_for_language(language)))
            name_by_number(&page, is_dos ? DOS : WESTERN);
        return page;
    }
    if (iso)
        snprintf(page.name, sizeof page.name, "ISO-8859-%lu",
                 strtoul(iso + 4 + strspn(iso + 4, "-_ "), NULL, 10));
    else if (!name_by_number(&page, number))
        snprintf(page.name, sizeof page.name, "%.*s", (int)strcspn(label, " \t"), label);
    page.is_unknown = !taut_knows_encoding(page.name);
    return page;
}

static bool is_ascii(const char *text) {
    while (*text && (uint8_t)*text < 0x80)
        text++;
    return !*text;
}

taut_status taut_code_page_recode(const taut_code_page *page, const char *text, char **recoded,
                                  taut_error *error) {
    *recoded = NULL;
    if (page->is_stated && !page->is_unknown ? is_ascii(text) : taut_is_utf8(text))
        return TAUT_OK;
    if (page->is_unknown)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "its .cpg names the encoding \"%s\", which is not known; put one such as "
                         "1252 or Shift_JIS there",
                         page->name);
    *recoded = taut_recode(text, page->name);
    return *recoded ? TAUT_OK : taut_out_of_memory(error);
}
