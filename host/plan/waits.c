/* The waits of the power sequence, and those round the commands. */
#include <math.h>

#include "host/plan/job.h"

/* Above a minimum: a share for the clocks' error, and two ticks of the core's microsecond timer. */
#define WAIT_MARGIN 1.05
#define WAIT_TICKS_S 2e-6

/* The core counts from the supply's enable, but a datasheet from when the supply is up. This is
 * for a load switch with a soft start; pins driven sooner would feed an unpowered panel. */
#define SUPPLY_RISE_S 5e-3

static double choose_wait(const struct limit *limit)
{
    if (!isnan(limit->asked))
        return limit->asked;
    if (!(limit->min > 0))
        return fmax(limit->typ, 0);
    bool time = limit->unit == UNIT_S;
    double least = time ? limit->min * WAIT_MARGIN + WAIT_TICKS_S : limit->min + 1;
    double middle = (limit->min + limit->max) / 2;
    return fmax(fmin(least, time ? middle : floor(middle)), limit->typ);
}

/* A window too narrow for the supply's rise is met in its middle. */
static double choose_wait_after_supply(const struct limit *limit)
{
    double wait = choose_wait(limit), earliest = fmax(limit->min, 0);
    if (!isnan(limit->asked) || limit->target || limit->unit != UNIT_S)
        return wait;
    return fmax(wait, fmin(earliest * WAIT_MARGIN + SUPPLY_RISE_S, (earliest + limit->max) / 2));
}

/* For a row that the profile lacks: the longest that the common controllers ask for. These are
 * waits and not limits, so nobody else's waveform is held to them. */
static double safe_wait_s(const struct profile *profile, enum row row)
{
    static const double with_dcs_s[ROW_COUNT] = {
        [ROW_RESET_TO_COMMAND] = 5e-3,        [ROW_SOFT_RESET_WAIT] = 5e-3,
        [ROW_SLEEP_OUT_WAIT] = 5e-3,          [ROW_SLEEP_IN_WAIT] = 5e-3,
        [ROW_RESET_TO_SLEEP_OUT] = 120e-3,    [ROW_SOFT_RESET_TO_SLEEP_OUT] = 120e-3,
        [ROW_SLEEP_IN_TO_SLEEP_OUT] = 120e-3, [ROW_SLEEP_OUT_TO_SLEEP_IN] = 120e-3,
    };
    static const double with_disp_s[ROW_COUNT] = {
        [ROW_RESET_TO_DISP] = 10e-3,
        [ROW_BACKLIGHT_TO_DISP_OFF] = 5e-3,
        [ROW_DISP_OFF_TO_SIGNAL_OFF] = 100e-3,
    };
    return (profile->controller == CONTROLLER_DCS ? with_dcs_s[row] : 0) +
           (profile->has_disp ? with_disp_s[row] : 0);
}

/* A safe wait gives way to the profile's own maxima. Up to four such waits lie within each row. */
static double fit_safe_wait(struct job *job, enum row row, double wait_s)
{
    static const enum row upwards[] = {ROW_POWER_TO_DISP,       ROW_RESET_TO_COMMAND,
                                       ROW_DISP_TO_BACKLIGHT,   ROW_RESET_TO_BACKLIGHT,
                                       ROW_SIGNAL_TO_BACKLIGHT, ROW_COUNT};
    static const enum row downwards[] = {ROW_BACKLIGHT_TO_SIGNAL_OFF, ROW_COUNT};
    bool is_down = (row >= ROW_BACKLIGHT_TO_DISP_OFF && row <= ROW_DISP_OFF_TO_POWER_OFF) ||
                   row == ROW_SLEEP_IN_WAIT || row == ROW_SLEEP_OUT_TO_SLEEP_IN;
    for (const enum row *outer = is_down ? downwards : upwards; *outer != ROW_COUNT; outer++) {
        const struct limit *limit = &job->limits[*outer];
        if (limit->unit != UNIT_S || !(wait_s > limit->max / 4) ||
            (*outer == ROW_POWER_TO_DISP && row != ROW_RESET_TO_DISP))
            continue;
        notes_add(&job->warnings,
                  "the profile has no %s, and the max of %s leaves it %s, not the usual %s",
                  row_name(row), row_name(*outer), quantity_format(limit->max / 4, UNIT_S).text,
                  quantity_format(wait_s, UNIT_S).text);
        wait_s = limit->max / 4;
    }
    return wait_s;
}

void solve_waits(struct job *job)
{
    for (enum row row = ROW_POWER_TO_SIGNAL; row < ROW_COUNT; row++) {
        const struct limit *limit = &job->limits[row];
        struct limit kept = *limit;
        if (!limit_is_given(limit) && limit->unit == UNIT_S)
            kept.min = fit_safe_wait(job, row, safe_wait_s(job->profile, row));
        bool after_supply =
            row == ROW_POWER_TO_SIGNAL ||
            ((row == ROW_POWER_TO_RESET || row == ROW_POWER_TO_DISP) && limit_is_given(limit));
        job->plan.waits[row] = after_supply ? choose_wait_after_supply(&kept) : choose_wait(&kept);
        if (row_times_disp(row) && !job->profile->has_disp)
            continue;
        if (row < ROW_SOFT_RESET_WAIT && (limit_is_given(limit) || !isnan(limit->asked)))
            job_set_outcome(job, row, job->plan.waits[row]);
    }
}
