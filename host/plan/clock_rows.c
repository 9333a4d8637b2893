#include "host/plan/clock_rows.h"

#include <math.h>

const enum row cycle_rows[CYCLE_ROW_COUNT] = {ROW_DOTCLK,      ROW_DOTCLK_HIGH, ROW_DOTCLK_LOW,
                                              ROW_DOTCLK_DUTY, ROW_DATA_SETUP,  ROW_DATA_HOLD,
                                              ROW_HSYNC_SETUP, ROW_HSYNC_HOLD,  ROW_VSYNC_SETUP,
                                              ROW_VSYNC_HOLD,  ROW_DE_SETUP,    ROW_DE_HOLD};

double clocks_per_frame(const struct job *job)
{
    return job->plan.h.total * (job->plan.v.total + (job->profile->interlaced ? 0.5 : 0));
}

bool pin_moves(const struct profile *profile, enum row row)
{
    if (row < ROW_HSYNC_SETUP)
        return true;
    const enum pin_use uses[] = {profile->hsync, profile->vsync, profile->de};
    return uses[(row - ROW_HSYNC_SETUP) / 2] <= PIN_ACTIVE_HIGH;
}

bool limit_binds(const struct limit *limit, enum clock_rules rules)
{
    return (!limit->advisory || rules == RULES_ADVISORY) &&
           !(isnan(limit->min) && isnan(limit->max));
}

void clocks_between_syncs(const struct job *job, enum row row, double clocks[2])
{
    double line = job->plan.h.total, mean = line, spread = 0;
    if (row == ROW_FRAME_RATE) {
        mean = clocks_per_frame(job);
        /* One VSYNC is in mid line and the next is at its phase. Codes come on whole lines. */
        if (job->profile->interlaced)
            spread = job->profile->vsync <= PIN_ACTIVE_HIGH ? job->plan.vsync_phase : line / 2;
    }
    clocks[0] = floor(mean - spread);
    clocks[1] = ceil(mean + spread);
}
