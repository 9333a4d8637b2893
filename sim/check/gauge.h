/* Holds every measurement of one row against its limits: extremes, verdict, first failure and
 * uncertainty. The row's check in the report is always up to date. */
#ifndef DOTCLK_CHECK_GAUGE_H
#define DOTCLK_CHECK_GAUGE_H

#include "sim/check/trace.h"
#include "sim/raster/instant.h"

struct gauge {
    /* Raw values in this range have been seen and break no limit, so they need no more work. */
    int64_t quiet_min, quiet_max;

    struct check *check; /* NULL for a gauge that is switched off; it then ignores everything */
    struct trace *trace;
    int64_t resolution_ps;
    enum verdict when_broken;
    bool judged_on_mean; /* a rate that is a target */

    int64_t span_ps, span_cycles, span_runs, span_end_ps;
};

/* Adds the row to the report, as not yet seen. */
void gauge_init(struct gauge *gauge, enum row row, const struct profile *profile,
                int64_t resolution_ps, struct report *report, struct trace *trace);
void gauge_init_off(struct gauge *gauge);

static inline bool gauge_is_quiet(const struct gauge *gauge, int64_t raw)
{
    return raw >= gauge->quiet_min && raw <= gauge->quiet_max;
}

/* The slow half of gauge_add(). */
void gauge_add_new(struct gauge *gauge, int64_t raw, int64_t time_ps);

/* One measurement, made at `time_ps`. `raw` is picoseconds for a row in seconds, a period in
 * picoseconds for a row in Hz, and otherwise an exact count. */
static inline void gauge_add(struct gauge *gauge, int64_t raw, int64_t time_ps)
{
    if (!gauge_is_quiet(gauge, raw))
        gauge_add_new(gauge, raw, time_ps);
}

/* One measurement in the row's own unit. The truth lies within `uncertainty` of `value`, and a
 * limit missed by no more than `rounding` is met. Returns its verdict. */
enum verdict gauge_add_value(struct gauge *gauge, double value, double uncertainty, double rounding,
                             int64_t time_ps);

/* For a row in Hz: `cycles` whole cycles ran between two times. Their average is far more certain
 * than any one of them, and goes into the mean. */
void gauge_add_span(struct gauge *gauge, int64_t from_ps, int64_t to_ps, int64_t cycles);

/* Needed only after gauge_add_span(): sets the mean, and lets it settle what cycles could not. */
void gauge_finish(struct gauge *gauge);

#endif
