/* Judges each count as the counter reports it. */
#include <math.h>
#include <stdlib.h>

#include "sim/check/video/raster.h"
#include "sim/check/video/unclocked.h"

void raster_add_rate(struct raster *raster, enum row row, int64_t from_ps, int64_t to_ps)
{
    judge_add(raster->judge, row, to_ps - from_ps, to_ps);
    gauge_add_span(&raster->judge->rows[row], from_ps, to_ps, 1);
}

void raster_check_field(struct raster *raster, int64_t lines, enum parity parity, bool is_longer,
                        int64_t time_ps)
{
    struct gauge *gauge = &raster->judge->rows[ROW_V_TOTAL];
    struct check *check = gauge->check;
    if (parity != PARITY_NONE && check->max - check->min == 1 &&
        (double)lines == (is_longer ? check->min : check->max))
        trace_flag(gauge->trace, check, gauge->when_broken, time_ps,
                   "an %s field has %lld lines instead of %.0f, so a pair does not make %.0f",
                   parity == PARITY_ODD ? "odd" : "even", (long long)lines,
                   is_longer ? check->max : check->min, check->min + check->max);
}

void raster_add_unfinished(struct raster *raster, enum row row, int64_t count, int64_t time_ps)
{
    struct judge *judge = raster->judge;
    const struct check *check = judge->rows[row].check;
    bool is_vertical = row >= ROW_V_TOTAL, is_total = row == ROW_H_TOTAL || row == ROW_V_TOTAL;
    /* A source that is switched off may drop its picture before its syncs. */
    if (!check || (raster->is_stopping && !is_total && row != ROW_V_ACTIVE))
        return;
    if (!is_vertical && !raster->clocked) {
        unclocked_add(judge, &raster->bounds, row, count, true, time_ps);
        return;
    }
    int64_t overrun = !is_vertical                      ? OVERRUN_CLOCKS
                      : is_total && raster->is_stopping ? OVERRUN_LINES
                                                        : 0;
    if (!((double)(count - overrun) > check->max) || (double)count <= check->measured_max)
        return;
    judge_add(judge, row, count, time_ps);
    if (check->failures == 1)
        check_hint(judge->rows[row].check,
                   is_total ? "the signal that should end it has stopped"
                            : "the capture shows only a part of it, which is already too long");
}

/* An inverted VSYNC may leave the capture with no whole frame to hold its pulse against. */
static void check_early_polarity(struct raster *raster, enum row row, int64_t lines,
                                 int64_t time_ps)
{
    int64_t longest = llround(bounds_longest_frame_lines(&raster->bounds, 0));
    if (row == ROW_V_SYNC && raster->judge->report->frames == 0 && lines > longest / 2 &&
        lines < longest)
        polarity_add_sync(&raster->polarity, PIN_VSYNC, longest, lines, time_ps);
}

static void take_at_least(void *context, enum row row, int64_t count, int64_t time_ps)
{
    check_early_polarity(context, row, count, time_ps);
    raster_add_unfinished(context, row, count, time_ps);
}

static void take_line_part(void *context, enum row row, struct instant length, int64_t time_ps)
{
    struct raster *raster = context;
    if (!raster->clocked)
        unclocked_add(raster->judge, &raster->bounds, row, length.time_ps, false, time_ps);
    else if (length.clocks < 0)
        judge_add_porch(raster->judge, row, (double)length.clocks, time_ps);
    else
        judge_add(raster->judge, row, length.clocks, time_ps);
}

static void take_frame_part(void *context, enum row row, double lines, int64_t time_ps)
{
    struct raster *raster = context;
    struct trace *trace = &raster->judge->trace;
    /* The line in which VSYNC comes may be no part of the frame that it ends. */
    if (row == ROW_V_TOTAL && (double)trace->line >= lines)
        trace->line = (int64_t)lines - 1;
    check_early_polarity(raster, row, (int64_t)lines, time_ps);
    judge_add_porch(raster->judge, row, lines, time_ps);
}

static void take_line_with_no_de(struct raster *raster, const struct counted_line *line)
{
    const struct window *window = &raster->screen->setup->window;
    struct footprint *footprint = &raster->porches.footprint;
    porches_add_line(&raster->porches, instant_between(line->start, line->end), line->sync,
                     line->end.time_ps);
    if (line->number < 0)
        return;
    if (raster->reads_data && raster->clocked)
        footprint_add_words(footprint, raster->screen, line->number, line->start.clocks,
                            line->end.clocks);
    else if (raster->reads_data)
        footprint_add_timed_line(footprint, line->number, line->start.time_ps, line->end.time_ps);
    if (raster->clocked && window->h_start != NEVER && window->v_start != NEVER)
        screen_take_line(raster->screen, line->number - window->v_start,
                         line->start.clocks + window->h_start, line->end.clocks, line->end.time_ps);
}

static void take_line(void *context, const struct counted_line *line)
{
    struct raster *raster = context;
    struct instant total = instant_between(line->start, line->end);
    int64_t time_ps = line->end.time_ps;
    /* A clock that comes in bursts leaves the lines a little uneven. Their mean rate is judged. */
    if (raster->judge->profile->clock_gaps != CLOCK_GAPS_BURSTS)
        take_line_part(raster, ROW_H_TOTAL, total, time_ps);
    raster_add_rate(raster, ROW_LINE_RATE, line->start.time_ps, time_ps);
    if (instant_is_known(line->sync))
        polarity_add_sync(&raster->polarity, PIN_HSYNC, counter_place(&raster->counter, total),
                          counter_place(&raster->counter, line->sync), time_ps);
    if (!raster->has_de)
        take_line_with_no_de(raster, line);
}

static void take_picture_line(void *context, int64_t y, int64_t first_clock, struct instant end)
{
    struct raster *raster = context;
    screen_take_line(raster->screen, y, first_clock, end.clocks, end.time_ps);
}

static void end_frame(struct raster *raster, const struct counted_frame *frame, int64_t end_ps,
                      int64_t time_ps)
{
    raster_add_rate(raster, ROW_FRAME_RATE, end_ps - frame->period_ps, end_ps);
    if (frame->lines == NEVER) {
        polarity_add_sync(&raster->polarity, PIN_VSYNC, frame->period_ps, frame->sync_ps, time_ps);
        return;
    }
    polarity_add_sync(&raster->polarity, PIN_VSYNC, frame->lines, frame->sync_lines, time_ps);
    if (frame->lines > raster->motion.most_lines)
        raster->motion.most_lines = frame->lines;
    raster_check_field(raster, frame->lines, raster->parity, raster->parity == PARITY_ODD, time_ps);
    if (!raster->has_de)
        porches_add_frame(&raster->porches, frame->lines, frame->sync_lines, raster->reads_data,
                          time_ps);
    for (enum vsync_rule rule = 0; rule < COUNT_OF(raster->shifts); rule++)
        raster->shifts[rule] = counter_shift_under(&raster->counter, rule);
}

static void follow_parity(struct raster *raster, bool even, int64_t time_ps)
{
    enum parity parity = even ? PARITY_EVEN : PARITY_ODD;
    if (raster->parity != PARITY_NONE)
        check_seen(raster->interlace);
    if (raster->parity == parity &&
        trace_fail(&raster->judge->trace, raster->interlace, time_ps,
                   "two %s fields follow one another", even ? "even" : "odd"))
        check_hint(raster->interlace, "every second VSYNC must come in the middle of a line");
    raster->parity = parity;
}

static void measure_phase(struct raster *raster, int64_t phase, int64_t time_ps)
{
    judge_add(raster->judge, ROW_VSYNC_PHASE, phase, time_ps);
    struct check *broken = judge_broken(raster->judge, ROW_VSYNC_PHASE);
    if (broken && 2 * (double)phase > raster->counter.line_length)
        check_hint(broken, "VSYNC comes just %s HSYNC, but the profile's vsync_lags says otherwise",
                   raster->judge->profile->vsync_lags ? "before" : "after");
}

/* At a frame's start the data is in its blanking, if it has any. */
static void begin_footprint(struct raster *raster)
{
    enum pixel_format format = raster->judge->profile->format;
    uint32_t rest = raster->last & (uint32_t)PINS_DATA, other = rest;
    if (raster->clocked && (format == FORMAT_YUV_CB_FIRST || format == FORMAT_YUV_CR_FIRST))
        other = screen_word(raster->screen, raster->now.clocks - 1) & (uint32_t)PINS_DATA;
    footprint_begin_frame(&raster->porches.footprint, rest, other);
}

static void take_frame(void *context, const struct counted_frame *ended,
                       const struct frame_start *next, int64_t time_ps)
{
    struct raster *raster = context;
    if (ended)
        end_frame(raster, ended, next->time_ps, time_ps);
    screen_next_frame(raster->screen, ended != NULL, time_ps);
    begin_footprint(raster);
    if (!raster->has_hsync || !raster->has_vsync)
        return;
    raster->judge->trace.line = 0;
    bool even = raster->judge->profile->interlaced && vsync_is_in_mid_line(next->along);
    if (raster->interlace)
        follow_parity(raster, even, time_ps);
    if (!even && raster->clocked && next->phase != NEVER)
        measure_phase(raster, llabs(next->phase), time_ps);
}

const struct counter_listener raster_listener = {
    .line_part = take_line_part,
    .line = take_line,
    .frame_part = take_frame_part,
    .frame = take_frame,
    .picture_line = take_picture_line,
    .at_least = take_at_least,
};
