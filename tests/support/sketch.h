/* A simulator's dump of a small video design, whose nets and scopes a test sketches in one line. */
#ifndef DOTCLK_TESTS_SKETCH_H
#define DOTCLK_TESTS_SKETCH_H

#include "tests/support/capture_probe.h"

/* The raster: 40 pixels by 16 lines at 10 MHz, with low syncs. */
enum { SKETCH_H_TOTAL = 40, SKETCH_H_SYNC = 4, SKETCH_H_START = 10, SKETCH_H_ACTIVE = 28 };

/* `nets` has "{top" and "}" for scopes, and NAME=BITS for signals. "+2" after the bits delays them
 * by two cycles, and signals with the same right side are one net. Each bit is a letter:
 *   c  the clock            k  that divided to the pixel rate   e  a pixel's enable
 *   h  HSYNC                v  VSYNC                            d  DE; D is its inverse
 *   H  horizontal blanking  V  vertical blanking                l, f  strobes of line and frame
 *   r, g, b  colour bits    w  a rectangle of one colour        n  noise, in the blanking too
 *   p, q, s  the column counter's lowest bits                   u  a slow square wave
 *   R  reset; N is its inverse                                  z  HSYNC with one glitch
 *   0, 1, x  constants */
struct sketch {
    const char *nets;
    double cycles;            /* of the clock in a pixel; 0 is 1 */
    int frames;               /* 0 is 3 */
    int reset_from, reset_to; /* in cycles */
    bool doubled;             /* each count across is twice as large */
    bool fast;                /* the clock is twice as fast as it should be */
    bool has_no_profile;
    const char *set; /* a KEY=VALUE for the profile */
    const char *map;
};

/* Writes the dump, and returns its path. */
const char *sketch_write(const struct sketch *sketch);

/* Reads it, against a profile of the raster. */
const struct probed *sketch_probe(const struct sketch *sketch);

#endif
