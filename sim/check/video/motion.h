/* The rule `syncs_running`: a sync or DE that never moves, or that stops while the rest goes on. */
#ifndef DOTCLK_CHECK_VIDEO_MOTION_H
#define DOTCLK_CHECK_VIDEO_MOTION_H

#include "sim/check/judge.h"
#include "sim/check/video/bounds.h"
#include "sim/raster/counter.h"

/* A source may run this far past the end of its last line or frame before it stops. */
#define OVERRUN_CLOCKS 16
#define OVERRUN_LINES 2

struct motion {
    struct judge *judge;
    const struct bounds *bounds;
    const struct counter *counter;
    struct check *rule;
    uint32_t moved;          /* the pins that ever have */
    struct instant since[3]; /* the last change of HSYNC, VSYNC and DE, or else the first sync */
    int64_t most_lines;      /* in any frame so far */
};

void motion_init(struct motion *motion, struct judge *judge, const struct bounds *bounds,
                 const struct counter *counter);

/* The first sync has come. */
void motion_begin(struct motion *motion, struct instant now);
void motion_change(struct motion *motion, uint32_t changed, struct instant now);

/* The source ran until `now`, and left the pins at `level`. */
void motion_end(struct motion *motion, uint32_t level, struct instant now);

/* No sync has come at all, though the panel waited for that long. */
void motion_never_began(struct motion *motion, int64_t waited_ps, int64_t time_ps);

#endif
