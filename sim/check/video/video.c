/* What is decided before the first sample and after the last. */
#include "sim/check/video/video.h"

#include <math.h>

#include "sim/check/video/unclocked.h"

/* With fewer samples a cycle than the first, clock pulses are lost; below the second, may be. */
#define FEWEST_SAMPLES 2.0
#define SAFE_SAMPLES 2.5

/* A picture that is further out of place is more likely a wrong constant. */
#define MOST_REGISTERS 4

#define CLOCK PIN_BIT(PIN_DOTCLK)
#define HSYNC PIN_BIT(PIN_HSYNC)
#define VSYNC PIN_BIT(PIN_VSYNC)
#define DE PIN_BIT(PIN_DE)

/* The rows of a dot-clock bus, and the pins that each needs in most modes. A main row is reported
 * even if the profile sets it no limit. */
static const struct {
    enum row row;
    bool main;
    uint64_t needs;
} video_rows[] = {
    {ROW_DOTCLK, true, CLOCK},
    {ROW_DOTCLK_HIGH, false, CLOCK},
    {ROW_DOTCLK_LOW, false, CLOCK},
    {ROW_DOTCLK_DUTY, true, CLOCK},
    {ROW_H_TOTAL, true, CLOCK},
    {ROW_H_ACTIVE, true, CLOCK | DE},
    {ROW_H_SYNC, true, CLOCK | HSYNC},
    {ROW_H_START, true, CLOCK | HSYNC | DE},
    {ROW_H_BACK, false, CLOCK | HSYNC | DE},
    {ROW_H_FRONT, true, CLOCK | HSYNC | DE},
    {ROW_H_BLANK, false, CLOCK | DE},
    {ROW_LINE_RATE, true, 0},
    {ROW_V_TOTAL, true, 0},
    {ROW_V_ACTIVE, true, DE},
    {ROW_V_SYNC, true, HSYNC | VSYNC},
    {ROW_V_START, true, HSYNC | VSYNC | DE},
    {ROW_V_BACK, false, HSYNC | VSYNC | DE},
    {ROW_V_FRONT, true, HSYNC | VSYNC | DE},
    {ROW_V_BLANK, false, DE},
    {ROW_FRAME_RATE, true, 0},
    {ROW_VSYNC_PHASE, false, CLOCK | HSYNC | VSYNC},
    {ROW_DATA_SETUP, true, CLOCK | PINS_DATA},
    {ROW_DATA_HOLD, true, CLOCK | PINS_DATA},
    {ROW_HSYNC_SETUP, false, CLOCK | HSYNC},
    {ROW_HSYNC_HOLD, false, CLOCK | HSYNC},
    {ROW_VSYNC_SETUP, false, CLOCK | VSYNC},
    {ROW_VSYNC_HOLD, false, CLOCK | VSYNC},
    {ROW_DE_SETUP, false, CLOCK | DE},
    {ROW_DE_HOLD, false, CLOCK | DE},
};

static bool is_undersampled(const struct judge *judge, double clock_hz, double samples)
{
    return clock_hz * samples * (double)judge->options.source.resolution_ps > PS_PER_S;
}

static void choose_pins(struct video *video)
{
    const struct judge *judge = video->judge;
    const struct profile *profile = judge->profile;
    uint64_t bus = PIN_BIT(profile->data_bits) - 1;
    double slowest_hz = profile->limits[ROW_DOTCLK].min;
    double clock_hz = fmax(nominal_value(profile, ROW_DOTCLK), slowest_hz);
    video->too_coarse = judge_has(judge, CLOCK) && is_undersampled(judge, clock_hz, FEWEST_SAMPLES);
    bool in_bursts = profile->clock_gaps == CLOCK_GAPS_BURSTS;
    bool clocked = judge_has(judge, CLOCK) && !video->too_coarse && !in_bursts;
    /* With no clock, only pixels that take one word each can show where the picture lies. */
    bool needs_data = clocked || (profile->format == FORMAT_PARALLEL && !in_bursts);
    video->pins = (uint32_t)(judge->options.source.present &
                             (PINS_TIMING | (clocked ? CLOCK : 0) | (needs_data ? bus : 0)));
    video->embedded_codes = profile->format == FORMAT_BT656 && (video->pins & bus) == bus;
}

/* A clock that is derived has a true rate, but edges that no pin has. */
static void open_row(struct judge *judge, enum row row, bool main)
{
    judge_open_row(judge, row, main);
    bool needs_edges = (row >= ROW_DOTCLK_HIGH && row <= ROW_DOTCLK_DUTY) || row >= ROW_DATA_SETUP;
    if (!needs_edges || !judge->options.source.clock_is_derived)
        return;
    judge_explain(judge, row, "the pixel clock is derived from a faster one, so it has no edges");
    gauge_init_off(&judge->rows[row]);
}

/* A blank line has no porches to show that it is too long or too short. */
static void imply_total(struct judge *judge, enum row row, struct interval total)
{
    struct check *check = judge->rows[row].check;
    if (limit_is_given(&judge->profile->limits[row]) || isinf(total.high))
        return;
    check->min = total.low;
    check->max = total.high;
}

static void explain_implied_total(struct judge *judge, enum row row)
{
    if (judge_broken(judge, row) && !limit_is_given(&judge->profile->limits[row]))
        check_hint(judge->rows[row].check, "this limit is the sum of the profile's other rows");
}

int video_init(struct video *video, struct judge *judge, struct power *power, struct error *err)
{
    struct raster *raster = &video->raster;
    video->judge = judge;
    choose_pins(video);
    video->unknown_values = report_add_rule(judge->report, "unknown_values");
    clock_init(&video->clock, judge);
    raster_init(raster, judge, &video->screen, video->pins);
    video->timed = (video->pins & (uint32_t)PINS_DATA) | raster->used;
    if (video->embedded_codes)
        bt656_init(&video->bt656, raster);
    setup_init(&video->setup, judge);
    for (size_t i = 0; i < COUNT_OF(video_rows); i++)
        open_row(judge, video_rows[i].row, video_rows[i].main);
    imply_total(judge, ROW_H_TOTAL, raster->bounds.line_clocks);
    imply_total(judge, ROW_V_TOTAL, raster->bounds.frame_lines);
    if (!raster->clocked)
        unclocked_limit_rates(judge, &raster->bounds);
    bool framed =
        video->embedded_codes || raster->has_de || (raster->has_hsync && raster->has_vsync);
    return screen_init(&video->screen, power, &video->setup, raster->clocked && framed, err);
}

void video_free(struct video *video)
{
    screen_free(&video->screen);
}

static uint64_t parked_pins(const struct profile *profile)
{
    return (profile->hsync >= PIN_PARKED_LOW ? HSYNC : 0) |
           (profile->vsync >= PIN_PARKED_LOW ? VSYNC : 0) |
           (profile->de >= PIN_PARKED_LOW ? DE : 0);
}

static const char *why_unseen(const struct video *video, enum row row, uint64_t needs)
{
    uint64_t parked = needs & parked_pins(video->judge->profile);
    bool is_edge_row = row >= ROW_DATA_SETUP;
    if ((needs & CLOCK) && video->too_coarse)
        return "the samples are too coarse to follow the clock";
    if (parked && !is_edge_row && video->judge->profile->format == FORMAT_BT656)
        return "the timing codes do not mark this; only the rebuilt picture shows it";
    if ((needs & CLOCK) && video->judge->profile->clock_gaps == CLOCK_GAPS_BURSTS)
        return "the profile lets the clock come in bursts, so only times are judged";
    if ((needs & CLOCK) && !video->raster.clocked)
        return "it needs the clock, which is not in the capture";
    if (video->raster.reads_data && (needs & DE) && !is_edge_row)
        return porches_why_unseen(&video->raster.porches);
    if (parked == DE && !is_edge_row)
        return "with DE parked, only the data shows this";
    if (parked)
        return "the pin is parked in this mode";
    if ((needs & ~PINS_DATA & ~(uint64_t)video->pins) ||
        ((needs & PINS_DATA) && !(video->pins & PINS_DATA)))
        return "it needs a signal that is not in the capture";
    return is_edge_row ? "the pin does not change after the first sync"
                       : "the capture does not show it from end to end";
}

static void hint_at_latch_edge(struct video *video)
{
    struct judge *judge = video->judge;
    const char *edge = judge->profile->latch_falling ? "falling" : "rising";
    const char *other = judge->profile->latch_falling ? "rising" : "falling";
    double period_s = 1 / judge->rows[ROW_DOTCLK].check->mean;
    for (enum row row = ROW_DATA_SETUP; row <= ROW_DE_HOLD; row++) {
        struct check *broken = judge_broken(judge, row);
        if (broken && broken->measured_max < period_s / 5)
            check_hint(broken,
                       "wrong clock edge? Every change is next to the %s edge, on which the panel "
                       "latches; launch on the %s edge, or invert the clock",
                       edge, other);
    }
    const struct check *hold = judge->rows[ROW_DATA_HOLD].check;
    if (judge->profile->states_latch_edge && hold && hold->verdict == VERDICT_PASS &&
        hold->measured_max == 0 && hold->uncertainty == 0) {
        struct check *rule = report_add_rule(judge->report, "latch_edge");
        trace_flag(&judge->trace, rule, VERDICT_WARN, video->moved_ps[0],
                   "the data always changes on the %s edge, on which the panel latches it", edge);
        check_hint(rule, "wrong clock edge? Launch on the %s edge, or invert the clock", other);
    }
}

/* One porch is as much too short as the other is too long. */
static void hint_at_pipeline(struct judge *judge)
{
    const struct check *back = judge_broken(judge, ROW_H_BACK);
    struct check *front = judge_broken(judge, ROW_H_FRONT);
    if (!back || !front || back->measured_min != back->measured_max)
        return;
    double late = back->measured_min - back->typ;
    if (late != front->typ - front->measured_min || fabs(late) > MOST_REGISTERS)
        return;
    snprintf(front->hint, sizeof front->hint,
             "the whole picture is %s %s, as when it passes through %s registers than HSYNC does",
             quantity_format(fabs(late), UNIT_CLK).text, late > 0 ? "late" : "early",
             late > 0 ? "more" : "fewer");
}

static void doubt(struct check *check)
{
    double lowest = check->measured_min, highest = check->measured_max;
    check_withdraw(
        check, "the samples are too coarse to catch every clock pulse; capture at a higher rate");
    check->verdict = VERDICT_INCONCLUSIVE;
    check->measured_min = lowest;
    check->measured_max = highest;
}

/* A lost pulse looks like a slow cycle and a short line. */
static void doubt_lost_pulses(struct video *video)
{
    struct judge *judge = video->judge;
    struct check *clock = judge->rows[ROW_DOTCLK].check;
    if (video->too_coarse)
        doubt(clock);
    if (!is_undersampled(judge, clock->mean, SAFE_SAMPLES))
        return;
    for (enum row row = ROW_DOTCLK; row <= ROW_H_BLANK; row++) {
        struct check *broken = judge_broken(judge, row);
        bool too_fast = row == ROW_DOTCLK && clock->mean > clock->max;
        if (broken && broken->verdict == VERDICT_FAIL && !too_fast)
            doubt(broken);
    }
}

void video_finish(struct video *video, int64_t length_ps)
{
    struct judge *judge = video->judge;
    gauge_finish(&judge->rows[ROW_DOTCLK]);
    gauge_finish(&judge->rows[ROW_LINE_RATE]);
    gauge_finish(&judge->rows[ROW_FRAME_RATE]);
    hint_at_latch_edge(video);
    hint_at_pipeline(judge);
    doubt_lost_pulses(video);
    explain_implied_total(judge, ROW_H_TOTAL);
    explain_implied_total(judge, ROW_V_TOTAL);
    if (!video->raster.clocked)
        unclocked_explain_rates(judge);
    raster_finish(&video->raster);
    video_weigh_evidence(video, length_ps);
    for (size_t i = 0; i < COUNT_OF(video_rows); i++)
        judge_explain(judge, video_rows[i].row,
                      why_unseen(video, video_rows[i].row, video_rows[i].needs));
    check_explain_unseen(video->clock.running, why_unseen(video, ROW_DOTCLK, CLOCK));
    setup_finish(&video->setup);
    screen_finish(&video->screen);
}
