/* Whether a video panel that has a way to stay dark, DISP or DCS, ever showed a frame. */
#ifndef DOTCLK_CHECK_VIDEO_LIT_H
#define DOTCLK_CHECK_VIDEO_LIT_H

#include "sim/check/power.h"
#include "sim/check/video/port_commands.h"

/* Starts zeroed. */
struct video_lit {
    bool was_shown;
    const char *missing; /* what kept the last frame dark, or NULL */
    int64_t dark_ps;
};

/* Call for each whole frame that has light behind it. */
void video_lit_frame(struct video_lit *lit, const struct power *power,
                     struct port_commands *commands, int64_t time_ps);

/* Adds the rule `lit` for such a panel. */
void video_lit_judge(const struct video_lit *lit, const struct power *power,
                     const struct port_commands *commands);

#endif
