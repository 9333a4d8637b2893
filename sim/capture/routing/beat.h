/* On which cycles of a fast clock the video pins change. */
#ifndef DOTCLK_CAPTURE_BEAT_H
#define DOTCLK_CAPTURE_BEAT_H

#include "sim/capture/routing/routing.h"

#define MAX_DIVISOR 64
#define BEAT_CHANGES 4096

enum beat_lane { LANE_HSYNC, LANE_VSYNC, LANE_DE, LANE_DATA, LANE_COUNT };

/* Cycles are the clock's rising edges, counted from 0 as the divider counts them. Set the first two
 * fields, and leave the rest zeroed. */
struct beat {
    enum beat_lane line_lane; /* the one that pulses once a line */
    bool pulse_level;         /* with which it starts a line */

    /* The cycles at which each lane is first seen to have changed, after start-up. */
    struct lane {
        unsigned count;
        int64_t cycles[BEAT_CHANGES];
    } lanes[LANE_COUNT];
    int64_t line_cycles, line_enables; /* of the last line */
    unsigned lines, like_lines;        /* all, and those with as many enables as the one before */
    int64_t cycle_span, enable_span;   /* of those together */
    int64_t first_pixel;               /* the fewest cycles from HSYNC to the picture, or 0 */

    bool started;
    struct pin_sample last, latched;
    int64_t cycle, enables, line_start, enables_at_start;
};

/* As in struct view. */
bool beat_feed(void *context, const struct pin_sample *samples, size_t count);

/* Whether each pin keeps to one in every `cycles`. */
bool beat_keeps_to(const struct beat *beat, unsigned cycles);

/* Whether the colours change after as few as `cycles`, so that no longer pixel could show them. */
bool beat_has_detail(const struct beat *beat, unsigned cycles);

/* The cycle, below `cycles`, at which all pins show one pixel. `usual_start` is the profile's
 * h_start, or NAN. */
unsigned beat_phase(const struct beat *beat, unsigned cycles, double usual_start);

#endif
