/* The findings as the rows of a datasheet. */
#include <math.h>

#include "sim/measure/video/findings.h"

struct table {
    const struct findings *findings;
    struct report *report;
    double resolution_ps;
};

/* The error of a mean of `count` times, each of which is good to one sample. */
static double mean_error_ps(const struct table *table, int64_t count)
{
    return table->resolution_ps / sqrt((double)count);
}

/* Drops the digits that the error makes meaningless. */
static double round_to_error(double value, double error)
{
    double step = pow(10, floor(log10(error)));
    return error > 0 ? round(value / step) * step : value;
}

static struct check *add(struct table *table, enum row row, double min, double max, double mean)
{
    struct check *check = report_add_row(table->report, row, NULL);
    check->measured_min = min;
    check->measured_max = max;
    check->typ = check->mean = mean;
    check->verdict = VERDICT_PASS;
    return check;
}

static void add_count(struct table *table, enum row row, const struct spread *spread)
{
    if (spread->range.count)
        add(table, row, (double)spread->range.min, (double)spread->range.max, spread_usual(spread));
}

static void add_time(struct table *table, enum row row, struct range range, double mean_ps,
                     int64_t count)
{
    if (!range.count)
        return;
    struct check *check = add(table, row, (double)range.min / PS_PER_S,
                              (double)range.max / PS_PER_S, mean_ps / PS_PER_S);
    check->unit = UNIT_S;
    check->uncertainty = table->resolution_ps / PS_PER_S;
    check->typ = round_to_error(mean_ps, mean_error_ps(table, count)) / PS_PER_S;
}

static void add_duration(struct table *table, enum row row, const struct spread *spread)
{
    add_time(table, row, spread->range, spread_usual(spread), spread_usual_count(spread));
}

/* The mean is of `count` periods, in `runs` unbroken runs; only a run's two ends are uncertain. */
static void add_rate(struct table *table, enum row row, struct range period, double mean_ps,
                     int64_t count, int64_t runs)
{
    if (!period.count)
        return;
    double rate = PS_PER_S / mean_ps;
    struct check *check =
        add(table, row, PS_PER_S / (double)period.max, PS_PER_S / (double)period.min, rate);
    check->uncertainty = rate * table->resolution_ps / mean_ps;
    check->typ = round_to_error(rate, check->uncertainty * sqrt((double)runs) / (double)count);
}

static void add_spread_rate(struct table *table, enum row row, const struct spread *period_ps,
                            int64_t runs)
{
    int64_t usual = spread_usual_count(period_ps), odd = period_ps->range.count - usual;
    add_rate(table, row, period_ps->range, spread_usual(period_ps), usual, runs + odd);
}

static void add_clock(struct table *table)
{
    const struct clock_meter *clock = &table->findings->clock;
    int64_t cycles = clock->period.count;
    double period_ps = clock->period_sum / (double)cycles;
    double high_ps = clock->high_sum / (double)cycles;
    add_rate(table, ROW_DOTCLK, clock->period, period_ps, cycles, clock->pause.count + 1);
    if (table->findings->source.clock_is_derived)
        return;
    add_time(table, ROW_DOTCLK_HIGH, clock->high, high_ps, cycles);
    add_time(table, ROW_DOTCLK_LOW, clock->low, period_ps - high_ps, cycles);
    struct check *duty =
        add(table, ROW_DOTCLK_DUTY, clock->duty_min, clock->duty_max, high_ps / period_ps);
    duty->uncertainty = table->resolution_ps / period_ps;
    duty->typ = round_to_error(duty->mean, mean_error_ps(table, cycles) / period_ps);
}

static void add_extent(struct table *table, enum row row, const struct extent *extent,
                       bool in_clocks)
{
    if (in_clocks)
        add_count(table, row, &extent->clocks);
    else
        add_duration(table, row, &extent->ps);
}

static void add_line(struct table *table, bool has_clock)
{
    const struct lines *lines = &table->findings->lines;
    bool is_free = has_free_clock(table->findings);
    add_extent(table, ROW_H_TOTAL, &lines->total, has_clock);
    add_extent(table, ROW_H_ACTIVE, &lines->active, has_clock);
    add_extent(table, ROW_H_SYNC, &lines->sync, is_free);
    add_extent(table, ROW_H_START, &lines->start, is_free);
    add_extent(table, ROW_H_BACK, &lines->back, is_free);
    add_extent(table, ROW_H_FRONT, &lines->front, is_free);
    add_extent(table, ROW_H_BLANK, &lines->blank, is_free);
    add_spread_rate(table, ROW_LINE_RATE, &lines->total.ps, lines->frames.count + 1);
}

/* The row has no sign; the remarks say which edge leads. */
static void add_phase(struct table *table, const struct spread *phase)
{
    double min = (double)phase->range.min, max = (double)phase->range.max;
    if (phase->range.count)
        add(table, ROW_VSYNC_PHASE, min * max < 0 ? 0 : fmin(fabs(min), fabs(max)),
            fmax(fabs(min), fabs(max)), fabs(spread_usual(phase)));
}

static void add_frame(struct table *table)
{
    const struct lines *lines = &table->findings->lines;
    const struct frames *frames = &lines->frames;
    add_count(table, ROW_V_TOTAL, &frames->total);
    add_count(table, ROW_V_ACTIVE, &frames->active);
    if (frames->sync.range.count &&
        !(spread_usual(&frames->sync_ps) < spread_usual(&lines->total.ps) / 2))
        add_count(table, ROW_V_SYNC, &frames->sync);
    else
        add_duration(table, ROW_V_SYNC, &frames->sync_ps);
    if (pin_pulses(lines->layout.de)) {
        add_count(table, ROW_V_START, &frames->start);
        add_count(table, ROW_V_BACK, &frames->back);
        add_count(table, ROW_V_FRONT, &frames->front);
    }
    add_count(table, ROW_V_BLANK, &frames->blank);
    add_spread_rate(table, ROW_FRAME_RATE, &frames->period_ps, 1);
    if (has_free_clock(table->findings))
        add_phase(table, &frames->phase);
}

static void add_edges(struct table *table)
{
    static const enum row rows[GROUP_COUNT][2] = {{ROW_DATA_SETUP, ROW_DATA_HOLD},
                                                  {ROW_HSYNC_SETUP, ROW_HSYNC_HOLD},
                                                  {ROW_VSYNC_SETUP, ROW_VSYNC_HOLD},
                                                  {ROW_DE_SETUP, ROW_DE_HOLD}};
    const struct clock_meter *clock = &table->findings->clock;
    enum edge latch = table->findings->lines.latch;
    for (size_t group = 0; group < GROUP_COUNT; group++) {
        add_time(table, rows[group][0], clock->setup[latch][group], NAN, 1);
        add_time(table, rows[group][1], clock->hold[latch][group], NAN, 1);
    }
}

void findings_add_rows(const struct findings *findings, struct report *report)
{
    struct table table = {findings, report, (double)findings->source.resolution_ps};
    bool has_clock = !isnan(clock_rate(&findings->clock));
    if (has_clock)
        add_clock(&table);
    add_line(&table, has_clock);
    add_frame(&table);
    if (has_clock && !findings->source.clock_is_derived)
        add_edges(&table);
}
