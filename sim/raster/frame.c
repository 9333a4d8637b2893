/* What every frame has, however its lines are counted. */
#include "sim/raster/parts.h"

void frame_forget(struct counter *counter)
{
    counter->frame.first_de = counter->frame.last_de = INSTANT_NEVER;
    counter->frame.first_de_line = counter->frame.last_de_line = NEVER;
    counter->frame.active_lines = counter->frame.de_pulses = 0;
}

void frame_report(const struct counter *counter, enum row row, double lines, int64_t time_ps)
{
    counter->listener->frame_part(counter->context, row, lines, time_ps);
}

void frame_report_at_least(const struct counter *counter, enum row row, int64_t count,
                           int64_t time_ps)
{
    if (counter->listener->at_least)
        counter->listener->at_least(counter->context, row, count, time_ps);
}

void frame_add_de(struct counter *counter, bool is_new_line, struct instant now)
{
    counter->frame.de_pulses++;
    if (!is_new_line)
        return;
    counter->frame.last_de = now;
    counter->frame.last_de_line = counter->line.number;
    if (counter->frame.active_lines++ > 0)
        return;
    counter->frame.first_de = now;
    counter->frame.first_de_line = counter->line.number;
}

void frame_turn(struct counter *counter, int64_t lines, int64_t sync_lines,
                const struct vsync_pulse *vsync, const struct frame_start *next, int64_t time_ps)
{
    const struct vsync_pulse *opening = &counter->frame.vsync;
    struct counted_frame ended = {
        NEVER, NEVER, lines, sync_lines, counter->frame.active_lines, counter->frame.de_pulses};
    bool is_whole = counter->frame.is_open;
    if (is_whole)
        ended.period_ps = next->time_ps - opening->began.when.time_ps;
    if (is_whole && instant_is_known(opening->ended.when))
        ended.sync_ps = opening->ended.when.time_ps - opening->began.when.time_ps;
    if (!is_whole)
        frame_report_at_least(counter, ROW_V_ACTIVE, ended.active_lines, time_ps);
    else if (counter_has(counter, PIN_DE))
        frame_report(counter, ROW_V_ACTIVE, (double)ended.active_lines, time_ps);
    counter->listener->frame(counter->context, is_whole ? &ended : NULL, next, time_ps);
    frame_forget(counter);
    counter->frame.is_open = true;
    counter->frame.vsync = *vsync;
}
