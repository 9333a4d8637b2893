#include <cJSON.h>
#include <math.h>
#include <stdlib.h>

#include "sim/measure/video_measure.h"
#include "tests/support/unit.h"

#define PERIOD_PS 156250 /* 6.4 MHz */
#define SYNC_PINS (PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_VSYNC))
#define CONTROL_PINS (SYNC_PINS | PIN_BIT(PIN_DE))

struct axis {
    int total, active, sync, start;
};

/* A source with no datasheet. Pulses are high and changes follow the falling edge, unless the pin
 * is `inverted`. */
static struct source {
    struct axis h, v;
    uint64_t present, inverted, held_low;
    int vsync_lag; /* clocks */
    bool interlaced, gated, serial;
    int64_t sample_ps;
    int short_line_at, pause_at; /* in lines from the start; 0 for none */
    int lit_frames;
} source;

static struct report *report;
static struct video_measure *measure;
static struct pin_sample pending;

static void set_up(void)
{
    source = (struct source){.h = {60, 32, 4, 14},
                             .v = {30, 20, 2, 5},
                             .present = PIN_BIT(PIN_DOTCLK) | CONTROL_PINS | PINS_DATA};
}

static void tear_down(void)
{
    video_measure_free(measure);
    report_free(report);
}

static void emit(int64_t time_ps, uint64_t level)
{
    if (source.sample_ps)
        time_ps += source.sample_ps - time_ps % source.sample_ps;
    if (time_ps > pending.time_ps && pending.time_ps >= 0)
        video_measure_feed(measure, &pending, 1);
    level = (level ^ source.inverted) & source.present & ~source.held_low;
    pending = (struct pin_sample){.time_ps = time_ps, .level = level};
}

/* Red is the column, green the line and blue the frame, each from 1. */
static uint64_t pixel(int x, int y, int frame)
{
    uint64_t rgb =
        (uint64_t)((source.serial ? x / 3 : x) + 1) << 16 | (y + 1) << 8 | (uint8_t)(frame + 1);
    return source.serial ? rgb >> (16 - 8 * (x % 3)) & 0xFF : rgb;
}

static uint64_t levels(int clock, int line, int frame, bool vsync)
{
    int x = clock - source.h.start, y = line - source.v.start;
    bool active = x >= 0 && x < source.h.active && y >= 0 && y < source.v.active;
    return (active ? PIN_BIT(PIN_DE) | pixel(x, y, frame) : 0) |
           (clock < source.h.sync ? PIN_BIT(PIN_HSYNC) : 0) | (vsync ? PIN_BIT(PIN_VSYNC) : 0) |
           (frame < source.lit_frames ? PIN_BIT(PIN_BACKLIGHT) : 0);
}

/* `position` counts clocks from the first frame's start. */
static bool is_in_vsync(int64_t position)
{
    int64_t period = source.h.total * source.v.total + (source.interlaced ? source.h.total / 2 : 0);
    return (position - source.vsync_lag + period) % period < source.v.sync * source.h.total;
}

static void begin(void)
{
    struct error err;
    report = report_new(REPORT_MEASURE, &err);
    measure = video_measure_new(
        (struct pin_source){.present = source.present, .resolution_ps = source.sample_ps}, report,
        &err);
    pending.time_ps = -1;
}

static void finish(void)
{
    struct error err;
    video_measure_feed(measure, &pending, 1);
    ck_assert_int_eq(video_measure_finish(measure, &err), 0);
}

/* Starts two lines before frame 0, and ends in the first active line of frame `frames`. */
static void run(int frames)
{
    begin();
    int64_t time_ps = 0;
    for (int count = -2, frame = -1, line = source.v.total - 2;
         frame < frames || line <= source.v.start; count++) {
        int clocks = source.h.total - (count && count == source.short_line_at);
        time_ps += count && count == source.pause_at ? 1000 * PERIOD_PS : 0;
        for (int clock = 0; clock < clocks; clock++, time_ps += PERIOD_PS) {
            uint64_t level =
                levels(clock, line, frame, is_in_vsync(count * source.h.total + clock));
            emit(time_ps, pending.time_ps < 0
                              ? level
                              : (pending.level ^ source.inverted) & ~PIN_BIT(PIN_DOTCLK));
            emit(time_ps + 8000, level);
            if (!source.gated || level & PIN_BIT(PIN_DE))
                emit(time_ps + PERIOD_PS / 2, level | PIN_BIT(PIN_DOTCLK));
        }
        if (++line == source.v.total + (source.interlaced && frame % 2 == 0)) {
            line = 0;
            frame++;
        }
    }
    finish();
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
    ck_assert_uint_eq(report->picture.height, source.v.active);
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
    source.inverted = (uint64_t)_i << PIN_DOTCLK;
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
    source.held_low = SYNC_PINS;
    source.inverted = _i & 1 ? PIN_BIT(PIN_DE) : 0;
    source.h.active = _i & 2 ? 12 : 40;
    run(2);
    assert_always("h_total", 60);
    assert_always("h_active", source.h.active);
    assert_always("v_total", 30);
    assert_always("v_active", 20);
    assert_picture(source.h.active, 1);
    ck_assert_uint_eq(report->frames, 2);
    ck_assert_ptr_null(report_find(report, "h_start"));
    ck_assert_str_eq(video("hsync")->valuestring, "parked-low");
}
END_TEST

START_TEST(de_and_one_sync_give_the_frame)
{
    source.present &= ~PIN_BIT(_i ? PIN_HSYNC : PIN_VSYNC);
    run(2);
    assert_always("v_total", 30);
    assert_always("v_active", 20);
    assert_always(_i ? "v_start" : "h_start", _i ? 5 : 14);
    assert_picture(32, 1);
}
END_TEST

START_TEST(without_de_the_area_is_only_a_guess)
{
    source.held_low = PIN_BIT(PIN_DE);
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
    source.sample_ps = 41667;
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
    source.vsync_lag = _i ? 7 : -7;
    run(2);
    assert_whole_raster();
    assert_always("vsync_phase", 7);
    ck_assert_int_eq(cJSON_IsTrue(video("vsync_lags")), _i);
}
END_TEST

START_TEST(interlace_is_not_instability)
{
    source.interlaced = true;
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
    source.short_line_at = 2 * 30 + 9;
    run(5);
    ck_assert(row("h_total")->measured_min == 59 && row("h_total")->mean == 60);
    ck_assert_double_eq(number_in(video("unstable"), "changes"), 2);
    ck_assert_double_eq_tol(number_in(video("unstable"), "from_s"), 62 * 60 / 6.4e6, 10e-9);
    ck_assert_double_eq_tol(number_in(video("unstable"), "to_s"), (92 * 60 - 1) / 6.4e6, 10e-9);
}
END_TEST

START_TEST(a_stopped_clock_does_not_spoil_its_rate)
{
    source.pause_at = 40;
    run(3);
    assert_whole_raster();
    assert_always("dotclk", 6.4e6);
    ck_assert_str_eq(video("clock")->valuestring, "stops");
    ck_assert_double_eq_tol(video("longest_pause_s")->valuedouble, 1001 / 6.4e6, 1e-12);
}
END_TEST

START_TEST(bursts_stand_in_for_de)
{
    source.gated = true;
    source.present &= ~(_i ? CONTROL_PINS : PIN_BIT(PIN_DE));
    run(3);
    ck_assert_str_eq(video("clock")->valuestring, "bursts");
    assert_always("h_active", 32);
    assert_always("v_active", 20);
    assert_always("v_total", 30);
    assert_picture(32, 2);
}
END_TEST

START_TEST(without_a_clock_lines_are_timed)
{
    source.present = CONTROL_PINS;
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
    source.serial = true;
    source.present = (source.present & ~PINS_DATA) | 0xFF;
    source.h = (struct axis){120, 96, 4, 14};
    run(1);
    assert_picture(32, 0);
}
END_TEST

/* Two fields of 8 lines and two of 9, each with 5 active lines of red, as in BT.601's colour bars.
 */
static void emit_bt656(void)
{
    static const uint8_t flags[2][2][2] = {{{0x80, 0x9D}, {0xAB, 0xB6}},
                                           {{0xC7, 0xDA}, {0xEC, 0xF1}}};
    static const uint8_t red[] = {90, 81, 240, 81}, black[] = {0x80, 0x10, 0x80, 0x10};
    int64_t time_ps = 0;
    for (int line = 0; line < 2 * 17 + 4; line++) {
        int f = line % 17 >= 8, v = line % 17 - 8 * f < 2 || line % 17 - 8 * f >= 7;
        for (int clock = 0; clock < 60; clock++, time_ps += PERIOD_PS) {
            const uint8_t code[] = {0xFF, 0, 0, flags[f][v][clock < 4]};
            const uint8_t *bytes = clock / 4 == 0 || clock / 4 == 4 ? code
                                   : clock >= 20 && !v              ? red
                                                                    : black;
            emit(time_ps, bytes[clock % 4]);
            emit(time_ps + PERIOD_PS / 2, bytes[clock % 4] | PIN_BIT(PIN_DOTCLK));
        }
    }
}

START_TEST(timing_codes_stand_in_for_de)
{
    source.present = PIN_BIT(PIN_DOTCLK) | 0xFF;
    begin();
    emit_bt656();
    finish();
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
    source.present |= PIN_BIT(PIN_BACKLIGHT);
    source.lit_frames = 340;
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
    ck_assert_int_eq(video_measure_finish(measure, &err), 0);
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
    tcase_add_test(tests, without_a_clock_lines_are_timed);
    tcase_add_test(tests, serial_rgb_is_recognised);
    tcase_add_test(tests, timing_codes_stand_in_for_de);
    tcase_add_test(tests, the_picture_is_the_last_that_was_lit);
    tcase_add_loop_test(tests, noise_is_survived, 0, 16);
}
