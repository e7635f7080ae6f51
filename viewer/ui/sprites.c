#include "ui/sprites.h"

#include "taut/box.h"
#include "taut/hash.h"

#include <stdlib.h>
#include <string.h>

sprite_sheet *sprites_create(void) {
    sprite_sheet *const sheet = calloc(1, sizeof *sheet);
    if (!sheet)
        return NULL;
    sheet->font = font_open();
    glGenTextures(1, &sheet->texture);
    glBindTexture(GL_TEXTURE_2D, sheet->texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RG8, SPRITE_SHEET_SIDE, SPRITE_SHEET_SIDE, 0, GL_RG,
                 GL_UNSIGNED_BYTE, NULL);
    const uint8_t solid[2][2][2] = {{{UINT8_MAX}, {UINT8_MAX}}, {{UINT8_MAX}, {UINT8_MAX}}};
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_RG, GL_UNSIGNED_BYTE, solid);
    sprites_empty(sheet);
    return sheet;
}

void sprites_free(sprite_sheet *sheet) {
    if (!sheet)
        return;
    glDeleteTextures(1, &sheet->texture);
    font_close(sheet->font);
    free(sheet);
}

bool sprites_are_full(const sprite_sheet *sheet) {
    return sheet->count > SPRITE_SLOTS / 2 ||
           sheet->shelf_y + sheet->shelf_height + LINE_PICTURE_HEIGHT > SPRITE_SHEET_SIDE;
}

void sprites_empty(sprite_sheet *sheet) {
    memset(sheet->slots, 0, sizeof sheet->slots);
    sheet->count = sheet->shelf_y = 0;
    sheet->shelf_x = sheet->shelf_height = 2;
}

static size_t slot_for(const sprite_sheet *sheet, uint64_t key) {
    size_t slot = key % SPRITE_SLOTS;
    while (sheet->slots[slot].key && sheet->slots[slot].key != key)
        slot = (slot + 1) % SPRITE_SLOTS;
    return slot;
}

static bool is_blank(const sprite_sheet *sheet, uint32_t row, uint32_t width) {
    for (uint32_t i = row * width; i < (row + 1) * width; i++)
        if (sheet->texels[i][0] || sheet->texels[i][1])
            return false;
    return true;
}

// Puts `texels` on the sheet.
static sprite store(sprite_sheet *sheet, uint64_t key, uint32_t width, uint32_t height) {
    uint32_t first = 0;
    const uint32_t middle = height / 2;
    for (; height && is_blank(sheet, first, width); height--)
        first++;
    while (height && is_blank(sheet, first + height - 1, width))
        height--;
    if (sheet->shelf_x + width > SPRITE_SHEET_SIDE) {
        sheet->shelf_y += sheet->shelf_height;
        sheet->shelf_x = sheet->shelf_height = 0;
    }
    const sprite place = {(uint16_t)sheet->shelf_x, (uint16_t)sheet->shelf_y, (uint16_t)width,
                          (uint16_t)height, (int16_t)((int32_t)first - (int32_t)middle)};
    sheet->shelf_x += width;
    sheet->shelf_height = height > sheet->shelf_height ? height : sheet->shelf_height;
    glBindTexture(GL_TEXTURE_2D, sheet->texture);
    glTexSubImage2D(GL_TEXTURE_2D, 0, place.x, place.y, place.width, place.height, GL_RG,
                    GL_UNSIGNED_BYTE, sheet->texels + (size_t)first * width);
    const size_t slot = slot_for(sheet, key);
    sheet->slots[slot].key = key;
    sheet->slots[slot].place = place;
    sheet->count++;
    return place;
}

// The halo spreads each pixel's coverage to the pixels round it.
static void spread_halo(sprite_sheet *sheet, uint32_t x, uint32_t y, uint32_t reach) {
    const line_picture *const picture = &sheet->picture;
    for (uint32_t row = y > reach ? y - reach : 0; row <= y + reach && row < picture->height; row++)
        for (uint32_t column = x > reach ? x - reach : 0;
             column <= x + reach && column < picture->width; column++) {
            uint8_t *const halo = &sheet->texels[row * picture->width + column][1];
            const uint32_t sum = *halo + picture->pixels[y][x];
            *halo = sum < UINT8_MAX ? (uint8_t)sum : UINT8_MAX;
        }
}

sprite text_sprite(sprite_sheet *sheet, const char *text, uint32_t size, uint32_t halo) {
    uint64_t key = (uint64_t)size << 32 | halo;
    for (const char *c = text; *c; c++)
        key = (key ^ (uint8_t)*c) * 0x100000001B3U;
    key = taut_hash_pair(key, 0) | 1;
    const size_t slot = slot_for(sheet, key);
    if (sheet->slots[slot].key || !sheet->font)
        return sheet->slots[slot].place;
    const line_picture *const picture = &sheet->picture;
    font_draw(sheet->font, text, size, halo, &sheet->picture);
    memset(sheet->texels, 0, (size_t)picture->width * picture->height * sizeof *sheet->texels);
    for (uint32_t y = 0; y < picture->height; y++)
        for (uint32_t x = 0; x < picture->width; x++) {
            sheet->texels[y * picture->width + x][0] = picture->pixels[y][x];
            if (halo && picture->pixels[y][x])
                spread_halo(sheet, x, y, halo);
        }
    return store(sheet, key, picture->width, picture->height);
}

static uint8_t coverage_within(double half_width, double away) {
    return (uint8_t)(255 * taut_clamp(half_width + 0.5 - away, 0, 1));
}

sprite ring_sprite(sprite_sheet *sheet, uint32_t diameter, uint32_t thickness) {
    const uint32_t side = diameter + 4 < LINE_PICTURE_HEIGHT ? diameter + 4 : LINE_PICTURE_HEIGHT;
    const uint64_t key = taut_hash_pair(diameter, thickness) | 1;
    const size_t slot = slot_for(sheet, key);
    if (sheet->slots[slot].key)
        return sheet->slots[slot].place;
    const double half = thickness / 2.0, middle = diameter / 2.0 - half;
    for (uint32_t y = 0; y < side; y++)
        for (uint32_t x = 0; x < side; x++) {
            const double away = fabs(hypot(x + 0.5 - side / 2.0, y + 0.5 - side / 2.0) - middle);
            sheet->texels[y * side + x][0] = coverage_within(half, away);
            sheet->texels[y * side + x][1] = coverage_within(half + 1, away);
        }
    return store(sheet, key, side, side);
}
