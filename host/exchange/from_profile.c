#include <math.h>

#include "host/exchange/export.h"
#include "host/profile/axis.h"

#define UNBOUNDED 1e9

static const enum axis_part axis_parts[PART_COUNT] = {AXIS_ACTIVE, AXIS_FRONT, AXIS_SYNC,
                                                      AXIS_BACK};

static double wanted(const struct limit *limit)
{
    return isnan(limit->asked) ? limit->typ : limit->asked;
}

static bool is_bounded(const struct limit *limit)
{
    return !isnan(limit->min) || !isnan(limit->max);
}

/* A limit that the axis already rules out is passed over. */
static void narrow_to_limits(struct axis *axis, const struct limit *rows, bool fields)
{
    for (int advisory = 0; advisory < 2; advisory++)
        for (enum axis_part part = 0; part < AXIS_PARTS; part++)
            if (rows[part].advisory == advisory)
                axis_narrow(axis, part, rows[part].min,
                            rows[part].max - (fields && part == AXIS_TOTAL));
}

/* How far a part can move while the other three stay typical. A sum's limits become the limits of
 * the porch that ends it, so a table with only a total or a blanking still gives a triplet. */
static struct span find_span(const struct axis *typical, const struct limit *rows, enum part part,
                             bool fields)
{
    enum axis_part own = axis_parts[part];
    double typ = typical->low[own];
    bool ends_sum = part == PART_BACK ? is_bounded(&rows[AXIS_START])
                                      : part == PART_FRONT && (is_bounded(&rows[AXIS_BLANK]) ||
                                                               is_bounded(&rows[AXIS_TOTAL]));
    if (!is_bounded(&rows[own]) && !ends_sum)
        return span_single(typ - rows[own].adjusted);
    struct axis range = axis_open(UNBOUNDED);
    for (enum part other = 0; other < PART_COUNT; other++)
        if (other != part)
            axis_prefer(&range, axis_parts[other], typical->low[axis_parts[other]]);
    narrow_to_limits(&range, rows, fields);
    double low = fmin(range.low[own], typ), high = fmax(range.high[own], typ);
    high = high > UNBOUNDED / 2 ? typ : high;
    if (low == high)
        return span_single(typ - rows[own].adjusted);
    typ -= rows[own].adjusted;
    return (struct span){fmin(low, typ), typ, fmax(high, typ)};
}

/* `total` is NAN, or what the requested rates call for. */
static int solve_axis(struct axis *axis, const struct profile *profile, enum row first,
                      double total, struct error *err)
{
    const struct limit *rows = &profile->limits[first], *active = &rows[AXIS_ACTIVE];
    bool line = first == ROW_H_TOTAL;
    *axis = axis_open(UNBOUNDED);
    axis_narrow(axis, AXIS_SYNC, 1, NAN);
    axis_prefer(axis, AXIS_ACTIVE,
                isnan(wanted(active)) ? fmax(active->min, active->max) : wanted(active));
    for (enum axis_part part = 0; part < AXIS_PARTS; part++)
        if (!axis_narrow(axis, part, rows[part].asked, rows[part].asked))
            return FAIL(err, STATUS_LIMIT, "%s cannot be %.0f with this size and these requests",
                        row_name(first + part), rows[part].asked);
    narrow_to_limits(axis, rows, !line && profile->interlaced);
    axis_prefer(axis, AXIS_TOTAL, total);
    axis_complete(axis, rows, line);
    return 0;
}

/* A request comes first, then a typical value; a clock with neither gets a usual frame rate. */
static double choose_clock(struct timing *timing, const struct limit *limits,
                           const double clocks[3])
{
    static const enum row rates[] = {ROW_DOTCLK, ROW_LINE_RATE, ROW_FRAME_RATE};
    for (size_t i = 0; i < COUNT_OF(rates); i++)
        if (!isnan(limits[rates[i]].asked))
            return limits[rates[i]].asked * clocks[i];
    double clock = NAN;
    for (size_t i = 0; i < COUNT_OF(rates) && isnan(clock); i++)
        clock = limits[rates[i]].typ * clocks[i];
    if (isnan(clock))
        clock = ASSUMED_FRAME_RATE * clocks[2];
    for (size_t i = 0; i < COUNT_OF(rates); i++)
        if (!limits[rates[i]].advisory)
            clock = fmin(fmax(clock, ceil(limits[rates[i]].min * clocks[i])),
                         floor(limits[rates[i]].max * clocks[i]));
    if (fabs(clock - limits[ROW_DOTCLK].typ) >= 1 || isnan(limits[ROW_DOTCLK].typ))
        notes_add(&timing->warnings, "the profile has no typical dotclk that fits, so %s is taken",
                  quantity_format(clock, UNIT_HZ).text);
    return clock;
}

static int judge(struct timing *timing, const struct profile *profile, enum row row, double value,
                 bool force, struct error *err)
{
    const struct limit *limit = &profile->limits[row];
    if (limit_allows(limit, value, value))
        return 0;
    bool low = value < limit->min;
    error_set(err, STATUS_LIMIT, "%s would be %s, %s of %s", row_name(row),
              quantity_format(value, limit->unit).text,
              low ? "below its minimum" : "above its maximum",
              quantity_format(low ? limit->min : limit->max, limit->unit).text);
    if (!force && !limit->advisory)
        return -1;
    notes_add(&timing->warnings, "%s", err->message);
    return 0;
}

static int find_counts(struct timing *timing, const struct profile *profile, enum row first,
                       double total, bool force, struct error *err)
{
    struct axis axis;
    bool line = first == ROW_H_TOTAL;
    if (solve_axis(&axis, profile, first, total, err) < 0)
        return -1;
    for (enum axis_part part = 0; part < AXIS_PARTS; part++)
        if (judge(timing, profile, first + part, axis.low[part], force, err) < 0)
            return -1;
    for (enum part part = 0; part < PART_COUNT; part++)
        (line ? timing->h : timing->v)[part] =
            find_span(&axis, &profile->limits[first], part, !line && profile->interlaced);
    return 0;
}

static int find_timing(struct timing *timing, const struct profile *profile, bool force,
                       struct error *err)
{
    const struct limit *limits = profile->limits, *dotclk = &limits[ROW_DOTCLK];
    /* Two requested rates fix the total between them. */
    double line_rate = limits[ROW_LINE_RATE].asked;
    if (find_counts(timing, profile, ROW_H_TOTAL, dotclk->asked / line_rate, force, err) < 0)
        return -1;
    double line = timing_total(timing->h);
    line_rate = isnan(dotclk->asked) ? line_rate : dotclk->asked / line;
    if (find_counts(timing, profile, ROW_V_TOTAL, line_rate / limits[ROW_FRAME_RATE].asked, force,
                    err) < 0)
        return -1;
    double frame = timing_frame_clocks(timing);
    double clock = choose_clock(timing, limits, (const double[]){1, line, frame});
    if (judge(timing, profile, ROW_DOTCLK, clock, force, err) < 0 ||
        judge(timing, profile, ROW_LINE_RATE, clock / line, force, err) < 0 ||
        judge(timing, profile, ROW_FRAME_RATE, clock / frame, force, err) < 0)
        return -1;
    clock = round(clock);
    timing->clock = span_single(clock);
    if (is_bounded(dotclk) && dotclk->min != dotclk->max)
        timing->clock = (struct span){fmin(ceil(dotclk->min - 1e-3), clock), clock,
                                      fmax(floor(dotclk->max + 1e-3), clock)};
    return 0;
}

int export_timing(struct timing *timing, const struct profile *profile, bool force,
                  struct error *err)
{
    timing_clear(timing);
    if (profile->bus != BUS_RGB)
        return FAIL(err, STATUS_USAGE,
                    "%s takes commands and keeps its own picture, so it has no dot clock or "
                    "porches to export; 'dotclk plan' gives its strobe timing",
                    profile->id);
    if (profile->format == FORMAT_BT656)
        return FAIL(err, STATUS_USAGE,
                    "%s:%s is BT.656, whose syncs are codes in the data, which none of these "
                    "formats describes; export a mode that has sync pins",
                    profile->id, profile->mode);
    snprintf(timing->name, sizeof timing->name, "%s", *profile->name ? profile->name : "a panel");
    timing->interlaced = profile->interlaced;
    timing->pins[SIGNAL_HSYNC] = profile->hsync;
    timing->pins[SIGNAL_VSYNC] = profile->vsync;
    timing->pins[SIGNAL_DE] = profile->de;
    timing->latch = profile->latch_falling ? LATCH_FALLING : LATCH_RISING;
    timing->data_bits = profile->data_bits;
    timing->channel_order = profile->channel_order;
    if (profile_clocks_per_pixel(profile) > 1)
        notes_add(&timing->warnings,
                  "this mode takes %u clocks a pixel; the line is counted in clocks, not pixels",
                  profile_clocks_per_pixel(profile));
    if (profile->sequences[SEQUENCE_INIT].count)
        notes_add(&timing->warnings, "the profile's init table is not exported");
    return find_timing(timing, profile, force, err);
}
