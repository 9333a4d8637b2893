/* What the parts of the planner share. */
#ifndef DOTCLK_PLAN_JOB_H
#define DOTCLK_PLAN_JOB_H

#include "host/plan/plan.h"
#include "host/profile/axis.h"

/* How far a rate may be from the one wanted, and still count as that rate. */
#define RATE_TOLERANCE 0.01

/* The core's counters have 12 bits. */
#define LONGEST_COUNT 4096

/* The extremes that a row will take on the pins. NAN if the plan does not set the row. */
struct outcome {
    double low, high, mean;
};

/* One attempt at a plan. */
struct job {
    const struct profile *profile;
    const struct board *board;
    enum corner corner;
    struct limit limits[ROW_COUNT]; /* the profile's, but other requests can be tried here */

    struct plan plan;
    struct outcome outcomes[ROW_COUNT];
    struct notes warnings;
    struct notes remarks;
};

/* Fills in the plan and the outcomes, keeping to the limits if it can. Fails only for what the
 * board cannot make at all. */
int job_solve(struct job *job, struct error *err);

/* The two halves of that, by bus. */
int solve_video(struct job *job, struct error *err);
int solve_strobes(struct job *job, struct error *err);

/* Does nothing unless the profile has a set-up port. A row that it cannot meet is left to fail. */
void solve_setup_port(struct job *job);

/* For a row that takes one value. */
void job_set_outcome(struct job *job, enum row row, double value);

/* `detail` gets the reason for a failure or a warning. */
enum verdict job_judge(const struct job *job, enum row row, char *detail, size_t size);

/* Fails, naming each row that is broken. */
int job_check_limits(const struct job *job, struct error *err);

void job_report(const struct job *job, struct report *report);

/* Adds the nearest legal request to the error of a job that has failed, if there is one. */
void job_suggest(const struct job *job, struct error *err);

#endif
