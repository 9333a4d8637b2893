#include "host/plan/plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/board/harness.h"
#include "host/plan/job.h"
#include "host/plan/review.h"

void job_set_outcome(struct job *job, enum row row, double value)
{
    job->outcomes[row] = (struct outcome){value, value, NAN};
}

int job_solve(struct job *job, struct error *err)
{
    job->plan = (struct plan){0};
    job->warnings.count = job->remarks.count = 0;
    for (enum row row = 0; row < ROW_COUNT; row++)
        job_set_outcome(job, row, NAN);
    solve_waits(job);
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
