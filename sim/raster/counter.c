/* Sorts the edges, and measures the parts of a line. */
#include <math.h>

#include "sim/raster/parts.h"

/* With no clock to latch them, edges that one clock launched may be this far apart. */
#define SKEW_PS 20000

void counter_init(struct counter *counter, const struct counter_setup *setup,
                  const struct counter_listener *listener, void *context)
{
    counter->setup = *setup;
    counter->listener = listener;
    counter->context = context;
    counter_begin(counter, (struct instant){0, 0});
}

void counter_begin(struct counter *counter, struct instant now)
{
    const struct vsync_edge unseen = {INSTANT_NEVER, NEVER, NEVER};
    *counter = (struct counter){
        .setup = counter->setup,
        .listener = counter->listener,
        .context = counter->context,
        .together = counter->setup.clocked ? 0 : counter->setup.resolution_ps + SKEW_PS,
        .began = now,
        .line_length = (double)counter->setup.line_length,
        .line = {0, INSTANT_NEVER, INSTANT_NEVER, INT64_MAX},
        .de = {INSTANT_NEVER, INSTANT_NEVER, INSTANT_NEVER, INSTANT_NEVER, NEVER, NEVER},
        .vsync = {unseen, unseen},
        .de_lines = {.odd_blank_lines = NAN},
    };
    counter->frame.vsync = counter->vsync;
    frame_forget(counter);
}

static void report(const struct counter *counter, enum row row, struct instant from,
                   struct instant to, struct instant now)
{
    counter->listener->line_part(counter->context, row, instant_between(from, to), now.time_ps);
}

static bool de_is_asserted(const struct counter *counter)
{
    return counter->de.rose.time_ps > counter->de.fell.time_ps;
}

static void end_line(struct counter *counter, struct instant now)
{
    const struct counted_line line = {counter->line.start, now, counter->line.sync,
                                      counter_line_in_frame(counter)};
    int64_t length = places_between(counter, line.start, now);
    counter->line_length = (double)length;
    if (length < counter->line.shortest)
        counter->line.shortest = length;
    counter->listener->line(counter->context, &line);
    if (counter->de.line != counter->line.number)
        return;
    if (instant_is_known(line.sync))
        report(counter, ROW_H_BACK, line.sync, counter->de.start, now);
    if (de_is_asserted(counter))
        return;
    report(counter, ROW_H_FRONT, counter->de.fell, now, now);
    report(counter, ROW_H_BLANK, instant_between(counter->de.first_rose, counter->de.fell),
           instant_between(line.start, now), now);
}

static void on_hsync(struct counter *counter, struct instant now)
{
    if (counter->line.number > 0)
        end_line(counter, now);
    counter->line.number++;
    counter->line.start = now;
    counter->line.sync = INSTANT_NEVER;
    hsync_frames_on_line(counter, now);
}

static void on_hsync_end(struct counter *counter, struct instant now)
{
    if (counter->line.number == 0)
        return;
    counter->line.sync = instant_between(counter->line.start, now);
    report(counter, ROW_H_SYNC, counter->line.start, now, now);
}

static void on_vsync(struct counter *counter, struct instant now)
{
    counter->vsync = (struct vsync_pulse){{now, NEVER, NEVER}, {INSTANT_NEVER, NEVER, NEVER}};
    if (counter_has(counter, PIN_HSYNC))
        hsync_frames_on_vsync(counter, now);
    else
        de_frames_on_vsync(counter, now);
}

static void on_vsync_end(struct counter *counter, struct instant now)
{
    if (!instant_is_known(counter->vsync.began.when))
        return;
    counter->vsync.ended.when = now;
    if (counter_has(counter, PIN_HSYNC))
        hsync_frames_on_vsync_end(counter, now);
    if (!counter->vsync_waits)
        counter->frame.vsync = counter->vsync;
}

static void on_de(struct counter *counter, struct instant now)
{
    if (counter_has(counter, PIN_HSYNC))
        hsync_frames_on_de(counter, now);
    else
        de_frames_on_de(counter, now);
    counter->de.rose = now;
    if (counter->line.number == 0 || counter->de.line == counter->line.number)
        return;
    counter->de.line = counter->line.number;
    counter->de.first_rose = now;
    counter->de.start = instant_between(counter->line.start, now);
    report(counter, ROW_H_START, counter->line.start, now, now);
}

static void on_de_end(struct counter *counter, struct instant now)
{
    counter->de.fell = now;
    if (!instant_is_known(counter->de.rose))
        return;
    report(counter, ROW_H_ACTIVE, counter->de.rose, now, now);
    if (counter->de.line != NEVER)
        hsync_frames_on_de_end(counter, now);
    if (counter->de.line != NEVER && counter->de.line != counter->line.number)
        report(counter, ROW_H_FRONT, now, counter->line.start, now);
    counter->listener->picture_line(counter->context, counter->frame.active_lines - 1,
                                    counter->de.rose.clocks, now);
}

/* The order matters where edges come at once: a line ends before the next begins. */
void counter_change(struct counter *counter, uint32_t began, uint32_t ended, struct instant now)
{
    if (ended & PIN_BIT(PIN_DE))
        on_de_end(counter, now);
    if (began & PIN_BIT(PIN_HSYNC))
        on_hsync(counter, now);
    if (ended & PIN_BIT(PIN_HSYNC))
        on_hsync_end(counter, now);
    if (began & PIN_BIT(PIN_VSYNC))
        on_vsync(counter, now);
    if (ended & PIN_BIT(PIN_VSYNC))
        on_vsync_end(counter, now);
    if (began & PIN_BIT(PIN_DE))
        on_de(counter, now);
}

void counter_end(struct counter *counter, struct instant now)
{
    if (de_is_asserted(counter))
        frame_report_at_least(counter, ROW_H_ACTIVE, places_between(counter, counter->de.rose, now),
                              now.time_ps);
    frame_report_at_least(counter, ROW_V_ACTIVE, counter->frame.active_lines, now.time_ps);
    if (!counter_has(counter, PIN_HSYNC)) {
        de_frames_end(counter, now);
        return;
    }
    bool in_line = counter->line.number > 0;
    int64_t length = places_between(counter, in_line ? counter->line.start : counter->began, now);
    frame_report_at_least(counter, ROW_H_TOTAL, length, now.time_ps);
    if (in_line && !instant_is_known(counter->line.sync))
        frame_report_at_least(counter, ROW_H_SYNC, length, now.time_ps);
    hsync_frames_end(counter, now);
}

int64_t counter_line_in_frame(const struct counter *counter)
{
    if (!counter->frame.is_open)
        return -1;
    return counter_has(counter, PIN_HSYNC) ? hsync_frames_line(counter)
                                           : counter->frame.active_lines - 1;
}
