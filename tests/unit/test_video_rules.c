/* The rules that have no numbers, and their hints. */
#include <string.h>

#include "tests/support/unit.h"
#include "tests/support/video_check.h"

#define SYNC "mi0570pt-3:sync"
#define DE_ONLY "mi0570pt-3:de"
#define CLOCK PIN_BIT(PIN_DOTCLK)
#define HSYNC PIN_BIT(PIN_HSYNC)
#define VSYNC PIN_BIT(PIN_VSYNC)
#define DE PIN_BIT(PIN_DE)
#define EVERY_PIN UINT64_MAX

/* A shrunk frame of the MI0570PT-3. */
#define FRAME (125 * US)

static const struct {
    const char *target;
    int64_t pin;
    const char *detail;
} parked[] = {
    {SYNC, DE, "de is low, but this mode holds it high"},
    {DE_ONLY, HSYNC, "hsync is high, but this mode holds it low"},
    {DE_ONLY, VSYNC, "vsync is high, but this mode holds it low"},
    {"mi0350agt:rgb24", DE, "de is high, but this mode holds it low"},
};

START_TEST(a_parked_pin_must_stay_parked)
{
    struct trial *trial = trial_begin_small(parked[_i].target);
    expect_verdict(trial_judge(trial), "parked_levels", VERDICT_PASS);
    video_wave_plant(&trial->wave, 1, 7, 20)->flipped = parked[_i].pin;
    ck_assert_str_eq(expect_only_failure(trial_judge(trial), "parked_levels")->detail,
                     parked[_i].detail);
    trial->wave.timing.flipped = parked[_i].pin;
    expect_only_failure(trial_judge(trial), "parked_levels");
}
END_TEST

START_TEST(a_waveform_of_the_other_mode_fails)
{
    struct trial *trial = trial_begin(_i ? SYNC : DE_ONLY, NULL);
    trial->wave = video_wave_mi0570(_i);
    assert_holds(expect_verdict(trial_judge(trial), "parked_levels", VERDICT_FAIL)->hint, "modes");
}
END_TEST

static const struct {
    const char *target;
    int line, dot;
    int64_t pin;
    bool floating;
    enum verdict verdict;
    const char *detail;
} unknowns[] = {
    {SYNC, 7, 20, 1 << 9, false, VERDICT_FAIL, "data[9] is undefined in the picture"},
    {DE_ONLY, 7, 10, 1 << 3, false, VERDICT_FAIL, "data[3] is undefined in the picture"},
    {SYNC, 7, 9, 1 << 3, true, VERDICT_WARN, "data[3] is floating outside the picture"},
    {DE_ONLY, 2, 20, 1, false, VERDICT_WARN, "data[0] is undefined outside the picture"},
    {SYNC, 7, 20, HSYNC, false, VERDICT_FAIL, "hsync is undefined"},
    {SYNC, 7, 20, DE, false, VERDICT_FAIL, "de is floating"},
    {SYNC, 7, 20, CLOCK, false, VERDICT_FAIL, "dotclk is floating"},
    {DE_ONLY, 7, 20, VSYNC, true, VERDICT_WARN, "vsync is floating"},
};

START_TEST(unknown_values_are_found)
{
    struct trial *trial = trial_begin_small(unknowns[_i].target);
    trial->wave.picture = NULL;
    struct wave_timing *odd =
        video_wave_plant(&trial->wave, 1, unknowns[_i].line, unknowns[_i].dot);
    odd->unknown = unknowns[_i].pin;
    odd->flipped = unknowns[_i].floating || odd->unknown == HSYNC ? odd->unknown : 0;
    ck_assert_str_eq(
        expect_verdict(trial_judge(trial), "unknown_values", unknowns[_i].verdict)->detail,
        unknowns[_i].detail);
}
END_TEST

START_TEST(start_up_is_not_a_fault)
{
    struct trial *trial = trial_begin_small(_i % 2 ? DE_ONLY : SYNC);
    uint64_t pins = trial->wave.source.present & (_i < 2 ? EVERY_PIN : ~CLOCK);
    trial->options.expect = &trial->picture;
    int64_t ready_ps = _i < 4 ? FRAME / 3 : FRAME / 10;
    struct forcing forcing = {.to_ps = ready_ps, .pins = pins, .unknown = _i < 4 ? pins : 0};
    expect_clean(trial_judge_forced(trial, forcing));
}
END_TEST

START_TEST(signals_may_stop_at_any_moment)
{
    struct trial *trial = trial_begin_small(_i ? DE_ONLY : SYNC);
    for (int64_t stop_ps = 2 * FRAME + 30 * US; stop_ps < 3 * FRAME; stop_ps += 1703 * NS) {
        struct forcing forcing = {.from_ps = stop_ps, .to_ps = INT64_MAX, .pins = EVERY_PIN};
        expect_clean(trial_judge_forced(trial, forcing));
    }
}
END_TEST

/* This panel sets no lowest rate, so only the rule can catch it. */
START_TEST(a_clock_that_stops_in_mid_run_fails)
{
    struct trial *trial = trial_begin_small("mi0350agt:rgb24");
    video_wave_plant(&trial->wave, 1, 0, 1)->low_ps = 3 * MS;
    assert_holds(expect_only_failure(trial_judge(trial), "clock_running")->detail,
                 "stops for 3 ms");

    struct wave_timing *slow = video_wave_plant(&trial->wave, 1, WAVE_EVERY, WAVE_EVERY);
    slow->high_ps = slow->low_ps = 500 * NS;
    expect_clean(trial_judge(trial));

    trial->wave.odd_frame = 0;
    struct forcing forcing = {.from_ps = 5 * FRAME / 2, .to_ps = INT64_MAX, .pins = CLOCK};
    assert_holds(expect_only_failure(trial_judge_forced(trial, forcing), "clock_running")->detail,
                 "while the syncs run");
}
END_TEST

START_TEST(a_clock_that_stops_behind_a_lit_backlight_fails)
{
    struct trial *trial = trial_begin_small(SYNC);
    trial_add_slow_power(trial);
    trial->wave.power.dark_ps = -30 * MS;
    trial->wave.power.quiet_ps = 40 * MS;
    trial->wave.source.present &= ~PIN_BIT(PIN_POWER);
    uint64_t light = PIN_BIT(PIN_BACKLIGHT);
    struct forcing forcing = {70 * MS, INT64_MAX, light, light, 0};
    assert_holds(
        expect_verdict(trial_judge_forced(trial, forcing), "clock_running", VERDICT_FAIL)->detail,
        "backlight is on");
}
END_TEST

static const struct {
    const char *target, *row;
    uint64_t pin, level;
} stuck[] = {
    {SYNC, "h_total", HSYNC, HSYNC}, {SYNC, "v_total", VSYNC, VSYNC}, {DE_ONLY, "v_total", DE, 0}};

START_TEST(a_sync_that_never_comes_again_fails)
{
    struct trial *trial = trial_begin(stuck[_i].target, NULL);
    trial->wave.frames = 2;
    struct forcing forcing = {20 * MS, INT64_MAX, stuck[_i].pin, stuck[_i].level, 0};
    assert_holds(
        expect_verdict(trial_judge_forced(trial, forcing), stuck[_i].row, VERDICT_FAIL)->hint,
        "stopped");
}
END_TEST

START_TEST(inverted_polarity_is_named)
{
    static const int64_t pins[] = {HSYNC, VSYNC, DE};
    static const char *const hints[] = {"hsync looks inverted", "vsync looks inverted",
                                        "de looks inverted"};
    struct trial *trial = trial_begin_small(_i == 2 ? DE_ONLY : SYNC);
    trial->wave.timing.flipped = pins[_i];
    assert_holds(expect_verdict(trial_judge(trial), "polarity", VERDICT_FAIL)->hint, hints[_i]);
    trial->profile->hsync = _i == 0 ? PIN_ACTIVE_HIGH : trial->profile->hsync;
    trial->profile->vsync = _i == 1 ? PIN_ACTIVE_HIGH : trial->profile->vsync;
    trial->profile->de = _i == 2 ? PIN_ACTIVE_LOW : trial->profile->de;
    trial->options.expect = &trial->picture;
    expect_clean(trial_judge(trial));
}
END_TEST

START_TEST(the_wrong_edge_is_named)
{
    struct trial *trial = trial_begin_small(SYNC);
    trial->wave.latch_falling = false;
    assert_holds(expect_verdict(trial_judge(trial), "data_hold", VERDICT_FAIL)->hint,
                 "launch on the rising edge");
    for (enum row row = ROW_DATA_SETUP; row <= ROW_DE_HOLD; row++)
        trial->profile->limits[row] = limit_absent(row);
    assert_holds(expect_verdict(trial_judge(trial), "latch_edge", VERDICT_WARN)->hint,
                 "wrong clock");
}
END_TEST

START_TEST(vsync_may_lead_or_lag)
{
    struct trial *trial = trial_begin("mi0350agt:rgb24", NULL);
    trial->options.expect = &trial->picture;
    trial->wave.timing.vsync_phase = -7;
    assert_holds(expect_verdict(trial_judge(trial), "vsync_phase", VERDICT_WARN)->hint,
                 "vsync_lags");
    assert_holds(expect_verdict(trial->report, "picture", VERDICT_FAIL)->hint, "1 line up");
    ck_assert_double_eq(expect_verdict(trial->report, "v_start", VERDICT_FAIL)->measured_max, 17);
    trial->profile->vsync_lags = true;
    expect_clean(trial_judge(trial));
    ck_assert_double_eq(report_find(trial->report, "vsync_phase")->measured_max, 7);
}
END_TEST

START_TEST(a_line_too_short_for_its_picture_fails)
{
    struct trial *trial = trial_begin_small("mi0350agt:rgb24");
    video_wave_plant(&trial->wave, 1, 7, WAVE_EVERY)->h_total = 33;
    assert_holds(expect_only_failure(trial_judge(trial), "h_front")->detail, "1 clk before");
}
END_TEST

START_TEST(back_porches_are_measured_from_the_trailing_edges)
{
    struct trial *trial = trial_begin_small("mi0350agt:rgb24-de");
    trial->profile->limits[ROW_H_BACK].min = 10 - 4;
    trial->profile->limits[ROW_V_BACK].min = 5 - 3;
    expect_clean(trial_judge(trial));
    video_wave_plant(&trial->wave, 1, 7, WAVE_EVERY)->h_sync++;
    expect_only_failure(trial_judge(trial), "h_back");
    video_wave_plant(&trial->wave, 1, WAVE_EVERY, WAVE_EVERY)->v_sync++;
    expect_only_failure(trial_judge(trial), "v_back");
    trial->profile->limits[ROW_H_SYNC].min = 5;
    expect_verdict(trial_judge(trial), "h_sync", VERDICT_FAIL);
}
END_TEST

START_TEST(de_alone_follows_a_change_of_line_length)
{
    struct trial *trial = trial_begin_small(DE_ONLY);
    struct limit *total = &trial->profile->limits[ROW_V_TOTAL];
    total->min = total->max = 20;
    trial->wave.frames = 4;
    video_wave_plant(&trial->wave, 2, WAVE_EVERY, WAVE_EVERY)->h_total = 90;
    expect_clean(trial_judge(trial));
    ck_assert_uint_eq(trial->report->frames, 5);
    /* One clock missing from the blank lines. */
    video_wave_plant(&trial->wave, 2, 18, WAVE_EVERY)->h_total--;
    expect_only_failure(trial_judge(trial), "v_total");
}
END_TEST

START_TEST(de_alone_may_be_met_on_any_line)
{
    struct trial *trial = trial_begin_small(DE_ONLY);
    trial->profile->limits[ROW_H_TOTAL].max = 40;
    trial->options.expect = &trial->picture;
    trial->wave.timing.v_total = _i ? 13 : 20;
    trial->wave.timing.v_start = _i ? 1 : 5;
    for (int64_t start_ps = 1; start_ps < FRAME * 13 / 20; start_ps += 2 * US)
        expect_clean(trial_judge_forced(
            trial, (struct forcing){.to_ps = start_ps, .pins = EVERY_PIN, .unknown = EVERY_PIN}));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, trial_end);
    tcase_add_loop_test(tests, a_parked_pin_must_stay_parked, 0, COUNT_OF(parked));
    tcase_add_loop_test(tests, a_waveform_of_the_other_mode_fails, 0, 2);
    tcase_add_loop_test(tests, unknown_values_are_found, 0, COUNT_OF(unknowns));
    tcase_add_loop_test(tests, start_up_is_not_a_fault, 0, 6);
    tcase_add_loop_test(tests, signals_may_stop_at_any_moment, 0, 2);
    tcase_add_test(tests, a_clock_that_stops_in_mid_run_fails);
    tcase_add_test(tests, a_clock_that_stops_behind_a_lit_backlight_fails);
    tcase_add_loop_test(tests, a_sync_that_never_comes_again_fails, 0, COUNT_OF(stuck));
    tcase_add_loop_test(tests, inverted_polarity_is_named, 0, 3);
    tcase_add_test(tests, the_wrong_edge_is_named);
    tcase_add_test(tests, vsync_may_lead_or_lag);
    tcase_add_test(tests, a_line_too_short_for_its_picture_fails);
    tcase_add_test(tests, back_porches_are_measured_from_the_trailing_edges);
    tcase_add_test(tests, de_alone_follows_a_change_of_line_length);
    tcase_add_loop_test(tests, de_alone_may_be_met_on_any_line, 0, 2);
}
