#include "sim/measure/video/frames.h"

#include <math.h>
#include <stdlib.h>

static bool ranges_match(struct range a, struct range b)
{
    return a.min == b.min && a.max == b.max;
}

bool frames_are_alike(const struct frames *frames, const struct frame_shape *a,
                      const struct frame_shape *b)
{
    int64_t slack = a->is_field && b->is_field;
    return llabs(a->lines - b->lines) <= slack &&
           llabs(a->active_lines - b->active_lines) <= slack &&
           llabs(a->de_pulses - b->de_pulses) <= slack &&
           ranges_match(a->line_clocks, b->line_clocks) &&
           ranges_match(a->active_clocks, b->active_clocks) &&
           times_are_alike(a->period_ps, b->period_ps, frames->resolution_ps);
}

static void extend_stretch(struct frames *frames, int64_t to_ps)
{
    struct stretch *latest = &frames->latest;
    if (!latest->frames || !frames_are_alike(frames, &latest->shape, &frames->shape)) {
        *latest = (struct stretch){.from_ps = frames->opening.time_ps, .shape = frames->shape};
        frames->stretches_seen++;
    }
    latest->to_ps = to_ps;
    latest->frames++;
    if (frames->stretches_seen <= MAX_STRETCHES)
        frames->stretches[frames->stretches_seen - 1] = *latest;
}

void frames_begin(struct frames *frames, const struct frame_start *start)
{
    frames->opening = *start;
    frames->shape = (struct frame_shape){0};
}

void frames_add_part(struct frames *frames, enum row row, double lines, int64_t time_ps)
{
    struct spread *spread = row == ROW_V_SYNC    ? &frames->sync
                            : row == ROW_V_START ? &frames->start
                            : row == ROW_V_BACK  ? &frames->back
                            : row == ROW_V_FRONT ? &frames->front
                                                 : NULL;
    frames->has_uneven_total |= row == ROW_V_TOTAL && lines != round(lines);
    frames->has_uneven_sync |= row == ROW_V_SYNC && lines != round(lines);
    if (spread)
        spread_add_count(spread, llround(lines), time_ps);
}

void frames_end(struct frames *frames, const struct counted_frame *frame,
                const struct frame_start *next, bool field_changes)
{
    const struct frame_start *opening = &frames->opening;
    struct frame_shape *shape = &frames->shape;
    int64_t at_ps = opening->time_ps;
    shape->period_ps = frame->period_ps;
    shape->lines = frame->lines == NEVER ? 0 : frame->lines;
    shape->active_lines = frame->active_lines;
    shape->de_pulses = frame->de_pulses;
    shape->is_field = field_changes || vsync_is_in_mid_line(fabs(next->along - opening->along));
    frames->count++;
    frames->fields += shape->is_field;
    spread_add_period(&frames->period_ps, shape->period_ps, frames->resolution_ps, at_ps);
    if (shape->lines)
        spread_add_count(&frames->total, shape->lines, at_ps);
    if (shape->lines && shape->active_lines) {
        spread_add_count(&frames->active, shape->active_lines, at_ps);
        spread_add_count(&frames->blank, shape->lines - shape->active_lines, at_ps);
    }
    if (opening->phase != NEVER && !(shape->is_field && vsync_is_in_mid_line(opening->along)))
        spread_add_count(&frames->phase, opening->phase, at_ps);
    extend_stretch(frames, next->time_ps);
}

bool frames_are_interlaced(const struct frames *frames)
{
    return 2 * frames->fields > frames->count;
}

size_t frames_stretch_count(const struct frames *frames)
{
    return frames->stretches_seen < MAX_STRETCHES ? (size_t)frames->stretches_seen : MAX_STRETCHES;
}
