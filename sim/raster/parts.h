/* What the counter's own files share. */
#ifndef DOTCLK_RASTER_PARTS_H
#define DOTCLK_RASTER_PARTS_H

#include "sim/raster/counter.h"

static inline int64_t places_between(const struct counter *counter, struct instant from,
                                     struct instant to)
{
    return counter_place(counter, instant_between(from, to));
}

/* Signals are often a few registers apart, so a VSYNC that is meant to come with the first pixel
 * may follow it. This far into a picture of `active` places, it still counts as before it. */
static inline int64_t picture_grace(int64_t active)
{
    return active / 4;
}

/* frame.c: what every frame has, however its lines are counted. */
void frame_forget(struct counter *counter);
void frame_report(const struct counter *counter, enum row row, double lines, int64_t time_ps);
void frame_report_at_least(const struct counter *counter, enum row row, int64_t count,
                           int64_t time_ps);
void frame_add_de(struct counter *counter, bool is_new_line, struct instant now);

/* Ends the open frame, if any, with these counts, and opens one that starts with `vsync`. */
void frame_turn(struct counter *counter, int64_t lines, int64_t sync_lines,
                const struct vsync_pulse *vsync, const struct frame_start *next, int64_t time_ps);

/* hsync_frames.c: frames whose lines HSYNC numbers. */
void hsync_frames_on_line(struct counter *counter, struct instant now);
void hsync_frames_on_vsync(struct counter *counter, struct instant now);
void hsync_frames_on_vsync_end(struct counter *counter, struct instant now);
void hsync_frames_on_de(struct counter *counter, struct instant now);
void hsync_frames_on_de_end(struct counter *counter, struct instant now);
void hsync_frames_end(struct counter *counter, struct instant now);
int64_t hsync_frames_line(const struct counter *counter);

/* de_frames.c: lines and frames with no HSYNC. */
void de_frames_on_vsync(struct counter *counter, struct instant now);
void de_frames_on_de(struct counter *counter, struct instant now);
void de_frames_end(struct counter *counter, struct instant now);

#endif
