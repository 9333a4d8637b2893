#include "host/drive/pixels.h"

#include <string.h>

#include "host/profile/dcs.h"

enum packing pixels_packing(const struct profile *profile)
{
    if (profile->bpp == 16)
        return PACKING_565;
    return profile->bus == BUS_8080 && profile->data_bits == 9 ? PACKING_NINE_BITS : PACKING_666;
}

struct window pixels_whole_window(const struct drive_setup *setup)
{
    const struct profile *profile = setup->profile;
    if (setup->rotation % 180 == 0)
        return (struct window){.width = profile->width, .height = profile->height};
    return (struct window){.width = profile->height, .height = profile->width};
}

uint8_t pixels_address_mode(const struct drive_setup *setup)
{
    return setup->profile->dcs.rotation[setup->rotation / 90];
}

/* An axis that is reversed, or flipped, but not both, counts from the memory's far edge. */
struct window pixels_in_memory(const struct drive_setup *setup, struct window window)
{
    struct placement glass = dcs_placement(setup->profile);
    unsigned mode = pixels_address_mode(setup) & ~(unsigned)setup->profile->dcs.unused_mode_bits;
    if (!(mode & MODE_COLUMNS_REVERSED) != !(mode & MODE_FLIP_HORIZONTAL))
        glass.x = glass.memory_width - glass.width - glass.x;
    if (!(mode & MODE_ROWS_REVERSED) != !(mode & MODE_FLIP_VERTICAL))
        glass.y = glass.memory_height - glass.height - glass.y;
    window.x += mode & MODE_SWAP_AXES ? glass.y : glass.x;
    window.y += mode & MODE_SWAP_AXES ? glass.x : glass.y;
    return window;
}

static const uint8_t *pixel_at_address(const struct image *glass, unsigned rotation, unsigned x,
                                       unsigned y)
{
    unsigned across = rotation % 180 ? y : x, down = rotation % 180 ? x : y;
    if (rotation == 90 || rotation == 180)
        across = glass->width - 1 - across;
    if (rotation == 180 || rotation == 270)
        down = glass->height - 1 - down;
    return glass->rgb + ((size_t)down * glass->width + across) * 3;
}

struct window pixels_changed_window(const struct drive_setup *setup, const struct image *before,
                                    const struct image *after)
{
    struct window whole = pixels_whole_window(setup);
    unsigned left = whole.width, top = whole.height, right = 0, bottom = 0;
    for (unsigned y = 0; y < whole.height; y++) {
        for (unsigned x = 0; x < whole.width; x++) {
            const uint8_t *pixel = pixel_at_address(after, setup->rotation, x, y);
            if (memcmp(pixel, before->rgb + (pixel - after->rgb), 3) == 0)
                continue;
            left = x < left ? x : left;
            top = y < top ? y : top;
            right = x > right ? x : right;
            bottom = y;
        }
    }
    if (left > right)
        return (struct window){0};
    return (struct window){left, top, right - left + 1, bottom - top + 1};
}

static void pack_pixel(enum packing packing, unsigned top, unsigned middle, unsigned bottom,
                       uint8_t *bytes)
{
    switch (packing) {
    case PACKING_565:
        bytes[0] = (uint8_t)((top & 0xF8) | middle >> 5);
        bytes[1] = (uint8_t)((middle << 3 & 0xE0) | bottom >> 3);
        break;
    case PACKING_666:
        bytes[0] = (uint8_t)top;
        bytes[1] = (uint8_t)middle;
        bytes[2] = (uint8_t)bottom;
        break;
    case PACKING_NINE_BITS:
        bytes[0] = (uint8_t)(top >> 7);
        bytes[1] = (uint8_t)((top << 1 & 0xF8) | middle >> 5);
        bytes[2] = (uint8_t)(middle >> 4 & 1);
        bytes[3] = (uint8_t)((middle << 4 & 0xC0) | bottom >> 2);
        break;
    }
}

void pixels_pack(const struct drive_setup *setup, const struct image *picture, struct window window,
                 enum packing packing, uint8_t *bytes)
{
    const unsigned *colours = setup->colours;
    for (unsigned y = window.y; y < window.y + window.height; y++) {
        for (unsigned x = window.x; x < window.x + window.width; x++, bytes += packing) {
            const uint8_t *pixel = pixel_at_address(picture, setup->rotation, x, y);
            pack_pixel(packing, pixel[colours[0]], pixel[colours[1]], pixel[colours[2]], bytes);
        }
    }
}

size_t pixels_compare(const struct drive_setup *setup, enum packing packing, const uint8_t *a,
                      const uint8_t *b, size_t count)
{
    const unsigned *bits = setup->lane_bits;
    uint8_t mask[PACKING_NINE_BITS] = {0};
    pack_pixel(packing, 0xFF & 0xFF00U >> bits[0], 0xFF & 0xFF00U >> bits[1],
               0xFF & 0xFF00U >> bits[2], mask);
    size_t differences = 0;
    for (; count > 0; count--, a += packing, b += packing) {
        bool differs = false;
        for (unsigned i = 0; i < packing; i++)
            differs |= ((a[i] ^ b[i]) & mask[i]) != 0;
        differences += differs;
    }
    return differences;
}
