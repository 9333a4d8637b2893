/* How one bit of a signal moves at the start of a capture. */
#ifndef DOTCLK_CAPTURE_MOTION_H
#define DOTCLK_CAPTURE_MOTION_H

#include "sim/capture/routing/routing.h"

/* Enough for two edges on each line of a frame of 2160 lines, and its blanking. */
#define MOTION_EDGES 5000

/* A design that leaves reset may make two edges long before its first real pulse. */
#define START_UP_EDGES 2

/* A few registers delay a signal by no more than this fraction of a line, even a test's short one.
 */
#define PIPELINE_SHARE 6

/* A pulse that repeats. Lengths are medians, in picoseconds, and 0 where none was seen. */
struct rhythm {
    int64_t period;
    int64_t stay[2]; /* at each level */
    bool even;       /* nearly all periods are roughly alike, as a coarsely sampled clock's are */
    bool regular;    /* most periods and most pulses are closely alike */
    unsigned missed; /* periods that pass with no pulse, between the first and the last */
    unsigned gaps;   /* how many times that happens */
    bool pauses;     /* it misses some, or stops before the end */
    bool rest_level; /* its level in the longest pause */
};

/* x and z are no levels: an edge leads from one known level to the other. */
struct motion {
    struct tap tap;
    bool first_level;
    unsigned count;
    struct rhythm rhythm;
    int64_t edges[MOTION_EDGES]; /* the times of the first `count` */
};

/* Works out the rhythm of a motion that was watched until `end_ps`. Times may be off by `slack_ps`.
 */
void motion_describe(struct motion *motion, int64_t end_ps, int64_t slack_ps);

/* The level that edge `index` leads to. */
static inline bool motion_level_after(const struct motion *motion, unsigned index)
{
    return motion->first_level == (index & 1);
}

/* Whether it has pulsed regularly a few times. `motion` may be NULL. */
static inline bool motion_repeats(const struct motion *motion)
{
    return motion && motion->count >= 6 && motion->rhythm.regular;
}

/* Over its later edges, since a clock may start unevenly. It must have at least four. */
double motion_mean_period_ps(const struct motion *motion);

/* How many edges come at or before a time. */
unsigned motion_edges_until(const struct motion *motion, int64_t time_ps);
bool motion_level_at(const struct motion *motion, int64_t time_ps);

/* The time up to which every edge is known. */
int64_t motion_horizon(const struct motion *motion);

/* The level at which it stays for the shorter time, and that time. */
bool motion_pulse_level(const struct motion *motion);
int64_t motion_pulse_ps(const struct motion *motion);

/* Whether both move, and at the same moments to the same levels. Either may be NULL. */
bool motions_are_twins(const struct motion *a, const struct motion *b);

/* How long after `a` the same pulses come on `b`, inverted or not; negative if before. It is 0
 * unless one is the other through a few registers. Either may be NULL. */
int64_t motion_delay_ps(const struct motion *a, const struct motion *b);

/* Whether two lengths agree to about 3%, beyond `slack_ps`. */
bool lengths_agree(int64_t a_ps, int64_t b_ps, int64_t slack_ps);

#endif
