#include <math.h>

#include "host/exchange/export.h"
#include "host/plan/plan.h"
#include "host/profile/axis.h"

#define UNBOUNDED 1e9

static const enum axis_part axis_parts[PART_COUNT] = {AXIS_ACTIVE, AXIS_FRONT, AXIS_SYNC,
                                                      AXIS_BACK};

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

static int take_counts(struct timing *timing, const struct profile *profile, enum row first,
                       const struct axis_plan *counts, bool force, struct error *err)
{
    bool line = first == ROW_H_TOTAL;
    struct axis axis = axis_open(UNBOUNDED);
    axis_prefer(&axis, AXIS_TOTAL, counts->total);
    axis_prefer(&axis, AXIS_ACTIVE, counts->active);
    axis_prefer(&axis, AXIS_START, counts->start);
    axis_prefer(&axis, AXIS_SYNC, counts->sync);
    for (enum axis_part part = 0; part < AXIS_PARTS; part++)
        if (judge(timing, profile, first + part, axis.low[part], force, err) < 0)
            return -1;
    for (enum part part = 0; part < PART_COUNT; part++)
        (line ? timing->h : timing->v)[part] =
            find_span(&axis, &profile->limits[first], part, !line && profile->interlaced);
    return 0;
}

/* The plan is forced, and judged here only on the rows that an export holds. */
static int find_timing(struct timing *timing, const struct profile *profile, bool force,
                       struct error *err)
{
    const struct limit *limits = profile->limits, *dotclk = &limits[ROW_DOTCLK];
    struct plan plan;
    if (plan_make(&plan, profile, &no_board, CORNER_TYP, true, NULL, err) < 0 ||
        take_counts(timing, profile, ROW_H_TOTAL, &plan.h, force, err) < 0 ||
        take_counts(timing, profile, ROW_V_TOTAL, &plan.v, force, err) < 0)
        return -1;
    double clock = plan.dotclk_hz;
    if (isnan(dotclk->asked) && isnan(limits[ROW_LINE_RATE].asked) &&
        isnan(limits[ROW_FRAME_RATE].asked) && !(fabs(clock - dotclk->typ) < 1))
        notes_add(&timing->warnings, "the profile has no typical dotclk that fits, so %s is taken",
                  quantity_format(clock, UNIT_HZ).text);
    if (judge(timing, profile, ROW_DOTCLK, clock, force, err) < 0 ||
        judge(timing, profile, ROW_LINE_RATE, clock / plan.h.total, force, err) < 0 ||
        judge(timing, profile, ROW_FRAME_RATE, plan.frame_hz, force, err) < 0)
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
