#include "sim/check/video/porches.h"

#include <math.h>

#include "sim/check/video/unclocked.h"

#define FOUND_IN_DATA "there is no DE, so the picture is where the data leaves its blanking level"

static const struct reach nowhere = {0, 0};

void porches_init(struct porches *porches, struct judge *judge, const struct bounds *bounds,
                  const struct window *window, bool clocked)
{
    *porches = (struct porches){
        .judge = judge,
        .bounds = bounds,
        .clocked = clocked,
        .across = {ROW_H_TOTAL, window->h_active, NEVER, NEVER, false, nowhere},
        .down = {ROW_V_TOTAL, window->v_active, NEVER, NEVER, false, nowhere},
    };
}

static int64_t width_of(struct reach reach)
{
    return reach.first < reach.end ? reach.end - reach.first : 0;
}

static struct quantity_text amount(const struct porch_axis *axis, double count)
{
    return quantity_format(count, axis->first_row == ROW_H_TOTAL ? UNIT_CLK : UNIT_LINE);
}

/* What is known of where the picture starts, and how that was learnt. */
struct placing {
    struct interval start;
    int64_t active;
    const char *source;
    int64_t time_ps;
};

/* The row is `sign * start + offset`. Fails it if no possible start keeps to its limits, and else
 * keeps only the starts that do. */
static void hold_to_row(struct judge *judge, const struct porch_axis *axis, enum axis_part part,
                        double sign, double offset, struct placing *placing)
{
    enum row row = axis->first_row + part;
    struct gauge *gauge = &judge->rows[row];
    if (!gauge->check || !limit_is_given(&judge->profile->limits[row]))
        return;
    struct interval allowed = bounds_of_row(judge->profile, row), *start = &placing->start;
    double a = sign * start->low + offset, b = sign * start->high + offset;
    bool is_short = fmax(a, b) < allowed.low;
    if (is_short || fmin(a, b) > allowed.high) {
        double limit = is_short ? allowed.low : allowed.high;
        trace_flag(&judge->trace, gauge->check, gauge->when_broken, placing->time_ps,
                   "%s leaves it %s%s %s the %s of %s", placing->source, a == b ? "" : "at least ",
                   amount(axis, is_short ? limit - fmax(a, b) : fmin(a, b) - limit).text,
                   is_short ? "below" : "above", is_short ? "minimum" : "maximum",
                   amount(axis, limit).text);
    } else if (gauge->when_broken == VERDICT_FAIL && sign != 0) {
        a = sign * (allowed.low - offset);
        b = sign * (allowed.high - offset);
        *start = (struct interval){fmax(start->low, fmin(a, b)), fmin(start->high, fmax(a, b))};
    }
}

static void hold_to_rows(struct judge *judge, const struct porch_axis *axis, struct placing placing)
{
    hold_to_row(judge, axis, AXIS_START, 1, 0, &placing);
    if (axis->sync != NEVER)
        hold_to_row(judge, axis, AXIS_BACK, 1, (double)-axis->sync, &placing);
    if (axis->total == NEVER)
        return;
    double room = (double)(axis->total - placing.active);
    hold_to_row(judge, axis, AXIS_BLANK, 0, room, &placing);
    if (room < placing.start.low)
        trace_fail(&judge->trace, judge->rows[axis->first_row + AXIS_FRONT].check, placing.time_ps,
                   "the %s ends %s before its picture does",
                   axis->first_row == ROW_H_TOTAL ? "line" : "frame",
                   amount(axis, placing.start.low - room).text);
    else
        hold_to_row(judge, axis, AXIS_FRONT, -1, room, &placing);
}

static bool breaks(const struct judge *judge, enum row row, int64_t count)
{
    const struct check *check = judge->rows[row].check;
    return count != NEVER && ((double)count < check->min || (double)count > check->max);
}

/* With nothing from the data in this line or frame, the picture is where it was last seen, or else
 * wherever the profile allows. If the pulse is wrong, or a total that is only the sum of its parts,
 * nothing says which porch is to blame. */
static void hold_to_syncs(struct judge *judge, const struct porch_axis *axis, int64_t time_ps)
{
    const struct limit *rows = &judge->profile->limits[axis->first_row];
    if ((!limit_is_given(&rows[AXIS_TOTAL]) && breaks(judge, axis->first_row, axis->total)) ||
        (!rows[AXIS_SYNC].advisory && breaks(judge, axis->first_row + AXIS_SYNC, axis->sync)))
        return;
    struct placing placing = {{0, INFINITY},
                              axis->active,
                              axis->first_row == ROW_H_TOTAL ? "the line's length"
                                                             : "the frame's length",
                              time_ps};
    if (width_of(axis->picture) > 0) {
        placing.start = (struct interval){(double)axis->picture.first, (double)axis->picture.first};
        placing.active = width_of(axis->picture);
    }
    hold_to_rows(judge, axis, placing);
}

static void note_period(struct porch_axis *axis, int64_t total, int64_t sync)
{
    axis->has_varied |= axis->total != NEVER && (total != axis->total || sync != axis->sync);
    axis->total = total;
    axis->sync = sync;
}

void porches_add_line(struct porches *porches, struct instant total, struct instant sync,
                      int64_t time_ps)
{
    porches->line_ps = total.time_ps;
    porches->sync_ps = sync.time_ps;
    if (!porches->clocked)
        return;
    note_period(&porches->across, total.clocks, sync.clocks);
    hold_to_syncs(porches->judge, &porches->across, time_ps);
}

/* The data spans the whole picture, so the rows can be measured. They replace what was inferred
 * from the same syncs, which may have blamed the wrong porch. */
static void measure(struct judge *judge, struct porch_axis *axis, struct reach picture,
                    int64_t time_ps)
{
    const int64_t values[AXIS_PARTS] = {
        [AXIS_TOTAL] = NEVER,
        [AXIS_ACTIVE] = width_of(picture),
        [AXIS_SYNC] = NEVER,
        [AXIS_START] = picture.first,
        [AXIS_BACK] = axis->sync == NEVER ? NEVER : picture.first - axis->sync,
        [AXIS_FRONT] = axis->total - picture.end,
        [AXIS_BLANK] = axis->total - width_of(picture),
    };
    bool replaces = width_of(axis->picture) == 0 && !axis->has_varied;
    axis->picture = picture;
    for (enum axis_part part = 0; part < AXIS_PARTS; part++) {
        enum row row = axis->first_row + part;
        if (values[part] == NEVER || !judge->rows[row].check)
            continue;
        if (replaces)
            check_withdraw(judge->rows[row].check, "");
        judge_add_porch(judge, row, (double)values[part], time_ps);
        if (judge_broken(judge, row) && part != AXIS_ACTIVE)
            check_hint(judge->rows[row].check, FOUND_IN_DATA);
    }
}

/* A black border may hide the picture's edges, but all that is not black must be in it. */
static void hold_to_data(struct judge *judge, const struct porch_axis *axis, struct reach away,
                         int64_t time_ps)
{
    struct placing placing = {{fmax((double)(away.end - axis->active), 0), (double)away.first},
                              axis->active,
                              "the place of the data that is not at its blanking level",
                              time_ps};
    struct gauge *active = &judge->rows[axis->first_row + AXIS_ACTIVE];
    if (width_of(away) > axis->active)
        trace_flag(&judge->trace, active->check, active->when_broken, time_ps,
                   "the data leaves its blanking level for at least %s",
                   amount(axis, (double)width_of(away)).text);
    else
        hold_to_rows(judge, axis, placing);
}

/* Data rests if it is still through the sync pulse, or through half of the blanking. A pattern that
 * is never blanked, or noise, does neither. */
static bool rests(const struct porch_axis *axis, struct reach away)
{
    return (axis->sync != NEVER && away.first >= axis->sync && away.end <= axis->total) ||
           2 * width_of(away) <= axis->total + axis->active;
}

/* A profile with no clock rate leaves a count endless. */
static int64_t round_count(double clocks)
{
    return llround(fmax(fmin(clocks, INT32_MAX), INT32_MIN));
}

/* The count that a time has at every clock rate that is possible, or NEVER. */
static int64_t sure_count(int64_t length_ps, struct interval cycle_ps)
{
    int64_t most = round_count((double)length_ps / cycle_ps.low);
    return length_ps != NEVER && most == round_count((double)length_ps / cycle_ps.high) ? most
                                                                                        : NEVER;
}

/* With no clock, the data is taken to have reached only as far as it surely did. */
static void hold_to_timed_data(struct porches *porches, struct reach away_ps, int64_t time_ps)
{
    struct interval cycle = unclocked_cycle_ps(porches->judge, porches->bounds);
    double error_ps = 2 * (double)porches->judge->options.source.resolution_ps;
    struct porch_axis axis = porches->across;
    axis.total = sure_count(porches->line_ps, cycle);
    axis.sync = sure_count(porches->sync_ps, cycle);
    hold_to_data(porches->judge, &axis,
                 (struct reach){round_count(((double)away_ps.first + error_ps) / cycle.low),
                                round_count(((double)away_ps.end - error_ps) / cycle.high)},
                 time_ps);
}

/* In places. */
static struct reach reach_across(const struct porches *porches)
{
    struct reach across = porches->footprint.across;
    if (porches->footprint.spill > 0)
        across.end = (porches->clocked ? porches->across.total : porches->line_ps) +
                     porches->footprint.spill;
    return across;
}

static bool rests_across(const struct porches *porches)
{
    struct porch_axis axis = porches->across;
    if (!porches->clocked) {
        double share = (double)axis.active / fmax(porches->bounds->usual_line_clocks, 1);
        axis.total = porches->line_ps;
        axis.sync = porches->sync_ps;
        axis.active = llround(share * (double)porches->line_ps);
    }
    return rests(&axis, reach_across(porches));
}

static void judge_across(struct porches *porches, bool at_rest, int64_t time_ps)
{
    struct porch_axis *axis = &porches->across;
    struct reach away = reach_across(porches);
    /* Data that spans exactly the picture's width has shown it, even if it runs on in blank lines.
     */
    bool is_whole = at_rest ? width_of(away) >= axis->active : width_of(away) == axis->active;
    if (porches->clocked && is_whole)
        measure(porches->judge, axis, away, time_ps);
    else if (porches->clocked && at_rest)
        hold_to_data(porches->judge, axis, away, time_ps);
    else if (at_rest)
        hold_to_timed_data(porches, away, time_ps);
}

static bool has_footprint(const struct porches *porches)
{
    const struct footprint *footprint = &porches->footprint;
    return porches->across.active > 0 && porches->down.active > 0 &&
           width_of(footprint->across) > 0;
}

void porches_add_frame(struct porches *porches, int64_t lines, int64_t sync_lines, bool has_data,
                       int64_t time_ps)
{
    struct porch_axis *axis = &porches->down;
    struct reach away = porches->footprint.down;
    bool at_rest = false;
    note_period(axis, lines, sync_lines);
    porches->frames += has_data;
    if (has_data && has_footprint(porches)) {
        at_rest = rests_across(porches) && rests(axis, away);
        porches->frames_restless += !at_rest;
        judge_across(porches, at_rest, time_ps);
    }
    if (at_rest && width_of(away) >= axis->active)
        measure(porches->judge, axis, away, time_ps);
    else if (at_rest)
        hold_to_data(porches->judge, axis, away, time_ps);
    else
        hold_to_syncs(porches->judge, axis, time_ps);
}

/* Only whole frames can show that the data rests. */
void porches_add_unfinished_frame(struct porches *porches, int64_t time_ps)
{
    struct porch_axis axis = porches->down;
    if (porches->frames == 0 || porches->frames_restless > 0 || !has_footprint(porches) ||
        !rests_across(porches) || axis.sync == NEVER || porches->footprint.down.first < axis.sync)
        return;
    axis.total = NEVER;
    hold_to_data(porches->judge, &axis, porches->footprint.down, time_ps);
}

const char *porches_why_unseen(const struct porches *porches)
{
    if (porches->frames == 0)
        return "there is no DE, and no whole frame in whose data to find the picture";
    if (2 * porches->frames_restless > porches->frames)
        return "there is no DE, and the data does not rest in the blanking";
    return "there is no DE, and the picture's edges are at the blanking level";
}
