/* Judges one sample at a time: clock edges, setup and hold times, and unknown values. */
#include "sim/check/video/video.h"

#define CLOCK ((uint32_t)PIN_BIT(PIN_DOTCLK))
#define DATA ((uint32_t)PINS_DATA)
#define TIMING ((uint32_t)PINS_TIMING)

static const struct {
    uint32_t pins;
    enum row setup, hold;
} groups[SIGNAL_GROUPS] = {
    {DATA, ROW_DATA_SETUP, ROW_DATA_HOLD},
    {(uint32_t)PIN_BIT(PIN_HSYNC), ROW_HSYNC_SETUP, ROW_HSYNC_HOLD},
    {(uint32_t)PIN_BIT(PIN_VSYNC), ROW_VSYNC_SETUP, ROW_VSYNC_HOLD},
    {(uint32_t)PIN_BIT(PIN_DE), ROW_DE_SETUP, ROW_DE_HOLD},
};

static void measure_setup(struct video *video, unsigned group, int64_t time_ps)
{
    if (video->moved & groups[group].pins)
        judge_add(video->judge, groups[group].setup, time_ps - video->moved_ps[group], time_ps);
}

static void measure_hold(struct video *video, unsigned group, uint32_t changed, int64_t time_ps)
{
    if (!(changed & groups[group].pins))
        return;
    video->moved_ps[group] = time_ps;
    if (!(video->moved & groups[group].pins)) {
        int64_t hold_ps = time_ps - video->latched_ps;
        judge_add(video->judge, groups[group].hold, hold_ps, time_ps);
        video->last_hold_ps = hold_ps > 0 ? hold_ps : video->last_hold_ps;
    }
}

/* In a sampled capture, a change in the latching edge's own sample may have come on either side of
 * it. It counts against both times, and is taken to lie on the side where the others do. */
static uint32_t latch_in_doubt(struct video *video, uint32_t changed, int64_t time_ps)
{
    for (unsigned group = 0; video->raster.synced && group < SIGNAL_GROUPS; group++)
        if (changed & video->timed & groups[group].pins)
            judge_add(video->judge, groups[group].setup, 0, time_ps);
    bool came_before = video->last_hold_ps > video->clock.period_ps / 2;
    return came_before ? video->level ^ changed : video->level;
}

static void check_latched_data(struct video *video, int64_t time_ps)
{
    uint32_t unknown = video->unknown & DATA;
    bool taken = video->embedded_codes || raster_in_picture(&video->raster, video->clocks);
    unsigned bit = (unsigned)__builtin_ctz(unknown);
    trace_flag(&video->judge->trace, video->unknown_values, taken ? VERDICT_FAIL : VERDICT_WARN,
               time_ps, "data[%u] is %s %s the picture", bit,
               (video->level >> bit) & 1 ? "floating" : "undefined", taken ? "in" : "outside");
}

static void latch(struct video *video, uint32_t changed, int64_t time_ps)
{
    uint32_t word = video->level;
    if ((changed & ~CLOCK) && video->judge->options.source.resolution_ps > 0)
        word = latch_in_doubt(video, changed, time_ps);
    measure_setup(video, 0, time_ps);
    if (video->moved & TIMING)
        for (unsigned group = 1; group < SIGNAL_GROUPS; group++)
            measure_setup(video, group, time_ps);
    video->moved = 0;
    video->latched_ps = time_ps;

    struct instant now = {video->clocks, time_ps};
    screen_latch(&video->screen, now.clocks, word);
    if ((word ^ video->raster.last) & video->raster.watched)
        raster_change(&video->raster, word, now);
    if (video->embedded_codes)
        bt656_take(&video->bt656, word, now);
    if ((video->unknown & DATA) && video->raster.synced)
        check_latched_data(video, time_ps);
    video->clocks++;
}

static void follow_timing_pins(struct video *video, uint32_t changed, int64_t time_ps)
{
    if (video->unclocked_after != video->clocks)
        video->unclocked_changes = 0;
    video->unclocked_after = video->clocks;
    video->unclocked_changes++;
    for (unsigned group = 1; video->raster.synced && group < SIGNAL_GROUPS; group++)
        measure_hold(video, group, changed & video->timed, time_ps);
}

static void step(struct video *video, uint32_t level, uint32_t changed, uint32_t latching,
                 int64_t time_ps)
{
    if (!video->raster.clocked) {
        video->changed_ps = changed & TIMING ? time_ps : video->changed_ps;
        raster_change(&video->raster, level, (struct instant){0, time_ps});
        video->level = level;
        return;
    }
    if (changed & CLOCK) {
        if (video->raster.synced && (level & CLOCK))
            clock_rise(&video->clock, time_ps);
        else if (video->raster.synced)
            clock_fall(&video->clock, time_ps);
        if ((level & CLOCK) == latching)
            latch(video, changed, time_ps);
    }
    if (changed & TIMING)
        follow_timing_pins(video, changed, time_ps);
    if (video->raster.synced) {
        measure_hold(video, 0, changed, time_ps);
        video->moved |= changed & video->timed;
    }
    video->level = level;
}

static void check_unknown_pins(struct video *video, const struct pin_sample *sample)
{
    video->never_known &= video->unknown;
    if (!video->raster.synced)
        return;
    /* A pin that is a few registers behind the others takes its first value after they have begun.
     */
    bool is_first_line = video->judge->rows[ROW_LINE_RATE].span_cycles == 0;
    uint32_t unknown = video->unknown & ~DATA & ~(is_first_line ? video->never_known : 0);
    uint32_t fresh = unknown & ~video->unknown_reported;
    video->unknown_reported = unknown;
    for (unsigned pin = PIN_DOTCLK; fresh >> pin; pin++) {
        uint32_t bit = UINT32_C(1) << pin;
        bool floating = (sample->level & bit) != 0;
        /* Panels commonly pull an unused input down themselves. */
        bool harmless = floating && (bit & video->raster.parked & ~video->raster.parked_high);
        if (fresh & bit)
            trace_flag(&video->judge->trace, video->unknown_values,
                       harmless ? VERDICT_WARN : VERDICT_FAIL, sample->time_ps, "%s is %s",
                       pin_name(pin), floating ? "floating" : "undefined");
    }
}

/* An unknown clock or timing pin keeps its last level, so that it makes no edges. */
static void step_with_unknowns(struct video *video, const struct pin_sample *sample,
                               uint32_t latching)
{
    uint32_t unknown = (uint32_t)sample->unknown & video->pins, kept = unknown & ~DATA;
    uint32_t level = ((uint32_t)sample->level & video->pins & ~kept) | (video->level & kept);
    uint32_t changed = (level ^ video->level) | ((unknown ^ video->unknown) & DATA);
    step(video, level, changed, latching, sample->time_ps);
    video->unknown = unknown;
    check_unknown_pins(video, sample);
}

static void step_through(struct video *video, const struct pin_sample *samples, size_t count)
{
    uint32_t pins = video->pins, latching = video->judge->profile->latch_falling ? 0 : CLOCK;
    const struct pin_sample *end = samples + count;
    for (const struct pin_sample *sample = samples; sample < end; sample++) {
        sample = video_skip_steady(video, sample, end);
        if (sample == end)
            break;
        uint32_t level = (uint32_t)sample->level & pins;
        if ((sample->unknown & pins) | video->unknown)
            step_with_unknowns(video, sample, latching);
        else
            step(video, level, level ^ video->level, latching, sample->time_ps);
    }
}

static bool is_all_low(const struct video *video, const struct pin_sample *sample)
{
    return ((sample->level | sample->unknown) & video->pins) == 0;
}

void video_feed(struct video *video, const struct pin_sample *samples, size_t count)
{
    size_t certain = count;
    while (certain > 0 && is_all_low(video, &samples[certain - 1]))
        certain--;
    if (certain > 0 && video->has_held) {
        video->has_held = false;
        step_through(video, &video->held, 1);
    }
    step_through(video, samples, certain);
    if (certain < count && !video->has_held) {
        video->has_held = true;
        video->held = samples[certain];
    }
}

void video_start(struct video *video, const struct pin_sample *sample)
{
    const struct raster *raster = &video->raster;
    /* A sync that starts unknown is taken as asserted, so that its first value is no edge. */
    uint32_t assumed = (raster->used & ~raster->active_low) | raster->parked_high;
    video->unknown = (uint32_t)sample->unknown & video->pins;
    video->level =
        ((uint32_t)sample->level & video->pins & ~video->unknown) | (assumed & video->unknown);
    video->never_known = video->unknown;
    video->running = true;
    video->unknown_reported = video->moved = 0;
    video->latched_ps = video->started_ps = video->changed_ps = sample->time_ps;
    video->unclocked_changes = 0;
    video->has_held = false;
    video->raster.last = RASTER_NO_WORD;
    if (!raster->clocked || raster->used)
        raster_change(&video->raster, video->level,
                      (struct instant){video->clocks, sample->time_ps});
}
