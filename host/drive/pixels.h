/* Pixels as a command bus carries them. Positions count from the glass's corner, and turn with the
 * setup's rotation as the controller's addresses do; pictures are as the glass shows them. */
#ifndef DOTCLK_DRIVE_PIXELS_H
#define DOTCLK_DRIVE_PIXELS_H

#include "host/drive/setup.h"

struct window {
    unsigned x, y, width, height;
};

/* The values are the bytes of one pixel, as the core takes them. */
enum packing {
    PACKING_565 = 2,
    PACKING_666 = 3,       /* a byte a colour, however many of them make a word */
    PACKING_NINE_BITS = 4, /* two words */
};

enum packing pixels_packing(const struct profile *profile);

struct window pixels_whole_window(const struct drive_setup *setup);

uint8_t pixels_address_mode(const struct drive_setup *setup);

/* A window of the glass, moved to where the glass lies in the controller's memory. */
struct window pixels_in_memory(const struct drive_setup *setup, struct window window);

/* The smallest window that holds every difference. Its width is 0 if there is none. */
struct window pixels_changed_window(const struct drive_setup *setup, const struct image *before,
                                    const struct image *after);

/* Writes `packing` bytes for each pixel of the window. */
void pixels_pack(const struct drive_setup *setup, const struct image *picture, struct window window,
                 enum packing packing, uint8_t *bytes);

/* Counts the pixels that differ, in the bits that reach the panel. */
size_t pixels_compare(const struct drive_setup *setup, enum packing packing, const uint8_t *a,
                      const uint8_t *b, size_t count);

#endif
