#include "sim/check/video/unclocked.h"

#include <math.h>

/* A time that is less than this many clocks from a count may be that count: a source's clock may
 * jitter, and a profile that was measured without one is rounded. */
#define CLOCKS_OF_GRACE 0.6

static struct interval divide(struct interval a, struct interval b)
{
    return (struct interval){a.low / b.high, a.high / fmax(b.low, 1)};
}

static void limit_rate(struct judge *judge, enum row row, struct interval rate)
{
    const struct limit *limit = &judge->profile->limits[row];
    struct gauge *gauge = &judge->rows[row];
    if (limit->advisory)
        return;
    if (isnan(gauge->check->min) && rate.low > 0)
        gauge->check->min = rate.low;
    if (isnan(gauge->check->max) && isfinite(rate.high))
        gauge->check->max = rate.high;
    if (!limit_is_given(limit))
        gauge->judged_on_mean = judge->profile->limits[ROW_DOTCLK].target;
}

void unclocked_limit_rates(struct judge *judge, const struct bounds *bounds)
{
    struct interval line_hz = divide(bounds->clock_hz, bounds->line_clocks);
    limit_rate(judge, ROW_LINE_RATE, line_hz);
    limit_rate(judge, ROW_FRAME_RATE, divide(line_hz, bounds->frame_lines));
}

void unclocked_explain_rates(struct judge *judge)
{
    static const enum row rates[] = {ROW_LINE_RATE, ROW_FRAME_RATE};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        const struct limit *limit = &judge->profile->limits[rates[i]];
        struct check *broken = judge_broken(judge, rates[i]);
        if (broken && !limit->target &&
            limit_allows(limit, broken->measured_min, broken->measured_max))
            check_hint(broken, "no clock is captured, so this limit follows from the profile's "
                               "dotclk and totals");
    }
}

struct interval unclocked_cycle_ps(const struct judge *judge, const struct bounds *bounds)
{
    const struct gauge *lines = &judge->rows[ROW_LINE_RATE];
    struct interval allowed = {PS_PER_S / bounds->clock_hz.high, PS_PER_S / bounds->clock_hz.low};
    if (lines->span_cycles == 0)
        return allowed;
    double error_ps = (double)lines->resolution_ps * (double)lines->span_runs + ROUNDING_PS;
    struct interval span_ps = {(double)lines->span_ps - error_ps,
                               (double)lines->span_ps + error_ps};
    struct interval fitting = divide(span_ps, bounds->line_clocks);
    fitting.low = fmax(fitting.low / (double)lines->span_cycles, allowed.low);
    fitting.high = fmin(fitting.high / (double)lines->span_cycles, allowed.high);
    return fitting.low <= fitting.high ? fitting : allowed;
}

static double error_ps(const struct judge *judge)
{
    return (double)judge->options.source.resolution_ps + ROUNDING_PS;
}

/* The grace is not added to a range of clock rates that is already wider than it. */
static bool is_under(double length_ps, double clocks, struct interval cycle_ps)
{
    double middle_ps = (cycle_ps.low + cycle_ps.high) / 2;
    return clocks > CLOCKS_OF_GRACE && length_ps < clocks * cycle_ps.low &&
           length_ps < (clocks - CLOCKS_OF_GRACE) * middle_ps;
}

static bool is_over(double length_ps, double clocks, struct interval cycle_ps)
{
    double middle_ps = (cycle_ps.low + cycle_ps.high) / 2;
    return !(length_ps <= clocks * cycle_ps.high) &&
           length_ps > (clocks + CLOCKS_OF_GRACE) * middle_ps;
}

bool unclocked_may_be(const struct judge *judge, const struct bounds *bounds, int64_t length_ps,
                      int64_t clocks)
{
    struct interval cycle = unclocked_cycle_ps(judge, bounds);
    return !is_under((double)length_ps + error_ps(judge), (double)clocks, cycle) &&
           !is_over((double)length_ps - error_ps(judge), (double)clocks, cycle);
}

void unclocked_add(struct judge *judge, const struct bounds *bounds, enum row row,
                   int64_t length_ps, bool at_least, int64_t time_ps)
{
    struct gauge *gauge = &judge->rows[row];
    if (!gauge->check)
        return;
    struct interval cycle = unclocked_cycle_ps(judge, bounds);
    struct interval count = {gauge->check->min, gauge->check->max};
    double length = (double)length_ps;
    bool is_short = !at_least && is_under(length + error_ps(judge), count.low, cycle);
    bool is_long = is_over(length - error_ps(judge), count.high, cycle);
    if (!is_short && !is_long)
        return;
    double limit = is_short ? count.low : count.high;
    if (trace_flag(
            &judge->trace, gauge->check, gauge->when_broken, time_ps,
            "it takes %s%s, but %s take at %s %s", at_least ? "at least " : "",
            quantity_format(fmax(length, 0) / PS_PER_S, UNIT_S).text,
            quantity_format(limit, UNIT_CLK).text, is_short ? "least" : "most",
            quantity_format(limit * (is_short ? cycle.low : cycle.high) / PS_PER_S, UNIT_S).text))
        check_hint(gauge->check, "no clock is captured, so the row is judged by its time");
}
