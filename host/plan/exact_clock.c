/* A steady dot clock of any rate, with an even duty. The other pins change on the edge that the
 * panel does not latch on, so every setup and hold time is half a period. */
#include <math.h>

#include "host/plan/clock_rows.h"
#include "host/plan/no_board.h"

#define EVEN_DUTY 0.5

static const enum row sync_rates[] = {ROW_LINE_RATE, ROW_FRAME_RATE};

/* The rates that the limits leave. fmin() and fmax() pass over a bound that is NAN. */
struct window {
    double low, high;
};

static void narrow(struct window *window, double low, double high)
{
    window->low = fmax(window->low, low);
    window->high = fmin(window->high, high);
}

static struct window legal_rates(const struct job *job, enum clock_rules rules)
{
    struct window window = {0, INFINITY};
    for (size_t i = 0; i < CYCLE_ROW_COUNT && rules != RULES_NONE; i++) {
        const struct limit *limit = &job->limits[cycle_rows[i]];
        /* No rate mends the duty, so that row is left to fail by itself. */
        if (!limit_binds(limit, rules) || !pin_moves(job->profile, cycle_rows[i]) ||
            cycle_rows[i] == ROW_DOTCLK_DUTY)
            continue;
        if (cycle_rows[i] == ROW_DOTCLK)
            narrow(&window, limit->min, limit->max);
        else
            narrow(&window, EVEN_DUTY / limit->max, limit->min > 0 ? EVEN_DUTY / limit->min : NAN);
    }
    for (size_t i = 0; i < COUNT_OF(sync_rates) && rules < RULES_EACH_CYCLE; i++) {
        const struct limit *limit = &job->limits[sync_rates[i]];
        double clocks[2];
        clocks_between_syncs(job, sync_rates[i], clocks);
        if (limit_binds(limit, rules))
            narrow(&window, limit->min * clocks[1], limit->max * clocks[0]);
    }
    return window;
}

bool exact_clock_choose(const struct job *job, double hz, enum clock_rules rules,
                        struct clock_plan *clock)
{
    struct window window = legal_rates(job, rules);
    const struct limit legal = {.min = window.low, .max = window.high};
    if (!limit_allows(&legal, hz, hz)) {
        /* A whole number of hertz stays legal when it is written down. */
        double whole = hz < window.low ? ceil(window.low) : floor(window.high);
        hz = limit_allows(&legal, whole, whole) ? whole
             : hz < window.low                  ? window.low
                                                : window.high;
    }
    if (!limit_allows(&legal, hz, hz) || !(hz > 0) || isinf(hz))
        return false;
    *clock = (struct clock_plan){.exact_hz = hz};
    return true;
}

void exact_clock_predict(struct job *job)
{
    double hz = job->plan.dotclk_hz = job->plan.clock.exact_hz;
    job->plan.frame_hz = hz / clocks_per_frame(job);
    for (size_t i = 0; i < CYCLE_ROW_COUNT; i++)
        if (pin_moves(job->profile, cycle_rows[i]))
            job_set_outcome(job, cycle_rows[i], EVEN_DUTY / hz);
    job_set_outcome(job, ROW_DOTCLK_DUTY, EVEN_DUTY);
    job->outcomes[ROW_DOTCLK] = (struct outcome){hz, hz, hz};
    for (size_t i = 0; i < COUNT_OF(sync_rates); i++) {
        double clocks[2];
        clocks_between_syncs(job, sync_rates[i], clocks);
        job->outcomes[sync_rates[i]] =
            (struct outcome){hz / clocks[1], hz / clocks[0],
                             sync_rates[i] == ROW_FRAME_RATE ? job->plan.frame_hz : hz / clocks[0]};
    }
    notes_add(&job->remarks,
              "with no board, dotclk is steady with an even duty, and data changes on its %s edge",
              job->profile->latch_falling ? "rising" : "falling");
}
