#include "sim/check/video/motion.h"

#include <math.h>

#include "host/report/wording.h"

/* A design may spend a while on its own start-up before its first sync. */
#define START_UP_FRAMES 2

void motion_init(struct motion *motion, struct judge *judge, const struct bounds *bounds,
                 const struct counter *counter)
{
    *motion = (struct motion){.judge = judge,
                              .bounds = bounds,
                              .counter = counter,
                              .rule = report_add_rule(judge->report, "syncs_running")};
}

void motion_begin(struct motion *motion, struct instant now)
{
    for (size_t i = 0; i < COUNT_OF(motion->since); i++)
        motion->since[i] = now;
}

void motion_change(struct motion *motion, uint32_t changed, struct instant now)
{
    motion->moved |= changed;
    for (enum pin pin = PIN_HSYNC; pin <= PIN_DE; pin++)
        if (changed & PIN_BIT(pin))
            motion->since[pin - PIN_HSYNC] = now;
}

/* In places. NAN if nothing says. */
static double longest_stay(const struct motion *motion, enum pin pin)
{
    const struct counter *counter = motion->counter;
    bool clocked = counter->setup.clocked;
    bool has_lines = motion->judge->rows[ROW_LINE_RATE].span_cycles > 0;
    double seen = has_lines ? counter->line_length : 0;
    double longest = clocked ? bounds_longest_line_clocks(motion->bounds, seen)
                             : bounds_longest_line_clocks(motion->bounds, 0) *
                                   bounds_longest_cycle_ps(motion->bounds);
    if (pin == PIN_HSYNC)
        return clocked ? fmax(longest, seen) + OVERRUN_CLOCKS : FROZEN_LINES * fmax(longest, seen);
    double lines = bounds_longest_frame_lines(motion->bounds, (double)motion->most_lines);
    return (fmax(lines, (double)motion->most_lines) + OVERRUN_LINES) * (has_lines ? seen : longest);
}

void motion_end(struct motion *motion, uint32_t level, struct instant now)
{
    const struct counter *counter = motion->counter;
    for (enum pin pin = PIN_HSYNC; pin <= PIN_DE; pin++) {
        struct instant since = motion->since[pin - PIN_HSYNC], stay = instant_between(since, now);
        if (!counter_has(counter, pin) ||
            !((double)counter_place(counter, stay) > longest_stay(motion, pin)))
            continue;
        trace_fail(&motion->judge->trace, motion->rule, since.time_ps,
                   "%s %s: it is %s for %s, which is more than a %s may take", pin_name(pin),
                   motion->moved & PIN_BIT(pin) ? "stops" : "never changes",
                   (level >> pin) & 1 ? "high" : "low",
                   quantity_format((double)stay.time_ps / PS_PER_S, UNIT_S).text,
                   pin == PIN_HSYNC ? "line" : "frame");
    }
    if ((motion->moved & counter->setup.pins) == counter->setup.pins)
        check_seen(motion->rule);
}

void motion_never_began(struct motion *motion, int64_t waited_ps, int64_t time_ps)
{
    struct sentence pins = {""};
    if (!((double)waited_ps > START_UP_FRAMES * bounds_longest_frame_ps(motion->bounds)))
        return;
    for (enum pin pin = PIN_HSYNC; pin <= PIN_DE; pin++)
        if (counter_has(motion->counter, pin))
            sentence_add(&pins, "%s%s", *pins.text ? " or " : "", pin_name(pin));
    trace_fail(&motion->judge->trace, motion->rule, time_ps,
               "%s pulse of %s in %s, which is more than %d frames may take",
               motion->counter->setup.clocked ? "the clock latches no" : "there is no", pins.text,
               quantity_format((double)waited_ps / PS_PER_S, UNIT_S).text, START_UP_FRAMES);
}
