#include "sim/check/judge.h"

#include <math.h>

void judge_init(struct judge *judge, const struct profile *profile,
                const struct check_options *options, struct report *report)
{
    judge->profile = profile;
    judge->options = *options;
    judge->report = report;
    trace_init(&judge->trace);
    for (enum row row = 0; row < ROW_COUNT; row++)
        gauge_init_off(&judge->rows[row]);
}

void judge_open_row(struct judge *judge, enum row row, bool always)
{
    if (always || limit_is_given(&judge->profile->limits[row]))
        gauge_init(&judge->rows[row], row, judge->profile, judge->options.source.resolution_ps,
                   judge->report, &judge->trace);
}

bool judge_has(const struct judge *judge, uint64_t pins)
{
    return (judge->options.source.present & pins) != 0;
}

void judge_add_porch(struct judge *judge, enum row row, double count, int64_t time_ps)
{
    struct gauge *gauge = &judge->rows[row];
    if (count >= 0)
        gauge_add_value(gauge, count, 0, 0, time_ps);
    else if (gauge->check && !isnan(gauge->check->min))
        trace_flag(&judge->trace, gauge->check, gauge->when_broken, time_ps,
                   "there is no porch: the picture and the sync pulse overlap by %s",
                   quantity_format(-count, gauge->check->unit).text);
}

void judge_explain(struct judge *judge, enum row row, const char *reason)
{
    if (judge->rows[row].check)
        check_explain_unseen(judge->rows[row].check, reason);
}

struct check *judge_broken(const struct judge *judge, enum row row)
{
    struct check *check = judge->rows[row].check;
    return check && check->failures > 0 ? check : NULL;
}

double nominal_value(const struct profile *profile, enum row row)
{
    const struct limit *limit = &profile->limits[row];
    if (!isnan(limit->asked) && !(limit->asked < limit->min) && !(limit->asked > limit->max))
        return limit->asked;
    if (!isnan(limit->typ))
        return limit->typ;
    return limit->min == limit->max ? limit->min : NAN;
}
