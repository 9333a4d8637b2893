/* The rows that a dot clock decides, whatever makes it. */
#ifndef DOTCLK_PLAN_CLOCK_ROWS_H
#define DOTCLK_PLAN_CLOCK_ROWS_H

#include "host/plan/clock.h"

/* Those that each cycle must keep to. */
#define CYCLE_ROW_COUNT 12
extern const enum row cycle_rows[CYCLE_ROW_COUNT];

/* False for the setup or hold time of a pin that never changes. */
bool pin_moves(const struct profile *profile, enum row row);

bool limit_binds(const struct limit *limit, enum clock_rules rules);

/* The fewest and the most clocks from one sync to the next, for the line or the frame rate. */
void clocks_between_syncs(const struct job *job, enum row row, double clocks[2]);

#endif
