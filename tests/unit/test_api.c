#include <stdlib.h>

#include "host/base/file.h"
#include "sim/api/dotclk.h"
#include "tests/support/unit.h"
#include "tests/support/video_wave.h"

#define PANEL "mi0570pt-3:de"
#define HALF_CYCLE_PS 78125 /* 6.4 MHz */

struct testbench {
    dotclk_checker *checker;
    uint32_t unknown; /* data bits */
};

static void set_pins(void *context, const struct pin_sample *samples, size_t count)
{
    const struct testbench *bench = context;
    for (const struct pin_sample *at = samples; at < samples + count; at++) {
        dotclk_pin(bench->checker, at->time_ps, DOTCLK_PIN_DOTCLK, at->level >> PIN_DOTCLK & 1);
        dotclk_pin(bench->checker, at->time_ps, DOTCLK_PIN_DE, at->level >> PIN_DE & 1);
        dotclk_pin_unknown(bench->checker, at->time_ps, DOTCLK_PIN_DATA, at->level & PINS_DATA,
                           bench->unknown);
    }
}

/* White frames in DE mode. Returns the time at their end. */
static int64_t feed(dotclk_checker *checker, int h_total, int lines, uint32_t unknown)
{
    struct video_wave wave = video_wave_mi0570(true);
    wave.timing.h_total = h_total;
    wave.timing.h_start = 0;
    wave.timing.v_start = 23;
    wave.picture = &(struct image){.width = 1, .height = 1, .rgb = (uint8_t[]){255, 255, 255}};
    struct testbench bench = {checker, unknown};
    return video_wave_play_lines(&wave, 0, 0, lines, (struct pin_sink){set_pins, &bench});
}

static enum dotclk_status judge(dotclk_checker *checker, int h_total)
{
    return dotclk_finish(checker, feed(checker, h_total, 2 * 263 + 30, 0));
}

START_TEST(passes_a_legal_waveform_and_reports_it)
{
    dotclk_checker *checker = dotclk_new(PANEL, NULL);
    ck_assert_int_eq(dotclk_expect(checker, "pattern:solid:white", 0), 0);
    ck_assert_int_eq(judge(checker, 408), DOTCLK_PASS);
    ck_assert_ptr_null(dotclk_error(checker));
    ck_assert_str_eq(dotclk_row_name(checker, 0), "dotclk");
    ck_assert_ptr_null(dotclk_row_name(checker, 1000));
    ck_assert_int_eq(dotclk_row_verdict(checker, "picture"), DOTCLK_ROW_PASS);
    ck_assert_int_eq(dotclk_row_verdict(checker, "power_to_signal"), DOTCLK_ROW_NOT_SEEN);
    ck_assert_int_eq(dotclk_row_verdict(checker, "h_totl"), DOTCLK_ROW_UNKNOWN);
    double min = 0, max = 0;
    ck_assert_int_eq(dotclk_row_measured(checker, "power_to_signal", &min, &max), -1);
    ck_assert_int_eq(dotclk_row_measured(checker, "dotclk", &min, &max), 0);
    ck_assert_double_eq_tol(min, 6.4e6, 1);

    static const char *const marks[] = {"h_total", "\"checks\"", "<testsuite", "<html", "PNG"};
    for (enum dotclk_format format = 0; format <= DOTCLK_FORMAT_PNG; format++) {
        struct error err;
        size_t size;
        ck_assert_int_eq(dotclk_write(checker, format, scratch_path("report")), 0);
        char *text = file_read(scratch_path("report"), 1 << 24, &size, &err);
        ck_assert_ptr_nonnull(strstr(text, marks[format]));
        free(text);
    }
    ck_assert_int_eq(dotclk_write(checker, DOTCLK_FORMAT_JSON, scratch_path("absent/report")), -1);
    assert_holds(dotclk_error(checker), "absent/report");
    ck_assert_int_eq(dotclk_row_verdict(checker, "h_total"), DOTCLK_ROW_PASS);
    dotclk_free(checker);
}
END_TEST

START_TEST(fails_a_short_line_and_a_wrong_picture)
{
    dotclk_checker *checker = dotclk_new(PANEL, NULL);
    dotclk_expect(checker, "pattern:bars", 0);
    ck_assert_int_eq(judge(checker, 405), DOTCLK_FAIL);
    ck_assert_int_eq(dotclk_row_verdict(checker, "h_total"), DOTCLK_ROW_FAIL);
    ck_assert_int_eq(dotclk_row_verdict(checker, "picture"), DOTCLK_ROW_FAIL);
    assert_holds(dotclk_row_detail(checker, "h_total"), "405");
    dotclk_free(checker);
}
END_TEST

START_TEST(settings_sampling_and_unknown_values_reach_the_checker)
{
    dotclk_checker *checker = dotclk_new(PANEL, (const char *const[]){"latch_edge=rising", NULL});
    ck_assert_int_eq(judge(checker, 408), DOTCLK_FAIL);
    dotclk_free(checker);

    checker = dotclk_new(PANEL, NULL);
    dotclk_sample_period(checker, HALF_CYCLE_PS);
    dotclk_finish(checker, feed(checker, 408, 30, 0));
    ck_assert_int_eq(dotclk_row_verdict(checker, "data_setup"), DOTCLK_ROW_INCONCLUSIVE);
    dotclk_free(checker);

    for (uint32_t unknown = 0; unknown < 2; unknown++) {
        checker = dotclk_new(PANEL, NULL);
        ck_assert_int_eq(dotclk_finish(checker, feed(checker, 408, 30, unknown)),
                         unknown ? DOTCLK_FAIL : DOTCLK_INCONCLUSIVE);
        dotclk_free(checker);
    }
}
END_TEST

static const struct {
    int64_t time_ps;
    int pin;
    uint32_t value;
    const char *message;
} misuses[] = {
    {9, DOTCLK_PIN_DE, 0, "9 ps is not from 10 ps"},
    {20, DOTCLK_PIN_HSYNC, 0, "hsync is first set at 20 ps"},
    {10, DOTCLK_PIN_DATA, 0xFFFFFF, "its width is 18"},
    {10, DOTCLK_PIN_DE, 2, "its width is 1"},
    {10, 99, 0, "no pin number 99"},
};

START_TEST(the_first_misuse_sticks)
{
    dotclk_checker *checker = dotclk_new(PANEL, NULL);
    ck_assert_int_eq(dotclk_pin(checker, 10, DOTCLK_PIN_DE, 0), 0);
    ck_assert_int_eq(dotclk_pin(checker, misuses[_i].time_ps, misuses[_i].pin, misuses[_i].value),
                     -1);
    ck_assert_int_eq(dotclk_pin(checker, 30, DOTCLK_PIN_DE, 1), -1);
    ck_assert_int_eq(dotclk_finish(checker, 40), DOTCLK_ERROR);
    ck_assert_int_eq(dotclk_write(checker, DOTCLK_FORMAT_TABLE, NULL), -1);
    assert_holds(dotclk_error(checker), misuses[_i].message);
    dotclk_free(checker);
}
END_TEST

START_TEST(calls_out_of_order_or_on_nothing_fail_cleanly)
{
    dotclk_checker *checker = dotclk_new(PANEL, NULL);
    ck_assert_int_eq(dotclk_finish(checker, 0), DOTCLK_INCONCLUSIVE);
    ck_assert_int_eq(dotclk_expect(checker, "pattern:bars", 0), -1);
    assert_holds(dotclk_error(checker), "before the first pin");
    dotclk_free(checker);

    checker = dotclk_new("no-such-panel", NULL);
    assert_holds(dotclk_error(checker), "no-such-panel");
    ck_assert_int_eq(dotclk_finish(checker, 0), DOTCLK_ERROR);
    dotclk_free(checker);

    ck_assert_int_eq(dotclk_pin(NULL, 0, DOTCLK_PIN_DE, 0), -1);
    ck_assert_int_eq(dotclk_finish(NULL, 0), DOTCLK_ERROR);
    ck_assert_ptr_null(dotclk_row_name(NULL, 0));
    ck_assert_ptr_null(dotclk_warning(NULL, 0));
    dotclk_free(NULL);
}
END_TEST

/* The numbers are written out, since programs were compiled with them. */
START_TEST(each_pin_number_names_its_pin)
{
    static const char *const names[] = {"data",     "dotclk",    "hsync",   "vsync",    "de",
                                        "cs_n",     "dc",        "wr_n",    "rd_n",     "te",
                                        "power",    "backlight", "reset_n", "spi_cs_n", "spi_clk",
                                        "spi_data", "spi_miso",  "sel",     "disp"};
    for (unsigned number = 0; number <= COUNT_OF(names); number++) {
        char message[48] = "there is no pin number 19";
        if (number < COUNT_OF(names))
            snprintf(message, sizeof message, "%s is 0x80000000", names[number]);
        dotclk_checker *checker = dotclk_new(PANEL, NULL);
        ck_assert_int_eq(dotclk_pin(checker, 0, (enum dotclk_pin)number, 0x80000000), -1);
        ck_assert_mem_eq(dotclk_error(checker), message, strlen(message));
        dotclk_free(checker);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_pin_number_names_its_pin);
    tcase_add_test(tests, passes_a_legal_waveform_and_reports_it);
    tcase_add_test(tests, fails_a_short_line_and_a_wrong_picture);
    tcase_add_test(tests, settings_sampling_and_unknown_values_reach_the_checker);
    tcase_add_loop_test(tests, the_first_misuse_sticks, 0, COUNT_OF(misuses));
    tcase_add_test(tests, calls_out_of_order_or_on_nothing_fail_cleanly);
}
