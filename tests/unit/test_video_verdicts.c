/* What a verdict means on other people's rasters: where VSYNC moves, no DE, no clock, a design that
 * starts late or stops. The raster is 40 x 20, with 24 x 12 of picture from clock 10 and line 5. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/measure/video_measure.h"
#include "tests/support/unit.h"
#include "tests/support/video_check.h"

#define CLOCK PIN_BIT(PIN_DOTCLK)
#define HSYNC PIN_BIT(PIN_HSYNC)
#define VSYNC PIN_BIT(PIN_VSYNC)
#define DE PIN_BIT(PIN_DE)
#define EVERY_PIN UINT64_MAX

#define CYCLE INT64_C(156250)
#define LINE (40 * CYCLE)
#define FRAME (20 * LINE)
#define START US /* of frame 0 */

static const char porches[] = "data_bits = 18\ndotclk = 6.4 MHz\n"
                              "h_sync = 4\nh_back = 6\nh_active = 24\nh_front = 6\n"
                              "v_sync = 3\nv_back = 2\nv_active = 12\nv_front = 3\n";

static void load(struct trial *trial, const char *text, const char *setting)
{
    struct error err;
    free(trial->profile);
    trial->profile =
        profile_parse(text, strlen(text), "test", NULL, &setting, setting != NULL, NULL, &err);
    ck_assert_msg(trial->profile != NULL, "%s", err.message);
}

static uint64_t paint_all(int64_t x, int64_t y, int frame)
{
    return (uint64_t)(1 + x + y + frame);
}

static uint64_t paint_inside_a_border(int64_t x, int64_t y, int frame)
{
    return x >= 2 && x < 22 && y >= 2 && y < 10 ? paint_all(x, y, frame) : 0;
}

/* `missing` are the pins that the capture lacks. `setting` is as for --set, or NULL. */
static struct trial *begin(uint64_t missing, const char *setting)
{
    struct trial *trial = trial_begin_small("mi0570pt-3:sync");
    load(trial, porches, setting);
    trial->wave.timing.v_sync = 3;
    trial->wave.de = PIN_ACTIVE_HIGH;
    trial->wave.latch_falling = false;
    trial->wave.paint = paint_all;
    trial->wave.source.present &= ~missing;
    return trial;
}

static bool remarks_hold(const struct report *report, const char *text)
{
    for (size_t i = 0; i < report->remarks.count; i++)
        if (strstr(report->remarks.text[i], text))
            return true;
    return false;
}

static void expect_measured(struct report *report, const char *row, enum verdict verdict,
                            double value)
{
    const struct check *check = expect_verdict(report, row, verdict);
    ck_assert_double_eq(check->measured_min, value);
    ck_assert_double_eq(check->measured_max, value);
}

/* Clocks by which VSYNC leads HSYNC: with it, at the first pixel and at the front porch, each up to
 * two registers early or late. */
static const int64_t phases[] = {0, 2, -2, -10, -8, -12, 6, 8, 4};

START_TEST(lines_count_as_the_author_counts_them)
{
    struct trial *trial = begin(_i % 2 ? DE : 0, NULL);
    int64_t phase = trial->wave.timing.vsync_phase = phases[_i / 2];
    expect_clean(trial_judge(trial));
    expect_measured(trial->report, "v_back", VERDICT_PASS, 2);
    ck_assert_int_eq(remarks_hold(trial->report, "one line less"), phase < 0);
    ck_assert_int_eq(remarks_hold(trial->report, "one line more"), phase > 0);
    trial->wave.timing.v_start++;
    expect_measured(trial_judge(trial), "v_back", VERDICT_FAIL, 3);
}
END_TEST

START_TEST(a_stated_convention_holds)
{
    struct trial *trial = begin(0, _i ? "vsync_lags=yes" : "vsync_lags=no");
    trial->wave.timing.vsync_phase = _i ? 6 : -10;
    expect_measured(trial_judge(trial), "v_back", VERDICT_FAIL, _i ? 3 : 1);
    assert_holds(report_find(trial->report, "v_back")->hint,
                 _i ? "one line more" : "one line less");
}
END_TEST

START_TEST(de_shows_where_the_picture_is_when_the_profile_cannot)
{
    struct trial *trial = begin(0, NULL);
    load(trial,
         "data_bits = 18\ndotclk = 6.4 MHz\nh_active = 24\nh_start = 2 2 200\nh_total = 30 30 300\n"
         "v_sync = 3\nv_back = 2\nv_active = 12\nv_front = 3\n",
         NULL);
    trial->wave.timing.h_total = 100;
    trial->wave.timing.h_start = 70;
    trial->wave.timing.vsync_phase = -70;
    expect_clean(trial_judge(trial));
}
END_TEST

START_TEST(with_no_de_the_data_shows_the_porches)
{
    struct trial *trial = begin(DE, NULL);
    expect_clean(trial_judge(trial));
    expect_measured(trial->report, "h_back", VERDICT_PASS, 6);
    expect_measured(trial->report, "v_front", VERDICT_PASS, 3);
    trial->wave.timing.h_start -= 3;
    expect_measured(trial_judge(trial), "h_back", VERDICT_FAIL, 3);
    assert_holds(report_find(trial->report, "h_front")->hint, "is 3 clk early");

    /* The pulse is short, and the porches are right. */
    trial->wave.timing.h_start = 9;
    trial->wave.timing.h_sync = 3;
    trial->wave.timing.h_total = 39;
    expect_measured(trial_judge(trial), "h_sync", VERDICT_FAIL, 3);
    expect_measured(trial->report, "h_back", VERDICT_PASS, 6);
    expect_measured(trial->report, "h_front", VERDICT_PASS, 6);
}
END_TEST

START_TEST(a_black_border_hides_the_porches_but_not_a_large_shift)
{
    struct trial *trial = begin(_i < 2 ? DE : DE | CLOCK, NULL);
    int64_t *start = _i % 2 ? &trial->wave.timing.v_start : &trial->wave.timing.h_start;
    const char *row = _i % 2 ? "v_back" : "h_back";
    trial->wave.paint = paint_inside_a_border;
    *start += 2;
    expect_clean(trial_judge(trial));
    expect_verdict(trial->report, row, VERDICT_NOT_SEEN);
    *start += 1;
    ck_assert(isnan(expect_verdict(trial_judge(trial), row, VERDICT_FAIL)->measured_min));
}
END_TEST

START_TEST(data_that_never_rests_fails_nothing)
{
    struct trial *trial = begin(DE, NULL);
    trial->wave.timing.h_start = trial->wave.timing.v_start = 0;
    trial->wave.timing.h_active = 40;
    trial->wave.timing.v_active = 20;
    expect_clean(trial_judge(trial));
    assert_holds(expect_verdict(trial->report, "h_back", VERDICT_NOT_SEEN)->detail, "not rest");
    trial->wave.timing.h_sync++;
    expect_only_failure(trial_judge(trial), "h_sync");
}
END_TEST

START_TEST(the_blanking_need_not_be_black)
{
    struct trial *trial = begin(DE, NULL);
    trial->wave.timing.flipped = 0x2A5;
    expect_measured(trial_judge(trial), "h_back", VERDICT_PASS, 6);
}
END_TEST

START_TEST(a_blank_line_of_another_length_fails)
{
    struct trial *trial = begin(_i ? CLOCK : 0, NULL);
    video_wave_plant(&trial->wave, 1, 18, WAVE_EVERY)->h_total++;
    expect_only_failure(trial_judge(trial), "h_total");
}
END_TEST

START_TEST(with_no_clock_the_times_are_judged)
{
    struct trial *trial = begin(CLOCK, NULL);
    expect_clean(trial_judge(trial));
    expect_verdict(trial->report, "h_sync", VERDICT_NOT_SEEN);
    trial->wave.timing.h_sync++;
    ck_assert(isnan(expect_verdict(trial_judge(trial), "h_sync", VERDICT_FAIL)->measured_min));
    trial->wave.timing.h_sync--;
    trial->wave.timing.low_ps += CYCLE / 50;
    expect_verdict(trial_judge(trial), "line_rate", VERDICT_FAIL);
    expect_verdict(trial->report, "frame_rate", VERDICT_FAIL);
}
END_TEST

static const struct {
    uint64_t missing, pin;
    const char *detail;
} stuck[] = {
    {0, VSYNC, "vsync never changes"},
    {DE, VSYNC, "vsync never changes"},
    {DE, HSYNC, "hsync never changes"},
    {CLOCK, DE, "de never changes"},
    {DE, HSYNC | VSYNC, "latches no pulse of hsync or vsync"},
};

START_TEST(a_sync_that_never_moves_fails)
{
    struct trial *trial = begin(stuck[_i].missing, NULL);
    struct report *report =
        trial_judge_forced(trial, (struct forcing){.to_ps = INT64_MAX, .pins = stuck[_i].pin});
    assert_holds(expect_verdict(report, "syncs_running", VERDICT_FAIL)->detail, stuck[_i].detail);
    ck_assert_str_eq(report->checks[0].name, "syncs_running");
    ck_assert(!report->too_short);
}
END_TEST

START_TEST(a_design_that_freezes_fails)
{
    struct trial *trial = begin(_i ? CLOCK : 0, NULL);
    struct forcing frozen = {START + 2 * FRAME + 7 * LINE + 6 * CYCLE, INT64_MAX, EVERY_PIN,
                             HSYNC | VSYNC, 0};
    expect_verdict(trial_judge_forced(trial, frozen), _i ? "syncs_running" : "clock_running",
                   VERDICT_FAIL);
    trial->wave.source.present |= PIN_BIT(PIN_BACKLIGHT); /* It is never on. */
    ck_assert_int_eq(report_status(trial_judge_forced(trial, frozen)), STATUS_LIMIT);
    frozen.level = 0;
    expect_clean(trial_judge_forced(trial, frozen));
}
END_TEST

/* Plays from line 10 of frame 0 to line 19 of frame 2. */
static struct report *judge_cut_short(struct trial *trial)
{
    struct error err;
    struct check_options options = {.source = trial->wave.source};
    report_free(trial->report);
    trial->report = report_new(REPORT_CHECK, &err);
    struct checker *checker = checker_new(trial->profile, &options, trial->report, &err);
    int64_t end_ps = video_wave_play_lines(&trial->wave, 0, 10, 49, checker_sink(checker));
    ck_assert_int_eq(checker_finish(checker, end_ps, &err), 0);
    checker_free(checker);
    return trial->report;
}

START_TEST(a_count_that_is_too_large_fails_in_an_unfinished_frame)
{
    struct trial *trial = begin(_i ? DE : 0, NULL);
    expect_clean(judge_cut_short(trial));
    video_wave_plant(&trial->wave, 2, WAVE_EVERY, WAVE_EVERY)->v_active++;
    expect_only_failure(judge_cut_short(trial), "v_active");
}
END_TEST

START_TEST(polarity_leads_and_no_porch_is_negative)
{
    struct trial *trial = begin(0, NULL);
    trial->wave.timing.flipped = HSYNC | VSYNC;
    struct report *report = trial_judge(trial);
    ck_assert_str_eq(report->checks[0].name, "polarity");
    assert_holds(report->checks[0].hint, "hsync looks inverted");
    assert_holds(report->checks[0].hint, "vsync looks inverted");
    expect_verdict(report, "h_back", VERDICT_NOT_SEEN);

    trial->wave.timing.flipped = 0;
    trial->wave.timing.h_start = 2;
    const struct check *back = expect_verdict(trial_judge(trial), "h_back", VERDICT_FAIL);
    assert_holds(back->detail, "overlap by 2 clk");
    ck_assert(isnan(back->measured_min));
}
END_TEST

START_TEST(a_reset_in_the_first_line_is_no_fault_but_a_later_one_is)
{
    struct trial *trial = begin(0, NULL);
    struct forcing reset = {START + 6 * CYCLE, START + LINE, HSYNC | VSYNC | DE,
                            _i ? HSYNC | VSYNC : 0, 0};
    reset.from_ps += _i ? -4 * CYCLE : 0;
    expect_clean(trial_judge_forced(trial, reset));
    reset.from_ps += 3 * LINE;
    reset.to_ps += 3 * LINE;
    expect_verdict(trial_judge_forced(trial, reset), "h_sync", VERDICT_FAIL);
}
END_TEST

START_TEST(a_fault_just_after_a_good_first_line_is_not_excused)
{
    struct trial *trial = begin(0, NULL);
    struct forcing late = {START + 2 * LINE - CYCLE, START + 2 * LINE + 2 * CYCLE, HSYNC, HSYNC, 0};
    expect_verdict(trial_judge_forced(trial, late), "h_sync", VERDICT_FAIL);
}
END_TEST

START_TEST(a_design_may_start_inside_its_vsync)
{
    struct trial *trial = begin(0, NULL);
    struct forcing idle = {0, START + LINE, HSYNC | VSYNC, HSYNC | VSYNC, 0};
    expect_clean(trial_judge_forced(trial, idle));
}
END_TEST

/* Its pins are all low until then, so an active-high VSYNC rises with the first clock. That is 3
 * clocks late if it leads, and if it lags, the source starts in the pulse's second line. */
START_TEST(a_source_that_is_switched_on_inside_its_vsync_has_no_short_frame)
{
    bool lags = _i % 2;
    struct trial *trial = begin(0, lags ? "vsync_lags=yes" : "vsync_lags=no");
    trial->profile->limits[ROW_V_SYNC].min = 1;
    trial->profile->vsync = trial->wave.vsync = PIN_ACTIVE_HIGH;
    trial->profile->hsync = trial->wave.hsync = _i < 2 ? PIN_ACTIVE_HIGH : PIN_ACTIVE_LOW;
    trial->wave.timing.vsync_phase = lags ? -3 : 3;
    struct forcing off = {.to_ps = START + lags * LINE, .pins = CLOCK | HSYNC | VSYNC};
    expect_clean(trial_judge_forced(trial, off));
    ck_assert_double_eq_tol(expect_verdict(trial->report, "frame_rate", VERDICT_PASS)->measured_max,
                            8000, 0.01);
}
END_TEST

START_TEST(a_capture_with_no_frame_says_what_is_missing)
{
    struct trial *trial = begin(HSYNC | VSYNC | DE, NULL);
    ck_assert_int_eq(report_status(trial_judge(trial)), STATUS_INCONCLUSIVE);
    assert_holds(expect_verdict(trial->report, "whole_frame", VERDICT_INCONCLUSIVE)->hint,
                 "--map hsync=");
    trial->wave.source.declined = HSYNC | VSYNC | DE;
    expect_clean(trial_judge(trial));

    trial = begin(0, "reset=yes");
    trial->wave.source.present |= PIN_BIT(PIN_RESET_N);
    struct forcing in_reset = {.to_ps = INT64_MAX, .pins = PIN_BIT(PIN_RESET_N)};
    assert_holds(
        expect_verdict(trial_judge_forced(trial, in_reset), "whole_frame", VERDICT_INCONCLUSIVE)
            ->hint,
        "reset_n=none");
    ck_assert(!trial->report->too_short);
}
END_TEST

START_TEST(lines_alone_pass_only_if_no_wire_could_mark_the_frames)
{
    struct trial *trial = begin(VSYNC | DE, NULL);
    expect_clean(trial_judge(trial));
    trial->wave.source.has_spare_wires = true;
    expect_verdict(trial_judge(trial), "whole_frame", VERDICT_INCONCLUSIVE);
    trial->wave.source.declined = VSYNC;
    expect_clean(trial_judge(trial));
}
END_TEST

START_TEST(only_a_stated_latch_edge_is_warned_of)
{
    struct trial *trial = begin(0, _i ? "latch_edge=rising" : NULL);
    trial->wave.latch_falling = true;
    ck_assert_int_eq(report_find(trial_judge(trial), "latch_edge") != NULL, _i);
}
END_TEST

START_TEST(every_stated_row_is_listed)
{
    struct trial *trial = begin(0, "read_access=- - 40 ns");
    expect_verdict(trial_judge(trial), "read_access", VERDICT_NOT_SEEN);
}
END_TEST

START_TEST(a_derived_clock_has_a_rate_but_no_edges)
{
    struct trial *trial = begin(0, "data_setup=100 - - ns");
    expect_only_failure(trial_judge(trial), "data_setup");
    trial->wave.source.clock_is_derived = true;
    expect_verdict(trial_judge(trial), "data_setup", VERDICT_NOT_SEEN);
    expect_verdict(trial->report, "dotclk", VERDICT_PASS);
}
END_TEST

static void feed_measure(void *measure, const struct pin_sample *samples, size_t count)
{
    video_measure_feed(measure, samples, count);
}

/* Gives the trial the profile that `measure -o` would write, as it would be read again. */
static void load_measured(struct trial *trial)
{
    struct error err;
    struct report *report = report_new(REPORT_MEASURE, &err);
    struct video_measure *measure = video_measure_new(trial->wave.source, report, &err);
    int64_t end_ps = video_wave_play(&trial->wave, (struct pin_sink){feed_measure, measure});
    ck_assert_int_eq(video_measure_finish(measure, end_ps, &err), 0);
    struct profile *profile = video_measure_profile(measure, &err);
    ck_assert_msg(profile != NULL, "%s", err.message);
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    profile_write(profile, stream);
    ck_assert_int_eq(fclose(stream), 0);
    load(trial, text, NULL);
    free(text);
    free(profile);
    video_measure_free(measure);
    report_free(report);
}

static const struct {
    uint64_t missing;
    int64_t phase, trim, h_start;
    bool gated_clock, pauses;
} sources[] = {
    {0, 0, -10, 10, false, false}, /* VSYNC ends well after an HSYNC */
    {0, 1, -3, 10, false, false},  /* it starts before one, and ends after one */
    {0, 0, 100, 10, false, false}, /* it is half a line long */
    {0, 0, 0, 2, false, false},    /* the picture starts inside HSYNC */
    {CLOCK, -10, 0, 10, false, false}, {HSYNC, -10, 0, 10, false, false},
    {VSYNC, 0, 0, 10, false, false},   {DE, 0, 0, 10, true, false},
    {0, 0, 0, 10, true, false},        {0, 0, 0, 10, false, true},
};

START_TEST(a_steady_source_passes_the_profile_measured_from_it)
{
    struct trial *trial = begin(sources[_i].missing, NULL);
    trial->wave.frames = 3;
    trial->wave.timing.vsync_phase = sources[_i].phase;
    trial->wave.timing.vsync_trim = sources[_i].trim;
    trial->wave.timing.h_start = sources[_i].h_start;
    trial->wave.gated_clock = sources[_i].gated_clock;
    if (sources[_i].pauses)
        video_wave_plant(&trial->wave, 1, 18, 20)->low_ps = 2 * LINE;
    load_measured(trial);
    ck_assert_int_eq(report_status(trial_judge(trial)), STATUS_OK);
    trial->wave.timing.v_total++;
    ck_assert_int_eq(report_status(trial_judge(trial)), STATUS_LIMIT);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, trial_end);
    tcase_add_loop_test(tests, lines_count_as_the_author_counts_them, 0, 2 * COUNT_OF(phases));
    tcase_add_loop_test(tests, a_stated_convention_holds, 0, 2);
    tcase_add_test(tests, de_shows_where_the_picture_is_when_the_profile_cannot);
    tcase_add_test(tests, with_no_de_the_data_shows_the_porches);
    tcase_add_loop_test(tests, a_black_border_hides_the_porches_but_not_a_large_shift, 0, 4);
    tcase_add_test(tests, data_that_never_rests_fails_nothing);
    tcase_add_test(tests, the_blanking_need_not_be_black);
    tcase_add_loop_test(tests, a_blank_line_of_another_length_fails, 0, 2);
    tcase_add_test(tests, with_no_clock_the_times_are_judged);
    tcase_add_loop_test(tests, a_sync_that_never_moves_fails, 0, COUNT_OF(stuck));
    tcase_add_loop_test(tests, a_design_that_freezes_fails, 0, 2);
    tcase_add_loop_test(tests, a_count_that_is_too_large_fails_in_an_unfinished_frame, 0, 2);
    tcase_add_test(tests, polarity_leads_and_no_porch_is_negative);
    tcase_add_loop_test(tests, a_reset_in_the_first_line_is_no_fault_but_a_later_one_is, 0, 2);
    tcase_add_test(tests, a_fault_just_after_a_good_first_line_is_not_excused);
    tcase_add_test(tests, a_design_may_start_inside_its_vsync);
    tcase_add_loop_test(tests, a_source_that_is_switched_on_inside_its_vsync_has_no_short_frame, 0,
                        4);
    tcase_add_test(tests, a_capture_with_no_frame_says_what_is_missing);
    tcase_add_test(tests, lines_alone_pass_only_if_no_wire_could_mark_the_frames);
    tcase_add_loop_test(tests, only_a_stated_latch_edge_is_warned_of, 0, 2);
    tcase_add_test(tests, every_stated_row_is_listed);
    tcase_add_test(tests, a_derived_clock_has_a_rate_but_no_edges);
    tcase_add_loop_test(tests, a_steady_source_passes_the_profile_measured_from_it, 0,
                        COUNT_OF(sources));
}
