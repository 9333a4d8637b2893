/* The end of a run: tells a source that was switched off from one that froze. */
#include <math.h>

#include "sim/check/video/video.h"

/* When the signals stop, each timing pin may fall once after the clock's last edge. */
#define MOST_UNCLOCKED_CHANGES 3

/* A lit panel whose clock has had no edge for this long has lost it. */
#define LOST_CLOCK_PS PS_PER_MS

static bool has_frozen(const struct video *video, int64_t time_ps)
{
    const struct gauge *clock = &video->judge->rows[ROW_DOTCLK];
    const struct bounds *bounds = &video->raster.bounds;
    double cycle_ps = clock->span_cycles > 0 ? (double)clock->span_ps / (double)clock->span_cycles
                                             : bounds_longest_cycle_ps(bounds);
    double lines = FROZEN_LINES;
    if (video->judge->profile->clock_gaps == CLOCK_GAPS_PAUSES)
        lines = bounds_longest_frame_lines(bounds, 0);
    double line_ps = cycle_ps * fmax(video->raster.counter.line_length, bounds->usual_line_clocks);
    return video->raster.synced && (double)(time_ps - video->latched_ps) > lines * line_ps;
}

static void check_last_clock(struct video *video, int64_t time_ps)
{
    const struct backlight *backlight = &video->screen.power->backlight;
    struct trace *trace = &video->judge->trace;
    bool others_ran = video->unclocked_after == video->clocks &&
                      video->unclocked_changes > MOST_UNCLOCKED_CHANGES;
    bool lit = backlight->captured && backlight_is_lit(backlight, time_ps) &&
               time_ps - video->latched_ps > LOST_CLOCK_PS;
    if (others_ran || lit)
        trace_fail(trace, video->clock.running, video->latched_ps, "the clock stops while %s",
                   others_ran ? "the syncs run" : "the backlight is on");
    else if (!video->raster.is_stopping && has_frozen(video, time_ps))
        trace_fail(trace, video->clock.running, video->latched_ps,
                   "the source freezes: the clock stops for the last %s, and the pins are not all "
                   "low",
                   quantity_format((double)(time_ps - video->latched_ps) / PS_PER_S, UNIT_S).text);
}

/* Pins that are all low as a capture ends may only be between two clocks, or two pulses. */
static bool has_dropped_low(const struct video *video, int64_t time_ps)
{
    const struct raster *raster = &video->raster;
    int64_t usual_ps = raster->clocked ? video->clock.period_ps
                                       : llround(raster->counter.line_length / CLOCK_STOP_RATIO);
    return video->has_held && cycle_is_a_stop(time_ps - video->held.time_ps, usual_ps, 0);
}

void video_stop(struct video *video, int64_t time_ps, bool is_awake)
{
    struct raster *raster = &video->raster;
    video->was_asleep |= !is_awake;
    if (!video->running)
        return;
    const struct backlight *backlight = &video->screen.power->backlight;
    bool went_dark = backlight->fell_ps != NEVER && !backlight_is_lit(backlight, time_ps);
    raster->is_stopping = !is_awake || has_dropped_low(video, time_ps) || went_dark;
    int64_t run_ps =
        (video->has_held && raster->synced ? video->held.time_ps : time_ps) - video->started_ps;
    video->longest_run_ps = run_ps > video->longest_run_ps ? run_ps : video->longest_run_ps;
    if (raster->synced)
        check_seen(video->unknown_values);
    clock_stop(&video->clock);
    if (raster->clocked)
        check_last_clock(video, time_ps);

    /* With no clock, nothing shows that the source went on after its last pulse. */
    struct instant now = {video->clocks, raster->clocked ? time_ps : video->changed_ps};
    if (video->embedded_codes)
        bt656_stop(&video->bt656, now);
    raster_stop(raster, now, raster->is_stopping ? now : (struct instant){now.clocks, time_ps});
    video->running = video->has_held = false;
}
