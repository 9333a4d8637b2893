/* Hands the marks to the counter, once the layout is known, and gathers what it counts. Feeds the
 * frames and the canvas. */
#ifndef DOTCLK_MEASURE_VIDEO_LINES_H
#define DOTCLK_MEASURE_VIDEO_LINES_H

#include "sim/measure/video/canvas.h"
#include "sim/measure/video/frames.h"
#include "sim/measure/video/survey.h"

/* One part of a line, by both measures. */
struct extent {
    struct spread ps, clocks;
};

struct lines {
    struct layout layout;
    enum edge latch;
    struct extent total, active, sync, start, back, front, blank;
    struct frames frames;
    struct canvas canvas;
    int64_t overlaps;           /* porches that were none, since DE reached into a sync pulse */
    bool vsync_straddles_hsync; /* its two edges lie on different sides of their HSYNCs */

    struct counter counter;
    const struct clock_meter *clock;
    const struct mark *mark; /* the one in hand */
    bool has_lit_frame, is_enabled, was_even_field;
    int64_t picture_y; /* the last line that went to the canvas, or -1 */
};

/* Call on a zeroed one, whose canvas may be open. The clock must outlive it. */
void lines_start(struct lines *lines, struct layout layout, const struct clock_meter *clock,
                 int64_t capture_start_ps, int64_t resolution_ps);
void lines_mark(struct lines *lines, const struct mark *mark);

/* Whether DE or the clock's bursts tell the picture from the blanking. */
bool lines_show_active(const struct lines *lines);

#endif
