/* Planning with no board: each time is exactly what is wanted, and only the panel's limits apply.
 */
#ifndef DOTCLK_PLAN_NO_BOARD_H
#define DOTCLK_PLAN_NO_BOARD_H

#include "host/plan/clock.h"

/* As clock_choose(): `hz` itself if it is legal, or else the nearest rate that is. */
bool exact_clock_choose(const struct job *job, double hz, enum clock_rules rules,
                        struct clock_plan *clock);

/* As clock_predict(). */
void exact_clock_predict(struct job *job);

/* The strobes of a command bus, or the clock of a video panel's set-up port if it has one. */
int solve_exact_strobes(struct job *job, struct error *err);

#endif
