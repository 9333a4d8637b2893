/* Pixels that came with no window, and so fill a controller's whole memory, whose size is unknown.
 * It keeps the longest such write, and guesses a shape for it. */
#ifndef DOTCLK_MEASURE_BUS_UNPLACED_H
#define DOTCLK_MEASURE_BUS_UNPLACED_H

#include <stdbool.h>

#include "host/image/image.h"

struct unplaced {
    uint32_t *colours;
    size_t capacity;
    size_t next, count;   /* a later write starts again at 0, over the earlier one */
    unsigned known_width; /* 0 unless a column window was set */
    bool is_sideways;     /* the address mode swaps the axes */
};

int unplaced_init(struct unplaced *unplaced, size_t capacity, struct error *err);
void unplaced_free(struct unplaced *unplaced);

void unplaced_add(struct unplaced *unplaced, uint32_t colour);

/* There must be a pixel. */
int unplaced_picture(const struct unplaced *unplaced, struct image *picture, struct error *err);

#endif
