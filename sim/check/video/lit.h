/* Whether a video panel that has a way to stay dark, DISP or DCS, was ever let out of it. */
#ifndef DOTCLK_CHECK_VIDEO_LIT_H
#define DOTCLK_CHECK_VIDEO_LIT_H

#include "sim/check/power.h"
#include "sim/check/video/port_commands.h"

/* Adds the rule `lit` for such a panel. */
void video_lit_judge(const struct power *power, const struct port_commands *commands,
                     int64_t end_ps);

#endif
