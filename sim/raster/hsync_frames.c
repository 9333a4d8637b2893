/* Frames whose lines HSYNC numbers. An edge of VSYNC is kept as a place in a line, and is given to
 * a line only when a count needs it: by then DE may have shown where the picture lies. */
#include <math.h>

#include "sim/raster/parts.h"

/* Where nothing says where the picture is. It is short of a half, which is where an interlaced
 * source puts every second VSYNC. */
#define USUAL_PICTURE_MIDDLE (7.0 / 16)

bool vsync_is_in_mid_line(double along)
{
    return fabs(along - 0.5) < 0.25;
}

static double along_line(const struct counter *counter, const struct vsync_edge *edge)
{
    if (counter->line_length <= 0)
        return NAN;
    return (double)edge->offset / counter->line_length + (edge->offset < 0);
}

/* Whether an edge `offset` places after an HSYNC belongs to that HSYNC's line, and not the next. */
static bool stays_in_line(const struct counter *counter, double offset, enum vsync_rule rule)
{
    double length = counter->line_length, together = (double)counter->together;
    if (offset <= together)
        return true;
    if (rule == VSYNC_LEADS || (counter->setup.interlaced && vsync_is_in_mid_line(offset / length)))
        return false;
    if (rule == VSYNC_LAGS)
        return counter->setup.clocked || fabs(offset - length) > together;
    if (counter->de.own_reach != NEVER)
        return offset <= (double)counter->de.own_reach;
    double middle = counter->setup.picture_middle;
    return length <= 0 || offset <= length * (middle > 0 ? middle : USUAL_PICTURE_MIDDLE);
}

static int64_t line_under(const struct counter *counter, const struct vsync_edge *edge,
                          enum vsync_rule rule)
{
    if (edge->offset >= 0)
        return edge->line + !stays_in_line(counter, (double)edge->offset, rule);
    double offset = (double)edge->offset + counter->line_length;
    return edge->line - (counter->line_length > 0 && stays_in_line(counter, offset, rule));
}

static int64_t line_of(const struct counter *counter, const struct vsync_edge *edge)
{
    return line_under(counter, edge, counter->setup.rule);
}

static int64_t first_line(const struct counter *counter)
{
    return line_of(counter, &counter->frame.vsync.began);
}

int64_t hsync_frames_line(const struct counter *counter)
{
    int64_t line = counter->line.number - first_line(counter);
    return line < 0 ? 0 : line;
}

int64_t counter_shift_under(const struct counter *counter, enum vsync_rule rule)
{
    const struct vsync_edge *began = &counter->frame.vsync.began;
    return began->line == NEVER ? 0 : line_under(counter, began, rule) - line_of(counter, began);
}

bool counter_differs_under(const struct counter *counter, enum vsync_rule rule)
{
    const struct vsync_edge *ended = &counter->frame.vsync.ended;
    return counter_shift_under(counter, rule) != 0 ||
           (ended->line != NEVER && line_under(counter, ended, rule) != line_of(counter, ended));
}

static int64_t sync_lines(const struct counter *counter, const struct vsync_pulse *pulse)
{
    if (pulse->ended.line == NEVER)
        return NEVER;
    return line_of(counter, &pulse->ended) - line_of(counter, &pulse->began);
}

static void report_frame(const struct counter *counter, int64_t total, int64_t sync,
                         int64_t time_ps)
{
    frame_report(counter, ROW_V_TOTAL, (double)total, time_ps);
    if (!counter_has(counter, PIN_DE))
        return;
    frame_report(counter, ROW_V_BLANK, (double)(total - counter->frame.active_lines), time_ps);
    if (counter->frame.active_lines == 0 || !counter_has(counter, PIN_VSYNC))
        return;
    int64_t first = first_line(counter);
    frame_report(counter, ROW_V_FRONT, (double)(first + total - counter->frame.last_de_line - 1),
                 time_ps);
    if (sync != NEVER)
        frame_report(counter, ROW_V_BACK, (double)(counter->frame.first_de_line - first - sync),
                     time_ps);
}

static void begin_frame(struct counter *counter, const struct vsync_pulse *pulse, int64_t time_ps)
{
    const struct vsync_edge *began = &pulse->began;
    struct frame_start next = {began->when.time_ps, NEVER, NAN};
    if (counter_has(counter, PIN_VSYNC)) {
        next.along = along_line(counter, began);
        /* In the very first line, signals that are registers apart may leave reset together. */
        if (line_of(counter, began) == counter->line.number && counter->line.number > 1)
            next.phase = began->when.clocks - counter->line.start.clocks;
    }
    int64_t total = NEVER, sync = NEVER;
    if (counter->frame.is_open) {
        total = line_of(counter, began) - first_line(counter);
        sync = sync_lines(counter, &counter->frame.vsync);
        report_frame(counter, total, sync, time_ps);
    }
    counter->vsync_waits = false;
    frame_turn(counter, total, sync, pulse, &next, time_ps);
}

static void place_edge(const struct counter *counter, struct vsync_edge *edge)
{
    if (counter->line.number == 0 || !instant_is_known(edge->when) || edge->line != NEVER)
        return;
    edge->line = counter->line.number;
    edge->offset = places_between(counter, counter->line.start, edge->when);
}

void hsync_frames_on_line(struct counter *counter, struct instant now)
{
    if (!counter->vsync_waits)
        return;
    place_edge(counter, &counter->vsync.began);
    place_edge(counter, &counter->vsync.ended);
    begin_frame(counter, &counter->vsync, now.time_ps);
}

void hsync_frames_on_vsync(struct counter *counter, struct instant now)
{
    struct vsync_edge *began = &counter->vsync.began;
    place_edge(counter, began);
    counter->vsync_waits = began->line == NEVER || line_of(counter, began) > counter->line.number;
    if (!counter->vsync_waits)
        begin_frame(counter, &counter->vsync, now.time_ps);
}

/* Whether the source may have started in the middle of the pulse that has just ended. One that is
 * there from the very first clock is whole only if it ends as it began, with a line. */
static bool is_cut_by_the_start(const struct counter *counter)
{
    const struct vsync_pulse *pulse = &counter->vsync;
    if (counter->setup.clocked && pulse->began.when.clocks == counter->began.clocks &&
        pulse->ended.offset != 0)
        return true;
    return pulse->began.line == 1 && pulse->began.offset <= counter->together &&
           sync_lines(counter, pulse) < counter->setup.fewest_vsync_lines;
}

void hsync_frames_on_vsync_end(struct counter *counter, struct instant now)
{
    place_edge(counter, &counter->vsync.ended);
    if (is_cut_by_the_start(counter)) {
        counter->frame.is_open = counter->vsync_waits = false;
        return;
    }
    if (counter->line.number == 0)
        return;
    int64_t lines = sync_lines(counter, &counter->vsync);
    int64_t length = places_between(counter, counter->vsync.began.when, now);
    int64_t shortest = counter->line.shortest;
    bool is_under_a_line = shortest != INT64_MAX && length + 2 * counter->together < shortest;
    frame_report(counter, ROW_V_SYNC,
                 is_under_a_line ? (double)length / (double)shortest : (double)lines, now.time_ps);
}

void hsync_frames_on_de(struct counter *counter, struct instant now)
{
    int64_t number = counter->line.number;
    if (number == 0)
        return;
    /* With no VSYNC, a frame begins with the first picture line after a whole blank one. */
    int64_t last_active = counter->de.line == NEVER ? 0 : counter->de.line;
    if (!counter_has(counter, PIN_VSYNC) && number > last_active + 1) {
        const struct vsync_pulse mark = {{counter->line.start, number, 0},
                                         {INSTANT_NEVER, NEVER, NEVER}};
        begin_frame(counter, &mark, now.time_ps);
    }
    frame_add_de(counter, counter->de.line != number, now);
}

void hsync_frames_on_de_end(struct counter *counter, struct instant now)
{
    struct instant rose = counter->de.first_rose;
    counter->de.own_reach = counter_place(counter, counter->de.start) +
                            picture_grace(places_between(counter, rose, now));
    if (counter_has(counter, PIN_VSYNC) && counter->frame.is_open &&
        counter->frame.de_pulses == 1 && counter->frame.active_lines == 1)
        frame_report(counter, ROW_V_START,
                     (double)(counter->frame.first_de_line - first_line(counter)), now.time_ps);
}

void hsync_frames_end(struct counter *counter, struct instant now)
{
    int64_t number = counter->line.number, time_ps = now.time_ps;
    if (!counter_has(counter, PIN_VSYNC) && !counter_has(counter, PIN_DE))
        return;
    int64_t lines = counter->frame.is_open ? number - first_line(counter) : number - 1;
    frame_report_at_least(counter, ROW_V_TOTAL, lines, time_ps);
    if (!counter->frame.is_open || !counter_has(counter, PIN_VSYNC))
        return;
    int64_t sync = sync_lines(counter, &counter->frame.vsync);
    if (sync == NEVER)
        frame_report_at_least(counter, ROW_V_SYNC, lines, time_ps);
    if (!counter_has(counter, PIN_DE))
        return;
    bool has_picture = counter->frame.active_lines > 0;
    if (has_picture)
        frame_report_at_least(counter, ROW_V_FRONT, number - counter->frame.last_de_line - 1,
                              time_ps);
    else
        frame_report_at_least(counter, ROW_V_START, lines, time_ps);
    if (sync != NEVER)
        frame_report_at_least(
            counter, ROW_V_BACK,
            lines - sync - (has_picture ? number - counter->frame.first_de_line : 0), time_ps);
}
