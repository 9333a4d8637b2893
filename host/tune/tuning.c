#include "host/tune/tuning.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

#include "host/base/file.h"
#include "host/drive/setup.h"
#include "host/profile/axis.h"
#include "host/profile/dcs.h"

#define BRIGHTNESS_STEPS 20
#define CHANNEL_ORDERS 6

/* The planner rounds a request to what the board makes well, so one step may take several tries. */
#define MOST_TRIES 64

/* The still patterns that help most at the bench. */
static const char *const patterns[] = {
    "pattern:card",     "pattern:border",   "pattern:bars",  "pattern:ramps",   "pattern:bits",
    "pattern:vstripes", "pattern:hstripes", "pattern:grid",  "pattern:flicker", "pattern:crosstalk",
    "pattern:white",    "pattern:grey",     "pattern:black", "pattern:red",     "pattern:green",
    "pattern:blue",     "pattern:demo",
};

static int replan(struct tuning *tuning, struct error *err)
{
    struct report *report = report_new(REPORT_PLAN, err);
    if (!report)
        return -1;
    int result =
        plan_make(&tuning->plan, &tuning->profile, tuning->board, CORNER_TYP, true, report, err);
    tuning->check_count = report->check_count;
    memcpy(tuning->checks, report->checks, report->check_count * sizeof *report->checks);
    report_free(report);
    struct drive_setup setup;
    return result < 0
               ? -1
               : drive_setup_make(&setup, tuning->board, &tuning->profile, &tuning->plan, err);
}

/* Asks for the sync and both porches, in place of any sum of them. */
static int ask_for_axis(struct profile *profile, enum row first, const struct axis_plan *axis,
                        struct error *err)
{
    struct limit *rows = &profile->limits[first];
    rows[AXIS_TOTAL].asked = rows[AXIS_START].asked = rows[AXIS_BLANK].asked = NAN;
    rows[AXIS_SYNC].asked = axis->sync;
    rows[AXIS_BACK].asked = axis->start - axis->sync;
    return profile_request(profile, first + AXIS_FRONT, axis->total - axis->start - axis->active,
                           err);
}

static int ask_for_write_cycle(struct tuning *tuning, double cycles, struct error *err)
{
    double cycle_s = cycles / tuning->board->clock_hz;
    return profile_request(&tuning->profile, ROW_WRITE_CYCLE, cycle_s, err);
}

static int ask_for_plan(struct tuning *tuning, const struct plan *plan, struct error *err)
{
    struct profile *profile = &tuning->profile;
    if (profile->bus != BUS_RGB)
        return ask_for_write_cycle(tuning, plan->strobes.write_low + plan->strobes.write_high, err);
    double asked_hz = profile->limits[ROW_DOTCLK].asked;
    profile->limits[ROW_FRAME_RATE].asked = profile->limits[ROW_LINE_RATE].asked = NAN;
    if (ask_for_axis(profile, ROW_H_TOTAL, &plan->h, err) < 0 ||
        ask_for_axis(profile, ROW_V_TOTAL, &plan->v, err) < 0)
        return -1;
    return profile_request(profile, ROW_DOTCLK, isnan(asked_hz) ? plan->dotclk_hz : asked_hz, err);
}

int tuning_start(struct tuning *tuning, const struct board *board, const struct profile *profile,
                 const struct plan *plan, const char *picture, struct error *err)
{
    tuning->board = board;
    tuning->profile = *profile;
    tuning->picture = picture ? picture : patterns[0];
    tuning->own_picture = picture;
    for (size_t i = 0; picture && i < COUNT_OF(patterns); i++) {
        if (strcmp(picture, patterns[i]) == 0) {
            tuning->picture = patterns[i];
            tuning->own_picture = NULL;
        }
    }
    return ask_for_plan(tuning, plan, err) < 0 ? -1 : replan(tuning, err);
}

static int step_clock(struct tuning *tuning, int steps, struct error *err)
{
    double from_hz = tuning->plan.dotclk_hz;
    double step_hz = pow(10, round(log10(from_hz / 100)));
    double count = round(from_hz / step_hz) + steps;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        double hz = (count + copysign(tries, steps)) * step_hz;
        if (profile_request(&tuning->profile, ROW_DOTCLK, hz, err) < 0 || replan(tuning, err) < 0)
            return -1;
        if ((tuning->plan.dotclk_hz - from_hz) * steps > 0)
            return 0;
    }
    return FAIL(err, STATUS_LIMIT, "%s makes no other clock near this one", tuning->board->name);
}

static int step_write_cycle(struct tuning *tuning, int steps, struct error *err)
{
    const struct strobe_plan *strobes = &tuning->plan.strobes;
    struct limit *limits = tuning->profile.limits;
    double cycles = strobes->write_low + strobes->write_high;
    limits[ROW_WRITE_LOW].asked = limits[ROW_WRITE_HIGH].asked = NAN;
    if (ask_for_write_cycle(tuning, fmax(cycles + steps, 1), err) < 0 || replan(tuning, err) < 0)
        return -1;
    if (strobes->write_low + strobes->write_high == cycles)
        return FAIL(err, STATUS_LIMIT, "%s makes no other write cycle that way",
                    tuning->board->name);
    return 0;
}

static int step_count(struct tuning *tuning, enum row row, int steps, struct error *err)
{
    enum row first = row < ROW_V_TOTAL ? ROW_H_TOTAL : ROW_V_TOTAL;
    struct limit *rows = &tuning->profile.limits[first];
    bool is_sync = row == first + AXIS_SYNC;
    double was = rows[row - first].asked, value = fmax(was + steps, is_sync);
    if (value == was)
        return FAIL(err, STATUS_LIMIT, "%s cannot be less than %.0f", row_name(row), was);
    /* Where the datasheet counts the pulse inside the back porch, the picture stays put. */
    if (is_sync && limit_is_given(&rows[AXIS_START]))
        rows[AXIS_BACK].asked = fmax(rows[AXIS_BACK].asked - (value - was), 0);
    return profile_request(&tuning->profile, row, value, err) < 0 ? -1 : replan(tuning, err);
}

static unsigned turn(unsigned index, int steps, unsigned count)
{
    return (index + count + (steps > 0 ? 1 : count - 1)) % count;
}

static void step_pattern(struct tuning *tuning, int steps)
{
    unsigned index = 0, count = COUNT_OF(patterns);
    while (index < count && tuning->picture != patterns[index])
        index++;
    index = turn(index, steps, count + (tuning->own_picture != NULL));
    tuning->picture = index < count ? patterns[index] : tuning->own_picture;
}

/* A pulse stays a pulse, and a parked pin stays parked. */
static void invert(enum pin_use *use)
{
    static const enum pin_use opposites[] = {
        [PIN_ACTIVE_LOW] = PIN_ACTIVE_HIGH,
        [PIN_ACTIVE_HIGH] = PIN_ACTIVE_LOW,
        [PIN_PARKED_LOW] = PIN_PARKED_HIGH,
        [PIN_PARKED_HIGH] = PIN_PARKED_LOW,
    };
    *use = opposites[*use];
}

static void step_setting(struct profile *profile, enum knob knob, int steps)
{
    if (knob == KNOB_LATCH_EDGE) {
        profile->latch_falling = !profile->latch_falling;
    } else if (knob == KNOB_INVERSION) {
        profile->dcs.inverted = !dcs_needs_inversion(profile);
        profile->dcs.states_inversion = true;
    } else if (knob == KNOB_CHANNEL_ORDER) {
        profile->channel_order = turn(profile->channel_order, steps, CHANNEL_ORDERS);
    } else if (knob == KNOB_BRIGHTNESS) {
        double level = round(profile->brightness * BRIGHTNESS_STEPS) + steps;
        profile->brightness = fmin(fmax(level, 0), BRIGHTNESS_STEPS) / BRIGHTNESS_STEPS;
    } else {
        invert(knob == KNOB_HSYNC   ? &profile->hsync
               : knob == KNOB_VSYNC ? &profile->vsync
                                    : &profile->de);
    }
}

int tuning_step(struct tuning *to, const struct tuning *from, enum knob knob, int steps,
                struct error *err)
{
    *to = *from;
    if (knob == KNOB_DOTCLK)
        return step_clock(to, steps, err);
    if (knob == KNOB_WRITE_CYCLE)
        return step_write_cycle(to, steps, err);
    if (knob_row(knob) != ROW_COUNT)
        return step_count(to, knob_row(knob), steps, err);
    if (knob == KNOB_PATTERN)
        step_pattern(to, steps);
    else
        step_setting(&to->profile, knob, steps);
    return replan(to, err);
}

static bool fails(const struct tuning *tuning, const char *name)
{
    for (size_t i = 0; tuning && i < tuning->check_count; i++)
        if (strcmp(tuning->checks[i].name, name) == 0)
            return tuning->checks[i].verdict == VERDICT_FAIL;
    return false;
}

const struct check *tuning_crossing(const struct tuning *to, const struct tuning *from)
{
    for (const struct check *check = to->checks; check < to->checks + to->check_count; check++)
        if (check->verdict == VERDICT_FAIL && !fails(from, check->name))
            return check;
    return NULL;
}

int tuning_save(const struct tuning *tuning, const char *path, bool replace, struct error *err)
{
    struct stat existing;
    struct output_file file;
    if (!replace && lstat(path, &existing) == 0)
        return 1;
    if (output_open(&file, path, err) < 0)
        return -1;
    fprintf(file.stream, "; Saved by dotclk tune on %s. [request] holds the tuned timing.\n\n",
            tuning->board->name);
    profile_write(&tuning->profile, file.stream);
    return output_commit(&file, err);
}
