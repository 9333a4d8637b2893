/* Judging what a plan will do against the profile's rows. */
#include <math.h>
#include <string.h>

#include "host/plan/job.h"

/* With enough digits to tell it from `other`. */
static struct quantity_text format_apart(double value, double other, enum unit unit)
{
    int digits = 4;
    while (digits < 10 && strcmp(quantity_format_digits(value, unit, digits).text,
                                 quantity_format_digits(other, unit, digits).text) == 0)
        digits++;
    return quantity_format_digits(value, unit, digits);
}

static void explain_breach(const struct job *job, enum row row, char *detail, size_t size)
{
    const struct limit *limit = &job->limits[row];
    const struct outcome *outcome = &job->outcomes[row];
    bool below = !limit_allows(limit, outcome->low, -INFINITY);
    double value = below ? outcome->low : outcome->high, bound = below ? limit->min : limit->max;
    char cause[96] = "";
    if (row == ROW_DOTCLK && outcome->low < outcome->high)
        snprintf(cause, sizeof cause, " in some cycles, to make a mean of %s",
                 quantity_format(outcome->mean, UNIT_HZ).text);
    snprintf(detail, size, "would be %s%s, %s of %s", format_apart(value, bound, limit->unit).text,
             cause, below ? "below the minimum" : "above the maximum",
             quantity_format_digits(bound, limit->unit, 6).text);
}

enum verdict job_judge(const struct job *job, enum row row, char *detail, size_t size)
{
    const struct limit *limit = &job->limits[row];
    const struct outcome *outcome = &job->outcomes[row];
    if (isnan(outcome->low))
        return VERDICT_NOT_SEEN;
    if (!limit_allows(limit, outcome->low, outcome->high)) {
        explain_breach(job, row, detail, size);
        return limit->advisory ? VERDICT_WARN : VERDICT_FAIL;
    }
    /* A rate that is a request or a target is judged on its mean. */
    bool rate = limit->unit == UNIT_HZ, count = limit->unit == UNIT_CLK || limit->unit == UNIT_LINE;
    double value = isnan(outcome->mean) ? outcome->low : outcome->mean;
    if (rate && fabs(value / limit->asked - 1) > RATE_TOLERANCE * (1 + 1e-9)) {
        snprintf(detail, size, "would be %s, not the %s asked for",
                 quantity_format(value, UNIT_HZ).text, quantity_format(limit->asked, UNIT_HZ).text);
        return VERDICT_FAIL;
    }
    double tolerance = count ? 0 : job->profile->clock_tolerance;
    if (limit->target && fabs(value - limit->typ) > tolerance * limit->typ * (1 + 1e-9)) {
        snprintf(detail, size, "would be %s, which misses the target of %s",
                 format_apart(value, limit->typ, limit->unit).text,
                 quantity_format_digits(limit->typ, limit->unit, 6).text);
        return VERDICT_WARN;
    }
    return VERDICT_PASS;
}

int job_check_limits(const struct job *job, struct error *err)
{
    size_t broken = 0;
    error_set(err, STATUS_LIMIT, "%s", "");
    for (int asked = 1; asked >= 0; asked--) { /* the user's own rows first */
        for (enum row row = 0; row < ROW_COUNT; row++) {
            char detail[240];
            if (isnan(job->limits[row].asked) == asked ||
                job_judge(job, row, detail, sizeof detail) != VERDICT_FAIL)
                continue;
            error_append(err, "%s%s %s", broken++ ? "\n" : "", row_name(row), detail);
        }
    }
    return broken ? -1 : 0;
}

static const char *why_not_planned(enum row row)
{
    if (row == ROW_READ_ACCESS || row == ROW_ID_READ_ACCESS || row == ROW_READ_RELEASE)
        return "the panel decides this";
    return row >= ROW_SOFT_RESET_WAIT ? "the command tables decide this" : "not used in this mode";
}

void job_report(const struct job *job, struct report *report)
{
    for (enum row row = 0; row < ROW_COUNT; row++) {
        const struct limit *limit = &job->limits[row];
        const struct outcome *outcome = &job->outcomes[row];
        bool minor = (row >= ROW_DOTCLK_HIGH && row <= ROW_DOTCLK_DUTY) || row >= ROW_DATA_SETUP;
        if (!limit_is_given(limit) && isnan(limit->asked) && (isnan(outcome->low) || minor))
            continue;
        struct check *check = report_add_row(report, row, limit);
        check->asked = isnan(limit->asked) && job->corner == CORNER_TYP ? limit->typ : limit->asked;
        check->measured_min = outcome->low;
        check->measured_max = outcome->high;
        check->mean = outcome->mean;
        check->verdict = job_judge(job, row, check->detail, sizeof check->detail);
        if (check->verdict == VERDICT_NOT_SEEN)
            snprintf(check->detail, sizeof check->detail, "%s", why_not_planned(row));
    }
    for (size_t i = 0; i < job->warnings.count; i++)
        notes_add(&report->warnings, "%s", job->warnings.text[i]);
    for (size_t i = 0; i < job->remarks.count; i++)
        notes_add(&report->remarks, "%s", job->remarks.text[i]);
}
