/* All that is beyond the touch adapter's USB plug: its MPSSE, the XPT2046, the screen and a finger.
 * `--device sim` and the emulated FTDI chips share it. Times are seconds on the caller's clock. */
#ifndef DOTCLK_MODEL_TOUCH_BENCH_H
#define DOTCLK_MODEL_TOUCH_BENCH_H

#include "sim/model/touch/engine.h"
#include "sim/model/touch/finger.h"

/* Its parts point to each other, so it must not be moved. */
struct touch_bench {
    struct screen screen;
    struct finger finger;
    struct xpt_model chip;
    struct engine engine;
};

/* With a typical screen, a steady hand and sound wires. */
void touch_bench_start(struct touch_bench *bench);

/* Applies a list such as "bow=4%,swap", which may be empty. docs/touch.md has the words. */
int touch_bench_set(struct touch_bench *bench, const char *settings, struct error *err);

/* Lets the finger see what the panel shows. */
void touch_bench_look(struct touch_bench *bench, const struct image *picture, double now_s);

/* Runs MPSSE commands, and returns the time that they take. */
double touch_bench_write(struct touch_bench *bench, const uint8_t *bytes, size_t count,
                         double now_s);

/* The host changes the adapter's bit mode. */
void touch_bench_reset(struct touch_bench *bench, double now_s);

/* Once the host has finished: the first rule that it broke, or NULL. */
const char *touch_bench_finish(struct touch_bench *bench);

#endif
