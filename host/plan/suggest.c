/* Finding the nearest legal value of a refused request, by planning again with others. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/plan/job.h"

#define BISECTIONS 24

/* What the row comes to if the plan is legal with this request, or with none (NAN); else NAN. */
static double achieved_with(struct job *trial, enum row row, double asked)
{
    struct error unused;
    trial->limits[row].asked = asked;
    if (job_solve(trial, &unused) < 0 || job_check_limits(trial, &unused) < 0)
        return NAN;
    const struct outcome *outcome = &trial->outcomes[row];
    return isnan(outcome->mean) ? outcome->low : outcome->mean;
}

/* The value as it will be printed, which has to be legal itself when the user types it. */
static double printable(struct job *trial, enum row row, double value, int *digits)
{
    for (*digits = 4; value > 0 && *digits <= 9; (*digits)++) {
        double step = pow(10, floor(log10(value)) + 1 - *digits);
        double nearest = round(value / step) * step;
        const double candidates[] = {nearest, nearest + (nearest > value ? -step : step)};
        for (size_t i = 0; i < COUNT_OF(candidates); i++)
            if (!isnan(achieved_with(trial, row, candidates[i])))
                return candidates[i];
    }
    return value;
}

static double nearest_legal(struct job *trial, enum row row, double refused, int *digits)
{
    const struct limit *limit = &trial->limits[row];
    bool count = limit->unit != UNIT_HZ && limit->unit != UNIT_S;
    double legal = achieved_with(trial, row, NAN), achieved = legal;
    /* The row's own limit may be legal where its typical value is not, and is nearer anyway. */
    double bound = fmin(fmax(refused, limit->min), limit->max);
    double at_bound = achieved_with(trial, row, bound);
    if (!isnan(at_bound)) {
        legal = bound;
        achieved = at_bound;
    }
    for (int i = 0; i < BISECTIONS && isnan(at_bound) && !isnan(legal); i++) {
        double middle = count ? round((legal + bound) / 2) : (legal + bound) / 2;
        double result = achieved_with(trial, row, middle);
        if (isnan(result)) {
            bound = middle;
        } else {
            legal = middle;
            achieved = fabs(result - refused) < fabs(achieved - refused) ? result : achieved;
        }
    }
    *digits = 9;
    return count || isnan(achieved) ? achieved : printable(trial, row, achieved, digits);
}

static void blame_board(struct job *trial, const struct job *job, struct error *err)
{
    struct error unused;
    *trial = *job;
    trial->board = &no_board;
    if (job_solve(trial, &unused) == 0 && job_check_limits(trial, &unused) == 0)
        error_append(err,
                     "\nthe panel allows this timing, but %s cannot make it; 'dotclk plan --board "
                     "none' judges it with no board's rounding",
                     job->board->name);
}

void job_suggest(const struct job *job, struct error *err)
{
    struct job *trial = malloc(sizeof *trial);
    if (trial && job->board != &no_board)
        blame_board(trial, job, err);
    for (enum row row = 0; trial && row < ROW_COUNT; row++) {
        const struct limit *limit = &job->limits[row];
        if (isnan(limit->asked))
            continue;
        *trial = *job;
        int digits;
        double nearest = nearest_legal(trial, row, limit->asked, &digits);
        if (!isnan(nearest))
            error_append(err, "\n%s was asked to be %s; the nearest legal value is %s",
                         row_name(row), quantity_format_digits(limit->asked, limit->unit, 9).text,
                         quantity_format_digits(nearest, limit->unit, digits).text);
    }
    free(trial);
}
