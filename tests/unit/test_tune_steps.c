/* Steps every knob on a running simulated board. The recording is cut into consecutive frames, and
 * the checker judges each one, played in a loop, against a profile that allows just one timing and
 * one picture. Each frame must pass as the old or as the new, and no old one may follow a new one.
 * The cuts leave nothing out but the half period that a switch of the latch edge adds, and every
 * clock phase, that one too, is held to the old and the new timing's range. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/tune/stage.h"
#include "sim/board/sim_board.h"
#include "sim/check/checker.h"
#include "tests/support/unit.h"

#define LOOPS 3
#define MOST_SAMPLES 2000000
#define ROUNDING 2e-4 /* times are whole picoseconds */
#define VIDEO_PINS (PIN_BIT(PIN_DE + 1) - 1)

static const char panel[] = "data_bits = 18\n dotclk = 6.75 MHz\n"
                            "h_active = 40\n h_front = 5\n h_sync = 3\n h_back = 6\n"
                            "v_active = 24\n v_front = 2\n v_sync = 2\n v_back = 3\n";

static struct error err;
#define MUST(call) ck_assert_msg((call) >= 0, "%s", err.message)

/* What a frame must be. The counts and settings follow the keys, and not the tuner. */
struct expected {
    struct profile profile;
    struct image picture;
    double shortest_phase_s, longest_phase_s;
    double frame_s, cycle_s; /* a frame lasts that long, to within a cycle of the board's clock */
    int counts[KNOB_V_BACK + 1];
    size_t dots;
};

static struct pin_sample samples[MOST_SAMPLES], looped[MOST_SAMPLES / 10];
static size_t sample_count;
static size_t cut; /* the sample of the last latching edge of the last frame judged */

static void record(void *context, const struct pin_sample *batch, size_t count)
{
    (void)context;
    if (sample_count + count > MOST_SAMPLES)
        ck_abort_msg("too many samples");
    memcpy(samples + sample_count, batch, count * sizeof *batch);
    sample_count += count;
}

static bool level(size_t at, enum pin pin)
{
    return samples[at].level >> pin & 1;
}

static bool changes_to(size_t at, enum pin pin, bool to)
{
    return level(at, pin) == to && level(at - 1, pin) != to;
}

/* Or `sample_count`. */
static size_t nth_latch_after(size_t at, size_t n, const struct expected *expected)
{
    while (n > 0 && ++at < sample_count)
        n -= changes_to(at, PIN_DOTCLK, !expected->profile.latch_falling);
    return at;
}

static void allow(struct expected *expected, enum row row, double low, double high)
{
    expected->profile.limits[row].min = low;
    expected->profile.limits[row].max = high;
}

static unsigned allow_axis(struct expected *expected, enum row first, int active, const int *counts)
{
    int front = counts[0], sync = counts[1], back = counts[2], blank = front + sync + back;
    const int values[] = {active + blank, active, sync, sync + back, back, front, blank};
    for (unsigned i = 0; i < COUNT_OF(values); i++)
        allow(expected, first + i, values[i], values[i]);
    return (unsigned)(active + blank);
}

/* The clock is held to what the screen says of it. */
static void complete(struct expected *expected, const struct tuning *tuning)
{
    for (enum row row = 0; row < ROW_COUNT; row++)
        expected->profile.limits[row] = limit_absent(row);
    expected->dots = allow_axis(expected, ROW_H_TOTAL, 40, &expected->counts[KNOB_H_FRONT]) *
                     allow_axis(expected, ROW_V_TOTAL, 24, &expected->counts[KNOB_V_FRONT]);
    /* Pins that change at the other edge break these. */
    for (enum row row = ROW_DATA_SETUP; row <= ROW_DE_HOLD; row++)
        allow(expected, row, 12e-9, NAN);
    const struct check *clock = &tuning->checks[0];
    ck_assert_str_eq(clock->name, "dotclk");
    allow(expected, ROW_DOTCLK, clock->measured_min * (1 - ROUNDING),
          clock->measured_max * (1 + ROUNDING));
    expected->frame_s = (double)expected->dots / tuning->plan.dotclk_hz;
    expected->cycle_s = (1 + ROUNDING) / tuning->board->clock_hz;
    double half_cycle_s = 0.5 / tuning->board->clock_hz;
    expected->shortest_phase_s = (1 / clock->measured_max - half_cycle_s) / 2 * (1 - ROUNDING);
    expected->longest_phase_s = (1 / clock->measured_min + half_cycle_s) / 2 * (1 + ROUNDING);
    struct picture_options options = {.width = 40, .height = 24, .bits = {6, 6, 6}};
    MUST(picture_load(&expected->picture, tuning->picture, &options, &err));
}

static char why[512];

static size_t next_clock_edge(size_t from)
{
    size_t at = from;
    while (at < sample_count && level(at, PIN_DOTCLK) == level(from, PIN_DOTCLK))
        at++;
    return at;
}

/* Of the samples after the latching edge `from`, up to and including `to`. A dot's period runs from
 * the launching edge before it to the one after. */
static bool passes_as(const struct expected *expected, size_t from, size_t to)
{
    size_t count = 0;
    int64_t length_ps =
        samples[next_clock_edge(to)].time_ps - samples[next_clock_edge(from)].time_ps;
    snprintf(why, sizeof why, "it lasts %lld ps", (long long)length_ps);
    if (fabs((double)length_ps / PS_PER_S - expected->frame_s) > expected->cycle_s)
        return false;
    looped[count] = samples[to];
    looped[count++].time_ps = 0;
    for (int loop = 0; loop < LOOPS; loop++) {
        for (size_t at = from + 1; at <= to; at++) {
            if (!((samples[at].level ^ samples[at - 1].level) & VIDEO_PINS))
                continue;
            looped[count] = samples[at];
            looped[count++].time_ps += loop * length_ps - samples[from].time_ps;
        }
    }
    struct report *report = report_new(REPORT_CHECK, &err);
    struct check_options options = {.expect = &expected->picture};
    options.source.present = VIDEO_PINS & ~(PINS_DATA >> 18 << 18);
    struct checker *checker = checker_new(&expected->profile, &options, report, &err);
    struct pin_sink sink = checker_sink(checker);
    sink.feed(sink.context, looped, count);
    MUST(checker_finish(checker, looped[count - 1].time_ps + 1, &err));
    bool passes = report_verdict(report) == VERDICT_PASS && report->match == PICTURE_EXACT;
    for (enum row row = ROW_H_TOTAL; row <= ROW_V_BLANK; row++)
        passes &=
            row == ROW_LINE_RATE || report_find(report, row_name(row))->verdict == VERDICT_PASS;
    for (size_t i = report->check_count; i-- > 0;)
        if (check_is_faulted(&report->checks[i]))
            snprintf(why, sizeof why, "%s: %s", report->checks[i].name, report->checks[i].detail);
    checker_free(checker);
    report_free(report);
    return passes;
}

/* Where `new`'s dots start, if `old`'s ended at `at`. */
static size_t skip_idle_edge(size_t at, const struct expected *old, const struct expected *new)
{
    return old->profile.latch_falling == new->profile.latch_falling ? at : next_clock_edge(at);
}

static bool a_frame_follows(size_t at, const struct expected *expected)
{
    size_t dot = nth_latch_after(at, 1, expected);
    return level(dot, PIN_HSYNC) == (expected->profile.hsync == PIN_ACTIVE_HIGH) &&
           level(dot, PIN_VSYNC) == (expected->profile.vsync == PIN_ACTIVE_HIGH);
}

/* Returns 1 if it passed and was taken, 0 if it failed, and -1 if it is not all there yet. A loop
 * looks the same wherever it starts, so the next frame must be seen to start at the cut. */
static int take_frame(const struct expected *expected, size_t from, const struct expected *new)
{
    size_t to = nth_latch_after(from, expected->dots, expected);
    if (nth_latch_after(to, 2, expected) >= sample_count)
        return -1;
    bool ends_in_sync = level(to, PIN_VSYNC) == (expected->profile.vsync == PIN_ACTIVE_HIGH);
    if (!passes_as(expected, from, to) || ends_in_sync ||
        !(a_frame_follows(to, expected) || a_frame_follows(skip_idle_edge(to, expected, new), new)))
        return 0;
    cut = to;
    return 1;
}

static bool has_a_runt(size_t from, const struct expected *old, const struct expected *new)
{
    for (size_t at = from + 1, edge = from; at <= cut; at++) {
        if (level(at, PIN_DOTCLK) == level(edge, PIN_DOTCLK))
            continue;
        double phase_s = (double)(samples[at].time_ps - samples[edge].time_ps) / PS_PER_S;
        if (phase_s < fmin(old->shortest_phase_s, new->shortest_phase_s) ||
            phase_s > fmax(old->longest_phase_s, new->longest_phase_s))
            return true;
        edge = at;
    }
    return false;
}

static void judge_change(const struct expected *old, const struct expected *new, enum knob knob)
{
    size_t start = cut;
    int taken, new_frames = 0;
    while (take_frame(old, cut, new) > 0)
        continue;
    ck_assert_msg(cut > start, "before %s: %s", knob_name(knob), why);
    for (size_t from = skip_idle_edge(cut, old, new); (taken = take_frame(new, from, new)) > 0;
         from = cut)
        new_frames++;
    ck_assert_msg(taken < 0, "%s: a frame is neither old nor new (%s)", knob_name(knob), why);
    ck_assert_msg(new_frames > 0 || knob == KNOB_BRIGHTNESS, "%s did nothing", knob_name(knob));
    ck_assert_msg(!has_a_runt(start, old, new), "%s made a runt", knob_name(knob));
}

static struct rig {
    struct sim_board *sim;
    struct port *port;
    struct link *link;
    struct profile *profile;
    struct tune_stage stage;
    struct tuning now, next;
    struct expected old, new;
} rig;

static void open_rig(const struct board *board)
{
    struct plan plan;
    rig.profile = profile_parse(panel, strlen(panel), "panel", NULL, NULL, 0, NULL, &err);
    ck_assert_msg(rig.profile, "%s", err.message);
    MUST(plan_make(&plan, rig.profile, board, CORNER_TYP, false, NULL, &err));
    MUST(tuning_start(&rig.now, board, rig.profile, &plan, "pattern:noise", &err));
    rig.sim = sim_board_new(board, rig.profile, &err);
    sim_board_watch(rig.sim, (struct pin_sink){record, NULL});
    rig.port = port_open_sim(board, rig.sim, &err);
    rig.link = link_open(rig.port, board, NULL, &err);
    rig.stage.drive = drive_open(rig.port, rig.link, board, NULL, &err);
    MUST(stage_show(&rig.stage, &rig.now, &err));

    rig.new = (struct expected){.profile = *rig.profile, .counts = {0, 5, 3, 6, 2, 2, 3}};
    complete(&rig.new, &rig.now);
    cut = sample_count;
    MUST(port_sleep(rig.port, 1e-3, &err));
    while (!changes_to(cut, PIN_VSYNC, false))
        cut++;
    while (!changes_to(cut, PIN_DOTCLK, true))
        cut--;
}

static void close_rig(void)
{
    MUST(drive_check_underruns(rig.stage.drive, &err));
    image_free(&rig.new.picture);
    stage_clear(&rig.stage);
    drive_close(rig.stage.drive);
    link_close(rig.link);
    port_close(rig.port);
    sim_board_free(rig.sim);
    free(rig.profile);
}

static void expect_step(struct expected *expected, enum knob knob, int steps)
{
    struct profile *profile = &expected->profile;
    if (knob <= KNOB_V_BACK)
        expected->counts[knob] += steps;
    profile->latch_falling ^= knob == KNOB_LATCH_EDGE;
    profile->hsync ^= knob == KNOB_HSYNC;
    profile->vsync ^= knob == KNOB_VSYNC;
    profile->de ^= knob == KNOB_DE;
    if (knob == KNOB_CHANNEL_ORDER)
        profile->channel_order = (profile->channel_order + 1) % 6;
}

static void step(enum knob knob, int steps)
{
    MUST(tuning_step(&rig.next, &rig.now, knob, steps, &err));
    rig.now = rig.next;
    rig.old = rig.new;
    expect_step(&rig.new, knob, steps);
    complete(&rig.new, &rig.now);
    MUST(stage_show(&rig.stage, &rig.now, &err));
    MUST(port_sleep(rig.port, 1 / rig.now.plan.frame_hz, &err));
    judge_change(&rig.old, &rig.new, knob);
    image_free(&rig.old.picture);
    sample_count -= cut - 1;
    memmove(samples, samples + cut - 1, sample_count * sizeof *samples);
    cut = 1;
}

static double share_lit(void)
{
    size_t from = sample_count;
    double lit_ps = 0;
    MUST(port_sleep(rig.port, 2e-3, &err));
    for (size_t at = from; at + 1 < sample_count; at++)
        lit_ps +=
            level(at, PIN_BACKLIGHT) * (double)(samples[at + 1].time_ps - samples[at].time_ps);
    return lit_ps / 2e9;
}

START_TEST(every_step_lands_between_two_whole_frames)
{
    open_rig(&boards[_i]);
    for (enum knob knob = 0; knob < KNOB_CHANNEL_ORDER; knob++) {
        if (knob == KNOB_WRITE_CYCLE || knob == KNOB_INVERSION)
            continue;
        step(knob, knob == KNOB_DOTCLK ? 3 : 1);
        step(knob, -1);
    }
    for (int order = 0; order < 6; order++)
        step(KNOB_CHANNEL_ORDER, 1);
    step(KNOB_PATTERN, 1); /* noise would be reduced at the next clock */
    step(KNOB_DOTCLK, 100);
    step(KNOB_LATCH_EDGE, 1);
    step(KNOB_H_FRONT, 10);
    step(KNOB_DOTCLK, -100);
    step(KNOB_BRIGHTNESS, -10);
    ck_assert_double_eq_tol(share_lit(), 0.5, 0.04);
    close_rig();
}
END_TEST

START_TEST(the_judging_finds_a_lost_clock_and_a_runt)
{
    open_rig(&boards[0]);
    size_t start = cut, latch = nth_latch_after(cut, 500, &rig.new);
    size_t launch = next_clock_edge(latch);
    ck_assert_int_eq(take_frame(&rig.new, start, &rig.new), 1);
    ck_assert(!has_a_runt(start, &rig.new, &rig.new));

    samples[launch].time_ps -= 30000;
    ck_assert(has_a_runt(start, &rig.new, &rig.new));
    samples[launch].time_ps += 30000;
    size_t end = cut;
    for (size_t at = latch; at < launch; at++)
        samples[at].level &= ~PIN_BIT(PIN_DOTCLK);
    ck_assert(!passes_as(&rig.new, start, end));
    assert_holds(why, "dotclk");
    close_rig();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_step_lands_between_two_whole_frames, 0, (int)board_count);
    tcase_add_test(tests, the_judging_finds_a_lost_clock_and_a_runt);
}
