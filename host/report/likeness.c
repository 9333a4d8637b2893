#include "host/report/likeness.h"

#include <math.h>
#include <string.h>

#include "host/profile/axis.h"

#define UNBOUNDED 1e9

/* A size or a total is near within this share of what the profile allows. A limit may be open at
 * one end, so it must also be within the second share of the typical value. */
#define NEAR_ALLOWED 0.05
#define NEAR_TYPICAL 0.5

/* An error in a size or a total counts for more than one in a porch or the clock. */
#define SIZE_WEIGHT 20.0

struct range {
    double low, typical, high;
};

static bool is_size(enum row row)
{
    return row == ROW_H_TOTAL || row == ROW_H_ACTIVE || row == ROW_V_TOTAL || row == ROW_V_ACTIVE;
}

/* NULL unless the row has a usual value. */
static const struct check *find_measured(const struct report *report, enum row row)
{
    for (const struct check *check = report->checks; check < report->checks + report->check_count;
         check++)
        if (!isnan(check->mean) && strcmp(check->name, row_name(row)) == 0)
            return check;
    return NULL;
}

bool report_has_raster(const struct report *report)
{
    return find_measured(report, ROW_H_TOTAL) &&
           (find_measured(report, ROW_V_TOTAL) || find_measured(report, ROW_V_ACTIVE));
}

static struct range stated_range(const struct limit *limit, double tolerance)
{
    if (limit->target)
        return (struct range){limit->typ * (1 - tolerance), limit->typ,
                              limit->typ * (1 + tolerance)};
    return (struct range){fmax(limit->min, 0), limit->typ, fmin(limit->max, INFINITY)};
}

/* Fills in the seven rows of a line or a frame, with what follows from the sums between them. */
static void set_axis(struct range *ranges, const struct profile *profile, enum row first)
{
    const struct limit *rows = &profile->limits[first];
    struct axis allowed = axis_open(UNBOUNDED);
    for (enum axis_part part = 0; part < AXIS_PARTS; part++) {
        struct range stated = stated_range(&rows[part], 0);
        axis_narrow(&allowed, part, stated.low, stated.high);
    }
    struct axis typical = allowed;
    axis_complete(&typical, rows, first == ROW_H_TOTAL);
    for (enum axis_part part = 0; part < AXIS_PARTS; part++)
        ranges[first + part] =
            (struct range){allowed.low[part], typical.low[part], allowed.high[part]};
}

static struct range divided(struct range a, struct range b)
{
    return (struct range){a.low / b.high, a.typical / b.typical, a.high / b.low};
}

/* With no clock to count, a row is measured as a time. */
static struct range as_time(const struct range *ranges, enum row row)
{
    struct range line_rate = divided(ranges[ROW_DOTCLK], ranges[ROW_H_TOTAL]);
    return divided(ranges[row], row_unit(row) == UNIT_CLK ? ranges[ROW_DOTCLK] : line_rate);
}

/* From 0 for equal values to 1. */
static double share_apart(double a, double b)
{
    return a == b || isnan(b) ? 0 : fmin(fabs(a - b) / fmax(a, b), 1);
}

/* Adds to the cost, and returns whether the value is near the range. */
static bool compare_row(struct likeness *likeness, enum row row, const struct check *check,
                        struct range range, bool is_target)
{
    double value = check->mean, allowed = fmin(fmax(value, range.low), range.high);
    double error = share_apart(value, allowed), from_typical = share_apart(value, range.typical);
    /* The mean of a rate is far finer than one sample, but that of a pulse need not be. */
    double slack = value * 1e-9 + (check->unit == UNIT_S ? check->uncertainty : 0);
    bool differs = fabs(value - allowed) > slack;
    likeness->rows[row] = (struct row_likeness){differs ? DIFFERS : AGREES, check->unit, value,
                                                is_target ? range.typical : allowed};
    likeness->unusualness = fmax(likeness->unusualness, from_typical);
    if (differs)
        likeness->cost += 1 + error * (is_size(row) ? SIZE_WEIGHT : 1);
    return error <= NEAR_ALLOWED && from_typical <= NEAR_TYPICAL;
}

static void compare_pins(struct likeness *likeness, const struct report *report,
                         const struct profile *profile)
{
    const enum pin_use measured[] = {report->hsync, report->vsync, report->de};
    const enum pin_use expected[] = {profile->hsync, profile->vsync, profile->de};
    for (unsigned i = 0; i < LIKENESS_PINS; i++) {
        /* In BT.656, what was measured as DE is the timing codes' active video. */
        bool is_stand_in = PIN_HSYNC + i == PIN_DE && profile->format == FORMAT_BT656;
        if (is_stand_in || !(report->signals.present & PIN_BIT(PIN_HSYNC + i)))
            continue;
        bool differs = measured[i] != expected[i];
        likeness->pins[i] =
            (struct pin_likeness){differs ? DIFFERS : AGREES, measured[i], expected[i]};
        likeness->cost += differs;
    }
}

/* Only what the profile states is compared, since the other rows would repeat its differences. The
 * totals are the exception: with no DE they are most of what can be measured. */
static bool is_compared(const struct profile *profile, enum row row)
{
    if (row == ROW_V_ACTIVE && profile->format == FORMAT_BT656)
        return false; /* the codes mark more lines as active than a panel shows */
    bool is_pulse_shape = row > ROW_DOTCLK && row < ROW_H_TOTAL;
    const struct limit *limit = &profile->limits[row];
    return is_size(row) ||
           (!is_pulse_shape && (limit->target || !isnan(limit->min) || !isnan(limit->max)));
}

/* With no clock, lines of many panels take the same time, and only the pulses tell them apart. So a
 * pulse that has only a typical width gets a range round that. Returns whether the row is one. */
static bool hold_to_typical(struct range *ranges, const struct report *report,
                            const struct profile *profile, enum row row)
{
    const struct check *line = find_measured(report, ROW_H_TOTAL);
    double typical = profile->limits[row].typ;
    if ((row != ROW_H_SYNC && row != ROW_V_SYNC) || !line || line->unit != UNIT_S || isnan(typical))
        return false;
    ranges[row] =
        (struct range){typical * (1 - NEAR_TYPICAL), typical, typical * (1 + NEAR_TYPICAL)};
    return true;
}

struct likeness likeness_of(const struct report *report, const struct profile *profile)
{
    struct range ranges[LIKENESS_ROWS];
    for (enum row row = 0; row < LIKENESS_ROWS; row++)
        ranges[row] = stated_range(&profile->limits[row], profile->clock_tolerance);
    set_axis(ranges, profile, ROW_H_TOTAL);
    set_axis(ranges, profile, ROW_V_TOTAL);

    struct likeness likeness = {.is_near = report_has_raster(report)};
    for (enum row row = 0; row < LIKENESS_ROWS; row++) {
        const struct check *check = find_measured(report, row);
        if (!is_compared(profile, row) && !(check && hold_to_typical(ranges, report, profile, row)))
            continue;
        likeness.rows[row].agreement = NOT_MEASURED;
        if (!check)
            continue;
        struct range range = check->unit == UNIT_S ? as_time(ranges, row) : ranges[row];
        bool is_exact = profile->limits[row].target || ranges[row].low == ranges[row].high;
        bool is_near = compare_row(&likeness, row, check, range, is_exact);
        /* A total with no upper limit would fit any raster that is larger. */
        if (ranges[row].high > UNBOUNDED / 2)
            is_near &= share_apart(check->mean, range.typical) <= NEAR_ALLOWED;
        likeness.is_near &= is_near || !is_size(row);
    }
    /* A picture of the same size is near, however much blanking surrounds it. */
    likeness.is_near |= likeness.rows[ROW_H_ACTIVE].agreement == AGREES &&
                        likeness.rows[ROW_V_ACTIVE].agreement == AGREES;
    compare_pins(&likeness, report, profile);
    return likeness;
}
