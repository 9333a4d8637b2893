/* Ties the clock to the raster. The totals stay as the corner wants them and the clock gives way,
 * unless the clock is fixed or can give no further. */
#include <math.h>

#include "host/plan/clock.h"
#include "host/plan/raster.h"

#define USUAL_FRAME_HZ 60

/* Keeps a refitted raster far enough inside a rate limit for one line's jitter. */
#define FIT_MARGIN 2e-5

/* How near the totals should bring a requested rate, if they can. */
#define FIT_TOLERANCE 5e-4

struct search {
    struct job *job;
    struct axis h, v;
    double h_total, v_total; /* preferred */
    double hz;               /* the clock wanted */
    bool firm;               /* a clock outside the tolerance will not do */
    double tolerance;
};

static const enum row rates[] = {ROW_DOTCLK, ROW_FRAME_RATE, ROW_LINE_RATE};

static bool is_exact(const struct job *job)
{
    return job->board == &no_board;
}

/* The clock that gives the row, one of `rates`, a value of 1 Hz. */
static double clocks_in(const struct job *job, enum row row)
{
    return row == ROW_DOTCLK ? 1 : row == ROW_LINE_RATE ? job->plan.h.total : clocks_per_frame(job);
}

static void set_totals(struct search *search, double h_total, double v_total)
{
    raster_settle(search->job, ROW_H_TOTAL, &search->h, h_total);
    raster_settle(search->job, ROW_V_TOTAL, &search->v, v_total);
}

static bool take_request(struct search *search)
{
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        /* With no board, v_total has been fitted to the frame rate, so the line rate leads. */
        bool yields = rates[i] == ROW_FRAME_RATE && is_exact(search->job) &&
                      !isnan(search->job->limits[ROW_LINE_RATE].asked);
        double asked = search->job->limits[rates[i]].asked;
        if (!isnan(asked) && !yields) {
            search->hz = asked * clocks_in(search->job, rates[i]);
            search->firm = true;
            return true;
        }
    }
    return false;
}

/* Follows the first of the rates that the profile gives. Returns the clock at the typical corner.
 */
static double take_profile_rate(struct search *search)
{
    struct job *job = search->job;
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        const struct limit *limit = &job->limits[rates[i]];
        /* With no board, a usual frame rate is a likelier aim than the middle of a wide range. */
        double middle =
            is_exact(job) && job->corner == CORNER_TYP ? NAN : (limit->min + limit->max) / 2;
        double typical = limit->typ > 0 ? limit->typ : middle;
        double bound = job->corner == CORNER_FAST ? limit->max : limit->min;
        bool at_bound = job->corner != CORNER_TYP && bound > 0;
        if (!(typical > 0) && !at_bound)
            continue;
        search->hz = (at_bound ? bound : typical) * clocks_in(job, rates[i]);
        search->firm = limit->target || (job->corner != CORNER_TYP && !at_bound);
        if (limit->target)
            search->tolerance = fmin(search->tolerance, job->profile->clock_tolerance);
        return typical * clocks_in(job, rates[i]);
    }
    notes_add(&job->warnings,
              "the profile gives no typical dotclk or frame_rate, so the aim is %d Hz",
              USUAL_FRAME_HZ);
    search->hz = USUAL_FRAME_HZ * clocks_per_frame(job);
    return search->hz;
}

/* Leaves the clock in the plan even if it is too far off. */
static bool try_clock(struct search *search, enum clock_rules rules)
{
    struct job *job = search->job;
    struct clock_plan *clock = &job->plan.clock;
    if (!clock_choose(job, search->hz, search->tolerance, rules, clock))
        return false;
    double hz = clock_mean_hz(job->board, clock);
    if (fabs(hz / search->hz - 1) <= (is_exact(job) ? 0 : fmax(search->tolerance, FIT_TOLERANCE)))
        return true;
    /* That is the nearest legal clock; a steady one may be close to it. */
    return !search->firm && clock_choose(job, hz, search->tolerance, rules, clock);
}

static bool try_legal_clock(struct search *search)
{
    return try_clock(search, RULES_ADVISORY) || try_clock(search, RULES_BINDING);
}

/* The rates that a row's limits and its request leave. */
static void rate_window(const struct job *job, enum row row, double closeness, double window[2])
{
    const struct limit *limit = &job->limits[row];
    window[0] = fmax(limit->asked * (1 - closeness), 0);
    window[1] = fmin(limit->asked * (1 + closeness), INFINITY);
    if (!limit->advisory) {
        window[0] = fmax(window[0], limit->min * (1 + FIT_MARGIN));
        window[1] = fmin(window[1], limit->max * (1 - FIT_MARGIN));
    }
}

/* Sets the totals that are nearest to the preferred ones and give legal rates at `hz`. */
static bool fit_totals(struct search *search, double hz, double closeness)
{
    double line[2], frame[2], best = INFINITY, best_h = 0, best_v = 0;
    double longer = search->job->profile->interlaced;
    rate_window(search->job, ROW_LINE_RATE, closeness, line);
    rate_window(search->job, ROW_FRAME_RATE, closeness, frame);
    for (int h = (int)search->h.low[AXIS_TOTAL]; h <= search->h.high[AXIS_TOTAL]; h++) {
        double fewest = fmax(search->v.low[AXIS_TOTAL], ceil(hz / h / frame[1]));
        double most = fmin(search->v.high[AXIS_TOTAL], floor(hz / h / frame[0] - longer));
        if (hz / h < line[0] || hz / h > line[1] || fewest > most)
            continue;
        double v = fmin(fmax(search->v_total, fewest), most);
        double change = hypot(log(h / search->h_total), log(v / search->v_total));
        if (change < best) {
            best = change;
            best_h = h;
            best_v = v;
        }
    }
    if (best < INFINITY)
        set_totals(search, best_h, best_v);
    return best < INFINITY;
}

/* Takes the clock as far as its own limits let it go, and leaves the rest to the totals. */
static bool try_other_totals(struct search *search, bool clock_is_fixed)
{
    struct job *job = search->job;
    struct search moved = *search;
    for (size_t i = 1; i < COUNT_OF(rates) && !clock_is_fixed; i++) {
        double window[2], clocks = clocks_in(job, rates[i]);
        rate_window(job, rates[i], 0, window);
        moved.hz = fmin(fmax(moved.hz, window[0] * clocks), window[1] * clocks);
    }
    moved.firm = clock_is_fixed;
    if (!try_clock(&moved, RULES_EACH_CYCLE))
        return false;
    moved.hz = clock_mean_hz(job->board, &job->plan.clock);
    moved.tolerance = 0;
    moved.firm = true;
    if ((fit_totals(search, moved.hz, FIT_TOLERANCE) ||
         fit_totals(search, moved.hz, RATE_TOLERANCE)) &&
        try_legal_clock(&moved))
        return true;
    set_totals(search, search->h_total, search->v_total);
    return false;
}

/* Whether the rates would be legal with exactly the clock that was asked for. */
static bool request_is_legal(const struct search *search)
{
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        const struct limit *limit = &search->job->limits[rates[i]];
        double rate = search->hz / clocks_in(search->job, rates[i]);
        if ((!limit->advisory && !limit_allows(limit, rate, rate)) ||
            fabs(rate / limit->asked - 1) > RATE_TOLERANCE)
            return false;
    }
    return true;
}

static int refuse_reach(const struct job *job, double hz, struct error *err)
{
    const char *other = NULL;
    for (size_t i = 0; i < board_count; i++)
        if (hz >= clock_slowest_hz(&boards[i]) && hz <= clock_fastest_hz(&boards[i]))
            other = boards[i].name;
    return FAIL(err, STATUS_LIMIT, "dotclk would be %s, but %s makes %s to %s%s%s%s",
                quantity_format(hz, UNIT_HZ).text, job->board->name,
                quantity_format(clock_slowest_hz(job->board), UNIT_HZ).text,
                quantity_format(clock_fastest_hz(job->board), UNIT_HZ).text, other ? "; " : "",
                other ? other : "", other ? " can make it" : "");
}

/* A clock beyond the board will do only if the row's limits say that one within reach is legal. */
static int check_reach(const struct search *search, double hz, struct error *err)
{
    const struct job *job = search->job;
    const struct limit *limit = &job->limits[ROW_DOTCLK];
    double fastest = clock_fastest_hz(job->board), slowest = clock_slowest_hz(job->board);
    bool may_move = isnan(limit->asked);
    if ((hz * (1 - search->tolerance) > fastest && !(may_move && limit->min <= fastest)) ||
        (hz * (1 + search->tolerance) < slowest && !(may_move && limit->max >= slowest)))
        return refuse_reach(job, hz, err);
    return 0;
}

static int choose_clock(struct search *search, struct error *err)
{
    struct job *job = search->job;
    const struct limit *dotclk = &job->limits[ROW_DOTCLK];
    bool requested = take_request(search), clock_asked = !isnan(dotclk->asked);
    double typical = requested ? search->hz : take_profile_rate(search);
    if (!is_exact(job) && check_reach(search, typical, err) < 0)
        return -1;
    if ((!requested || request_is_legal(search)) && try_legal_clock(search)) {
        if (!requested && job->corner == CORNER_TYP &&
            fabs(clock_mean_hz(job->board, &job->plan.clock) / typical - 1) > RATE_TOLERANCE)
            notes_add(&job->warnings, "%s cannot make the typical dotclk, %s, within every limit",
                      is_exact(job) ? "a source" : job->board->name,
                      quantity_format(typical, UNIT_HZ).text);
        return 0;
    }

    /* A request for the clock alone must not quietly get another raster. */
    bool rate_asked =
        !isnan(job->limits[ROW_FRAME_RATE].asked) || !isnan(job->limits[ROW_LINE_RATE].asked);
    bool over_limit = clock_asked && !dotclk->advisory && !limit_allows(dotclk, typical, typical);
    if (!over_limit && (!clock_asked || rate_asked || job->corner != CORNER_TYP) &&
        try_other_totals(search, clock_asked || (search->firm && !requested)))
        return 0;

    /* Something will break. Make what was wanted, so that the report shows what. */
    if (over_limit)
        search->tolerance = 0;
    if (over_limit || !try_clock(search, RULES_EACH_CYCLE)) {
        search->hz = isnan(typical) ? search->hz : typical;
        try_clock(search, RULES_NONE);
    }
    return 0;
}

static bool has_both_syncs(const struct profile *profile)
{
    return profile->hsync <= PIN_ACTIVE_HIGH && profile->vsync <= PIN_ACTIVE_HIGH;
}

/* The core can make VSYNC lag only if a line of back porch follows it. */
static bool vsync_must_lag(const struct job *job)
{
    const struct limit *limit = &job->limits[ROW_VSYNC_PHASE];
    return !is_exact(job) && has_both_syncs(job->profile) && job->profile->vsync_lags &&
           (isnan(limit->asked) ? limit->min : limit->asked) > 0;
}

static int choose_phase(struct job *job, struct error *err)
{
    const struct profile *profile = job->profile;
    const struct limit *limit = &job->limits[ROW_VSYNC_PHASE];
    if (!has_both_syncs(profile))
        return 0;
    if (limit->asked >= job->plan.h.total)
        return FAIL(err, STATUS_LIMIT, "vsync_phase cannot be %.0f: a line has only %u clocks",
                    limit->asked, job->plan.h.total);
    double phase = !isnan(limit->asked) ? limit->asked : fmax(fmax(limit->typ, limit->min), 0);
    if (!is_exact(job) && profile->vsync_lags && job->plan.v.start == job->plan.v.sync)
        phase = 0;
    job->plan.vsync_phase = (unsigned)fmin(phase, job->plan.h.total - 1);
    job_set_outcome(job, ROW_VSYNC_PHASE, job->plan.vsync_phase);
    return 0;
}

/* Two requested rates that are both exact fix the total between them. */
static void follow_requested_rates(struct search *search)
{
    const struct job *job = search->job;
    double hz = job->limits[ROW_DOTCLK].asked, line_hz = job->limits[ROW_LINE_RATE].asked;
    set_totals(search, isnan(hz / line_hz) ? search->h_total : hz / line_hz, search->v_total);
    double lines =
        (isnan(hz) ? line_hz : hz / job->plan.h.total) / job->limits[ROW_FRAME_RATE].asked;
    set_totals(search, job->plan.h.total, isnan(lines) ? search->v_total : lines);
    search->h_total = job->plan.h.total;
    search->v_total = job->plan.v.total;
}

int solve_video(struct job *job, struct error *err)
{
    struct search search = {.job = job, .tolerance = RATE_TOLERANCE};
    if (raster_range(job, ROW_H_TOTAL, &search.h, err) < 0 ||
        raster_range(job, ROW_V_TOTAL, &search.v, err) < 0)
        return -1;
    if (vsync_must_lag(job) && !axis_narrow(&search.v, AXIS_BACK, 1, NAN))
        return FAIL(err, STATUS_LIMIT,
                    "vsync_phase cannot be above 0: a VSYNC that lags HSYNC needs a v_back of 1 "
                    "line or more");
    search.h_total = raster_preferred_total(job, ROW_H_TOTAL, &search.h);
    search.v_total = raster_preferred_total(job, ROW_V_TOTAL, &search.v);
    set_totals(&search, search.h_total, search.v_total);
    if (is_exact(job))
        follow_requested_rates(&search);
    /* The phase bears on a field's length, and the totals that the clock settles on bound it. */
    if (choose_phase(job, err) < 0 || choose_clock(&search, err) < 0 || choose_phase(job, err) < 0)
        return -1;
    clock_predict(job);
    if (job->corner == CORNER_TYP &&
        (job->plan.h.total != search.h_total || job->plan.v.total != search.v_total))
        notes_add(&job->remarks, "the totals are %u x %u, not %.0f x %.0f, to meet the rates",
                  job->plan.h.total, job->plan.v.total, search.h_total, search.v_total);
    return 0;
}
