#include "sim/check/video/clock.h"

#include <math.h>

void clock_init(struct clock_meter *clock, struct judge *judge)
{
    bool is_derived = judge->options.source.clock_is_derived;
    *clock = (struct clock_meter){
        .judge = judge,
        .running = report_add_rule(judge->report, "clock_running"),
        .rose_ps = NEVER,
        .quiet_duty_min = is_derived ? 0 : CLOCK_DUTY_ONE,
        .quiet_duty_max = is_derived ? CLOCK_DUTY_ONE : 0,
    };
}

/* Follows the clock down to a faster rate, too, so that a stop is judged against that. */
static void end_span(struct clock_meter *clock)
{
    gauge_add_span(&clock->judge->rows[ROW_DOTCLK], clock->span_start_ps, clock->rose_ps,
                   clock->span_cycles);
    clock->span_start_ps = clock->rose_ps;
    clock->span_cycles = 0;
    clock->usual_ps = 0;
}

void clock_stop(struct clock_meter *clock)
{
    if (clock->span_cycles > 0)
        end_span(clock);
    clock->rose_ps = NEVER;
    clock->period_ps = clock->usual_ps = clock->stop_ps = 0;
}

/* A clock that slows down and stays slow has not stopped, so a long cycle waits for the next. */
static void note_unusual(struct clock_meter *clock, int64_t period_ps, int64_t time_ps)
{
    int64_t resolution_ps = clock->judge->options.source.resolution_ps;
    check_seen(clock->running);
    if (cycle_is_a_stop(clock->stop_ps, period_ps, resolution_ps))
        trace_fail(&clock->judge->trace, clock->running, time_ps - period_ps - clock->stop_ps,
                   "the clock stops for %s",
                   quantity_format((double)clock->stop_ps / PS_PER_S, UNIT_S).text);
    bool is_long =
        clock->period_ps > 0 && cycle_is_a_stop(period_ps, clock->period_ps, resolution_ps);
    clock->stop_ps = is_long ? period_ps : 0;
    clock->usual_ps = is_long || period_ps >= CLOCK_LONGEST_PS / 2 ? 0 : 2 * period_ps;
}

static void note_duty(struct clock_meter *clock, int64_t high_ps, int64_t period_ps,
                      int64_t time_ps)
{
    struct gauge *gauge = &clock->judge->rows[ROW_DOTCLK_DUTY];
    double period = (double)period_ps, duty = (double)high_ps / period;
    if (gauge_add_value(gauge, duty, (double)gauge->resolution_ps / period, ROUNDING_PS / period,
                        time_ps) == gauge->when_broken)
        return;
    int64_t below = (int64_t)floor(duty * CLOCK_DUTY_ONE);
    if (below < clock->quiet_duty_min)
        clock->quiet_duty_min = below;
    if (below + 1 > clock->quiet_duty_max)
        clock->quiet_duty_max = below + 1;
}

/* A pause that the profile allows is no cycle, so the clock begins anew after it. */
static void skip_pause(struct clock_meter *clock, int64_t time_ps)
{
    if (clock->judge->profile->clock_gaps == CLOCK_GAPS_PAUSES && clock->period_ps > 0 &&
        cycle_is_a_stop(time_ps - clock->rose_ps, clock->period_ps,
                        clock->judge->options.source.resolution_ps))
        clock_stop(clock);
}

void clock_fall(struct clock_meter *clock, int64_t time_ps)
{
    skip_pause(clock, time_ps);
    if (clock->rose_ps != NEVER)
        judge_add(clock->judge, ROW_DOTCLK_HIGH, time_ps - clock->rose_ps, time_ps);
    clock->fell_ps = time_ps;
}

void clock_rise(struct clock_meter *clock, int64_t time_ps)
{
    skip_pause(clock, time_ps);
    int64_t rose_ps = clock->rose_ps;
    clock->rose_ps = time_ps;
    if (rose_ps == NEVER) {
        clock->span_start_ps = time_ps;
        return;
    }
    int64_t period_ps = time_ps - rose_ps, high_ps = clock->fell_ps - rose_ps;
    judge_add(clock->judge, ROW_DOTCLK, period_ps, time_ps);
    judge_add(clock->judge, ROW_DOTCLK_LOW, period_ps - high_ps, time_ps);
    if (period_ps >= CLOCK_LONGEST_PS || !clock_duty_is_quiet(clock, high_ps, period_ps))
        note_duty(clock, high_ps, period_ps, time_ps);
    if (period_ps > clock->usual_ps)
        note_unusual(clock, period_ps, time_ps);
    clock->period_ps = period_ps;
    if (++clock->span_cycles == CLOCK_SPAN_CYCLES)
        end_span(clock);
}
