/* Where in a frame the data leaves the level that it has at the frame's start. With no DE, that is
 * the only sign of where the picture lies. Places count from HSYNC's leading edge. */
#ifndef DOTCLK_CHECK_VIDEO_FOOTPRINT_H
#define DOTCLK_CHECK_VIDEO_FOOTPRINT_H

#include "sim/check/video/screen.h"

/* From `first` up to `end`; empty if `first` is not below `end`. */
struct reach {
    int64_t first, end;
};

struct footprint {
    uint32_t rest[2]; /* the blanking is one word, or in YUV two that alternate */
    struct reach across, down;
    int64_t
        spill; /* the longest run at the start of a line: the end of the line before's picture */

    /* The line in progress, where there is no clock. Places are times in the capture. */
    bool is_away;
    int64_t back_ps;      /* when the data first came back to rest, if it began the line away */
    struct reach away_ps; /* after that */
};

void footprint_begin_frame(struct footprint *footprint, uint32_t rest, uint32_t other_rest);

/* Line `y` of the frame is the screen's words from clock `first` up to `end`. */
void footprint_add_words(struct footprint *footprint, const struct screen *screen, int64_t y,
                         int64_t first, int64_t end);

/* With no clock: each change of the data, and then the end of each line. */
void footprint_add_change(struct footprint *footprint, uint32_t word, int64_t time_ps);
void footprint_add_timed_line(struct footprint *footprint, int64_t y, int64_t first_ps,
                              int64_t end_ps);

#endif
