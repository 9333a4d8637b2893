/* The words on the data bus, and the picture that a frame of them makes. */
#ifndef DOTCLK_MEASURE_VIDEO_CANVAS_H
#define DOTCLK_MEASURE_VIDEO_CANVAS_H

#include <stdbool.h>

#include "host/image/image.h"

/* A frame with more clocks or more lines than these gives no picture. */
#define CANVAS_WORDS (INT64_C(1) << 22)
#define CANVAS_LINES 4096

struct canvas_line {
    int64_t first_clock, clocks;
};

/* In clocks and lines. */
struct area {
    unsigned left, top, width, height;
};

#define YUV_CLOCKS 4

enum pixel_coding {
    CODING_RGB,        /* a pixel a clock, red at the top */
    CODING_SERIAL_RGB, /* three clocks a pixel */
    CODING_YUV,        /* Cb Y Cr Y, as one pixel */
    CODING_GREY,
    CODING_MONO, /* a pixel a bit, as on a passive panel: the top bit is leftmost, and 1 is black */
};

/* Starts zeroed. */
struct canvas {
    uint32_t *ring; /* the latest words, by clock number; NULL if there is no data to keep */
    size_t line_count;
    struct canvas_line lines[CANVAS_LINES]; /* of the frame in progress */

    uint32_t *kept; /* one whole frame, with short lines padded */
    unsigned width, height;
};

int canvas_open(struct canvas *canvas, struct error *err);
void canvas_close(struct canvas *canvas);

static inline void canvas_latch(struct canvas *canvas, int64_t clock, uint32_t word)
{
    if (canvas->ring)
        canvas->ring[clock & (CANVAS_WORDS - 1)] = word;
}

void canvas_add_line(struct canvas *canvas, int64_t first_clock, int64_t clocks);
void canvas_extend_line(struct canvas *canvas, int64_t end_clock);

/* Keeps the lines added so far in place of the last frame kept, if the ring still holds them now
 * that `clocks` words have been latched. */
void canvas_keep_frame(struct canvas *canvas, int64_t clocks);
void canvas_start_frame(struct canvas *canvas);

/* Whether the kept frame starts with bytes of 80h or 10h, as YUV's blanking does. */
bool canvas_starts_with_yuv_black(const struct canvas *canvas);

/* The part of the kept frame outside which all is black; all of it if it is all black. */
struct area canvas_drawn_area(const struct canvas *canvas, bool is_yuv);

/* The likeliest for a bus of that width. */
enum pixel_coding canvas_guess_coding(struct area area, unsigned data_bits);

int canvas_draw(const struct canvas *canvas, struct area area, enum pixel_coding coding,
                unsigned data_bits, struct image *picture, struct error *err);

#endif
