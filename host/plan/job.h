/* What the parts of the planner share. */
#ifndef DOTCLK_PLAN_JOB_H
#define DOTCLK_PLAN_JOB_H

#include "host/plan/plan.h"
#include "host/profile/axis.h"

/* How far a rate may be from the one wanted, and still count as that rate. */
#define RATE_TOLERANCE 0.01

/* The core's counters have 12 bits. */
#define LONGEST_COUNT 4096

/* How far above its minimum a strobe's time is at the typical corner, if it has no typical one. */
#define TYPICAL_MARGIN 1.1

/* For a profile that gives no cycle time: slow enough for any controller that we know of. */
#define USUAL_WRITE_CYCLE_S 200e-9
#define USUAL_READ_CYCLE_S 1e-6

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

/* In place of those and of solve_setup_port(), for `no_board`. */
int solve_with_no_board(struct job *job, struct error *err);

/* Sets the plan's frame rate to a command-bus panel's own, or to 0 if that is not known. */
void solve_refresh(struct job *job);

/* Does nothing unless the profile has a set-up port. A row that it cannot meet is left to fail. */
void solve_waits(struct job *job);
void solve_setup_port(struct job *job);

/* For a row that takes one value. */
void job_set_outcome(struct job *job, enum row row, double value);

/* `detail` gets the reason for a failure or a warning. */
enum verdict job_judge(const struct job *job, enum row row, char *detail, size_t size);

/* Fails, naming each row that is broken. */
int job_check_limits(const struct job *job, struct error *err);

void job_report(const struct job *job, struct report *report);

/* Adds the nearest legal request to the error of a job that has failed, if there is one, and says
 * so if only the board is at fault. */
void job_suggest(const struct job *job, struct error *err);

#endif
