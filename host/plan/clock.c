/* Lengths here are in half cycles of the board's clock, as in struct clock_plan. */
#include "host/plan/clock.h"

#include <math.h>

#include "host/plan/clock_rows.h"
#include "host/plan/no_board.h"

#define FRACTION_STEPS 4096
#define SHORTEST_HALF 2
#define LONGEST_HALF 255
#define LONGEST_DELAY 3
#define FAR_OFF 10 /* the least rank of a clock outside the tolerance */

/* The ways to make a clock from one `half`. Only whether `fraction` is 0 matters here. An even
 * period is aligned too, or it would keep whichever half of a cycle it happened to start on. */
static const struct clock_plan shapes[] = {
    {.fraction = 0, .aligned = true}, {.fraction = 0, .stretch = true}, {.fraction = 1},
    {.fraction = 1, .stretch = true}, {.fraction = 1, .aligned = true},
};

static double halves_per_second(const struct board *board)
{
    return 2.0 * board->clock_hz;
}

static double short_period(const struct clock_plan *clock)
{
    return 2.0 * clock->half + clock->stretch;
}

/* What a carry adds to a period. */
static double carry_length(const struct clock_plan *clock)
{
    return clock->aligned ? 2 : 1;
}

/* Whether some launching edges fall in the middle of a cycle, where data cannot change. */
static bool launch_wanders(const struct clock_plan *clock)
{
    return !clock->aligned;
}

double clock_mean_hz(const struct board *board, const struct clock_plan *clock)
{
    if (board == &no_board)
        return clock->exact_hz;
    return halves_per_second(board) /
           (short_period(clock) + carry_length(clock) * clock->fraction / FRACTION_STEPS);
}

double clock_slowest_hz(const struct board *board)
{
    return halves_per_second(board) / (2 * LONGEST_HALF + 2);
}

double clock_fastest_hz(const struct board *board)
{
    return halves_per_second(board) / (2 * SHORTEST_HALF);
}

static bool is_setup_row(enum row row)
{
    return row >= ROW_DATA_SETUP && (row - ROW_DATA_SETUP) % 2 == 0;
}

static struct outcome duty_of(const struct clock_plan *clock, bool latch_falling)
{
    double half = clock->half, carry = clock->fraction != 0;
    /* An aligned clock's phases can each have the carry or not, depending on where one starts. */
    double second = half + (clock->aligned ? carry : clock->stretch);
    double low = half / (half + second);
    double high = (half + carry) / (half + carry + half + clock->stretch);
    return latch_falling ? (struct outcome){low, high, NAN}
                         : (struct outcome){1 - high, 1 - low, NAN};
}

/* The extremes of one of `cycle_rows`. */
static struct outcome cycle_outcome(const struct job *job, const struct clock_plan *clock,
                                    enum row row)
{
    double rate = halves_per_second(job->board), carry = clock->fraction != 0;
    if (row == ROW_DOTCLK)
        return (struct outcome){rate / (short_period(clock) + carry * carry_length(clock)),
                                rate / short_period(clock), clock_mean_hz(job->board, clock)};
    if (row == ROW_DOTCLK_DUTY)
        return duty_of(clock, job->profile->latch_falling);

    bool edge_row = row >= ROW_DATA_SETUP;
    bool before_latch =
        edge_row ? is_setup_row(row) : (row == ROW_DOTCLK_HIGH) == job->profile->latch_falling;
    double low = clock->half + (before_latch ? 0 : clock->stretch);
    double high = low + (before_latch || clock->aligned ? carry : 0);
    if (edge_row) {
        double latest = 2.0 * clock->data_delay, earliest = latest - launch_wanders(clock);
        low += before_latch ? -latest : earliest;
        high += before_latch ? -earliest : latest;
    }
    return (struct outcome){low / rate, high / rate, NAN};
}

static bool cycles_are_legal(const struct job *job, const struct clock_plan *clock,
                             enum clock_rules rules)
{
    for (size_t i = 0; i < COUNT_OF(cycle_rows); i++) {
        const struct limit *limit = &job->limits[cycle_rows[i]];
        if (!limit_binds(limit, rules) || !pin_moves(job->profile, cycle_rows[i]) ||
            (rules == RULES_NONE && cycle_rows[i] < ROW_DATA_SETUP))
            continue;
        struct outcome outcome = cycle_outcome(job, clock, cycle_rows[i]);
        if (!limit_allows(limit, outcome.low, outcome.high))
            return false;
    }
    return true;
}

/* The least margin, in seconds, if the panel could latch on either edge. After the launching edge
 * the old word must still be held; before the latching edge the new one must be set up. */
static double margin_on_both_edges(const struct job *job, const struct clock_plan *clock)
{
    double held = (2.0 * clock->data_delay - launch_wanders(clock)) / halves_per_second(job->board);
    double set_up = cycle_outcome(job, clock, ROW_DATA_SETUP).low, margin = INFINITY;
    for (enum row row = ROW_DATA_SETUP; row <= ROW_DE_HOLD; row++)
        if (pin_moves(job->profile, row))
            margin =
                fmin(margin, (is_setup_row(row) ? set_up : held) - fmax(job->limits[row].min, 0));
    return margin;
}

static bool is_valid_on_both_edges(const struct job *job, const struct clock_plan *clock)
{
    return clock->data_delay > 0 && margin_on_both_edges(job, clock) > -1e-15;
}

/* The shortest legal delay, or the one that best suits both edges. False if none is legal.
 * Even with no rules, a delay is used only if it keeps the setup and hold times. */
static bool choose_delay(const struct job *job, struct clock_plan *clock, enum clock_rules rules)
{
    struct clock_plan trial = *clock;
    bool found = false;
    for (trial.data_delay = 0; trial.data_delay <= LONGEST_DELAY; trial.data_delay++) {
        if (2 * trial.data_delay >= trial.half || (found && !job->profile->valid_on_both_edges))
            break;
        if (cycles_are_legal(job, &trial, rules) &&
            (!found || margin_on_both_edges(job, &trial) > margin_on_both_edges(job, clock))) {
            *clock = trial;
            found = true;
        }
    }
    return found || rules == RULES_NONE;
}

/* A span of n clocks has n * fraction / 4096 carries, rounded up or down. The core also drops one
 * when it takes new settings, which it does for every picture. */
static struct outcome rate_outcome(const struct job *job, const struct clock_plan *clock,
                                   enum row row)
{
    double clocks[2], share = (double)clock->fraction / FRACTION_STEPS;
    clocks_between_syncs(job, row, clocks);
    double fewest = fmax(floor(clocks[0] * share) - 1, 0), most = ceil(clocks[1] * share);
    double shortest = clocks[0] * short_period(clock) + carry_length(clock) * fewest;
    double longest = clocks[1] * short_period(clock) + carry_length(clock) * most;
    double rate = halves_per_second(job->board);
    return (struct outcome){rate / longest, rate / shortest,
                            clock_mean_hz(job->board, clock) /
                                (row == ROW_FRAME_RATE ? clocks_per_frame(job) : clocks[0])};
}

/* Narrows `fractions`, a range, to those that keep the row's rate legal: rate_outcome() inverted.
 */
static void limit_fraction(const struct job *job, const struct clock_plan *clock, enum row row,
                           double fractions[2])
{
    const struct limit *limit = &job->limits[row];
    const double rounding = 1e-7;
    double clocks[2], rate = halves_per_second(job->board), step = carry_length(clock);
    clocks_between_syncs(job, row, clocks);
    double fewest = ceil((rate / limit->max - clocks[0] * short_period(clock)) / step - rounding);
    double most = floor((rate / limit->min - clocks[1] * short_period(clock)) / step + rounding);
    fewest += fewest > 0;
    fractions[0] = fmax(fractions[0], ceil(fewest * FRACTION_STEPS / clocks[0]));
    fractions[1] = fmin(fractions[1], floor(most * FRACTION_STEPS / clocks[1]));
}

static bool choose_fraction(const struct job *job, struct clock_plan *clock, double hz,
                            enum clock_rules rules)
{
    double fractions[2] = {clock->fraction, clock->fraction ? FRACTION_STEPS - 1 : 0};
    static const enum row rates[] = {ROW_LINE_RATE, ROW_FRAME_RATE};
    for (size_t i = 0; i < COUNT_OF(rates); i++)
        if (rules < RULES_EACH_CYCLE && limit_binds(&job->limits[rates[i]], rules))
            limit_fraction(job, clock, rates[i], fractions);
    if (fractions[0] > fractions[1])
        return false;
    double ideal = (halves_per_second(job->board) / hz - short_period(clock)) / carry_length(clock);
    clock->fraction =
        (unsigned)fmin(fmax(round(ideal * FRACTION_STEPS), fractions[0]), fractions[1]);
    return true;
}

/* Lower is better: steady, then safe on either edge, then half a cycle of jitter, then a whole. */
static double rank(const struct job *job, const struct clock_plan *clock, double hz,
                   double tolerance)
{
    double miss = fabs(clock_mean_hz(job->board, clock) / hz - 1);
    if (miss > tolerance)
        return FAR_OFF + miss + (clock->fraction && clock->aligned) * 1e-3 / short_period(clock);
    if (clock->fraction == 0)
        return miss;
    bool risky = job->profile->valid_on_both_edges && !is_valid_on_both_edges(job, clock);
    return 1 + 2 * risky + clock->aligned + miss;
}

bool clock_choose(const struct job *job, double hz, double tolerance, enum clock_rules rules,
                  struct clock_plan *clock)
{
    if (job->board == &no_board)
        return exact_clock_choose(job, hz, rules, clock);
    double best = INFINITY;
    for (unsigned half = SHORTEST_HALF; half <= LONGEST_HALF; half++) {
        for (size_t i = 0; i < COUNT_OF(shapes); i++) {
            struct clock_plan trial = shapes[i];
            trial.half = half;
            if (!choose_fraction(job, &trial, hz, rules))
                continue;
            /* The delay is slow to choose, and cannot redeem a clock that is too far off. */
            double score = rank(job, &trial, hz, tolerance);
            if ((score >= FAR_OFF && score >= best) || !choose_delay(job, &trial, rules))
                continue;
            score = rank(job, &trial, hz, tolerance);
            if (score < best) {
                best = score;
                *clock = trial;
            }
        }
    }
    return best < INFINITY;
}

static void remark(struct job *job)
{
    const struct clock_plan *clock = &job->plan.clock;
    const struct outcome *rate = &job->outcomes[ROW_DOTCLK];
    if (clock->fraction == 0)
        notes_add(&job->remarks, "dotclk is steady: the board's %s over %g",
                  quantity_format(job->board->clock_hz, UNIT_HZ).text, short_period(clock) / 2);
    else
        notes_add(&job->remarks, "dotclk mixes cycles of %s and %s, for a mean of %s",
                  quantity_format(1 / rate->high, UNIT_S).text,
                  quantity_format(1 / rate->low, UNIT_S).text,
                  quantity_format_digits(rate->mean, UNIT_HZ, 6).text);
    const char *edge = job->profile->latch_falling ? "falling" : "rising";
    if (job->profile->valid_on_both_edges && is_valid_on_both_edges(job, clock))
        notes_add(&job->remarks, "data is valid around both edges of dotclk");
    else if (job->profile->valid_on_both_edges)
        notes_add(&job->remarks,
                  "data is valid around the %s edge only: this clock is too fast for both", edge);
}

void clock_predict(struct job *job)
{
    if (job->board == &no_board) {
        exact_clock_predict(job);
        return;
    }
    const struct clock_plan *clock = &job->plan.clock;
    for (size_t i = 0; i < COUNT_OF(cycle_rows); i++)
        if (pin_moves(job->profile, cycle_rows[i]))
            job->outcomes[cycle_rows[i]] = cycle_outcome(job, clock, cycle_rows[i]);
    job->outcomes[ROW_LINE_RATE] = rate_outcome(job, clock, ROW_LINE_RATE);
    job->outcomes[ROW_FRAME_RATE] = rate_outcome(job, clock, ROW_FRAME_RATE);
    job->plan.dotclk_hz = job->outcomes[ROW_DOTCLK].mean;
    job->plan.frame_hz = job->outcomes[ROW_FRAME_RATE].mean;
    remark(job);
}
