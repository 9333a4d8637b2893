#include "sim/capture/routing/raster.h"

#include <math.h>

#include "host/profile/axis.h"

#define MIN_CLOCK_EDGES 32
#define MAX_LINE_CLOCKS 70000 /* 4400 pixels of 16 cycles each */
#define MIN_FRAME_LINES 4
#define MAX_VSYNC_LINES 64
#define MAX_SYNC_SHARE 0.45 /* of its period */

/* Costs, against a sync's own, which is about 1 at most. */
#define STROBE_COST 10    /* a pulse too short for a sync: a design's `line` or `frame` */
#define PART_TIME_COST 20 /* a pulse that some lines lack: a bit of a colour */

struct usual_line usual_line(const struct profile *profile)
{
    struct axis axis = axis_open(MAX_LINE_CLOCKS);
    const struct limit *rows = profile ? &profile->limits[ROW_H_TOTAL] : NULL;
    for (unsigned part = 0; rows && part < AXIS_PARTS; part++)
        axis_narrow(&axis, part, rows[part].min, rows[part].max);
    double longest = axis.high[AXIS_TOTAL];
    if (rows)
        axis_prefer_typical(&axis, rows);
    if (!rows || !(axis.low[AXIS_TOTAL] > 0))
        return (struct usual_line){NAN, NAN, NAN, NAN, NAN};
    const double *low = axis.low;
    return (struct usual_line){low[AXIS_TOTAL], low[AXIS_ACTIVE], low[AXIS_SYNC], low[AXIS_START],
                               longest < MAX_LINE_CLOCKS ? longest : low[AXIS_TOTAL]};
}

bool moves_like_clock(const struct motion *motion)
{
    return motion && motion->count >= MIN_CLOCK_EDGES && motion->rhythm.even &&
           5 * motion_pulse_ps(motion) >= motion->rhythm.period;
}

int64_t group_clock_ps(const struct group *group)
{
    int64_t fastest = 0;
    for (unsigned i = 0; i < group->count; i++) {
        const struct motion *motion = group->members[i].motion;
        if (moves_like_clock(motion) && !motion->rhythm.missed &&
            (!fastest || motion->rhythm.period < fastest))
            fastest = motion->rhythm.period;
    }
    return fastest;
}

bool de_rest_level(const struct motion *motion)
{
    return motion->rhythm.pauses ? motion->rhythm.rest_level : motion->first_level;
}

bool moves_like_de(const struct preview *preview, const struct motion *motion,
                   const struct motion *hsync)
{
    if (!motion_repeats(motion))
        return false;
    if (!motion_repeats(hsync))
        return motion->rhythm.pauses;
    int64_t line_ps = hsync->rhythm.period;
    return lengths_agree(motion->rhythm.period, line_ps, preview->request->resolution_ps) &&
           (motion->rhythm.pauses || motion->edges[0] > hsync->edges[2] + line_ps);
}

bool motion_strays(const struct motion *colour, const struct motion *de, int64_t slack_ps)
{
    bool rest = de_rest_level(de);
    unsigned strays = 0;
    for (unsigned i = 0; i < colour->count && colour->edges[i] < motion_horizon(de); i++)
        strays += motion_level_at(de, colour->edges[i] + slack_ps) == rest &&
                  motion_level_at(de, colour->edges[i] - slack_ps - 1) == rest;
    return strays > START_UP_EDGES;
}

bool motion_is_blanked(const struct motion *colour, const struct motion *line, bool blank_level)
{
    unsigned seen[2] = {0};
    for (unsigned i = START_UP_EDGES;
         i + 1 < line->count && line->edges[i + 1] < motion_horizon(colour); i++)
        if (motion_level_after(line, i) == blank_level)
            seen[motion_level_at(colour, (line->edges[i] + line->edges[i + 1]) / 2)]++;
    return seen[0] <= 1 || seen[1] <= 1;
}

/* One pulse in a hundred may be lost to a fault. A DE's pauses are longer, and in its blanking. */
static bool moves_like_hsync(const struct motion *motion, int64_t clock_ps)
{
    if (!motion_repeats(motion))
        return false;
    const struct rhythm *rhythm = &motion->rhythm;
    if ((rhythm->period > clock_ps && rhythm->period < MIN_LINE_CLOCKS * clock_ps) ||
        (clock_ps && rhythm->period / MAX_LINE_CLOCKS > clock_ps))
        return false;
    return (double)motion_pulse_ps(motion) <= MAX_SYNC_SHARE * (double)rhythm->period &&
           rhythm->missed <= 1 + motion->count / 200 &&
           !(rhythm->missed && rhythm->rest_level == motion_pulse_level(motion));
}

/* Blanking is wider than a sync, so the narrowest pulse wins unless the profile says how wide. */
static double width_cost(double share, double usual_share)
{
    return usual_share > 0 ? fmin(fabs(log(share / usual_share)), 4) + share / 100 : share;
}

static double hsync_cost(const struct preview *preview, const struct group *group,
                         const struct motion *motion, int64_t clock_ps)
{
    struct usual_line usual = usual_line(preview->request->profile);
    int64_t pulse_ps = motion_pulse_ps(motion), line_ps = motion->rhythm.period;
    double cost = width_cost((double)pulse_ps / (double)line_ps, usual.sync / usual.total);
    if (!(usual.sync <= 1) && 2 * pulse_ps < 3 * clock_ps)
        cost += STROBE_COST;
    for (unsigned i = 0; i < group->count; i++) {
        const struct motion *other = group->members[i].motion;
        if (motion_repeats(other) && lengths_agree(other->rhythm.period, line_ps, 0) &&
            other->count > motion->count + 3)
            return cost + PART_TIME_COST;
    }
    return cost;
}

/* NAN unless it pulses for a few lines once in many, while the lines run. */
static double vsync_cost(const struct preview *preview, const struct motion *motion,
                         const struct motion *line)
{
    if (motion->count < 2 || motion->edges[motion->count - 1] < line->edges[2])
        return NAN;
    double line_ps = (double)line->rhythm.period;
    double lines = (double)motion_pulse_ps(motion) / line_ps;
    double frame = (double)motion->rhythm.period / line_ps;
    double watched = (double)(line->edges[line->count - 1] - line->edges[0]) / line_ps;
    /* With fewer edges, the one period may be the time since start-up. */
    bool periodic = motion->count > 4;
    if (lines > MAX_VSYNC_LINES || lines > MAX_SYNC_SHARE * (periodic ? frame : watched) ||
        (periodic && frame < MIN_FRAME_LINES) || motion->count > 4 + watched / 2)
        return NAN;
    const struct profile *profile = preview->request->profile;
    double usual = profile ? profile->limits[ROW_V_SYNC].typ : NAN;
    bool is_whole = lines > 0.4 && fabs(2 * lines - round(2 * lines)) < 0.1;
    return width_cost(lines / MAX_VSYNC_LINES, usual / MAX_VSYNC_LINES) +
           (is_whole ? 0 : STROBE_COST);
}

static struct member find_vsync(const struct preview *preview, const struct group *group,
                                const struct motion *line)
{
    struct member best = {0};
    double lowest = INFINITY;
    for (unsigned i = 0; motion_repeats(line) && i < group->count; i++) {
        double cost = vsync_cost(preview, group->members[i].motion, line);
        if (cost < lowest) {
            lowest = cost;
            best = group->members[i];
        }
    }
    return best;
}

static int64_t active_ps(const struct motion *de)
{
    return de ? de->rhythm.stay[!de_rest_level(de)] : 0;
}

/* With no HSYNC to give the line, DE must fill most of its own period, and that many clocks. */
struct member raster_find_de(const struct preview *preview, const struct group *group,
                             const struct motion *hsync)
{
    int64_t clock_ps = group_clock_ps(group);
    struct member best = {0};
    for (unsigned i = 0; i < group->count; i++) {
        const struct motion *motion = group->members[i].motion;
        if (motion == hsync || !moves_like_de(preview, motion, hsync))
            continue;
        int64_t period = motion->rhythm.period;
        if (!hsync &&
            (!clock_ps || period < MIN_LINE_CLOCKS * clock_ps || 2 * active_ps(motion) <= period))
            continue;
        if (active_ps(motion) > active_ps(best.motion) ||
            (best.motion && active_ps(motion) == active_ps(best.motion) &&
             motion->count > best.motion->count))
            best = group->members[i];
    }
    return best;
}

/* HSYNC runs on through the blanking between frames, where DE and the colours rest. */
static bool runs_through_frames(const struct raster *raster)
{
    const struct motion *hsync = raster->hsync.motion, *vsync = raster->vsync.motion;
    int64_t end_ps = hsync->edges[hsync->count - 1];
    if (raster->de.motion && hsync->rhythm.pauses && hsync->count <= raster->de.motion->count + 3)
        return false;
    return !vsync || !hsync->rhythm.pauses ||
           vsync->edges[vsync->count - 1] <= end_ps + 2 * hsync->rhythm.period;
}

static unsigned support(const struct raster *raster)
{
    return (raster->vsync.motion ? 1u : 0) + (raster->de.motion ? 1u : 0);
}

/* An enable or a dimmer also pulses evenly, and then HSYNC passes for its VSYNC. */
static bool outruns_lines(const struct raster *fast, const struct raster *slow)
{
    const struct motion *frame = fast->vsync.motion;
    return frame && slow->vsync.motion && frame == slow->hsync.motion &&
           frame->count > 2 * MIN_FRAME_LINES * slow->vsync.motion->count;
}

static bool is_better(const struct raster *raster, double cost, const struct raster *best,
                      double best_cost)
{
    if (!best->hsync.motion)
        return true;
    int64_t period = raster->hsync.motion->rhythm.period, other = best->hsync.motion->rhythm.period;
    if (lengths_agree(period, other, 0))
        return cost < best_cost;
    if (outruns_lines(best, raster) || outruns_lines(raster, best))
        return period > other;
    return support(raster) != support(best) ? support(raster) > support(best) : period < other;
}

/* A port's stripes may move like a clock, so a faster one on a wire beside it comes first. */
static int64_t clock_of(const struct preview *preview, const struct group *group)
{
    struct group wires = {0};
    for (unsigned i = 0; i < preview->watched; i++)
        if (preview->motions[i]->tap.signal->width == 1)
            wires.members[wires.count++] =
                (struct member){preview->motions[i]->tap, preview->motions[i]};
    int64_t own_ps = group_clock_ps(group), wire_ps = group_clock_ps(&wires);
    bool is_port = group->count > 0 && group->members[0].tap.signal->width > 1;
    return is_port && wire_ps > 0 && wire_ps < own_ps ? wire_ps : own_ps;
}

struct raster raster_find(const struct preview *preview, const struct group *group)
{
    int64_t clock_ps = clock_of(preview, group);
    struct raster best = {0};
    double best_cost = 0;
    for (unsigned i = 0; i < group->count; i++) {
        const struct motion *motion = group->members[i].motion;
        if (!moves_like_hsync(motion, clock_ps))
            continue;
        struct raster raster = {group->members[i], find_vsync(preview, group, motion),
                                raster_find_de(preview, group, motion)};
        double cost = hsync_cost(preview, group, motion, clock_ps);
        if (runs_through_frames(&raster) && is_better(&raster, cost, &best, best_cost)) {
            best = raster;
            best_cost = cost;
        }
    }
    if (support(&best) > 0)
        return best;
    if (best.hsync.motion && best.hsync.motion->rhythm.period == clock_ps)
        best = (struct raster){0};
    struct member de = raster_find_de(preview, group, NULL);
    return de.motion ? (struct raster){{{0}, 0}, find_vsync(preview, group, de.motion), de} : best;
}
