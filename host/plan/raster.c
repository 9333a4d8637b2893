#include "host/plan/raster.h"

#include <math.h>

#define SHORTEST_LINE 8
/* With no board: far beyond any picture, but few enough for the totals to be searched. */
#define LONGEST_FREE_COUNT 1000000
#define EAV_CLOCKS 4

static void narrow_to_limits(struct axis *axis, const struct limit *rows, bool advisory)
{
    static const enum axis_part order[] = {AXIS_SYNC,  AXIS_START, AXIS_BACK,
                                           AXIS_TOTAL, AXIS_BLANK, AXIS_FRONT};
    for (size_t i = 0; i < COUNT_OF(order); i++)
        if (rows[order[i]].advisory == advisory)
            axis_narrow(axis, order[i], rows[order[i]].min, rows[order[i]].max);
}

/* Without DE the panel counts its own way to the picture, so a corner must not move the start. */
static void pin_start(struct axis *axis, const struct limit *rows)
{
    struct axis typical = *axis;
    axis_prefer_typical(&typical, rows);
    axis_narrow(axis, AXIS_START, typical.low[AXIS_START], typical.high[AXIS_START]);
}

static int impose(const struct job *job, struct axis *axis, enum row first, enum axis_part part,
                  double value, struct error *err)
{
    if (axis_narrow(axis, part, value, value))
        return 0;
    return FAIL(
        err, STATUS_LIMIT,
        "%s cannot be %.0f: %sthe picture's size and the other requests leave it %.0f to %.0f",
        row_name(first + part), value, job->board == &no_board ? "" : "the core's counters, ",
        axis->low[part], axis->high[part]);
}

int raster_range(const struct job *job, enum row first, struct axis *range, struct error *err)
{
    const struct limit *rows = &job->limits[first], *active = &rows[AXIS_ACTIVE];
    bool line = first == ROW_H_TOTAL, fields = !line && job->profile->interlaced;
    bool on_core = job->board != &no_board;
    *range = axis_open(on_core ? LONGEST_COUNT - fields : LONGEST_FREE_COUNT);
    axis_narrow(range, AXIS_TOTAL, line && on_core ? SHORTEST_LINE : 1, NAN);
    axis_narrow(range, AXIS_SYNC, 1, NAN);
    axis_narrow(range, AXIS_ACTIVE, 1, NAN);
    if (line && job->profile->format == FORMAT_BT656) {
        axis_prefer(range, AXIS_SYNC, EAV_CLOCKS);
        axis_prefer(range, AXIS_FRONT, EAV_CLOCKS);
    }
    double size =
        line ? job->profile->width * profile_clocks_per_pixel(job->profile) : job->profile->height;
    const double sizes[] = {active->asked, active->typ, active->max, active->min, size};
    size_t known = 0;
    while (isnan(sizes[known]))
        known++;
    if (impose(job, range, first, AXIS_ACTIVE, sizes[known], err) < 0)
        return -1;
    for (enum axis_part part = 0; part < AXIS_PARTS; part++)
        if (impose(job, range, first, part, rows[part].asked, err) < 0)
            return -1;
    narrow_to_limits(range, rows, false);
    if (fields) /* the other field is a line longer */
        axis_narrow(range, AXIS_TOTAL, NAN, rows[AXIS_TOTAL].max - 1);
    narrow_to_limits(range, rows, true);
    if (job->profile->de > PIN_ACTIVE_HIGH)
        pin_start(range, rows);
    return 0;
}

/* Holds at its typical value each part that has no bound towards the corner, and that no row with
 * such a bound needs to move. */
static void pin_unbounded(struct axis *axis, const struct limit *rows, enum corner corner,
                          const struct axis *typical)
{
    bool bounded[AXIS_PARTS], has_typ[AXIS_PARTS], pinned[AXIS_PARTS] = {false};
    for (int part = 0; part < AXIS_PARTS; part++) {
        bounded[part] = !isnan(corner == CORNER_FAST ? rows[part].min : rows[part].max);
        has_typ[part] = !isnan(rows[part].typ);
    }
    bool outer = bounded[AXIS_TOTAL] || bounded[AXIS_BLANK];
    pinned[AXIS_SYNC] = has_typ[AXIS_SYNC] || !(outer || bounded[AXIS_START]);
    pinned[AXIS_START] = has_typ[AXIS_START] && !bounded[AXIS_BACK];
    pinned[AXIS_BACK] =
        !bounded[AXIS_START] && !pinned[AXIS_START] && (has_typ[AXIS_BACK] || !outer);
    pinned[AXIS_FRONT] = !outer;
    for (enum axis_part part = 0; part < AXIS_PARTS; part++)
        if (pinned[part] && !bounded[part])
            axis_prefer(axis, part, typical->low[part]);
}

double raster_preferred_total(struct job *job, enum row first, const struct axis *range)
{
    const struct limit *rows = &job->limits[first];
    struct axis typical = *range, extreme = *range;
    axis_complete(&typical, rows, first == ROW_H_TOTAL);
    if (!limit_is_given(&rows[AXIS_TOTAL]) && !limit_is_given(&rows[AXIS_BLANK]) &&
        !limit_is_given(&rows[AXIS_FRONT]) && range->low[AXIS_TOTAL] < range->high[AXIS_TOTAL])
        notes_add(&job->warnings, "the profile gives no %s or %s, so the blanking is a guess",
                  row_name(first), row_name(first + AXIS_FRONT));
    if (job->corner == CORNER_TYP)
        return typical.low[AXIS_TOTAL];
    pin_unbounded(&extreme, rows, job->corner, &typical);
    return job->corner == CORNER_FAST ? extreme.low[AXIS_TOTAL] : extreme.high[AXIS_TOTAL];
}

void raster_settle(struct job *job, enum row first, const struct axis *range, double total)
{
    const struct profile *profile = job->profile;
    bool line = first == ROW_H_TOTAL;
    struct axis axis = *range;
    axis_prefer(&axis, AXIS_TOTAL, total);
    axis_complete(&axis, &job->limits[first], line);
    const double *count = axis.low;
    *(line ? &job->plan.h : &job->plan.v) = (struct axis_plan){
        .total = (unsigned)count[AXIS_TOTAL],
        .active = (unsigned)count[AXIS_ACTIVE],
        .sync = (unsigned)count[AXIS_SYNC],
        .start = (unsigned)count[AXIS_START],
    };

    bool has_sync = (line ? profile->hsync : profile->vsync) <= PIN_ACTIVE_HIGH;
    for (enum axis_part part = 0; part < AXIS_PARTS; part++) {
        bool needs_sync = part >= AXIS_SYNC && part <= AXIS_FRONT;
        const struct limit *limit = &job->limits[first + part];
        if (needs_sync && !has_sync && !limit_is_given(limit) && isnan(limit->asked))
            continue;
        job_set_outcome(job, first + part, count[part]);
        if (!line && profile->interlaced && (part == AXIS_TOTAL || part == AXIS_BLANK))
            job->outcomes[first + part].high++;
    }
}
