/* The glass: collects the latched words of each frame, and keeps the last one that was shown.
 * Words become colours only when a picture is asked for. */
#ifndef DOTCLK_CHECK_VIDEO_SCREEN_H
#define DOTCLK_CHECK_VIDEO_SCREEN_H

#include "sim/check/picture_match.h"
#include "sim/check/power.h"
#include "sim/check/video/lit.h"
#include "sim/check/video/setup.h"

/* A power of two, and more than any line. */
#define SCREEN_RECENT_WORDS 32768

struct screen {
    struct judge *judge;
    struct power *power;
    struct setup *setup;
    struct video_lit lit;

    uint32_t *filling, *kept; /* NULL if the capture cannot give a picture */
    int64_t lines_filled;
    bool dark;           /* the backlight was off at one of those lines */
    int64_t sav_h_start; /* where SAV put the picture in this frame, or NEVER */

    bool has_kept, kept_was_lit;
    struct window kept_window;
    struct picture_origin origin;

    uint32_t recent[SCREEN_RECENT_WORDS]; /* by clock number */
};

/* `can_latch` says whether the capture has the clock and the marks that a picture needs. */
int screen_init(struct screen *screen, struct power *power, struct setup *setup, bool can_latch,
                struct error *err);
void screen_free(struct screen *screen);

static inline void screen_latch(struct screen *screen, int64_t clock, uint32_t word)
{
    screen->recent[clock & (SCREEN_RECENT_WORDS - 1)] = word;
}

static inline uint32_t screen_word(const struct screen *screen, int64_t clock)
{
    return screen->recent[clock & (SCREEN_RECENT_WORDS - 1)];
}

/* Line `y` of the picture, if there is such a line, starts at clock `first`. The clocks from `end`
 * on are not part of it. */
void screen_take_line(struct screen *screen, int64_t y, int64_t first, int64_t end,
                      int64_t time_ps);

/* A frame boundary. The frame that ends there is shown if it is `whole`. */
void screen_next_frame(struct screen *screen, bool whole, int64_t time_ps);

/* Forgets the frame in progress. */
void screen_discard_frame(struct screen *screen);

/* Gives the report its picture. */
void screen_finish(struct screen *screen);

#endif
