#include "sim/check/video/bounds.h"

#include <math.h>

#include "sim/check/judge.h"

/* More than any count that a profile can state. */
#define UNBOUNDED 1e9

/* How far beyond its usual length a line or frame with no limit may run. */
#define LINE_ALLOWANCE 4
#define FRAME_ALLOWANCE 2

struct interval bounds_of_row(const struct profile *profile, enum row row)
{
    const struct limit *limit = &profile->limits[row];
    double tolerance = limit->unit == UNIT_HZ ? profile->clock_tolerance : 0;
    if (limit->target)
        return (struct interval){limit->typ * (1 - tolerance), limit->typ * (1 + tolerance)};
    return (struct interval){fmax(limit->min, 0), fmin(limit->max, INFINITY)};
}

static struct interval binding(const struct profile *profile, enum row row)
{
    return profile->limits[row].advisory ? (struct interval){0, INFINITY}
                                         : bounds_of_row(profile, row);
}

/* Returns the range of the total, and leaves `axis` at its usual values. */
static struct interval solve(struct axis *axis, const struct profile *profile, enum row first)
{
    *axis = axis_open(UNBOUNDED);
    for (enum axis_part part = 0; part < AXIS_PARTS; part++) {
        struct interval allowed = binding(profile, first + part);
        axis_narrow(axis, part, allowed.low, allowed.high);
    }
    double high = axis->high[AXIS_TOTAL];
    struct interval total = {axis->low[AXIS_TOTAL], high < UNBOUNDED / 2 ? high : INFINITY};
    axis_complete(axis, &profile->limits[first], first == ROW_H_TOTAL);
    return total;
}

struct bounds bounds_from_profile(const struct profile *profile)
{
    struct axis line, frame;
    struct bounds bounds = {
        .clock_hz = binding(profile, ROW_DOTCLK),
        .line_clocks = solve(&line, profile, ROW_H_TOTAL),
        .frame_lines = solve(&frame, profile, ROW_V_TOTAL),
        .usual_hz = nominal_value(profile, ROW_DOTCLK),
    };
    if (isnan(bounds.usual_hz))
        bounds.usual_hz = profile->limits[ROW_DOTCLK].max;
    bounds.usual_line_clocks = line.low[AXIS_TOTAL];
    bounds.usual_frame_lines = frame.low[AXIS_TOTAL];
    bounds.picture_middle =
        (line.low[AXIS_START] + line.low[AXIS_ACTIVE] / 2) / fmax(line.low[AXIS_TOTAL], 1);
    return bounds;
}

double bounds_longest_line_clocks(const struct bounds *bounds, double seen)
{
    return isinf(bounds->line_clocks.high) ? LINE_ALLOWANCE * fmax(bounds->usual_line_clocks, seen)
                                           : bounds->line_clocks.high;
}

double bounds_longest_frame_lines(const struct bounds *bounds, double seen)
{
    return isinf(bounds->frame_lines.high) ? FRAME_ALLOWANCE * fmax(bounds->usual_frame_lines, seen)
                                           : bounds->frame_lines.high;
}

double bounds_longest_cycle_ps(const struct bounds *bounds)
{
    return PS_PER_S / (bounds->clock_hz.low > 0 ? bounds->clock_hz.low : bounds->usual_hz);
}

double bounds_longest_frame_ps(const struct bounds *bounds)
{
    return bounds_longest_cycle_ps(bounds) * bounds_longest_line_clocks(bounds, 0) *
           bounds_longest_frame_lines(bounds, 0);
}
