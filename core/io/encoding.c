#include "io/encoding.h"

#include <errno.h>
#include <iconv.h>

void taut_bytes_add_utf8(taut_bytes *text, uint32_t code) {
    code = code >> 11 == 0x1B || code > 0x10FFFF ? 0xFFFD : code;
    const uint32_t more = (code >= 0x80 ? 1U : 0) + (code >= 0x800) + (code >= 0x10000);
    taut_bytes_add_integer(text, more ? 0xFF80U >> more | code >> 6 * more : code, 1);
    for (uint32_t i = more; i-- > 0;)
        taut_bytes_add_integer(text, 0x80 | (code >> 6 * i & 0x3F), 1);
}

static bool open_converter(const char *encoding, iconv_t *converter) {
    *converter = iconv_open("UTF-8", encoding);
    return (intptr_t)*converter != -1;
}

bool taut_knows_encoding(const char *encoding) {
    iconv_t converter;
    return open_converter(encoding, &converter) && iconv_close(converter) == 0;
}

char *taut_recode(const char *text, const char *encoding) {
    enum { MOST_GROWTH = 12 }; // In TSCII one byte can stand for four characters.
    size_t left = strlen(text), room = MOST_GROWTH * left;
    char *const recoded = malloc(room + 1), *in = (char *)text, *out = recoded;
    iconv_t converter;
    if (!recoded)
        return NULL;
    if (open_converter(encoding, &converter)) {
        while (left && iconv(converter, &in, &left, &out, &room) == (size_t)-1 && left &&
               errno == EILSEQ) {
            in++;
            left--;
        }
        iconv(converter, NULL, NULL, &out,
              &room); // It may be holding a letter back for its accent.
        iconv_close(converter);
    } else {
        for (; *in; in++)
            *out++ = (char)((uint8_t)*in < 0x80 ? *in : '?');
    }
    *out = '\0';
    return recoded;
}
