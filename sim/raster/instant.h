/* Moments in a video waveform, and the lengths between them. */
#ifndef DOTCLK_RASTER_INSTANT_H
#define DOTCLK_RASTER_INSTANT_H

#include "host/base/pins.h"

/* A time, or a count of clocks or lines, that the capture has not shown. */
#define NEVER INT64_MIN

/* Two time stamps, each rounded to 1 ps, may stray this far from their true distance. */
#define ROUNDING_PS 2

#define PINS_TIMING (PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_VSYNC) | PIN_BIT(PIN_DE))

/* A cycle that is this many times as long as its neighbours is a stop of the clock. */
#define CLOCK_STOP_RATIO 4

/* A capture may go on for this many lines after the last edge of a source that has not frozen. */
#define FROZEN_LINES 4

struct instant {
    int64_t clocks; /* latching edges before it */
    int64_t time_ps;
};

#define INSTANT_NEVER ((struct instant){NEVER, NEVER})

static inline bool instant_is_known(struct instant instant)
{
    return instant.time_ps != NEVER;
}

static inline struct instant instant_between(struct instant from, struct instant to)
{
    return (struct instant){to.clocks - from.clocks, to.time_ps - from.time_ps};
}

static inline bool cycle_is_a_stop(int64_t cycle_ps, int64_t neighbour_ps, int64_t resolution_ps)
{
    return cycle_ps / CLOCK_STOP_RATIO > neighbour_ps + resolution_ps;
}

#endif
