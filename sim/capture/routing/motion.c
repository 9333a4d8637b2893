#include "sim/capture/routing/motion.h"

#include <stdlib.h>
#include <string.h>

/* A median is taken of this many lengths at most, spread over the edges. */
#define MEDIAN_LENGTHS 63

/* Nothing slower is a display's, and multiples of this cannot overflow. */
#define MAX_PERIOD_PS INT64_C(1000000000000000)

bool lengths_agree(int64_t a_ps, int64_t b_ps, int64_t slack_ps)
{
    return llabs(a_ps - b_ps) <= b_ps / 32 + slack_ps;
}

static int compare_lengths(const void *first, const void *second)
{
    int64_t a = *(const int64_t *)first, b = *(const int64_t *)second;
    return (a > b) - (a < b);
}

/* Of the times from every other edge, starting with `first`, to the one `span` edges later. */
static int64_t median_length(const struct motion *motion, unsigned first, unsigned span)
{
    int64_t lengths[MEDIAN_LENGTHS + 1];
    unsigned count = 0, step = 2 * (motion->count / (2 * MEDIAN_LENGTHS) + 1);
    for (unsigned i = first; i + span < motion->count; i += step)
        lengths[count++] = motion->edges[i + span] - motion->edges[i];
    qsort(lengths, count, sizeof lengths[0], compare_lengths);
    /* Of two periods the longer is whole, since start-up can only cut one short. */
    return count ? lengths[(count - (span == 1)) / 2] : 0;
}

static void judge_regularity(struct motion *motion, int64_t slack_ps)
{
    struct rhythm *rhythm = &motion->rhythm;
    unsigned total = 0, rough = 0, close = 0;
    for (unsigned i = 0; i + 2 < motion->count; i++, total++) {
        int64_t period = motion->edges[i + 2] - motion->edges[i];
        int64_t stay = motion->edges[i + 1] - motion->edges[i];
        rough += llabs(period - rhythm->period) <= rhythm->period / 3 + slack_ps;
        close += lengths_agree(period, rhythm->period, slack_ps) &&
                 lengths_agree(stay, rhythm->stay[motion_level_after(motion, i)], slack_ps);
    }
    rhythm->even = total && 10 * rough >= 9 * total;
    rhythm->regular = total && 5 * close >= 3 * total;
}

static void find_pauses(struct motion *motion, int64_t end_ps, int64_t slack_ps)
{
    struct rhythm *rhythm = &motion->rhythm;
    int64_t longest = rhythm->period + rhythm->period / 8 + slack_ps, usual = longest;
    for (unsigned i = START_UP_EDGES; i < motion->count && i + 1 < MOTION_EDGES; i++) {
        bool last = i + 1 == motion->count;
        int64_t stay = (last ? end_ps : motion->edges[i + 1]) - motion->edges[i];
        if (stay > usual && !last) {
            int64_t periods = stay / rhythm->period;
            rhythm->missed += periods < MOTION_EDGES ? (unsigned)periods : MOTION_EDGES;
            rhythm->gaps++;
        }
        /* How it is left at the end may be where a design froze. */
        if (stay > longest && !(last && rhythm->pauses)) {
            longest = stay;
            rhythm->pauses = true;
            rhythm->rest_level = motion_level_after(motion, i);
        }
    }
}

void motion_describe(struct motion *motion, int64_t end_ps, int64_t slack_ps)
{
    struct rhythm *rhythm = &motion->rhythm;
    *rhythm = (struct rhythm){.period = median_length(motion, motion->count > 3, 2)};
    for (unsigned first = 0; first < 2; first++)
        rhythm->stay[motion_level_after(motion, first)] = median_length(motion, first, 1);
    if (rhythm->period > MAX_PERIOD_PS)
        *rhythm = (struct rhythm){0};
    if (!rhythm->period)
        return;
    judge_regularity(motion, slack_ps);
    find_pauses(motion, end_ps, slack_ps);
}

double motion_mean_period_ps(const struct motion *motion)
{
    unsigned periods = motion->count / 4, last = motion->count - 1;
    if (motion->rhythm.pauses)
        return (double)motion->rhythm.period;
    return (double)(motion->edges[last] - motion->edges[last - 2 * periods]) / periods;
}

unsigned motion_edges_until(const struct motion *motion, int64_t time_ps)
{
    unsigned low = 0, high = motion->count;
    while (low < high) {
        unsigned middle = (low + high) / 2;
        if (motion->edges[middle] <= time_ps)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool motion_level_at(const struct motion *motion, int64_t time_ps)
{
    return motion->first_level != (motion_edges_until(motion, time_ps) & 1);
}

int64_t motion_horizon(const struct motion *motion)
{
    return motion->count == MOTION_EDGES ? motion->edges[MOTION_EDGES - 1] : MAX_TIME_PS;
}

bool motion_pulse_level(const struct motion *motion)
{
    const int64_t *stay = motion->rhythm.stay;
    return !stay[0] || (stay[1] && stay[1] < stay[0]);
}

int64_t motion_pulse_ps(const struct motion *motion)
{
    return motion->rhythm.stay[motion_pulse_level(motion)];
}

bool motions_are_twins(const struct motion *a, const struct motion *b)
{
    return a && b && a->count && a->count == b->count && a->first_level == b->first_level &&
           memcmp(a->edges, b->edges, a->count * sizeof a->edges[0]) == 0;
}

int64_t motion_delay_ps(const struct motion *a, const struct motion *b)
{
    if (!motion_repeats(a) || !motion_repeats(b) ||
        abs((int)a->count - (int)b->count) > 2 + START_UP_EDGES ||
        a->rhythm.period != b->rhythm.period || motion_pulse_ps(a) != motion_pulse_ps(b))
        return 0;
    bool inverts = motion_pulse_level(a) != motion_pulse_level(b);
    unsigned middle = a->count / 2, first = motion_edges_until(b, a->edges[middle]);
    for (unsigned i = first < 2 ? 0 : first - 2; i < first + 2 && i < b->count; i++) {
        int64_t delay_ps = b->edges[i] - a->edges[middle];
        if ((motion_level_after(b, i) != motion_level_after(a, middle)) == inverts &&
            llabs(delay_ps) <= a->rhythm.period / PIPELINE_SHARE)
            return delay_ps;
    }
    return 0;
}
