#include "model/theme.h"

#include "taut/array.h"
#include "taut/box.h"

#define WASH(value, alpha)                                                                         \
    { (value) >> 16, (value) >> 8 & 255, (value)&255, alpha }
#define HEX(value) WASH(value, 255)

// The signal colours are Okabe and Ito's.
const theme LIGHT_THEME = {
    .paper = HEX(0xFAF9F5),
    .ink = HEX(0x213854),
    .border = HEX(0x646F7D),
    .point = HEX(0x7A2E00),
    .accent = HEX(0x0072B2),
    .warning = HEX(0xD55E00),
    .muted = HEX(0xA9AFB8),
    .panel = HEX(0xFFFFFF),
    .rule = HEX(0xDDE1E6),
    .text = HEX(0x1D2733),
    .faint_text = HEX(0x66707D),
    .contour = HEX(0x8C5527),
    .contour_text = HEX(0x5E3312),
    .tints = {WASH(0x9CC48C, 115), WASH(0xDDDF9C, 115), WASH(0xEBC48E, 115), WASH(0xF2DCCB, 115)},
    .shadow = WASH(0x3A4C6B, 125),
    .sunlight = WASH(0xFFFDF0, 170)};
const theme DARK_THEME = {
    .paper = HEX(0x12161C),
    .ink = HEX(0xC4D2E3),
    .border = HEX(0x93A0B0),
    .point = HEX(0xFFD9A0),
    .accent = HEX(0x56B4E9),
    .warning = HEX(0xFF8A3D),
    .muted = HEX(0x5C6573),
    .panel = HEX(0x1D232C),
    .rule = HEX(0x343C48),
    .text = HEX(0xE8ECF1),
    .faint_text = HEX(0x98A2B0),
    .contour = HEX(0xCFA56E),
    .contour_text = HEX(0xFFE2B8),
    .tints = {WASH(0x265654, 150), WASH(0x41604A, 150), WASH(0x685C44, 150), WASH(0x7C706A, 150)},
    .shadow = WASH(0x03050C, 215),
    .sunlight = WASH(0xA9BCCB, 75)};

colour category_colour(uint32_t category) {
    // Paul Tol's "light" scheme.
    static const colour categories[CATEGORY_COUNT] = {HEX(0x77AADD), HEX(0xEEDD88), HEX(0xEE8866),
                                                      HEX(0x44BB99), HEX(0xFFAABB), HEX(0x99DDFF),
                                                      HEX(0xBBCC33), HEX(0xAAAA00)};
    return categories[category % CATEGORY_COUNT];
}

static colour along_stops(const colour *stops, size_t count, double share) {
    const double last = (double)count - 1, place = taut_clamp(share, 0, 1) * last;
    const size_t below = (size_t)taut_min(place, last - 1);
    return blend(stops[below], stops[below + 1], place - (double)below);
}

colour hue_colour(double hue) {
    static const colour stops[] = {HEX(0xE8746A), HEX(0xE3B23C), HEX(0x7DB84F), HEX(0x2FB5A8),
                                   HEX(0x5B93E5), HEX(0xB779D9), HEX(0xE8746A)};
    return along_stops(stops, TAUT_COUNT_OF(stops), hue);
}

colour ramp_colour(double share) {
    // Viridis, by Smith and van der Walt.
    static const colour stops[] = {HEX(0x440154), HEX(0x414487), HEX(0x2A788E),
                                   HEX(0x22A884), HEX(0x7AD151), HEX(0xFDE725)};
    return along_stops(stops, TAUT_COUNT_OF(stops), share);
}

static uint8_t between(uint8_t from, uint8_t to, double share) {
    return (uint8_t)(from + (to - from) * share + 0.5);
}

colour blend(colour from, colour to, double share) {
    return (colour){between(from.red, to.red, share), between(from.green, to.green, share),
                    between(from.blue, to.blue, share), between(from.alpha, to.alpha, share)};
}
