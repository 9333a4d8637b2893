#include "host/plan/plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/board/harness.h"
#include "host/plan/job.h"
#include "host/plan/review.h"

/* Above a minimum: a share for the clocks' error, and two ticks of the core's microsecond timer. */
#define WAIT_MARGIN 1.05
#define WAIT_TICKS_S 2e-6

/* The core counts from the supply's enable, but a datasheet from when the supply is up. This is
 * for a load switch with a soft start; pins driven sooner would feed an unpowered panel. */
#define SUPPLY_RISE_S 5e-3

void job_set_outcome(struct job *job, enum row row, double value)
{
    job->outcomes[row] = (struct outcome){value, value, NAN};
}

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

static void plan_waits(struct job *job)
{
    for (enum row row = ROW_POWER_TO_SIGNAL; row < ROW_COUNT; row++) {
        const struct limit *limit = &job->limits[row];
        struct limit kept = *limit;
        if (!limit_is_given(limit) && limit->unit == UNIT_S)
            kept.min = safe_wait_s(job->profile, row);
        bool after_supply =
            row == ROW_POWER_TO_SIGNAL ||
            ((row == ROW_POWER_TO_RESET || row == ROW_POWER_TO_DISP) && limit_is_given(limit));
        job->plan.waits[row] = after_supply ? choose_wait_after_supply(&kept) : choose_wait(&kept);
        if (row < ROW_SOFT_RESET_WAIT && (limit_is_given(limit) || !isnan(limit->asked)))
            job_set_outcome(job, row, job->plan.waits[row]);
    }
}

int job_solve(struct job *job, struct error *err)
{
    job->plan = (struct plan){0};
    job->warnings.count = job->remarks.count = 0;
    for (enum row row = 0; row < ROW_COUNT; row++)
        job_set_outcome(job, row, NAN);
    plan_waits(job);
    if (job->board == &no_board)
        return solve_with_no_board(job, err);
    solve_setup_port(job);
    return job->profile->bus == BUS_RGB ? solve_video(job, err) : solve_strobes(job, err);
}

int plan_make(struct plan *plan, const struct profile *profile, const struct board *board,
              enum corner corner, bool force, struct report *report, struct error *err)
{
    struct harness harness;
    if (board != &no_board && harness_build(&harness, board, profile, err) < 0)
        return -1;
    struct job *job = calloc(1, sizeof *job);
    if (!job)
        return FAIL_NO_MEMORY(err);
    job->profile = profile;
    job->board = board;
    job->corner = corner;
    memcpy(job->limits, profile->limits, sizeof job->limits);

    int result = job_solve(job, err);
    if (result == 0 && report) {
        job_report(job, report);
        review_tables(profile, &report->warnings);
        if (board != &no_board && report->kind == REPORT_PLAN)
            review_store(profile, board, &report->remarks);
    }
    if (result == 0 && !force)
        result = job_check_limits(job, err);
    if (result == 0)
        *plan = job->plan;
    else
        job_suggest(job, err);
    free(job);
    return result;
}
