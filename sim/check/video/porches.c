#include "sim/check/video/porches.h"

#include <math.h>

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
    double room = (double)(axis->total - placing.active);
    hold_to_row(judge, axis, AXIS_BLANK, 0, room, &placing);
    hold_to_row(judge, axis, AXIS_START, 1, 0, &placing);
    if (axis->sync != NEVER)
        hold_to_row(judge, axis, AXIS_BACK, 1, (double)-axis->sync, &placing);
    if (room < placing.start.low)
        trace_fail(&judge->trace, judge->rows[axis->first_row + AXIS_FRONT].check, placing.time_ps,
                   "the %s ends %s before its picture does",
                   axis->first_row == ROW_H_TOTAL ? "line" : "frame",
                   amount(axis, placing.start.low - room).text);
    else
        hold_to_row(judge, axis, AXIS_FRONT, -1, room, &placing);
}

/* With nothing from the data in this line or frame, the picture is where it was last seen, or else
 * wherever the profile allows. */
static void hold_to_syncs(struct judge *judge, const struct porch_axis *axis, int64_t time_ps)
{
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

/* With no clock, a line is taken to have its usual count, and the data to have reached only as far
 * as it surely did. */
static struct reach in_usual_clocks(struct porches *porches, struct reach away_ps)
{
    struct porch_axis *axis = &porches->across;
    double clocks = porches->bounds->usual_line_clocks;
    double cycle_ps = fmax((double)porches->line_ps / fmax(clocks, 1), 1);
    double error_ps = 2 * (double)porches->judge->options.source.resolution_ps;
    axis->total = llround(clocks);
    axis->sync = porches->sync_ps == NEVER ? NEVER : llround((double)porches->sync_ps / cycle_ps);
    return (struct reach){llround(((double)away_ps.first + error_ps) / cycle_ps),
                          llround(((double)away_ps.end - error_ps) / cycle_ps)};
}

/* Returns whether the data settled the frame's rows. */
static bool judge_data(struct porches *porches, int64_t time_ps)
{
    const struct footprint *footprint = &porches->footprint;
    struct porch_axis *h = &porches->across, *v = &porches->down;
    struct reach across = footprint->across, down = footprint->down;
    if (width_of(across) == 0)
        return false;
    if (footprint->spill > 0)
        across.end = (porches->clocked ? h->total : porches->line_ps) + footprint->spill;
    if (!porches->clocked)
        across = in_usual_clocks(porches, across);
    bool at_rest = rests(h, across) && rests(v, down);
    *(at_rest ? &porches->frames_at_rest : &porches->frames_restless) += 1;

    const struct interval *line = &porches->bounds->line_clocks;
    if (porches->clocked &&
        (at_rest ? width_of(across) >= h->active : width_of(across) == h->active))
        measure(porches->judge, h, across, time_ps);
    else if (at_rest && width_of(across) > 0 && (porches->clocked || line->low == line->high))
        hold_to_data(porches->judge, h, across, time_ps);
    if (at_rest && width_of(down) >= v->active)
        measure(porches->judge, v, down, time_ps);
    else if (at_rest)
        hold_to_data(porches->judge, v, down, time_ps);
    return at_rest;
}

void porches_add_frame(struct porches *porches, int64_t lines, int64_t sync_lines, bool has_data,
                       int64_t time_ps)
{
    note_period(&porches->down, lines, sync_lines);
    bool knows_size = porches->across.active > 0 && porches->down.active > 0;
    if (!has_data || !knows_size || !judge_data(porches, time_ps))
        hold_to_syncs(porches->judge, &porches->down, time_ps);
}

const char *porches_why_unseen(const struct porches *porches)
{
    if (porches->frames_restless > porches->frames_at_rest)
        return "there is no DE, and the data does not rest in the blanking";
    return "there is no DE, and the picture's edges are at the blanking level";
}
