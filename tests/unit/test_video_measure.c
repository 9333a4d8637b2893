#include <cJSON.h>
#include <math.h>
#include <stdlib.h>

#include "sim/measure/video_measure.h"
#include "tests/support/unit.h"
#include "tests/support/video_wave.h"

#define PERIOD_PS 156250 /* 6.4 MHz */
#define CONTROL_PINS (PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_VSYNC) | PIN_BIT(PIN_DE))

static struct video_wave wave;
static int64_t backlight_off_ps;
static int64_t silence_ps; /* after the last sample */
static bool gates_de, stretches_de;
static struct report *report;
static struct video_measure *measure;

/* Red is the column, green the line and blue the frame, each from 1. */
static uint64_t pixel(int64_t x, int64_t y, int frame)
{
    bool serial = wave.format == FORMAT_SERIAL_RGB;
    uint64_t rgb = (uint64_t)((serial ? x / 3 : x) + 1) << 16 | (y + 1) << 8 | (uint8_t)(frame + 1);
    return serial ? rgb >> (16 - 8 * (x % 3)) & 0xFF : rgb;
}

/* A source with no datasheet. Pulses are high, and changes come 8 ns after the falling edge. */
static void set_up(void)
{
    const int64_t half_ps = PERIOD_PS / 2, setup_ps = half_ps - 8 * NS;
    wave = (struct video_wave){
        .timing = {.high_ps = half_ps,
                   .low_ps = half_ps,
                   .data_ps = setup_ps,
                   .hsync_ps = setup_ps,
                   .vsync_ps = setup_ps,
                   .de_ps = setup_ps,
                   .h_total = 60,
                   .h_sync = 4,
                   .h_start = 14,
                   .h_active = 32,
                   .v_total = 30,
                   .v_sync = 2,
                   .v_start = 5,
                   .v_active = 20},
        .hsync = PIN_ACTIVE_HIGH,
        .vsync = PIN_ACTIVE_HIGH,
        .de = PIN_ACTIVE_HIGH,
        .paint = pixel,
        .source = {.present = PIN_BIT(PIN_DOTCLK) | CONTROL_PINS | PINS_DATA},
    };
    backlight_off_ps = 0;
    silence_ps = 0;
    gates_de = stretches_de = false;
}

static void tear_down(void)
{
    video_measure_free(measure);
    report_free(report);
}

/* Holds DE for 16 clocks more, which is two into the next HSYNC. */
static uint64_t stretch_de(struct pin_sample sample)
{
    static int64_t until_ps;
    static bool was_high;
    bool is_high = (sample.level & PIN_BIT(PIN_DE)) != 0;
    until_ps = was_high && !is_high ? sample.time_ps + INT64_C(16) * PERIOD_PS : until_ps;
    was_high = is_high;
    return sample.level | (sample.time_ps < until_ps ? PIN_BIT(PIN_DE) : 0);
}

static void feed(void *context, const struct pin_sample *samples, size_t count)
{
    (void)context;
    for (size_t i = 0; i < count; i++) {
        struct pin_sample sample = samples[i];
        sample.level |= sample.time_ps < backlight_off_ps ? PIN_BIT(PIN_BACKLIGHT) : 0;
        if (stretches_de)
            sample.level = stretch_de(sample);
        if (gates_de && !(sample.level & PIN_BIT(PIN_DOTCLK)))
            sample.level &= ~PIN_BIT(PIN_DE);
        video_measure_feed(measure, &sample, 1);
    }
}

/* Starts two lines before frame 0, and ends with the first active line of frame `frames`. */
static void run(int frames)
{
    struct error err;
    report = report_new(REPORT_MEASURE, &err);
    measure = video_measure_new(wave.source, report, &err);
    int64_t lines = 2 + wave.timing.v_start + 1;
    for (int frame = 0; frame < frames; frame++)
        lines += video_wave_place(&wave, frame, 0).lines;
    int64_t end_ps = video_wave_play_lines(&wave, -1, video_wave_place(&wave, -1, 0).lines - 2,
                                           lines, (struct pin_sink){feed, NULL});
    ck_assert_int_eq(video_measure_finish(measure, end_ps + silence_ps, &err), 0);
}

static const struct check *row(const char *name)
{
    const struct check *check = report_find(report, name);
    ck_assert_msg(check, "no row %s", name);
    return check;
}

static void assert_always(const char *name, double value)
{
    ck_assert_msg(row(name)->measured_min == value && row(name)->measured_max == value,
                  "%s is %g to %g, not %g", name, row(name)->measured_min, row(name)->measured_max,
                  value);
}

static const cJSON *video(const char *key)
{
    return cJSON_GetObjectItem(cJSON_GetObjectItem(report->extra, "video"), key);
}

static double number_in(const cJSON *object, const char *key)
{
    return cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
}

static void assert_picture(unsigned width, int frame)
{
    ck_assert_uint_eq(report->picture.width, width);
    ck_assert_uint_eq(report->picture.height, wave.timing.v_active);
    const uint8_t *rgb = report->picture.rgb;
    bool same = true;
    for (unsigned i = 0; i < width * report->picture.height; i++, rgb += 3)
        same &=
            rgb[0] == i % width + 1 && rgb[1] == i / width + 1 && rgb[2] == (uint8_t)(frame + 1);
    ck_assert(same);
}

static void assert_whole_raster(void)
{
    static const char *const names[] = {"h_total", "h_active", "h_sync",  "h_start",  "h_back",
                                        "h_front", "h_blank",  "v_total", "v_active", "v_sync",
                                        "v_start", "v_back",   "v_front", "v_blank"};
    static const double values[] = {60, 32, 4, 14, 10, 14, 28, 30, 20, 2, 5, 3, 5, 10};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_always(names[i], values[i]);
}

static struct profile *measured_profile(void)
{
    struct error err;
    struct profile *profile = video_measure_profile(measure, &err);
    ck_assert_ptr_nonnull(profile);
    return profile;
}

START_TEST(every_polarity_and_edge_is_found)
{
    wave.latch_falling = _i & 1;
    wave.hsync = _i & 2 ? PIN_ACTIVE_LOW : PIN_ACTIVE_HIGH;
    wave.vsync = _i & 4 ? PIN_ACTIVE_LOW : PIN_ACTIVE_HIGH;
    wave.de = _i & 8 ? PIN_ACTIVE_LOW : PIN_ACTIVE_HIGH;
    run(2);
    assert_whole_raster();
    assert_always("dotclk", 6.4e6);
    assert_picture(32, 1);
    ck_assert_uint_eq(report->frames, 2);
    ck_assert_double_eq_tol(row("data_setup")->measured_min, 70.125e-9, 1e-13);
    ck_assert_double_eq_tol(row("data_hold")->measured_min, 86.125e-9, 1e-13);
    ck_assert_double_eq_tol(number_in(video(_i & 1 ? "rising" : "falling"), "de_hold_s"), 8e-9,
                            1e-13);
    struct profile *profile = measured_profile();
    ck_assert_int_eq(profile->latch_falling, _i & 1);
    ck_assert_int_eq(profile->hsync, _i & 2 ? PIN_ACTIVE_LOW : PIN_ACTIVE_HIGH);
    ck_assert_int_eq(profile->vsync, _i & 4 ? PIN_ACTIVE_LOW : PIN_ACTIVE_HIGH);
    ck_assert_int_eq(profile->de, _i & 8 ? PIN_ACTIVE_LOW : PIN_ACTIVE_HIGH);
    ck_assert(profile->limits[ROW_H_START].target && profile->limits[ROW_H_START].typ == 14);
    ck_assert_uint_eq(profile->unconfirmed.count, 0);
    free(profile);
}
END_TEST

START_TEST(de_alone_gives_the_totals_whatever_its_duty)
{
    wave.hsync = wave.vsync = PIN_PARKED_LOW;
    wave.de = _i & 1 ? PIN_ACTIVE_LOW : PIN_ACTIVE_HIGH;
    wave.timing.h_active = _i & 2 ? 12 : 40;
    run(2);
    assert_always("h_total", 60);
    assert_always("h_active", (double)wave.timing.h_active);
    assert_always("v_total", 30);
    assert_always("v_active", 20);
    assert_picture(wave.timing.h_active, 1);
    ck_assert_uint_eq(report->frames, 2);
    ck_assert_ptr_null(report_find(report, "h_start"));
    ck_assert_str_eq(video("hsync")->valuestring, "parked-low");
}
END_TEST

START_TEST(de_and_one_sync_give_the_frame)
{
    wave.source.present &= ~PIN_BIT(_i ? PIN_HSYNC : PIN_VSYNC);
    run(2);
    assert_always("v_total", 30);
    assert_always("v_active", 20);
    assert_always(_i ? "v_start" : "h_start", _i ? 5 : 14);
    assert_picture(32, 1);
}
END_TEST

START_TEST(without_de_the_area_is_only_a_guess)
{
    wave.de = PIN_PARKED_LOW;
    run(1);
    ck_assert_ptr_null(report_find(report, "h_start"));
    ck_assert_double_eq(number_in(video("guessed_area"), "h_start"), 14);
    ck_assert_double_eq(number_in(video("guessed_area"), "v_start"), 5);
    assert_picture(32, 0);
    free(measured_profile());
    assert_holds(report->warnings.text[0], "black border");
}
END_TEST

START_TEST(averages_are_finer_than_a_sample)
{
    wave.source.resolution_ps = 41667;
    run(3);
    assert_whole_raster();
    assert_picture(32, 2);
    ck_assert_double_gt(row("dotclk")->measured_max - row("dotclk")->measured_min, 1e6);
    ck_assert_double_eq_tol(row("dotclk")->mean, 6.4e6, 500);
    ck_assert(cJSON_IsNull(video("unstable")));
}
END_TEST

START_TEST(vsync_may_lead_or_lag)
{
    wave.timing.vsync_phase = _i ? -7 : 7;
    run(2);
    assert_whole_raster();
    assert_always("vsync_phase", 7);
    ck_assert_int_eq(cJSON_IsTrue(video("vsync_lags")), _i);
}
END_TEST

START_TEST(interlace_is_not_instability)
{
    wave.interlaced = true;
    wave.timing.v_total = 31;
    run(4);
    ck_assert(cJSON_IsTrue(video("interlaced")) && cJSON_IsNull(video("unstable")));
    assert_always("v_start", 5);
    struct profile *profile = measured_profile();
    ck_assert(profile->limits[ROW_V_TOTAL].min == 30 && profile->limits[ROW_V_TOTAL].max == 31);
    free(profile);
}
END_TEST

START_TEST(one_short_line_is_found)
{
    video_wave_plant(&wave, 2, 9, WAVE_EVERY)->h_total = 59;
    run(5);
    ck_assert(row("h_total")->measured_min == 59 && row("h_total")->mean == 60);
    ck_assert_double_eq(number_in(video("unstable"), "changes"), 2);
    ck_assert_double_eq_tol(number_in(video("unstable"), "from_s"), 62 * 60 / 6.4e6, 10e-9);
    ck_assert_double_eq_tol(number_in(video("unstable"), "to_s"), (92 * 60 - 1) / 6.4e6, 10e-9);
}
END_TEST

START_TEST(a_stopped_clock_does_not_spoil_its_rate)
{
    video_wave_plant(&wave, 1, 9, 59)->low_ps += INT64_C(1000) * PERIOD_PS;
    run(3);
    assert_whole_raster();
    assert_always("dotclk", 6.4e6);
    ck_assert_str_eq(video("clock")->valuestring, "stops");
    ck_assert_double_eq_tol(video("longest_pause_s")->valuedouble, 1001 / 6.4e6, 1e-12);
}
END_TEST

START_TEST(bursts_stand_in_for_de)
{
    wave.gated_clock = true;
    wave.source.present &= ~(_i ? CONTROL_PINS : PIN_BIT(PIN_DE));
    run(3);
    ck_assert_str_eq(video("clock")->valuestring, "bursts");
    assert_always("h_active", 32);
    assert_always("v_active", 20);
    assert_always("v_total", 30);
    assert_picture(32, 2);
}
END_TEST

START_TEST(de_that_is_gated_with_the_clock_is_one_pulse_a_line)
{
    gates_de = true;
    run(2);
    assert_always("h_active", 32);
    assert_always("h_blank", 28);
    assert_always("v_active", 20);
    assert_holds(report->remarks.text[1], "de pulses with the clock");
}
END_TEST

START_TEST(de_that_runs_into_hsync_has_a_start_but_no_front_porch)
{
    stretches_de = true;
    run(2);
    assert_always("h_back", 10);
    assert_always("v_start", 5);
    ck_assert_ptr_null(report_find(report, "h_front"));
    assert_holds(report->remarks.text[1], "de reaches into a sync pulse");
}
END_TEST

START_TEST(a_source_that_freezes_is_warned_of)
{
    wave.hsync = PIN_ACTIVE_LOW;
    silence_ps = _i * MS;
    run(2);
    ck_assert_uint_eq(report->warnings.count, _i);
}
END_TEST

START_TEST(without_a_clock_lines_are_timed)
{
    wave.source.present = CONTROL_PINS;
    run(2);
    ck_assert_int_eq(row("h_active")->unit, UNIT_S);
    ck_assert_double_eq_tol(row("h_active")->mean, 5e-6, 1e-13);
    assert_always("v_total", 30);
    ck_assert_ptr_null(report->picture.rgb);
    struct profile *profile = measured_profile();
    ck_assert_double_eq_tol(profile->limits[ROW_DOTCLK].typ / profile->limits[ROW_H_TOTAL].typ,
                            6.4e6 / 60, 1);
    free(profile);
}
END_TEST

START_TEST(serial_rgb_is_recognised)
{
    wave.format = FORMAT_SERIAL_RGB;
    wave.source.present = (wave.source.present & ~PINS_DATA) | 0xFF;
    wave.timing.h_total = 120;
    wave.timing.h_active = 96;
    run(1);
    assert_picture(32, 0);
}
END_TEST

/* Two fields of 9 lines and two of 8, each with 5 active lines of red. */
START_TEST(timing_codes_stand_in_for_de)
{
    wave.source.present = PIN_BIT(PIN_DOTCLK) | 0xFF;
    wave.format = FORMAT_BT656;
    wave.interlaced = true;
    wave.paint = NULL;
    wave.picture = &(struct image){.width = 1, .height = 1, .rgb = (uint8_t[]){255, 0, 0}};
    wave.timing.h_start = 16;
    wave.timing.h_active = 40;
    wave.timing.v_total = 9;
    wave.timing.v_start = 2;
    wave.timing.v_active = 5;
    run(4);
    assert_always("h_total", 60);
    assert_always("h_active", 40);
    assert_always("v_active", 5);
    ck_assert(row("v_total")->measured_min == 8 && row("v_total")->measured_max == 9);
    ck_assert(cJSON_IsTrue(video("bt656")) && cJSON_IsTrue(video("interlaced")));
    ck_assert_uint_eq(report->picture.width, 10);
    ck_assert(report->picture.rgb[0] >= 254 &&
              report->picture.rgb[1] + report->picture.rgb[2] <= 2);
}
END_TEST

/* So many frames have more marks than the survey holds. */
START_TEST(the_picture_is_the_last_that_was_lit)
{
    wave.source.present |= PIN_BIT(PIN_BACKLIGHT);
    backlight_off_ps = (int64_t)(2 + 340 * 30) * 60 * PERIOD_PS;
    run(350);
    assert_whole_raster();
    assert_picture(32, 339);
    ck_assert_uint_eq(report->frames, 350);
}
END_TEST

START_TEST(noise_is_survived)
{
    struct error err;
    uint32_t seed = (uint32_t)_i + 1;
    uint64_t present = PINS_DATA >> random_next(&seed) % 25 | (uint64_t)(_i % 16) << PIN_DOTCLK;
    struct pin_sample sample = {0};
    report = report_new(REPORT_MEASURE, &err);
    measure = video_measure_new((struct pin_source){.present = present}, report, &err);
    for (int i = 0; i < 3000; i++) {
        video_measure_feed(measure, &sample, 1);
        sample.time_ps += INT64_C(1) << (random_next(&seed) % 8 ? 0 : random_next(&seed) % 52);
        uint64_t movable = random_next(&seed) & present;
        sample.level ^= random_next(&seed) & movable;
    }
    ck_assert_int_eq(video_measure_finish(measure, sample.time_ps, &err), 0);
    ck_assert_int_eq(report->too_short, _i % 16 == 0);
    free(video_measure_profile(measure, &err));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, every_polarity_and_edge_is_found, 0, 16);
    tcase_add_loop_test(tests, de_alone_gives_the_totals_whatever_its_duty, 0, 4);
    tcase_add_loop_test(tests, de_and_one_sync_give_the_frame, 0, 2);
    tcase_add_test(tests, without_de_the_area_is_only_a_guess);
    tcase_add_test(tests, averages_are_finer_than_a_sample);
    tcase_add_loop_test(tests, vsync_may_lead_or_lag, 0, 2);
    tcase_add_test(tests, interlace_is_not_instability);
    tcase_add_test(tests, one_short_line_is_found);
    tcase_add_test(tests, a_stopped_clock_does_not_spoil_its_rate);
    tcase_add_loop_test(tests, bursts_stand_in_for_de, 0, 2);
    tcase_add_test(tests, de_that_is_gated_with_the_clock_is_one_pulse_a_line);
    tcase_add_test(tests, de_that_runs_into_hsync_has_a_start_but_no_front_porch);
    tcase_add_loop_test(tests, a_source_that_freezes_is_warned_of, 0, 2);
    tcase_add_test(tests, without_a_clock_lines_are_timed);
    tcase_add_test(tests, serial_rgb_is_recognised);
    tcase_add_test(tests, timing_codes_stand_in_for_de);
    tcase_add_test(tests, the_picture_is_the_last_that_was_lit);
    tcase_add_loop_test(tests, noise_is_survived, 0, 16);
}
