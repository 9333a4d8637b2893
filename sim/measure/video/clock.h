/* The dot clock: its cycles, its pauses, and how the other signals sit around both of its edges. */
#ifndef DOTCLK_MEASURE_VIDEO_CLOCK_H
#define DOTCLK_MEASURE_VIDEO_CLOCK_H

#include "sim/measure/video/spread.h"
#include "sim/raster/instant.h"

/* Numbered by the level that follows. */
enum edge { EDGE_FALLING, EDGE_RISING, EDGE_COUNT };

enum group { GROUP_DATA, GROUP_HSYNC, GROUP_VSYNC, GROUP_DE, GROUP_COUNT };

/* Cycles are told from pauses by their neighbours, this many at a time. */
#define CLOCK_BLOCK 16

/* A cycle runs from one rising edge to the next. */
struct cycle {
    int64_t start_ps, high_ps, period_ps;
};

/* Starts zeroed, but for `resolution_ps`. Times are in picoseconds. */
struct clock_meter {
    int64_t resolution_ps;
    int64_t edges[EDGE_COUNT];
    struct range period, high, low;
    double period_sum, high_sum, duty_min, duty_max;
    struct range pause; /* the cycles that were too long to count among the others */
    int64_t longest_pause_at_ps;
    struct range setup[EDGE_COUNT][GROUP_COUNT], hold[EDGE_COUNT][GROUP_COUNT];
    double launches[EDGE_COUNT]; /* the evidence that changes come from that edge */

    int64_t recent_period_ps; /* 0 until the first block is full */
    int64_t edge_ps[EDGE_COUNT], change_ps[GROUP_COUNT];
    unsigned changed_since[EDGE_COUNT]; /* a bit for each group */
    int64_t first_change_ps;            /* in this half cycle */
    size_t block_count;
    struct cycle block[CLOCK_BLOCK];
};

/* How long the clock has stood still before an edge at this time, or 0 if it has not paused. */
int64_t clock_pause_before(const struct clock_meter *clock, int64_t time_ps);

/* Where an edge and a change share a time, the edge comes first. */
void clock_edge(struct clock_meter *clock, enum edge edge, int64_t time_ps);
void clock_change(struct clock_meter *clock, uint64_t changed_pins, int64_t time_ps);
void clock_finish(struct clock_meter *clock);

/* The opposite of the edge on which most changes so far were launched. */
static inline enum edge clock_latch_edge(const struct clock_meter *clock)
{
    return clock->launches[EDGE_RISING] > clock->launches[EDGE_FALLING] ? EDGE_FALLING
                                                                        : EDGE_RISING;
}

/* In Hz, without the pauses. NAN if too few cycles were seen to call it a clock. */
double clock_rate(const struct clock_meter *clock);

#endif
