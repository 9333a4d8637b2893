#include <math.h>
#include <string.h>

#include "host/base/text.h"
#include "host/profile/axis.h"
#include "host/profile/read/validate.h"

#define UNBOUNDED 1e9

struct range_text {
    char text[96];
};

static struct range_text describe(double low, double high, enum unit unit)
{
    struct range_text range;
    struct quantity_text from = quantity_format(low, unit), to = quantity_format(high, unit);
    if (low == high)
        snprintf(range.text, sizeof range.text, "%s", from.text);
    else if (isnan(high) || (unit != UNIT_HZ && high > UNBOUNDED / 2) || isinf(high))
        snprintf(range.text, sizeof range.text, "at least %s", from.text);
    else if (!(low > 0))
        snprintf(range.text, sizeof range.text, "at most %s", to.text);
    else
        snprintf(range.text, sizeof range.text, "%s to %s", from.text, to.text);
    return range;
}

static bool binds(const struct limit *limit)
{
    return !limit->advisory && (!isnan(limit->min) || !isnan(limit->max));
}

static int contradict(const struct profile *profile, enum row row, const char *others, double low,
                      double high, struct error *err)
{
    const struct limit *limit = &profile->limits[row];
    return FAIL(err, STATUS_USAGE,
                "the table contradicts itself: %s must be %s, but the limits of %s make it %s",
                row_name(row), describe(limit->min, limit->max, limit->unit).text, others,
                describe(low, high, limit->unit).text);
}

/* A source can say 0 where it means "no sync", but a pulse is at least 1 long. */
static void widen_zero_sync(struct limit rows[AXIS_PARTS], enum row first, struct notes *warnings)
{
    struct limit *sync = &rows[AXIS_SYNC], *back = &rows[AXIS_BACK], *front = &rows[AXIS_FRONT];
    if (sync->typ != 0 && sync->max != 0)
        return;
    notes_add(warnings, "%s is 0, which is no pulse; 1 is used", row_name(first + AXIS_SYNC));
    sync->adjusted = sync->typ == 0;
    sync->typ = 1;
    sync->max = sync->max == 0 ? 1 : sync->max;
    struct limit *porch = back->typ >= 1 ? back : front;
    if (porch->typ >= 1) { /* keeps the total */
        porch->typ--;
        porch->adjusted = -1;
        porch->min = porch->min > porch->typ ? porch->typ : porch->min;
    }
}

static const enum axis_part leaves_first[] = {AXIS_ACTIVE, AXIS_SYNC,  AXIS_BACK, AXIS_START,
                                              AXIS_FRONT,  AXIS_BLANK, AXIS_TOTAL};

static void warn_of_typical_sums(const struct limit rows[AXIS_PARTS], enum row first,
                                 struct notes *warnings)
{
    struct axis axis = axis_open(UNBOUNDED);
    for (size_t i = 0; i < AXIS_PARTS; i++) {
        enum axis_part part = leaves_first[i];
        if (!axis_narrow(&axis, part, rows[part].typ, rows[part].typ))
            notes_add(warnings,
                      "the typical values do not add up: %s is %.0f, but the other rows make it "
                      "%s; a back porch that includes the sync pulse is %s",
                      row_name(first + part), rows[part].typ,
                      describe(axis.low[part], axis.high[part], rows[part].unit).text,
                      row_name(first + AXIS_START));
    }
}

static int check_axis(struct axis *axis, struct profile *profile, enum row first,
                      struct notes *warnings, struct error *err)
{
    struct limit *rows = &profile->limits[first];
    char others[128] = "";
    widen_zero_sync(rows, first, warnings);
    *axis = axis_open(UNBOUNDED);
    for (size_t i = 0; i < AXIS_PARTS; i++) {
        enum axis_part part = leaves_first[i];
        if (!binds(&rows[part]))
            continue;
        if (axis_narrow(axis, part, rows[part].min, rows[part].max)) {
            text_append(others, sizeof others, "%s%s", *others ? ", " : "", row_name(first + part));
            continue;
        }
        contradict(profile, first + part, others, axis->low[part], axis->high[part], err);
        if (binds(&rows[AXIS_BACK]) && !(rows[part].min > axis->high[part])) {
            error_append(err, "; if the datasheet's back porch includes the sync pulse, it is %s",
                         row_name(first + AXIS_START));
        }
        return -1;
    }
    warn_of_typical_sums(rows, first, warnings);
    return 0;
}

/* Narrows `rate`, a range, by its row's limits. */
static int check_rate(const struct profile *profile, enum row row, double rate[2],
                      const char *others, struct error *err)
{
    const struct limit *limit = &profile->limits[row];
    if (limit->max == 0)
        return FAIL(err, STATUS_USAGE, "%s has a max of 0; a blank is a dash", row_name(row));
    if (!binds(limit))
        return 0;
    if (!limit_allows(limit, rate[1], rate[0]))
        return contradict(profile, row, others, rate[0], rate[1], err);
    rate[0] = fmax(rate[0], limit->min);
    rate[1] = fmin(rate[1], limit->max);
    return 0;
}

static void divide(double rate[2], const struct axis *axis)
{
    rate[0] = axis->high[AXIS_TOTAL] > UNBOUNDED / 2 ? 0 : rate[0] / axis->high[AXIS_TOTAL];
    rate[1] /= fmax(axis->low[AXIS_TOTAL], 1);
}

/* A cycle is no shorter than its two phases. */
static int check_cycle(const struct profile *profile, enum row cycle, enum row first,
                       const char *phases, struct error *err)
{
    const struct limit *limit = &profile->limits[cycle], *phase = &profile->limits[first];
    double shortest = 0;
    for (int i = 0; i < 2; i++)
        shortest += binds(&phase[i]) ? fmax(phase[i].min, 0) : 0;
    double low = cycle == ROW_DOTCLK ? 0 : shortest;
    double high = cycle == ROW_DOTCLK ? 1 / shortest : INFINITY;
    return !binds(limit) || limit_allows(limit, high, low)
               ? 0
               : contradict(profile, cycle, phases, low, high, err);
}

/* What DCS controllers print as the longest that a reset takes, often beside 5 ms. */
#define LONGEST_RESET_S 0.12

/* A datasheet prints how long the chip may take under max, and that is the least that a host waits.
 * A min beside it shows a true window, except for that reset. */
static void turn_waits(struct profile *profile, struct notes *warnings)
{
    for (enum row row = ROW_RESET_TO_COMMAND; row < ROW_COUNT; row++) {
        struct limit *limit = &profile->limits[row];
        bool is_reset = row == ROW_RESET_TO_COMMAND;
        if (isnan(limit->max) || !row_waits_for_chip(row) ||
            (limit->min > 0 && !(is_reset && limit->max == LONGEST_RESET_S)))
            continue;
        notes_add(
            warnings,
            "%s has a max of %s: that is the longest that the chip takes, so it is read as the "
            "least that the host waits",
            row_name(row), quantity_format(limit->max, limit->unit).text);
        limit->min = limit->max;
        limit->typ = limit->max = NAN;
    }
}

int validate_timing(struct profile *profile, struct notes *warnings, struct error *err)
{
    turn_waits(profile, warnings);
    if (profile->bus != BUS_RGB) {
        if (check_cycle(profile, ROW_WRITE_CYCLE, ROW_WRITE_LOW, "write_low, write_high", err) < 0)
            return -1;
        return check_cycle(profile, ROW_READ_CYCLE, ROW_READ_LOW, "read_low, read_high", err);
    }
    struct axis h, v;
    double rate[2] = {0, INFINITY};
    if (check_axis(&h, profile, ROW_H_TOTAL, warnings, err) < 0 ||
        check_axis(&v, profile, ROW_V_TOTAL, warnings, err) < 0 ||
        check_cycle(profile, ROW_DOTCLK, ROW_DOTCLK_HIGH, "dotclk_high, dotclk_low", err) < 0 ||
        check_rate(profile, ROW_DOTCLK, rate, "", err) < 0)
        return -1;
    divide(rate, &h);
    if (check_rate(profile, ROW_LINE_RATE, rate, "dotclk and the line", err) < 0)
        return -1;
    divide(rate, &v);
    return check_rate(profile, ROW_FRAME_RATE, rate, "dotclk, the line and the frame", err);
}
