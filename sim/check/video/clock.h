/* Times every cycle of the dot clock, from one rising edge to the next. */
#ifndef DOTCLK_CHECK_VIDEO_CLOCK_H
#define DOTCLK_CHECK_VIDEO_CLOCK_H

#include "sim/check/judge.h"

/* Cycles in each average that is judged. */
#define CLOCK_SPAN_CYCLES 256

/* Duty is kept in fixed point, so that a cycle needs no division. Longer cycles would overflow. */
#define CLOCK_DUTY_ONE (INT64_C(1) << 24)
#define CLOCK_LONGEST_PS (INT64_C(1) << 38)

struct clock_meter {
    struct judge *judge;
    struct check *running;
    int64_t rose_ps, fell_ps;
    int64_t period_ps; /* of the last cycle; 0 if there was none */
    int64_t usual_ps;  /* a longer cycle is looked at as a possible stop */
    int64_t stop_ps;   /* the last cycle's length, if it may have been a stop */
    int64_t quiet_duty_min, quiet_duty_max;
    int64_t span_start_ps, span_cycles;
};

void clock_init(struct clock_meter *clock, struct judge *judge);

/* The signals have stopped. The next edge begins anew. */
void clock_stop(struct clock_meter *clock);

void clock_fall(struct clock_meter *clock, int64_t time_ps);
void clock_rise(struct clock_meter *clock, int64_t time_ps);

static inline bool clock_duty_is_quiet(const struct clock_meter *clock, int64_t high_ps,
                                       int64_t period_ps)
{
    return high_ps * CLOCK_DUTY_ONE >= clock->quiet_duty_min * period_ps &&
           high_ps * CLOCK_DUTY_ONE <= clock->quiet_duty_max * period_ps;
}

#endif
