/* Tells a clock, HSYNC, VSYNC and DE from each other and from the rest, by their motions alone. */
#ifndef DOTCLK_CAPTURE_RASTER_H
#define DOTCLK_CAPTURE_RASTER_H

#include "sim/capture/routing/preview.h"

#define MIN_LINE_CLOCKS 6
#define REAL_FRAME_LINES 200 /* a smaller raster is a test's, and may have any shape */

/* A bit under one of its names. `motion` is NULL for none. */
struct member {
    struct tap tap;
    const struct motion *motion;
};

/* Bits that could be the pins together: the single wires of a scope, or the bits of one port. */
struct group {
    unsigned count;
    struct member members[PREVIEW_BITS];
};

struct raster {
    struct member hsync, vsync, de;
};

/* The profile's typical line, in clocks. All are NAN where there is no profile, or it is silent. */
struct usual_line {
    double total, active, sync, start;
    double longest; /* the total's maximum, or the total if there is none */
};

struct usual_line usual_line(const struct profile *profile);

/* Whether it runs evenly, with few pauses or none. `motion` may be NULL. */
bool moves_like_clock(const struct motion *motion);

/* The period of the fastest member that moves so and misses no cycle, or 0. */
int64_t group_clock_ps(const struct group *group);

/* Whether it pulses once a line in the picture and rests between pictures. `hsync` may be NULL. */
bool moves_like_de(const struct preview *preview, const struct motion *motion,
                   const struct motion *hsync);

/* The level at which such a signal rests. */
bool de_rest_level(const struct motion *motion);

/* Whether a colour changes where DE rests, further than `slack_ps` from where it does not. */
bool motion_strays(const struct motion *colour, const struct motion *de, int64_t slack_ps);

/* Whether a colour has the same level whenever `line` is in the middle of a stay at that level. */
bool motion_is_blanked(const struct motion *colour, const struct motion *line, bool blank_level);

/* The widest member that moves like DE, which may yet be a bit of a colour. */
struct member raster_find_de(const struct preview *preview, const struct group *group,
                             const struct motion *hsync);

struct raster raster_find(const struct preview *preview, const struct group *group);

#endif
