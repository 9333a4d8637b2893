#include "sim/measure/video/lines.h"

#include <math.h>

#define DE ((uint32_t)PIN_BIT(PIN_DE))

bool lines_show_active(const struct lines *lines)
{
    return pin_pulses(lines->layout.de) || lines->layout.in_bursts;
}

static bool bursts_stand_for_de(const struct lines *lines)
{
    return lines->layout.in_bursts && !pin_pulses(lines->layout.de);
}

static void take_line_part(void *context, enum row row, struct instant length, int64_t time_ps)
{
    struct lines *lines = context;
    struct extent *const extents[] = {&lines->total, &lines->active, &lines->sync, &lines->start,
                                      &lines->back,  &lines->front,  &lines->blank};
    struct extent *extent = extents[row - ROW_H_TOTAL];
    if (bursts_stand_for_de(lines) && row != ROW_H_SYNC)
        return;
    if (length.time_ps < 0) {
        lines->overlaps++;
        return;
    }
    spread_add_time(&extent->ps, length.time_ps, lines->frames.resolution_ps, time_ps);
    spread_add_count(&extent->clocks, length.clocks, time_ps);
}

static void take_line(void *context, const struct counted_line *line)
{
    struct lines *lines = context;
    struct instant total = instant_between(line->start, line->end);
    int64_t at_ps = line->start.time_ps;
    spread_add_period(&lines->total.ps, total.time_ps, lines->frames.resolution_ps, at_ps);
    spread_add_count(&lines->total.clocks, total.clocks, at_ps);
    range_add(&lines->frames.shape.line_clocks, total.clocks);
    if (bursts_stand_for_de(lines) && total.clocks)
        spread_add_count(&lines->active.clocks, total.clocks, at_ps);
    if (!lines_show_active(lines))
        canvas_add_line(&lines->canvas, line->start.clocks, total.clocks);
}

/* Several pulses of DE in one line make one line of the picture. */
static void take_picture_line(void *context, int64_t y, int64_t first_clock, struct instant end)
{
    struct lines *lines = context;
    if (y == lines->picture_y)
        canvas_extend_line(&lines->canvas, end.clocks);
    else if (y >= 0)
        canvas_add_line(&lines->canvas, first_clock, end.clocks - first_clock);
    lines->picture_y = y;
    range_add(&lines->frames.shape.active_clocks, end.clocks - first_clock);
}

static void take_frame_part(void *context, enum row row, double count, int64_t time_ps)
{
    struct lines *lines = context;
    if (count < 0)
        lines->overlaps++;
    else
        frames_add_part(&lines->frames, row, count, time_ps);
}

/* The picture is the last frame's, but one that was lit is not given up for one that was dark. */
static void keep_picture(struct lines *lines, int64_t middle_ps)
{
    bool was_lit = lines->mark->lit_ps > middle_ps;
    if (!was_lit && lines->has_lit_frame)
        return;
    canvas_keep_frame(&lines->canvas, lines->clock->edges[lines->latch]);
    lines->has_lit_frame = was_lit;
}

static void take_frame(void *context, const struct counted_frame *ended,
                       const struct frame_start *next, int64_t time_ps)
{
    struct lines *lines = context;
    (void)time_ps;
    if (ended) {
        struct counted_frame frame = *ended;
        frame.de_pulses = bursts_stand_for_de(lines) ? 0 : frame.de_pulses;
        frames_end(&lines->frames, &frame, next,
                   lines->mark->is_even_field != lines->was_even_field);
        keep_picture(lines, next->time_ps - ended->period_ps / 2);
        enum vsync_rule rule = lines->frames.opening.phase > 0 ? VSYNC_LAGS : VSYNC_LEADS;
        lines->vsync_straddles_hsync |=
            !lines->frames.shape.is_field && counter_differs_under(&lines->counter, rule);
    }
    frames_begin(&lines->frames, next);
    canvas_start_frame(&lines->canvas);
    lines->was_even_field = lines->mark->is_even_field;
    lines->picture_y = -1;
}

void lines_start(struct lines *lines, struct layout layout, const struct clock_meter *clock,
                 int64_t capture_start_ps, int64_t resolution_ps)
{
    static const struct counter_listener listener = {.line_part = take_line_part,
                                                     .line = take_line,
                                                     .frame_part = take_frame_part,
                                                     .frame = take_frame,
                                                     .picture_line = take_picture_line};
    lines->layout = layout;
    lines->clock = clock;
    lines->latch = clock_latch_edge(clock);
    lines->frames.resolution_ps = resolution_ps;
    lines->picture_y = -1;
    bool has_lines = layout.lines != LINES_NONE,
         clocked = !layout.in_bursts && layout.line_clocks > 0;
    const struct counter_setup setup = {
        .pins = (uint32_t)((layout.lines == LINES_HSYNC ? PIN_BIT(PIN_HSYNC) : 0) |
                           (pin_pulses(layout.vsync) ? PIN_BIT(PIN_VSYNC) : 0) |
                           (has_lines && lines_show_active(lines) ? DE : 0)),
        .clocked = clocked,
        .rule = VSYNC_BY_PICTURE,
        .resolution_ps = resolution_ps,
        .line_length = clocked ? layout.line_clocks : layout.line_ps,
        .line_is_surveyed = true,
    };
    counter_init(&lines->counter, &setup, &listener, lines);
    counter_begin(&lines->counter, (struct instant){0, capture_start_ps});
}

/* A burst of the clock stands in for a pulse of DE. Its end is known only later, when the next line
 * or frame starts; beside HSYNC, so is whether the line had one. */
static void follow_bursts(struct lines *lines, const struct mark *mark, struct instant now)
{
    struct counter *counter = &lines->counter;
    bool starts_line = mark_starts_line(mark, &lines->layout);
    if (lines->layout.lines == LINES_HSYNC) {
        if (starts_line && counter->line.number > 0 && now.clocks > counter->line.start.clocks) {
            counter_change(counter, DE, 0, counter->line.start);
            counter_change(counter, 0, DE, now);
        }
        return;
    }
    bool ends_frame = mark_asserts(mark, PIN_VSYNC, lines->layout.vsync);
    if (lines->is_enabled && (starts_line || (ends_frame && now.time_ps - counter->de.rose.time_ps >
                                                                lines->layout.line_ps / 2))) {
        counter_change(counter, 0, DE, (struct instant){now.clocks, now.time_ps - mark->pause_ps});
        lines->is_enabled = false;
    }
    if (starts_line) {
        counter_change(counter, DE, 0, now);
        lines->is_enabled = true;
    }
}

void lines_mark(struct lines *lines, const struct mark *mark)
{
    const enum pin_use uses[] = {lines->layout.hsync, lines->layout.vsync, lines->layout.de};
    struct instant now = {mark->edges[lines->latch], mark->time_ps};
    uint32_t began = 0, ended = 0, pins = lines->counter.setup.pins;
    lines->mark = mark;
    if (bursts_stand_for_de(lines) && (pins & DE))
        follow_bursts(lines, mark, now);
    for (enum pin pin = PIN_HSYNC; pin <= PIN_DE; pin++) {
        began |= (uint32_t)mark_asserts(mark, pin, uses[pin - PIN_HSYNC]) << pin;
        ended |= (uint32_t)mark_releases(mark, pin, uses[pin - PIN_HSYNC]) << pin;
    }
    counter_change(&lines->counter, began & pins, ended & pins, now);
    struct instant vsync = lines->counter.vsync.began.when;
    if ((ended & PIN_BIT(PIN_VSYNC)) && instant_is_known(vsync))
        spread_add_time(&lines->frames.sync_ps, now.time_ps - vsync.time_ps,
                        lines->frames.resolution_ps, vsync.time_ps);
}
